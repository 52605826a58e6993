using Microsoft.Data.Sqlite;
using Stickle.Hosting;
using Stickle.Import;
using Stickle.Models;
using Stickle.Queueing;
using Stickle.Tests.Segments;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Faults;

public sealed class SqliteFaultTests : IDisposable
{
    private const int Users = 600;

    // More than any page has room for.
    private static readonly object Bulky = new { Text = new string('x', 20_000) };

    private readonly Disk _disk = new();
    private readonly string _csv = Path.GetTempFileName();

    private string Full => $"The disk that holds {_disk.FilePath} is full";

    private string Held => $"Another connection or process is holding {_disk.FilePath}";

    public void Dispose()
    {
        _disk.Dispose();
        File.Delete(_csv);
    }

    [Fact]
    public async Task On_a_full_disk_tracking_says_so_and_keeps_what_was_stored_and_works_again_once_there_is_room()
    {
        await using var app = await StartAsync(Db.Sqlite, users: 2, _disk.Setup);
        await app.Tracker.TrackAsync(U(1), "purchase");

        _disk.Fill();
        await FailsAsync(Full, () => app.Tracker.TrackAsync(U(2), "purchase", properties: Bulky, id: "order"));
        app.Tracker.Track(U(2), "purchase", properties: Bulky);
        await EventuallyAsync(() => Task.FromResult(app.Log.Count(line => line.Contains(Full)) == 2));
        Assert.Equal(2, app.Get<FactQueue>().Dropped);
        Assert.Equal([1], await app.MatchAsync(SegmentSteps.Bought));

        _disk.Free();
        await app.Tracker.TrackAsync(U(2), "purchase", properties: Bulky, id: "order");
        await AssertWholeAsync(app, events: 2);
    }

    [Fact]
    public async Task An_import_and_an_export_that_fill_the_disk_say_so_and_are_finished_by_running_them_again()
    {
        await using var app = await StartAsync(Db.Sqlite, Users, _disk.Setup);
        await app.SaveAsync("Buyers", SegmentSteps.Bought);
        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.Exporter.ExportAllAsync();

        // A real disk must also hold the log, with each version of a page.
        _disk.Fill(room: Disk.IsReal ? 300_000 : 40_000);
        await FailsAsync(Full, () => ImportAsync(app));
        var partly = await EventsAsync(app);
        Assert.InRange(partly, 2, Users);
        await AssertWholeAsync(app, partly);
        _disk.Free();
        Assert.Equal(partly - 1, (await ImportAsync(app)).Duplicates);

        _disk.Fill();
        await FailsAsync(Full, () => app.Exporter.ExportByNameAsync<User>("Buyers"));
        await FailsAsync(Full, () => app.Exporter.ExportAllAsync());
        Assert.Equal([1], await app.MembersAsync("Buyers"));
        _disk.Free();
        Assert.Equal(Users - 1, (await app.Exporter.ExportByNameAsync<User>("Buyers")).Entered);
        await AssertWholeAsync(app, events: Users + 1);
    }

    [Theory, InlineData(0), InlineData(60_000)]
    public async Task A_first_start_on_a_full_disk_says_so_and_leaves_no_half_of_the_schema(int room)
    {
        await using (var before = new TestApp<AppDb>(TestDatabase.Absent(Db.Sqlite), _disk.Setup))
        {
            await before.Db.Database.EnsureCreatedAsync();
        }

        _disk.CloseConnections();
        _disk.Fill(room);
        await FailsAsync(Full, () => StartAsync<AppDb>(Db.Sqlite, _disk.Setup with { CreateTables = false }));

        _disk.Free();
        await using var app = await StartAsync(Db.Sqlite, users: 1, _disk.Setup);
        await app.Tracker.TrackAsync(U(1), "purchase");
        await AssertWholeAsync(app, events: 1);
    }

