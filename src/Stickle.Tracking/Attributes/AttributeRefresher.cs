using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Listeners;
using Stickle.Segments;
using Stickle.Storage;
using Stickle.Time;
using Stickle.Writing;

namespace Stickle.Attributes;

internal sealed record RefreshFailure(DeclaredAttribute Attribute, Exception Error)
{
    public string Message => $"The attribute '{Attribute.Name}' of {Attribute.Model.Name} could not be refreshed.";
}

/// <summary>
/// Compares tracked and computed attributes with the app's rows, a page at a time, and records the differences. It holds no
/// lock while the app's expressions run, and any number of refreshes and saves may overlap.
/// </summary>
internal sealed class AttributeRefresher(
    StickleRuntime runtime,
    AttributeCatalog catalog,
    SegmentInput input,
    RowValues values,
    FactWriter writer,
    FactListeners listeners)
{
    /// <summary>Rows in one query and one transaction.</summary>
    public int PageSize { get; set; } = 1_000;

    public List<DeclaredAttribute> Attributes =>
        [.. runtime.Models.All.SelectMany(catalog.Declarations).Where(attribute => attribute.Source != AttributeSource.Explicit)];

    /// <param name="clock">Dates the values.</param>
    /// <param name="cancellationToken">Stops between pages. What is stored stays.</param>
    public Task<List<RefreshFailure>> RefreshAllAsync(TimeProvider clock, CancellationToken cancellationToken) =>
        RefreshAsync(Attributes, clock, cancellationToken);

    public async Task<List<RefreshFailure>> RefreshAsync(
        List<DeclaredAttribute> attributes, TimeProvider clock, CancellationToken cancellationToken)
    {
        var failures = new List<RefreshFailure>();

        // Tracked ones come first, since an expression may filter on them.
        foreach (var alike in attributes.OrderBy(each => each.Source).GroupBy(each => (each.EntityType, each.Source)))
        {
            await TryAsync([.. alike]);
        }

        return failures;

        // Together, so that a segment never sees a subject half refreshed. Apart, to find the one at fault.
        async Task TryAsync(List<DeclaredAttribute> together)
        {
            try
            {
                await PassAsync(together, clock, cancellationToken);
            }
            catch (Exception error) when (!cancellationToken.IsCancellationRequested)
            {
                if (together.Count == 1 || writer.Classify(error) is Failure.SubjectLocked)
                {
                    failures.AddRange(together.Select(attribute => new RefreshFailure(attribute, error)));
                    return;
                }

                foreach (var attribute in together)
                {
                    await TryAsync([attribute]);
                }
            }
        }
    }

    private async Task PassAsync(List<DeclaredAttribute> attributes, TimeProvider clock, CancellationToken cancellationToken)
    {
        // The tool refreshes without starting the host, which makes the same check.
        await using (var scope = runtime.Services.CreateStickleScope())
        {
            RowPages.ThrowIfUntranslatable(attributes, input, runtime.ContextOf(scope.ServiceProvider));
        }

        var (began, records) = (Instant.From(clock.GetUtcNow()), await RefreshRecord.ReadAsync(runtime, cancellationToken));
        var isBackfill = attributes.ConvertAll(attribute =>
            records.GetValueOrDefault(RefreshRecord.IdOf(attribute))?.Definition != RefreshRecord.DefinitionOf(attribute));
        var pages = RowPages.Of(attributes, input);
        while (await NextChangesAsync(pages, attributes, isBackfill, clock, cancellationToken) is { } changes)
        {
            if (changes.Count > 0)
            {
                await writer.WriteAsync(changes, cancellationToken);
                await listeners.LetCatchUpAsync(cancellationToken);
            }
        }

        await RefreshRecord.WriteAsync(runtime, attributes, began, cancellationToken);
    }

    // The stored values are read before the rows. A save that the rows miss then also replaces a value that was read,
    // which the writer notices.
    private async Task<List<Fact>?> NextChangesAsync(
        RowPages pages,
        List<DeclaredAttribute> attributes,
        List<bool> isBackfill,
        TimeProvider clock,
        CancellationToken cancellationToken)
    {
        await using var scope = runtime.Services.CreateStickleScope();
        var (context, model) = (runtime.ContextOf(scope.ServiceProvider), attributes[0].Model);
        if (await pages.NextAsync(context, PageSize, cancellationToken) is not { } subjects)
        {
            return null;
        }

        CurrentValues current;
        await using (var session = await runtime.OpenAsync(cancellationToken))
        {
            var wanted = attributes.SelectMany(_ => subjects, (attribute, subject) => (subject, attribute.Metric.Id));
            current = await CurrentValues.ReadAsync(session, model, wanted, cancellationToken);
        }

        var rows = await pages.ReadAsync(context, subjects, cancellationToken);
        var now = Instant.From(clock.GetUtcNow());
        return
        [
            .. from row in rows
               from each in attributes.Index()
               let fact = values.FactOf(each.Item, model.Store(row[^1]!), row[each.Index], now)
               where fact.Value.Text != current[fact].Text
               select fact with { Expected = current[fact], Quiet = isBackfill[each.Index] },
        ];
    }
}
