using System.Globalization;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;

namespace Stickle.Segments;

/// <summary>Which segments a filter may name. Exported ones are remembered; any other name is looked up again.</summary>
internal sealed class SegmentNames(StickleRuntime runtime)
{
    private static readonly AsyncLocal<Reads?> Recording = new();

    private volatile Dictionary<(int Model, string Name), (long Id, bool Exported)> _known = [];

    /// <summary>
    /// Until disposed, notes the segments that filters name, and lets them name one that is yet to be exported.
    /// </summary>
    public static Reads Record() => Recording.Value = new();

    /// <summary>Notes the models that an account filter leads through, starting with the model that was asked.</summary>
    public static void NoteRoute(IEnumerable<int> models) => Recording.Value?.Routes.Add(string.Join('>', models.Select(Text)));

    public static long IdOf(StoredModel model, string name) =>
        StableHash.Int64("segment", Text(model.Id), name);

    public static StickleInputException Unknown(string name, string? model, IEnumerable<string> known) =>
        new(
            $"There is no segment {StoredText.Quote(name)}{(model is null ? "" : $" of {model}")}. "
                + (
                    Nearest(name, known) is [_, ..] near
                        ? $"The nearest names are: {string.Join(", ", near)}."
                        : "There are no segments yet."));

    /// <summary>The id of a segment that has members to read, by its name or by the key of a renamed class.</summary>
    public long ExportedId(StoredModel model, string name)
    {
        if (!_known.TryGetValue((model.Id, name), out var segment) || !segment.Exported)
        {
            var known = Blocking.Wait(() => RefreshAsync(CancellationToken.None));
            segment = known.TryGetValue((model.Id, name), out var found)
                ? found
                : throw Unknown(name, model.Name, known.Keys.Where(key => key.Model == model.Id).Select(key => key.Name));
        }

        Recording.Value?.Ids.Add(segment.Id);
        return segment.Exported || Recording.Value is not null ? segment.Id : throw new StickleInputException(
            $"The segment {StoredText.Quote(name)} has never been exported, so its members are not known yet. "
            + "Export it with ISegmentExporter or 'dotnet stickle export-segment'.");
    }

    public async Task<Dictionary<(int Model, string Name), (long Id, bool Exported)>> RefreshAsync(
        CancellationToken cancellationToken)
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        await using var session = await runtime.OpenAsync(cancellationToken);

        // Of two that go by one name, the later in this order wins.
        var rows = await session.QueryAsync(
            $"""
            SELECT model, name, id, exported_at IS NOT NULL FROM (
                SELECT model, key AS name, id, exported_at, archived, 0 AS own FROM {session.Tables.Segments}
                UNION ALL SELECT model, name, id, exported_at, archived, 1 FROM {session.Tables.Segments}
            ) names ORDER BY archived DESC, own
            """,
            row => (Key: (row.GetInt32(0), row.GetString(1)), Segment: (row.GetInt64(2), row.GetBoolean(3))),
            cancellationToken);
        return _known = rows.GroupBy(row => row.Key).ToDictionary(same => same.Key, same => same.Last().Segment);
    }

    public void Forget() => _known = [];

    private static string Text(int model) => model.ToString(CultureInfo.InvariantCulture);

    private static List<string> Nearest(string name, IEnumerable<string> known) =>
        [
            .. known
                .Distinct()
                .OrderBy(other => Distance(StoredText.Fold(name), StoredText.Fold(other)))
                .ThenBy(other => other, StringComparer.Ordinal)
                .Take(3),
        ];

    // Levenshtein, a row at a time.
    private static int Distance(string left, string right)
    {
        var row = Enumerable.Range(0, right.Length + 1).ToArray();
        foreach (var letter in left)
        {
            var diagonal = row[0]++;
            for (var i = 1; i < row.Length; i++)
            {
                (diagonal, row[i]) = (
                    row[i],
                    Math.Min(Math.Min(row[i], row[i - 1]) + 1, diagonal + (letter == right[i - 1] ? 0 : 1)));
            }
        }

        return row[^1];
    }

    internal sealed class Reads : IDisposable
    {
        public HashSet<long> Ids { get; } = [];

        public SortedSet<string> Routes { get; } = new(StringComparer.Ordinal);

        public void Dispose() => Recording.Value = null;
    }
}
