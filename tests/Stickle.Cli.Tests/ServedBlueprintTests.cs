using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace Stickle.Cli.Tests;

public class ServedBlueprintTests
{
    [Theory, OnBoth]
    public async Task Imported_attributes_are_conditions_of_their_type_under_serve(Db db)
    {
        await using var desk = await Desk.CreateAsync(db);
        desk.Write("users.csv", "id,plan,seats\na,pro,3\nb,free,12\nc,pro,40\n");
        await desk.SucceedsAsync("import", "users.csv", "--attribute", "plan", "--attribute", "seats");
        using var free = new TcpListener(IPAddress.Loopback, 0);
        free.Start();
        var address = $"http://{free.LocalEndpoint}";
        free.Stop();

        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(address) };
        var serving =
            desk.RunAsTypedAsync(["serve", "--urls", address, "--database", desk.Address], cancellationToken: stop.Token);
        while (!serving.IsCompleted
            && await Record.ExceptionAsync(() => client.GetStringAsync("/stickle/stickle.js")) is not null)
        {
            await Task.Delay(25);
        }

        var valid = await PostAsync("blueprints", "plan", """{"clause": "eq", "value": "pro"}""");
        var invalid = await PostAsync("blueprints", "seats", """{"clause": "gt", "value1": "many"}""");
        var counted = await PostAsync("count", "seats", """{"clause": "gt", "value1": 9}""");
        var opened = await client.GetStringAsync($"/stickle/refine/blueprints?stable_id={valid.Body["stable_id"]}");
        await stop.CancelAsync();

        Assert.Equal((200, "Plan equals \"pro\""), (valid.Status, (string?)JsonNode.Parse(opened)!["text"]));
        Assert.Equal((422, "value1"), (invalid.Status, (string?)invalid.Body["errors"]![0]!["field"]));
        Assert.Equal((200, 2), (counted.Status, (int)counted.Body["count"]!));
        Assert.Equal(0, (await serving).Code);

        async Task<(int Status, JsonNode Body)> PostAsync(string route, string condition, string input)
        {
            var criterion = $$"""{"type": "criterion", "depth": 0, "condition_id": "{{condition}}", "input": {{input}} }""";
            using var body =
                new StringContent($$"""{"filter": "user", "blueprint": [{{criterion}}]}""", Encoding.UTF8, "application/json");
            using var response = await client.PostAsync($"/stickle/refine/{route}", body);
            return ((int)response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync())!);
        }
    }
}
