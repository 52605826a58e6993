using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Stickle.Tests.Import;
using Stickle.Tests.Recount;
using Stickle.Tests.Web;
using Xunit.Abstractions;

namespace Stickle.Tests.Fuzz;

/// <summary>A mutated message goes between two good ones, which must be stored whatever becomes of it.</summary>
public class PayloadFuzzTests(ITestOutputHelper output)
{
    private const string Properties = """{"value":9.5,"plan":"pro","since":"2026-01-02","tags":["a",1],"cart":{"total":"12"}}""";
    private const string Page = """{"path":"/a","url":"http://127.0.0.1/a?utm_source=x&b=1","referrer":"http://127.0.0.1/?q=1"}""";

    private static readonly JsonMutator Messages = Of($$$"""
        {"type":"track","event":"buy","userId":"1","properties":{{{Properties}}},"timestamp":"2026-06-15T10:00:00Z"}
        {"type":"track","event":"buy","anonymousId":"v","properties":{"revenue":"3"},"timestamp":1781500000,"messageId":"m"}
        {"type":"track","event":"buy","userId":2,"originalTimestamp":"2026-06-15T10:00:00Z","sentAt":"2026-06-15T10:00:01Z"}
        {"type":"track","event":"mail","userId":2,"context":{"active":false,"ip":"127.0.0.1","campaign":{"name":"x"}} }
        {"type":"page","userId":1,"name":"Home","properties":{{{Page}}} }
        {"type":"screen","userId":1,"name":"Home","context":{"page":{{{Page}}} }}
        {"type":"identify","userId":1,"anonymousId":"w","traits":{{{Properties}}},"context":{"traits":{"age":30}} }
        {"type":"identify","anonymousId":"v","traits":{"score":1.5,"at":"2026-06-15T10:00:00Z"}}
        {"type":"group","userId":1,"groupId":7,"traits":{"seats":12}}
        {"type":"alias","userId":2,"previousId":"v"}
        """);

    private static readonly JsonMutator Events = Of($$$"""
        {"type":"track","name":"buy","at":1781500000000,"properties":{{{Properties}}} }
        {"type":"track","name":"buy","id":"e","at":1781500000000,"properties":{"revenue":"3"}}
        {"type":"page","url":"/a/b?utm_source=x&b=1","referrer":"http://127.0.0.1/?q=1","at":1781500000000,"unsure":false}
        """);

    private static readonly JsonMutator Shared = Of($$$"""
        {"sentAt":"2026-06-15T10:00:01Z","context":{"page":{{{Page}}},"locale":"en","traits":{"age":30}} }
        {"sentAt":1781500000500,"leaving":true}
        """);

    [Theory]
    [OnBoth("/stickle/v1/batch")]
    [OnBoth("/stickle/collect")]
    public async Task A_mutated_message_is_stored_or_rejected_with_a_reason_and_costs_its_neighbours_nothing(Db db, string route)
    {
        await using var app = await WebApp.StartAsync(db, new()
        {
            Options = options => (options.Protocol.WriteKey, options.Protocol.GroupModel, options.Protocol.CommitTimeout,
                options.Requests.StoreQueryString) = ("k", "company", TimeSpan.FromMinutes(1), true),
        });
        var (client, isBrowser, calls) = (await app.SignedInAsync("3"), route == "/stickle/collect", 0);
        client.DefaultRequestHeaders.Authorization = new("Basic", Convert.ToBase64String("k:"u8));

        await Fuzzer.RunAsync(output, cases: 80, random =>
        {
            var (message, mark) = ((isBrowser ? Events : Messages).Next(random), $"call {calls++}");
            var good = """{"type":"track","event":"good","name":"good","userId":3,"id":"@","messageId":"@"}""";
            var shared = random.OneIn(4) && Shared.Next(random) is ['{', _, .., '}'] members ? members[1..^1] + "," : "";
            var list = $"[{good.Replace("@", $"{mark}a")},{message},{good.Replace("@", $"{mark}b")}]";
            var (path, text) = isBrowser || !random.OneIn(5)
                ? (route, $"{{{shared}\"{(isBrowser ? "events" : "batch")}\":{list}}}")
                : ($"/stickle/v1/{random.Pick("track", "page", "screen", "identify", "group", "alias")}", message);
            var (isZipped, isBroken) = (random.OneIn(6), random.OneIn(8));
            var body = isZipped ? ReadFile.Gzip(Encoding.UTF8.GetBytes(text)) : Encoding.UTF8.GetBytes(text);
            body = isBroken ? ByteMutator.Mutate(random, body) : body;
            return new($"{path} {(isZipped || !isBroken ? text : Encoding.UTF8.GetString(body))}", async () =>
            {
                app.Log.Clear();
                using var response = await client.SendAsync(path, body, isZipped ? ["Content-Encoding: gzip"] : []);
                var isWhole = !isBroken && path == route;
                var accepted = await ReadAnswerAsync(response, isWhole);
                var stored = await app.ReadAsync(
                    (_, own) => $"SELECT id FROM {own.Events} WHERE subject = 3 AND id IN ({mark + "a"}, {mark + "b"})", _ => 1);

                // A shared member is part of each message, so a bad one may be the end of all of them.
                Assert.True(!isWhole || !response.IsSuccessStatusCode || stored.Count == 2 || accepted < 2, "A neighbour was lost.");
                Assert.True(!isWhole || !response.IsSuccessStatusCode || shared != "" || accepted >= 2, "A neighbour was refused.");

                // It is the writer that refuses a time in the future, and logs it as well as giving the reason.
                Assert.DoesNotContain(app.Log, line => line.Contains("could not store") && !line.Contains("too far in the future"));
                return accepted == (path == route ? 3 : 1);
            });
        });
        await app.AssertVerifiesAsync();
    }

    private static JsonMutator Of(string lines) => new([.. lines.Split('\n').Select(line => JsonNode.Parse(line)!)]);

    private static async Task<int> ReadAnswerAsync(HttpResponseMessage response, bool isWhole)
    {
        var text = await response.Content.ReadAsStringAsync();
        if (!response.IsSuccessStatusCode)
        {
            Assert.True(
                response.StatusCode == HttpStatusCode.RequestEntityTooLarge
                || (response.StatusCode == HttpStatusCode.BadRequest && !isWhole),
                $"{response.StatusCode}: {text}");
            Assert.NotEmpty((string)JsonNode.Parse(text)!["error"]!);
            return 0;
        }

        var answer = JsonNode.Parse(text)!;
        var reasons = answer["errors"]!.AsArray().Select(error => (string)error!["reason"]!).ToList();
        Assert.Equal((int)answer["rejected"]!, reasons.Count);
        Assert.DoesNotContain("The database refused a value.", reasons);
        return (int)answer["accepted"]!;
    }
}
