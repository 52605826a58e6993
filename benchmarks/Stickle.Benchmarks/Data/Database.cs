using System.Data.Common;

namespace Stickle.Benchmarks;

/// <summary>What loading and measuring a data set needs from PostgreSQL or SQLite.</summary>
internal abstract class Database
{
    public abstract string ConnectionString { get; }

    /// <summary>Stickle's table of raw events.</summary>
    public abstract string Events { get; }

    /// <summary>A literal that compares with a column <c>at</c>.</summary>
    public abstract string Time(DateTime at);

    /// <summary>Whether an earlier run has left it loaded.</summary>
    public abstract Task<bool> IsKeptAsync();

    public abstract Task DropAsync();

    /// <summary>Vacuums and writes out, so that the next measurement pays for nothing that came before it.</summary>
    public abstract Task SettleAsync();

    public abstract Task MarkLoadedAsync();

    /// <summary>Makes an empty table <c>bare</c> with the columns, indexes and partitions of <see cref="Events"/>.</summary>
    public abstract Task CreateBareAsync();

    /// <summary>Fills <c>bare</c> with rows that are already parsed, as fast as the database allows.</summary>
    public abstract void FillBare(IEnumerable<RawEvent> events, int model, long[] metrics);

    /// <summary>Makes the baselines' table <c>raw</c>, and then its index.</summary>
    public abstract Task LoadRawAsync(IEnumerable<RawEvent> events);

    /// <summary>A sum over the subject, time, name and properties of each row in a table like <see cref="Events"/>.</summary>
    public abstract Task<long> ChecksumAsync(string table);

    /// <summary>What Stickle's tables take with their indexes, by table where the database tells.</summary>
    public abstract Task<List<(string Table, long Bytes)>> SizesAsync();

    public abstract DbConnection Connect();

    /// <summary>Runs SQL, and returns its first value if that is a count.</summary>
    public Task<long> SqlAsync(string sql) => RunAsync(Connect(), sql);

    protected static async Task<long> RunAsync(DbConnection unopened, string sql)
    {
        await using var connection = unopened;
        await connection.OpenAsync();
        await using var command = connection.CreateCommand();
        (command.CommandText, command.CommandTimeout) = (sql, 0);
        return await command.ExecuteScalarAsync() as long? ?? 0;
    }
}
