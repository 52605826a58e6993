using System.Text.Json.Nodes;
using Stickle.Tests.Segments;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Filters;

public class HistoryAndSampleTests
{
    [Theory, OnBoth]
    public async Task The_examples_of_attribute_history_find_whom_they_say_also_in_a_live_segment(Db db)
    {
        await using var app = await StartAsync(db, users: 4);
        var month = TimeSpan.FromDays(30);
        var upgraded = Filter.Text("plan").ChangedFrom("free").To("pro").InLast(month);
        var loyal = Filter.Text("plan").HeldFor(TimeSpan.FromDays(90)).In("pro", "team");
        var wasLarge = Filter.Number("seats").AsOf("2026-01-31").GreaterThan(10);
        await app.SaveAsync("Upgraded", upgraded);
        await app.Exporter.ExportAllAsync();
        (int User, string Plan, int DaysAgo)[] plans =
        [
            (1, "free", 100), (1, "pro", 5), (2, "pro", 100), (2, "team", 50), (2, "team", 5),
            (3, "free", 100), (3, "trial", 9), (3, "pro", 5), (4, "pro", 5),
        ];
        await Task.WhenAll(
            plans.Select(set => app.Tracker.SetAttributeAsync(U(set.User), "plan", set.Plan, Noon.AddDays(-set.DaysAgo))));
        await app.Tracker.SetAttributeAsync(U(3), "seats", 11, "2026-01-31T23:59:59Z");
        await app.Tracker.SetAttributeAsync(U(3), "seats", 2, "2026-02-01T00:00:00Z");
        await app.PassAsync();

        Assert.Equal([1], await app.MembersAsync("Upgraded"));
        await app.FindsAsync([2], loyal);
        await app.FindsAsync([3], wasLarge);
        await app.FindsAsync([1, 3, 4], Filter.Text("plan").ChangedTo("pro").InLast(month));
        await app.FindsAsync([4], Filter.Text("plan").ChangedFrom(null).InLast(month));
    }

    [Theory, OnBoth]
    public async Task History_that_retention_has_dropped_is_an_error_and_what_remains_answers_as_before(Db db)
    {
        await using var app = await StartAsync(db, users: 1, new() { Options = options => options.Retention.RollupDays = 30 });
        await app.Tracker.SetAttributeAsync(U(1), "plan", "free", Noon.AddDays(-200));
        await app.Tracker.SetAttributeAsync(U(1), "plan", "pro", Noon.AddDays(-100));
        await app.Tracker.TrackAsync(U(1), "login", at: Noon.AddDays(-20));
        await Lifecycle.RetentionTests.PruneAsync(app);

        await app.FindsAsync([1], Filter.Text("plan").HeldFor(TimeSpan.FromDays(30)).EqualTo("pro"));
        Assert.StartsWith(
            "The history of 'plan' is kept from 2026-05-16 on",
            Assert.Throws<StickleInputException>(
                () => app.Db.Users.StickleWhere(Filter.Text("plan").AsOf("-150d").IsNull())).Message);

        var (members, company) = (app.Get<IMemberAttributes>(), StickleSubject.Of<Company>(1));
        await app.Tracker.SetAttributeAsync(U(1), "seats", 1, Noon.AddDays(-100));
        await app.Tracker.SetAttributeAsync(U(1), "seats", 2, Noon.AddDays(-10));
        await app.FindsAsync([1], Grew(since: "2026-05-16"));
        Assert.Equal("pro", (await app.Get<IStickleAttributes>().GetAsync(U(1), "plan", "2026-05-16"))?.Text);
        Func<Task>[] earlier =
        [
            () => app.MatchAsync(Grew(since: "2026-05-15")),
            () => app.Db.Companies.StickleWhere(Filter.MemberNumber("seats").Sum().AsOf("-150d").EqualTo(0)).CountAsync(),
            () => app.Get<IStickleAttributes>().GetAsync(U(1), "plan", "-150d"),
            () => members.AggregateAsync(company, "seats", "-150d"),
            () => members.DailyAsync(company, "seats", new(2026, 5, 15), new(2026, 6, 15)),
        ];
        foreach (var ask in earlier)
        {
            Assert.Contains("is kept from 2026-05-16 on", (await Assert.ThrowsAsync<StickleInputException>(ask)).Message);
        }

        static Filter Grew(string since) =>
            Filter.Number("seats").Increased().BetweenDateRanges(compareTo: (since, since), current: ("-1d", "now"));
    }

