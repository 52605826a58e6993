using Stickle.Anonymous;
using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Operations;
using Stickle.Queueing;
using Stickle.Refine;
using Stickle.Retention;
using Stickle.Segments.Statistics;
using Stickle.Tests.Segments;
using Stickle.Time;
using static Stickle.Tests.Frozen.FrozenApp;
using static Stickle.Tests.History.HistorySteps;

namespace Stickle.Tests.Frozen;

/// <summary>
/// Fills a database with every kind of stored thing, from 10 to 15 June 2026. The same happens to each model: a buys and goes
/// quiet, b signs up and buys, c is erased, and d buys at the last moment.
/// </summary>
internal static class Story
{
    /// <summary>Returns the stable ids that were handed out, all of one filter.</summary>
    public static async Task<string[]> TellAsync(TestDatabase database)
    {
        await using var app = await TestApp.StartAsync<FrozenDb>(database.Kind, Setup(database, new() { IsDown = true }) with
        {
            CreateTables = true,
            Now = June(10, 12),
            Configuration = new()
            {
                ["Stickle:TimeZone"] = "Europe/Berlin",
                ["Stickle:SessionGap"] = "00:20:00",
                ["Stickle:Retention:RawEventDays"] = "30",
                ["Stickle:Retention:RollupDays"] = "365",
            },
        });
        IPart[] parts = [new Part<Person>(app), new Part<Firm>(app), new Part<Device>(app)];

        await AddRowsAsync(app);
        await EachAsync(part => part.BeginAsync());
        var stableIds = await SaveFiltersAsync(app);
        await app.Exporter.ExportAllAsync();
        await app.Get<ISegmentBackfiller>().BackfillAllAsync(June(8));
        await app.Get<DailyStatistics>().RunAsync(default);

        app.Clock.SetUtcNow(June(12, 12));
        await EachAsync(part => part.BuyAsync("b"));
        await app.PassAsync();
        await app.DeliverAsync();

        app.Clock.SetUtcNow(June(15, 12));
        await app.Get<DailyStatistics>().RunAsync(default);
        await EachAsync(part => part.EraseAsync("c"));
        await app.Exporter.ExportAllAsync();
        await app.Get<Journal>().RunAsync(app.Get<Pruner>(), default);
        await EachAsync(part => part.BuyAsync("c"));
        await EachAsync(part => part.BuyAsync("d"));
        await app.Get<Journal>().SaveAsync(default);

        // As a worker that was killed and the command-line tool leave them.
        await app.SqlAsync(t => $"""
            INSERT INTO {t.Leases} (name, holder, expires_at)
            VALUES ({$"deliver {typeof(Mailer).FullName}"}, 1, {Instant.From(DateTimeOffset.UnixEpoch)});
            INSERT INTO {t.Memberships} (user_key, company_key) VALUES ('ada/ü', 'acme')
            """);
        return stableIds;

        async Task EachAsync(Func<IPart, Task> step)
        {
            foreach (var part in parts)
            {
                await step(part);
            }
        }
    }

    /// <summary>An event of a visitor who has not signed in.</summary>
    public static Task VisitAsync<T>(this TestApp<FrozenDb> app, string visitor, string name)
    {
        var runtime = app.Get<StickleRuntime>();
        return app.Get<FactQueue>().StoreAsync(
            FactRules.Event(runtime.Models.Of(typeof(T)).Anonymous, visitor, name, runtime.Now, null, null, null, offline: false),
            default);
    }

    public static async Task SignInAsync<T>(this TestApp<FrozenDb> app, string visitor, string name)
        where T : Row
    {
        var model = app.Get<StickleRuntime>().Models.Of(typeof(T));
        var key = model.ParseKey($"{await app.KeyAsync<T>(name)}");
        await app.Get<AnonymousMerger>().MergeAsync(model, visitor, key, default);
    }

    public static async Task<object> KeyAsync<T>(this TestApp<FrozenDb> app, string name)
        where T : Row => app.Db.Entry(await app.Db.RowAsync<T>(name)).Property("Id").CurrentValue!;

