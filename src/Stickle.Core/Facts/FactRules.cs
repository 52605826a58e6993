using Stickle.Models;
using Stickle.Time;

namespace Stickle.Facts;

/// <summary>The limits on facts. Every way in builds its facts here, so what it queues can be stored.</summary>
internal static class FactRules
{
    public const int MaxNameLength = 200;
    public const int MaxPathLength = 2_000;
    public const int MaxIdLength = 400;
    public const decimal MaxValue = 1_000_000_000_000_000m;

    private static long _sequence;

    public static Instant Earliest { get; } = Instant.From(new DateTime(1900, 1, 1));

    public static Instant Latest { get; } = Instant.From(new DateTime(2200, 1, 1));

    public static EventFact Event(
        StoredModel model,
        object subject,
        string name,
        Instant at,
        decimal? value,
        string? properties,
        string? id,
        bool offline) =>
        WithId(
            new(model, subject, EventMetric(model, name), Time(at))
            {
                Value = Value(value),
                Properties = properties,
                Offline = offline,
            },
            id);

    public static EventFact Request(
        StoredModel model, object subject, string path, string? route, Instant at, string? properties, string? id)
    {
        var metric = PathMetric(model, path);
        var template = string.IsNullOrEmpty(route) ? metric : PathMetric(model, route);
        return WithId(
            new(model, subject, metric, Time(at))
            {
                Route = template == metric ? null : template,
                IsOwnRoute = template == metric && route is { Length: > 0 },
                Properties = properties,
            },
            id);
    }

    public static AttributeFact Attribute(StoredModel model, object subject, string name, object? value, Instant at) =>
        new(model, subject, AttributeMetric(model, name), Time(at), AttributeValue.From(value));

    public static Metric EventMetric(StoredModel model, string name) =>
        Metric.Of(model.Id, MetricKind.Event, Name(name, "An event name", MaxNameLength));

    public static Metric AttributeMetric(StoredModel model, string name) =>
        Metric.Of(model.Id, MetricKind.Attribute, Name(name, "An attribute name", MaxNameLength));

    public static string Name(string? name, string what, int limit) =>
        string.IsNullOrWhiteSpace(name) ? throw new StickleInputException($"{what} cannot be empty.")
        : name.Length > limit
            ? throw new StickleInputException(
                $"{what} may have {limit} characters; {StoredText.Quote(name)} has {name.Length}.")
        : name;

    public static Instant Time(Instant at) => at >= Earliest && at < Latest
        ? at
        : throw new StickleInputException($"The time {at} is outside the years 1900 to 2199.");

    /// <summary>The value, rounded to six decimal places.</summary>
    public static decimal? Value(decimal? value) => value switch
    {
        null => null,
        > MaxValue or < -MaxValue => throw new StickleInputException(
            FormattableString.Invariant($"The value {value} is past the limit of ±{MaxValue:N0}.")),
        _ => Math.Round(value.Value, 6, MidpointRounding.AwayFromZero),
    };

    /// <summary>
    /// A rising number for <see cref="AttributeFact.Sequence"/>. It follows the real clock, so it also rises across restarts.
    /// </summary>
    public static long NextSequence()
    {
        while (true)
        {
            var last = Volatile.Read(ref _sequence);
            var next = Math.Max(last + 1, TimeProvider.System.GetUtcNow().UtcTicks);
            if (Interlocked.CompareExchange(ref _sequence, next, last) == last)
            {
                return next;
            }
        }
    }

    private static Metric PathMetric(StoredModel model, string path)
    {
        Name(RequestPath.WithoutQuery(path) is { Length: > 0 } bare ? bare : "/", "A path", MaxPathLength);
        return Metric.Of(model.Id, MetricKind.Request, path);
    }

    public static EventFact WithId(EventFact fact, string? id) => string.IsNullOrEmpty(id) ? fact : fact with
    {
        Id = StoredText.Clean(Name(id, "An event id", MaxIdLength)),
        Identity = StableHash.Uuid(fact.Metric.Kind == MetricKind.Event ? "event" : "request", fact.Metric.Name, id),
    };
}
