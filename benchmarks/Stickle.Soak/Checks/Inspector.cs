using System.Data.Common;
using Microsoft.AspNetCore.Builder;
using Npgsql;

namespace Stickle.Soak;

/// <summary>The soak's own way to the database, past the relay. It has the app's services, and starts no worker.</summary>
internal sealed class Inspector(string connectionString) : IAsyncDisposable
{
    private const string Unsettled = """
        SELECT count(*) || ' touches' FROM stickle_data.touches_bigint HAVING count(*) > 0
        UNION ALL SELECT count(*) || ' deliveries ' || coalesce(max(error), '') FROM stickle_data.outbox_bigint
        HAVING count(*) > 0
        UNION ALL SELECT 'an export of ' || name || ' ' || coalesce(error, '') FROM stickle_data.segments
        WHERE name <> '' AND (exported_at IS NULL OR failed_at IS NOT NULL)
        UNION ALL SELECT 'the first refresh of attributes' WHERE NOT EXISTS (SELECT 1 FROM stickle_data.refreshes)
        """;

    private readonly WebApplication _shop = ShopHost.Build($"{connectionString};Pooling=false");

    public AsyncServiceScope CreateScope() => _shop.Services.CreateAsyncScope();

    public async Task CreateShopAsync()
    {
        await using var scope = CreateScope();
        var db = scope.ServiceProvider.GetRequiredService<ShopDb>();
        await db.Database.EnsureCreatedAsync();
        await db.Database.ExecuteSqlRawAsync(Recorder.Table);
        db.AddRange(Enumerable.Range(1, ShopDb.CompanyCount).Select(id => new Company { Id = id }));
        db.AddRange(Enumerable.Range(1, ShopDb.UserCount).Select(id => new User { Id = id, CompanyId = 1 }));
        await db.SaveChangesAsync();
    }

    public async Task ExportAsync<TSegment>()
        where TSegment : ISegment
    {
        await using var scope = CreateScope();
        await scope.ServiceProvider.GetRequiredService<ISegmentExporter>().ExportAsync<TSegment>();
    }

    /// <summary>Waits until the workers have had nothing to do for two seconds.</summary>
    public async Task SettleAsync(CancellationToken cancellationToken)
    {
        var limit = DateTime.UtcNow.AddMinutes(6);
        for (var quiet = 0; quiet < 4;)
        {
            await Task.Delay(500, cancellationToken);
            var left = await QueryAsync(Unsettled, row => row.GetString(0));
            quiet = left.Count == 0 ? quiet + 1 : 0;
            if (left.Count > 0 && DateTime.UtcNow > limit)
            {
                throw new TimeoutException($"The workers never got to: {string.Join("; ", left)}.");
            }
        }
    }

    public async Task<string> FiguresAsync() => (await QueryAsync(
        """
        SELECT (SELECT count(*) FROM stickle_data.events_bigint WHERE kind = 1),
            (SELECT count(*) FROM stickle_data.events_bigint WHERE kind = 2),
            (SELECT count(*) FROM stickle_data.attribute_history_bigint),
            (SELECT count(DISTINCT id) FROM heard), (SELECT count(*) - count(DISTINCT id) FROM heard)
        """,
        row => $"{row[0]:N0} events, {row[1]:N0} requests, {row[2]:N0} attribute values; "
            + $"{row[3]:N0} transitions were heard, with {row[4]:N0} repeats"))[0];

    public async Task<List<T>> QueryAsync<T>(string sql, Func<DbDataReader, T> read)
    {
        await using var connection = new NpgsqlConnection($"{connectionString};Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<T>();
        while (await reader.ReadAsync())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    public ValueTask DisposeAsync() => _shop.DisposeAsync();
}
