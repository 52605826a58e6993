using System.Text.Json;

namespace Stickle.Hybridly;

/// <summary>Which properties a request asks for, by dotted path.</summary>
internal sealed class PropertySelection(string[] only, string[] except, string[] persistent)
{
    public const int MaxPaths = 256;

    /// <summary>With empty lists the client replaces its properties instead of merging, so it needs all of them.</summary>
    public bool IsPartial => only.Length + except.Length > 0;

    /// <summary>The client fetches deferred properties for a page, but not for a dialog.</summary>
    public bool CanDefer { get; private init; } = true;

    private string[]? Named { get; init; }

    public static bool HeadersAreValid(HttpRequest request) =>
        Paths(request, Protocol.Only) is not null && Paths(request, Protocol.Except) is not null;

    public static PropertySelection For(HttpRequest request, string? component, string[] persistent) =>
        request.IsHybrid() && component is not null && request.Header(Protocol.PartialComponent) == component
            ? new(Paths(request, Protocol.Only) ?? [], Paths(request, Protocol.Except) ?? [], persistent)
            : new([], [], persistent) { CanDefer = component is not null };

    /// <summary>The client never merges a dialog's properties, so a reload can add to them but not narrow them.</summary>
    public static PropertySelection ForDialog(HttpRequest request) =>
        new([], [], []) { CanDefer = false, Named = Paths(request, Protocol.Only) ?? [] };

    /// <summary>Whether the property, or something in it, is to be sent.</summary>
    public bool Wants(string path) =>
        Touches(persistent, path) || ((only.Length == 0 || Touches(only, path)) && !Covers(except, path));

    /// <summary>Whether all that is in the property is to be sent.</summary>
    public bool WantsAll(string path) =>
        Covers(persistent, path) || ((only.Length == 0 || Covers(only, path)) && !Touches(except, path));

    /// <summary>Whether the property is asked for, rather than merely not left out.</summary>
    public bool Names(string path) => Touches(Named ?? only, path) || Touches(persistent, path);

    private static bool Covers(string[] paths, string path) => Array.Exists(paths, outer => IsWithin(path, outer));

    private static bool Touches(string[] paths, string path) =>
        Array.Exists(paths, other => IsWithin(path, other) || IsWithin(other, path));

    private static bool IsWithin(string inner, string outer) => outer.Length == 0
        || (inner.StartsWith(outer, StringComparison.Ordinal) && (inner.Length == outer.Length || inner[outer.Length] == '.'));

    private static string[]? Paths(HttpRequest request, string header)
    {
        try
        {
            var paths = request.Header(header) is { } json ? JsonSerializer.Deserialize<string[]>(json) : [];
            return paths is { Length: <= MaxPaths } && !Array.Exists(paths, string.IsNullOrEmpty) ? paths : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
