using Stickle.Facts;
using Stickle.Models;
using Stickle.Schema;
using Stickle.Segments;
using Stickle.Storage;
using Stickle.Storage.Writes;

namespace Stickle.Sqlite;

/// <summary>
/// Writes row by row, which costs no round trips in an embedded database. The driver is synchronous throughout.
/// </summary>
internal sealed class SqliteFactStore : IFactStore
{
    public Task<string?> BeginAsync(
        StorageSession session, TimeSpan lockTimeout, CommitMark? mark, CancellationToken cancellationToken) =>
        Task.FromResult<string?>(null);

    // A commit in this process that throws has not happened.
    public Task<bool?> WasCommittedAsync(
        StorageSession session, string transactionId, CommitMark mark, CancellationToken cancellationToken) =>
        Task.FromResult<bool?>(false);

    public async Task<Claimed> ClaimAsync(StorageSession session, Claim claim, CancellationToken cancellationToken)
    {
        var (model, tables) = (claim.Model.Id, session.Tables.For(claim.Model));
        using var subjects = new RowStatement(
            session,
            $"INSERT INTO {tables.Subjects} (subject, model) VALUES ($1, {model}) ON CONFLICT DO NOTHING");
        foreach (var subject in claim.Subjects)
        {
            subjects.Run(subject);
        }

        var claimed = new Claimed((await DatabaseSettings.LoadAsync(session, cancellationToken))!, [], []);
        using var identities = new RowStatement(
            session,
            $"INSERT INTO {tables.Identities} (subject, identity, at, model) VALUES ($1, $2, $3, {model}) "
                + $"ON CONFLICT DO NOTHING");
        foreach (var fact in claim.Identified)
        {
            if (identities.Run(fact.Subject, fact.Identity!.Value.ToByteArray(bigEndian: true), fact.At) == 1)
            {
                claimed.NewIdentities.Add((fact.Subject, fact.Identity.Value));
            }
        }

        using var metrics = new RowStatement(session, $"SELECT name FROM {session.Tables.Metrics} WHERE id = $1");
        foreach (var metric in claim.Metrics)
        {
            using var row = metrics.Read(metric.Id);
            if (row.Read())
            {
                claimed.KnownMetrics.Add(metric.Id, row.GetString(0));
            }
        }

        await using var command = session.CreateCommand(claim.Diverted(session.Provider));
        await using var diverted = await command.ExecuteReaderAsync(cancellationToken);
        while (await diverted.ReadAsync(cancellationToken))
        {
            claimed.Divert(claim.Model, diverted);
        }

        return claimed;
    }

    public Task<List<Session>> ReadSessionsAsync(
        StorageSession session, StoredModel model, IReadOnlyList<Session> spans, CancellationToken cancellationToken)
    {
        var found = new List<Session>();

        // The plus keeps the planner on the primary key.
        using var overlapping = new RowStatement(session, $"""
            SELECT started_at, ended_at FROM {session.Tables.For(model).Sessions}
            WHERE subject = $1 AND model = {model.Id} AND ended_at >= $2 AND +started_at <= $3
            """);
        foreach (var span in spans)
        {
            using var rows = overlapping.Read(span.Subject, span.Start, span.End);
            while (rows.Read())
            {
                found.Add(new(span.Subject, new(rows.GetInt64(0)), new(rows.GetInt64(1))));
            }
        }

        return Task.FromResult(found);
    }

