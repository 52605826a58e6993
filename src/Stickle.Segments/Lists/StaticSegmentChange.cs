namespace Stickle;

/// <summary>How to change a static segment.</summary>
public sealed record StaticSegmentOptions
{
    /// <summary>Whether the present members stay. If not, those who are not given exit.</summary>
    public bool Append { get; init; }

    /// <summary>What the segment is for. Null keeps what it has.</summary>
    public string? Description { get; init; }

    /// <summary>Whether listeners hear of the entries and exits. By default they do, unless the segment is new.</summary>
    public bool? Notify { get; init; }

    /// <summary>For a file: the header of the keys' column, or its position from 1. An obvious one is found without it.</summary>
    public string? KeyColumn { get; init; }

    /// <summary>For a file whose column is given by position: whether the first row is data.</summary>
    public bool NoHeader { get; init; }

    /// <summary>For a file: its encoding, such as <c>windows-1251</c>, if it is not found.</summary>
    public string? Encoding { get; init; }
}

/// <summary>What a change to a static segment did.</summary>
public sealed class StaticSegmentChange
{
    internal StaticSegmentChange(SegmentExport counts, IReadOnlyList<string> unknown, IReadOnlyList<string> repeated) =>
        (Counts, UnknownKeys, RepeatedKeys) = (counts, unknown, repeated);

    /// <summary>How many are in it now.</summary>
    public long Members => Counts.Members;

    /// <summary>How many entered.</summary>
    public long Entered => Counts.Entered;

    /// <summary>How many left.</summary>
    public long Exited => Counts.Exited;

    /// <summary>The keys that were left out, as they were given, because no entity has them or its subject is erased.</summary>
    public IReadOnlyList<string> UnknownKeys { get; }

    /// <summary>The keys that were given more than once. Each counts once.</summary>
    public IReadOnlyList<string> RepeatedKeys { get; }

    internal SegmentExport Counts { get; }
}
