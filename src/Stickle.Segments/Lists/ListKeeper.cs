using Stickle.Hosting;
using Stickle.Models;
using Stickle.Segments.Definitions;
using Stickle.Segments.Export;
using Stickle.Segments.Membership;
using Stickle.Storage;

namespace Stickle.Segments.Lists;

/// <summary>Changes the members of a static segment in one transaction, then exports the segments that read it.</summary>
internal sealed class ListKeeper(
    StickleRuntime runtime, SegmentCatalog catalog, SavedSegments saved, SegmentQuery query, SegmentExporter exporter)
{
    public async Task<StaticSegmentChange> FromKeysAsync(
        StickleModel model,
        string name,
        IEnumerable<string> keys,
        StaticSegmentOptions options,
        CancellationToken cancellationToken) =>
        await ChangeAsync(name, new Everyone(model), new(model, keys), options, cancellationToken);

    public Task<StaticSegmentChange> FromFilterAsync(
        StickleModel model, string name, Filter filter, StaticSegmentOptions options, CancellationToken cancellationToken)
    {
        var source = new SavedSegment(model, new Everyone(model).Info with { Json = filter.ToJson() });
        return ChangeAsync(name, source, keys: null, options, cancellationToken);
    }

    private async Task<StaticSegmentChange> ChangeAsync(
        string name, SegmentDefinition source, KeyList? keys, StaticSegmentOptions options, CancellationToken cancellationToken)
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        var settings = new SavedSegmentOptions { Description = options.Description, Live = false };
        var segment = new StaticSegment(source.Model, saved.Describe(source.Model, SegmentKind.Static, name, settings));
        StaticSegmentChange change;
        await using (var session = await runtime.OpenAsync(cancellationToken))
        {
            session.TimeoutSeconds = 0;
            var wanted = await query.KeysAsync(source, keys?.Subjects, cancellationToken);
            change = await session.AtomicallyAsync(
                () => WriteAsync(session, segment, wanted, keys, options, cancellationToken), cancellationToken);
        }

        // A reader that fails records its own error, and is tried again.
        await exporter.RunAsync(new(stored => stored.Row.Stale && stored.Row.Reads.Contains(segment.Id)), cancellationToken);
        return change;
    }

    private async Task<StaticSegmentChange> WriteAsync(
        StorageSession session,
        StaticSegment segment,
        KeyQuery wanted,
        KeyList? keys,
        StaticSegmentOptions options,
        CancellationToken cancellationToken)
    {
        var (stored, now) = (await LockAsync(session, segment, cancellationToken), runtime.Now);
        var (model, tables) = (segment.Model, session.Tables.For(segment.Model));
        Sql members = $"FROM {tables.SegmentMembers} WHERE segment = {segment.Id}";
        wanted = options.Append ? wanted with { Text = $"{wanted.Text}\nUNION ALL SELECT subject {members}" } : wanted;
        var notify = options.Notify ?? stored.Row.ExportedAt is not null;
        var diff = new MembershipDiff(runtime, session, stored, now) { Audience = notify ? Audience.All : Audience.None };
        var (entered, exited) = await diff.ApplyAsync(wanted, cancellationToken);

        var known = keys is null ? [] : await session.QueryAsync(
            $"SELECT subject {members} AND {session.Provider.Dialect.IsOneOf($"subject", model.KeyType, keys.Subjects)}",
            row => model.ReadKey(row, 0),
            cancellationToken);
        var unknown = keys?.Except([.. known]) ?? [];
        if (known is [] && unknown is [_, ..] && !options.Append)
        {
            throw new StickleInputException(
                $"No {model.Name} has any of these keys: {KeyList.Sample(unknown)}. Check the column and the model. "
                + "Nothing was changed.");
        }

        await session.ExecuteAsync(
            $"""
            UPDATE {session.Tables.Segments} SET exported_at = {now}, history_from = coalesce(history_from, {now})
            WHERE id = {segment.Id}
            """,
            cancellationToken);
        if (entered + exited > 0)
        {
            await SingleExport.TellReadersAsync(session, stored.Row, tables, diff, cancellationToken);
        }

        var size = await session.NumberAsync($"SELECT count(*) {members}", cancellationToken);
        return new(new(model.Name, segment.Name, size, entered, exited), unknown, keys?.Repeated ?? []);
    }

    private async Task<StoredSegment> LockAsync(
        StorageSession session, StaticSegment segment, CancellationToken cancellationToken)
    {
        await session.Provider.LockAsync(session, segment.Id, wait: true, cancellationToken);
        var row = (await SegmentRow.ReadAsync(session, segment.Id, cancellationToken)).SingleOrDefault();
        if (row is { Info.Kind: not SegmentKind.Static })
        {
            throw new StickleInputException(
                $"{segment.Name} is already a segment with a definition. Delete it first, or choose another name.");
        }

        if (row is null || segment.Info.Options.Description is not null)
        {
            await SegmentRow.SaveAsync(session, segment, cancellationToken);
        }

        return await catalog.LockAsync(session, segment, cancellationToken);
    }
}
