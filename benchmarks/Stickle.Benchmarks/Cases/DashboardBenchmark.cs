using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;

namespace Stickle.Benchmarks;

/// <summary>
/// The time to serve each page, with its deferred parts, on the last day of the data. The baseline is the same page on a tenth
/// of the data, so a ratio of 1 does not grow with the size, and one of 0.1 grows in step with it.
/// </summary>
internal sealed class DashboardBenchmark : IBenchmark
{
    private const string Segment = "Dashboard";

    private static readonly Filter Often =
        Filter.EventCount(Activity.NameOf(0)).Count().InLast(TimeSpan.FromDays(30)).GreaterThan(5);

    public string Name => "dashboard";

    public async Task RunAsync(Bench bench)
    {
        await using var full = await Server.StartAsync(await bench.DataAsync());
        await using var tenth = await Server.StartAsync(await bench.DataAsync(0.1));
        (string Name, Func<Server, Task> Load)[] pages =
        [
            ("overview", server => server.PageAsync("")),
            ("overview_all", server => server.PageAsync("?days=all")),
            ("segments", server => server.PageAsync("user/segments")),
            ("segment", server => server.PageAsync($"user/segments/{Segment}")),
            ("explorer", server => server.PageAsync("user")),
            ("profile", server => server.PageAsync($"user/{server.MiddleUser}?why={Segment}")),
            ("profile_busiest", server => server.PageAsync($"user/1?why={Segment}")),
            ("live", server => server.FirstLineAsync("live/stream")),
            ("status", server => server.PageAsync("status")),
            ("api_query", server => server.QueryAsync(Often)),
        ];
        foreach (var (name, load) in pages)
        {
            var (medians, _) = await Report.RaceAsync(name, () => LoadAsync(full), () => LoadAsync(tenth));
            bench.Report.Add($"dashboard_{name}", medians[0], medians[1], "against a tenth of the data");

            async Task<long> LoadAsync(Server server)
            {
                await load(server);
                return 0;
            }
        }
    }

    private sealed class AtTheEnd : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => Activity.End.AddSeconds(-1);
    }

    private sealed class Server(WebApplication app, int users) : IAsyncDisposable
    {
        private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false })
        {
            BaseAddress = new($"{app.Urls.Single()}/stickle/"),
            DefaultRequestHeaders = { { "x-hybrid", "true" } },
        };

        public int MiddleUser => users / 2;

        public static async Task<Server> StartAsync(DataSet data)
        {
            var builder = WebApplication.CreateEmptyBuilder(new() { EnvironmentName = "Development" });
            builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
            builder.Services.AddRouting().AddDbContext<BenchDb>(options => options.UseNpgsql(data.ConnectionString));
            builder.Services.AddSingleton<TimeProvider, AtTheEnd>().AddDataProtection().UseEphemeralDataProtectionProvider();
            builder.Services.AddStickle<BenchDb>(options => options.RunWorkers = false).Types.Only = [];
            var app = builder.Build();
            app.MapStickle();
            await app.StartAsync();
            await app.Services.GetRequiredService<ISavedSegments>().SaveAsync<User>(Segment, Often);
            await app.Services.GetRequiredService<ISegmentBackfiller>()
                .BackfillByNameAsync<User>(Segment, DateOnly.FromDateTime(Activity.End).AddDays(-30));
            await app.Services.GetRequiredService<Segments.Statistics.DailyStatistics>().RunAsync(default);
            await data.SqlAsync("VACUUM ANALYZE");
            return new(app, data.Activity.Users);
        }

        public async Task PageAsync(string path)
        {
            var view = JsonNode.Parse(await _client.GetStringAsync(path))!["view"]!;
            if (view["deferred"] is JsonArray { Count: > 0 } deferred)
            {
                using var rest = new HttpRequestMessage(HttpMethod.Get, path)
                {
                    Headers =
                    {
                        { "x-hybrid-partial-component", (string?)view["component"] },
                        { "x-hybrid-only-data", deferred.ToJsonString() },
                    },
                };
                (await _client.SendAsync(rest)).EnsureSuccessStatusCode().Dispose();
            }
        }

        public async Task FirstLineAsync(string path)
        {
            using var stream = new StreamReader(await _client.GetStreamAsync(path));
            _ = await stream.ReadLineAsync() ?? throw new InvalidOperationException("The stream ended with no message.");
        }

        public async Task QueryAsync(Filter filter)
        {
            using var body = new StringContent($$"""{"filter": {{filter.ToJson()}}}""", Encoding.UTF8, "application/json");
            (await _client.PostAsync("api/user/query", body)).EnsureSuccessStatusCode().Dispose();
        }

        // The other benchmarks share the data.
        public async ValueTask DisposeAsync()
        {
            _client.Dispose();
            await app.Services.GetRequiredService<ISavedSegments>().DeleteAsync<User>(Segment);
            await app.StopAsync();
            await app.DisposeAsync();
        }
    }
}
