-- Instants are microseconds since 1970-01-01T00:00Z, and days are numbered from that date in the zone of stickle_settings.
-- Decimal numbers are text, which keeps them exact. A subject has no declared type: it is the app's own key, as the app stores it.

CREATE TABLE stickle_migrations (
    version INTEGER PRIMARY KEY,
    name TEXT NOT NULL
);

-- One row.
CREATE TABLE stickle_settings (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    time_zone TEXT NOT NULL,
    session_gap INTEGER NOT NULL, -- microseconds
    raw_from_day INTEGER, -- retention has dropped the raw events of earlier days
    rollups_from_day INTEGER, -- and everything else about the days before this one
    sweep_due INTEGER, -- when retention next looks for work
    salt TEXT NOT NULL DEFAULT (hex(randomblob(16))) -- of the tombstones
);

-- The last complete refresh of each tracked or computed attribute. One with no row, or another definition, is backfilled.
CREATE TABLE stickle_refreshes (
    id INTEGER PRIMARY KEY,
    definition INTEGER NOT NULL,
    refreshed_at INTEGER NOT NULL
);

-- Erased subjects, as salted hashes of model and key.
CREATE TABLE stickle_tombstones (
    hash BLOB PRIMARY KEY
) WITHOUT ROWID;

-- The ids of models, metrics and segments are hashes of their names.
CREATE TABLE stickle_models (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    key_type INTEGER NOT NULL -- 1 integer, 2 uuid, 3 text
);

CREATE TABLE stickle_metrics (
    id INTEGER PRIMARY KEY,
    model INTEGER NOT NULL,
    kind INTEGER NOT NULL, -- 1 event, 2 request, 3 session, 4 attribute
    name TEXT NOT NULL
);
CREATE INDEX stickle_metrics_by_model ON stickle_metrics (model, kind);

CREATE TABLE stickle_segments (
    id INTEGER PRIMARY KEY,
    model INTEGER NOT NULL,
    kind INTEGER NOT NULL, -- 1 class, 2 saved filter, 3 static list
    key TEXT NOT NULL, -- the name that the id is a hash of
    name TEXT NOT NULL,
    title TEXT NOT NULL,
    description TEXT,
    filter TEXT, -- JSON; null for a saved segment that only its origin defines
    origin TEXT, -- JSON: the blueprint that it was saved from
    export_interval INTEGER, -- minutes; null for the default
    live INTEGER NOT NULL,
    always_notify INTEGER NOT NULL,
    archived INTEGER NOT NULL DEFAULT 0,

    -- What its last export learned of its query.
    reads TEXT NOT NULL DEFAULT '', -- the ids of other segments, with commas
    routes TEXT NOT NULL DEFAULT '', -- the ids of the models that its account filters lead through, as 1>2,1>2>1
    restrictable INTEGER NOT NULL DEFAULT 0,
    fingerprint TEXT,
    revision INTEGER NOT NULL DEFAULT 0, -- counts the definitions of a class

    version INTEGER NOT NULL DEFAULT 0, -- counts exports, and live passes that changed it
    position INTEGER NOT NULL DEFAULT 0, -- of its latest transitions in the outbox
    redefined INTEGER NOT NULL DEFAULT 0, -- its next export is due, and calls no listener
    stale INTEGER NOT NULL DEFAULT 0, -- a segment that it reads has changed
    exported_at INTEGER,
    history_from INTEGER, -- its first export, or the start of a backfill
    failed_at INTEGER,
    failures INTEGER NOT NULL DEFAULT 0,
    error TEXT
);

-- What the filter builder's short ids stand for. An id is a hash of its state.
CREATE TABLE stickle_filter_states (
    id TEXT PRIMARY KEY,
    state TEXT NOT NULL, -- JSON
    created_at INTEGER NOT NULL
);

