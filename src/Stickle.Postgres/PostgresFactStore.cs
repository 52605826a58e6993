using System.Data;
using System.Globalization;
using Stickle.Facts;
using Stickle.Models;
using Stickle.Schema;
using Stickle.Segments;
using Stickle.Storage;
using Stickle.Storage.Writes;

namespace Stickle.Postgres;

/// <summary>Writes a batch in a fixed few round trips, whatever its size.</summary>
internal sealed class PostgresFactStore : IFactStore
{
    public async Task<string?> BeginAsync(
        StorageSession session, TimeSpan lockTimeout, CommitMark? mark, CancellationToken cancellationToken)
    {
        var milliseconds = ((long)lockTimeout.TotalMilliseconds).ToString(CultureInfo.InvariantCulture);
        if (session.Provider.IsDistributed)
        {
            // The workers hear of SET LOCAL, but not of set_config.
            await session.ExecuteAsync(
                $"SET LOCAL lock_timeout = {Sql.Raw(milliseconds)}; SET LOCAL jit = off; {CitusSql.OneConnectionEach}",
                cancellationToken);
        }

        var ids = await session.QueryAsync(
            $"""
            {Marking(session.Tables, mark)}
            SELECT pg_current_xact_id()::text, set_config('lock_timeout', {milliseconds}, true), set_config('jit', 'off', true)
            """,
            row => row.GetString(0),
            cancellationToken);
        return ids[0];
    }

    public async Task<bool?> WasCommittedAsync(
        StorageSession session, string transactionId, CommitMark mark, CancellationToken cancellationToken)
    {
        // A crash can forget an id that was never committed, and asking for one in the future is an error.
        var status = await session.QueryAsync(
            $"SELECT CASE WHEN {transactionId}::xid8 < pg_current_xact_id() THEN pg_xact_status({transactionId}::xid8) END",
            row => row.IsDBNull(0) ? null : row.GetString(0),
            cancellationToken);
        return status[0] == "in progress"
            ? null
            : await session.NumberAsync($"SELECT 1 FROM {session.Tables.Leases} WHERE name = {mark.Name}", cancellationToken) == 1;
    }

    // A new row each time: the versions of one row would pile up behind a long snapshot, and slow every batch.
    private static Sql Marking(Tables tables, CommitMark? mark) => mark is null ? Sql.Empty : (Sql)$"""
        WITH known AS (DELETE FROM {tables.Leases} WHERE name = {mark.Replaces ?? ""}),
        marked AS (INSERT INTO {tables.Leases} (name, holder, expires_at) VALUES ({mark.Name}, 0, now()))
        """;

    public async Task<Claimed> ClaimAsync(StorageSession session, Claim claim, CancellationToken cancellationToken)
    {
        var (model, tables) = (claim.Model, session.Tables.For(claim.Model));
        var identities = Columns
            .Of(model, claim.Identified)
            .Key(fact => fact.Subject)
            .Add(fact => fact.Identity!.Value)
            .Time(fact => fact.At);
        Sql claimIdentities = claim.Identified.Count == 0 ? Sql.Empty : (Sql)$"""
            INSERT INTO {tables.Identities} (subject, identity, at, model)
            SELECT *, {model.Id} FROM {identities.Unnest}
            ON CONFLICT DO NOTHING RETURNING subject, identity
            """;
        var hold = session.Provider.IsDistributed ? CitusSql.Hold(tables, model, claim.Subjects) : (Sql)$"""
            INSERT INTO {tables.Subjects} AS stored (subject, model)
            SELECT *, {model.Id} FROM unnest({Columns.Keys(model.KeyType, claim.Subjects)})
            ON CONFLICT (model, subject) DO UPDATE SET writes = stored.writes + 1
            """;
        await using var command = session.CreateCommand($"""
            {hold};

            {DatabaseSettings.Query(session.Tables)};

            SELECT id, name FROM {session.Tables.Metrics} WHERE id = ANY({claim.Metrics.Select(metric => metric.Id).ToArray()});

            {claim.Diverted(session.Provider)};

            {claimIdentities}
            """);
        await using var reader = await command.ExecuteReaderAsync(cancellationToken);
        await reader.ReadAsync(cancellationToken);
        var claimed = new Claimed(DatabaseSettings.Read(reader), [], []);
        await reader.NextResultAsync(cancellationToken);
        while (await reader.ReadAsync(cancellationToken))
        {
            claimed.KnownMetrics.Add(reader.GetInt64(0), reader.GetString(1));
        }

        await reader.NextResultAsync(cancellationToken);
        while (await reader.ReadAsync(cancellationToken))
        {
            claimed.Divert(model, reader);
        }

        await reader.NextResultAsync(cancellationToken);
        while (await reader.ReadAsync(cancellationToken))
        {
            claimed.NewIdentities.Add((reader.GetValue(0), reader.GetGuid(1)));
        }

        await reader.CloseAsync();
        if (session.Transaction?.IsolationLevel != IsolationLevel.ReadCommitted)
        {
            await session.ExecuteAsync(FailIfSnapshotIsStale(session, claim), cancellationToken);
        }

        return claimed;
    }

