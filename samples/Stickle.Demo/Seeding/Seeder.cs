using Microsoft.Data.Sqlite;
using Stickle;

namespace Demo.Seeding;

/// <summary>Fills the database with synthetic customers. Segments look back from now, so it starts over after a day.</summary>
internal static class Seeder
{
    private const int HistoryDays = 90;

    public static async Task EnsureFreshAsync(IServiceProvider services, TextWriter output)
    {
        await using var scope = services.CreateStickleScope();
        var db = scope.ServiceProvider.GetRequiredService<AppDb>();
        var now = services.GetRequiredService<TimeProvider>().GetUtcNow().UtcDateTime;
        var schema = db.Database.GenerateCreateScript();
        if (await LastRunAsync(db) is { } last && last.Schema == schema && (now - last.At).Duration() < TimeSpan.FromDays(1))
        {
            return;
        }

        await output.WriteAsync($"Seeding {Persona.Days} days of activity and {HistoryDays} of segment history... ");
        await db.Database.EnsureDeletedAsync();
        await db.Database.EnsureCreatedAsync();

        var customers = Customers.Create(now);
        db.Users.AddRange(customers.Select(customer => customer.User));
        await db.SaveChangesAsync();

        var activity = new Activity(scope.ServiceProvider.GetRequiredService<IStickleTracker>(), now);
        await activity.RecordAsync(customers);

        db.Orders.AddRange(activity.Orders);
        db.Clients.AddRange(Clients.Create(customers, now));
        await db.SaveChangesAsync();
        await scope.ServiceProvider.GetRequiredService<IStickleAttributes>().RefreshAsync();
        await services.GetRequiredService<ISegmentBackfiller>()
            .BackfillAllAsync(DateOnly.FromDateTime(now).AddDays(-HistoryDays));

        db.SeedRuns.Add(new() { At = now, Schema = schema });
        await db.SaveChangesAsync();
        await output.WriteLineAsync($"{activity.Facts:N0} facts about {customers.Count} users.{Environment.NewLine}");
    }

    private static async Task<SeedRun?> LastRunAsync(AppDb db)
    {
        try
        {
            // Not through EF Core, which would log the missing table of a first run as an error.
            var ifPresent = $"{db.Database.GetConnectionString()};Mode=ReadWrite;Pooling=false";
            await using var connection = new SqliteConnection(ifPresent);
            await connection.OpenAsync();
            await using var command = new SqliteCommand("SELECT At, Schema FROM SeedRuns", connection);
            await using var row = await command.ExecuteReaderAsync();
            return await row.ReadAsync() ? new() { At = row.GetDateTime(0), Schema = row.GetString(1) } : null;
        }
        catch (SqliteException)
        {
            return null;
        }
    }
}
