using System.Net.Http.Json;
using System.Text.Json;
using Stickle.Time;

namespace Stickle.Tests.Web;

public class ProtocolMessageTests
{
    private static readonly TestSetup Open = new() { Options = options => options.Protocol.WriteKey = "secret" };

    [Theory, OnBoth]
    public async Task Each_type_of_message_is_stored_once_however_often_it_is_sent(Db kind)
    {
        await using var app = await WebApp.StartAsync(kind, Open);
        const string Messages = """
            {"type": "track", "anonymousId": "a1", "event": "browsed", "messageId": "m1"},
            {"type": "identify", "userId": 1, "anonymousId": "a1", "traits": {"tier": "pro", "seats": 3}, "messageId": "m2"},
            {"type": "track", "userId": "1", "event": "bought", "properties": {"value": "9.5", "revenue": 1}, "messageId": "m3"},
            {"type": "track", "userId": 2.0, "event": "bought", "properties": {"value": "n/a", "revenue": 20}, "messageId": "m4"},
            {"type": "page", "userId": 2, "properties": {"url": "https://shop.example/Plans?t=1"}, "messageId": "m5"},
            {"type": "screen", "userId": null, "anonymousId": 77, "name": "Settings", "messageId": "m6"},
            {"type": "alias", "previousId": "77", "userId": 3, "messageId": "m7"},
            {"type": "group", "userId": 3, "groupId": 50, "traits": {"industry": "retail"}, "messageId": "m8"}
            """;

        foreach (var sentAt in new[] { "2026-06-15T12:00:00Z", "2026-06-15T12:00:30Z" })
        {
            var timed = Messages.Replace("\"type\"", "\"originalTimestamp\": 1781524000, \"type\"");
            var answer = await SendAsync(app, timed, $"\"sentAt\": \"{sentAt}\",");
            Assert.Equal("""{"success":true,"accepted":8,"rejected":0,"errors":[]}""", answer.GetRawText());
        }

        Assert.Equal(["1 bought 9.5", "1 browsed", "2 /plans", "2 bought 20", "3 /settings"], await app.StoredAsync());
        Assert.Equal(["1 seats=3", "1 tier=pro", "50 industry=retail"], await app.HistoryAsync());
        await using var scope = app.Services.CreateAsyncScope();
        Assert.False(await scope.ServiceProvider.GetRequiredService<AppDb>().Users.AnyAsync(user => user.CompanyId != null));
        await app.AssertVerifiesAsync();
    }

    [Theory, OnBoth]
    public async Task A_bad_message_is_named_and_costs_the_others_nothing(Db kind)
    {
        await using var app = await WebApp.StartAsync(kind, Open);
        const string Start = """{"type": "track", "userId": 1, "event": "e", """;
        string[] bad =
        [
            """{"type": "track", "userId": "", "anonymousId": null, "event": "e", "messageId": "first"}""",
            """{"type": "track", "userId": "ann", "event": "e"}""",
            """{"type": "track", "anonymousId": "a\u0000", "event": "e"}""",
            """{"type": "track", "userId": {"id": 1}, "event": "e"}""",
            """{"type": "track", "userId": 1}""",
            """{"type": "group", "userId": 1}""",
            """{"type": "alias", "userId": 1}""",
            """{"type": "delete", "userId": 1}""",
            "null",
            Start + """ "timestamp": "last week"}""",
            Start + """ "timestamp": 1e25}""",
            Start + """ "timestamp": "2190-01-01T00:00:00Z"}""",
            Start + """ "properties": {"value": 1e99}}""",
            Start + """ "properties": "text"}""",
            Start + $$$""" "properties": {"long": "{{{new string('x', 100_000)}}}"}}""",
            Start + $$""" "properties": {{new string('[', 20_000) + new string(']', 20_000)}}}""",
        ];
        const string Odd = """{"type": "track", "userId": 2, "event": "a\u0000b", "properties": {"k\u0000": "\ud800"}}""";

        var answer = await SendAsync(app, string.Join(',', [Odd, .. bad, Start + """ "properties": []}"""]));

        var errors = answer.GetProperty("errors");
        Assert.Equal(
            Enumerable.Range(1, bad.Length), errors.EnumerateArray().Select(error => error.GetProperty("index").GetInt32()));
        Assert.Equal(
            "first: A message needs a 'userId' or an 'anonymousId'.",
            $"{errors[0].GetProperty("messageId")}: {errors[0].GetProperty("reason")}");
        Assert.Equal(["1 e", "2 a\uFFFDb"], await app.StoredAsync());
    }

