using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using Stickle.Facts;

namespace Stickle.Filters.Json;

/// <summary>Writes a filter as JSON. Equal filters give equal text.</summary>
internal static partial class FilterWriter
{
    private static readonly JsonSerializerOptions Options = new()
    {
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        MaxDepth = FilterReader.MaxJsonDepth,
    };

    public static string Write(FilterNode node) => ToJson(node).ToJsonString(Options);

    private static JsonObject ToJson(FilterNode node) => node switch
    {
        GroupNode group => new() { [Word(group.Junction)] = new JsonArray([.. group.Children.Select(ToJson)]) },
        NotNode not => new() { ["not"] = ToJson(not.Child) },
        AggregateNode aggregate => About(
            aggregate.Source,
            ("aggregate", Word(aggregate.Aggregate)),
            ("during", Bounds(aggregate.During)),
            Test(aggregate.Test)),
        DeltaNode delta => About(
            delta.Source,
            ("aggregate", delta.Aggregate is { } aggregate ? Word(aggregate) : null),
            ("delta", Word(delta.Delta)),
            ("percent", delta.Percent ? true : null),
            ("compareTo", Bounds(delta.CompareTo)),
            ("during", Bounds(delta.During)),
            delta.Test is null ? default : Test(delta.Test)),
        AttributeNode attribute => Object((Word(attribute.Type), attribute.Name), Test(attribute.Test)),
        MemberNumberNode members => Object(
            ("memberNumber", members.Name),
            ("aggregate", Word(members.Aggregate)),
            ("asOf", members.AsOf?.ToString()),
            Test(members.Test)),
        AttributeHistoryNode history => AttributeHistoryJson.Write(history),
        AccountNode account => AccountJson.Write(account, ToJson(account.Filter)),
        SampleNode sample => Object(("sample", sample.Salt), ("percent", Number(sample.Percent))),
        SegmentNode segment => Object(
            ("segment", segment.Name),
            ("is", Word(segment.Membership)),
            ("during", segment.During is null ? null : Bounds(segment.During)),
            ("asOf", segment.AsOf?.ToString())),
        BehaviourNode behaviour => Behaviour(behaviour),
        _ => throw new UnreachableException(),
    };

    public static JsonObject Object(params (string Key, JsonNode? Value)[] members) =>
        new(members.Where(member => member.Value is not null).Select(member => KeyValuePair.Create(member.Key, member.Value)));

    public static (string, JsonNode?) Test(ValueTest test) => test switch
    {
        NumberTest { Operator: NumberOperator.Between } range => (
            "between",
            new JsonArray(Number(range.Value), Number(range.Upper))),
        NumberTest number => (Word(number.Operator), Number(number.Value)),
        TimeTest { Operator: TimeOperator.Between } range => ("between", Bounds(new(range.Value, range.Upper))),
        TimeTest time => (Word(time.Operator), time.Value.ToString()),
        TextTest text => (Word(text.Operator), text.Value),
        ListTest list => ListJson.Write(list),
        StateTest state => ("is", Word(state.State)),
        _ => throw new UnreachableException(),
    };

    public static JsonNode? Number(decimal number) => JsonNode.Parse(AttributeValue.Format(number));

    public static JsonArray Bounds(Window window) => new(window.Start.ToString(), window.End.ToString());

    public static string Word<TEnum>(TEnum value)
        where TEnum : struct, Enum => JsonWords<TEnum>.Of(value);
}
