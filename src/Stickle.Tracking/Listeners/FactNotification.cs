using System.Text.Json;
using MediatR;

namespace Stickle;

/// <summary>
/// A fact has been committed. A handler hears of it at most once, in the background, in the process that stored it.
/// </summary>
public abstract record FactNotification : INotification
{
    private protected static readonly JsonElement NoProperties = JsonElement.Parse("{}");

    /// <summary>The subject's model, such as <c>user</c>.</summary>
    public required string Model { get; init; }

    /// <summary>The subject's key, in the type of its key property. Null for an anonymous visitor.</summary>
    public required object? Key { get; init; }

    /// <summary>The id of an anonymous visitor. Null for a known subject.</summary>
    public string? AnonymousId { get; init; }

    /// <summary>The fact's own time, which is earlier than now if it arrived late.</summary>
    public required DateTimeOffset At { get; init; }
}

/// <summary>An event was stored. One that repeats an id is not.</summary>
public sealed record EventTracked : FactNotification
{
    /// <summary>What happened.</summary>
    public required string Name { get; init; }

    /// <summary>Its amount, if it has one.</summary>
    public decimal? Value { get; init; }

    /// <summary>A JSON object, which is empty if it has no properties.</summary>
    public JsonElement Properties { get; init; } = NoProperties;

    /// <summary>The id that its sender gave, if any.</summary>
    public string? Id { get; init; }

    /// <summary>It happened without the subject being present.</summary>
    public bool Offline { get; init; }
}

/// <summary>A page view or a request was stored.</summary>
public sealed record PageViewed : FactNotification
{
    /// <summary>The path as filters match it: in lower case, with no query string or trailing slash.</summary>
    public required string Path { get; init; }

    /// <summary>The template that served it, such as <c>/orders/{id}</c>, if that is known.</summary>
    public string? Route { get; init; }

    /// <summary>A JSON object, which is empty if it has no properties.</summary>
    public JsonElement Properties { get; init; } = NoProperties;
}

/// <summary>An attribute's current value became another. A repeat, or a value older than the current one, is no change.</summary>
public sealed record AttributeChanged : FactNotification
{
    /// <summary>The attribute.</summary>
    public required string Name { get; init; }

    /// <summary>The value before, if it had one.</summary>
    public StickleValue? OldValue { get; init; }

    /// <summary>The value now, unless it was cleared.</summary>
    public StickleValue? NewValue { get; init; }
}
