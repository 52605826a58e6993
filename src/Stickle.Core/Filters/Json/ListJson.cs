using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Stickle.Filters.Json;

/// <summary>The tests <c>in</c> and <c>notIn</c>.</summary>
internal static class ListJson
{
    public static ListTest Read(string word, AttributeType type, JsonPart list)
    {
        var items = list.Items().ToList();
        if (type == AttributeType.Text)
        {
            var texts = items.ConvertAll(item => item.Text());
            return list.Checked(() => TextListTest.Of(texts, word == "in"));
        }

        var numbers = items.ConvertAll(item => item.Number());
        return list.Checked(() => NumberListTest.Of(numbers, word == "in"));
    }

    public static (string, JsonNode?) Write(ListTest test) => (test.IsIn ? "in" : "notIn", test switch
    {
        TextListTest texts => new JsonArray([.. texts.Values.Select(text => (JsonNode)text)]),
        NumberListTest numbers => new JsonArray([.. numbers.Values.Select(FilterWriter.Number)]),
        _ => throw new UnreachableException(),
    });
}
