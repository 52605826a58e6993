using Stickle.Filters;
using Stickle.Refine.Behaviour;

namespace Stickle.Refine;

public sealed partial class BehaviourConditions
{
    private const string Activity = "Activity";

    private static (string, string) TheEvents => ("events", "the events");

    private static InputField ValueProperty => new("property", InputKind.Text, "Property, if not the value") { Required = false };

    private static InputField Frequency => Fields.Choice(
        "aggregate",
        "Counting",
        ("count", "times"),
        ("active_days", "different days"),
        ("avg", "times a day, on average over active days"),
        ("max", "times on the busiest day"),
        ("min", "times on the quietest active day"));

    private static InputField Amount => Fields.Choice(
        "aggregate",
        "Figure",
        ("sum", "total"),
        ("avg", "average"),
        ("max", "highest"),
        ("min", "lowest"),
        ("count", "number of values"),
        ("active_days", "days with a value"));

    /// <summary>Whether and how often events happened in a window, optionally with certain properties.</summary>
    public RefineCondition EventCount(string id, params string[] events)
    {
        var picker = Events(events, paths: false);
        var condition = new BehaviourCondition(
            id, picker, EventsField(picker), Counts(), (input, reader) => Counted(input, reader.Read("events")));
        return Add(condition.WithProperties(TheEvents), Activity, "Event", "Whether, and how often, they did something.");
    }

    /// <summary>The total, mean or other figure of the values that events carried, or of one of their properties.</summary>
    public RefineCondition EventValue(string id, params string[] events)
    {
        var picker = Events(events, paths: false);
        var condition = new BehaviourCondition(
            id,
            picker,
            [.. EventsField(picker), Amount, ValueProperty],
            Fields.Comparisons(Fields.Window),
            (input, reader) => Aggregated(input, Values(input, reader)));
        return Add(
            condition.WithProperties(TheEvents), Activity, "Event value", "What their events were worth, as in total spent.");
    }

    /// <summary>Requests for a page or for those under it. With no path, the user types one.</summary>
    public RefineCondition PageViews(string id, string? path = null)
    {
        var reach = Fields.Choice("reach", "Pages", ("named", "that page"), ("under", "that page and those under it"));
        var condition = new BehaviourCondition(
            id,
            path is null ? null : Picker.Among([new(path, path)]),
            path is null ? [new("path", InputKind.Text, "Path, such as /pricing"), reach] : [reach],
            Counts(),
            (input, reader) => Counted(
                input,
                reader.Narrowed("events", Source.Requests(path ?? input.Text("path")!.Trim(), input.Word<Reach>("reach")))));
        return Add(condition.WithProperties(TheEvents), Activity, "Page views", "Whether, and how often, they opened a page.");
    }

    /// <summary>The number of sessions in a window.</summary>
    public RefineCondition Sessions(string id) => Add(
        new BehaviourCondition(id, null, [], Counts(), (input, _) => Counted(input, new(SourceKind.SessionCount, ""))),
        Activity,
        "Sessions",
        "How often they visited. A session is one unbroken spell of activity.");

    /// <summary>Whether events, page views or sessions rose or fell between two windows, by a number or in percent.</summary>
    public RefineCondition ActivityTrend(string id, params string[] events)
    {
        var picker = Events(events, paths: true, sessions: true);
        var condition = new BehaviourCondition(
            id,
            picker,
            [.. EventsField(picker), Frequency],
            Trends(),
            (input, reader) => input.Trend(reader.Read("events"), input.Word<Aggregate>("aggregate")));
        return Add(
            condition.WithProperties(TheEvents), Activity, "Activity trend", "Whether they do more or less of it than before.");
    }

    /// <summary>Whether a figure of events' values rose or fell between two windows.</summary>
    public RefineCondition EventValueTrend(string id, params string[] events)
    {
        var picker = Events(events, paths: false);
        var condition = new BehaviourCondition(
            id,
            picker,
            [.. EventsField(picker), Amount, ValueProperty],
            Trends(),
            (input, reader) => input.Trend(Values(input, reader), input.Word<Aggregate>("aggregate")));
        return Add(
            condition.WithProperties(TheEvents),
            Activity,
            "Event value trend",
            "Whether their events are worth more or less than before.");
    }

    private static InputField[] EventsField(Picker picker) =>
        picker.Field("events", picker.TakesPaths ? "Events, or a /page" : "Events", InputKind.Options);

    private static IEnumerable<Clause> Counts() =>
    [
        new Clause(Clauses.Exists, "At Least Once").With(Fields.Window),
        new Clause(Clauses.DoesNotExist, "Not At All").With(Fields.Window),
        .. Fields.Comparisons([Frequency, .. Fields.Window]),
    ];

    private static IEnumerable<Clause> Trends() =>
        new Clause[] { new("decreased", "Went Down"), new("increased", "Went Up"), new("changed", "Went Up Or Down") }
            .Select(clause => clause.With(Fields.Trend));

    private static AggregateNode Counted(CriterionInput input, Source source) => input.Clause switch
    {
        Clauses.Exists => new(source, Aggregate.Count, input.During(), new(NumberOperator.GreaterThanOrEqualTo, 1)),
        Clauses.DoesNotExist => new(source, Aggregate.Count, input.During(), new(NumberOperator.EqualTo, 0)),
        _ => Aggregated(input, source),
    };

    private static AggregateNode Aggregated(CriterionInput input, Source source) =>
        new(source, input.Word<Aggregate>("aggregate"), input.During(), input.Comparison(input.Clause));

    private static Source Values(CriterionInput input, EventReader reader) =>
        reader.Read("events").Values(input.Has("property") ? input.Text("property")!.Trim() : null);

    private Picker Events(string[] names, bool paths, bool sessions = false)
    {
        if (names is not [])
        {
            return Picker.Among([.. names.Select(name => new Option(name, name))]);
        }

        List<Option> general = [new(Picker.AnyEvent, _context.Localize("Any event"))];
        general.AddRange(paths ? [new(Picker.Under + "/", _context.Localize("Any page"))] : Array.Empty<Option>());
        general.AddRange(sessions ? [new(Picker.Sessions, _context.Localize("Sessions"))] : Array.Empty<Option>());
        return new(async token => [.. general, .. await _names.EventsAsync(token)]) { TakesPaths = paths };
    }
}
