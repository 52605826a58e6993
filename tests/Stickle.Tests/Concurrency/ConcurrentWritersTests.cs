using Stickle.Models;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Concurrency;

public class ConcurrentWritersTests
{
    private const int Users = 12;
    private const int Rounds = 60;

    [Theory, OnBoth]
    public async Task Eight_writers_in_two_processes_beside_exports_lose_nothing_and_verify_clean(Db db)
    {
        await using var app = await StartAsync(db, Users, new() { Classes = [typeof(Busy)] });
        await using var other = ChildProcess.Start(WriteElsewhereAsync, db.ToString(), app.Database.ConnectionString);
        Assert.Equal("ready", await other.ReadLineAsync());

        var writing = Task.WhenAll(WriteAsync(app, firstWriter: 0), other.SucceedsAsync());
        var exports = 0;
        for (; !writing.IsCompleted; exports++)
        {
            await app.Exporter.ExportAsync<Busy>();
            await Task.Delay(20);
        }

        await writing;
        await app.Exporter.ExportAsync<Busy>();

        Assert.True(exports > 1);
        Assert.Empty(app.Log);
        await app.AssertVerifiesAsync();
        Assert.Equal(
            [$"{Rounds}", $"{8 * Rounds * 3}"],
            await app.SqlAsync(t => $"SELECT count(*) FROM {t.For(KeyType.Integer).Events} GROUP BY metric ORDER BY 1"));
        Assert.Equal(await new Busy().Build(app.Db.Users).IdsAsync(), await app.MatchAsync(Filter.Segment<Busy>().IsInSegment()));
    }

    private static async Task WriteElsewhereAsync(string[] arguments)
    {
        var db = Enum.Parse<Db>(arguments[0]);
        await using var app = await StartAsync<AppDb>(db, new()
        {
            Database = TestDatabase.Absent(db),
            Context = (options, database) =>
                _ = db == Db.Sqlite ? options.UseSqlite(arguments[1]) : options.UseNpgsql(arguments[1]),
        });
        Console.WriteLine("ready");
        await WriteAsync(app, firstWriter: 4);
        Assert.Empty(app.Log);
    }

    // Few subjects and days, so that writers meet on every rollup and session. Each also sends the same "shared" events.
    private static Task WriteAsync(TestApp<AppDb> app, int firstWriter) => Task.WhenAll(Enumerable.Range(firstWriter, 4).Select(
        writer => Task.Run(async () =>
        {
            var random = new Random(writer);
            await using var scope = app.Host.Services.CreateAsyncScope();
            var (tracker, context) = (
                scope.ServiceProvider.GetRequiredService<IStickleTracker>(),
                scope.ServiceProvider.GetRequiredService<AppDb>());
            for (var round = 0; round < Rounds; round++)
            {
                await Task.WhenAll(
                    Own(), Own(),
                    tracker.TrackAsync(U(1 + (round % Users)), "shared", id: $"{round}", at: Sometime()),
                    tracker.SetAttributeAsync(Someone(), "score", random.Next(10), at: Sometime()));
                await using var transaction = round % 4 == 0 ? await context.Database.BeginTransactionAsync() : null;
                await Own();
                await (transaction?.CommitAsync() ?? Task.CompletedTask);
            }

            Task Own() => tracker.TrackAsync(Someone(), "own", value: random.Next(100), at: Sometime());
            IStickleEntity Someone() => U(random.Next(1, Users + 1));
            DateTimeOffset Sometime() => Noon.AddMinutes(-random.Next(3 * 24 * 60));
        })));

    private sealed class Busy : Segment<User>
    {
        public override IQueryable<User> Build(IQueryable<User> users) => users.StickleWhere(
            Filter.Number("score").GreaterThan(4) | Filter.SessionCount().Count().InLast(TimeSpan.FromDays(90)).Between(5, 15));
    }
}
