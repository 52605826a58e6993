using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Operations;

/// <summary>
/// The facts that one reason cost in the last day and the last week. The example is known to this process only.
/// </summary>
internal sealed record Loss(string Reason, long Day, long Week, DateTimeOffset LastAt, string? Example);

internal sealed record JobRun(string Name, DateTimeOffset StartedAt, long Milliseconds, string? Error);

/// <summary>
/// Notes refused and lost facts and the runs of jobs, for the status page. It counts in memory and is saved now and then, so
/// a flood costs a few rows. A refusal's message may quote a person's data, and so is never stored.
/// </summary>
internal sealed class Journal(StickleRuntime runtime)
{
    private const long Hour = 3_600_000_000;
    private const int KeptHours = 7 * 24;
    private const int MaxErrorLength = 500;

    private readonly ConcurrentDictionary<Enum, (long Facts, Instant LastAt)> _losses = new();
    private readonly ConcurrentDictionary<string, string> _examples = new();
    private readonly ConcurrentDictionary<string, JobRun> _runs = new();

    public static Task<List<JobRun>> RunsAsync(StorageSession session, CancellationToken cancellationToken) => session.QueryAsync(
        $"SELECT name, started_at, milliseconds, error FROM {session.Tables.JobRuns}",
        row => new JobRun(row.GetString(0), session.Provider.ReadInstant(row, 1).Utc, row.GetInt64(2), row.TextOrNull(3)),
        cancellationToken);

    public void Lost(Enum reason, long facts, string? example = null)
    {
        var now = runtime.Now;
        _losses.AddOrUpdate(reason, (facts, now), (_, noted) => (noted.Facts + facts, now));
        if (example is not null)
        {
            _examples[NameOf(reason)] = example;
        }
    }

    public async Task RunAsync(IRecurringJob job, CancellationToken cancellationToken)
    {
        var (at, started) = (runtime.Now.Utc, Stopwatch.GetTimestamp());
        try
        {
            await job.RunAsync(cancellationToken);
            Note(null);
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            Note(StoredText.Clean(error.Message[..Math.Min(error.Message.Length, MaxErrorLength)]));
            throw;
        }

        void Note(string? error) =>
            _runs[job.Name] = new(job.Name, at, (long)Stopwatch.GetElapsedTime(started).TotalMilliseconds, error);
    }

    /// <summary>What the database does not take within a second is kept for the next time.</summary>
    public async Task SaveAsync(CancellationToken cancellationToken)
    {
        var (losses, runs) = (Take(_losses), Take(_runs));
        if (losses.Count + runs.Count == 0)
        {
            return;
        }

        try
        {
            await using var session = await runtime.OpenAsync(cancellationToken);
            session.TimeoutSeconds = 1;
            for (; losses is [.., var (reason, (facts, at))]; losses.RemoveAt(losses.Count - 1))
            {
                await session.ExecuteAsync(
                    $"""
                    DELETE FROM {session.Tables.Losses} WHERE hour < {(at.Microseconds / Hour) - KeptHours};
                    INSERT INTO {session.Tables.Losses} AS stored (hour, reason, facts, last_at)
                    VALUES ({at.Microseconds / Hour}, {NameOf(reason)}, {facts}, {at})
                    ON CONFLICT (hour, reason) DO UPDATE SET facts = stored.facts + excluded.facts, last_at = excluded.last_at
                    """,
                    cancellationToken);
            }

            for (; runs is [.., var (_, run)]; runs.RemoveAt(runs.Count - 1))
            {
                await session.ExecuteAsync(
                    $"""
                    INSERT INTO {session.Tables.JobRuns} AS stored (name, started_at, milliseconds, error)
                    VALUES ({run.Name}, {Instant.From(run.StartedAt)}, {run.Milliseconds}, {run.Error})
                    ON CONFLICT (name) DO UPDATE
                    SET started_at = excluded.started_at, milliseconds = excluded.milliseconds, error = excluded.error
                    """,
                    cancellationToken);
            }
        }
        catch (Exception)
        {
            // Whatever keeps the database away is reported by the work that matters more than this.
            losses.ForEach(loss => Lost(loss.Key, loss.Value.Facts));
            runs.ForEach(run => _runs.TryAdd(run.Key, run.Value));
        }
    }

    public Task<List<Loss>> LossesAsync(StorageSession session, CancellationToken cancellationToken)
    {
        var hour = runtime.Now.Microseconds / Hour;
        return session.QueryAsync(
            $"""
            SELECT reason, CAST(sum(CASE WHEN hour > {hour - 24} THEN facts ELSE 0 END) AS bigint),
                CAST(sum(facts) AS bigint), max(last_at)
            FROM {session.Tables.Losses} WHERE hour > {hour - KeptHours} GROUP BY reason ORDER BY 4 DESC, reason
            """,
            row => new Loss(
                row.GetString(0),
                row.GetInt64(1),
                row.GetInt64(2),
                session.Provider.ReadInstant(row, 3).Utc,
                _examples.GetValueOrDefault(row.GetString(0))),
            cancellationToken);
    }

    private static string NameOf(Enum reason) => JsonNamingPolicy.SnakeCaseLower.ConvertName(reason.ToString());

    private static List<KeyValuePair<TKey, TValue>> Take<TKey, TValue>(ConcurrentDictionary<TKey, TValue> noted)
        where TKey : notnull =>
        [.. noted.Keys.SelectMany(key => noted.TryRemove(key, out var value) ? new[] { KeyValuePair.Create(key, value) } : [])];
}
