using Stickle.Models;
using Stickle.Time;

namespace Stickle.Facts;

/// <summary>Something to store about a subject, already checked by <see cref="FactRules"/>.</summary>
/// <param name="Model">The subject's model.</param>
/// <param name="Subject">The key in its stored form: see <see cref="KeyType"/>.</param>
/// <param name="Metric">The event name, path or attribute.</param>
/// <param name="At">When it happened.</param>
internal abstract record Fact(StoredModel Model, object Subject, Metric Metric, Instant At)
{
    /// <summary>Of a subject's facts with one identity, only the first to arrive is stored.</summary>
    public Guid? Identity { get; init; }

    /// <summary>It is history, as from an import, so neither it nor what follows from it calls any listener.</summary>
    public bool Quiet { get; init; }

    /// <summary>
    /// It was stored before, under an anonymous id, so it calls no listener of facts. What follows from it, such as
    /// entering a segment, is news.
    /// </summary>
    public bool Moved { get; init; }
}

/// <summary>An event or a request, as its metric says.</summary>
internal sealed record EventFact(StoredModel Model, object Subject, Metric Metric, Instant At) : Fact(Model, Subject, Metric, At)
{
    /// <summary>The route template that served a request, where that differs from its path.</summary>
    public Metric? Route { get; init; }

    /// <summary>The path is also the template that served it, so the app has only so many like it.</summary>
    public bool IsOwnRoute { get; init; }

    public decimal? Value { get; init; }

    /// <summary>A JSON object.</summary>
    public string? Properties { get; init; }

    /// <summary>The id that the sender gave.</summary>
    public string? Id { get; init; }

    public bool Offline { get; init; }
}

internal sealed record AttributeFact(StoredModel Model, object Subject, Metric Metric, Instant At, AttributeValue Value)
    : Fact(Model, Subject, Metric, At)
{
    /// <summary>Orders values that took their time from the clock within one tick of it. Zero where a time was given.</summary>
    public long Sequence { get; init; }

    /// <summary>The app's row holds it, so it replaces a current value that differs, and otherwise is not stored.</summary>
    public bool FromRow { get; init; }

    /// <summary>The current value before the row was read. If another has taken its place, that one is the newer.</summary>
    public StoredValue? Expected { get; init; }

    /// <summary>Set by the writer, where it has looked and this changes the current value.</summary>
    public StoredValue? Replaced { get; init; }

    /// <summary>The order in which values replace one another. It does not depend on the order of arrival.</summary>
    public static IComparer<AttributeFact> Precedence { get; } = Comparer<AttributeFact>.Create((left, right) =>
        (left.At, left.Sequence).CompareTo((right.At, right.Sequence)) is var order and not 0
            ? order
            : StoredText.Compare(left.Value.Text, right.Value.Text));
}
