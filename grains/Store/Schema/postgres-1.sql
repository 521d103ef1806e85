-- docs/stores.md describes the tables. A *_key column holds 64 bits of a hash, which keeps its index small.
-- Text that queries sort is ordered by its bytes, as in SQLite.
CREATE TABLE jobs (
    number bigint PRIMARY KEY,
    id text COLLATE "C" NOT NULL UNIQUE,
    request_hash text NOT NULL,
    mathematics text NOT NULL,
    state bigint NOT NULL,
    version bigint NOT NULL,
    submitted_ms bigint NOT NULL,
    updated_ms bigint NOT NULL,
    error text,
    request text NOT NULL,
    ledger text NOT NULL
) WITH (fillfactor = 50);
CREATE UNIQUE INDEX jobs_unfinished ON jobs (request_hash) WHERE state <> 1;
-- A ledger is rewritten at every commit, so compressing it would cost more than it saves.
ALTER TABLE jobs ALTER COLUMN ledger SET STORAGE EXTERNAL;

-- The layout names the values in v0 to v5 and in rest.
CREATE TABLE records (
    number bigint PRIMARY KEY,
    listed bigint NOT NULL,
    job bigint NOT NULL,
    instance bigint NOT NULL,
    slot bigint NOT NULL,
    position bigint NOT NULL,
    layout bigint NOT NULL,
    v0 bigint,
    v1 bigint,
    v2 bigint,
    v3 bigint,
    v4 bigint,
    v5 bigint,
    ratio double precision,
    peak double precision,
    bound double precision,
    seconds double precision NOT NULL,
    length bigint NOT NULL,
    size bigint NOT NULL,
    alphabet bigint,
    zx bigint,
    zy bigint,
    id_key bigint NOT NULL,
    question_key bigint,
    topic_key bigint NOT NULL,
    body_key bigint NOT NULL,
    strength bigint NOT NULL,
    verdict text COLLATE "C" NOT NULL,
    property text COLLATE "C" NOT NULL,
    subject text COLLATE "C" NOT NULL,
    claim text COLLATE "C" NOT NULL,
    evidence text COLLATE "C" NOT NULL,
    method text COLLATE "C" NOT NULL,
    id text COLLATE "C" NOT NULL,
    rest jsonb
);
CREATE INDEX records_by_id ON records (id_key);
CREATE INDEX records_by_question ON records (question_key);
CREATE INDEX records_in_order ON records (job, instance, slot, position, number);
CREATE INDEX records_by_topic ON records (topic_key, job, instance, slot, position, number);

CREATE TABLE bodies (record bigint PRIMARY KEY, question text NOT NULL, body text NOT NULL);

CREATE TABLE links (
    job bigint NOT NULL,
    instance bigint NOT NULL,
    slot bigint NOT NULL,
    position bigint NOT NULL,
    record bigint NOT NULL,
    cached bigint NOT NULL,
    early bigint NOT NULL,
    origin bigint NOT NULL,
    PRIMARY KEY (job, instance, slot, position)
);
CREATE INDEX links_early ON links (job) WHERE early = 1;

CREATE TABLE subjects (name text PRIMARY KEY, content text NOT NULL);
CREATE TABLE layouts (names text PRIMARY KEY);
CREATE TABLE inputs (hash text PRIMARY KEY, size bigint NOT NULL);
CREATE TABLE chunks (hash text NOT NULL, position bigint NOT NULL, bytes bytea NOT NULL, PRIMARY KEY (hash, position));

CREATE TABLE clusters (mathematics text PRIMARY KEY, version bigint NOT NULL);
CREATE TABLE members (
    mathematics text NOT NULL,
    address text NOT NULL,
    version bigint NOT NULL,
    status bigint NOT NULL,
    name text NOT NULL,
    host text NOT NULL,
    gateway_port bigint NOT NULL,
    started_ticks bigint NOT NULL,
    alive_ticks bigint NOT NULL,
    suspicions text NOT NULL,
    PRIMARY KEY (mathematics, address)
);
