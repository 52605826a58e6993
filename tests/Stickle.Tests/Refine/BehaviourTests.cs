using System.Collections;
using System.Reflection;
using Stickle.Filters;
using Stickle.Refine;
using Stickle.Refine.Filters;

namespace Stickle.Tests.Refine;

public class BehaviourTests
{
    private enum Stage
    {
        OnTrial,
        Paying,
    }

    [Theory, OnBoth]
    public async Task Every_kind_of_filter_has_a_condition_that_finds_the_right_rows(Db db)
    {
        await using var app = await Shoppers.OpenAsync(db);

        List<RefinedQuery> results =
        [
            .. await app.CheckAsync<User>("user", BehaviourCases.Users),
            .. await app.CheckAsync<Company>("company", BehaviourCases.Companies),
        ];
        await app.CheckAsync<User>("user", BehaviourCases.Mistakes);

        var filters = results.ConvertAll(refined => refined.Valid.Match!.ToFilter()!);
        Assert.All(filters, filter => Assert.Equal(filter, Filter.FromJson(filter.ToJson())));

        // The tests that deny another are missing because their clauses use Not.
        object[] denials = [State.NotTrue, State.NotFalse, TimeOperator.NotEqualTo, Junction.Any];
        var used = filters.SelectMany(filter => Parts(filter.Node)).ToList();
        var types = typeof(Filter).Assembly.GetTypes().Where(type => type.Namespace == typeof(FilterNode).Namespace).ToList();
        var kinds = types.Where(
            type => !type.IsAbstract && (type.IsSubclassOf(typeof(FilterNode)) || type.IsSubclassOf(typeof(ValueTest))));
        var words = types.Where(type => type.IsEnum).Append(typeof(StickleInterval))
            .SelectMany(type => Enum.GetValues(type).Cast<object>());
        Assert.Empty(kinds.Except(used.Select(part => part.GetType())));
        Assert.Empty(words.Except(used).Except(denials));
    }

    [Theory, OnBoth]
    public async Task The_list_has_each_attribute_by_its_type_and_does_not_grow_with_the_events(Db db)
    {
        await using var app = await Shoppers.OpenAsync(
            db, stickle => stickle.Model<User>(user => user.Describe<Stage>("stage", label: "Customer stage")));
        await Task.WhenAll(Enumerable.Range(0, 300).Select(n => app.Tracker.TrackAsync(TestApp.U(4), $"a login {n}")));
        await app.Tracker.SetAttributeAsync(TestApp.U(4), "stage", Stage.OnTrial);

        var refiner = app.Get<Refiner>();
        var definition = await refiner.DefineAsync("user", refiner.Required("user"), default);
        var conditions = (await definition.ToJsonAsync(default))["conditions"]!.AsArray();

        Assert.Equal(
            "stage option, paid_at date, pick text, plan text, renews date, score numeric, vip boolean, zip text",
            string.Join(", ", conditions.Take(8).Select(condition => $"{condition!["id"]} {condition["type"]}")));
        Assert.Equal(
            "Customer stage, Paid at, Pick, Plan, Renews, Score, Vip, Zip, Event, Event value, Page views, Sessions, "
                + "Activity trend, Event value trend, First time, Last time, Habit, Steps in order, Drop-off, "
                + "Attribute in the past, Attribute change, Number over time, Number trend, Segment, Random sample, "
                + "Company: Attribute, Company: Event, Company: Segment",
            string.Join(", ", conditions.Select(condition => condition!["display"])));
        Assert.Equal(["login", "a login 0"], (await SearchAsync("LOGIN")).Take(2));
        Assert.Equal(["Page /docs", "Any page under /docs"], await SearchAsync("/docs"));
        await app.CheckAsync<User>("user", """
            stage eq 'selected':['OnTrial'] -> 4
            stage nin 'selected':['OnTrial','Paying'] -> 1 2 3
            stage eq 'value':'Paying' ->
            """);

        async Task<IEnumerable<string>> SearchAsync(string text) =>
            (await ((OptionCondition)definition.Find("stickle:last_seen")!).SearchAsync(text, default))
                .Select(found => found.Display);
    }

    [Theory, OnBoth]
    public async Task A_filter_class_chooses_its_conditions_and_mixes_them_with_columns(Db db)
    {
        await using var app =
            await Shoppers.OpenAsync(db, stickle => stickle.Refine(refine => refine.AddFilter<CustomerFilter>("customers")));

        var results = await app.CheckAsync<User>("customers", """
            orders gte 'value1':2,'length':30 -> 1
            orders exst 'events':['login'],'length':30 -> 1 2
            last_active earlier 'events':['login'],'length':30 -> 3
            last_active st 'events':['ticket'] -> events: 'ticket' is not one of the options.
            score gt 'value1':20 -> 1
            company.tier eq 'value':'gold' -> 3
            """);
        var either = new BlueprintBuilder()
            .Criterion("name", Clauses.StartsWith, new { Value = "D" })
            .Or()
            .Criterion("orders", Clauses.GreaterThanOrEqualTo, new { Value1 = 2, Length = 30 })
            .Build();

        Assert.Equal([1, 4], await (await app.Get<IRefiner>().ApplyAsync<User>("customers", either)).Query.IdsAsync());
        var orders = Filter.EventCount("purchase").Count().InLast(TimeSpan.FromDays(30)).GreaterThanOrEqualTo(2);
        Assert.Equal(orders.Describe(), results[0].Text + ".", ignoreCase: true);
    }

    private static IEnumerable<object> Parts(object? value) => value switch
    {
        null or string => [],
        Enum => [value],
        IEnumerable items => items.Cast<object>().SelectMany(Parts),
        FilterNode or ValueTest or Source => value.GetType().GetProperties(BindingFlags.Instance | BindingFlags.Public)
            .SelectMany(part => Parts(part.GetValue(value)))
            .Append(value),
        _ => [],
    };
}

public sealed class CustomerFilter(AppDb db) : RefineFilter<User>
{
    protected override IQueryable<User> InitialQuery() => db.Users;

    protected override void Define(ConditionSet<User> conditions)
    {
        conditions.Text(user => user.Name);

        var behaviour = conditions.Behaviour();
        behaviour.Number("score");
        behaviour.EventCount("orders", "purchase").Display("Orders");
        behaviour.LastSeen("last_active", "login", "purchase");
        behaviour.MemberOf<Company>().Text("tier");
    }
}
