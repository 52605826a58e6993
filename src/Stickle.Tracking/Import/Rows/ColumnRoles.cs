using System.Globalization;
using System.Text.Json;
using Stickle.Facts;

namespace Stickle.Import;

/// <summary>The part that each column plays: as the options say, or else as its name makes obvious.</summary>
internal sealed class ColumnRoles
{
    private readonly IReadOnlyList<Column> _columns;
    private readonly HashSet<Column> _taken = [];

    public ColumnRoles(IReadOnlyList<Column> columns, ImportOptions options, string model)
    {
        _columns = columns;
        var id = Named(options.Id, "--id");
        Time = Named(options.Time, "--time");
        Event = Named(options.Event, "--event");
        Value = Named(options.Value, "--value");
        if (new[] { id, Time, Event, Value }.OfType<Column>().CountBy(c => c).FirstOrDefault(c => c.Value > 1).Key is { } twice)
        {
            throw new StickleInputException($"Column '{twice.Name}' can be only one of --id, --time, --event and --value.");
        }

        Group = Named(options.Group, "--group");
        Attributes = [.. options.Attributes.Select(Attribute).DistinctBy(attribute => attribute.Column)];
        Id = id ?? Obvious(ObviousColumns.Id(model), "--id") ?? throw Lacks($"the {model}'s id. Name it with --id");
        Event ??= options.EventName is null ? Obvious(ObviousColumns.Event, "--event") : null;
        HasEvents = Event is not null || options.EventName is not null;
        if (!HasEvents && (Value is not null || (Attributes.Count == 0 && Group is null)))
        {
            throw Lacks(
                "the event's name. Name it with --event, give every row one with --event-name, or record --attribute columns");
        }

        if (Time is null)
        {
            (Time, TimeOfDay) = FindTime();
        }

        if (HasEvents)
        {
            Value ??= Obvious(ObviousColumns.Value, "--value", c => !c.Profile.IsAllText)
                ?? Only(Free.Where(c => c.Profile.HoldsNumbers && EndsWith(c, ObviousColumns.ValueEndings)), "--value");
        }

        Properties = HasEvents ? [.. Free.Where(c => c.Profile.HasCells && !c.IsPath)] : [];
    }

    public Column Id { get; }

    public Column? Time { get; }

    /// <summary>Set where the date and the time of day are in two columns.</summary>
    public Column? TimeOfDay { get; }

    public Column? Event { get; }

    public Column? Value { get; }

    public Column? Group { get; }

    public bool HasEvents { get; }

    public IReadOnlyList<(Column Column, string Name)> Attributes { get; }

    public IReadOnlyList<Column> Properties { get; }

    private IEnumerable<Column> Free => _columns.Where(column => !_taken.Contains(column));

    public ImportColumns Describe() => new(
        Id.Name,
        TimeOfDay is null ? Time?.Name : $"{Time!.Name} + {TimeOfDay.Name}",
        Event?.Name,
        Value?.Name,
        Group?.Name,
        [.. Attributes.Select(attribute => attribute.Name)],
        [.. Properties.Select(column => column.Name)]);

    private (Column? Time, Column? TimeOfDay) FindTime()
    {
        var tiers = HasEvents ? ObviousColumns.EventTime : ObviousColumns.AttributeTime;
        var time = Obvious(tiers, "--time", c => !c.Profile.HasTimesOfDay);
        if (time is null && HasEvents)
        {
            time = Only(Free.Where(c => !c.Profile.HasTimesOfDay && EndsWith(c, ObviousColumns.TimeEndings)), "--time")
                ?? Only(Free.Where(c => c.Profile.HoldsDates), "--time")
                ?? throw Lacks("the time of the event. Name it with --time");
        }

        var clock = time?.Key.Replace("date", "time", StringComparison.Ordinal);
        return (time, Only(Free.Where(c => c.Key == clock && c.Profile.HasTimesOfDay), "--time"));
    }

    // Spelled as in the option, so that a header in another case feeds the same attribute.
    private (Column Column, string Name) Attribute(string option)
    {
        var column = Named(option, "--attribute")!;
        var name = Column.KeyOf(option) == column.Key ? Cell.Normalize(option.Trim()) : column.Name;
        return (column, FactRules.Name(name, "An attribute name", FactRules.MaxNameLength));
    }

    private Column? Named(string? name, string option)
    {
        if (name is null)
        {
            return null;
        }

        var key = Column.KeyOf(name);
        return Only(_columns.Where(c => c.Name == name.Trim()).Take(1), option)
            ?? Only(_columns.Where(c => c.Key == key), option)
            ?? Only(_columns.Where(c => (c.Index + 1).ToString(CultureInfo.InvariantCulture) == name), option)
            ?? throw new StickleInputException($"{option} {StoredText.Quote(name)} names no column. {Listing()}");
    }

    private Column? Obvious(string[][] tiers, string option, Func<Column, bool>? fits = null) => tiers
        .Select(tier => Only(Free.Where(column => tier.Contains(column.Key) && fits?.Invoke(column) != false), option))
        .FirstOrDefault(column => column is not null);

    private Column? Only(IEnumerable<Column> candidates, string option)
    {
        var found = candidates.Take(2).ToList();
        _taken.UnionWith(found);
        return found is [var first, var second]
            ? throw new StickleInputException(
                $"Both '{first.Name}' and '{second.Name}' could be meant. Choose one with {option}.")
            : found.FirstOrDefault();
    }

    // The last word, so that "paid_at" ends with "at" and "format" does not.
    private static bool EndsWith(Column column, string[] endings) =>
        endings.Contains(Column.KeyOf(JsonNamingPolicy.SnakeCaseLower.ConvertName(column.Name).Split('_', '-', '.')[^1]));

    private StickleInputException Lacks(string what) => new($"No column is obviously {what}. {Listing()}");

    private string Listing() =>
        $"The columns are {string.Join(", ", _columns.Take(30).Select(c => $"{c.Index + 1} {StoredText.Quote(c.Name)}"))}" +
        (_columns.Count > 30 ? $" and {_columns.Count - 30} more." : ".");
}