-- Blueprints that users have saved by name. The app says what a scope is.
CREATE TABLE stickle_stored_filters (
    id TEXT PRIMARY KEY,
    filter TEXT NOT NULL,
    scope TEXT NOT NULL,
    name TEXT NOT NULL,
    blueprint TEXT NOT NULL, -- JSON
    saved_at INTEGER NOT NULL,
    UNIQUE (filter, scope, name)
);

-- Which process delivers to each listener, or refreshes attributes. A lease that is not renewed runs out.
CREATE TABLE stickle_leases (
    name TEXT PRIMARY KEY,
    holder INTEGER NOT NULL,
    expires_at INTEGER NOT NULL
);

-- How many facts were refused or lost in each hour since 1970, for a week.
CREATE TABLE stickle_losses (
    hour INTEGER NOT NULL,
    reason TEXT NOT NULL,
    facts INTEGER NOT NULL,
    last_at INTEGER NOT NULL,
    PRIMARY KEY (hour, reason)
);

-- The last run of each scheduled job, by any process.
CREATE TABLE stickle_job_runs (
    name TEXT PRIMARY KEY,
    started_at INTEGER NOT NULL,
    milliseconds INTEGER NOT NULL,
    error TEXT
);

CREATE TABLE stickle_subjects (
    subject NOT NULL,
    model INTEGER NOT NULL,
    merged_into TEXT, -- for an anonymous id: the key of the subject that it turned out to be
    PRIMARY KEY (model, subject)
) WITHOUT ROWID;
CREATE INDEX stickle_subjects_by_merge ON stickle_subjects (merged_into, model) WHERE merged_into IS NOT NULL;

-- The figures of each day that has ended. A model's own are under its id, as are the members and history of all its rows.
CREATE TABLE stickle_statistics (
    segment INTEGER NOT NULL,
    day INTEGER NOT NULL,
    size INTEGER NOT NULL,
    entries INTEGER NOT NULL,
    exits INTEGER NOT NULL,
    PRIMARY KEY (segment, day)
) WITHOUT ROWID;

CREATE TABLE stickle_attribute_statistics (
    segment INTEGER NOT NULL,
    day INTEGER NOT NULL,
    metric INTEGER NOT NULL,
    value_count INTEGER NOT NULL,
    value_sum TEXT, -- null if it is too large for .NET
    value_min TEXT NOT NULL,
    value_max TEXT NOT NULL,
    PRIMARY KEY (segment, day, metric)
) WITHOUT ROWID;

-- Which companies a user belongs to, where no app keeps that: the models that the command-line tool has when it runs alone.
CREATE TABLE stickle_memberships (
    user_key NOT NULL,
    company_key NOT NULL,
    PRIMARY KEY (user_key, company_key)
) WITHOUT ROWID;
CREATE INDEX stickle_memberships_by_company ON stickle_memberships (company_key, user_key);

-- Events and requests. A request's metric is its path.
CREATE TABLE stickle_events (
    subject NOT NULL,
    at INTEGER NOT NULL,
    metric INTEGER NOT NULL,
    route INTEGER,
    model INTEGER NOT NULL,
    kind INTEGER NOT NULL,
    offline INTEGER NOT NULL,
    value TEXT,
    id TEXT,
    properties TEXT
);
CREATE INDEX stickle_events_by_metric ON stickle_events (metric, at, subject);
CREATE INDEX stickle_events_by_route ON stickle_events (route, at, subject) WHERE route IS NOT NULL;
CREATE INDEX stickle_events_by_subject ON stickle_events (subject, at);

CREATE TABLE stickle_identities (
    subject NOT NULL,
    identity BLOB NOT NULL,
    at INTEGER NOT NULL,
    model INTEGER NOT NULL,
    PRIMARY KEY (subject, identity, model)
) WITHOUT ROWID;

CREATE TABLE stickle_sessions (
    subject NOT NULL,
    started_at INTEGER NOT NULL,
    ended_at INTEGER NOT NULL,
    model INTEGER NOT NULL,
    PRIMARY KEY (subject, model, ended_at)
) WITHOUT ROWID;
CREATE INDEX stickle_sessions_by_start ON stickle_sessions (model, started_at);

