using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Stickle.Hybridly.Tests;

/// <summary>Sends what the client would, with its cookies. It follows no redirect.</summary>
public sealed class Visitor(Uri root)
{
    private static readonly HttpClient Client = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        UseProxy = false,
    });

    public CookieContainer Cookies { get; } = new();

    /// <summary>A first load.</summary>
    public Task<Answer> LoadAsync(string url, params string[] headers) => SendAsync(HttpMethod.Get, url, null, headers);

    /// <summary>Headers are written as <c>name: value</c>.</summary>
    public Task<Answer> GetAsync(string url, params string[] headers) => LoadAsync(url, ["x-hybrid: true", .. headers]);

    public Task<Answer> PostAsync(string url, object body, params string[] headers) => SendAsync(
        HttpMethod.Post, url, body as HttpContent ?? JsonContent.Create(body), ["x-hybrid: true", Token(url), .. headers]);

    /// <summary>The records of the property <c>page</c>, on this page and up to nine more.</summary>
    public async Task<string> WalkAsync(string? url)
    {
        List<JsonNode?> records = [];
        for (var pages = 0; url is not null && pages < 10; pages++)
        {
            var page = (await GetAsync(url)).Properties["page"]!;
            records.AddRange(page["data"]!.AsArray());
            url = (string?)page["meta"]!["next_page_url"];
        }

        return string.Join(' ', records);
    }

    public string Token(string url) => $"X-XSRF-TOKEN: {Cookies.GetCookies(new(root, url))["XSRF-TOKEN"]?.Value}";

    public async Task<Answer> SendAsync(HttpMethod method, string url, HttpContent? body, params string[] headers)
    {
        var address = new Uri(root, url);
        using var request = new HttpRequestMessage(method, address) { Content = body };
        foreach (var header in headers.Append($"Cookie: {Cookies.GetCookieHeader(address)}").Append("Accept: text/html"))
        {
            request.Headers.TryAddWithoutValidation(header.Split(": ")[0], header.Split(": ", 2)[1]);
        }

        using var response = await Client.SendAsync(request);
        foreach (var cookie in response.Headers.TryGetValues("Set-Cookie", out var cookies) ? cookies : [])
        {
            Cookies.SetCookies(address, cookie);
        }

        return new((int)response.StatusCode, response.Headers, await response.Content.ReadAsStringAsync());
    }
}

public sealed partial record Answer(int Status, HttpResponseHeaders Headers, string Text)
{
    public JsonNode Payload => Text.StartsWith('{') ? JsonNode.Parse(Text)!
        : Attribute().Match(Text) is { Success: true } found ? JsonNode.Parse(WebUtility.HtmlDecode(found.Groups[1].Value))!
        : throw new InvalidOperationException($"No payload, but {Status}: {Text}");

    public JsonNode Properties => Payload["view"]!["properties"]!;

    public (int, string?) Redirect => (Status, Header("Location") ?? Header("x-hybrid-external"));

    public string? Header(string name) => Headers.NonValidated.TryGetValues(name, out var values) ? values.ToString() : null;

    [GeneratedRegex("data-payload=\"([^\"]*)\"")]
    private static partial Regex Attribute();
}

public static class JsonAssert
{
    /// <summary>Compares whole values, in any order of members. Single quotes stand for double ones.</summary>
    public static void Is(this JsonNode? actual, string expected) => Assert.True(
        JsonNode.DeepEquals(
            JsonNode.Parse(expected.Replace('\'', '"')), actual), $"Not {expected}\nbut {actual?.ToJsonString()}");

    public static JsonNode? Pluck(this JsonNode? list, string name) =>
        JsonSerializer.SerializeToNode(list!.AsArray().Select(item => item![name]));
}
