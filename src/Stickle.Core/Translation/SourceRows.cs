using Stickle.Facts;
using Stickle.Filters;
using Stickle.Models;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>Finds the rows of a <see cref="Source"/> for one model, in the rollups and among raw events.</summary>
internal static class SourceRows
{
    public static MetricKind KindOf(Source source) => source.Kind switch
    {
        SourceKind.RequestCount => MetricKind.Request,
        SourceKind.SessionCount => MetricKind.Session,
        SourceKind.Number => MetricKind.Attribute,
        _ => MetricKind.Event,
    };

    /// <summary>Whether a row's <c>metric</c> is one that the source names.</summary>
    public static Sql HasMetric(Source source, TranslationContext context) => source.Reach switch
    {
        Reach.Named => (Sql)$"metric = {context.MetricId(KindOf(source), source.Name)}",
        Reach.OneOf => context.Dialect.IsOneOf(
            $"metric",
            KeyType.Integer,
            [.. source.Names.Select(name => (object)Metric.Of(context.Model.Id, MetricKind.Event, name).Id)]),
        _ => IsAmongStored(source, context),
    };

    /// <summary>Whether a raw event is one of the source's.</summary>
    public static Sql Matches(Source source, TranslationContext context)
    {
        var named = source is { Kind: SourceKind.RequestCount, Reach: Reach.Named }
            && context.MetricId(MetricKind.Request, source.Name) is var path
                ? (Sql)$"(metric = {path} OR route = {path})"
                : HasMetric(source, context);
        return source.Where is null ? named : (Sql)$"{named} AND {PropertyCondition.For(source.Where, context)}";
    }

    /// <summary>The subject and these columns of each of the source's raw events in a range. It ends in its WHERE.</summary>
    public static Sql Raw(Sql columns, Source source, Instant from, Instant until, TranslationContext context) => $"""
        SELECT subject, {columns} FROM {context.Tables.Events}
        WHERE at >= {from} AND at < {until} AND {Matches(source, context)}{context.Restriction}
        """;

    private static Sql IsAmongStored(Source source, TranslationContext context)
    {
        Sql names = $"{context.Storage.Tables.Metrics} WHERE model = {context.Model.Id} AND kind = {(short)KindOf(source)}";
        if (source.Reach == Reach.Under)
        {
            var path = Metric.Of(context.Model.Id, MetricKind.Request, source.Name).Name;
            names = $"{names} AND (name = {path} OR {context.Dialect.BeginsWith($"name", Sql.Value(path.TrimEnd('/') + "/"))})";
        }

        // A few subjects have fewer rows than a model has names. A list leads the planner to the index, but paths are too many.
        return context.IsRestricted ? (Sql)$"EXISTS (SELECT 1 FROM {names} AND id = metric)"
            : source.Reach == Reach.Any ? context.Dialect.IsAmong($"metric", $"id", names)
            : (Sql)$"metric IN (SELECT id FROM {names})";
    }
}