CREATE TABLE stickle_daily (
    subject NOT NULL,
    metric INTEGER NOT NULL,
    day INTEGER NOT NULL,
    occurrences INTEGER NOT NULL,
    value_count INTEGER NOT NULL,
    value_sum TEXT,
    value_min TEXT,
    value_max TEXT,
    PRIMARY KEY (metric, day, subject)
) WITHOUT ROWID;
CREATE INDEX stickle_daily_by_subject ON stickle_daily (subject, metric, day);

-- The other value columns hold what the text reads as.
CREATE TABLE stickle_attributes (
    subject NOT NULL,
    metric INTEGER NOT NULL,
    at INTEGER NOT NULL,
    sequence INTEGER NOT NULL,
    instant INTEGER,
    date INTEGER,
    boolean INTEGER,
    number TEXT,
    text TEXT,
    folded TEXT,
    PRIMARY KEY (metric, subject)
) WITHOUT ROWID;

CREATE TABLE stickle_attribute_history (
    subject NOT NULL,
    metric INTEGER NOT NULL,
    at INTEGER NOT NULL,
    sequence INTEGER NOT NULL,
    replaced_at INTEGER, -- the time of the next value, which is its own if it lost a tie
    instant INTEGER,
    date INTEGER,
    day INTEGER NOT NULL,
    boolean INTEGER,
    number TEXT,
    text TEXT,
    folded TEXT
);
CREATE INDEX stickle_attribute_history_by_subject ON stickle_attribute_history (subject, metric, at);
CREATE INDEX stickle_attribute_history_by_metric ON stickle_attribute_history (metric, at);

CREATE TABLE stickle_segment_members (
    subject NOT NULL,
    segment INTEGER NOT NULL,
    entered_at INTEGER NOT NULL,
    PRIMARY KEY (segment, subject)
) WITHOUT ROWID;

-- The segment's version orders a subject's entries and exits, whatever the clocks said.
CREATE TABLE stickle_segment_history (
    subject NOT NULL,
    segment INTEGER NOT NULL,
    version INTEGER NOT NULL,
    at INTEGER NOT NULL,
    entered INTEGER NOT NULL,
    quiet INTEGER NOT NULL, -- it called no listener
    PRIMARY KEY (subject, segment, version)
) WITHOUT ROWID;
CREATE INDEX stickle_segment_history_by_segment ON stickle_segment_history (segment, version, entered);
CREATE INDEX stickle_segment_history_by_time ON stickle_segment_history (segment, at, entered);

-- Subjects that the segments have yet to look at. Writers only add rows, so they never wait for one another here.
CREATE TABLE stickle_touches (
    subject NOT NULL,
    segment INTEGER NOT NULL, -- 0 for every segment of the model
    token INTEGER NOT NULL,
    due_at INTEGER NOT NULL,
    claim INTEGER, -- an export that sees its facts, and may remove it
    model INTEGER NOT NULL,
    quiet INTEGER NOT NULL,
    PRIMARY KEY (subject, segment, token)
) WITHOUT ROWID;
CREATE INDEX stickle_touches_by_due ON stickle_touches (model, segment, quiet, due_at);

-- Transitions that listeners have yet to hear of. Each starts with no listener, and becomes a row for each.
CREATE TABLE stickle_outbox (
    subject NOT NULL,
    segment INTEGER NOT NULL,
    version INTEGER NOT NULL,
    position INTEGER NOT NULL,
    at INTEGER NOT NULL,
    next_at INTEGER, -- null once it is parked
    model INTEGER NOT NULL,
    attempts INTEGER NOT NULL DEFAULT 0,
    entered INTEGER NOT NULL,
    listener TEXT NOT NULL,
    error TEXT,
    PRIMARY KEY (subject, listener, segment, version)
) WITHOUT ROWID;
CREATE INDEX stickle_outbox_by_listener ON stickle_outbox (listener, position);
