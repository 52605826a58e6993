using System.Collections.Concurrent;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Storage;

namespace Stickle.Segments.Definitions;

/// <summary>A segment that this app can evaluate, with its row.</summary>
internal sealed record StoredSegment(SegmentDefinition Definition, SegmentRow Row);

/// <summary>Every segment of this app: its classes, and those saved in its database.</summary>
internal sealed class SegmentCatalog(StickleRuntime runtime, SegmentClasses classes)
{
    private readonly ConcurrentDictionary<long, bool> _described = new();

    /// <summary>
    /// The segments, by model and name. A class that the database lacks, or describes otherwise, is recorded first.
    /// </summary>
    public async Task<IReadOnlyList<StoredSegment>> ListAsync(CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        var rows = await SegmentRow.ReadAsync(session, id: null, cancellationToken);
        var outdated = classes.All.Where(segment => rows.Find(row => row.Id == segment.Id) is not { Archived: false } row
            || (row.Info != segment.Info && !_described.ContainsKey(segment.Id))).ToList();
        foreach (var segment in outdated)
        {
            await SegmentRow.SaveAsync(session, segment, cancellationToken);
        }

        // Once is enough. During a deploy, two versions of the app would otherwise keep undoing each other's description.
        foreach (var segment in classes.All)
        {
            _described[segment.Id] = true;
        }

        rows = outdated.Count == 0 ? rows : await SegmentRow.ReadAsync(session, id: null, cancellationToken);
        return
        [
            .. rows.Select(Resolve).OfType<StoredSegment>()
                .OrderBy(stored => stored.Definition.Model.Name, StringComparer.Ordinal)
                .ThenBy(stored => stored.Definition.Name, StringComparer.Ordinal),
        ];
    }

    /// <summary>
    /// Null for a row of another model, or of a class that this build lacks: another version of the app may have it.
    /// </summary>
    public StoredSegment? Resolve(SegmentRow row)
    {
        var model = runtime.Models.All.FirstOrDefault(known => known.Id == row.Model);
        SegmentDefinition? definition = classes.All.FirstOrDefault(known => known.Id == row.Id);
        definition ??= model is null ? null : row.Info.Kind switch
        {
            SegmentKind.Saved when row.Info.Json is null => new BlueprintSegment(model, row.Info),
            SegmentKind.Saved => new SavedSegment(model, row.Info),
            SegmentKind.Static => new StaticSegment(model, row.Info),
            _ => null,
        };
        return definition is null ? null : new(definition, row);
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

    /// <summary>Takes the segment for this transaction, waiting for whoever has it, and reads it as it then stands.</summary>
    public async Task<StoredSegment> LockAsync(
        StorageSession session, SegmentDefinition segment, CancellationToken cancellationToken)
    {
        await session.ExecuteAsync(
            $"UPDATE {session.Tables.Segments} SET version = version WHERE id = {segment.Id}", cancellationToken);
        return (await SegmentRow.ReadAsync(session, segment.Id, cancellationToken)).Select(Resolve).SingleOrDefault()
            ?? throw new InvalidOperationException($"The segment {segment.Name} no longer exists.");
    }

    /// <summary>Archives the segments whose classes are gone. Their members and history stay as they are.</summary>
    public async Task ArchiveRemovedAsync(CancellationToken cancellationToken)
    {
        await using var session = await runtime.OpenAsync(cancellationToken);
        var rows = await SegmentRow.ReadAsync(session, id: null, cancellationToken);
        foreach (var row in rows.Where(row => row is { Info.Kind: SegmentKind.Class, Archived: false } && Resolve(row) is null))
        {
            if (runtime.Models.All.FirstOrDefault(known => known.Id == row.Model) is { } model)
            {
                // No pass or export would ever settle the touches that were handed to it.
                await session.ExecuteAsync(
                    $"""
                    UPDATE {session.Tables.Segments} SET archived = TRUE WHERE id = {row.Id};
                    DELETE FROM {session.Tables.For(model).Touches} WHERE model = {model.Id} AND segment = {row.Id}
                    """,
                    cancellationToken);
            }
        }
    }
}
