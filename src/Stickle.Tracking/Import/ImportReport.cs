namespace Stickle.Import;

/// <summary>What an import read and stored.</summary>
internal sealed record ImportReport
{
    /// <summary>Data rows, including those without an id and the invalid ones.</summary>
    public long RowsRead { get; init; }

    public long EventsStored { get; init; }

    public long AttributesStored { get; init; }

    /// <summary>Events and attribute values that the database already had.</summary>
    public long Duplicates { get; init; }

    /// <summary>Facts left out because their subject has been erased.</summary>
    public long Erased { get; init; }

    /// <summary>Events left out because retention keeps nothing of their day.</summary>
    public long Expired { get; init; }

    /// <summary>Pairs handed to <see cref="ImportOptions.StoreGroups"/>.</summary>
    public long Memberships { get; init; }

    public long RowsWithoutId { get; init; }

    public long InvalidRows { get; init; }

    /// <summary>Why the first few invalid rows were skipped.</summary>
    public IReadOnlyList<string> InvalidReasons { get; init; } = [];

    public required ImportColumns Columns { get; init; }

    /// <summary>Sentences for the user about choices made on the way, such as a code page or a skipped title.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>The part that each column played, by its name in the file.</summary>
internal sealed record ImportColumns(
    string Id,
    string? Time,
    string? Event,
    string? Value,
    string? Group,
    IReadOnlyList<string> Attributes,
    IReadOnlyList<string> Properties);
