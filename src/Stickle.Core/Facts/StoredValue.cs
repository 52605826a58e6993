using Stickle.Time;

namespace Stickle.Facts;

/// <summary>An attribute's current value, with its place in the order of <see cref="AttributeFact.Precedence"/>.</summary>
internal sealed record StoredValue(Instant At, long Sequence, string? Text)
{
    /// <summary>That of an attribute that has never had one.</summary>
    public static StoredValue None { get; } = new(Instant.Min, 0, null);

    public bool YieldsTo(AttributeFact fact) => (fact.At, fact.Sequence).CompareTo((At, Sequence)) is var order and not 0
        ? order > 0
        : StoredText.Compare(fact.Value.Text, Text) > 0;
}
