using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using Stickle.Hosting;
using Stickle.Rollups;
using Stickle.Storage;

namespace Stickle.Tests;

public static class TestApp
{
    /// <summary>Where a test's clock stands, unless it says otherwise.</summary>
    public static readonly DateTimeOffset Noon = new(2026, 6, 15, 12, 0, 0, TimeSpan.Zero);

    /// <summary>Starts the usual app, with the users 1 to <paramref name="users"/>.</summary>
    public static async Task<TestApp<AppDb>> StartAsync(Db db, int users = 0, TestSetup? setup = null)
    {
        var app = await StartAsync<AppDb>(db, setup);
        await app.AddAsync([.. Enumerable.Range(1, users).Select(id => new User { Id = id, Name = $"User {id}" })]);
        return app;
    }

    public static async Task<TestApp<TContext>> StartAsync<TContext>(Db db, TestSetup? setup = null)
        where TContext : DbContext
    {
        setup ??= new();
        var app = new TestApp<TContext>(setup.Database ?? await TestDatabase.CreateAsync(db), setup);
        try
        {
            if (setup.CreateTables)
            {
                await app.Db.CreateTablesAsync();
            }

            await app.Host.StartAsync();
            return app;
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }
    }

    /// <summary>The user with this key, to track.</summary>
    public static IStickleEntity U(int id) => StickleSubject.Of<User>(id);

    public static Task<List<int>> IdsAsync(this IQueryable<User> users) =>
        users.Select(user => user.Id).OrderBy(id => id).ToListAsync();

    /// <summary>The keys of the users who match, in order.</summary>
    public static Task<List<int>> MatchAsync(this TestApp<AppDb> app, Filter filter) =>
        app.Db.Users.StickleWhere(filter).IdsAsync();

    /// <summary>Waits for what background work brings about. The limit is only there to end a test that has failed.</summary>
    public static async Task EventuallyAsync(Func<Task<bool>> condition)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(90));
        while (!await condition())
        {
            Assert.False(limit.IsCancellationRequested, "The condition never came true.");
            await Task.Delay(25);
        }
    }
}

/// <summary>A host with Stickle on a real database, a frozen clock, and no workers unless the test asks.</summary>
public sealed class TestApp<TContext> : IAsyncDisposable
    where TContext : DbContext
{
    private readonly AsyncServiceScope _scope;
    private readonly bool _ownsDatabase;

    /// <summary>Builds the host without starting it.</summary>
    public TestApp(TestDatabase database, TestSetup setup)
    {
        (Database, _ownsDatabase, Clock) = (database, setup.Database is null, new(setup.Now));
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        builder.ConfigureContainer(new DefaultServiceProviderFactory(new() { ValidateScopes = true, ValidateOnBuild = true }));
        builder
            .Configuration.AddInMemoryCollection([new("Stickle:RunWorkers", "false")])
            .AddInMemoryCollection(setup.Configuration);
        builder.Logging.AddProvider(new Warnings(Log));
        builder.Services.AddSingleton<TimeProvider>(Clock);
        var context = setup.Context ?? ((options, _) => database.Configure(options));
        _ = setup.Pooled
            ? builder.Services.AddDbContextPool<TContext>(options => context(options, database))
            : builder.Services.AddDbContext<TContext>(options => context(options, database));
        var stickle = builder.Services.AddStickle<TContext>(setup.Options);
        stickle.Types.Only = setup.Classes;
        setup.Stickle?.Invoke(stickle);
        setup.Services?.Invoke(builder.Services);
        Host = builder.Build();
        _scope = Host.Services.CreateAsyncScope();
    }

    public IHost Host { get; }

    public TestDatabase Database { get; }

    public FakeTimeProvider Clock { get; }

    public DateTimeOffset Now => Clock.GetUtcNow();

    /// <summary>Stickle's warnings and errors.</summary>
    public ConcurrentQueue<string> Log { get; } = [];

    /// <summary>The context of the one scope that <see cref="Get"/> resolves from.</summary>
    public TContext Db => Get<TContext>();

    public IStickleTracker Tracker => Get<IStickleTracker>();

    public ISegmentExporter Exporter => Get<ISegmentExporter>();

    public T Get<T>()
        where T : notnull => _scope.ServiceProvider.GetRequiredService<T>();

    public async Task AddAsync(params object[] entities)
    {
        Db.AddRange(entities);
        await Db.SaveChangesAsync();
        Db.ChangeTracker.Clear();
    }

    public async Task AssertVerifiesAsync() => Assert.Empty(await Get<RollupVerifier>().VerifyAsync(null, default));

    public async ValueTask DisposeAsync()
    {
        await _scope.DisposeAsync();
        if (Host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStarted.IsCancellationRequested)
        {
            await Host.StopAsync();
        }

        await ((IAsyncDisposable)Host).DisposeAsync();
        if (_ownsDatabase)
        {
            await Database.DisposeAsync();
        }
    }

    /// <summary>Runs SQL on Stickle's own tables, and gives each row as its values joined by <c>|</c>.</summary>
    internal async Task<List<string>> SqlAsync(Func<Tables, Sql> sql)
    {
        await using var session = await Get<StickleRuntime>().ConnectAsync(default);
        return await session.QueryAsync(
            sql(session.Tables),
            row =>
                string.Join(
                    '|',
                    Enumerable
                        .Range(0, row.FieldCount)
                        .Select(i => Convert.ToString(row.GetValue(i), CultureInfo.InvariantCulture))),
            default);
    }

    internal sealed class Warnings(ConcurrentQueue<string> log) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) =>
            categoryName.StartsWith("Stickle", StringComparison.Ordinal)
                ? this
                : Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel))
            {
                log.Enqueue($"{formatter(state, exception)} {exception?.Message}");
            }
        }

        public void Dispose()
        {
        }
    }
}
