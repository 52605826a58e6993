using Stickle.Filters;
using Stickle.Tests.Segments;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Explaining;

public class EveryKindTests
{
    private static readonly TimeSpan Week = TimeSpan.FromDays(7);
    private static readonly Filter Pro = Filter.Text("plan").EqualTo("pro");

    // Each is a filter and the first line of its explanation for the user 1.
    private static readonly (Filter Filter, string Line)[] Kinds =
    [
        (Pro, "yes  their plan is 'pro': 'pro'"),
        (Pro & !Pro, "no   all of these"),
        (!Pro, "no   the opposite of this"),
        (Filter.Text("plan").NotIn("free", "trial"), "yes  their plan is not 'free' or 'trial': 'pro'"),
        (Filter.Number("seats").In(1, 2, 3), "no   their seats is 1, 2 or 3: 5"),
        (Filter.Number("plan").GreaterThan(1), "no   their plan is more than 1: 'pro', which is not a number"),
        (Filter.Boolean("beta").IsNotTrue(), "yes  their beta is false or missing: no value"),
        (Filter.Date("renews").WillOccurBefore("+30d"),
            "yes  their renews is in the future and earlier than 30 days from now: 2026-07-01"),
        (Filter.Text("plan").AsOf("2026-06-05").EqualTo("pro"), "no   at the end of 2026-06-05 their plan was 'pro': 'free'"),
        (Filter.Text("plan").HeldFor(Week).EqualTo("pro"),
            "no   their plan has been 'pro' for at least 7 days: 'pro', and it has matched since 2026-06-10T00:00:00Z"),
        (Filter.Text("plan").ChangedFrom("free").To("pro").InLast(Week),
            "yes  their plan changed from 'free' to 'pro' in the last 7 days: "
                + "1 such change, the last from 'free' to 'pro' at 2026-06-10T00:00:00Z"),
        (Filter.EventCount("buy").Count().InLast(Week).GreaterThan(2),
            "no   they had more than 2 'buy' events in the last 7 days: 1"),
        (Filter.EventValue("buy").Avg().InLast(TimeSpan.MaxValue).LessThan(4),
            "yes  the average value of their 'buy' events up to now is less than 4: about 3.333333"),
        (Filter.EventCount("buy").Where(Filter.Text("sku").EqualTo("a")).ActiveDays()
            .BetweenDates("2026-06-01", "now").EqualTo(1),
            "yes  they had 'buy' events (where sku is 'a') on exactly 1 day from 2026-06-01 to now: 1"),
        (Filter.EventValue("buy").Sum().Decreased().ByPercent().GreaterThan(50)
            .BetweenDateRanges(("-14d", "-7d"), ("-7d", "now")),
            "yes  the total value of their 'buy' events fell by more than 50% in the last 7 days against that "
                + "from 14 days ago to 7 days ago: from 8 to 2, a change of -75%"),
        (Filter.Number("seats").Increased().BetweenDateRanges(("-14d", "-7d"), ("-7d", "now")),
            "no   their seats rose between 7 days ago and now: from no value to 5"),
        (Filter.LastSeen("buy").IsBefore("-30d"), "no   their last 'buy' event was more than 30 days ago: 2026-06-12T09:00:00Z"),
        (Filter.Sequence("signup", "buy", "invite").Within(Week).InLast(4 * Week),
            "no   in the last 28 days they did 'signup' and then did 'buy' and then did 'invite' within 7 days "
                + "of the first step: 2 of 3 steps, from 2026-06-02T09:00:00Z to 2026-06-04T09:00:00Z"),
        (Filter.Did("buy").NotFollowedBy("invite", Week).InLast(4 * Week),
            "yes  in the last 28 days they did 'buy' with no 'invite' events in the 7 days after: "
                + "2 of 3 times, the last at 2026-06-04T09:00:00Z; the time after 1 has yet to run out"),
        (Filter.SessionCount().Regularly(times: 1, periods: 3, ofLast: 4, StickleInterval.Week),
            "no   they had at least 1 session in at least 3 of the last 4 weeks: in 2 weeks"),
        (Filter.EventCount("buy").Stopped(active: Week, quiet: Week),
            "no   they had no 'buy' events in the last 7 days after some in the 7 days before that: 2, then 1"),
        (Filter.Segment("Pro").IsInSegment(), "yes  they are in the segment 'Pro': entered at 2026-06-15T12:00:00Z"),
        (Filter.Segment("Pro").ExitedSegment().InLast(Week), "no   they left the segment 'Pro' in the last 7 days: 0 times"),
        (Filter.Sample(100, "holdout"), "yes  they are in the 100% sample 'holdout': drawn at about 76.202141%"),
        (Filter.MemberOf(Filter.MemberNumber("seats").Sum().EqualTo(5)),
            "yes  they belong to a group that matches (the total seats of their members is 5): 1 of 1 group"),
        (Filter.MemberOf<Company>(Filter.Members(Pro).AtLeast(2)),
            "no   they belong to a company that matches (at least 2 of their members match (their plan is 'pro')): 0 of 1 group"),
    ];

