using System.Globalization;

namespace Stickle.Facts;

/// <summary>The numbers are stored.</summary>
internal enum MetricKind : short
{
    Event = 1,
    Request = 2,
    Session = 3,
    Attribute = 4,
}

/// <summary>What a fact is about, within a model: an event name, a path or route, an attribute, or sessions.</summary>
internal sealed record Metric(long Id, int Model, MetricKind Kind, string Name)
{
    public static Metric Of(int model, MetricKind kind, string name)
    {
        var stored = StoredText.Clean(kind == MetricKind.Request ? RequestPath.Normalize(name) : name);
        var id = StableHash.Int64("metric", string.Create(CultureInfo.InvariantCulture, $"{model}/{(int)kind}"), stored);
        return new(id, model, kind, stored);
    }

    /// <summary>The same name in another model.</summary>
    public Metric In(int model) => Of(model, Kind, Name);
}
