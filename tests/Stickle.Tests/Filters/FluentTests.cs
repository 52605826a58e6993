using System.Reflection;
using Stickle.Filters;

namespace Stickle.Tests.Filters;

public class FluentTests
{
    [Fact]
    public void An_incomplete_filter_is_no_Filter_and_does_not_convert_to_one()
    {
        var count = Filter.EventCount("a").Count();
        Type[] incomplete =
        [
            TypeOf(Filter.EventCount("a")), TypeOf(count),
            TypeOf(count.InLast(TimeSpan.FromDays(1))), TypeOf(count.GreaterThan(1)),
            TypeOf(count.BetweenDates("-1d", "now")), TypeOf(count.Increased()), TypeOf(count.Increased().GreaterThan(1)),
            TypeOf(Filter.Number("n")), TypeOf(Filter.Number("n").Sum().GreaterThan(1)), TypeOf(Filter.Number("n").Changed()),
            TypeOf(Filter.Text("t")), TypeOf(Filter.Boolean("b")), TypeOf(Filter.Date("d")), TypeOf(Filter.Segment("s")),
            TypeOf(Filter.Event("a")), TypeOf(Filter.FirstSeen("a")), TypeOf(Filter.Sequence("a", "b").Without("c")),
            TypeOf(Filter.Did("a")), TypeOf(Filter.Did("a").NotFollowedBy("b", TimeSpan.FromDays(1))),
            TypeOf(count.Increased().ByPercent()), TypeOf(count.Increased().ByPercent().GreaterThan(1)),
            TypeOf(count.Increased().BetweenDateRanges(("-2d", "-1d"), ("-1d", "now")).ByPercent()),
            TypeOf(Filter.Text("t").AsOf("now")), TypeOf(Filter.Number("n").HeldFor(TimeSpan.Zero)),
            TypeOf(Filter.Text("t").ChangedFrom("a")), TypeOf(Filter.Text("t").ChangedFrom("a").To("b")),
            TypeOf(Filter.Boolean("b").ChangedTo(true)), TypeOf(Filter.Members(Filter.All())),
        ];

        Assert.All(incomplete, type =>
        {
            Assert.False(type.IsAssignableTo(typeof(Filter)));
            Assert.DoesNotContain(
                type.GetMethods(BindingFlags.Public | BindingFlags.Static | BindingFlags.FlattenHierarchy)
                    .Concat(typeof(Filter).GetMethods()),
                method => method.Name == "op_Implicit" && method.ReturnType.IsAssignableTo(typeof(Filter)));
        });
        Assert.Empty(typeof(Filter).GetConstructors());
        Assert.Empty(typeof(DeltaFilter).GetConstructors());
    }

    [Fact]
    public void The_window_may_come_before_or_after_the_test_and_a_step_can_be_reused()
    {
        var count = Filter.EventCount("a").Count();
        var rise = count.Increased().BetweenDateRanges(("-2d", "-1d"), ("-1d", "now"));
        var before = rise.ToJson();

        Assert.Equal(count.GreaterThan(1).InLast(TimeSpan.FromDays(1)), count.BetweenDates("-24h", "now").GreaterThan(1.0m));
        Assert.Equal(count.Increased().EqualTo(2).BetweenDateRanges(("-2d", "-1d"), ("-1d", "now")), rise.EqualTo(2));
        Assert.NotEqual(rise, rise.EqualTo(2));
        Assert.Equal(before, rise.ToJson());
    }

    [Fact]
    public void An_empty_or_overlong_name_and_text_that_is_no_time_are_refused()
    {
        Assert.Equal(
            "An event name cannot be empty.", Assert.Throws<StickleInputException>(() => Filter.EventCount(" ")).Message);
        Assert.Contains("200 characters", Assert.Throws<StickleInputException>(() => Filter.Text(new('x', 201))).Message);
        Assert.Contains(
            "2000 characters", Assert.Throws<StickleInputException>(() => Filter.RequestCount(new('x', 2_001))).Message);
        Assert.StartsWith(
            "'3/1/2026' is not a time", Assert.Throws<StickleInputException>(() => Filter.Date("d").IsAfter("3/1/2026")).Message);
    }

    private static Type TypeOf<T>(T _) => typeof(T);
}
