using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Npgsql;

namespace Stickle.Benchmarks;

/// <summary>
/// What <c>UseStickle</c> costs an endpoint that reads one row for a signed-in user. The app, the clients and PostgreSQL share
/// the machine, and a round ends when its requests are stored, so the figure includes everything that tracking causes.
/// </summary>
internal sealed class MiddlewareBenchmark : IBenchmark
{
    private const int Users = 1_000;
    private const int Clients = 16;
    private const double Target = 0.05;

    public string Name => "middleware";

    public async Task RunAsync(Bench bench)
    {
        var requests = (int)Math.Clamp(20_000 * bench.Scale, Users, 100_000);
        var database = new NpgsqlConnectionStringBuilder(bench.Server) { Database = $"stickle_bench_{Guid.NewGuid():N}" };
        var keys = new EphemeralDataProtectionProvider();
        await using var tracked = Build(database.ConnectionString, keys, isTracked: true);
        await using var plain = Build(database.ConnectionString, keys, isTracked: false);
        await using var scope = tracked.Services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<BenchDb>();
        try
        {
            await db.Database.EnsureCreatedAsync();
            db.AddRange(Enumerable.Range(1, Users).Select(id => new User { Id = id, Plan = "pro" }));
            await db.SaveChangesAsync();
            await Task.WhenAll(tracked.StartAsync(), plain.StartAsync());
            using var client = new HttpClient(new SocketsHttpHandler { UseCookies = false, UseProxy = false });
            var cookies = await SignInAsync(client, plain.Urls.Single());
            var tracker = tracked.Services.GetRequiredService<IStickleTracker>();
            var rounds = 0;

            var (medians, _) = await Report.RaceAsync(
                Name,
                async () =>
                {
                    var answered = await LoadAsync(client, tracked.Urls.Single(), cookies, requests);
                    await tracker.FlushAsync();
                    rounds++;
                    return answered;
                },
                () => LoadAsync(client, plain.Urls.Single(), cookies, requests));

            await RequireAllStoredAsync(db, (long)rounds * (requests / Users));
            var cost = 1 - (medians[1] / medians[0]);
            bench.Report.Add(Name, medians[0], medians[1], $"{requests:N0} requests from {Clients} clients");
            bench.Report.Note(
                $"Middleware: {requests * 1000 / medians[0]:N0} requests a second with it "
                    + $"and {requests * 1000 / medians[1]:N0} without, "
                    + $"a cost of {cost:P1}, or {(medians[0] - medians[1]) * 1000 / requests:N0} µs a request. "
                    + $"The target of under {Target:P0} is {(cost < Target ? "met" : "missed")}.");
        }
        finally
        {
            await Task.WhenAll(tracked.StopAsync(), plain.StopAsync());
            await db.Database.EnsureDeletedAsync();
        }
    }

    private static WebApplication Build(string connectionString, IDataProtectionProvider keys, bool isTracked)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting().AddDbContext<BenchDb>(options => options.UseNpgsql(connectionString));
        builder.Services.AddDataProtection().UseEphemeralDataProtectionProvider();
        builder.Services.AddAuthentication().AddCookie(cookie => cookie.DataProtectionProvider = keys);
        if (isTracked)
        {
            builder.Services.AddStickle<BenchDb>(options => options.RunWorkers = false);
        }

        var app = builder.Build();
        if (isTracked)
        {
            app.UseStickle();
        }

        app.MapGet("/users/{id}", (long id, BenchDb db) => db.Users.AsNoTracking().SingleAsync(user => user.Id == id));
        app.MapPost("/sign-in/{id}", (string id, HttpContext context) =>
            context.SignInAsync(new(new ClaimsIdentity([new(ClaimTypes.NameIdentifier, id)], "password"))));
        return app;
    }

    private static async Task<List<string>> SignInAsync(HttpClient client, string address)
    {
        var cookies = new List<string>();
        for (var id = 1; id <= Users; id++)
        {
            using var answer = await client.PostAsync($"{address}/sign-in/{id}", null);
            cookies.Add(answer.Headers.GetValues("Set-Cookie").Single().Split(';')[0]);
        }

        return cookies;
    }

    private static async Task<long> LoadAsync(HttpClient client, string address, List<string> cookies, int requests)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        var answered = 0L;
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = Clients, CancellationToken = limit.Token };
        await Parallel.ForAsync(0, requests, parallel, async (index, stop) =>
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, $"{address}/users/{(index % Users) + 1}");
            request.Headers.TryAddWithoutValidation("Cookie", cookies[index % Users]);
            using var answer = (await client.SendAsync(request, stop)).EnsureSuccessStatusCode();
            Interlocked.Increment(ref answered);
        });
        return answered;
    }

    // A queue that dropped requests would look cheap.
    private static async Task RequireAllStoredAsync(BenchDb db, long each)
    {
        var complete = Filter.RequestCount("/users/{id}").Count().InLast(TimeSpan.FromDays(1)).GreaterThanOrEqualTo(each);
        if (await db.Users.StickleWhere(complete).CountAsync() is var users and not Users)
        {
            throw new InvalidOperationException($"Only {users} of {Users} users have all their requests.");
        }
    }
}