    // The keys were worked out with sha256sum. Running experiments depend on them.
    [Theory, OnBoth]
    public async Task A_sample_is_the_same_on_both_databases_needs_no_facts_and_grows_by_adding(Db db)
    {
        await using var app = await StartAsync(db, users: 40);
        var holdout = Filter.Sample(10, "win-back");
        var variant = Filter.Sample(30, "win-back") & !holdout;

        await app.FindsAsync([2, 5, 6, 14, 18, 31, 33], holdout);
        await app.FindsAsync([10, 13, 19, 21, 35], variant);
        await app.FindsAsync([], Filter.Sample(0, "win-back") | !Filter.Sample(100, "win-back"));
    }

    [Theory]
    [InlineData("""{"text":"t","heldFor":"0d","notIn":["a",""]}""")]
    [InlineData("""{"date":"d","asOf":"2026-01-31","before":"now"}""")]
    [InlineData("""{"number":"n","changedFrom":null,"changedTo":1.5,"during":["-1d","now"]}""")]
    [InlineData("""{"text":"t","changed":true,"during":["-1d","now"]}""")]
    [InlineData("""{"memberOf":{"members":{"sample":"s","percent":0.5},"atLeast":3},"model":"company"}""")]
    public void Reading_and_writing_loses_nothing(string json) =>
        Assert.Equal(JsonNode.Parse(json)!.ToJsonString(), Filter.FromJson(json).ToJson());

    [Theory]
    [InlineData("""{"text": "t", "in": ["a", 1]}""", "$.in[1]: Expected text in quotes")]
    [InlineData("""{"boolean": "b", "in": []}""", "$.in: Unknown key")]
    [InlineData("""{"text": "t", "asOf": "now", "heldFor": "1d", "is": "null"}""", "$.heldFor: Unknown key")]
    [InlineData("""{"number": "n", "asOf": "now", "aggregate": "sum", "equalTo": 1}""", "$.aggregate: Unknown key")]
    [InlineData("""{"text": "t", "heldFor": "-1d", "is": "null"}""", "$.heldFor: Expected a length of time")]
    [InlineData("""{"text": "t", "changedTo": "a"}""", "$: The key \"during\" is missing")]
    [InlineData("""{"date": "d", "changedTo": "2026-01-01"}""", "$.changedTo: Unknown key")]
    [InlineData("""{"sample": "s", "percent": 101}""", "$.percent: A sample's percent lies from 0 to 100")]
    [InlineData("""{"members": {"all": []}}""", "$: It needs a test: one of match, atLeast")]
    [InlineData("""{"members": {"all": []}, "atLeast": 0}""", "$.atLeast: Expected a whole number of 1 or more")]
    [InlineData("""{"memberOf": {"memberOf": {"memberOf": {"memberOf": {"all": []}}}}}""", "$: Members and MemberOf may nest 3")]
    public void A_fault_is_reported_with_its_path(string json, string message) => Assert.StartsWith(
        $"Invalid filter at {message}", Assert.Throws<StickleInputException>(() => Filter.FromJson(json)).Message);

    [Theory, OnBoth]
    public async Task A_list_at_the_limit_is_one_parameter_and_one_past_it_is_refused(Db db)
    {
        await using var app = await StartAsync(db, users: 2);
        await app.EachHasAsync("n", "1e4", 10_001);
        var numbers = Enumerable.Range(1, int.MaxValue).Select(number => (decimal)number);

        Assert.Equal([1], await app.MatchAsync(Filter.Number("n").In(numbers.Take(10_000))));
        Assert.Equal(
            "A list may have 10000 values.", Assert.Throws<StickleInputException>(() => Filter.Number("n").In(numbers)).Message);
    }
}
