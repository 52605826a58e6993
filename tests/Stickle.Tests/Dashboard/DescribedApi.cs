using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;

namespace Stickle.Tests.Dashboard;

/// <summary>
/// Calls the API, and holds every answer against the OpenAPI document and against the secret in the app's rows.
/// </summary>
internal sealed class DescribedApi(Site site, JsonNode document)
{
    private readonly HashSet<string> _called = [];

    public IEnumerable<string> NeverCalled => document["paths"]!.AsObject()
        .SelectMany(path => path.Value!.AsObject().Select(operation => (string)operation.Value!["operationId"]!)).Except(_called);

    public static async Task<DescribedApi> OfAsync(Site site) => new(site, (await site.CallAsync("GET openapi.json")).Json);

    public async Task<JsonNode?> CallAsync(string call, string? body = null, int status = 200)
    {
        var answer = await site.CallAsync(call, body);
        Assert.True(answer.Status == status, $"{call} answered {answer.Status}: {answer.Text} {string.Join('\n', site.Log)}");
        Assert.DoesNotContain(Person.Secret, answer.Text);

        var parts = call.Split(' ', '?');
        var operation = document["paths"]!.AsObject()
            .Single(path => Regex.IsMatch($"/{parts[1]}", $"^{Regex.Replace(path.Key, @"\{\w+\}", "[^/]+")}$"))
            .Value![parts[0].ToLowerInvariant()]!;
        _called.Add((string)operation["operationId"]!);
        var response = operation["responses"]![status < 400 ? $"{status}" : "default"]!;
        if (status == 204)
        {
            return null;
        }

        var schema = response["content"]![answer.Response.Content.Headers.ContentType!.MediaType!]!["schema"]!.DeepClone();
        schema["$defs"] = document["components"]!["schemas"]!.DeepClone();
        var verdict =
            JsonSchema.FromText(schema.ToJsonString().Replace("#/components/schemas/", "#/$defs/")).Evaluate(answer.Json);
        Assert.True(verdict.IsValid, $"{call} answered with what its schema does not allow: {answer.Text}");
        return answer.Json;
    }

    /// <summary>Follows the cursors of a list, two items at a time.</summary>
    public async Task<JsonArray> AllAsync(string path)
    {
        var (all, cursor) = (new JsonArray(), (string?)"");
        while (cursor is not null && await CallAsync($"GET {path}?limit=2&cursor={cursor}") is { } page)
        {
            Assert.InRange(page["items"]!.AsArray().Count, 1, 2);
            page["items"]!.AsArray().ToList().ForEach(item => all.Add(item!.DeepClone()));
            cursor = (string?)page["next"];
        }

        return all;
    }
}
