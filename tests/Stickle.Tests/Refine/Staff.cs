namespace Stickle.Tests.Refine;

/// <summary>One app on each database, which all of Refine's tests share.</summary>
public sealed class Staff : IAsyncLifetime
{
    private readonly Dictionary<Db, StaffApp> _apps = [];

    public StaffApp this[Db kind] => _apps[kind];

    public async Task InitializeAsync()
    {
        foreach (var kind in Enum.GetValues<Db>())
        {
            var app = _apps[kind] = await StaffApp.StartAsync(await TestDatabase.CreateAsync(kind));
            await using var scope = app.Services.CreateAsyncScope();
            var db = scope.ServiceProvider.GetRequiredService<StaffDb>();
            await db.CreateTablesAsync();
            db.AddRange([.. StaffRows.Create(kind), .. RandomStaff.Employees(kind)]);
            await db.SaveChangesAsync();
        }
    }

    public async Task DisposeAsync()
    {
        foreach (var app in _apps.Values)
        {
            await app.DisposeAsync();
            await app.Database.DisposeAsync();
        }
    }
}

[CollectionDefinition(nameof(Staff))]
public sealed class SharedStaff : ICollectionFixture<Staff>;
