namespace Stickle.Import;

/// <summary>The column names that need no option, as <see cref="Column.Key"/>s, in tiers from the surest down.</summary>
internal static class ObviousColumns
{
    public static readonly string[][] Event = [["event", "eventname"], ["eventtype"], ["action", "activity"]];

    public static readonly string[][] EventTime =
    [
        ["timestamp", "datetime", "eventtime", "eventtimestamp", "occurredat"], ["time", "ts", "at"], ["date", "eventdate"],
        ["createdat", "created"], ["day"],
    ];

    // When a row about a subject was created says nothing of when its attributes were true.
    public static readonly string[][] AttributeTime = [.. EventTime[..3], ["asof", "updatedat"]];

    public static readonly string[][] Value = [["value", "eventvalue"], ["amount", "revenue"], ["total"]];

    public static readonly string[] TimeEndings = ["date", "time", "timestamp", "at"];

    public static readonly string[] ValueEndings = ["value", "amount", "revenue", "total", "dollars"];

    private static readonly string[] People = ["user", "customer", "distinct", "client", "member", "person", "contact", "buyer"];

    private static readonly string[] Companies = ["company", "account", "organization", "organisation", "org", "group", "tenant"];

    public static string[][] Id(string model)
    {
        var own = Column.KeyOf(model);
        var kin = Companies.Contains(own) ? Companies : People.Contains(own) ? People : [];
        return [[own + "id"], [.. kin.Select(name => name + "id")], [own], kin, ["id"]];
    }

    public static HashSet<string> All(string model) =>
        [.. new[] { Id(model), Event, EventTime, AttributeTime, Value }.SelectMany(tiers => tiers.SelectMany(tier => tier))];
}
