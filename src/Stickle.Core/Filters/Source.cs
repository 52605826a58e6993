using Stickle.Facts;

namespace Stickle.Filters;

/// <summary>The facts that a condition reads.</summary>
/// <param name="Kind">What is counted.</param>
/// <param name="Name">The event, path, prefix or attribute. Empty for several events, and for any.</param>
internal sealed record Source(SourceKind Kind, string Name)
{
    public const int MaxNames = 200;

    public Reach Reach { get; init; }

    /// <summary>The events of <see cref="Reach.OneOf"/>.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>What the properties must pass. Its leaves are <see cref="AttributeNode"/>s that name property paths.</summary>
    public FilterNode? Where { get; init; }

    /// <summary>The path of the property whose numbers are aggregated in place of the event's value.</summary>
    public string? Property { get; init; }

    /// <summary>Rollups hold no properties, and count a request under both its path and its route.</summary>
    public bool NeedsRawEvents => Where is not null || Property is not null || Reach == Reach.Under;

    public int Depth => 1 + (Where?.Depth ?? 0);

    public int Conditions => 1 + (Where?.Conditions ?? 0);

    public static Source AnyEvent { get; } = new(SourceKind.EventCount, "") { Reach = Reach.Any };

    public static Source Events(IEnumerable<string> names) =>
        names.Take(MaxNames + 1).Select(name => Clean(name, "An event name", FactRules.MaxNameLength)).ToList() switch
        {
            [] => throw new StickleInputException("A list of events needs at least one name."),
            [var only] => new(SourceKind.EventCount, only),
            { Count: > MaxNames } => throw new StickleInputException($"A list of events may have {MaxNames} names."),
            var several => new(SourceKind.EventCount, "") { Reach = Reach.OneOf, Names = several },
        };

    public static Source Requests(string path, Reach reach) =>
        new(SourceKind.RequestCount, Clean(path, "A path", FactRules.MaxPathLength)) { Reach = reach };

    /// <summary>The values of these events, or the numbers in one of their properties.</summary>
    public Source Values(string? property) => Kind == SourceKind.RequestCount
        ? throw new StickleInputException("A request has no value. Count requests, or take the values of an event.")
        : this with { Kind = SourceKind.EventValue, Property = property is null ? null : PropertyPath.Checked(property) };

    public Source Narrowed(FilterNode where)
    {
        foreach (var leaf in where.Leaves())
        {
            PropertyPath.Checked((leaf as AttributeNode)?.Name ?? throw new StickleInputException(
                "Events are narrowed by their properties alone: use the Text, Number, Boolean, Date and Datetime tests, "
                + "with no window."));
        }

        return this with { Where = Where is null ? where : new GroupNode(Junction.All, [Where, where]) };
    }

    private static string Clean(string name, string what, int limit) => StoredText.Clean(FactRules.Name(name, what, limit));
}

/// <summary>Which names a <see cref="Source"/> covers.</summary>
internal enum Reach
{
    Named,
    OneOf,
    Any,
    Under,
}
