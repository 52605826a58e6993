using System.Text.Json;
using Stickle.Facts;

namespace Stickle.Filters.Json;

/// <summary>Reads filter JSON. Nothing is ignored and nothing has a default: a fault is an error with its path.</summary>
internal static partial class FilterReader
{
    public const int MaxLength = 1_000_000;
    public const int MaxJsonDepth = (2 * Filter.MaxDepth) + 8;

    private static readonly string[] WindowKeys = ["aggregate", "during", "delta", "compareTo", "percent"];
    private static readonly string[] OtherKeys = [.. AttributeHistoryJson.Keys, .. AccountJson.Keys, .. BehaviourKeys];
    private static readonly string[] NumberTests = [.. JsonWords<NumberOperator>.All.Keys];

    private static readonly string[] Targets =
    [
        .. JsonWords<Junction>.All.Keys,
        "not",
        .. JsonWords<SourceKind>.All.Keys.Union(JsonWords<AttributeType>.All.Keys),
        "memberNumber",
        "segment",
        "sample",
        .. AccountJson.Targets,
        .. BehaviourTargets,
    ];

    public static FilterNode Read(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        if (json.Length > MaxLength)
        {
            throw new StickleInputException($"Filter JSON may have {MaxLength} characters; this has {json.Length}.");
        }

        try
        {
            using var document = JsonDocument.Parse(
                EventProperties.CleanEscapes(StoredText.Clean(json.TrimStart('\uFEFF'))),
                new() { MaxDepth = MaxJsonDepth, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return Node(new(document.RootElement, "$"), depth: 1);
        }
        catch (JsonException error)
        {
            throw new StickleInputException($"The filter is not valid JSON. {error.Message}", error);
        }
    }

    private static FilterNode Node(JsonPart part, int depth)
    {
        if (depth > Filter.MaxDepth)
        {
            throw part.Error($"A filter may nest {Filter.MaxDepth} levels deep.");
        }

        var members = new JsonMembers(part);
        if (members.AtMostOne("target", Targets) is null)
        {
            members.Allow([.. Targets, .. WindowKeys, .. OtherKeys, .. Enum.GetValues<AttributeType>().SelectMany(TestsOf)]);
        }

        var (key, target) = members.One("target", Targets);
        switch (key)
        {
            case "all" or "any":
                members.Allow(key);
                return new GroupNode(JsonWords<Junction>.All[key], [.. target.Items().Select(item => Node(item, depth + 1))]);
            case "not":
                members.Allow(key);
                return new NotNode(Node(target, depth + 1));
            case "memberNumber":
                members.Allow([key, "aggregate", "asOf", .. NumberTests]);
                return new MemberNumberNode(
                    target.Name("An attribute name", FactRules.MaxNameLength),
                    members.Required("aggregate").Word<Aggregate>(aggregate => aggregate != Aggregate.ActiveDays),
                    members.Optional("asOf")?.Time(),
                    Number(members.One("test", NumberTests)));
            case "segment":
                return Segment(target, members);
            case "sample":
                return SampleJson.Read(target, members);
            case "members" or "memberOf":
                return AccountJson.Read(key, Node(target, depth + 1), part, members);
            case var _ when AttributeHistoryJson.Read(key, target, members) is { } history:
                return history;
            case var _ when BehaviourTargets.Contains(key):
                return Behaviour(key, target, members, depth);
            case not "number" when JsonWords<SourceKind>.All.ContainsKey(key) && members.Optional("lifecycle") is not null:
                return Lifecycle(key, target, members, depth);
            case "number" when WindowKeys.Any(window => members.Optional(window) is not null):
            case not "number" when JsonWords<SourceKind>.All.ContainsKey(key):
                return Windowed(key, target, members, depth);
            default:
                return Attribute(key, target, members);
        }
    }

    private static SegmentNode Segment(JsonPart target, JsonMembers members)
    {
        var membership = members.Optional("is")?.Word<Membership>();
        var (hasWindow, hasTime) = (membership is Membership.Entered or Membership.Exited, membership is Membership.WasIn);
        members.Allow(["segment", "is", hasWindow ? "during" : hasTime ? "asOf" : "is"]);
        return new(target.Name("A segment name", FactRules.MaxNameLength), members.Required("is").Word<Membership>())
        {
            During = hasWindow ? members.Required("during").Window() : null,
            AsOf = hasTime ? members.Required("asOf").Time() : (StickleTime?)null,
        };
    }

    private static FilterNode Windowed(string key, JsonPart target, JsonMembers members, int depth)
    {
        members.Allow([key, .. SourceKeys(key), .. WindowKeys, .. NumberTests]);
        var (kind, source, percent) = (JsonWords<SourceKind>.All[key], SourceOf(key, target, members, depth), IsPercent(members));
        var during = members.Required("during").Window();
        if (members.Optional("delta") is null && members.Optional("compareTo") is null && !percent)
        {
            return new AggregateNode(
                source,
                members.Required("aggregate").Word<Aggregate>(),
                during,
                Number(members.One("test", NumberTests)));
        }

        var test = percent ? members.One("test", NumberTests) : members.AtMostOne("test", NumberTests);
        return new DeltaNode(
            source,
            (kind == SourceKind.Number ? members.Optional("aggregate") : members.Required("aggregate"))?.Word<Aggregate>(),
            members.Required("delta").Word<Delta>(),
            members.Required("compareTo").Window(),
            during,
            test is { } size ? Number(size) : null)
        {
            Percent = percent,
        };
    }

    public static AttributeNode Attribute(string key, JsonPart target, JsonMembers members, params string[] alongside)
    {
        var type = JsonWords<AttributeType>.All[key];
        members.Allow([key, .. TestsOf(type), .. alongside is [] && type == AttributeType.Number ? WindowKeys : alongside]);
        var (word, operand) = members.One("test", TestsOf(type));
        return new(target.Name("An attribute name", FactRules.MaxNameLength), type, (word, type) switch
        {
            ("is", _) => new StateTest(
                operand.Word<State>(state => type == AttributeType.Boolean || state is State.Null or State.NotNull)),
            ("in" or "notIn", _) => ListJson.Read(word, type, operand),
            (_, AttributeType.Number) => Number((word, operand)),
            (_, AttributeType.Text) => new TextTest(JsonWords<TextOperator>.All[word], operand.Text()),
            ("between", _) when operand.Window() is var range => new TimeTest(
                TimeOperator.Between,
                range.Start,
                range.End),
            _ => new TimeTest(JsonWords<TimeOperator>.All[word], operand.Time()),
        });
    }

    private static string[] TestsOf(AttributeType type) => type switch
    {
        AttributeType.Number => [.. NumberTests, "in", "notIn", "is"],
        AttributeType.Text => [.. JsonWords<TextOperator>.All.Keys, "in", "notIn", "is"],
        AttributeType.Boolean => ["is"],
        _ => [.. JsonWords<TimeOperator>.All.Keys, "is"],
    };

    private static NumberTest Number((string Key, JsonPart Part) test)
    {
        if (test.Key != "between")
        {
            return new(JsonWords<NumberOperator>.All[test.Key], test.Part.Number());
        }

        var (first, second) = test.Part.Pair();
        var (min, max) = (first.Number(), second.Number());
        return test.Part.Checked(() => NumberTest.Between(min, max));
    }
}