    private static async Task AddRowsAsync(TestApp<FrozenDb> app)
    {
        const long TeamId = 5_000_000_000;
        await app.AddAsync(new Team { Id = TeamId });
        await app.Tracker.SetAttributeAsync(StickleSubject.Of<Team>(TeamId), "tier", "gold");
        foreach (var (index, (name, key)) in new[] { ("a", "ada/ü"), ("b", "007"), ("c", "cy"), ("d", "Di O'Neil") }.Index())
        {
            var score = 10.5m * (index + 1);
            await app.AddAsync(
                new Person { Id = key, Name = name, Score = score, TeamId = index < 2 ? TeamId : null },
                new Firm { Id = new($"{name}0000000-0000-4000-8000-00000000000f"), Name = name, Score = score },
                new Device { Id = index + 1, Name = name, Score = score });
        }

        await app.Get<IStickleAttributes>().RefreshAsync();
    }

    private static async Task<string[]> SaveFiltersAsync(TestApp<FrozenDb> app)
    {
        var startsWithD = Criterion("name", Clauses.StartsWith, new { Value = "d" });
        var refined = await app.Get<IRefiner>().ApplyAsync<Person>("people", startsWithD);
        await app.Get<IStoredFilters>().SaveAsync(refined, "The d's");
        await app.Get<IBlueprintSegments>().SaveAsync("Named d", "people", startsWithD);
        await app.Get<ISavedSegments>().SaveAsync<Person>("Gold", Filter.MemberOf<Team>(Filter.Text("tier").EqualTo("gold")));
        return [await refined.ToStableIdAsync(Stabilizers.Database), await refined.ToStableIdAsync(Stabilizers.UrlEncoded)];
    }

    private interface IPart
    {
        Task BeginAsync();

        Task BuyAsync(string name);

        Task EraseAsync(string name);
    }

    private sealed class Part<T>(TestApp<FrozenDb> app) : IPart
        where T : Row
    {
        public async Task BeginAsync()
        {
            var (tracker, a) = (app.Tracker, await app.Db.RowAsync<T>("a"));
            var properties = new { Plan = "pro", Seats = 3, Trial = true, Ends = new DateOnly(2026, 7, 1) };
            await tracker.TrackAsync(a, "purchase", 0.000001m, at: "2026-04-10T10:00Z", offline: true);
            await tracker.TrackAsync(a, "purchase", 49.9m, properties, at: "2026-06-08T22:30Z", id: "order-1");
            await tracker.TrackRequestAsync(a, "/reports/7", "/reports/{id}", at: "2026-06-09T09:00Z");
            await tracker.TrackRequestAsync(a, "/reports/8", "/reports/{id}", at: "2026-06-09T09:25Z");
            await tracker.SetAttributeAsync(a, "plan", "free", at: "2026-06-02");
            await tracker.SetAttributeAsync(a, "plan", "Prö", at: "2026-06-09");
            await tracker.SetAttributeAsync(a, "verified", true);
            await tracker.SetAttributeAsync(a, "born", new DateOnly(1990, 2, 28));
            await tracker.SetAttributeAsync(a, "paid_at", June(8, 22));
            await BuyAsync("c");
            await app.VisitAsync<T>("visitor-1", "signup");
            await app.VisitAsync<T>("visitor-2", "signup");
            await app.SignInAsync<T>("visitor-1", "b");

            var model = app.Get<StickleRuntime>().Models.Of(typeof(T)).Name;
            await app.Get<IStaticSegments>().FromKeysAsync<T>("Beta", new[] { await app.KeyAsync<T>("a"), await app.KeyAsync<T>("d") });
            await app.Get<ISavedSegments>().SaveAsync<T>(
                "Beta pros",
                Filter.Segment("Beta").IsInSegment() & Filter.Text("plan").EqualTo("Prö"),
                new() { Description = "Testers who pay", ExportInterval = 30 });
            await app.Get<IBlueprintSegments>().SaveAsync("High", model, Criterion("score", Clauses.GreaterThan, new { Value1 = 20 }));
        }

        public async Task BuyAsync(string name) => await app.Tracker.TrackAsync(await app.Db.RowAsync<T>(name), "purchase", 10);

        public async Task EraseAsync(string name) => await app.Get<ISubjectData>().EraseAsync(await app.Db.RowAsync<T>(name));
    }
}
