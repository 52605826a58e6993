using Stickle.Cli.Tests;

namespace Stickle.EndToEnd.Tests;

/// <summary>Segment's and RudderStack's Node SDKs, as published, against <c>stickle serve</c>.</summary>
public class SdkTests
{
    private const string Key = "test-key";
    private const string Today = """ "during": ["-1h", "now"] """;

    private static readonly string[] Sdks = ["rudder", "segment"];

    [Theory, OnBoth]
    public async Task Both_SDKs_send_all_six_calls_and_filters_find_the_right_people(Db kind)
    {
        await using var desk = Desk.Empty(kind);
        await desk.SucceedsAsync("save-segment", "Pro", "--filter", """{"text": "plan", "equalTo": "pro"}""");
        await desk.SucceedsAsync("export-segments");
        await using var server = Serve(desk, "http://127.0.0.1:0");
        await using var sdks = Running.Node("all-calls.mjs", await server.AddressAsync(), Key);

        await sdks.FinishAsync();

        // Only the server's workers can put them there.
        string[] buyers = ["rudder-buyer", "segment-buyer"], readers = ["rudder-reader", "segment-reader"];
        await TestApp.EventuallyAsync(
            async () => (await desk.QueryAsync("""{"segment": "Pro", "is": "in"}""")).SequenceEqual(buyers));
        Assert.Equal("", await server.StopAsync());
        Assert.Equal(buyers.Concat(readers).Order(), await desk.QueryAsync(Desk.Everyone));
        Assert.Equal(
            buyers,
            await desk.QueryAsync("""{"all": [{"text": "plan", "equalTo": "pro"}, {"number": "seats", "equalTo": 12}]}"""));
        Assert.Equal(
            buyers, await desk.QueryAsync($$"""{"eventValue": "purchase", "aggregate": "sum", {{Today}}, "equalTo": 49.9}"""));
        Assert.Equal(
            buyers,
            await desk.QueryAsync(
                """{"eventValue": "purchase", "aggregate": "sum", "during": ["2020-02-02", "2020-02-02"], "equalTo": 0.1}"""));
        Assert.Equal(
            buyers, await desk.QueryAsync($$"""{"requestCount": "/settings", "aggregate": "count", {{Today}}, "equalTo": 1}"""));
        Assert.Equal(
            readers, await desk.QueryAsync($$"""{"requestCount": "/pricing", "aggregate": "count", {{Today}}, "equalTo": 1}"""));
        Assert.Equal(
            ["rudder-company", "segment-company"],
            await desk.QueryAsync(
                $$"""
                {"all": [
                  {"text": "industry", "equalTo": "retail"},
                  {"eventCount": "purchase", "aggregate": "count", {{Today}}, "equalTo": 1}]}
                """,
                "--model",
                "company"));
        await desk.SucceedsAsync("verify");
    }

    [Theory]
    [InlineData(Db.Postgres, "user", "ann", "acme")]
    [InlineData(Db.Sqlite, "company", "", "ann")]
    public async Task Whoever_is_only_named_has_a_row(Db kind, string model, string users, string companies)
    {
        await using var desk = Desk.Empty(kind);
        await using var server = Serve(desk, "http://127.0.0.1:0", "--model", model);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var body = new StringContent($$"""
            {"writeKey": "{{Key}}", "batch": [{"type": "identify", "userId": "ann"}, {"type": "group", "groupId": "acme"}]}
            """);

        (await client.PostAsync($"{await server.AddressAsync()}/v1/batch", body)).EnsureSuccessStatusCode();

        Assert.Equal(users, string.Join(' ', await desk.QueryAsync(Desk.Everyone)));
        Assert.Equal(companies, string.Join(' ', await desk.QueryAsync(Desk.Everyone, "--model", "company")));
    }

    [Theory, OnBoth]
    public async Task With_the_server_killed_mid_stream_every_acknowledged_event_is_there_exactly_once(Db kind)
    {
        await using var desk = Desk.Empty(kind);
        await using var first = Serve(desk, "http://127.0.0.1:0");
        var address = await first.AddressAsync();
        await using var sdks = Running.Node("stream.mjs", address, Key);
        var acknowledged = new HashSet<string>();
        await ReadUntilAsync(sdk => acknowledged.Count(id => id.StartsWith(sdk, StringComparison.Ordinal)) >= 200);

        await first.KillAsync();
        var survived = (await StoredAsync()).ToHashSet();
        Assert.Subset(survived, acknowledged);

        await using var second = Serve(desk, address);
        await ReadUntilAsync(
            sdk => acknowledged.Except(survived).Count(id => id.StartsWith(sdk, StringComparison.Ordinal)) >= 100);
        acknowledged.UnionWith(await sdks.FinishAsync());

        Assert.Equal(acknowledged.Order(), (await StoredAsync()).Order());
        await desk.SucceedsAsync("verify");

        Task<List<string>> StoredAsync() => desk.SqlAsync((tables, _) => $"SELECT id FROM {tables.Events}");

        async Task ReadUntilAsync(Func<string, bool> isEnough)
        {
            while (!Sdks.All(isEnough))
            {
                acknowledged.Add(await sdks.ReadLineAsync() ?? throw new InvalidOperationException("The stream ended early."));
            }
        }
    }

    [Theory]
    [InlineData("--urls", "http://127.0.0.1:50x0", "--urls takes addresses")]
    [InlineData("--allow-origin", "shop.example", "AllowedOrigins must be origins with no path")]
    [InlineData("--browser-key", Key, "BrowserKey must be other than WriteKey")]
    public async Task Serve_refuses_a_wrong_option_before_it_listens(string option, string value, string message)
    {
        await using var desk = Desk.Empty();

        var outcome = await desk.RunAsync("serve", "--write-key", Key, option, value);

        Assert.Equal((2, ""), (outcome.Code, outcome.Out));
        Assert.Contains(message, outcome.Error);
    }

    private static Running Serve(Desk desk, string address, params string[] more) =>
        Running.Dotnet("Stickle.Cli", ["serve", "--database", desk.Address, "--urls", address, "--write-key", Key, .. more]);
}
