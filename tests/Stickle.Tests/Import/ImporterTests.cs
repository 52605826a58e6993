using System.Text;
using Stickle.Hosting;
using Stickle.Import;
using Stickle.Models;
using Stickle.Writing;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Import;

public sealed class ImporterTests : IDisposable
{
    private const string Orders = """
        user_id,date,event,amount,plan,city
        2,2026-06-01,purchase,10.10,free,Köln
        1,2026-06-01,purchase,5,free,
        2,2026-06-01,purchase,10.10,free,Köln
        ,2026-06-02,purchase,99,,
        2,2026-06-03,purchase,0.20,pro,Bonn

        """;

    private static readonly ImportOptions WithPlan = new() { Attributes = ["plan"] };

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("stickle-test-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory, OnBoth]
    public async Task Identical_rows_all_count_and_importing_again_adds_only_what_is_new(Db db)
    {
        await using var app = await StartAsync(db, users: 3);
        var resaved = Orders.Replace(',', ';').Replace(".10", ",1").Replace(".20", ",2").Replace("2026-06-0", "2026060");
        var longer = Orders + "2,2026-06-01,purchase,10.10,free,Köln\n3,2026-06-04,purchase,1,,\n";

        var first = await ImportAsync(app, Orders, WithPlan);
        var again = await ImportAsync(app, ReadFile.Gzip(Encoding.Unicode.GetBytes(resaved.Replace("city", "CITY"))), WithPlan);
        var later = await ImportAsync(app, longer, WithPlan);

        Assert.Equal([(5, 4, 4, 0), (5, 0, 0, 8), (7, 2, 1, 8)], new[] { first, again, later }.Select(Counts));
        Assert.Equal(1, first.RowsWithoutId);
        Assert.Equivalent(new ImportColumns("user_id", "date", "event", "amount", null, ["plan"], ["city"]), first.Columns, true);
        Assert.Equal([2], await app.MatchAsync(Filter.EventValue("purchase").Sum().InLast(TimeSpan.FromDays(30)).EqualTo(30.5m)));
        Assert.Equal([2], await app.MatchAsync(Filter.Text("plan").EqualTo("pro")));
        Assert.Equal(
            ["1|", "2|Köln", "2|Köln", "2|Köln", "2|Bonn", "3|"],
            await app.SqlAsync(t =>
                $"SELECT subject, properties ->> 'city' FROM {t.For(KeyType.Integer).Events} ORDER BY subject, at"));
        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task An_import_that_stops_halfway_is_finished_by_running_it_again(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        var file = "id,date,event\n2,20260601,view\n" + string.Concat(Enumerable.Repeat("1,20260601,view\n", 10));
        using var stop = new CancellationTokenSource();
        var halfway = new Watcher(progress =>
        {
            if (progress is { Stage: ImportStage.Storing, Done: 6 })
            {
                stop.Cancel();
            }
        });

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => ImportAsync(app, file, new(), halfway, stop.Token));
        var seen = new List<ImportProgress>();
        var rest = await ImportAsync(app, file, new(), new Watcher(seen.Add));

        Assert.Equal((11, 5, 0, 6), Counts(rest));
        Assert.Equal([0, 3, 6, 9, 11], seen.Where(p => p is { Stage: ImportStage.Storing, Total: 11 }).Select(p => p.Done));
        Assert.Equal([1], await app.MatchAsync(Filter.EventCount("view").Count().InLast(TimeSpan.FromDays(30)).EqualTo(10)));
        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task A_bad_last_row_stores_nothing_unless_invalid_rows_are_skipped(Db db)
    {
        await using var app = await StartAsync(db);
        const string Bad = Orders + "guest,2026-06-03,purchase,1,,\n";

        var refusal = await Assert.ThrowsAsync<StickleInputException>(() => ImportAsync(app, Bad, WithPlan));
        var subjects = await app.SqlAsync(t => $"SELECT subject FROM {t.For(KeyType.Integer).Subjects}");
        var skipping = await ImportAsync(app, Bad, WithPlan with { SkipInvalid = true });

        Assert.StartsWith("Line 7, column 'user_id', value 'guest': 'guest' cannot be a key of user", refusal.Message);
        Assert.Empty(subjects);
        Assert.Equal(((6, 4, 4, 0), 1), (Counts(skipping), skipping.InvalidRows));
    }

    [Theory, OnBoth]
    public async Task Text_and_numbers_that_a_database_might_refuse_are_stored(Db db)
    {
        await using var app = await StartAsync(db, users: 1);
        const string Row =
            """{"id":1,"time":"2026-06-01","event":"a\u0000b","plan":"x\ud800","k\u0000":{"n":1e999,"s":"\udc00"}}""";

        var json = await ImportAsync(app, Row, WithPlan);
        var csv = await ImportAsync(app, "id,time,event,plan,no\0te\n1,20260601,a\0b,x\0y,'); --\0\\u0000", WithPlan);

        Assert.Equal([(1, 1, 1, 0), (1, 1, 1, 0)], new[] { json, csv }.Select(Counts));
        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task Times_without_a_zone_are_in_the_zone_of_the_database(Db db)
    {
        await using var app = await StartAsync(
            db, users: 1, new() { Configuration = { ["Stickle:TimeZone"] = "Asia/Kathmandu" } });

        await ImportAsync(app, "id,time,event\n1,2026-06-01 12:00,view", new());

        var at = new DateTimeOffset(2026, 6, 1, 6, 15, 0, TimeSpan.Zero);
        Assert.Equal([1], await app.MatchAsync(Filter.EventCount("view").Count().BetweenDates(at, at.AddSeconds(1)).EqualTo(1)));
    }

    [Theory]
    [OnBoth("device", "0b6f1c1e-7a43-4d7e-9c55-3f2a8e9d1b00", "f06f1c1e-7a43-4d7e-9c55-3f2a8e9d1b01")]
    [OnBoth("shop", "00001", "1")]
    [OnBoth("till", "-1", "1")]
    public async Task A_snapshot_records_a_subjects_last_value_if_it_has_changed(Db db, string model, string a, string b)
    {
        await using var app = await StartAsync<KeysDb>(db);
        var keyType = app.Get<StickleRuntime>().Models.Named(model).KeyType;
        var reports = new List<ImportReport>();

        foreach (var plan in new[] { "pro", "pro", "free", "pro" })
        {
            var file = Encoding.UTF8.GetBytes($"id,plan\n{a},trial\n{b},team\n{a},{plan}\n{a},\n");
            reports.Add(await ImportAsync(app, file, WithPlan, model: model));
        }

        Assert.Equal([(4, 0, 2, 0), (4, 0, 0, 2), (4, 0, 1, 1), (4, 0, 1, 1)], reports.Select(Counts));
        Assert.Equal(["pro", "team"], await app.SqlAsync(t => $"SELECT text FROM {t.For(keyType).Attributes} ORDER BY subject"));
    }

    [Theory, OnBoth]
    public async Task Each_member_is_handed_over_with_the_groups_of_its_latest_rows(Db db)
    {
        await using var app = await StartAsync(db);
        const string Members =
            "id,date,firm\n1,20260603,new\n2,20260601,a\n1,20260601,old\n2,20260601,b\n1,20260604,\n3,20260601,";
        var pairs = new List<(object, string)>();
        var options = new ImportOptions { Group = "firm", EventName = "view" };

        await Assert.ThrowsAsync<StickleInputException>(() => ImportAsync(app, Members, options));
        var report = await ImportAsync(app, Members, options with
        {
            StoreGroups = (batch, _) =>
            {
                pairs.AddRange(batch);
                return Task.CompletedTask;
            },
        });

        Assert.Equal([(1L, "new"), (2L, "a"), (2L, "b")], pairs);
        Assert.Equal(((6, 6, 0, 0), 3), (Counts(report), report.Memberships));
    }

    private static (long Rows, long Events, long Attributes, long Duplicates) Counts(ImportReport report) =>
        (report.RowsRead, report.EventsStored, report.AttributesStored, report.Duplicates);

    private Task<ImportReport> ImportAsync(
        TestApp<AppDb> app, string text, ImportOptions options, Watcher? progress = null, CancellationToken stop = default) =>
        ImportAsync(app, Encoding.UTF8.GetBytes(text), options, progress, stop: stop);

    // Batches of three, so that even these files cut through a subject and through a run of identical rows.
    private async Task<ImportReport> ImportAsync<TContext>(
        TestApp<TContext> app,
        byte[] bytes,
        ImportOptions options,
        Watcher? progress = null,
        string model = "user",
        CancellationToken stop = default)
        where TContext : DbContext
    {
        var (runtime, path) = (app.Get<StickleRuntime>(), Path.Combine(_folder.FullName, Path.GetRandomFileName()));
        await File.WriteAllBytesAsync(path, bytes, stop);
        var importer = new Importer(runtime, app.Get<FactWriter>()) { BatchSize = 3 };
        return await importer.ImportAsync(path, runtime.Models.Named(model), options, progress, stop);
    }

    private sealed class Watcher(Action<ImportProgress> report) : IProgress<ImportProgress>
    {
        public void Report(ImportProgress value) => report(value);
    }

    private sealed record Device(Guid Id) : IStickleEntity;

    private sealed record Shop(string Id) : IStickleEntity;

    private sealed record Till(long Id) : IStickleEntity;

    private sealed class KeysDb(DbContextOptions<KeysDb> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            modelBuilder.Entity<Device>();
            modelBuilder.Entity<Shop>();
            modelBuilder.Entity<Till>();
        }
    }
}