    [Fact]
    public async Task While_another_process_holds_the_file_every_writer_says_so_and_its_crash_harms_nothing()
    {
        await using var app = await StartAsync(Db.Sqlite, Users, _disk.Setup);
        await app.SaveAsync("Buyers", SegmentSteps.Bought);
        await app.Tracker.TrackAsync(U(1), "purchase");
        await app.Exporter.ExportAllAsync();
        await using var patient = await StartAsync<AppDb>(Db.Sqlite, _disk.Setup with { Options = null });

        await using var holder = ChildProcess.Start(HoldAsync, _disk.FilePath, "NORMAL");
        Assert.Equal("holding", await holder.ReadLineAsync());
        var waiting = patient.Tracker.TrackAsync(U(2), "purchase");
        await Task.WhenAll(
            FailsAsync(Held, () => app.Tracker.Track(U(3), "purchase") ? app.Tracker.FlushAsync() : Task.CompletedTask),
            FailsAsync(Held, () => app.Tracker.TrackAsync(U(3), "purchase")),
            FailsAsync(Held, () => ImportAsync(app)),
            FailsAsync(Held, () => app.Exporter.ExportByNameAsync<User>("Buyers")));
        Assert.Equal([1], await app.MatchAsync(SegmentSteps.Bought));
        Assert.False(waiting.IsCompleted);

        await holder.KillAsync();
        await waiting;
        Assert.Equal(2, (await app.Exporter.ExportByNameAsync<User>("Buyers")).Members);
        await AssertWholeAsync(app, events: 2);
    }

    [Theory, InlineData("NORMAL"), InlineData("EXCLUSIVE")]
    public async Task A_first_start_says_that_another_process_holds_the_file(string lockingMode)
    {
        await using (var holder = ChildProcess.Start(HoldAsync, _disk.FilePath, lockingMode))
        {
            Assert.Equal("holding", await holder.ReadLineAsync());
            await FailsAsync(Held, () => StartAsync<AppDb>(Db.Sqlite, _disk.Setup with { CreateTables = false }));
        }

        await using var app = await StartAsync(Db.Sqlite, users: 1, _disk.Setup);
        await app.Tracker.TrackAsync(U(1), "purchase");
        await AssertWholeAsync(app, events: 1);
    }

    // It is killed with a change that it has not committed.
    private static async Task HoldAsync(string[] arguments)
    {
        await using var connection = new SqliteConnection($"Data Source={arguments[0]}");
        await connection.OpenAsync();
        await using var command = new SqliteCommand(
            $"PRAGMA locking_mode = {arguments[1]}; PRAGMA journal_mode = WAL; BEGIN IMMEDIATE; CREATE TABLE other (id)", connection);
        await command.ExecuteNonQueryAsync();
        Console.WriteLine("holding");
        await Task.Delay(TimeSpan.FromMinutes(3));
    }

    // On a thread of its own, since SQLite waits for a lock without yielding.
    private static async Task FailsAsync(string cause, Func<Task> act)
    {
        var acting = Task.Factory.StartNew(act, default, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap();
        Assert.Contains(cause, (await Assert.ThrowsAnyAsync<Exception>(() => acting)).Message);
    }

    private static async Task<int> EventsAsync(TestApp<AppDb> app) =>
        (await app.SqlAsync(t => $"SELECT 1 FROM {t.For(KeyType.Integer).Events}")).Count;

    private async Task<ImportReport> ImportAsync(TestApp<AppDb> app)
    {
        await File.WriteAllLinesAsync(
            _csv, Enumerable.Range(1, Users).Select(user => $"{user},2026-06-14,purchase").Prepend("user_id,date,event"));
        var runtime = app.Get<StickleRuntime>();
        return await new Importer(runtime, app.Get<Writing.FactWriter>()) { BatchSize = 50 }
            .ImportAsync(_csv, runtime.Models.Of(typeof(User)), new(), null, default);
    }

    private async Task AssertWholeAsync(TestApp<AppDb> app, int events)
    {
        Assert.Equal(events, await EventsAsync(app));
        await app.AssertVerifiesAsync();
        _disk.AssertSound();
    }
}
