using System.Buffers;
using System.Collections.Frozen;
using System.IO.Enumeration;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticAssets;
using Stickle.Hosting;

namespace Stickle.Requests;

/// <summary>Tells the requests that say nothing of what a person did.</summary>
internal sealed class IgnoredRequests(StickleRuntime runtime)
{
    private static readonly FrozenSet<string> Probes = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        ["/health", "/healthz", "/alive", "/livez", "/readyz", "/favicon.ico", "/robots.txt"]);

    // Crawlers name themselves or give a URL. HTTP libraries and headless browsers are not here: people sign in with those.
    private static readonly SearchValues<string> Bots = SearchValues.Create(
        [
            "bot/", "bot-", "bot;", "bot)", "-bot", "crawl", "spider", "slurp", "scrapy", "http://", "https://", "googlebot",
            "telegrambot", "facebookexternalhit", "whatsapp/", "preview/", "mediapartners", "google-inspectiontool",
            "lighthouse", "pingdom", "uptime", "statuscake", "site24x7", "synthetics", "healthcheck", "kube-probe",
        ],
        StringComparison.OrdinalIgnoreCase);

    private readonly StickleRequestOptions _options = runtime.Options.Requests;
    private volatile PathString[] _prefixes = ["/_framework", "/_blazor"];

    public void AddPrefix(PathString prefix) => _prefixes = prefix.HasValue ? [.. _prefixes, prefix] : _prefixes;

    public static bool IsEndpoint(Endpoint? endpoint, PathString path) => endpoint is null
        ? Path.HasExtension(path.Value)
        : endpoint.DisplayName == "Health checks"
            || endpoint.Metadata.GetMetadata<OwnRoute>() is not null
            || endpoint.Metadata.GetMetadata<StaticAssetDescriptor>() is not null;

    /// <summary>Whether the browser asks on its own account, or Hybridly replays a page in memory.</summary>
    public static bool IsSpeculative(HttpRequest request) =>
        HttpMethods.IsOptions(request.Method)
        || request.Headers.ContainsKey("Sec-Purpose")
        || request.Headers.ContainsKey("x-hybrid-replay");

    public bool IsBot(HttpRequest request) =>
        _options.IgnoreBots && request.Headers.UserAgent.ToString().AsSpan().ContainsAny(Bots);

    public bool IsPath(PathString path)
    {
        foreach (var prefix in _prefixes)
        {
            if (path.StartsWithSegments(prefix))
            {
                return true;
            }
        }

        var bare = (path.Value ?? "").TrimEnd('/');
        return Probes.Contains(bare) || (_options.Ignore.Count > 0 && MatchesPattern(bare));
    }

    // With and without a last slash, so that /admin/* covers /admin, and /admin covers /admin/.
    private bool MatchesPattern(string bare) => _options.Ignore.Any(pattern =>
        FileSystemName.MatchesSimpleExpression(pattern, bare) || FileSystemName.MatchesSimpleExpression(pattern, bare + "/"));
}
