using Stickle.Queueing;
using Stickle.Tests.Web;

// A thread for each class, so that the others run while this one waits.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]

namespace Stickle.EndToEnd.Tests;

public class OutageTests
{
    [Fact]
    public async Task With_PostgreSQL_stopped_for_20_seconds_pages_stay_up_and_their_requests_arrive_afterwards()
    {
        await using var postgres = new OwnPostgres();
        await postgres.CreateAsync();
        await using var app = await WebApp.StartAsync(
            Db.Sqlite,
            new()
            {
                Context = (options, _) => options.UseNpgsql(postgres.ConnectionString),
                Options = options => options.Requests.TrackAnonymous = true,
            });
        var (regular, newcomer, views) = (await app.SignedInAsync("1"), app.Browser(), 0);

        await BrowseWhileAsync(Task.Delay(500));
        await BrowseWhileAsync(postgres.StopAsync());
        await newcomer.GetStringAsync("/");
        (await newcomer.PostAsync("/sign-in/2", null)).EnsureSuccessStatusCode();
        await BrowseWhileAsync(Task.Delay(TimeSpan.FromSeconds(20)));
        await BrowseWhileAsync(postgres.StartAsync());

        Assert.Equal([.. Enumerable.Repeat("1 /", views), "2 /"], await app.StoredAsync());
        Assert.Equal(0, app.Services.GetRequiredService<FactQueue>().Dropped);
        await app.AssertVerifiesAsync();

        // The server starts again only once these have been answered, so a page that waited for it would fail.
        async Task BrowseWhileAsync(Task change)
        {
            do
            {
                Assert.Equal("<p>Home", await regular.GetStringAsync("/"));
                views++;
                await Task.Delay(20);
            }
            while (!change.IsCompleted);
            await change;
        }
    }
}
