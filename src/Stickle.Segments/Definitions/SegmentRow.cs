using System.Data.Common;
using System.Globalization;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Segments.Definitions;

/// <summary>A segment as the database has it. The schema explains each column.</summary>
internal sealed record SegmentRow(long Id, int Model, SegmentInfo Info)
{
    public bool Archived { get; init; }

    public IReadOnlyList<long> Reads { get; init; } = [];

    public IReadOnlyList<int[]> Routes { get; init; } = [];

    public bool Restrictable { get; init; }

    public string? Fingerprint { get; init; }

    public long Revision { get; init; }

    public long Version { get; init; }

    public long Position { get; init; }

    public bool Redefined { get; init; }

    public bool Stale { get; init; }

    public Instant? ExportedAt { get; init; }

    public Instant? HistoryFrom { get; init; }

    public Instant? FailedAt { get; init; }

    public int Failures { get; init; }

    public string? Error { get; init; }

    /// <summary>Whether its stored members answer to no definition, or to an earlier one.</summary>
    public bool AwaitsExport => ExportedAt is null || Redefined;

    public bool IsLive => Info.Options.Live && Restrictable;

    public static Task<List<SegmentRow>> ReadAsync(StorageSession session, long? id, CancellationToken cancellationToken) =>
        session.QueryAsync(
            $"""
            SELECT id, model, kind, key, name, title, filter, description, export_interval, live, always_notify, archived, reads,
                restrictable, fingerprint, revision, version, position, redefined, stale, exported_at, failed_at, failures, error,
                history_from, routes, origin
            FROM {session.Tables.Segments}{(id is null ? Sql.Empty : (Sql)$" WHERE id = {id}")}
            """,
            row => Read(row, session.Provider),
            cancellationToken);

    /// <summary>Stores a definition. A new filter, or a return from the archive, counts as a change of definition.</summary>
    public static Task SaveAsync(StorageSession session, SegmentDefinition segment, CancellationToken cancellationToken)
    {
        var (info, options) = (segment.Info, segment.Info.Options);
        return session.ExecuteAsync(
            $"""
            INSERT INTO {session.Tables.Segments} AS stored
                (id, model, kind, key, name, title, filter, description, export_interval, live, always_notify, origin)
            VALUES ({segment.Id}, {segment.Model.Id}, {(int)info.Kind}, {info.Key}, {info.Name}, {info.Title}, {info.Json},
                {options.Description}, {options.ExportInterval}, {options.Live}, {options.AlwaysNotify}, {info.Origin?.ToJson()})
            ON CONFLICT (id) DO UPDATE
            SET kind = excluded.kind, name = excluded.name, title = excluded.title, filter = excluded.filter,
                description = excluded.description, export_interval = excluded.export_interval, live = excluded.live,
                always_notify = excluded.always_notify, origin = excluded.origin, archived = FALSE, failures = 0,
                redefined = stored.redefined OR stored.archived OR stored.kind <> excluded.kind
                    OR stored.filter IS DISTINCT FROM excluded.filter
                    OR (excluded.filter IS NULL AND stored.origin IS DISTINCT FROM excluded.origin)
            """,
            cancellationToken);
    }

    public static string Join(IEnumerable<long> ids) =>
        string.Join(',', ids.Order().Select(id => id.ToString(CultureInfo.InvariantCulture)));

    private static SegmentRow Read(DbDataReader row, StorageProvider storage)
    {
        var options = new SavedSegmentOptions
        {
            Description = row.TextOrNull(7),
            ExportInterval = row.IsDBNull(8) ? null : row.GetInt32(8),
            Live = row.GetBoolean(9),
            AlwaysNotify = row.GetBoolean(10),
        };
        var info = new SegmentInfo(
            (SegmentKind)row.GetInt32(2), row.GetString(3), row.GetString(4), row.GetString(5), row.TextOrNull(6), options)
        {
            Origin = SegmentOrigin.FromJson(row.TextOrNull(26)),
        };
        var reads = row.GetString(12).Split(',', StringSplitOptions.RemoveEmptyEntries);
        return new(row.GetInt64(0), row.GetInt32(1), info)
        {
            Archived = row.GetBoolean(11),
            Reads = [.. reads.Select(id => long.Parse(id, CultureInfo.InvariantCulture))],
            Routes =
            [
                .. row.GetString(row.GetOrdinal("routes")).Split(',', StringSplitOptions.RemoveEmptyEntries)
                    .Select(route => Array.ConvertAll(route.Split('>'), id => int.Parse(id, CultureInfo.InvariantCulture))),
            ],
            Restrictable = row.GetBoolean(13),
            Fingerprint = row.TextOrNull(14),
            Revision = row.GetInt64(15),
            Version = row.GetInt64(16),
            Position = row.GetInt64(17),
            Redefined = row.GetBoolean(18),
            Stale = row.GetBoolean(19),
            ExportedAt = row.IsDBNull(20) ? null : storage.ReadInstant(row, 20),
            FailedAt = row.IsDBNull(21) ? null : storage.ReadInstant(row, 21),
            Failures = row.GetInt32(22),
            Error = row.TextOrNull(23),
            HistoryFrom = row.IsDBNull(24) ? null : storage.ReadInstant(row, 24),
        };
    }
}
