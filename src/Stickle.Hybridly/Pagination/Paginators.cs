using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Stickle.Hybridly;

/// <summary>A page of records, in the shape that the client's paginator types share.</summary>
public abstract class PageOf<T>
{
    private protected PageOf(IReadOnlyList<T> data, JsonObject meta) => (Data, Meta) = (data, meta);

    /// <summary>The records.</summary>
    [JsonPropertyName("data")]
    public IReadOnlyList<T> Data { get; }

    /// <summary>Where the page is among the others, and their addresses.</summary>
    [JsonPropertyName("meta")]
    public JsonObject Meta { get; }
}

/// <summary>A numbered page that knows how many records there are.</summary>
public sealed class Paginator<T> : PageOf<T>
{
    internal Paginator(IReadOnlyList<T> data, JsonObject meta, JsonArray links)
        : base(data, meta) => Links = links;

    /// <summary>Links to the previous page, the first, those nearby, the last and the next.</summary>
    [JsonPropertyName("links")]
    public JsonArray Links { get; }

    /// <summary>The same page with each record transformed.</summary>
    public Paginator<TResult> Select<TResult>(Func<T, TResult> transform) => new([.. Data.Select(transform)], Meta, Links);
}

/// <summary>A numbered page that knows only whether another follows.</summary>
public sealed class SimplePaginator<T> : PageOf<T>
{
    internal SimplePaginator(IReadOnlyList<T> data, JsonObject meta)
        : base(data, meta)
    {
    }

    /// <summary>The same page with each record transformed.</summary>
    public SimplePaginator<TResult> Select<TResult>(Func<T, TResult> transform) => new([.. Data.Select(transform)], Meta);
}

/// <summary>A page with cursors for the pages beside it.</summary>
public sealed class CursorPaginator<T> : PageOf<T>
{
    internal CursorPaginator(IReadOnlyList<T> data, JsonObject meta)
        : base(data, meta)
    {
    }

    /// <summary>The same page with each record transformed.</summary>
    public CursorPaginator<TResult> Select<TResult>(Func<T, TResult> transform) => new([.. Data.Select(transform)], Meta);
}
