namespace Stickle.Tests.Recount;

/// <summary>One subject's raw facts, as the recount holds them.</summary>
internal sealed class Subject(int key)
{
    public int Key => key;

    /// <summary>The key of its row, as text.</summary>
    public string KeyText { get; init; } = $"{key}";

    public string Plan => key % 3 == 0 ? "pro" : "free";

    public List<Act> Acts { get; } = [];

    /// <summary>In the order of the calls.</summary>
    public List<Setting> Settings { get; } = [];

    /// <summary>A group's current members, at any remove.</summary>
    public HashSet<Subject> Members { get; } = [];

    public HashSet<string> Segments { get; } = [];

    public HashSet<string> SegmentsEver { get; } = [];

    public List<(string Segment, DateTimeOffset At, bool Entered)> Transitions { get; } = [];

    public void Receive(Act act)
    {
        if (act.Id is null || !Acts.Exists(known => (known.Id, known.Event, known.Path) == (act.Id, act.Event, act.Path)))
        {
            Acts.Add(act);
        }
    }

    public void ForgetAfter(DateTimeOffset instant)
    {
        Acts.RemoveAll(act => act.At > instant);
        Settings.RemoveAll(setting => setting.At > instant);
        Transitions.RemoveAll(change => change.At > instant);
        SegmentsEver.IntersectWith(Transitions.Select(change => change.Segment));
        Segments.Clear();
        Segments.UnionWith(SegmentsEver.Where(name => Transitions.FindLast(change => change.Segment == name).Entered));
    }

    /// <summary>The value of an attribute that is in force, among the times that count.</summary>
    public Reading ValueOf(string attribute, Func<DateTimeOffset, bool>? counts = null) => Settings
        .Where(setting => setting.Attribute == attribute && (counts?.Invoke(setting.At) ?? true))
        .OrderBy(setting => setting.At)
        .ThenBy(setting => setting.ByClock)
        .ThenBy(setting => setting.ByClock ? null : CodePoints(setting.Value.Text), StringComparer.Ordinal)
        .LastOrDefault()?.Value ?? Reading.Null;

    public override string ToString() =>
        $"User {Key} ({Plan}), in [{string.Join(", ", Segments)}], ever in [{string.Join(", ", SegmentsEver)}]\n" + string.Concat(
            Acts.Select(act => (act.At, Text: act.ToString()))
                .Concat(Settings.Select(setting => (setting.At, Text: setting.ToString())))
                .OrderBy(fact => fact.At)
                .Select(fact => $"  {fact.At.UtcDateTime:O} {fact.Text}\n"));

    private static string? CodePoints(string? text) =>
        text is null ? null : string.Concat(text.EnumerateRunes().Select(rune => $"{rune.Value:X6}"));
}

/// <summary>An event, or a request with its path and route in their plain spelling.</summary>
internal sealed record Act(DateTimeOffset At, string? Id)
{
    public string? Event { get; init; }

    public decimal? Value { get; init; }

    public bool Offline { get; init; }

    public string? Path { get; init; }

    public string? Route { get; init; }

    public RandomProperties? Properties { get; init; }

    public override string ToString() => $"{Event}{Path} {Route}{Value}{(Offline ? " offline" : "")} {Id} {Properties}";
}

internal sealed record Setting(DateTimeOffset At, bool ByClock, string Attribute, Reading Value)
{
    public override string ToString() => $"{Attribute} = {Value.Text ?? "(null)"}{(ByClock ? " by the clock" : "")}";
}

/// <summary>What is sent as an attribute's value, with what it is meant to read as. The recount parses nothing.</summary>
internal sealed record Reading(object? Sent, string? Text)
{
    public static Reading Null { get; } = new(null, null);

    public decimal? Number { get; init; }

    public bool? Boolean { get; init; }

    public DateTimeOffset? Instant { get; init; }

    public DateOnly? Day { get; init; }
}
