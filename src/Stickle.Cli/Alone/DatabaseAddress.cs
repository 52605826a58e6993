using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using Stickle.Cli.Shell;
using Stickle.Postgres;
using Stickle.Sqlite;
using Stickle.Storage;

namespace Stickle.Cli.Alone;

/// <summary>The database that <c>--database</c> names. Disposing of it closes the connections that are pooled for it.</summary>
internal abstract partial class DatabaseAddress : IDisposable
{
    public abstract Tables Tables { get; }

    public static DatabaseAddress Parse(string text, Terminal terminal) => text.Trim() switch
    {
        "" => throw new StickleInputException(
            "--database is empty. Give a SQLite file, or a PostgreSQL URL or connection string."),
        var url when Url().IsMatch(url) => new OnPostgres(PostgresAddress.FromUrl(url)),
        var settings when PostgresSetting().IsMatch(settings) => new OnPostgres(PostgresAddress.FromSettings(settings)),
        var settings when SqliteSetting().Match(settings) is { Success: true } source => new InFile(
            terminal.PathOf(source.Groups["path"].Value)),
        _ => new InFile(terminal.PathOf(text)),
    };

    public abstract void Configure(DbContextOptionsBuilder options);

    public abstract void Dispose();

    /// <summary>Its name for the start of a message, which holds no password.</summary>
    public abstract override string ToString();

    [GeneratedRegex("^[a-z][a-z0-9+.:-]+://", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Url();

    [GeneratedRegex(
        @"(^|[;\s])(host|server|port|database|dbname|user|username|user id|password)\s*=",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PostgresSetting();

    [GeneratedRegex(
        @"^(data ?source|filename)\s*=\s*""?(?<path>[^;""]*)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SqliteSetting();

    private sealed class InFile : DatabaseAddress
    {
        private readonly string _path;

        public InFile(string path) =>
            _path =
                Directory.Exists(path)
                    ? throw new StickleInputException($"{path} is a folder. --database takes a file, such as shop.db.")
                : !Directory.Exists(Path.GetDirectoryName(path))
                    ? throw new StickleInputException($"The folder of {path} does not exist.")
                : path;

        public override Tables Tables { get; } = new SqliteProvider().Tables;

        private string ConnectionString => new SqliteConnectionStringBuilder { DataSource = _path }.ConnectionString;

        public override void Configure(DbContextOptionsBuilder options) => options.UseSqlite(ConnectionString);

        public override void Dispose()
        {
            using var connection = new SqliteConnection(ConnectionString);
            SqliteConnection.ClearPool(connection);
        }

        public override string ToString() => _path;
    }

    private sealed class OnPostgres(NpgsqlConnectionStringBuilder settings) : DatabaseAddress
    {
        public override Tables Tables { get; } = new PostgresProvider().Tables;

        public override void Configure(DbContextOptionsBuilder options) => options.UseNpgsql(settings.ConnectionString);

        public override void Dispose()
        {
            using var connection = new NpgsqlConnection(settings.ConnectionString);
            NpgsqlConnection.ClearPool(connection);
        }

        public override string ToString() => $"The database {settings.Database ?? settings.Username} on {settings.Host}";
    }
}
