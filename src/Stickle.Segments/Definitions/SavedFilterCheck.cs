using Stickle.Filters;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Translation;

namespace Stickle.Segments.Definitions;

/// <summary>Refuses at saving what would only fail at every export.</summary>
internal static class SavedFilterCheck
{
    public static void ThrowIfInvalid(SavedSegment segment, List<SegmentRow> rows, StickleRuntime runtime)
    {
        var leaves = Leaves(segment.Filter.Node, segment.Model).ToList();
        var followed = new HashSet<long>();
        Follow(Named(segment.Filter, segment.Model), [segment.Name]);
        foreach (var (_, model) in leaves.Where(found => found.Leaf is MemberNumberNode))
        {
            runtime.Groups.ThrowIfNoMembers(model);
        }

        var (now, calendar) = (runtime.Now, runtime.Schema.Ready(caller: null).Calendar);
        foreach (var window in leaves.SelectMany(found => WindowsOf(found.Leaf)))
        {
            if (window.Start.IsRelative == window.End.IsRelative)
            {
                window.Resolve(now, calendar);
            }
        }

        var horizon = RawHorizon.Of(runtime, runtime.Schema.Ready(caller: null));
        leaves.ForEach(found => RawHorizon.Check(found.Leaf, horizon, now, calendar));

        // With those inside account filters, each beside the model that it is about.
        IEnumerable<(FilterNode Leaf, StickleModel Model)> Leaves(FilterNode node, StickleModel model) =>
            node.Leaves().SelectMany(leaf => leaf is AccountNode account
                ? Leaves(account.Filter, AccountQuery.OtherModel(account, model, runtime.Groups))
                : [(leaf, model)]);

        IEnumerable<long> Named(Filter filter, StickleModel model) => Leaves(filter.Node, model)
            .SelectMany(found => found.Leaf is SegmentNode node ? [IdOf(node.Name, found.Model)] : Array.Empty<long>());

        long IdOf(string name, StickleModel model)
        {
            var ofModel = rows.FindAll(row => row.Model == model.Id);
            return name == segment.Name && model == segment.Model
                ? segment.Id
                : ofModel.Find(row => row.Info.Name == name || row.Info.Key == name)?.Id
                    ?? throw SegmentNames.Unknown(name, model.Name, ofModel.Select(row => row.Info.Name));
        }

        void Follow(IEnumerable<long> reads, List<string> path)
        {
            foreach (var id in reads)
            {
                if (id == segment.Id)
                {
                    throw new StickleInputException(
                        $"A segment cannot depend on itself: {string.Join(" → ", [.. path, segment.Name])}.");
                }

                if (followed.Add(id) && rows.Find(row => row.Id == id) is { } other)
                {
                    var model = runtime.Models.All.FirstOrDefault(known => known.Id == other.Model);
                    Follow(
                        other.Info.Json is { } json && model is not null ? Named(Filter.FromJson(json), model) : other.Reads,
                        [.. path, other.Info.Name]);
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
        AttributeChangeNode change => [change.During],
        _ => [],
    };
}
