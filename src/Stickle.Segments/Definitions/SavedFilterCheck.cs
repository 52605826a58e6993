using Stickle.Filters;
using Stickle.Hosting;
using Stickle.Translation;

namespace Stickle.Segments.Definitions;

/// <summary>Refuses at saving what would only fail at every export.</summary>
internal static class SavedFilterCheck
{
    public static void ThrowIfInvalid(SavedSegment segment, List<SegmentRow> rows, StickleRuntime runtime)
    {
        var ofModel = rows.FindAll(row => row.Model == segment.Model.Id);
        var followed = new HashSet<long>();
        Follow(Named(segment.Filter), [segment.Name]);
        if (segment.Filter.Node.Leaves().OfType<MemberNumberNode>().Any())
        {
            runtime.Groups.ThrowIfNoMembers(segment.Model);
        }

        var (now, calendar) = (runtime.Now, runtime.Schema.Ready(caller: null).Calendar);
        foreach (var window in segment.Filter.Node.Leaves().SelectMany(WindowsOf))
        {
            if (window.Start.IsRelative == window.End.IsRelative)
            {
                window.Resolve(now, calendar);
            }
        }

        var horizon = RawHorizon.Of(runtime, runtime.Schema.Ready(caller: null));
        segment.Filter.Node.Leaves().ToList().ForEach(leaf => RawHorizon.Check(leaf, horizon, now, calendar));

        IEnumerable<long> Named(Filter filter) => filter.Node.Leaves().OfType<SegmentNode>().Select(node =>
            node.Name == segment.Name
                ? segment.Id
                : ofModel.Find(row => row.Info.Name == node.Name || row.Info.Key == node.Name)?.Id
                    ?? throw SegmentNames.Unknown(node.Name, segment.Model.Name, ofModel.Select(row => row.Info.Name)));

        void Follow(IEnumerable<long> reads, List<string> path)
        {
            foreach (var id in reads)
            {
                if (id == segment.Id)
                {
                    throw new StickleInputException(
                        $"A segment cannot depend on itself: {string.Join(" → ", [.. path, segment.Name])}.");
                }

                if (followed.Add(id) && ofModel.Find(row => row.Id == id) is { } other)
                {
                    Follow(other.Info.Json is { } json ? Named(Filter.FromJson(json)) : other.Reads, [.. path, other.Info.Name]);
                }
            }
        }
    }

    private static IEnumerable<Window> WindowsOf(FilterNode leaf) => leaf switch
    {
        AggregateNode aggregate => [aggregate.During],
        DeltaNode delta => [delta.CompareTo, delta.During],
        SegmentNode { During: { } during } => [during],
        SequenceNode sequence => [sequence.During],
        UnfollowedNode unfollowed => [unfollowed.During],
        _ => [],
    };
}
