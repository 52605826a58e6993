using System.Text.Json;
using System.Text.Json.Nodes;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Tracking;

public class PropertyTests
{
    [Theory, OnBoth]
    public async Task Numbers_past_the_limit_are_refused_and_a_repeated_key_keeps_its_last_value(Db db)
    {
        await using var app = await StartAsync(db);
        string[] past = ["1e999999", "-1E+1000", "0e-1000", "1e99999999999999999999", "0." + new string('1', 999)];
        string[] within = ["1e999", "-1E-999", "1e+0000000000002", "0." + new string('1', 993) + "e-999"];

        foreach (var number in past)
        {
            var refusal = Assert.Throws<StickleInputException>(
                () => app.Tracker.Track(U(1), "a", properties: JsonElement.Parse($$"""{"a": [{"b": {{number}} }]}""")));
            Assert.StartsWith("A number in JSON may have 1000 characters and an exponent of ±999; '", refusal.Message);
        }

        await app.Tracker.TrackAsync(U(2), "a", properties: JsonElement.Parse($$"""{"a": [{{string.Join(',', within)}}]}"""));
        await app.Tracker.TrackAsync(U(2), "a", properties: new { Most = double.MaxValue, Least = double.Epsilon });
        const string Repeating = """{"a": 1, "b": [{"c": 1, "\u0063": null}], "a": "é", "z\u0000": 1, "z\ud800": 2}""";
        await app.Tracker.TrackAsync(U(1), "a", properties: JsonElement.Parse(Repeating));

        Assert.Equal(2, (await EventsAsync(2)).Count);
        Assert.Equal(
            JsonNode.Parse("""{"a": "é", "b": [{"c": null}], "z\ufffd": 2}""")!.ToJsonString(),
            Assert.Single(await EventsAsync(1))!["properties"]!.ToJsonString());

        async Task<JsonArray> EventsAsync(int user)
        {
            using var stream = new MemoryStream();
            await app.Get<ISubjectData>().ExportAsync(U(user), stream);
            return JsonNode.Parse(stream.ToArray())!["events"]!.AsArray();
        }
    }
}
