using Stickle.Describing;
using Stickle.Filters;
using Stickle.Storage;
using Stickle.Time;
using Stickle.Translation;

namespace Stickle.Explaining;

/// <summary>When one subject did things, and in what order.</summary>
internal static class OrderFindings
{
    public static async Task<Finding> SeenAsync(SeenNode node, Inquiry inquiry)
    {
        var (context, extreme) = (inquiry.Context, Sql.Raw(node.Seen == Seen.FirstSeen ? "min" : "max"));
        var (from, until) = (Instant.Min, Instant.Max);
        if (!node.Source.NeedsRawEvents)
        {
            var days = Pool.Rows(context, $"day", part => $"""
                SELECT subject, day FROM {part.Tables.Daily} WHERE {SourceRows.HasMetric(node.Source, part)}{part.Restriction}
                """);
            if (await inquiry.ReadOneAsync(
                $"SELECT {extreme}(day) FROM (\n{days}\n) days",
                row => row.IsDBNull(0) ? (int?)null : row.GetInt32(0)) is not { } day)
            {
                return Never();
            }

            (from, until) = (context.Calendar.StartOf(day), context.Calendar.StartOf(day + 1));
            if (day < context.Settings.RawFromDay)
            {
                return Found(DayCalendar.DateOf(day), from, until);
            }
        }

        return await inquiry.ReadOneAsync(
            $"SELECT {extreme}(at) FROM (\n{Events(node.Source, from, until, context)}\n) events",
            row => inquiry.InstantOrNull(row, 0)) is { } at
            ? Found(new DateTimeOffset(at.Utc), at, at.Next)
            : Never();

        Finding Never() => new(node.Test.MatchesMissing(), null, "never");

        Finding Found(object time, Instant start, Instant end) => new(
            node.Test is TimeTest test ? test.Passes(start, end, wholeDays: false, context) : !node.Test.MatchesMissing(),
            time,
            Words.Value(time));
    }

    /// <summary>The value is the most steps that were taken in order, within the limits.</summary>
    public static async Task<Finding> SequenceAsync(SequenceNode node, Inquiry inquiry)
    {
        var context = inquiry.Context;
        var (from, until) = node.During.Resolve(context.Now, context.Calendar);
        for (var steps = node.Steps.Count; steps > 0; steps--)
        {
            var chains = steps > 1
                ? SequenceQuery.Matches(node with { Steps = [.. node.Steps.Take(steps)] }, context)
                : (Sql)$"SELECT at AS began, at FROM (\n{Events(node.Steps[0], from, until, context)}\n) events";
            var found = await inquiry.ReadAsync(
                $"SELECT began, at FROM (\n{chains}\n) found ORDER BY at DESC LIMIT 1",
                row => (inquiry.InstantOrNull(row, 0), inquiry.InstantOrNull(row, 1)));
            if (found is [var (began, at)])
            {
                return Reached(steps, steps > 1 ? $", from {began} to {at}" : $", at {at}");
            }
        }

        return Reached(0, "");

        Finding Reached(decimal steps, string when) =>
            new(steps == node.Steps.Count, steps, $"{Words.Value(steps)} of {Words.Count(node.Steps.Count, "step")}{when}");
    }

    /// <summary>The value is how many of the events went unfollowed.</summary>
    public static async Task<Finding> UnfollowedAsync(UnfollowedNode node, Inquiry inquiry)
    {
        var context = inquiry.Context;
        var (from, until) = node.During.Resolve(context.Now, context.Calendar);
        var (count, last) = await inquiry.ReadOneAsync(
            $"SELECT count(*), max(at) FROM (\n{SequenceQuery.Matches(node, context)}\n) found",
            row => ((decimal)row.GetInt64(0), inquiry.InstantOrNull(row, 1)));
        var (done, recent) = await inquiry.ReadOneAsync(
            $"""
            SELECT count(*), count(*) FILTER (WHERE at > {context.Now - node.Within})
            FROM ({Events(node.Did, from, until, context)}) events
            """,
            row => (row.GetInt64(0), row.GetInt64(1)));
        var said = $"{Words.Value(count)} of {Words.Count(done, "time")}"
            + (last is null ? "" : $", the last at {last}")
            + (recent == 0 ? "" : $"; the time after {Words.Value(recent)} has yet to run out");
        return new(count > 0, count, done == 0 ? "they did not do the first" : said);
    }

    private static Sql Events(Source source, Instant from, Instant until, TranslationContext context) =>
        Pool.Rows(context, $"at", part => SourceRows.Raw($"at", source, from, until, part));
}
