-- The schema is not called "stickle": for a role of that name it would come first in the search path,
-- and the app's own tables would be created in it.
CREATE SCHEMA IF NOT EXISTS stickle_data;

CREATE TABLE stickle_data.migrations (
    version integer PRIMARY KEY,
    name text NOT NULL
);

-- One row. Days, here and below, are numbered from 1970-01-01 in this zone.
CREATE TABLE stickle_data.settings (
    id integer PRIMARY KEY CHECK (id = 1),
    time_zone text NOT NULL,
    session_gap bigint NOT NULL, -- microseconds
    raw_from_day integer, -- retention has dropped the raw events of earlier days
    rollups_from_day integer, -- and everything else about the days before this one
    sweep_due timestamptz, -- when retention next looks for work
    salt text NOT NULL DEFAULT gen_random_uuid()::text -- of the tombstones
);

-- The last complete refresh of each tracked or computed attribute. One with no row, or another definition, is backfilled.
CREATE TABLE stickle_data.refreshes (
    id bigint PRIMARY KEY,
    definition bigint NOT NULL,
    refreshed_at timestamptz NOT NULL
);

-- Erased subjects, as salted hashes of model and key.
CREATE TABLE stickle_data.tombstones (
    hash bytea PRIMARY KEY
);

-- The ids of models, metrics and segments are hashes of their names.
CREATE TABLE stickle_data.models (
    id integer PRIMARY KEY,
    name text NOT NULL,
    key_type integer NOT NULL -- 1 bigint, 2 uuid, 3 text
);

CREATE TABLE stickle_data.metrics (
    id bigint PRIMARY KEY,
    model integer NOT NULL,
    kind smallint NOT NULL, -- 1 event, 2 request, 3 session, 4 attribute
    name text NOT NULL
);
CREATE INDEX ON stickle_data.metrics (model, kind);

CREATE TABLE stickle_data.segments (
    id bigint PRIMARY KEY,
    model integer NOT NULL,
    kind integer NOT NULL, -- 1 class, 2 saved filter, 3 static list
    key text NOT NULL, -- the name that the id is a hash of
    name text NOT NULL,
    title text NOT NULL,
    description text,
    filter text, -- JSON; null for a saved segment that only its origin defines
    origin text, -- JSON: the blueprint that it was saved from
    export_interval integer, -- minutes; null for the default
    live boolean NOT NULL,
    always_notify boolean NOT NULL,
    archived boolean NOT NULL DEFAULT false,

    -- What its last export learned of its query.
    reads text NOT NULL DEFAULT '', -- the ids of other segments, with commas
    routes text NOT NULL DEFAULT '', -- the ids of the models that its account filters lead through, as 1>2,1>2>1
    restrictable boolean NOT NULL DEFAULT false,
    fingerprint text,
    revision bigint NOT NULL DEFAULT 0, -- counts the definitions of a class

    version bigint NOT NULL DEFAULT 0, -- counts exports, and live passes that changed it
    position bigint NOT NULL DEFAULT 0, -- of its latest transitions in the outbox
    redefined boolean NOT NULL DEFAULT false, -- its next export is due, and calls no listener
    stale boolean NOT NULL DEFAULT false, -- a segment that it reads has changed
    exported_at timestamptz,
    history_from timestamptz, -- its first export, or the start of a backfill
    failed_at timestamptz,
    failures integer NOT NULL DEFAULT 0,
    error text
);

-- The figures of each day that has ended. A model's own are under its id, as are the members and history of all its rows.
CREATE TABLE stickle_data.statistics (
    segment bigint NOT NULL,
    day integer NOT NULL,
    size bigint NOT NULL,
    entries bigint NOT NULL,
    exits bigint NOT NULL,
    PRIMARY KEY (segment, day)
);

CREATE TABLE stickle_data.attribute_statistics (
    segment bigint NOT NULL,
    day integer NOT NULL,
    metric bigint NOT NULL,
    value_count bigint NOT NULL,
    value_sum numeric, -- null if it is too large for .NET
    value_min numeric NOT NULL,
    value_max numeric NOT NULL,
    PRIMARY KEY (segment, day, metric)
);

-- Which companies a user belongs to, where no app keeps that: the models that the command-line tool has when it runs alone.
CREATE TABLE stickle_data.memberships (
    user_key text NOT NULL,
    company_key text NOT NULL,
    PRIMARY KEY (user_key, company_key)
);
CREATE INDEX ON stickle_data.memberships (company_key, user_key);

