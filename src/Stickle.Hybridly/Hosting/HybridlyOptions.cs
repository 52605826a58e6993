using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.FileProviders;

namespace Stickle.Hybridly;

/// <summary>The settings of one group of pages.</summary>
public sealed class HybridlyOptions
{
    /// <summary>The title in the default <see cref="RootView"/>.</summary>
    public string Title { get; set; } = "";

    /// <summary>Writes the HTML document of a first load.</summary>
    public Func<RootDocument, ValueTask<string>> RootView { get; set; } = document => new(document.ToString());

    /// <summary>Vite's output, with <c>manifest.json</c> at its root. The group serves these files, to anyone.</summary>
    public IFileProvider? Assets { get; set; }

    /// <summary>The entry module on Vite's development server, such as <c>http://localhost:5173/main.ts</c>.</summary>
    public Uri? DevelopmentEntry { get; set; }

    /// <summary>A browser that holds another version loads the page anew. By default, a hash of Vite's manifest.</summary>
    public string? Version { get; set; }

    /// <summary>How properties are written. By default, names and enum values are in camel case.</summary>
    public JsonSerializerOptions Json { get; set; } = DefaultJson;

    /// <summary>When false, tables have no actions and the group has no endpoint for them.</summary>
    public bool EnableTableActions { get; set; } = true;

    /// <summary>Who may run table actions, among those who may see the table's page. The others are sent none.</summary>
    public Func<HttpContext, Task<bool>>? AuthorizeTableActions { get; set; }

    internal static JsonSerializerOptions DefaultJson { get; } = new(JsonSerializerOptions.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    internal IReadOnlyList<Func<HttpContext, object>> Shared { get; private set; } = [];

    internal IReadOnlyList<string> Persistent { get; private set; } = [];

    /// <summary>Takes <see cref="Assets"/> from embedded resources, each named by the prefix and its path with slashes.</summary>
    public HybridlyOptions UseEmbeddedAssets(Assembly assembly, string prefix)
    {
        Assets = new EmbeddedAssets(assembly, prefix);
        return this;
    }

    /// <summary>Adds an object's members to every view's properties. A view's own property of the same name wins.</summary>
    public HybridlyOptions Share(Func<HttpContext, object> properties)
    {
        Shared = [.. Shared, properties];
        return this;
    }

    /// <summary>Names, by dotted path, properties that every partial reload returns.</summary>
    public HybridlyOptions Persist(params string[] paths)
    {
        Persistent = [.. Persistent, .. paths];
        return this;
    }

    internal HybridlyOptions Copy() => (HybridlyOptions)MemberwiseClone();

    internal static HybridlyOptions Of(HttpContext http) => http.GetEndpoint()?.Metadata.GetMetadata<HybridlyOptions>()
        ?? throw new InvalidOperationException(
            $"{http.Request.Path} is not a Hybridly endpoint. Map it on the group that MapHybridly returns.");
}
