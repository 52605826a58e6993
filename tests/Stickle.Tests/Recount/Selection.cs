using System.Text.Json.Nodes;
using Stickle.Filters;

namespace Stickle.Tests.Recount;

/// <summary>A random choice of events or requests, by name and by properties.</summary>
internal sealed record Selection(EventMatch Fluent, JsonNode Names, bool OfRequests, Func<Act, bool> Has)
{
    public JsonObject? Where { get; init; }

    public static Selection Any(Random random, World world, bool eventsOnly = false)
    {
        var named = eventsOnly || !random.OneIn(4) ? Events(random) : Requests(random);
        if (!random.OneIn(3))
        {
            return named;
        }

        var (fluent, json, passes) = RandomProperties.AnyFilter(random, world);
        return named with { Fluent = named.Fluent.Where(fluent), Where = json, Has = act => named.Has(act) && passes(act) };
    }

    /// <summary>When the subject, or any of its members, did one of them.</summary>
    public List<DateTimeOffset> TimesOf(Subject subject) =>
        [.. subject.Members.Append(subject).SelectMany(member => member.Acts).Where(Has).Select(act => act.At).Order()];

    /// <summary>As the target under this key, or as what is counted.</summary>
    public JsonObject Json(string? key = null)
    {
        var json = new JsonObject { [key ?? (OfRequests ? "requestCount" : "eventCount")] = Names.DeepClone() };
        if (Where is not null)
        {
            json["where"] = Where.DeepClone();
        }

        return json;
    }

    public JsonNode Step() => OfRequests ? Json("request") : Where is null ? Names.DeepClone() : Json("event");

    private static Selection Events(Random random)
    {
        var names = Dice.Many(random.Pick(1, 1, 1, 2, 3), () => random.OneIn(20) ? "never" : random.Pick(RandomFacts.Events));
        return random.OneIn(5) ? new(Filter.AnyEvent(), true, false, act => act.Event is not null)
            : names is [var name] ? new(name, name, false, act => act.Event == name)
            : new(
                Filter.Event(names),
                new JsonArray([.. names.Select(each => (JsonNode)each)]),
                false,
                act => names.Contains(act.Event!));
    }

    private static Selection Requests(Random random)
    {
        var path = random.Pick([.. RandomFacts.Paths, RandomFacts.Route, "/orders", "/orders", "/order"]);
        var (spelling, parts) = (RandomFacts.Spell(random, path), Parts(path));
        return random.OneIn(3)
            ? new(Filter.Request(spelling), spelling, true, act => act.Path == path || act.Route == path)
            : new(
                Filter.RequestUnder(spelling),
                new JsonObject { ["under"] = spelling },
                true,
                act => act.Path is not null && Parts(act.Path).Take(parts.Length).SequenceEqual(parts));

        static string[] Parts(string text) => text.Split('/', StringSplitOptions.RemoveEmptyEntries);
    }
}
