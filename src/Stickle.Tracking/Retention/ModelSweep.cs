using System.Diagnostics;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Schema;
using Stickle.Storage;
using Stickle.Time;
using Stickle.Writing;

namespace Stickle.Retention;

/// <summary>
/// Deletes what one model has before the horizons, in short transactions. It finds the rows through <c>reader</c>, which holds
/// no lock. Each method returns how many it deleted.
/// </summary>
internal sealed class ModelSweep(
    StickleRuntime runtime, FactWriter writer, StorageSession reader, StoredModel model, DatabaseSettings settings)
{
    private const int EventsAtOnce = 5_000;
    private const int SubjectsAtOnce = 200;

    private readonly SubjectTables _tables = reader.Tables.For(model);

    public async Task<long> EventsAsync(CancellationToken cancellationToken)
    {
        var (deleted, metrics) = (0L, settings.RawFromDay is null ? [] : await reader.QueryAsync(
            $"SELECT DISTINCT metric FROM {_tables.Events} WHERE {reader.Tables.MetricOf(model)} AND at < {settings.RawFrom}",
            row => row.GetInt64(0),
            cancellationToken));
        foreach (var metric in metrics)
        {
            // A batch ends at a time and a subject, since no row id is unique across partitions and shards.
            Sql old = $"{_tables.Events} WHERE metric = {metric} AND at < {settings.RawFrom}";
            List<(Instant At, object Subject)> last;
            do
            {
                last = await reader.QueryAsync(
                    $"SELECT at, subject FROM {old} ORDER BY at, subject LIMIT 1 OFFSET {EventsAtOnce}",
                    row => (reader.Provider.ReadInstant(row, 0), model.ReadKey(row, 1)),
                    cancellationToken);
                var batch = last is [var (at, key)] ? (Sql)$"{old} AND at <= {at} AND (at < {at} OR subject <= {key})" : old;
                deleted += await WriteAsync(
                    session => session.ExecuteAsync($"DELETE FROM {batch}", cancellationToken), cancellationToken);
            }
            while (last.Count > 0);
        }

        return deleted;
    }

    /// <summary>
    /// Anonymous ids that were never merged and have been idle since the raw horizon. No filter reads their rollups.
    /// </summary>
    public Task<long> VisitorsAsync(CancellationToken cancellationToken) => !model.IsAnonymous || settings.RawFromDay is null
        ? Task.FromResult(0L)
        : ForSubjectsAsync(
            rows => $"""
                SELECT subject FROM {rows.Subjects} AND merged_into IS NULL
                EXCEPT SELECT subject FROM {rows.Events} AND at >= {settings.RawFrom}
                EXCEPT SELECT subject FROM {rows.AttributeHistory} AND at >= {settings.RawFrom}
                """,
            async (_, rows, count) =>
            {
                await rows.DeleteAsync(cancellationToken);
                return count;
            },
            cancellationToken);

    public Task<long> RollupsAsync(CancellationToken cancellationToken)
    {
        if (settings.RollupsFromDay is not { } day)
        {
            return Task.FromResult(0L);
        }

        var from = settings.Calendar.StartOf(day);
        return ForSubjectsAsync(
            rows => Sql.Join(" UNION ", Others(rows).Append(Daily(rows)).Select(old => (Sql)$"SELECT subject FROM {old}")),
            async (session, rows, _) =>
            {
                await session.ExecuteAsync(
                    Sql.Join(";\n", Others(rows).Select(old => (Sql)$"DELETE FROM {old}")), cancellationToken);
                return await (session.Provider.RunningTotals?.DeleteDaysAsync(session, model, Daily(rows), cancellationToken)
                    ?? session.ExecuteAsync($"DELETE FROM {Daily(rows)}", cancellationToken));
            },
            cancellationToken);

        Sql Daily(SubjectRows rows) => $"{rows.Daily} AND day < {day}";

        // The value in force at the horizon stays, so every attribute keeps its current value and its changes since.
        IEnumerable<Sql> Others(SubjectRows rows) =>
        [
            $"{rows.Identities} AND at < {from}",
            $"{rows.Sessions} AND ended_at < {from}",
            $"""
            {rows.AttributeHistory} AND at < {from} AND EXISTS (
                SELECT 1 FROM {_tables.AttributeHistory} later
                WHERE later.subject = {_tables.AttributeHistory}.subject AND later.metric = {_tables.AttributeHistory}.metric
                    AND later.at < {from} AND later.at >= {_tables.AttributeHistory}.at
                    AND (later.at > {_tables.AttributeHistory}.at OR later.sequence > {_tables.AttributeHistory}.sequence))
            """,
        ];
    }

    /// <summary>Pages through the subjects, and deletes for those that the query finds again once they are held.</summary>
    private async Task<long> ForSubjectsAsync(
        Func<SubjectRows, Sql> find,
        Func<StorageSession, SubjectRows, int, Task<int>> delete,
        CancellationToken cancellationToken)
    {
        var (deleted, after) = (0L, Sql.Empty);
        while (await KeysAsync(
            reader,
            $"SELECT subject FROM {_tables.Subjects} WHERE model = {model.Id}{after} ORDER BY subject LIMIT {SubjectsAtOnce}")
            is [.., var last] page)
        {
            after = $" AND subject > {last}";
            if (await KeysAsync(reader, find(new(reader, model, page))) is [_, ..] found)
            {
                deleted += await WriteAsync(session => DeleteAsync(session, found), cancellationToken);
            }
        }

        return deleted;

        async Task<int> DeleteAsync(StorageSession session, List<object> found)
        {
            var rows = new SubjectRows(session, model, found);
            await rows.HoldExistingAsync(cancellationToken);
            var still = await KeysAsync(session, find(rows));
            return await delete(session, new(session, model, still), still.Count);
        }

        Task<List<object>> KeysAsync(StorageSession session, Sql query) =>
            session.QueryAsync(query, row => model.ReadKey(row, 0), cancellationToken);
    }

    private async Task<int> WriteAsync(Func<StorageSession, Task<int>> work, CancellationToken cancellationToken)
    {
        var began = Stopwatch.GetTimestamp();
        var deleted = await PoliteTransaction.RunAsync(runtime, work, cancellationToken);
        await writer.LetOthersWriteAsync(Stopwatch.GetElapsedTime(began), cancellationToken);
        return deleted;
    }
}
