using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Segments.Live;

/// <summary>Reads the touches that are due.</summary>
internal sealed class TouchReader(StorageSession session, Instant now)
{
    /// <summary>The most touches of one model that a pass takes.</summary>
    public const int PageSize = 500;

    public async Task<bool> AnyAsync(
        IEnumerable<StickleModel> models,
        ILookup<int, long> segments,
        CancellationToken cancellationToken)
    {
        var probes = models.Select(model => (Sql)$"EXISTS (SELECT 1 {Due(model, [Touch.EverySegment, .. segments[model.Id]])})");
        return await session.NumberAsync($"SELECT {Sql.Join(" OR ", probes.Append(Sql.Raw("FALSE")))}", cancellationToken) == 1;
    }

    /// <summary>Those that call listeners come first, so that an import's backlog does not delay them.</summary>
    public Task<List<Touch>> ReadAsync(
        StickleModel model,
        IReadOnlyCollection<long> segments,
        CancellationToken cancellationToken) =>
        segments.Count == 0
            ? Task.FromResult(new List<Touch>())
            : session.QueryAsync(
                $"SELECT subject, segment, token, quiet {Due(model, segments)} ORDER BY quiet, due_at LIMIT {PageSize}",
                row =>
                    Touch.Now(model.ReadKey(row, 0), row.GetBoolean(3)) with
                    {
                        Segment = row.GetInt64(1),
                        Token = row.GetInt64(2),
                    },
            cancellationToken);

    // With one segment it is an equality, so that the index also gives the order.
    private Sql Due(StickleModel model, IReadOnlyCollection<long> segments) => $"""
        FROM {session.Tables.For(model).Touches}
        WHERE model = {model.Id} AND segment IN ({Sql.Join(", ", segments.Select(id => Sql.Value(id)))}) AND due_at <= {now}
        """;
}