    public Task<List<Session>> ReadSessionsAsync(
        StorageSession session,
        StoredModel model,
        IReadOnlyList<Session> spans,
        CancellationToken cancellationToken) =>
        session.QueryAsync(
            $"""
            SELECT stored.subject, stored.started_at, stored.ended_at
            FROM {SessionColumns(model, spans).Unnest} span (subject, started_at, ended_at)
            JOIN {session.Tables.For(model).Sessions} stored ON stored.subject = span.subject AND stored.model = {model.Id}
                AND stored.ended_at >= span.started_at
            WHERE stored.started_at - span.ended_at <= interval '0'
            """,
            row => new Session(row.GetValue(0), session.Provider.ReadInstant(row, 1), session.Provider.ReadInstant(row, 2)),
            cancellationToken);

    public async Task ApplyAsync(StorageSession session, Changes changes, CancellationToken cancellationToken)
    {
        await EventCopy.WriteAsync(session, changes, cancellationToken);
        if (Statements(session.Provider, changes).ToList() is [_, ..] statements)
        {
            await PostgresTotals.ApplyAfterAsync(Sql.Join(";\n", statements), session, changes, cancellationToken);
        }
    }

    public Task TouchAsync(
        StorageSession session, StoredModel model, IReadOnlyList<Touch> touches, CancellationToken cancellationToken) =>
        touches.Count == 0
            ? Task.CompletedTask
            : session.ExecuteAsync(PostgresTouches.Insert(session.Provider, model, touches), cancellationToken);

    public Task RemoveTouchesAsync(
        StorageSession session, StoredModel model, IReadOnlyList<Touch> touches, CancellationToken cancellationToken) =>
        touches.Count == 0
            ? Task.CompletedTask
            : session.ExecuteAsync(PostgresTouches.Delete(session.Tables, model, touches), cancellationToken);

    /// <summary>
    /// An app's transaction that reads from one snapshot would not see a newer tombstone, nor that a name has been forgotten
    /// since. Trying to insert the one and lock the other makes either a serialization failure, which such an app retries.
    /// </summary>
    private static Sql FailIfSnapshotIsStale(StorageSession session, Claim claim) => $"""
        SAVEPOINT stickle_probe;
        INSERT INTO {session.Tables.Tombstones} (hash)
        SELECT {Tombstone.Hash(session.Provider, claim.Model, $"subject")}
        FROM unnest({Columns.Keys(claim.Model.KeyType, claim.Subjects)}) subject ON CONFLICT DO NOTHING;
        SELECT FROM {session.Tables.Metrics} WHERE id = ANY({claim.Metrics.Select(metric => metric.Id).ToArray()}) FOR KEY SHARE;
        ROLLBACK TO SAVEPOINT stickle_probe; RELEASE SAVEPOINT stickle_probe
        """;

