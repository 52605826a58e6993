using System.Security.Claims;
using Microsoft.AspNetCore.Http;
using Stickle.Refine;
using Stickle.Tests.Segments;
using static Stickle.Tests.TestApp;

namespace Stickle.Tests.Refine;

public class BlueprintSegmentTests
{
    [Theory, OnBoth]
    public async Task A_ready_made_blueprint_becomes_a_live_segment_whose_window_moves(Db db)
    {
        await using var app = await Shoppers.OpenAsync(db);
        var segments = app.Get<IBlueprintSegments>();

        var blueprint = new BlueprintBuilder()
            .Criterion("plan", Clauses.EqualTo, new { Value = "pro" })
            .And()
            .Criterion("stickle:event_count", Clauses.Exists, new { Events = new[] { "purchase" }, Length = 7 })
            .Build();
        await segments.SaveAsync("Active pros", "user", blueprint);
        var opened = await segments.OpenAsync("user", "Active pros");

        Assert.Equal(("user", blueprint, true), (opened!.FilterName, opened.Blueprint, opened.IsValid));
        await app.ExportDueAsync();
        Assert.Equal([1], await app.MembersAsync("Active pros"));
        app.Clock.Advance(TimeSpan.FromDays(3));
        await app.Tracker.TrackAsync(U(2), "purchase");
        await app.PassAsync();
        Assert.Contains(2, await app.MembersAsync("Active pros"));
        await app.Exporter.ExportAllAsync();
        Assert.Equal([2], await app.MembersAsync("Active pros"));

        var same = Filter.Text("plan").EqualTo("pro")
            & Filter.EventCount("purchase").Count().InLast(TimeSpan.FromDays(7)).GreaterThanOrEqualTo(1);
        Assert.Equal(same.Describe(), await app.Get<IStickleExplainer>().DescribeSegmentAsync<User>("Active pros"));

        await app.SaveAsync("Active pros", same);
        Assert.Null(await segments.OpenAsync("user", "Active pros"));
        Assert.Null(await segments.OpenAsync("user", "Nothing"));
    }

    [Theory, OnBoth]
    public async Task A_blueprint_on_the_apps_columns_keeps_its_initial_query_and_is_live(Db db)
    {
        await using var app = await Shoppers.OpenAsync(db, Filters);
        var (segments, explainer) = (app.Get<IBlueprintSegments>(), app.Get<IStickleExplainer>());
        var blueprint = new BlueprintBuilder()
            .Criterion("name", Clauses.StartsWith, new { Value = "d" })
            .Or()
            .Criterion("orders", Clauses.Exists, new { Length = 7 })
            .Build();

        await segments.SaveAsync("Mixed", "employed", blueprint);
        await app.ExportDueAsync();
        Assert.Equal([1], await app.MembersAsync("Mixed"));

        (await app.Db.Users.SingleAsync(user => user.Id == 3)).Name = "Dot";
        await app.Db.SaveChangesAsync();
        await app.Tracker.TrackAsync(U(2), "purchase");
        await app.PassAsync();
        Assert.Equal([1, 2, 3], await app.MembersAsync("Mixed"));

        app.Clock.Advance(TimeSpan.FromDays(3));
        await app.Exporter.ExportAllAsync();
        Assert.Equal([2, 3], await app.MembersAsync("Mixed"));
        foreach (var user in Enumerable.Range(1, 4))
        {
            Assert.Equal(user is 2 or 3, (await explainer.ExplainSegmentByNameAsync(U(user), "Mixed")).Definition.Matches);
        }

        var opened = (await segments.OpenAsync("user", "Mixed"))!;
        Assert.Equal(("employed", blueprint), (opened.FilterName, opened.Blueprint));
        Assert.Equal($"In the filter \"employed\": {opened.Text}.", await explainer.DescribeSegmentAsync<User>("Mixed"));

        await segments.SaveAsync("Mixed", "employed", Visit.One("name eq 'value':'Ada'"));
        await app.ExportDueAsync();
        Assert.Equal([1], await app.MembersAsync("Mixed"));
    }

    [Theory, OnBoth]
    public async Task What_depends_on_the_viewer_or_could_never_be_exported_is_refused_with_the_reason(Db db)
    {
        await using var app = await Shoppers.OpenAsync(db, Filters);
        const string Theirs = "filter: This filter's rows depend on who is looking, so a segment cannot hold them.";
        app.Get<IHttpContextAccessor>().HttpContext =
            new DefaultHttpContext { User = new(new ClaimsIdentity([new(ClaimTypes.Name, "Ada")], "test")) };

        Assert.Equal(
            "2 input: \"Who is Me\" depends on who is looking, so a segment cannot hold it.",
            await RefusalAsync("Mine", "employed", new BlueprintBuilder()
                .Criterion("name", Clauses.Set)
                .And()
                .Criterion("who", Clauses.EqualTo, new { Selected = new[] { "me" } }).Build()));
        Assert.Equal($"{Theirs} Its initial query reads the viewer.", await RefusalAsync("Mine", "by-context", Blueprint.Empty));
        Assert.Equal($"{Theirs} With no viewer its query differs.", await RefusalAsync("Mine", "by-service", Blueprint.Empty));
        Assert.Equal("0 value: Value is required.", await RefusalAsync("Mine", "user", Visit.One("plan eq")));
        Assert.Equal("filter: There is no filter 'nobody'.", await RefusalAsync("Mine", "nobody", Blueprint.Empty));
        Assert.StartsWith("name: ", await RefusalAsync("", "user", Blueprint.Empty), StringComparison.Ordinal);
        foreach (var filter in new[] { "user", "employed" })
        {
            Assert.Equal(
                "blueprint: A segment cannot depend on itself: Picked → Picked.",
                await RefusalAsync("Picked", filter, Visit.One("stickle:segment in 'segment':['Picked']")));
        }

        Assert.Equal(["Picked"], await app.SqlAsync(tables => $"SELECT name FROM {tables.Segments}"));

        async Task<string> RefusalAsync(string name, string filter, Blueprint blueprint)
        {
            var refusal = await Assert.ThrowsAsync<RefineException>(
                () => app.Get<IBlueprintSegments>().SaveAsync(name, filter, blueprint));
            return string.Join(' ', refusal.Errors.Select(error => $"{error.Index} {error.Field}: {error.Message}".Trim()));
        }
    }

    private static void Filters(StickleBuilder stickle) => stickle.Refine(refine => refine
        .AddFilter("employed", context => Users(context).Where(user => user.CompanyId != null), conditions =>
        {
            conditions.Text(user => user.Name);
            conditions.Option(user => user.Name, "who").Options(new Option("me", "Me") { ValueFrom = NameOfViewer });
            conditions.Behaviour().EventCount("orders", "purchase");
            conditions.Behaviour().Segment("stickle:segment");
        })
        .AddFilter("by-context", context => Named(context, NameOfViewer(context)), _ => { })
        .AddFilter(
            "by-service",
            context =>
                Named(context, context.Services.GetRequiredService<IHttpContextAccessor>().HttpContext?.User.Identity?.Name),
            _ => { }));

    private static string? NameOfViewer(RefineContext context) => context.User.Identity?.Name;

    private static DbSet<User> Users(RefineContext context) => context.Services.GetRequiredService<AppDb>().Users;

    private static IQueryable<User> Named(RefineContext context, string? name) => Users(context).Where(user => user.Name == name);
}