    [Fact]
    public void Every_type_of_node_and_of_test_has_a_case_here()
    {
        static IEnumerable<object> Within(FilterNode node) => node switch
        {
            AccountNode account => Within(account.Filter).Append(node),
            AttributeNode attribute => [node, attribute.Test],
            _ => [node],
        };

        var types = typeof(Filter).Assembly.GetTypes()
            .Where(type => !type.IsAbstract && (type.IsSubclassOf(typeof(FilterNode)) || type.IsSubclassOf(typeof(ValueTest))));

        Assert.Empty(types.Except(Kinds.SelectMany(kind => Within(kind.Filter.Node)).Select(part => part.GetType())));
    }

    [Theory, OnBoth]
    public async Task Every_kind_of_condition_says_what_it_asks_and_what_was_found(Db db)
    {
        await using var app = await StartAsync(db);
        await app.AddAsync(new Company { Id = 1, Users = { new() { Id = 1 }, new() { Id = 2 } } });
        await app.Tracker.SetAttributeAsync(U(1), "plan", "free", at: "2026-06-01T00:00Z");
        await app.Tracker.SetAttributeAsync(U(1), "plan", "pro", at: "2026-06-10T00:00Z");
        await app.Tracker.SetAttributeAsync(U(1), "seats", 5);
        await app.Tracker.SetAttributeAsync(U(1), "renews", new DateOnly(2026, 7, 1));
        await app.Tracker.TrackAsync(U(1), "signup", at: "2026-06-02T09:00Z");
        await app.Tracker.TrackAsync(U(1), "buy", 3, new { sku = "a" }, at: "2026-06-03T09:00Z");
        await app.Tracker.TrackAsync(U(1), "buy", 5, at: "2026-06-04T09:00Z");
        await app.Tracker.TrackAsync(U(1), "buy", 2, at: "2026-06-12T09:00Z");
        await app.SaveAsync("Pro", Pro);
        await app.Exporter.ExportAllAsync();

        var lines = new List<string>();
        foreach (var (filter, _) in Kinds)
        {
            lines.Add((await app.Get<IStickleExplainer>().ExplainAsync(U(1), filter)).ToString().Split('\n')[0]);
        }

        Assert.Equal(string.Join('\n', Kinds.Select(kind => kind.Line)), string.Join('\n', lines));
    }

    [Fact]
    public void A_filter_describes_itself_in_one_sentence_with_brackets_where_it_nests()
    {
        var idle = Filter.SessionCount().Count().InLast(TimeSpan.FromDays(1)).EqualTo(0);
        var odd = Filter.Text("a\nb").Contains("\u001b[2J");

        Assert.Equal(
            "Their plan is 'pro', and (they had no sessions in the last day, or it is not true that their a\uFFFDb "
                + "contains '\uFFFD[2J').",
            (Pro & (idle | !odd)).Describe());
        Assert.Equal("Everyone matches.", Filter.All().Describe());
        Assert.Equal(
            "Their n is 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 or one of 90 more.",
            Filter.Number("n").In(Enumerable.Range(1, 100).Select(number => (decimal)number)).Describe());
    }
}
