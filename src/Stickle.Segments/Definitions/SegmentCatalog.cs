using System.Data.Common;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Segments.Definitions;

/// <summary>A segment with the state of its exports.</summary>
internal sealed record StoredSegment(
    SegmentDefinition Definition,
    long Version,
    bool Redefined,
    Instant? ExportedAt,
    Instant? FailedAt,
    int Failures);

/// <summary>Every segment of this app: its classes, and the filters saved in its database.</summary>
internal sealed class SegmentCatalog(StickleRuntime runtime, SegmentClasses classes, SegmentInput input) : ISavedSegments
{
    public Task SaveAsync<TEntity>(
        string name,
        Filter filter,
        string? description,
        int? exportInterval,
        CancellationToken cancellationToken)
        where TEntity : class, IStickleEntity =>
        SaveAsync(runtime.Models.Of(typeof(TEntity)), name, filter, description, exportInterval, cancellationToken);

    public async Task SaveAsync(
        StickleModel model,
        string name,
        Filter filter,
        string? description,
        int? exportInterval,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(filter);
        var segment = new SavedSegment(model, FactRules.Name(name, "A segment name", FactRules.MaxNameLength))
        {
            Json = filter.ToJson(),
            Description = description is null ? null : StoredText.Clean(description),
            ExportInterval =
                exportInterval < 1
                    ? throw new StickleInputException("An export interval must be at least 1 minute.")
                    : exportInterval,
        };
        if (!StoredText.IsClean(name) || name.Any(char.IsControl))
        {
            throw new StickleInputException($"The segment name {StoredText.Quote(name)} holds a character that cannot be shown.");
        }

        if (classes.All.Any(other => other.Id == segment.Id))
        {
            throw new StickleInputException($"{name} is a segment class of this app. Save the filter under another name.");
        }

        input.ThrowIfFiltersUndecided();
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        var known = await ListAsync(cancellationToken);
        await using var session = await runtime.OpenAsync(cancellationToken);
        SavedFilterCheck.ThrowIfInvalid(segment, filter, [.. known.Select(stored => stored.Definition)], runtime);
        await UpsertAsync(session, segment, cancellationToken);
    }

    /// <summary>
    /// The segments, by model and name. A class that the database has not seen, or has seen otherwise, is recorded first.
    /// </summary>
    public async Task<IReadOnlyList<StoredSegment>> ListAsync(CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        var rows = await ReadAsync(session, Sql.Empty, cancellationToken);
        var outdated = classes
            .All.Where(segment => !rows.Exists(row => row.Segment.Definition == segment && row.IsCurrent))
            .ToList();
        foreach (var segment in outdated)
        {
            await UpsertAsync(session, segment, cancellationToken);
        }

        rows = outdated.Count == 0 ? rows : await ReadAsync(session, Sql.Empty, cancellationToken);
        return
        [
            .. rows.Select(row => row.Segment)
                .OrderBy(stored => stored.Definition.Model.Name, StringComparer.Ordinal)
                .ThenBy(stored => stored.Definition.Name, StringComparer.Ordinal),
        ];
    }

    /// <summary>The segment of this name in the model, or with no model given, in the only one that has it.</summary>
    public async Task<SegmentDefinition> FindAsync(StickleModel? model, string name, CancellationToken cancellationToken)
    {
        var candidates = (await ListAsync(cancellationToken))
            .Select(stored => stored.Definition)
            .Where(segment => model is null || segment.Model == model)
            .ToList();
        return candidates.FindAll(segment => segment.Name == name || (segment as ClassSegment)?.Class.FullName == name) switch
        {
            [] => throw SegmentNames.Unknown(name, model?.Name, candidates.Select(segment => segment.Name)),
            [var only] => only,
            var several => throw new StickleInputException(
                $"The models {string.Join(" and ", several.Select(segment => segment.Model.Name))} each have a segment "
                    + $"{name}. Say which model."),
        };
    }

    /// <summary>
    /// Takes the segment for this transaction, waiting for any export in progress, and reads it as it then stands.
    /// </summary>
    public async Task<StoredSegment> LockAsync(
        StorageSession session,
        SegmentDefinition segment,
        CancellationToken cancellationToken)
    {
        await session.ExecuteAsync(
            $"UPDATE {session.Tables.Segments} SET version = version WHERE id = {segment.Id}",
            cancellationToken);
        return (await ReadAsync(session, $" WHERE id = {segment.Id}", cancellationToken)) is [var row]
            ? row.Segment
            : throw new InvalidOperationException($"The segment {segment.Name} no longer exists.");
    }

    private static Task<int> UpsertAsync(
        StorageSession session,
        SegmentDefinition segment,
        CancellationToken cancellationToken) =>
        session.ExecuteAsync(
            $"""
            INSERT INTO {session.Tables.Segments} AS stored (id, model, name, title, description, filter, export_interval)
            VALUES ({segment.Id}, {segment.Model.Id}, {segment.Name}, {segment.Title}, {segment.Description},
                {segment.Json}, {segment.ExportInterval})
            ON CONFLICT (id) DO UPDATE
            SET title = excluded.title, description = excluded.description, filter = excluded.filter,
                export_interval = excluded.export_interval,
                redefined = stored.redefined OR stored.filter IS DISTINCT FROM excluded.filter, failures = 0
            """,
            cancellationToken);

    // Rows of other models, and of classes that this build lacks, are left alone: another version of the app may be running.
    private async Task<List<Row>> ReadAsync(StorageSession session, Sql where, CancellationToken cancellationToken)
    {
        var rows = await session.QueryAsync(
            $"""
            SELECT id, model, name, title, description, filter, export_interval,
                version, redefined, exported_at, failed_at, failures
            FROM {session.Tables.Segments}{where}
            """,
            Read,
            cancellationToken);
        return [.. rows.OfType<Row>()];
    }

    private Row? Read(DbDataReader row)
    {
        var (title, description, json) = (row.GetString(3), row.TextOrNull(4), row.TextOrNull(5));
        int? interval = row.IsDBNull(6) ? null : row.GetInt32(6);
        SegmentDefinition? segment = classes.All.FirstOrDefault(known => known.Id == row.GetInt64(0));
        if (segment is null)
        {
            if (json is null || runtime.Models.All.FirstOrDefault(known => known.Id == row.GetInt32(1)) is not { } model)
            {
                return null;
            }

            segment = new SavedSegment(model, row.GetString(2))
            {
                Json = json,
                Description = description,
                ExportInterval = interval,
            };
        }

        return new(
            new(segment, row.GetInt64(7), row.GetBoolean(8), Time(9), Time(10), row.GetInt32(11)),
            (segment.Title, segment.Description, segment.ExportInterval, segment.Json) == (title, description, interval, json));

        Instant? Time(int ordinal) => row.IsDBNull(ordinal) ? null : runtime.Storage.ReadInstant(row, ordinal);
    }

    /// <param name="Segment">What the app knows of it, with the row's state.</param>
    /// <param name="IsCurrent">Whether the row describes it as the app does.</param>
    private sealed record Row(StoredSegment Segment, bool IsCurrent);
}
