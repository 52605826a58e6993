using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Stickle.Cli.Tests;

public class ServeAccessTests
{
    private const string Password = "twelve:letters";

    [Theory]
    [InlineData("http://0.0.0.0:5080", null), InlineData("http://*:5080", null), InlineData("http://[::]:5080", null)]
    [InlineData("http://127.0.0.1:5080;http://192.0.2.7:5080", null), InlineData("http://loopback:5080", null)]
    [InlineData("http://127.0.0.1:5080", "short")]
    public void An_address_beyond_loopback_needs_a_password_and_a_password_needs_length(string urls, string? password)
    {
        var refusal = Assert.Throws<StickleInputException>(() => Serving.Server.Addresses(urls, password));

        Assert.Contains(password is null ? "needs a password" : "at least 12", refusal.Message);
        Assert.Equal(urls.Split(';'), Serving.Server.Addresses(urls, Password));
    }

    [Fact]
    public async Task With_a_password_it_is_asked_of_everyone_for_the_pages_and_the_api_but_not_for_tracking()
    {
        await using var desk = Desk.Empty();
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        var address = $"http://{probe.LocalEndpoint}";
        probe.Stop();
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var client =
            new HttpClient(new SocketsHttpHandler { UseProxy = false, UseCookies = false }) { BaseAddress = new(address) };
        var serving = desk.RunAsTypedAsync(
            ["serve", "--database", desk.Address, "--urls", address, "--write-key", "k", "--password", Password],
            cancellationToken: stop.Token);
        while (
            !serving.IsCompleted && await Record.ExceptionAsync(() => client.GetStringAsync("/stickle/stickle.js")) is not null)
        {
            await Task.Delay(25);
        }

        using var call = new StringContent("""{"writeKey": "k", "userId": "a/b", "event": "called"}""");
        (await client.PostAsync("/v1/track", call)).EnsureSuccessStatusCode();
        string[] paths =
            ["", "/live", "/live/stream", "/status", "/user/a%2Fb", "/api/user/subjects/a%2Fb/timeline", "/refine/antiforgery"];
        foreach (var (pair, status) in new[] { (null, 401), (":wrong", 401), (Password, 401), ($"anyone:{Password}", 200) })
        {
            client.DefaultRequestHeaders.Authorization =
                pair is null ? null : new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(pair)));
            client.DefaultRequestHeaders.Host = status == 200 ? "stickle.example" : null;
            foreach (var path in paths)
            {
                using var response = await client.GetAsync($"/stickle{path}", HttpCompletionOption.ResponseHeadersRead);
                Assert.Equal((pair, path, status), (pair, path, (int)response.StatusCode));
            }
        }

        using var query = new StringContent("{}", Encoding.UTF8, "application/json");
        Assert.Equal(
            """{"count":1,"keys":["a/b"],"next":null,"subjects":null}""",
            await (await client.PostAsync("/stickle/api/user/query", query)).Content.ReadAsStringAsync());

        // Two wrong passwords have been given so far, seven times each.
        var answers = new List<(int, bool)>();
        foreach (var guess in Enumerable.Range(3, 9).Select(number => $"guess {number}").Append(Password))
        {
            client.DefaultRequestHeaders.Authorization =
                new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($":{guess}")));
            using var response = await client.GetAsync("/stickle/api/models");
            answers.Add(((int)response.StatusCode, response.Headers.RetryAfter?.Delta > TimeSpan.Zero));
        }

        Assert.Equal([.. Enumerable.Repeat((401, false), 8), (429, true), (429, true)], answers);
        (await client.GetAsync("/stickle/stickle.js")).EnsureSuccessStatusCode();
        await stop.CancelAsync();
        Assert.Equal(new(0, $"Listening on {address}\n", ""), await serving);
    }
}
