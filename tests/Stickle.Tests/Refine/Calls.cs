using System.Text;
using System.Text.Json.Nodes;

namespace Stickle.Tests.Refine;

internal static class Calls
{
    /// <summary>Sends a request such as "POST /refine/count".</summary>
    public static async Task<(int Status, JsonNode? Body)> CallAsync(this HttpClient client, string call, string? json = null)
    {
        using var request = new HttpRequestMessage(new(call.Split(' ')[0]), call.Split(' ')[1]);
        request.Content = json is null ? null : new StringContent(json, Encoding.UTF8, "application/json");
        using var response = await client.SendAsync(request);
        var text = await response.Content.ReadAsStringAsync();
        return ((int)response.StatusCode, text == "" ? null : JsonNode.Parse(text));
    }

    /// <summary>The status and the body, in single quotes.</summary>
    public static async Task<string> AnswerAsync(this HttpClient client, string call, string? json = null)
    {
        var (status, body) = await client.CallAsync(call, json);
        return $"{status} {body?.ToJsonString().Replace('"', '\'')}".Trim();
    }

    public static async Task<int> StatusAsync(this HttpClient client, string call, string? json = null) =>
        (await client.CallAsync(call, json)).Status;

    public static string Body(string filter, string criterion) =>
        $$"""{"filter":"{{filter}}","blueprint":{{Visit.One(criterion)}}}""";
}