-- What the filter builder's short ids stand for. An id is a hash of its state.
CREATE TABLE stickle_data.filter_states (
    id text PRIMARY KEY,
    state text NOT NULL, -- JSON
    created_at timestamptz NOT NULL
);

-- Blueprints that users have saved by name. The app says what a scope is.
CREATE TABLE stickle_data.stored_filters (
    id text PRIMARY KEY,
    filter text NOT NULL,
    scope text NOT NULL,
    name text NOT NULL,
    blueprint text NOT NULL, -- JSON
    saved_at timestamptz NOT NULL,
    UNIQUE (filter, scope, name)
);

-- Which process delivers to each listener, or refreshes attributes. A lease that is not renewed runs out.
CREATE TABLE stickle_data.leases (
    name text PRIMARY KEY,
    holder bigint NOT NULL,
    expires_at timestamptz NOT NULL
);

-- How many facts were refused or lost in each hour since 1970, for a week.
CREATE TABLE stickle_data.losses (
    hour bigint NOT NULL,
    reason text NOT NULL,
    facts bigint NOT NULL,
    last_at timestamptz NOT NULL,
    PRIMARY KEY (hour, reason)
);

-- The last run of each scheduled job, by any process.
CREATE TABLE stickle_data.job_runs (
    name text PRIMARY KEY,
    started_at timestamptz NOT NULL,
    milliseconds bigint NOT NULL,
    error text
);

-- Lets a query refuse to answer, as when retention has dropped the raw events that it needs.
CREATE FUNCTION stickle_data.fail(message text) RETURNS boolean LANGUAGE plpgsql PARALLEL SAFE
AS $fail$ BEGIN RAISE EXCEPTION '%', message; END $fail$;

-- Each table about subjects exists once for each type of key, so that it joins the app's table directly.
-- Every unique index holds the subject, so that Citus can distribute the tables by it.
DO $tables$
DECLARE
    key_type text;
