-- docs/stores.md describes the tables. A *_key column holds 64 bits of a hash, which keeps its index small.
CREATE TABLE jobs (
    number INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    request_hash TEXT NOT NULL,
    mathematics TEXT NOT NULL,
    state INTEGER NOT NULL,
    version INTEGER NOT NULL,
    submitted_ms INTEGER NOT NULL,
    updated_ms INTEGER NOT NULL,
    error TEXT,
    request TEXT NOT NULL,
    ledger TEXT NOT NULL
);
CREATE UNIQUE INDEX jobs_unfinished ON jobs (request_hash) WHERE state <> 1;

-- The layout names the values in v0 to v5 and in rest.
CREATE TABLE records (
    number INTEGER PRIMARY KEY,
    listed INTEGER NOT NULL,
    job INTEGER NOT NULL,
    instance INTEGER NOT NULL,
    slot INTEGER NOT NULL,
    position INTEGER NOT NULL,
    layout INTEGER NOT NULL,
    v0 INTEGER,
    v1 INTEGER,
    v2 INTEGER,
    v3 INTEGER,
    v4 INTEGER,
    v5 INTEGER,
    ratio REAL,
    peak REAL,
    bound REAL,
    seconds REAL NOT NULL,
    length INTEGER NOT NULL,
    size INTEGER NOT NULL,
    alphabet INTEGER,
    zx INTEGER,
    zy INTEGER,
    id_key INTEGER NOT NULL,
    question_key INTEGER,
    topic_key INTEGER NOT NULL,
    body_key INTEGER NOT NULL,
    strength INTEGER NOT NULL,
    verdict TEXT NOT NULL,
    property TEXT NOT NULL,
    subject TEXT NOT NULL,
    claim TEXT NOT NULL,
    evidence TEXT NOT NULL,
    method TEXT NOT NULL,
    id TEXT NOT NULL,
    rest TEXT
);
CREATE INDEX records_by_id ON records (id_key);
CREATE INDEX records_by_question ON records (question_key);
CREATE INDEX records_in_order ON records (job, instance, slot, position);
CREATE INDEX records_by_topic ON records (topic_key, job, instance, slot, position);

CREATE TABLE bodies (record INTEGER PRIMARY KEY, question TEXT NOT NULL, body TEXT NOT NULL);

CREATE TABLE links (
    job INTEGER NOT NULL,
    instance INTEGER NOT NULL,
    slot INTEGER NOT NULL,
    position INTEGER NOT NULL,
    record INTEGER NOT NULL,
    cached INTEGER NOT NULL,
    early INTEGER NOT NULL,
    origin INTEGER NOT NULL,
    PRIMARY KEY (job, instance, slot, position)
) WITHOUT ROWID;
CREATE INDEX links_early ON links (job, early) WHERE early = 1;

CREATE TABLE subjects (name TEXT PRIMARY KEY, content TEXT NOT NULL);
CREATE TABLE layouts (names TEXT PRIMARY KEY);
CREATE TABLE inputs (hash TEXT PRIMARY KEY, size INTEGER NOT NULL);
CREATE TABLE chunks (hash TEXT NOT NULL, position INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (hash, position));
