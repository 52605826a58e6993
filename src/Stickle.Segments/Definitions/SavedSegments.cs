using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Segments.Definitions;

internal sealed class SavedSegments(
    StickleRuntime runtime, SegmentCatalog catalog, SegmentClasses classes, SegmentInput input, SegmentQuery query)
    : ISavedSegments
{
    public Task SaveAsync<TEntity>(string name, Filter filter, SavedSegmentOptions? options, CancellationToken cancellationToken)
        where TEntity : class, IStickleEntity =>
        SaveAsync(runtime.Models.Of(typeof(TEntity)), name, filter, options ?? new(), cancellationToken);

    public Task DeleteAsync<TEntity>(string name, CancellationToken cancellationToken)
        where TEntity : class, IStickleEntity => DeleteAsync(runtime.Models.Of(typeof(TEntity)), name, cancellationToken);

    public async Task SaveAsync(
        StickleModel model, string name, Filter filter, SavedSegmentOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(filter);
        var segment = new SavedSegment(model, Describe(model, SegmentKind.Saved, name, options) with { Json = filter.ToJson() });
        await SaveAsync(segment, [filter], cancellationToken);
    }

    /// <summary>Stores a segment, once the Stickle filters in its definition are found sound.</summary>
    public async Task SaveAsync(SegmentDefinition segment, IEnumerable<Filter> filters, CancellationToken cancellationToken)
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        await catalog.ListAsync(cancellationToken);
        await using var session = await runtime.OpenAsync(cancellationToken);
        var rows = await SegmentRow.ReadAsync(session, id: null, cancellationToken);
        foreach (var filter in filters)
        {
            SavedFilterCheck.ThrowIfInvalid(new(segment.Model, segment.Info with { Json = filter.ToJson() }), rows, runtime);
        }

        session.TimeoutSeconds = 0;
        await SegmentRow.SaveAsync(session, segment, cancellationToken);
    }

    public async Task DeleteAsync(StickleModel model, string name, CancellationToken cancellationToken)
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        ThrowIfClass(model, name, "Remove the class to archive it, and delete it then.");
        var known = await catalog.ListAsync(cancellationToken);
        await using var session = await runtime.OpenAsync(cancellationToken);
        var rows = await SegmentRow.ReadAsync(session, id: null, cancellationToken);
        var doomed =
            rows.Find(row => row.Model == model.Id && row.Info.Name == name)
            ?? throw SegmentNames.Unknown(
                name,
                model.Name,
                rows.Where(row => row.Model == model.Id).Select(row => row.Info.Name));

        var readers = new List<string>();
        foreach (var row in rows.Where(row => !row.Archived && row.Id != doomed.Id))
        {
            var definition = known.FirstOrDefault(stored => stored.Row.Id == row.Id)?.Definition;
            if ((await ReadsAsync(definition, cancellationToken) ?? row.Reads).Contains(doomed.Id))
            {
                readers.Add(row.Info.Name);
            }
        }

        if (readers.Count > 0)
        {
            throw new StickleInputException(
                $"{name} cannot be deleted, because it is read by {string.Join(", ", readers.Order(StringComparer.Ordinal))}.");
        }

        var tables = session.Tables.For(model);
        session.TimeoutSeconds = 0;
        await session.AtomicallyAsync(
            async () =>
            {
                await session.ExecuteAsync($"DELETE FROM {session.Tables.Segments} WHERE id = {doomed.Id}", cancellationToken);
                Sql[] owned =
                [
                    tables.SegmentMembers, tables.SegmentHistory, tables.Touches, tables.Outbox,
                    session.Tables.Statistics, session.Tables.AttributeStatistics,
                ];
                foreach (var table in owned)
                {
                    await session.ExecuteAsync($"DELETE FROM {table} WHERE segment = {doomed.Id}", cancellationToken);
                }
            },
            cancellationToken);
        runtime.SegmentNames.Forget();
    }

    /// <summary>Checks the name and the settings of a segment that is about to be stored.</summary>
    public SegmentInfo Describe(StickleModel model, SegmentKind kind, string name, SavedSegmentOptions options)
    {
        if (!StoredText.IsClean(FactRules.Name(name, "A segment name", FactRules.MaxNameLength)) || name.Any(char.IsControl))
        {
            throw new StickleInputException($"The segment name {StoredText.Quote(name)} holds a character that cannot be shown.");
        }

        if (options.ExportInterval < 1)
        {
            throw new StickleInputException("An export interval must be at least 1 minute.");
        }

        ThrowIfClass(model, name, "Save it under another name.");
        input.ThrowIfFiltersUndecided();
        var description = options.Description is null ? null : StoredText.Clean(options.Description);
        return new(kind, name, name, name, Json: null, options with { Description = description });
    }

    private void ThrowIfClass(StickleModel model, string name, string advice)
    {
        if (classes.All.Any(other => other.Model == model && (other.Name == name || other.Info.Key == name)))
        {
            throw new StickleInputException($"{name} is a segment class of this app. {advice}");
        }
    }

    // A segment that cannot be built here is taken at what its last export found.
    private async Task<IReadOnlyCollection<long>?> ReadsAsync(SegmentDefinition? segment, CancellationToken cancellationToken)
    {
        try
        {
            return segment is null ? null : (await query.PlanAsync(segment, cancellationToken)).Reads;
        }
        catch (Exception) when (!cancellationToken.IsCancellationRequested)
        {
            return null;
        }
    }
}
