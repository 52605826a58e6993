using Stickle.Filters;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>
/// Two steps with nothing forbidden between them. Only the next event after each first step matters, and a database that
/// can search for it need not sort the first steps, as <see cref="SequenceQuery"/> does.
/// </summary>
internal static class PairQuery
{
    /// <summary>Null for any other sequence, and for a database that cannot.</summary>
    public static SubjectSet? For(SequenceNode node, TranslationContext context)
    {
        if (node is not { Steps: [var first, var second], Without: null })
        {
            return null;
        }

        var (from, until) = node.During.Resolve(context.Now, context.Calendar);
        var pairs = context.Dialect.WithNext(
            Times(first, from, until, context), Times(second, from, until, context), orNone: false);
        return Having(pairs, IsWithin(node.Within ?? TimeSpan.FromDays(StickleTime.MaxDaysFromNow), context));
    }

    /// <summary>Null for a database that cannot.</summary>
    public static SubjectSet? For(UnfollowedNode node, TranslationContext context)
    {
        var (from, end) = node.During.Resolve(context.Now, context.Calendar);
        var until = Instant.Earlier(end, context.Now.Next - node.Within);
        var pairs = context.Dialect.WithNext(
            Times(node.Did, from, until, context), Times(node.NotFollowedBy, from, until + node.Within, context), orNone: true);
        return Having(pairs, $"({IsWithin(node.Within, context)}) IS NOT TRUE");
    }

    private static Sql Times(Source source, Instant from, Instant until, TranslationContext context) =>
        Pool.Rows(context, $"at", part => SourceRows.Raw($"at", source, from, until, part));

    private static Sql IsWithin(TimeSpan span, TranslationContext context) => context.Dialect.IsWithin($"at", $"followed", span);

    private static SubjectSet? Having(Sql? pairs, Sql test) =>
        pairs is null ? null : new($"SELECT subject FROM (\n{pairs}\n) pairs WHERE {test} GROUP BY subject", MatchesInside: true);
}
