using Stickle.Groups;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Segments.Definitions;
using Stickle.Storage;

namespace Stickle.Segments.Live;

/// <summary>
/// Follows one pass's touches along a segment's account filters: from a touched company to its users, for a segment that
/// asks about its users' company. Other segments pay nothing for the size of a group.
/// </summary>
internal sealed class AccountTouches(
    StickleRuntime runtime, StorageSession session, List<SegmentRow> rows, Func<int, List<Touch>> settledOf)
{
    private readonly MemberPairs _pairs = new(runtime, session.Context) { IncludesHidden = true };
    private readonly Dictionary<long, List<Touch>> _reached = [];

    /// <summary>The subjects that the segment must look at besides the touched. Ask of those that it reads first.</summary>
    public async Task<List<Touch>> ReachedAsync(SegmentRow row, bool quietOnly, CancellationToken cancellationToken)
    {
        var reached = new List<Touch>(FromReads(row, row.Model));
        foreach (var route in row.Routes.Where(route => route[0] == row.Model))
        {
            // A route of another version of the app may have a model that this one lacks.
            var models = route.SelectMany(id => runtime.Models.All.Where(model => model.Id == id)).Reverse().ToList();
            foreach (var quiet in models.Count < route.Length ? [] : quietOnly ? [true] : new[] { true, false })
            {
                HashSet<object> Seeds(StickleModel model) =>
                    [.. settledOf(model.Id).Concat(FromReads(row, model.Id)).Where(t => t.Quiet == quiet).Select(t => t.Subject)];

                var keys = Seeds(models[0]);
                foreach (var (from, to) in models.Zip(models.Skip(1)))
                {
                    keys = await RelatedAsync(from, keys, to, cancellationToken);

                    // A team that leaves a company takes along its users, whom that company no longer leads to.
                    foreach (var between in runtime.Groups.MemberModelsOf(from).Intersect(runtime.Groups.GroupModelsOf(to)))
                    {
                        keys.UnionWith(await RelatedAsync(between, Seeds(between), to, cancellationToken));
                    }
                }

                reached.AddRange(keys.Select(key => Touch.Now(key, quiet)));
            }
        }

        return _reached[row.Id] = [.. reached.DistinctBy(touch => (touch.Subject, touch.Quiet))];
    }

    private IEnumerable<Touch> FromReads(SegmentRow row, int model) => rows
        .Where(read => read.Model == model && row.Reads.Contains(read.Id))
        .SelectMany(read => _reached.GetValueOrDefault(read.Id) ?? []);

    private async Task<HashSet<object>> RelatedAsync(
        StickleModel from, HashSet<object> keys, StickleModel to, CancellationToken cancellationToken)
    {
        var upward = runtime.Groups.GroupModelsOf(from).Contains(to);
        if (keys.Count == 0 || !(upward || runtime.Groups.MemberModelsOf(from).Contains(to)))
        {
            return [];
        }

        var pairs = _pairs.Between(
            upward ? from : to,
            upward ? to : from,
            (member, group) => $" AND {session.Provider.Dialect.IsOneOf(upward ? member : group, from.KeyType, keys)}");
        return
        [
            .. await session.QueryAsync(
                $"SELECT DISTINCT {Sql.Raw(upward ? "subject" : "member")} FROM ({pairs}) pairs",
                row => to.ReadKey(row, 0),
                cancellationToken),
        ];
    }
}
