using System.Text.Json.Nodes;
using Stickle.Filters;
using Entries = System.Collections.Generic.IEnumerable<(System.DateTimeOffset At, decimal? Value)>;

namespace Stickle.Tests.Recount;

/// <summary>A random target and aggregate, which the recount can take over any window. An occurrence has no value.</summary>
internal sealed record Tally(AggregateStep Fluent, JsonObject Json, string Aggregate, Func<Subject, Entries> Of)
{
    public static Tally Any(Random random, World world)
    {
        var aggregate = random.Pick("count", "sum", "avg", "min", "max", "activeDays");
        var name = random.OneIn(20) ? "never" : random.Pick(RandomFacts.Events);
        var path = random.OneIn(3) ? RandomFacts.Route : random.Pick(RandomFacts.Paths);
        var (spelling, attribute) = (RandomFacts.Spell(random, path), RandomValues.AttributeFor(random, "score"));
        Tally Make(string key, JsonNode target, AggregateStep fluent, Func<Subject, Entries> entries) =>
            new(fluent, new() { [key] = target, ["aggregate"] = aggregate }, aggregate, entries);

        if (random.OneIn(2))
        {
            var (target, json, entries) = Activity(random, world);
            json["aggregate"] = aggregate;
            return new(Step(target, aggregate), json, aggregate, entries);
        }

        return random.Next(5) switch
        {
            0 => Make("eventCount", name, Step(Filter.EventCount(name), aggregate), subject =>
                Occurrences(subject.Acts.Where(act => act.Event == name))),
            1 => Make("eventValue", name, Step(Filter.EventValue(name), aggregate), subject => subject.Acts
                .Where(act => act.Event == name && act.Value is not null)
                .Select(act => (act.At, (decimal?)SixPlaces(act.Value!.Value)))),
            2 => Make("requestCount", spelling, Step(Filter.RequestCount(spelling), aggregate), subject =>
                Occurrences(subject.Acts.Where(act => act.Path == path || act.Route == path))),
            3 => Make("sessionCount", true, Step(Filter.SessionCount(), aggregate), subject =>
                Occurrences(SessionStarts(subject, world.SessionGap))),
            _ => Make("number", attribute, Step(Filter.Number(attribute), aggregate), subject => subject.Settings
                .Where(setting => setting.Attribute == attribute && setting.Value.Number is not null)
                .Select(setting => (setting.At, setting.Value.Number))),
        };
    }

    /// <summary>Sessions, or a selection of events with their occurrences, their values or a property's.</summary>
    public static (ActivityTarget Fluent, JsonObject Json, Func<Subject, Entries> Of) Activity(Random random, World world)
    {
        if (random.OneIn(12))
        {
            return (
                Filter.SessionCount(),
                new() { ["sessionCount"] = true },
                subject => Occurrences(SessionStarts(subject, world.SessionGap)));
        }

        var roll = random.Next(4);
        var events = Selection.Any(random, world, eventsOnly: roll < 2);
        if (roll >= 2)
        {
            return (Filter.EventCount(events.Fluent), events.Json(), subject => Occurrences(subject.Acts.Where(events.Has)));
        }

        var json = events.Json("eventValue");
        if (roll == 0)
        {
            return (Filter.EventValue(events.Fluent), json, Values(act => act.Value is { } value ? SixPlaces(value) : null));
        }

        var (path, number) = RandomProperties.AnyNumber(random);
        json["property"] = path;
        return (Filter.EventValue(events.Fluent, path), json, Values(number));

        Func<Subject, Entries> Values(Func<Act, decimal?> of) => subject =>
            subject.Acts.Where(act => events.Has(act) && of(act) is not null).Select(act => (act.At, of(act)));
    }

    public Ratio? Over(Period period, Subject subject)
    {
        var inside = subject.Members.Append(subject).SelectMany(Of).Where(entry => period.Holds(entry.At)).ToList();
        var days = inside.GroupBy(entry => period.World.DayOf(entry.At)).Select(day => (decimal)day.Count()).ToList();
        var numbers = inside.Exists(entry => entry.Value is null) ? days : inside.ConvertAll(entry => entry.Value!.Value);
        return Aggregate switch
        {
            "count" => (Ratio)inside.Count,
            "sum" => (Ratio)numbers.Sum(),
            "activeDays" => (Ratio)days.Count,
            _ when inside.Count == 0 => null,
            "avg" => ((Ratio)numbers.Sum()).Over(numbers.Count),
            "min" => (Ratio)numbers.Min(),
            _ => (Ratio)numbers.Max(),
        };
    }

    private static Entries Occurrences(IEnumerable<Act> acts) => acts.Select(act => (act.At, (decimal?)null));

    private static decimal SixPlaces(decimal value) => Math.Sign(value) * Math.Floor((Math.Abs(value) * 1e6m) + 0.5m) / 1e6m;

    private static IEnumerable<Act> SessionStarts(Subject subject, TimeSpan gap)
    {
        var present = subject.Acts.Where(act => !act.Offline).OrderBy(act => act.At).ToList();
        return present.Where((act, index) => index == 0 || act.At - present[index - 1].At > gap);
    }

    private static AggregateStep Step(object target, string aggregate) =>
        (AggregateStep)target.GetType().GetMethod(char.ToUpperInvariant(aggregate[0]) + aggregate[1..])!.Invoke(target, null)!;
}
