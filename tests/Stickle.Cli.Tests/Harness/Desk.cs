using System.Globalization;
using System.Text;
using Stickle.Cli.Alone;
using Stickle.Cli.Shell;
using Stickle.Hosting;
using Stickle.Storage;

namespace Stickle.Cli.Tests;

/// <summary>How a command ended. Lines end with a line feed on every system.</summary>
public sealed record Outcome(int Code, string Out, string Error);

/// <summary>A user's folder and database, with the tool run in this process.</summary>
public sealed class Desk(TestDatabase database) : IAsyncDisposable
{
    public const string Everyone = """{"all": []}""";

    public string Folder { get; } = Directory.CreateTempSubdirectory("stickle-cli-").FullName;

    public TestDatabase Database => database;

    /// <summary>What <c>--database</c> is given.</summary>
    public string Address => database.Kind == Db.Sqlite ? database.FilePath : database.ConnectionString;

    /// <summary>If set, commands run in this app instead of alone.</summary>
    public Action? AppMain { get; set; }

    /// <summary>A desk whose database does not exist yet.</summary>
    public static Desk Empty(Db db = Db.Sqlite) => new(TestDatabase.Absent(db));

    public static async Task<Desk> CreateAsync(Db db) => new(await TestDatabase.CreateAsync(db));

    /// <summary>A desk whose database has three users' purchases.</summary>
    public static async Task<Desk> WithOrdersAsync(Db db)
    {
        var desk = await CreateAsync(db);
        desk.Write("orders.csv", """
            user_id,time,event,value
            b,2026-01-10T23:30:00Z,purchase,10
            b,2026-01-11T00:10:00Z,purchase,20.5
            a,2026-02-10T09:00:00Z,purchase,5
            C,2026-03-10T09:00:00Z,purchase,100
            """);
        await desk.SucceedsAsync("import", "orders.csv");
        return desk;
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public void Write(string name, string text, Encoding? encoding = null) =>
        File.WriteAllText(PathOf(name), text, encoding ?? new UTF8Encoding(false));

    /// <summary>Runs a command on this desk's database.</summary>
    public Task<Outcome> RunAsync(params string[] args) =>
        RunAsTypedAsync(AppMain is null ? [.. args, "--database", Address] : args);

    public async Task<Outcome> RunAsTypedAsync(
        string[] args,
        bool onScreen = false,
        CancellationToken cancellationToken = default)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        var code = await new Tool(new(output, error, Folder, onScreen), AppMain).RunAsync(args, cancellationToken);
        return new(code, output.ToString(), error.ToString().ReplaceLineEndings("\n"));
    }

    /// <summary>The lines of the result.</summary>
    public async Task<string[]> SucceedsAsync(params string[] args)
    {
        var outcome = await RunAsync(args);
        Assert.True(outcome.Code == 0, outcome.Error);
        return outcome.Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    public Task<string[]> QueryAsync(string filter, params string[] args) =>
        SucceedsAsync(["query", "--filter", filter, .. args]);

    public Task<bool> ExistsAsync() => AloneAsync(services => services.GetRequiredService<AloneDb>().Database.CanConnectAsync());

    public async ValueTask DisposeAsync()
    {
        await database.DisposeAsync();
        Directory.Delete(Folder, recursive: true);
    }

    /// <summary>Runs SQL on Stickle's own tables, and gives each row as its values joined by <c>|</c>.</summary>
    internal Task<List<string>> SqlAsync(Func<SubjectTables, SqlDialect, Sql> sql) => AloneAsync(async services =>
    {
        await using var session = await services.GetRequiredService<StickleRuntime>().ConnectAsync(default);
        return await session.QueryAsync(
            sql(session.Tables.For(Models.KeyType.Text), session.Provider.Dialect),
            row => string.Join(
                '|', Enumerable.Range(0, row.FieldCount).Select(i => Convert.ToString(row[i], CultureInfo.InvariantCulture))),
            default);
    });

    internal async Task<T> AloneAsync<T>(Func<IServiceProvider, Task<T>> use)
    {
        using var address = DatabaseAddress.Parse(Address, new Terminal(TextWriter.Null, TextWriter.Null, Folder, false));
        await using var services = AloneServices.Build(address, clock: null);
        await using var scope = services.CreateAsyncScope();
        return await use(scope.ServiceProvider);
    }
}
