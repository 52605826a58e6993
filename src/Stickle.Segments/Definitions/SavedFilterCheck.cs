using Stickle.Filters;
using Stickle.Hosting;

namespace Stickle.Segments.Definitions;

/// <summary>Refuses at saving what would only fail at every export.</summary>
internal static class SavedFilterCheck
{
    public static void ThrowIfInvalid(
        SavedSegment segment,
        Filter filter,
        IReadOnlyList<SegmentDefinition> known,
        StickleRuntime runtime)
    {
        var ofModel = known.Where(other => other.Model == segment.Model).ToDictionary(other => other.Name);
        var followed = new HashSet<string>();
        Follow(filter, [segment.Name]);
        if (filter.Node.Leaves().OfType<MemberNumberNode>().Any())
        {
            runtime.Groups.ThrowIfNoMembers(segment.Model);
        }

        var (now, calendar) = (runtime.Now, runtime.Schema.Ready(caller: null).Calendar);
        foreach (
            var window in filter
                .Node.Leaves()
                .SelectMany(WindowsOf)
                .Where(window => window.Start.IsRelative == window.End.IsRelative))
        {
            window.Resolve(now, calendar);
        }

        void Follow(Filter from, List<string> path)
        {
            foreach (var name in from.Node.Leaves().OfType<SegmentNode>().Select(node => node.Name))
            {
                if (name == segment.Name)
                {
                    throw new StickleInputException($"A segment cannot depend on itself: {string.Join(" → ", [.. path, name])}.");
                }

                var other = ofModel.GetValueOrDefault(name) ?? throw SegmentNames.Unknown(name, segment.Model.Name, ofModel.Keys);
                if (other.Json is { } json && followed.Add(name))
                {
                    Follow(Filter.FromJson(json), [.. path, name]);
                }
            }
        }
    }

    private static IEnumerable<Window> WindowsOf(FilterNode leaf) => leaf switch
    {
        AggregateNode aggregate => [aggregate.During],
        DeltaNode delta => [delta.CompareTo, delta.During],
        _ => [],
    };
}
