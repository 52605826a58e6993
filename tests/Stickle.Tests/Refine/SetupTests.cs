using System.Security.Claims;
using Microsoft.Extensions.Localization;
using RefineConditions;
using Stickle.Refine;

namespace Stickle.Tests.Refine;

[Collection(nameof(Staff))]
public class SetupTests(Staff staff)
{
    [Fact]
    public async Task A_filter_that_is_configured_wrongly_stops_start_up_and_every_fault_is_named()
    {
        var error = await Assert.ThrowsAnyAsync<InvalidOperationException>(() => StartAsync(refine => refine.AddFilter(
            "bad",
            Employees,
            conditions =>
            {
                conditions.Text(e => e.Name).RefineByCount();
                conditions.Text(e => e.StartYear, "name");
                conditions.Add(new TextCondition("nickname"));
                conditions.Boolean(e => e.Remote).WithoutClauses("maybe");
                conditions.Date(e => e.ReviewOn).UserTimeZone("Mars/Olympus");
                conditions.Option(e => e.BranchId).Options(new Option("x", "X"), new Option(1, "A"), new Option(1, "B"));
                conditions.Option(e => e.Stamp);
                conditions.DeferredOption(e => e.ManagerId);
                conditions.Relationship(e => e.Skills).RefineByDate();
                conditions.Add(new DistanceCondition("near", new Gazetteer()), e => e.Branch);
                conditions.DefaultConditionId = "email";
            })));

        Assert.Equal(
            """
            The filter 'bad' is configured wrongly. Two conditions have the id 'name'.
            Condition 'name': A refinement needs an attribute that goes through a collection,
            such as u => u.Orders.Select(o => o.Total).
            Condition 'name': A TextCondition cannot work on an attribute of type Int32.
            Condition 'nickname': It has no attribute, and its id names no property of Employee.
            Condition 'remote': It has no clause 'maybe'. Its clauses are: true, false, st, nst.
            Condition 'review_on': 'Mars/Olympus' is not a time zone. Use an IANA name such as Europe/Paris.
            Condition 'branch_id': It has the option '1' twice.
            Condition 'branch_id': The value of the option 'x' is not of type Int32.
            Condition 'stamp': It has no options.
            Condition 'manager_id': It has no provider.
            Condition 'skills': Its date refinement: It has no attribute, and its id names no property of Skill.
            Condition 'near': Set Miles to what counts as near.
            The default condition 'email' is not among its conditions.
            """.ReplaceLineEndings(" "),
            error.Message);
    }

    [Fact]
    public async Task An_unknown_stabilizer_stops_start_up()
    {
        var error = await Assert.ThrowsAnyAsync<InvalidOperationException>(() =>
            StartAsync(refine => refine.AddFilter<EmployeeFilter>("employees"), options => options.Refine.Stabilizer = "Redis"));

        Assert.Equal("There is no stabilizer 'Redis'. There are: UrlEncoded, Database, Hybrid, Cache, Session.", error.Message);
    }

    [Fact]
    public async Task A_filter_that_insists_on_a_request_is_only_warned_of()
    {
        await using var app = await StartAsync(refine =>
            refine.AddFilter("eager", Employees, conditions => _ = conditions.Context.HttpContext!.User));

        Assert.StartsWith("The filter 'eager' could not be made outside a request", Assert.Single(app.Log));
    }

    [Fact]
    public async Task Code_that_names_the_wrong_filter_or_entity_is_told_so()
    {
        using var visit = staff[Db.Sqlite].Visit();
        var unknown =
            await Assert.ThrowsAsync<InvalidOperationException>(() => visit.Refiner.FromStableIdAsync<Employee>("staff", null));
        var other =
            await Assert.ThrowsAsync<InvalidOperationException>(() => visit.Refiner.FromStableIdAsync<Branch>("employees", null));

        Assert.StartsWith("There is no filter 'staff'. Register it", unknown.Message);
        Assert.Equal("The filter 'employees' does not filter Branch.", other.Message);
    }

    [Theory, OnBoth]
    public async Task The_app_sets_words_zone_order_and_stabilizer_for_all_and_a_condition_overrides_them(Db kind)
    {
        await using var app = await TestApp.StartAsync<StaffDb>(kind, new()
        {
            Database = staff[kind].Database,
            Configuration = { ["Stickle:Refine:Stabilizer"] = "database" },
            Services = services => services.AddScoped<Trial>().AddSingleton<IStringLocalizer<Words>, Words>(),
            Stickle = stickle =>
            {
                stickle.Refine(refine => refine
                    .Localize<Words>()
                    .RemapClauseDisplays<TextCondition>(new() { [Clauses.StartsWith] = "commence par" })
                    .UserTimeZone(context => context.User.FindFirstValue("zone"))
                    .OrderOptions(options => options.OrderBy(option => option.Display))
                    .StoredFilterScope(context => context.User.FindFirstValue("tenant")!));
                stickle.Refine(refine => refine.AddFilter<TrialFilter>("trial"));
            },
        });
        using var visit = new Visit(app.Host.Services, viewer: 2, conditions =>
        {
            conditions.Text(e => e.Name).OnlyClauses("eq", "sw", "cont");
            conditions.Text(e => e.Name, "own").OnlyClauses("sw").RemapClauseDisplays(new() { ["sw"] = "begins with" });
            conditions.DateWithTime(e => e.ClockedIn);
            conditions.DateWithTime(e => e.ClockedIn, "utc").UserTimeZone("UTC");
            conditions.Option(e => e.Contract);
        });

        await visit.CheckAsync("""
            clocked_in eq 'date1':'2020-03-01' -> 2 3
            utc eq 'date1':'2020-03-01' -> 1 2
            name sw -> value: Valeur est obligatoire.
            """);
        var refined = await visit.ApplyAsync("name sw 'value':'A'");
        Assert.Equal(
            ("Equals, commence par, contient", "begins with", "Nom commence par \"A\"", "d.", "1"),
            (
                await visit.ClausesAsync("name", "display"),
                await visit.ClausesAsync("own", "display"),
                refined.Text,
                refined.StableId![..2],
                refined.Valid.Filter!.Scope));
        Assert.Equal(
            ["Full Time", "Part-time", "Stagiaire"],
            (await visit.ConditionAsync("contract"))["options"]!.AsArray().Select(option => (string?)option!["display"]));
    }

    private static IQueryable<Employee> Employees(RefineContext context) =>
        context.Services.GetRequiredService<StaffDb>().Employees;

    private Task<TestApp<StaffDb>> StartAsync(Action<RefineBuilder> refine, Action<StickleOptions>? options = null) =>
        TestApp.StartAsync<StaffDb>(
            Db.Sqlite,
            new() { Database = staff[Db.Sqlite].Database, Options = options, Stickle = stickle => stickle.Refine(refine) });

    private sealed class Words : IStringLocalizer<Words>
    {
        private static readonly Dictionary<string, string> French = new()
        {
            ["Name"] = "Nom",
            ["Contains"] = "contient",
            ["Value"] = "Valeur",
            ["Intern"] = "Stagiaire",
            ["{0} is required."] = "{0} est obligatoire.",
        };

        public LocalizedString this[string name] => new(name, French.GetValueOrDefault(name, name), !French.ContainsKey(name));

        public LocalizedString this[string name, params object[] arguments] => throw new NotSupportedException();

        public IEnumerable<LocalizedString> GetAllStrings(bool includeParentCultures) => French.Keys.Select(name => this[name]);
    }
}
