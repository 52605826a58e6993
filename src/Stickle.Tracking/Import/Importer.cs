using Microsoft.Extensions.DependencyInjection;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Listeners;
using Stickle.Models;
using Stickle.Retention;
using Stickle.Writing;

namespace Stickle.Import;

/// <summary>Checks a whole file, and only then stores it, a batch to a transaction.</summary>
internal sealed class Importer(StickleRuntime runtime, FactWriter writer)
{
    /// <summary>Facts in one transaction. This is what sets the peak of memory: 50,000 takes it past 400 MB.</summary>
    public int BatchSize { get; init; } = 10_000;

    /// <summary>Imports a file, or standard input if the path is <c>-</c>.</summary>
    /// <exception cref="StickleInputException">The file or an option is at fault, and nothing was stored.</exception>
    public async Task<ImportReport> ImportAsync(
        string path,
        StickleModel model,
        ImportOptions options,
        IProgress<ImportProgress>? progress,
        CancellationToken cancellationToken)
    {
        if (options is { Group: not null, StoreGroups: null })
        {
            throw new StickleInputException($"--group cannot be used here: there is nowhere to record a {model.Name}'s group.");
        }

        using var file = await ImportFile.OpenAsync(path, cancellationToken);
        var zone = options.TimeZone ?? (await runtime.Schema.ReadyAsync(caller: null, cancellationToken)).Calendar.Zone;
        var target = new ImportTarget(model.Name, model.ParseKey, zone) { Future = FutureLimit.Of(runtime) };
        var (reader, census) = (ImportReader.Survey(file, options, target, progress), new ImportCensus(runtime, model));
        using var sorter = new RowSorter();
        foreach (var row in reader.ReadRows())
        {
            census.Add(row);
            sorter.Add(row);
        }

        await census.CheckNamesAsync(cancellationToken);
        await new PartitionKeeper(runtime).CreateAsync(model.KeyType, census.BusyMonths, briefly: true, cancellationToken);
        var (report, done) = (reader.Report, 0L);
        progress?.Report(new(ImportStage.Storing, done, sorter.Count));
        var listeners = options.Notify ? runtime.Services.GetRequiredService<FactListeners>() : null;
        var batches = new FactBatcher(model, reader.Roles, runtime.Now) { Quiet = !options.Notify }.Batch(
            sorter.ReadSorted(), options.Notify ? Math.Clamp(runtime.Options.Listeners.Capacity / 2, 1, BatchSize) : BatchSize);
        var writers = runtime.Storage.HasOneWriter || options.Notify ? 1 : 2;
        await foreach (var (batch, stored) in BatchPipeline.RunAsync(batches, StoreAsync, writers, cancellationToken))
        {
            if (batch.Memberships.Count > 0)
            {
                await options.StoreGroups!(batch.Memberships, cancellationToken);
            }

            // An import is far faster than any handler, and would fill its queue.
            await (listeners?.IdleAsync(cancellationToken) ?? Task.CompletedTask);
            var events = stored.Count(fact => fact is EventFact);
            report = report with
            {
                EventsStored = report.EventsStored + events,
                AttributesStored = report.AttributesStored + stored.Count - events,
                Duplicates = report.Duplicates + batch.Facts.Count - stored.Count - stored.Erased - stored.Expired,
                Erased = report.Erased + stored.Erased,
                Expired = report.Expired + stored.Expired,
                Memberships = report.Memberships + batch.Memberships.Count,
            };
            progress?.Report(new(ImportStage.Storing, done += batch.Rows, sorter.Count));
        }

        return report;

        async Task<WrittenFacts> StoreAsync(ImportBatch batch)
        {
            var facts = reader.Roles.Time is null
                ? await CurrentAttributes.ChangesAsync(runtime, model, batch.Facts, cancellationToken)
                : batch.Facts;
            return facts.Count == 0 ? [] : await writer.WriteAsync(facts, cancellationToken);
        }
    }
}
