using Stickle.Tests.Segments;
using static Stickle.Tests.History.HistorySteps;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.History;

public class StatisticsTests
{
    [Theory, OnBoth]
    public async Task Each_day_has_its_size_transitions_and_attributes_whether_or_not_a_worker_has_stored_it(Db db)
    {
        await using var app = await StartAsync(db, users: 3, new() { Classes = [typeof(Paying)] });
        await SetAsync(app, (1, 10.1m), (2, 20.2m), (3, 0));
        await app.Tracker.SetAttributeAsync(U(1), "plan", "pro");
        app.Clock.SetUtcNow(June(16, 9));
        await SetAsync(app, (1, 0), (3, 5));
        app.Clock.SetUtcNow(June(16, 15));
        await SetAsync(app, (1, 30));
        app.Clock.SetUtcNow(June(18, 15));
        await SetAsync(app, (2, "n/a"));
        string[] expected =
        [
            "15: 2 +2 -0 mrr 2/30.3/15.15/10.1/20.2",
            "16: 3 +2 -1 mrr 3/55.2/18.4/5/30",
            "17: 3 +0 -0 mrr 3/55.2/18.4/5/30",
            "18: 2 +0 -1 mrr 2/35/17.5/5/30",
        ];

        Assert.Equal(expected, await app.DaysAsync("Paying"));
        await app.RecordStatisticsAsync();
        await app.RecordStatisticsAsync();
        Assert.Equal(expected, await app.DaysAsync("Paying"));
        Assert.Equal(["6"], await app.SqlAsync(t => $"SELECT count(*) FROM {t.Statistics}"));

        var (reader, user) = (app.Get<ISegmentReader>(), U(1));
        var segment = await reader.GetAsync<Paying>();
        var days = await reader.StatisticsAsync(segment, new(2026, 6, 1), new(2026, 6, 30));
        var revenue = days.Select(day => (day.Date, day.Size, day.Attributes.GetValueOrDefault("mrr")?.Sum));
        Assert.Equal((June(18), 2, 35), revenue.Last());
        var stays = await reader.HistoryAsync(user);
        var timeInSegment = stays.Where(stay => stay.Segment == "Paying").Sum(stay => stay.Duration.TotalDays);
        Assert.Equal(2 + (21 / 24.0), timeInSegment);
        Assert.Equal(["Paying 15 12:00 to 16 09:00", "Paying 16 15:00 to"], await app.StaysAsync(1));
        Assert.Equal(["17: 3 +0 -0"], Lines(await reader.StatisticsAsync(segment, June(17), June(17), attributes: [])));
        Assert.Equal(["18: 2 +0 -1"], Lines(await reader.StatisticsAsync(segment, June(18), DateOnly.MaxValue, ["plan"])));
        Assert.Empty(await reader.StatisticsAsync(segment, DateOnly.MinValue, June(14)));
        await Assert.ThrowsAsync<StickleInputException>(() => reader.StatisticsAsync(segment, June(2), June(1)));
    }

    [Theory, OnBoth]
    public async Task A_model_counts_each_row_from_its_first_fact_until_it_is_deleted_or_erased(Db db)
    {
        await using var app = await StartAsync(db, users: 4);
        await app.Tracker.TrackAsync(U(1), "visit", at: June(12, 8));
        await app.Tracker.SetAttributeAsync(U(2), "big", decimal.MaxValue, at: June(15, 8));
        await app.Tracker.SetAttributeAsync(U(3), "big", decimal.MaxValue, at: June(15, 8));
        await app.Tracker.SetAttributeAsync(U(3), "seats", -2, at: June(14, 8));
        await app.RecordStatisticsAsync();
        var today = Assert.Single(await app.Get<ISegmentReader>().ModelStatisticsAsync("user", June(15), June(15)));
        Assert.Equal(new(2, null, decimal.MaxValue, decimal.MaxValue), today.Attributes["big"]);

        app.Clock.SetUtcNow(June(16, 12));
        await app.Db.Users.Where(user => user.Id == 3).ExecuteDeleteAsync();
        await app.RecordStatisticsAsync();

        Assert.Equal(
            ["12: 1 +1 -0", "13: 1 +0 -0", "14: 2 +1 -0 seats 1/-2/-2/-2/-2", "15: 4 +2 -0 seats 1/-2/-2/-2/-2", "16: 3 +0 -1"],
            Lines(await app.Get<ISegmentReader>().ModelStatisticsAsync("user", June(1), June(30), ["seats"])));
        Assert.Empty(await app.StaysAsync(1));
        Assert.Empty(await app.Get<ISegmentReader>().ListAsync());
        Assert.Equal(0, await app.WaitingTransitionsAsync());

        using var json = new MemoryStream();
        await app.Get<ISubjectData>().ExportAsync(U(4), json);
        Assert.Contains("\"name\": \"(all)\"", System.Text.Encoding.UTF8.GetString(json.ToArray()));
        await app.Get<ISubjectData>().EraseAsync(U(4));
        await app.RecordStatisticsAsync();
        Assert.Equal(["1", "2", "3"], await app.SqlAsync(t => $"""
            SELECT subject FROM {t.For(Models.KeyType.Integer).SegmentHistory}
            UNION SELECT subject FROM {t.For(Models.KeyType.Integer).SegmentMembers} ORDER BY 1
            """));
    }

    [Theory, OnBoth]
    public async Task The_reader_lists_every_kind_of_segment_and_pages_through_members(Db db)
    {
        await using var app = await StartAsync(db, users: 12, new() { Classes = [typeof(Paying), typeof(Broken)] });
        var segments = app.Get<ISegmentReader>();
        await app.SaveAsync("All", Filter.All());
        await app.Get<IStaticSegments>().FromKeysAsync<Company>("Partners", Array.Empty<int>());
        await Assert.ThrowsAsync<AggregateException>(() => app.Exporter.ExportAllAsync());

        Assert.Equal(
            [
                ("company", "Partners", "Partners", null, SegmentKind.Static, 0, Noon, null, null),
                ("user", "All", "All", null, SegmentKind.Saved, 12, Noon, null, """{"all":[]}"""),
                ("user", "Broken", "Broken", null, SegmentKind.Class, 0, null, "No.", null),
                ("user", "Paying", "Paying users", "Any revenue", SegmentKind.Class, 0, Noon, null, null),
            ],
            (await segments.ListAsync()).Select(
                s => (s.Model, s.Name, s.Title, s.Description, s.Kind, s.Size, s.ExportedAt, s.Error, s.Filter?.ToJson())));
        var all = (await segments.FindAsync("user", "All"))!;
        Assert.Equal([new("9", Noon), new("10", Noon)], await segments.MembersAsync(all, after: "8", limit: 2));
        Assert.Null(await segments.FindAsync("company", "All"));
        Assert.Empty(await app.DaysAsync("Broken"));
    }

    private static async Task SetAsync(TestApp<AppDb> app, params (int User, object Revenue)[] values)
    {
        foreach (var (user, revenue) in values)
        {
            await app.Tracker.SetAttributeAsync(U(user), "mrr", revenue);
        }

        await app.Exporter.ExportAllAsync();
    }

    [StickleSegmentMetadata(Name = "Paying users", Description = "Any revenue")]
    private sealed class Paying : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users.StickleWhere(Filter.Number("mrr").GreaterThan(0));
    }

    private sealed class Broken : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => throw new InvalidOperationException("No.");
    }
}
