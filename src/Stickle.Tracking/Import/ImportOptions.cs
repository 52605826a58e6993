namespace Stickle.Import;

/// <summary>The options of <c>stickle import</c>. A column is a header, in any case, or a 1-based position.</summary>
internal sealed record ImportOptions
{
    /// <summary><c>--id COL</c></summary>
    public string? Id { get; init; }

    /// <summary><c>--time COL</c></summary>
    public string? Time { get; init; }

    /// <summary><c>--event COL</c></summary>
    public string? Event { get; init; }

    /// <summary><c>--event-name NAME</c></summary>
    public string? EventName { get; init; }

    /// <summary><c>--value COL</c></summary>
    public string? Value { get; init; }

    /// <summary><c>--attribute COL</c>, which repeats.</summary>
    public IReadOnlyList<string> Attributes { get; init; } = [];

    /// <summary><c>--group COL</c>, which needs <see cref="StoreGroups"/>.</summary>
    public string? Group { get; init; }

    /// <summary><c>--no-header</c></summary>
    public bool NoHeader { get; init; }

    /// <summary><c>--missing TEXT</c>, which repeats: cells that count as empty.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary><c>--date-order dmy|mdy</c></summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary><c>--decimal point|comma</c></summary>
    public DecimalMark? Decimal { get; init; }

    /// <summary><c>--delimiter CHAR</c>: one ASCII character, <c>tab</c> or <c>space</c>.</summary>
    public string? Delimiter { get; init; }

    /// <summary><c>--encoding NAME</c>, such as <c>windows-1251</c>. A byte-order mark overrides it.</summary>
    public string? Encoding { get; init; }

    /// <summary><c>--time-zone ZONE</c>, for times that name none. The default is the database's zone.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary><c>--skip-invalid</c></summary>
    public bool SkipInvalid { get; init; }

    /// <summary><c>--notify</c>: listeners hear of the new facts and of what follows from them.</summary>
    public bool Notify { get; init; }

    /// <summary>
    /// Stores a batch of memberships, once the whole file is known to be valid. Each member, a key in its stored form,
    /// comes once for each group that its latest rows name.
    /// </summary>
    public Func<IReadOnlyList<(object Member, string Group)>, CancellationToken, Task>? StoreGroups { get; init; }
}

/// <summary>How to read <c>5/3/2016</c>.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
}

/// <summary>What stands before a number's decimals.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}
