using System.Collections.Concurrent;
using MediatR;
using Stickle.Attributes;
using Stickle.Hosting;
using Stickle.Listeners;

namespace Stickle.Tests.Attributes;

/// <summary>A handler that notes every fact that it hears of.</summary>
internal sealed class Ear :
    INotificationHandler<EventTracked>, INotificationHandler<PageViewed>, INotificationHandler<AttributeChanged>
{
    public ConcurrentQueue<FactNotification> Heard { get; } = [];

    public Task Handle(EventTracked notification, CancellationToken cancellationToken) => Note(notification);

    public Task Handle(PageViewed notification, CancellationToken cancellationToken) => Note(notification);

    public Task Handle(AttributeChanged notification, CancellationToken cancellationToken) => Note(notification);

    private Task Note(FactNotification notification)
    {
        Heard.Enqueue(notification);
        return Task.CompletedTask;
    }
}

internal static class Club
{
    public static IStickleEntity M(int id) => StickleSubject.Of<Member>(id);

    public static TestSetup WithEar(this TestSetup setup) => setup with
    {
        Classes = [.. setup.Classes, typeof(Ear)],
        Services = services =>
        {
            services.AddSingleton<Ear>();
            setup.Services?.Invoke(services);
        },
    };

    public static Task<TestApp<ClubDb>> StartAsync(Db db, TestSetup? setup = null) =>
        TestApp.StartAsync<ClubDb>(db, (setup ?? new()).WithEar());

    /// <summary>What the <see cref="Ear"/> has heard since the last call, once every handler is idle.</summary>
    public static async Task<List<string>> HeardAsync<TContext>(this TestApp<TContext> app)
        where TContext : DbContext
    {
        await app.Get<FactListeners>().IdleAsync(default);
        return app.Get<Ear>().Take();
    }

    public static List<string> Take(this Ear ear)
    {
        var heard = new List<string>();
        while (ear.Heard.TryDequeue(out var fact))
        {
            heard.Add($"{fact.Key ?? fact.AnonymousId} " + fact switch
            {
                EventTracked tracked => tracked.Name,
                PageViewed page => page.Path,
                AttributeChanged change => $"{change.Name}: {change.OldValue} > {change.NewValue}",
                _ => throw new InvalidOperationException(),
            });
        }

        return heard;
    }

    /// <summary>Every recorded value of a model, as <c>subject name=value</c>.</summary>
    public static Task<List<string>> ValuesAsync(this TestApp<ClubDb> app, string model = "member")
    {
        var stored = app.Get<StickleRuntime>().Models.Named(model);
        return app.SqlAsync(t => $"""
            SELECT lower(CAST(subject AS text)) || ' ' || name || '=' || coalesce(text, '')
            FROM {t.For(stored).AttributeHistory} JOIN {t.Metrics} ON id = metric
            WHERE model = {stored.Id} ORDER BY subject, name, at, sequence
            """);
    }

    public static Task RefreshAsync(this TestApp<ClubDb> app) => app.Get<IStickleAttributes>().RefreshAsync();

    public static Task RefreshDueAsync(this TestApp<ClubDb> app) =>
        app.Get<IEnumerable<IRecurringJob>>().OfType<DueRefreshes>().Single().RunAsync(default);

    /// <summary>Adds rows as a version of the app without Stickle did.</summary>
    public static async Task AddUnseenAsync(this TestApp<ClubDb> app, params object[] entities)
    {
        var options = new DbContextOptionsBuilder<ClubDb>();
        app.Database.Configure(options);
        await using var plain = new ClubDb(options.Options);
        plain.AddRange(entities);
        await plain.SaveChangesAsync();
    }
}
