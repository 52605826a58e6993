using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Stickle.Facts;

namespace Stickle.Filters.Json;

/// <summary>The keys that turn an attribute's target to its history.</summary>
internal static class AttributeHistoryJson
{
    public static readonly string[] Keys = ["asOf", "heldFor", "changedFrom", "changedTo", "changed"];

    /// <summary>Null for an object that does not ask about an attribute's history.</summary>
    public static FilterNode? Read(string key, JsonPart target, JsonMembers members)
    {
        if (!JsonWords<AttributeType>.All.TryGetValue(key, out var type))
        {
            return null;
        }

        switch (Array.Find(Keys, word => members.Optional(word) is not null))
        {
            case "asOf":
                var then = FilterReader.Attribute(key, target, members, "asOf");
                return new AttributeAsOfNode(then.Name, type, members.Required("asOf").Time(), then.Test);
            case "heldFor":
                var held = FilterReader.Attribute(key, target, members, "heldFor");
                return new AttributeHeldNode(held.Name, type, Since(members.Required("heldFor")), held.Test);
            case "changed" when type == AttributeType.Text:
                members.Allow(key, "changed", "during");
                return members.Required("changed") is { Value.ValueKind: not JsonValueKind.True } other
                    ? throw other.Expected("true")
                    : Change();
            case "changedFrom" or "changedTo" when type is AttributeType.Text or AttributeType.Number or AttributeType.Boolean:
                members.Allow(key, "changedFrom", "changedTo", "during");
                return Change();
            default:
                return null;
        }

        AttributeChangeNode Change() => new(
            target.Name("An attribute name", FactRules.MaxNameLength),
            type,
            End(members.Optional("changedFrom"), type),
            End(members.Optional("changedTo"), type),
            members.Required("during").Window());
    }

    public static JsonObject Write(AttributeHistoryNode node)
    {
        (string, JsonNode?) target = (FilterWriter.Word(node.Type), node.Name);
        return node switch
        {
            AttributeAsOfNode then => FilterWriter.Object(target, ("asOf", then.Time.ToString()), FilterWriter.Test(then.Test)),
            AttributeHeldNode held => FilterWriter.Object(
                target,
                ("heldFor", held.Since == StickleTime.Now ? "0d" : held.Since.ToString()[1..]),
                FilterWriter.Test(held.Test)),
            AttributeChangeNode change => Write(change, FilterWriter.Object(target)),
            _ => throw new UnreachableException(),
        };
    }

    private static JsonObject Write(AttributeChangeNode change, JsonObject json)
    {
        (string Key, ChangeEnd? End)[] ends = [("changedFrom", change.From), ("changedTo", change.To)];
        foreach (var (key, end) in ends.Where(given => given.End is not null))
        {
            json[key] = end!.Value switch
            {
                string text => (JsonNode)text,
                decimal number => FilterWriter.Number(number),
                bool boolean => (JsonNode)boolean,
                _ => null,
            };
        }

        if (change is { From: null, To: null })
        {
            json["changed"] = true;
        }

        json["during"] = FilterWriter.Bounds(change.During);
        return json;
    }

    private static StickleTime Since(JsonPart length) => StickleTime.LengthOf(length.Text()) is { } span
        ? Window.Last(span).Start
        : throw length.Expected("a length of time such as \"30d\", \"12h\" or \"15m\"");

    private static ChangeEnd? End(JsonPart? given, AttributeType type) => given is not { } part ? null : new(
        (part.Value.ValueKind, type) switch
        {
            (JsonValueKind.Null, _) => null,
            (_, AttributeType.Text) => part.Text(),
            (_, AttributeType.Number) => part.Number(),
            (JsonValueKind.True or JsonValueKind.False, _) => (object)part.Value.GetBoolean(),
            _ => throw part.Expected("true, false or null"),
        });
}
