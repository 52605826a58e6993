using System.Text.Json.Nodes;
using Stickle.Facts;

namespace Stickle.Filters.Json;

/// <summary>The targets <c>members</c> and <c>memberOf</c>, which hold a filter.</summary>
internal static class AccountJson
{
    public static readonly string[] Targets = ["members", "memberOf"];

    public static readonly string[] Keys = ["model", "match", "atLeast"];

    public static FilterNode Read(string key, FilterNode filter, JsonPart owner, JsonMembers members)
    {
        members.Allow([key, .. key == "members" ? Keys : ["model"]]);
        var model = members.Optional("model")?.Name("A model's name", FactRules.MaxNameLength);
        if (key == "memberOf")
        {
            return owner.Checked(() => new MemberOfNode(model, filter));
        }

        var (word, operand) = members.One("test", ["match", "atLeast"]);
        var (quantifier, count) = word == "match"
            ? (operand.Word<Quantifier>(quantifier => quantifier != Quantifier.AtLeast), 0)
            : (Quantifier.AtLeast, operand.Number() is >= 1 and <= int.MaxValue and var number && decimal.IsInteger(number)
                ? (int)number
                : throw operand.Expected("a whole number of 1 or more"));
        return owner.Checked(() => new MembersNode(model, filter, quantifier, count));
    }

    public static JsonObject Write(AccountNode node, JsonObject filter) => FilterWriter.Object(
        (node is MembersNode ? "members" : "memberOf", filter),
        ("model", node.Model),
        node switch
        {
            MembersNode { Quantifier: Quantifier.AtLeast } members => ("atLeast", members.AtLeast),
            MembersNode members => ("match", FilterWriter.Word(members.Quantifier)),
            _ => default((string, JsonNode?)),
        });
}