    [Fact]
    public async Task Traits_that_cannot_be_stored_are_named()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite, Open);

        var answer = await SendAsync(app, $$$"""
            {"type": "identify", "userId": 1, "traits": 5},
            {"type": "group", "groupId": 1, "traits": {"bio": "{{{new string('x', 20_000)}}}"}},
            {"type": "identify", "userId": 1, "traits": []}
            """);

        Assert.Equal(
            [
                "'traits' must be an object, not '5'.",
                "The trait 'bio' cannot be stored. An attribute value may have 16384 characters; this one has 20000.",
            ],
            answer.GetProperty("errors").EnumerateArray().Select(error => error.GetProperty("reason").GetString()));
    }

    [Fact]
    public async Task A_stated_time_is_kept_and_the_senders_clock_is_corrected()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite, Open);
        (string Fields, string Time)[] cases =
        [
            (""" "timestamp": "2026-06-01T10:00:00+02:00", "originalTimestamp": "2001-01-01" """, "2026-06-01T08:00:00Z"),
            (""" "timestamp": 1780304400 """, "2026-06-01T09:00:00Z"),
            (""" "timestamp": 1780308000500 """, "2026-06-01T10:00:00.5Z"),
            (""" "timestamp": "2026-06-02" """, "2026-06-02T00:00:00Z"),
            (""" "originalTimestamp": "2031-01-01T00:00:00Z" """, "2026-06-15T11:50:00Z"),
            (""" "originalTimestamp": "2001-01-01T00:00:00Z", "sentAt": "2001-01-01T00:01:00Z" """, "2026-06-15T11:59:00Z"),
            (""" "timestamp": null """, "2026-06-15T12:00:00Z"),
        ];

        await SendAsync(
            app,
            string.Join(',', cases.Select(row => $$"""{"type": "track", "userId": 1, "event": "e", {{row.Fields}}}""")),
            """ "sentAt": "2031-01-01T00:10:00Z", """);

        Assert.Equal(
            cases.Select(row => row.Time),
            await app.ReadAsync(
                (_, own) => $"SELECT at FROM {own.Events} ORDER BY at", row => $"{new Instant(row.GetInt64(0))}"));
    }

    [Fact]
    public async Task The_batchs_context_merges_into_each_message_without_addresses_or_query_strings()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite, Open);

        await SendAsync(
            app,
            """
            {"type": "track", "userId": 1, "event": "e", "context": {"locale": "fr", "active": false}},
            {"type": "page", "userId": 2, "properties": {"search": "?t=1", "referrer": "https://a.example/b?t=2"}},
            {"type": "identify", "userId": 3, "traits": {"tier": "pro"}}
            """,
            """
            "context": {"locale": "en", "ip": "192.0.2.7", "campaign": {"name": "june"}, "page": {"path": "/home"},
              "traits": {"tier": "free", "app": "ios"}},
            """);

        Assert.Equal(
            [
                """1 e {"utm_campaign":"june","context":{"locale":"fr"}}""",
                """2 /home {"utm_campaign":"june","path":"/home","referrer":"https://a.example/b","context":{"locale":"en"}}""",
            ],
            await app.StoredAsync(properties: true));
        Assert.Equal(["3 app=ios", "3 tier=pro"], await app.HistoryAsync());
        Assert.Equal([2], await app.MatchAsync(Filter.SessionCount().Count().InLast(TimeSpan.FromDays(1)).EqualTo(1)));
    }

    [Fact]
    public async Task Traits_never_overwrite_a_tracked_or_computed_attribute_and_the_later_of_two_wins()
    {
        await using var app = await WebApp.StartAsync(Db.Sqlite, Open with
        {
            Stickle = stickle =>
                stickle.Model<User>(user => user.Tracked(row => row.Plan).Computed("letters", row => row.Name.Length)),
        });
        var before = await app.HistoryAsync();

        await SendAsync(app, """
            {"type": "identify", "anonymousId": "a", "traits": {"plan": "forged", "letters": 9}},
            {"type": "identify", "userId": 1, "anonymousId": "a", "traits": {"plan": "forged", "letters": 9, "step": "z"}},
            {"type": "identify", "userId": 1, "traits": {"step": "a"}}
            """);

        Assert.Equal(["1 step=a", "1 step=z"], (await app.HistoryAsync()).Except(before));
        Assert.Equal([1], await app.MatchAsync(Filter.Text("step").EqualTo("a") & Filter.Text("plan").EqualTo("free")));
    }

    [Theory, OnBoth]
    public async Task An_anonymous_id_merges_into_the_first_user_only_and_an_alias_to_another_is_told_so(Db kind)
    {
        await using var app = await WebApp.StartAsync(kind, Open);
        const string Messages = """
            {"type": "track", "anonymousId": "kiosk", "event": "browsed", "messageId": "m1"},
            {"type": "alias", "previousId": "kiosk", "userId": 1},
            {"type": "identify", "anonymousId": "kiosk", "userId": 2, "traits": {"tier": "pro"}, "messageId": "m2"},
            {"type": "alias", "previousId": "kiosk", "userId": 2}
            """;

        JsonElement[] answers = [await SendAsync(app, Messages), await SendAsync(app, Messages)];

        Assert.All(answers, answer => Assert.Equal(
            """[{"index":3,"messageId":null,"reason":"The id 'kiosk' is already merged into another user."}]""",
            answer.GetProperty("errors").GetRawText().Replace("\\u0027", "'")));
        Assert.Equal(["1 browsed"], await app.StoredAsync());
        Assert.Equal(["2 tier=pro"], await app.HistoryAsync());
    }

    private static async Task<JsonElement> SendAsync(WebApp app, string messages, string members = "")
    {
        var answer = await app.Browser().SendAsync(
            "/stickle/v1/batch", $$"""{"batch": [{{messages}}], {{members}} "writeKey": "secret"}""");
        return await answer.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>();
    }
}