BEGIN
    FOREACH key_type IN ARRAY ARRAY['bigint', 'uuid', 'text'] LOOP
        EXECUTE replace($ddl$

            -- Every write updates its subjects' rows first, which makes the writers of one subject take turns.
            CREATE TABLE stickle_data.subjects_<key> (
                subject <key> NOT NULL,
                model integer NOT NULL,
                writes bigint NOT NULL DEFAULT 1,
                merged_into text, -- for an anonymous id: the key of the subject that it turned out to be
                PRIMARY KEY (model, subject)
            ) WITH (fillfactor = 80);
            CREATE INDEX ON stickle_data.subjects_<key> (merged_into) WHERE merged_into IS NOT NULL;

            -- Events and requests. A request's metric is its path.
            CREATE TABLE stickle_data.events_<key> (
                subject <key> NOT NULL,
                at timestamptz NOT NULL,
                metric bigint NOT NULL,
                route bigint,
                model integer NOT NULL,
                kind smallint NOT NULL,
                offline boolean NOT NULL,
                value numeric,
                id text,
                properties jsonb,
                readings jsonb -- the properties that read as a number, a boolean or a time, in that form
            ) PARTITION BY RANGE (at);
            CREATE TABLE stickle_data.events_<key>_default PARTITION OF stickle_data.events_<key> DEFAULT;
            CREATE INDEX ON stickle_data.events_<key> (metric, at) INCLUDE (subject);
            CREATE INDEX ON stickle_data.events_<key> (route, at) INCLUDE (subject) WHERE route IS NOT NULL;
            CREATE INDEX ON stickle_data.events_<key> (subject, at);

            -- Apart from the events, because an id is unique whatever its time, which a partitioned index cannot say.
            CREATE TABLE stickle_data.identities_<key> (
                subject <key> NOT NULL,
                identity uuid NOT NULL,
                at timestamptz NOT NULL,
                model integer NOT NULL,
                PRIMARY KEY (subject, identity, model)
            );

            CREATE TABLE stickle_data.sessions_<key> (
                subject <key> NOT NULL,
                started_at timestamptz NOT NULL,
                ended_at timestamptz NOT NULL,
                model integer NOT NULL,
                PRIMARY KEY (subject, model, ended_at)
            );
            CREATE INDEX ON stickle_data.sessions_<key> (model, started_at) INCLUDE (subject);

            -- No index holds a counter, so an update touches no index.
            CREATE TABLE stickle_data.daily_<key> (
                subject <key> NOT NULL,
                metric bigint NOT NULL,
                day integer NOT NULL,
                occurrences integer NOT NULL,
                value_count integer NOT NULL,
                value_sum numeric,
                value_min numeric,
                value_max numeric,
                PRIMARY KEY (subject, metric, day)
            );
            CREATE INDEX ON stickle_data.daily_<key> (metric, day);

            -- A subject's active days, and its occurrences before each. Further events on the last day change only
            -- the total. Partitions keep a metric's rows together, which makes reading them about three times faster.
            CREATE TABLE stickle_data.totals_<key> (
                subject <key> NOT NULL,
                metric bigint NOT NULL,
                total bigint NOT NULL,
                last_day integer NOT NULL,
                days integer[] NOT NULL,
                earlier bigint[] NOT NULL,
                PRIMARY KEY (metric, subject)
            ) PARTITION BY HASH (metric);

            -- The other value columns hold what the text reads as.
            CREATE TABLE stickle_data.attributes_<key> (
                subject <key> NOT NULL,
                metric bigint NOT NULL,
                at timestamptz NOT NULL,
                sequence bigint NOT NULL,
                instant timestamptz,
                date integer,
                boolean boolean,
                number numeric,
                text text COLLATE "C",
                folded text COLLATE "C",
                PRIMARY KEY (metric, subject)
            );

            CREATE TABLE stickle_data.attribute_history_<key> (
                subject <key> NOT NULL,
                metric bigint NOT NULL,
                at timestamptz NOT NULL,
                sequence bigint NOT NULL,
                replaced_at timestamptz, -- the time of the next value, which is its own if it lost a tie
                instant timestamptz,
                date integer,
                day integer NOT NULL,
                boolean boolean,
                number numeric,
                text text COLLATE "C",
                folded text COLLATE "C"
            );
            CREATE INDEX ON stickle_data.attribute_history_<key> (subject, metric, at);
            CREATE INDEX ON stickle_data.attribute_history_<key> (metric, at);

            CREATE TABLE stickle_data.segment_members_<key> (
                subject <key> NOT NULL,
                segment bigint NOT NULL,
                entered_at timestamptz NOT NULL,
                PRIMARY KEY (segment, subject)
            );

            -- The segment's version orders a subject's entries and exits, whatever the clocks said.
            CREATE TABLE stickle_data.segment_history_<key> (
                subject <key> NOT NULL,
                segment bigint NOT NULL,
                version bigint NOT NULL,
                at timestamptz NOT NULL,
                entered boolean NOT NULL,
                quiet boolean NOT NULL, -- it called no listener
                PRIMARY KEY (subject, segment, version)
            );
            CREATE INDEX ON stickle_data.segment_history_<key> (segment, version);
            CREATE INDEX ON stickle_data.segment_history_<key> (segment, at);

            -- Subjects that the segments have yet to look at. Writers only add rows, so they never wait for one another here.
            CREATE TABLE stickle_data.touches_<key> (
                subject <key> NOT NULL,
                segment bigint NOT NULL, -- 0 for every segment of the model
                token bigint NOT NULL,
                due_at timestamptz NOT NULL,
                claim bigint, -- an export that sees its facts, and may remove it
                model integer NOT NULL,
                quiet boolean NOT NULL,
                PRIMARY KEY (subject, segment, token)
            ) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 1000);
            CREATE INDEX ON stickle_data.touches_<key> (model, segment, quiet, due_at);

            -- Transitions that listeners have yet to hear of. Each starts with no listener, and becomes a row for each.
            CREATE TABLE stickle_data.outbox_<key> (
                subject <key> NOT NULL,
                segment bigint NOT NULL,
                version bigint NOT NULL,
                position bigint NOT NULL,
                at timestamptz NOT NULL,
                next_at timestamptz, -- null once it is parked
                model integer NOT NULL,
                attempts integer NOT NULL DEFAULT 0,
                entered boolean NOT NULL,
                listener text NOT NULL,
                error text,
                PRIMARY KEY (subject, listener, segment, version)
            ) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 1000);
            CREATE INDEX ON stickle_data.outbox_<key> (listener, position);

        $ddl$, '<key>', key_type);

        FOR part IN 0..15 LOOP
            EXECUTE format(
                'CREATE TABLE stickle_data.totals_%1$s_%2$s PARTITION OF stickle_data.totals_%1$s
                 FOR VALUES WITH (MODULUS 16, REMAINDER %2$s) WITH (fillfactor = 90)', key_type, part);
        END LOOP;
    END LOOP;
END
$tables$;
