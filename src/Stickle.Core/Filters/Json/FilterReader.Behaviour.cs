using System.Text.Json;
using Stickle.Facts;

namespace Stickle.Filters.Json;

internal static partial class FilterReader
{
    // Properties, because the order in which the fields of a partial class are set is not defined.
    private static string[] BehaviourTargets => ["firstSeen", "lastSeen", "sequence", "did"];

    private static string[] BehaviourKeys =>
    [
        "where", "property", "within", "without", "notFollowedBy",
        "lifecycle", "times", "periods", "ofLast", "interval", "active", "quiet", "recent",
    ];

    private static FilterNode Behaviour(string key, JsonPart target, JsonMembers members, int depth)
    {
        switch (key)
        {
            case "sequence":
                members.Allow(key, "within", "without", "during");
                var steps = target.Items().Take(SequenceNode.MaxSteps + 1).Select(step => Step(step, depth)).ToList();
                return new SequenceNode(
                    target.Checked(() => SequenceNode.Checked(steps)),
                    members.Optional("within") is { } within ? Length(within) : null,
                    members.Optional("without") is { } without ? Step(without, depth) : null,
                    members.Required("during").Window());
            case "did":
                members.Allow(key, "notFollowedBy", "within", "during");
                return new UnfollowedNode(
                    Step(target, depth),
                    Step(members.Required("notFollowedBy"), depth),
                    Length(members.Required("within")),
                    members.Required("during").Window());
            default:
                string[] tests = [.. JsonWords<TimeOperator>.All.Keys, "is"];
                members.Allow([key, "where", .. tests]);
                var (word, operand) = members.One("test", tests);
                return new SeenNode(Narrowed(Step(target, depth), members, depth), JsonWords<Seen>.All[key], word switch
                {
                    "is" => new StateTest(operand.Word<State>(state => state is State.Null or State.NotNull)),
                    "between" when operand.Window() is var range => new TimeTest(TimeOperator.Between, range.Start, range.End),
                    _ => new TimeTest(JsonWords<TimeOperator>.All[word], operand.Time()),
                });
        }
    }

    private static FilterNode Lifecycle(string key, JsonPart target, JsonMembers members, int depth)
    {
        var part = members.Required("lifecycle");
        var stage = part.Word<Stage>();
        string[] keys = stage switch
        {
            Stage.Regularly => ["times", "periods", "ofLast", "interval"],
            Stage.Stopped => ["active", "quiet"],
            _ => ["active", "quiet", "recent"],
        };
        members.Allow([key, .. SourceKeys(key), "lifecycle", .. keys]);
        var source = SourceOf(key, target, members, depth);
        return stage == Stage.Regularly
            ? part.Checked(new RegularNode(
                source,
                Whole(members.Required("times")),
                Whole(members.Required("periods")),
                Whole(members.Required("ofLast")),
                members.Required("interval").Word<StickleInterval>()).Checked)
            : new PauseNode(
                source,
                Length(members.Required("active")),
                Length(members.Required("quiet")),
                stage == Stage.Restarted ? Length(members.Required("recent")) : null);
    }

    private static string[] SourceKeys(string key) => JsonWords<SourceKind>.All[key] switch
    {
        SourceKind.EventValue => ["property", "where"],
        SourceKind.EventCount or SourceKind.RequestCount => ["where"],
        _ => [],
    };

    private static Source SourceOf(string key, JsonPart target, JsonMembers members, int depth)
    {
        var (kind, property) = (JsonWords<SourceKind>.All[key], members.Optional("property"));
        var path = property?.Text();
        var source = kind switch
        {
            SourceKind.SessionCount when target.Value.ValueKind == JsonValueKind.True => new(kind, ""),
            SourceKind.SessionCount => throw target.Expected("true"),
            SourceKind.Number => new(kind, target.Name("A name", FactRules.MaxNameLength)),
            SourceKind.RequestCount => Requests(target),
            _ => Events(target),
        };
        return Narrowed(
            kind == SourceKind.EventValue ? (property ?? target).Checked(() => source.Values(path)) : source, members, depth);
    }

    private static Source Step(JsonPart step, int depth)
    {
        if (step.Value.ValueKind != JsonValueKind.Object)
        {
            return Events(step);
        }

        var members = new JsonMembers(step);
        members.Allow("event", "request", "where");
        var (key, target) = members.One("target", ["event", "request"]);
        return Narrowed(key == "event" ? Events(target) : Requests(target), members, depth);
    }

    private static Source Events(JsonPart target)
    {
        List<string>? names = target.Value.ValueKind switch
        {
            JsonValueKind.True => null,
            JsonValueKind.String => [target.Text()],
            JsonValueKind.Array => [.. target.Items().Select(item => item.Name("An event name", FactRules.MaxNameLength))],
            _ => throw target.Expected("an event's name, a list of names, or true for any event"),
        };
        return names is null ? Source.AnyEvent : target.Checked(() => Source.Events(names));
    }

    private static Source Requests(JsonPart target)
    {
        if (target.Value.ValueKind != JsonValueKind.Object)
        {
            return Source.Requests(target.Name("A path", FactRules.MaxPathLength), Reach.Named);
        }

        var members = new JsonMembers(target);
        members.Allow("under");
        return Source.Requests(members.Required("under").Name("A path", FactRules.MaxPathLength), Reach.Under);
    }

    private static Source Narrowed(Source source, JsonMembers members, int depth) =>
        members.Optional("where") is { } part && Node(part, depth + 1) is var filter
            ? part.Checked(() => source.Narrowed(filter))
            : source;

    private static bool IsPercent(JsonMembers members) => members.Optional("percent") is { } part && part.Value.ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw part.Expected("true or false"),
    };

    private static TimeSpan Length(JsonPart part)
    {
        var span = StickleTime.LengthOf(part.Text()) ?? throw part.Expected("a length of time such as \"7d\" or \"12h\"");
        return part.Checked(() => BehaviourNode.Length(span));
    }

    private static int Whole(JsonPart part) =>
        part.Number() is >= 0 and <= int.MaxValue and var number && decimal.IsInteger(number)
            ? (int)number
            : throw part.Expected("a whole number");

    private enum Stage
    {
        Regularly,
        Stopped,
        Restarted,
    }
}
