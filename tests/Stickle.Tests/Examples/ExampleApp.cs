namespace Stickle.Tests.Examples;

/// <summary>An app on each database, filled once and shared by the tests of a class.</summary>
public abstract class ExampleApp : IAsyncLifetime
{
    private readonly Dictionary<Db, TestApp<ShopDb>> _apps = [];

    protected virtual Type[] Segments => [];

    protected virtual DateTimeOffset Start => TestApp.Noon;

    public TestApp<ShopDb> this[Db db] => _apps[db];

    public async Task InitializeAsync()
    {
        foreach (var db in Enum.GetValues<Db>())
        {
            await FillAsync(_apps[db] = await TestApp.StartAsync<ShopDb>(db, new() { Classes = Segments, Now = Start }));
        }
    }

    public async Task DisposeAsync()
    {
        foreach (var app in _apps.Values)
        {
            await app.DisposeAsync();
        }
    }

    protected abstract Task FillAsync(TestApp<ShopDb> app);
}
