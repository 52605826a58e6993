using System.Globalization;
using Stickle.Filters;
using Stickle.Storage;
using Stickle.Time;

namespace Stickle.Translation;

/// <summary>
/// Sequences, from one sort of the events. Joining the steps would be quadratic in a subject's events. An event has a row
/// for each <c>step</c> that it can be, and at one instant later steps sort first, so no step sees another of its instant.
/// </summary>
internal static class SequenceQuery
{
    private static readonly Sql SoFar = $"OVER (PARTITION BY subject ORDER BY at, step DESC ROWS UNBOUNDED PRECEDING)";

    public static SubjectSet For(SequenceNode node, TranslationContext context) =>
        new($"SELECT subject FROM (\n{Matches(node, context)}\n) matches GROUP BY subject", MatchesInside: true);

    public static SubjectSet For(UnfollowedNode node, TranslationContext context) =>
        new($"SELECT subject FROM (\n{Matches(node, context)}\n) matches GROUP BY subject", MatchesInside: true);

    /// <summary>
    /// A row for each last step that completes the sequence, <c>at</c>, with the latest first step that leads to it,
    /// <c>began</c>. If any first step is near enough, and has nothing forbidden after it, that one is.
    /// </summary>
    public static Sql Matches(SequenceNode node, TranslationContext context)
    {
        var (from, until) = node.During.Resolve(context.Now, context.Calendar);
        var steps = node.Steps.Select((source, index) => (Source: source, Number: index + 1));
        var events = Pool.Rows(context, $"at, step", part => Sql.UnionAll(
            (node.Without is null ? steps : steps.Append((Source: node.Without, Number: 0)))
            .Select(step => Rows(step.Source, step.Number, from, until, part))));
        var (broken, carried, unbroken) = node.Without is null
            ? (Sql.Empty, Sql.Empty, Sql.Empty)
            : ((Sql)$", max(at) FILTER (WHERE step = 0) {SoFar} AS broken",
                Sql.Raw(", broken"),
                Sql.Raw(" AND (broken IS NULL OR broken <= began)"));
        Sql rows =
            $"SELECT subject, at, step, max(at) FILTER (WHERE step = 1) {SoFar} AS began{broken} FROM (\n{events}\n) events";
        foreach (var step in Enumerable.Range(2, node.Steps.Count - 2).Select(Number))
        {
            rows = $"""
                SELECT subject, at, step, max(began) FILTER (WHERE step = {step}) {SoFar} AS began{carried} FROM (
                {rows}
                ) earlier WHERE step >= {step} AND began IS NOT NULL
                """;
        }

        var within = context.Dialect.IsWithin($"began", $"at", node.Within ?? TimeSpan.FromDays(StickleTime.MaxDaysFromNow));
        var last = Number(node.Steps.Count);
        return $"SELECT subject, began, at FROM (\n{rows}\n) chains WHERE step = {last} AND {within}{unbroken}";
    }

    /// <summary>A row for each event, <c>at</c>, whose time has run out with nothing following it.</summary>
    public static Sql Matches(UnfollowedNode node, TranslationContext context)
    {
        var (from, end) = node.During.Resolve(context.Now, context.Calendar);
        var until = Instant.Earlier(end, context.Now.Next - node.Within);
        var events = Pool.Rows(context, $"at, step", part => Sql.UnionAll(
            Rows(node.Did, 1, from, until, part),
            Rows(node.NotFollowedBy, 2, from, until + node.Within, part)));
        return $"""
            SELECT subject, at FROM (
            SELECT subject, at, step, min(at) FILTER (WHERE step = 2)
                OVER (PARTITION BY subject ORDER BY at DESC, step ROWS UNBOUNDED PRECEDING) AS followed
            FROM (
            {events}
            ) events
            ) chains WHERE step = 1 AND ({context.Dialect.IsWithin($"at", $"followed", node.Within)}) IS NOT TRUE
            """;
    }

    private static Sql Rows(Source source, int step, Instant from, Instant until, TranslationContext context) =>
        SourceRows.Raw($"at, {Number(step)} AS step", source, from, until, context);

    private static Sql Number(int step) => Sql.Raw(step.ToString(CultureInfo.InvariantCulture));
}
