using Stickle.Facts;
using Stickle.Filters;
using Stickle.Filters.Json;

namespace Stickle;

/// <summary>
/// An immutable question about subjects, to pass to <c>StickleWhere</c>. The static methods start one, and only a
/// complete one is a <see cref="Filter"/>.
/// </summary>
public partial class Filter : IEquatable<Filter>
{
    internal const int MaxDepth = 32;
    internal const int MaxConditions = 200;

    internal Filter(FilterNode node) => Node =
        node.Depth > MaxDepth ? throw new StickleInputException($"A filter may nest {MaxDepth} levels deep.")
        : node.Conditions > MaxConditions ? throw new StickleInputException($"A filter may have {MaxConditions} conditions.")
        : node;

    internal FilterNode Node { get; }

    /// <summary>How often an event happened. The name matches exactly.</summary>
    public static EventTarget EventCount(string name) => new(new(SourceKind.EventCount, Named(name, "An event name")));

    /// <summary>The values that an event carried. The name matches exactly.</summary>
    public static EventTarget EventValue(string name) => new(new(SourceKind.EventValue, Named(name, "An event name")));

    /// <summary>
    /// Requests for a path, whatever its query, case or trailing slash, or served by a route such as <c>/orders/{id}</c>.
    /// </summary>
    public static EventTarget RequestCount(string path) => new(Source.Requests(path, Reach.Named));

    /// <summary>Sessions, each counted at the moment it starts.</summary>
    public static ActivityTarget SessionCount() => new(new(SourceKind.SessionCount, ""));

    /// <summary>An attribute read as a number: its current value, or its recorded values in a window.</summary>
    public static NumberTarget Number(string attribute) => new(AttributeName(attribute));

    /// <summary>An attribute of a group's members, read as a number and aggregated across them.</summary>
    public static MemberNumberTarget MemberNumber(string attribute) => new(AttributeName(attribute));

    /// <summary>An attribute's current value, as text.</summary>
    public static TextTarget Text(string attribute) => new(AttributeName(attribute));

    /// <summary>An attribute's current value, read as a boolean.</summary>
    public static BooleanTarget Boolean(string attribute) => new(AttributeName(attribute));

    /// <summary>An attribute's current value, compared as a day in the database's zone.</summary>
    public static TimeTarget Date(string attribute) => new(AttributeName(attribute), AttributeType.Date);

    /// <summary>An attribute's current value, compared as an instant.</summary>
    public static TimeTarget Datetime(string attribute) => new(AttributeName(attribute), AttributeType.Datetime);

    /// <summary>Stored membership of a segment, by its class name or the name that it was saved under.</summary>
    public static SegmentTarget Segment(string name) => new(Named(name, "A segment name"));

    /// <summary>Stored membership of a segment class.</summary>
    public static SegmentTarget Segment<TSegment>()
        where TSegment : ISegment => new(typeof(TSegment).Name);

    /// <summary>Matches where every filter does; with none, everyone.</summary>
    public static Filter All(params IEnumerable<Filter> filters) => Group(Junction.All, filters);

    /// <summary>Matches where at least one filter does; with none, no one.</summary>
    public static Filter Any(params IEnumerable<Filter> filters) => Group(Junction.Any, filters);

    /// <summary>Matches exactly those that <paramref name="filter"/> does not.</summary>
    public static Filter Not(Filter filter) => new(new NotNode(NodeOf(filter)));

    /// <summary>Reads the JSON that <see cref="ToJson"/> writes.</summary>
    /// <exception cref="StickleInputException">It is not a filter. The message gives the path of the fault.</exception>
    public static Filter FromJson(string json) => new(FilterReader.Read(json));

    /// <summary>Matches where both do.</summary>
    public static Filter operator &(Filter left, Filter right) => Chain(Junction.All, left, right);

    /// <summary>Matches where either does.</summary>
    public static Filter operator |(Filter left, Filter right) => Chain(Junction.Any, left, right);

    /// <inheritdoc cref="Not"/>
    public static Filter operator !(Filter filter) => Not(filter);

    /// <summary>The filter as JSON. Relative times stay relative.</summary>
    public string ToJson() => FilterWriter.Write(Node);

    /// <summary>Whether the two have the same JSON.</summary>
    public bool Equals(Filter? other) => ToJson() == other?.ToJson();

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Filter);

    /// <inheritdoc/>
    public override int GetHashCode() => ToJson().GetHashCode(StringComparison.Ordinal);

    /// <inheritdoc cref="ToJson"/>
    public override string ToString() => ToJson();

    internal static string AttributeName(string name) => Named(name, "An attribute name");

    private static string Named(string name, string what) =>
        StoredText.Clean(FactRules.Name(name, what, FactRules.MaxNameLength));

    internal static FilterNode NodeOf(Filter filter) => (filter ?? throw new ArgumentNullException(nameof(filter))).Node;

    private static Filter Group(Junction junction, IEnumerable<Filter> filters) =>
        new(new GroupNode(junction, [.. filters.Take(MaxConditions + 1).Select(NodeOf)]));

    // a & b & c is one group, so that a long chain does not count as deep.
    private static Filter Chain(Junction junction, Filter left, Filter right) =>
        new(
            new GroupNode(
                junction,
                NodeOf(left) is GroupNode group && group.Junction == junction
                    ? [.. group.Children, NodeOf(right)]
                    : [left.Node, NodeOf(right)]));
}