    private static IEnumerable<Sql> Statements(StorageProvider provider, Changes changes)
    {
        var (model, tables) = (changes.Model, provider.Tables.For(changes.Model));
        if (changes.NewMetrics.Count > 0)
        {
            var metrics = Columns
                .Of(model, changes.NewMetrics)
                .Add(metric => metric.Id)
                .Add(metric => (short)metric.Kind)
                .Add(metric => metric.Name);
            yield return $"INSERT INTO {provider.Tables.Metrics} (id, kind, name, model) "
                + $"SELECT *, {model.Id} FROM {metrics.Unnest} ON CONFLICT DO NOTHING";
        }

        if (changes.Touches.Count > 0)
        {
            yield return PostgresTouches.Insert(provider, model, changes.Touches);
        }

        if (changes.Attributes.Count > 0)
        {
            var history = AttributeColumns(model, changes.Attributes).Add(fact => changes.Calendar.DayOf(fact.At));
            var spans = Columns.Of(model, changes.AttributeSpans())
                .Key(span => span.Subject).Add(span => span.Metric).Time(span => span.First).Time(span => span.Last);

            // The lead is right for all but late values, which spares writing the new rows twice.
            yield return $"""
                INSERT INTO {tables.AttributeHistory} ({AttributeSql.Columns}, day, replaced_at)
                SELECT *, lead(at) OVER (PARTITION BY subject, metric ORDER BY {AttributeSql.EarliestFirst})
                FROM {history.Unnest} added ({AttributeSql.Columns}, day)
                """;
            yield return AttributeSql.MarkReplaced(
                tables,
                provider.IsDistributed
                    ? CitusSql.IsAroundSpan
                    : AttributeSql.IsAround(tables, $"span.subject", $"span.metric", $"span.first", $"span.last"),
                $" FROM {spans.Unnest} span (subject, metric, first, last)");
            yield return $"""
                INSERT INTO {tables.Attributes} AS stored ({AttributeSql.Columns})
                SELECT * FROM {AttributeColumns(model, changes.LatestAttributes).Unnest}
                {AttributeSql.KeepLatest}
                """;
        }

        if (changes.RemovedSessions.Count > 0)
        {
            yield return $"""
                DELETE FROM {tables.Sessions} stored
                USING {SessionColumns(model, changes.RemovedSessions).Unnest} gone (subject, started_at, ended_at)
                WHERE stored.subject = gone.subject AND stored.model = {model.Id} AND stored.ended_at = gone.ended_at
                """;
        }

        if (changes.AddedSessions.Count > 0)
        {
            yield return $"""
                INSERT INTO {tables.Sessions} (subject, started_at, ended_at, model)
                SELECT *, {model.Id} FROM {SessionColumns(model, changes.AddedSessions).Unnest}
                """;
        }

        if (changes.Daily.Count > 0)
        {
            var daily = DailyKeys(model, changes.Daily)
                .Add(day => day.Occurrences)
                .Add(day => day.ValueCount)
                .Add(day => day.Sum)
                .Add(day => day.Min)
                .Add(day => day.Max);
            yield return $"""
                INSERT INTO {tables.Daily} AS stored (subject, metric, day, occurrences, value_count, value_sum,
                    value_min, value_max)
                SELECT * FROM {daily.Unnest}
                ON CONFLICT (subject, metric, day) DO UPDATE
                SET occurrences = stored.occurrences + excluded.occurrences,
                    value_count = stored.value_count + excluded.value_count,
                    value_sum = coalesce(stored.value_sum + excluded.value_sum, stored.value_sum, excluded.value_sum),
                    value_min = least(stored.value_min, excluded.value_min), value_max = greatest(stored.value_max,
                        excluded.value_max)
                """;
        }

        if (changes.Daily.Where(day => day.Occurrences < 0).ToList() is [_, ..] lowered)
        {
            yield return $"""
                DELETE FROM {tables.Daily} stored USING {DailyKeys(model, lowered).Unnest} lowered (subject, metric, day)
                WHERE stored.subject = lowered.subject AND stored.metric = lowered.metric AND stored.day = lowered.day
                    AND stored.occurrences <= 0
                """;
        }
    }

    private static Columns<Session> SessionColumns(StoredModel model, IReadOnlyList<Session> sessions) =>
        Columns.Of(model, sessions).Key(run => run.Subject).Time(run => run.Start).Time(run => run.End);

    private static Columns<DailyChange> DailyKeys(StoredModel model, IReadOnlyList<DailyChange> days) =>
        Columns.Of(model, days).Key(day => day.Subject).Add(day => day.Metric).Add(day => day.Day);

    private static Columns<AttributeFact> AttributeColumns(StoredModel model, IReadOnlyList<AttributeFact> facts) =>
        Columns
            .Of(model, facts)
            .Key(fact => fact.Subject)
            .Add(fact => fact.Metric.Id)
            .Time(fact => fact.At)
            .Add(fact => fact.Sequence)
            .Time(fact => fact.Value.Instant)
            .Add(fact => fact.Value.Date)
            .Add(fact => fact.Value.Boolean)
            .Add(fact => fact.Value.Number)
            .Add(fact => fact.Value.Text)
            .Add(fact => fact.Value.Folded);
}
