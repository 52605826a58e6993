using System.Collections.Concurrent;
using System.Globalization;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;

namespace Stickle.Segments;

/// <summary>Which segments a filter may name. Exported ones are remembered; any other name is looked up again.</summary>
internal sealed class SegmentNames(StickleRuntime runtime)
{
    private static readonly AsyncLocal<Reads?> Recording = new();

    private readonly ConcurrentDictionary<long, bool> _exported = new();

    /// <summary>
    /// Until disposed, notes the segments that filters name, and lets them name one that is yet to be exported.
    /// </summary>
    public static Reads Record() => Recording.Value = new();

    public static long IdOf(StoredModel model, string name) =>
        StableHash.Int64("segment", model.Id.ToString(CultureInfo.InvariantCulture), name);

    public static StickleInputException Unknown(string name, string? model, IEnumerable<string> known) =>
        new(
            $"There is no segment {StoredText.Quote(name)}{(model is null ? "" : $" of {model}")}. "
                + (
                    Nearest(name, known) is [_, ..] near
                        ? $"The nearest names are: {string.Join(", ", near)}."
                        : "There are no segments yet."));

    /// <summary>The id of a segment that has members to read.</summary>
    public long ExportedId(StoredModel model, string name)
    {
        var id = IdOf(model, name);
        Recording.Value?.Ids.Add(id);
        if (_exported.ContainsKey(id))
        {
            return id;
        }

        var stored = Blocking.Wait(() => ReadAsync(model));
        if (!stored.TryGetValue(name, out var exported))
        {
            throw Unknown(name, model.Name, stored.Keys);
        }

        if (!exported)
        {
            return Recording.Value is not null ? id : throw new InvalidOperationException(
                $"The segment {StoredText.Quote(name)} has never been exported, so its members are not known yet. " +
                "Export it with ISegmentExporter or 'dotnet stickle export-segment'.");
        }

        _exported[id] = true;
        return id;
    }

    public void Forget() => _exported.Clear();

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

    private async Task<Dictionary<string, bool>> ReadAsync(StoredModel model)
    {
        using var outside = StickleRuntime.OutsideAmbientTransaction();
        await using var session = await runtime.OpenAsync(CancellationToken.None);
        return (await session.QueryAsync(
            $"SELECT name, exported_at IS NOT NULL FROM {session.Tables.Segments} WHERE model = {model.Id}",
            row => (row.GetString(0), row.GetBoolean(1)),
            CancellationToken.None)).ToDictionary();
    }

    internal sealed class Reads : IDisposable
    {
        public HashSet<long> Ids { get; } = [];

        public void Dispose() => Recording.Value = null;
    }
}
