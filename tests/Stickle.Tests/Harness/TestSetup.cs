namespace Stickle.Tests;

/// <summary>What a test changes about its app.</summary>
public sealed record TestSetup
{
    /// <summary>A database to share with another host. The test disposes of it.</summary>
    public TestDatabase? Database { get; init; }

    /// <summary>The only segments and other classes that Stickle finds, since all tests share an assembly.</summary>
    public Type[] Classes { get; init; } = [];

    public Action<StickleOptions>? Options { get; init; }

    public Action<StickleBuilder>? Stickle { get; init; }

    /// <summary>Replaces the plain <c>UseSqlite</c> or <c>UseNpgsql</c>.</summary>
    public Action<DbContextOptionsBuilder, TestDatabase>? Context { get; init; }

    public Action<IServiceCollection>? Services { get; init; }

    public Dictionary<string, string?> Configuration { get; init; } = [];

    public DateTimeOffset Now { get; init; } = TestApp.Noon;

    public bool Pooled { get; init; }

    /// <summary>Whether to call <c>EnsureCreated</c> before the host starts.</summary>
    public bool CreateTables { get; init; } = true;
}
