using System.Net;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Extensions.FileProviders;

namespace Stickle.Hybridly;

/// <summary>Reads Vite's manifest, and serves the files that it lists.</summary>
internal static class ViteAssets
{
    public const string Route = "/_hybridly/files/";

    private static readonly ConditionalWeakTable<IFileProvider, Manifest> Manifests = [];
    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    public static string? VersionOf(HybridlyOptions options) =>
        options.Version ?? (options is { Assets: { } assets, DevelopmentEntry: null } ? Read(assets).Hash : null);

    public static string Tags(HttpContext http, HybridlyOptions options)
    {
        if (options.DevelopmentEntry is { } entry)
        {
            return Script(new Uri(entry, "/@vite/client").AbsoluteUri) + Script(entry.AbsoluteUri);
        }

        if (options.Assets is null)
        {
            return "";
        }

        var (manifest, root) = (Read(options.Assets), Mount.RootOf(http) + Route);
        return string.Concat(manifest.Styles
            .Select(file => $"""<link rel="stylesheet" href="{WebUtility.HtmlEncode(root + file)}">""")
            .Concat(manifest.Scripts.Select(file => Script(root + file))));

        static string Script(string url) => $"""<script type="module" src="{WebUtility.HtmlEncode(url)}"></script>""";
    }

    public static Task ServeAsync(HttpContext http, IFileProvider assets)
    {
        if (http.Request.RouteValues["file"] is not string name || !Read(assets).Files.Contains(name)
            || assets.GetFileInfo(name) is not { Exists: true } file)
        {
            return Results.NotFound().ExecuteAsync(http);
        }

        // Vite puts a hash of each file in its name.
        http.Response.Headers.CacheControl = "public, max-age=31536000, immutable";
        http.Response.Headers.XContentTypeOptions = "nosniff";
        return Results.Stream(file.CreateReadStream(), ContentTypes.TryGetContentType(name, out var type) ? type : null)
            .ExecuteAsync(http);
    }

    private static Manifest Read(IFileProvider assets)
    {
        if (assets.GetFileInfo("manifest.json") is not { Exists: true } file)
        {
            throw new InvalidOperationException(
                "HybridlyOptions.Assets has no manifest.json. Run vite build with the hybridly() plugin.");
        }

        if (Manifests.TryGetValue(assets, out var known) && known.Modified == file.LastModified)
        {
            return known;
        }

        using var stream = file.CreateReadStream();
        var chunks = JsonSerializer.Deserialize<Dictionary<string, Chunk>>(stream, JsonSerializerOptions.Web)!;
        var entries = chunks.Values.Where(chunk => chunk.IsEntry).ToList();
        var loaded = entries.ToList();
        for (var i = 0; i < loaded.Count; i++)
        {
            loaded.AddRange([.. (loaded[i].Imports ?? []).Select(name => chunks[name]).Except(loaded)]);
        }

        // Without code splitting for CSS, the one style sheet belongs to no chunk.
        var styles = Enumerable.Reverse(loaded).SelectMany(chunk => chunk.Css ?? [])
            .Concat(chunks.TryGetValue("style.css", out var sheet) ? [sheet.File] : [])
            .Concat(entries.Select(chunk => chunk.File).Where(IsStyle));
        var manifest = new Manifest(
            file.LastModified,
            Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(chunks)), 0, 8),
            [.. entries.Select(chunk => chunk.File).Where(name => !IsStyle(name))],
            [.. styles.Distinct()],
            [.. chunks.Values.SelectMany(chunk => (string[])[chunk.File, .. chunk.Css ?? [], .. chunk.Assets ?? []])]);
        Manifests.AddOrUpdate(assets, manifest);
        return manifest;

        static bool IsStyle(string name) => name.EndsWith(".css", StringComparison.Ordinal);
    }

    private sealed record Chunk(string File, bool IsEntry, string[]? Imports, string[]? Css, string[]? Assets);

    private sealed record Manifest(
        DateTimeOffset Modified, string Hash, string[] Scripts, string[] Styles, HashSet<string> Files);
}
