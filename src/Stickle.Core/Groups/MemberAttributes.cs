using System.Data.Common;
using Stickle.Facts;
using Stickle.Filters;
using Stickle.Hosting;
using Stickle.Storage;
using Stickle.Time;
using Stickle.Translation;

namespace Stickle.Groups;

internal sealed class MemberAttributes(StickleRuntime runtime, IServiceProvider scope) : IMemberAttributes
{
    private const int MaxDays = 36_600;

    public async Task<MemberAggregate> AggregateAsync(
        IStickleEntity group, string attribute, StickleTime? asOf = null, CancellationToken cancellationToken = default)
    {
        var numbers = new NumberBag();
        var rows = await ReadAsync(
            group,
            context => MemberNumberQuery.Numbers(Filter.AttributeName(attribute), asOf, context),
            row => row.GetDecimal(1),
            cancellationToken);
        rows.ForEach(number => numbers.Add(number));
        return numbers.Aggregate;
    }

    public async Task<IReadOnlyList<DailyMemberAggregate>> DailyAsync(
        IStickleEntity group, string attribute, DateOnly first, DateOnly last, CancellationToken cancellationToken = default)
    {
        var (from, days) = (DayCalendar.NumberOf(first), last.DayNumber - first.DayNumber + 1);
        if (days is < 1 or > MaxDays)
        {
            throw days < 1
                ? Window.Backwards(first, last)
                : new StickleInputException($"A daily series may have {MaxDays} days; this one has {days}.");
        }

        var changes = (await ReadAsync(
            group,
            context => Changes(Filter.AttributeName(attribute), from, from + days, context),
            row => (Day: row.GetInt32(1), Before: NumberOrNull(row, 2), After: NumberOrNull(row, 3)),
            cancellationToken)).ToLookup(change => change.Day);
        var (numbers, series) = (new NumberBag(), new List<DailyMemberAggregate>(days));
        foreach (var day in Enumerable.Range(from, days))
        {
            foreach (var (_, before, after) in changes[day])
            {
                numbers.Remove(before);
                numbers.Add(after);
            }

            series.Add(new(DayCalendar.DateOf(day), numbers.Aggregate));
        }

        return series;
    }

    // Each member's last value of each day, beside the one that it replaces. All earlier days count as the first.
    private static Sql Changes(string attribute, int fromDay, int untilDay, TranslationContext context)
    {
        HistoryHorizon.Check(attribute, context.Calendar.StartOf(fromDay), context.Settings);
        Sql day = $"CASE WHEN day < {fromDay} THEN {fromDay} ELSE day END";
        return Sql.UnionAll(Pool.MemberRows(context, $"day, replaced, number", members => $"""
            SELECT subject, day, lag(number) OVER (PARTITION BY subject ORDER BY day) AS replaced, number FROM (
            SELECT subject, {day} AS day, number,
                row_number() OVER (PARTITION BY subject, {day} ORDER BY {AttributeSql.LatestFirst}) AS place
            FROM {members.Tables.AttributeHistory}
            WHERE metric = {members.MetricId(MetricKind.Attribute, attribute)}
            AND at < {context.Calendar.StartOf(untilDay)}{members.Restriction}
            ) history WHERE place = 1
            """));
    }

    private static decimal? NumberOrNull(DbDataReader row, int ordinal) => row.IsDBNull(ordinal) ? null : row.GetDecimal(ordinal);

    private async Task<List<T>> ReadAsync<T>(
        IStickleEntity group,
        Func<TranslationContext, Sql> query,
        Func<DbDataReader, T> read,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(group);
        var (caller, model) = (runtime.ContextOf(scope), runtime.Models.Of(group));
        runtime.Groups.ThrowIfNoMembers(model);
        var context = TranslationContext.For(runtime, caller, model, await runtime.Schema.ReadyAsync(caller, cancellationToken));
        var sql = query(context with { Subjects = [model.KeyOf(group)] });
        await using var session = await StorageSession.OpenAsync(runtime.Storage, caller, owner: null, cancellationToken);
        return await session.QueryAsync(sql, read, cancellationToken);
    }
}
