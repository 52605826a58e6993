using Stickle.Facts;

namespace Stickle.Import;

/// <summary>What one transaction stores.</summary>
internal sealed class ImportBatch
{
    // Wide rows close a batch early, which keeps its memory bounded.
    private const int MaxCharacters = 8_000_000;

    private long _characters;

    public List<Fact> Facts { get; } = [];

    public List<(object Member, string Group)> Memberships { get; } = [];

    /// <summary>How many rows of the file it accounts for.</summary>
    public long Rows { get; set; }

    /// <summary>Whether its first subject is also the last of the batch before it.</summary>
    public bool Continues { get; init; }

    public bool IsFull(int size) => Facts.Count + Memberships.Count >= size || _characters >= MaxCharacters;

    public void Add(Fact fact, string? text)
    {
        Facts.Add(fact);
        _characters += text?.Length ?? 0;
    }
}
