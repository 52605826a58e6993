using System.Data.Common;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;
using Stickle.Writing;

namespace Stickle.Retention;

/// <summary>
/// Creates and drops the monthly partitions of events, where the database has them. Nothing depends on its success: events
/// with no partition go to the default one, and retention deletes by rows what it could not drop.
/// </summary>
internal sealed partial class PartitionKeeper(StickleRuntime runtime)
{
    /// <summary>
    /// A past month with fewer events gets no partition, since every partition adds to the planning of queries.
    /// </summary>
    public const int EventsWorthPartition = 1_000;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly ILogger _logger = runtime.Services.GetRequiredService<ILogger<PartitionKeeper>>();

    public int Created { get; private set; }

    public int Dropped { get; private set; }

    /// <summary>What it had to leave undone, each of which is also logged.</summary>
    public List<string> Problems { get; } = [];

    /// <summary>This month and the next two.</summary>
    public Task CreateAheadAsync(KeyType keyType, CancellationToken cancellationToken)
    {
        var month = Month.Of(runtime.Now);
        return CreateAsync(keyType, [month, month.Next, month.Next.Next], briefly: true, cancellationToken);
    }

    /// <summary>Gives their own partitions to the months that have piled up in the default one.</summary>
    public async Task RehouseAsync(KeyType keyType, bool briefly, CancellationToken cancellationToken)
    {
        var strays = await ReadAsync(
            (partitions, session) => partitions.StraysAsync(session, keyType, cancellationToken), cancellationToken);
        await CreateAsync(
            keyType,
            strays.Where(stray => stray.Events >= EventsWorthPartition).Select(stray => stray.Month),
            briefly,
            cancellationToken);
    }

    /// <summary>Creates those of the months that are missing and not past retention.</summary>
    public async Task CreateAsync(
        KeyType keyType, IEnumerable<Month> months, bool briefly, CancellationToken cancellationToken)
    {
        var rawFrom = (await runtime.Schema.ReadyAsync(caller: null, cancellationToken)).RawFrom;
        if (runtime.Storage.Partitions is not { } partitions)
        {
            return;
        }

        foreach (var month in months.Except(await ListAsync(keyType, cancellationToken)).Where(it => it.Next.Start > rawFrom))
        {
            var outcome = await TryAsync(
                month, session => partitions.CreateAsync(session, keyType, month, briefly, cancellationToken), cancellationToken);
            if (outcome is null)
            {
                break;
            }

            if (outcome == PartitionOutcome.TooLarge)
            {
                Report(
                    $"The events of {month} stay in the default partition, as moving them would hold up the app. " +
                    "Run 'dotnet stickle prune --repartition' at a quiet time.");
            }

            Created += outcome == PartitionOutcome.Created ? 1 : 0;
        }
    }

    /// <summary>Drops the months that end by this time.</summary>
    public async Task DropAsync(KeyType keyType, Instant before, CancellationToken cancellationToken)
    {
        foreach (var month in (await ListAsync(keyType, cancellationToken)).Where(month => month.Next.Start <= before))
        {
            var existed = await TryAsync(
                month,
                session => session.Provider.Partitions!.DropAsync(session, keyType, month, cancellationToken),
                cancellationToken);
            Dropped += existed == true ? 1 : 0;
        }
    }

    private Task<List<Month>> ListAsync(KeyType keyType, CancellationToken cancellationToken) =>
        ReadAsync((partitions, session) => partitions.ListAsync(session, keyType, cancellationToken), cancellationToken);

    private async Task<List<T>> ReadAsync<T>(
        Func<IEventPartitions, StorageSession, Task<List<T>>> read, CancellationToken cancellationToken)
    {
        if (runtime.Storage.Partitions is not { } partitions)
        {
            return [];
        }

        await using var session = await runtime.OpenAsync(cancellationToken);
        session.TimeoutSeconds = 0;
        return await read(partitions, session);
    }

    private async Task<T?> TryAsync<T>(Month month, Func<StorageSession, Task<T>> change, CancellationToken cancellationToken)
        where T : struct
    {
        try
        {
            return await PoliteTransaction.RunAsync(
                runtime,
                Patience,
                session =>
                {
                    session.TimeoutSeconds = 0;
                    return change(session);
                },
                cancellationToken);
        }
        catch (DbException error)
        {
            Report($"Stickle could not change the partition of events for {month}, and goes on without. {error.Message}");
            return null;
        }
    }

    private void Report(string problem)
    {
        if (!Problems.Contains(problem))
        {
            Problems.Add(problem);
            LogProblem(problem);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Problem}")]
    private partial void LogProblem(string problem);
}
