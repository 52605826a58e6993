using System.Text.Json.Nodes;

namespace Stickle.Tests.Dashboard;

internal static class Same
{
    public static void Json(string expected, JsonNode? actual) => Assert.True(
        JsonNode.DeepEquals(JsonNode.Parse(
            expected), actual), $"Expected {JsonNode.Parse(expected)?.ToJsonString()}\nbut got  {actual?.ToJsonString()}");

    /// <summary>Each item as the values of some of its members.</summary>
    public static List<string> Lines(this JsonNode? items, params string[] members) =>
        [.. items!.AsArray().Select(item => string.Join(' ', members.Select(member => item![member]?.ToString() ?? "null")))];
}
