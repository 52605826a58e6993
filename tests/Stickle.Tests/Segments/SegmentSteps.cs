using Stickle.Facts;
using Stickle.Hosting;
using Stickle.Models;
using Stickle.Segments.Live;
using Stickle.Segments.Outbox;
using Stickle.Segments.Scheduling;
using Stickle.Writing;

namespace Stickle.Tests.Segments;

/// <summary>What the workers do, a step at a time.</summary>
internal static class SegmentSteps
{
    public static Filter Bought { get; } = Filter.EventCount("purchase").Count().InLast(TimeSpan.FromDays(7)).GreaterThan(0);

    /// <summary>Live passes until no touch is due.</summary>
    public static async Task PassAsync<TContext>(this TestApp<TContext> app)
        where TContext : DbContext
    {
        while ((await app.Get<LivePass>().RunAsync(default)).Touches > 0)
        {
        }
    }

    public static Task ExportDueAsync<TContext>(this TestApp<TContext> app)
        where TContext : DbContext => app.Get<IEnumerable<IRecurringJob>>().OfType<DueExports>().Single().RunAsync(default);

    public static async Task DeliverAsync<TContext>(this TestApp<TContext> app)
        where TContext : DbContext
    {
        var due = await app.Get<OutboxRouter>().RouteAsync(default);
        await Task.WhenAll(due.Select(listener => app.Get<Courier>().DeliverAsync(listener, default)));
    }

    /// <summary>Stores an event as an import does.</summary>
    public static Task ImportAsync(this TestApp<AppDb> app, long user, string name)
    {
        var runtime = app.Get<StickleRuntime>();
        var fact = FactRules.Event(runtime.Models.Of(typeof(User)), user, name, runtime.Now, null, null, null, offline: false);
        return app.Get<FactWriter>().WriteAsync([fact with { Quiet = true }], default);
    }

    /// <summary>Each transition as the segment, then + or - and the subject, with "quiet" if it calls no listener.</summary>
    public static Task<List<string>> HistoryAsync<TContext>(this TestApp<TContext> app)
        where TContext : DbContext => app.SqlAsync(t => $"""
            SELECT name || CASE WHEN entered THEN ' +' ELSE ' -' END || subject || CASE WHEN quiet THEN ' quiet' ELSE '' END
            FROM {t.For(KeyType.Integer).SegmentHistory} history JOIN {t.Segments} segments ON segments.id = history.segment
            ORDER BY name, history.version, subject
            """);

    public static Task<List<int>> MembersAsync(this TestApp<AppDb> app, string segment) =>
        app.MatchAsync(Filter.Segment(segment).IsInSegment());

    public static Task SaveAsync(this TestApp<AppDb> app, string name, Filter filter, SavedSegmentOptions? options = null) =>
        app.Get<ISavedSegments>().SaveAsync<User>(name, filter, options);
}

/// <summary>Lets a test stop a segment inside an export, which then holds the segment's lock.</summary>
internal sealed class Gate
{
    private readonly TaskCompletionSource _reached = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _opened = new();
    private int _buildsLeft = -1;

    public Task Reached => _reached.Task;

    /// <summary>The first build of an export only looks for dependencies, outside the lock.</summary>
    public void CloseOnNextExport() => _buildsLeft = 2;

    public void CloseOnNextPass() => _buildsLeft = 1;

    public void Open() => _opened.SetResult();

    public void Pass()
    {
        if (Interlocked.Decrement(ref _buildsLeft) == 0)
        {
            _reached.SetResult();
            _opened.Task.Wait();
        }
    }
}
