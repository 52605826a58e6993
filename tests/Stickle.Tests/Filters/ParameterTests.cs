using System.Data.Common;
using Microsoft.EntityFrameworkCore.Diagnostics;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Filters;

public class ParameterTests
{
    private static readonly Values[] Variations =
    [
        new("alpha", 0, "-7d", "now"),
        new("bravo", 5, "2026-01-01", "2026-06-14"),
        new("charlie", 987654.25m, Noon.AddHours(-1), Noon),
        new("delta", -3, Noon.AddDays(-400), "2026-06-15"),
        new("echo", 0, "2026-06-01", "2026-06-01"),
    ];

    private static readonly Func<Values, Filter>[] Shapes =
    [
        v => Filter.EventCount(v.Text).Count().BetweenDates(v.Start, v.End).EqualTo(v.Number),
        v => Filter.RequestCount(v.Text).ActiveDays().BetweenDates(v.Start, v.End).LessThan(v.Number),
        v => Filter.EventValue(v.Text).Sum().BetweenDates(v.Start, v.End).Between(v.Number, v.Number + 1),
        v => Filter.Number(v.Text).Avg().BetweenDates(v.Start, v.End).NotEqualTo(v.Number),
        v => Filter.SessionCount().Sum().Decreased().BetweenDateRanges(("-14d", "-7d"), (v.Start, v.End)).GreaterThan(v.Number),
        v => Filter.Number(v.Text).Changed().BetweenDateRanges((v.Start, v.End), ("-7d", "now")).EqualTo(v.Number),
        v => Filter.Number(v.Text).GreaterThan(v.Number) | !Filter.Text(v.Text).Contains(v.Text),
        v => Filter.Date(v.Text).Between(v.Start, v.End) & Filter.Datetime(v.Text).WillOccurBefore(v.End),
        v => Filter.Text(v.Text).In(v.Text.Split('a')) | Filter.Number(v.Text).AsOf(v.End).NotIn(v.Number, 7),
        v => Filter.Text(v.Text).HeldFor(TimeSpan.FromDays(v.Text.Length)).EqualTo(v.Text) | Filter.Sample(v.Text.Length, v.Text),
        v => Filter.Number(v.Text).ChangedFrom(v.Number).To(1).BetweenDates(v.Start, v.End),
        v => Filter.MemberOf(
            Filter.Members(Filter.EventCount(v.Text).Count().BetweenDates(v.Start, v.End).EqualTo(v.Number))
                .AtLeast(v.Text.Length)),
        v => Filter.Boolean(v.Text).IsTrue() | Filter.Segment(v.Text).HasBeenInSegment(),
        v => Filter.Text("plan").EqualTo("alpha") | Filter.Text(v.Text).EqualTo(v.Text),
        v => Filter.EventValue(v.Text, v.Text).Where(Filter.Text(v.Text).Contains(v.Text) | Filter.Date(v.Text).IsAfter(v.End))
            .ActiveDays().BetweenDates(v.Start, v.End).EqualTo(v.Number),
        v => Filter.RequestCountUnder(v.Text).Regularly(1, 1, v.Text.Length, StickleInterval.Month),
        v => Filter.LastSeen(Filter.Event(v.Text.Select(letter => $"{letter}"))).Between(v.Start, v.End),
        v => Filter.Sequence(v.Text, "b").Within(TimeSpan.FromDays(v.Text.Length)).BetweenDates(v.Start, v.End),
        v => Filter.EventCount(v.Text).Stopped(TimeSpan.FromHours(v.Text.Length), TimeSpan.FromDays(v.Text.Length * 8)),
    ];

    [Theory, OnBoth]
    public async Task Other_values_compile_no_new_query_and_never_reach_the_text_of_the_SQL(Db db)
    {
        var (compilations, commands) = (0, new Commands());
        await using var app = await StartAsync(db, users: 1, new()
        {
            Context = (options, database) => database.Configure(options)
                .AddInterceptors(commands)
                .LogTo(_ => compilations++, [CoreEventId.QueryCompilationStarting])

                // A cache of its own, which other tests can neither fill nor empty.
                .EnableServiceProviderCaching(false),
        });
        foreach (var values in Variations)
        {
            await app.Get<ISavedSegments>().SaveAsync<User>(values.Text, Filter.All());
        }

        await app.Exporter.ExportAllAsync();

        // EF also compiles, once for all filters, the SQL of the app's keys and memberships.
        await app.MatchAsync(Filter.Sample(1, "first") & Filter.MemberOf(Filter.Members(Filter.All()).Any()));
        foreach (var shape in Shapes)
        {
            compilations = 0;
            commands.Texts.Clear();
            foreach (var values in Variations)
            {
                await app.MatchAsync(shape(values));
                app.Clock.Advance(TimeSpan.FromMinutes(7));
            }

            Assert.Equal(
                (shape(Variations[0]), 1, Variations.Length), (shape(Variations[0]), compilations, commands.Texts.Count));
            Assert.DoesNotMatch("alpha|bravo|charlie|987654|2026", Assert.Single(commands.Texts.Distinct()));
        }
    }

    private sealed record Values(string Text, decimal Number, StickleTime Start, StickleTime End);

    private sealed class Commands : DbCommandInterceptor
    {
        public List<string> Texts { get; } = [];

        public override DbCommand CommandInitialized(CommandEndEventData eventData, DbCommand result)
        {
            Texts.Add(result.CommandText);
            return result;
        }
    }
}
