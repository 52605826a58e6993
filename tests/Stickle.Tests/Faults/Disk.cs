using System.Data.Common;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Stickle.Tests.Faults;

/// <summary>
/// A SQLite file on a disk that a test can fill. STICKLE_TEST_SMALL_DISK names a folder on a file system of a few megabytes,
/// which is then really filled. Without it, <c>max_page_count</c> gives the same error.
/// </summary>
internal sealed class Disk : DbConnectionInterceptor, IDisposable
{
    private const long PageSize = 4096;
    private const long NoLimit = int.MaxValue;

    private static readonly string? Small = Environment.GetEnvironmentVariable("STICKLE_TEST_SMALL_DISK");

    private readonly DirectoryInfo _folder =
        Directory.CreateDirectory(Path.Combine(Small ?? Path.GetTempPath(), $"stickle-disk-{Guid.NewGuid():N}"));

    private long _pages = NoLimit;

    public static bool IsReal => Small is not null;

    public string FilePath => Path.Combine(_folder.FullName, "app.db");

    /// <summary>The app waits a second for a lock, in place of thirty, and the queue does not try again.</summary>
    public TestSetup Setup => new()
    {
        Context = (options, _) => options.UseSqlite(ConnectionString).AddInterceptors(this),
        Options = options => options.Queue.RetryFor = TimeSpan.FromMilliseconds(1),
    };

    private string ConnectionString => $"Data Source={FilePath};Default Timeout=1";

    private string Filler => Path.Combine(_folder.FullName, "filler");

    public void Fill(long room = 0)
    {
        Run("PRAGMA wal_checkpoint(TRUNCATE)");
        if (Small is null)
        {
            _pages = (long)Run("PRAGMA page_count")! + (room / PageSize);
            return;
        }

        var free = new DriveInfo(Small).AvailableFreeSpace;
        Assert.True(free <= 64 << 20, $"{Small} has {free} bytes free, so it is not a disk to fill.");
        File.WriteAllBytes(Filler, new byte[free - room]);
    }

    public void Free()
    {
        _pages = NoLimit;
        File.Delete(Filler);
    }

    public void AssertSound() => Assert.Equal("ok", Run("PRAGMA integrity_check"));

    /// <summary>As when the app's process has ended.</summary>
    public void CloseConnections()
    {
        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
    }

    public override void ConnectionOpened(DbConnection connection, ConnectionEndEventData eventData)
    {
        if (Small is null)
        {
            using var command = connection.CreateCommand();
            command.CommandText = $"PRAGMA max_page_count = {_pages}";
            command.ExecuteNonQuery();
        }
    }

    public override Task ConnectionOpenedAsync(
        DbConnection connection, ConnectionEndEventData eventData, CancellationToken cancellationToken = default)
    {
        ConnectionOpened(connection, eventData);
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        CloseConnections();
        _folder.Delete(recursive: true);
    }

    private object? Run(string sql)
    {
        using var connection = new SqliteConnection($"{ConnectionString};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
