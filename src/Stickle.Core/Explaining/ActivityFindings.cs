using Stickle.Describing;
using Stickle.Filters;
using Stickle.Translation;

namespace Stickle.Explaining;

/// <summary>One subject's aggregates over windows.</summary>
internal static class ActivityFindings
{
    public static Finding Of(Fraction? figure, NumberTest test) => new(test.Passes(figure), figure?.Nearest, Said(figure));

    public static async Task<Finding> AggregateAsync(AggregateNode node, Inquiry inquiry) =>
        Of(await MeasureAsync(node.Source, node.Aggregate, node.During, inquiry), node.Test);

    public static async Task<Finding> DeltaAsync(DeltaNode node, Inquiry inquiry)
    {
        var (earlier, later) = (await SideAsync(node.CompareTo), await SideAsync(node.During));
        var said = $"from {Said(earlier)} to {Said(later)}";
        if (earlier is not { } before || later is not { } after)
        {
            return new(false, null, said);
        }

        var change = after - before;
        var moved = change.Sign != 0 && node.Delta != (change.Sign > 0 ? Delta.Decreased : Delta.Increased);
        if (!node.Percent)
        {
            return new(moved && (node.Test?.Passes(change.Abs) ?? true), change.Nearest, said);
        }

        // From zero, a change is more than any percentage.
        if (before.Sign == 0)
        {
            var passes = node.Test?.Operator
                is null or NumberOperator.GreaterThan or NumberOperator.GreaterThanOrEqualTo or NumberOperator.NotEqualTo;
            return new(moved && passes, null, moved ? $"{said}, which is more than any percentage" : said);
        }

        var percent = change.Over(before.Abs).Over(0.01m);
        return new(moved && (node.Test?.Passes(percent.Abs) ?? true), percent.Nearest, $"{said}, a change of {percent}%");

        async Task<Fraction?> SideAsync(Window window) => node.Aggregate is { } aggregate
            ? await MeasureAsync(node.Source, aggregate, window, inquiry)
            : (await AttributeFindings.ValueBeforeAsync(
                node.Source.Name, window.Resolve(inquiry.Context.Now, inquiry.Context.Calendar).Until, inquiry)).Number;
    }

    public static async Task<Finding> PauseAsync(PauseNode node, Inquiry inquiry)
    {
        var counts = new List<decimal>();
        foreach (var window in node.Windows())
        {
            counts.Add((await MeasureAsync(node.Source, Aggregate.Count, window, inquiry))?.Nearest ?? 0);
        }

        return new(
            counts is [> 0, 0] or [> 0, 0, > 0],
            counts.ToArray(),
            string.Join(", then ", counts.Select(count => Words.Value(count))));
    }

    public static async Task<Finding> RegularAsync(RegularNode node, Inquiry inquiry)
    {
        var kept = await inquiry.ReadOneAsync(
            $"SELECT count(*) FROM (\n{LifecycleQuery.KeptPeriods(node, inquiry.Context)}\n) periods", row => row.GetInt64(0));
        return new(kept >= node.Periods, (decimal)kept, $"in {Words.Count(kept, ActivityClauses.Period(node))}");
    }

    private static Task<Fraction?> MeasureAsync(Source source, Aggregate aggregate, Window window, Inquiry inquiry)
    {
        var (rows, context) = (new DayRows(source, aggregate, inquiry.Context), inquiry.Context);
        return inquiry.MeasureAsync(
            rows.Total(side: null), PooledQuery.Days(rows, [WindowPlan.For(window, context)], useTotals: false, context));
    }

    private static string Said(Fraction? figure) => figure?.ToString() ?? Words.Value(null);
}