    public Task ApplyAsync(StorageSession session, Changes changes, CancellationToken cancellationToken)
    {
        var (model, tables) = (changes.Model.Id, session.Tables.For(changes.Model));
        Each(
            changes.NewMetrics,
            $"INSERT INTO {session.Tables.Metrics} (id, kind, name, model) VALUES ($1, $2, $3, {model}) ON CONFLICT DO NOTHING",
            metric => [metric.Id, (short)metric.Kind, metric.Name]);
        Each(
            changes.Events,
            $"""
            INSERT INTO {tables.Events} (subject, at, metric, route, kind, offline, value, id, properties, model)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, {model})
            """,
            fact =>
                [
                    fact.Subject,
                    fact.At,
                    fact.Metric.Id,
                    fact.Route?.Id,
                    (short)fact.Metric.Kind,
                    fact.Offline,
                    fact.Value,
                    fact.Id,
                    fact.Properties,
                ]);
        Each(
            changes.Attributes,
            $"INSERT INTO {tables.AttributeHistory} ({AttributeSql.Columns}, day) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, "
                + $"$9, $10, $11)",
            fact => [.. ValuesOf(fact), changes.Calendar.DayOf(fact.At)]);
        Each(
            changes.AttributeSpans(),
            AttributeSql.MarkReplaced(tables, AttributeSql.IsAround(tables, $"$1", $"$2", $"$3", $"$4")),
            span => [span.Subject, span.Metric, span.First, span.Last]);
        Each(
            changes.LatestAttributes,
            $"INSERT INTO {tables.Attributes} AS stored ({AttributeSql.Columns}) VALUES ($1, $2, $3, $4, $5, $6, $7, $8, "
                + $"$9, $10) {AttributeSql.KeepLatest}",
            ValuesOf);
        Each(
            changes.RemovedSessions,
            $"DELETE FROM {tables.Sessions} WHERE subject = $1 AND model = {model} AND ended_at = $2",
            run => [run.Subject, run.End]);
        Each(
            changes.AddedSessions,
            $"INSERT INTO {tables.Sessions} (subject, started_at, ended_at, model) VALUES ($1, $2, $3, {model})",
            run => [run.Subject, run.Start, run.End]);
        Each(
            changes.Daily,
            $"""
            INSERT INTO {tables.Daily} (subject, metric, day, occurrences, value_count, value_sum, value_min, value_max)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8)
            ON CONFLICT (metric, day, subject) DO UPDATE
            SET occurrences = occurrences + excluded.occurrences, value_count = value_count + excluded.value_count,
                value_sum = stickle_add(value_sum, excluded.value_sum),
                value_min = stickle_least(value_min, excluded.value_min), value_max = stickle_greatest(value_max,
                    excluded.value_max)
            """,
            day => [day.Subject, day.Metric, day.Day, day.Occurrences, day.ValueCount, day.Sum, day.Min, day.Max]);
        Each(
            changes.Daily.Where(day => day.Occurrences < 0),
            $"DELETE FROM {tables.Daily} WHERE subject = $1 AND metric = $2 AND day = $3 AND occurrences <= 0",
            day => [day.Subject, day.Metric, day.Day]);
        return TouchAsync(session, changes.Model, changes.Touches, cancellationToken);

        void Each<TRow>(IEnumerable<TRow> rows, Sql sql, Func<TRow, object?[]> values)
        {
            using var statement = new RowStatement(session, sql);
            foreach (var row in rows)
            {
                cancellationToken.ThrowIfCancellationRequested();
                statement.Run(values(row));
            }
        }
    }

    public Task TouchAsync(
        StorageSession session, StoredModel model, IReadOnlyList<Touch> touches, CancellationToken cancellationToken)
    {
        using var insert = new RowStatement(session, $"""
            INSERT INTO {session.Tables.For(model).Touches} (subject, segment, token, due_at, quiet, model)
            SELECT $1, $2, $3, $4, $5, {model.Id} WHERE NOT {Tombstone.Exists(session.Provider, model, $"$1")}
            """);
        foreach (var touch in touches)
        {
            insert.Run(touch.Subject, touch.Segment, touch.Token, touch.DueAt, touch.Quiet);
        }

        return Task.CompletedTask;
    }

    public Task RemoveTouchesAsync(
        StorageSession session, StoredModel model, IReadOnlyList<Touch> touches, CancellationToken cancellationToken)
    {
        using var delete = new RowStatement(
            session, $"DELETE FROM {session.Tables.For(model).Touches} WHERE subject = $1 AND segment = $2 AND token = $3");
        foreach (var touch in touches)
        {
            delete.Run(touch.Subject, touch.Segment, touch.Token);
        }

        return Task.CompletedTask;
    }

    private static object?[] ValuesOf(AttributeFact fact) =>
    [
        fact.Subject, fact.Metric.Id, fact.At, fact.Sequence,
        fact.Value.Instant, fact.Value.Date, fact.Value.Boolean, fact.Value.Number, fact.Value.Text, fact.Value.Folded,
    ];
}
