using Stickle.Tests.Filters;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Docs;

public class BehaviourPageTests
{
    [Theory, OnBoth]
    public async Task The_filters_on_the_behaviour_page_find_whom_it_says(Db db)
    {
        await using var app = await StartAsync(db, users: 3);
        await app.EachDidAsync("signup", "-20d", "-20d", "-2d");
        await app.Tracker.TrackAsync(U(1), "purchase", properties: new { Plan = "pro", Cart = new { Total = 600 } }, at: "-15d");
        await app.Tracker.TrackRequestAsync(U(3), "/docs/api");
        await app.DidAtAsync(1, "login", "-1h", "-2h", "-8d", "-9d", "-22d", "-23d");
        await app.DidAtAsync(2, "login", "-40d");
        await app.DidAtAsync(3, "login", "-100d", "-1d");

        var (week, month) = (TimeSpan.FromDays(7), TimeSpan.FromDays(30));
        var boughtPro = Filter.EventCount("purchase").Where(Filter.Text("plan").EqualTo("pro"))
            .Count().InLast(month).GreaterThan(0);
        var bigCarts = Filter.EventValue("purchase", "cart.total").Sum().InLast(month).GreaterThan(500);

        var silent = Filter.EventCount(Filter.AnyEvent()).Count().InLast(week).EqualTo(0);
        var readsDocs = Filter.RequestCountUnder("/docs").Count().InLast(week).GreaterThan(0);

        var newcomers = Filter.FirstSeen("signup").InLast(week);
        var lapsed = Filter.LastSeen("login").IsBefore("-30d");

        var converted = Filter.Sequence("signup", "purchase").Within(week).Without("support:ticket").InLast(month);
        var stalled = Filter.Did("signup").NotFollowedBy("purchase", within: week).InLast(month);

        var regulars = Filter.EventCount("login").Regularly(times: 2, periods: 3, ofLast: 4, StickleInterval.Week);
        var stopped = Filter.EventCount("login").Stopped(active: month, quiet: month);
        var back = Filter.EventCount("login").Restarted(active: 3 * month, quiet: month, recent: week);

        var halved = Filter.EventCount("login").Count().Decreased().ByPercent().GreaterThan(50)
            .BetweenDateRanges(compareTo: ("-60d", "-30d"), current: ("-30d", "now"));

        await app.FindsAsync([1], boughtPro & bigCarts & converted & regulars);
        await app.FindsAsync([2], silent & lapsed & stalled & stopped & halved);
        await app.FindsAsync([3], readsDocs & newcomers & back);
        await app.FindsAsync([2, 3], !(boughtPro | bigCarts | converted | regulars));
        await app.FindsAsync([1, 3], !(silent | lapsed | stalled | stopped | halved));
        await app.FindsAsync([1, 2], !(readsDocs | newcomers | back));
    }
}
