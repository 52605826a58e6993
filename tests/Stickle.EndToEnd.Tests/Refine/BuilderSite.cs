using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Playwright;
using Stickle.Refine;
using Stickle.Tests.Web;

namespace Stickle.EndToEnd.Tests.Refine;

/// <summary>A page with one script, under a path base and a strict Content-Security-Policy, and a signed-in browser.</summary>
public sealed class BuilderSite : IAsyncLifetime
{
    private WebApp _app = null!;

    public Chromium Chromium { get; } = new();

    public IBrowserContext Profile { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        var browser = Chromium.InitializeAsync();
        var setup = new TestSetup { Stickle = stickle => stickle.Refine(refine => refine.AddFilter("people", People, Define)) };
        _app = await WebApp.StartAsync(Db.Sqlite, setup, app =>
        {
            app.UsePathBase("/shop");
            app.Use((http, next) => http.Request.PathBase.HasValue ? next(http) : Results.NotFound().ExecuteAsync(http));
            app.UseRouting().UseAuthentication().UseAuthorization();
            app.MapRefine().RequireAuthorization();
            app.MapGet("/people", PageAsync);
            app.MapGet("/teams", () => new { Options = new[] { new { Id = 1, Display = "From the route" } } });
        });
        await using var scope = _app.Services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<AppDb>();
        foreach (var user in await db.Users.OrderBy(user => user.Id).ToListAsync())
        {
            (user.Name, user.Plan) = user.Id switch { 1 => ("Ash", "free"), 2 => ("<b>Box</b>", "pro"), _ => ("Cork", "team") };
            user.Company = db.Add(new Company { Id = user.Id, Name = $"{user.Name} Ltd" }).Entity;
        }

        await db.SaveChangesAsync();
        await browser;
        Profile = await Chromium.ProfileAsync($"{_app.Browser().BaseAddress}");
        await SignInAsync(1);
    }

    public async Task SignInAsync(int user) => Assert.True((await Profile.APIRequest.PostAsync($"/shop/sign-in/{user}")).Ok);

    public Task<Builder> OpenAsync(string query = "") => Builder.OpenAsync(Profile, $"/shop/people{query}");

    /// <summary>Opens a link to a blueprint, which need not be valid.</summary>
    public async Task<Builder> OpenAsync(BlueprintBuilder blueprint)
    {
        await using var scope = _app.Services.CreateAsyncScope();
        var ids = scope.ServiceProvider.GetRequiredService<Stickle.Refine.Stabilizing.StableIds>();
        return await OpenAsync($"?filter={await ids.WriteAsync(Stabilizers.UrlEncoded, "people", blueprint.Build(), default)}");
    }

    public async Task DisposeAsync()
    {
        await Chromium.DisposeAsync();
        await _app.DisposeAsync();
    }

    private static IQueryable<User> People(RefineContext context) => context.Services.GetRequiredService<AppDb>().Users;

    private static void Define(ConditionSet<User> conditions)
    {
        conditions.Numeric(user => user.Id, "number");
        conditions.Text(user => user.Name).WithMeta("group", "Profile");
        conditions.Option(user => user.Plan).WithMeta("group", "Profile")
            .Options(new Option("free", "Free"), new Option("pro", "Pro"), new Option("team", "Team"));

        // User 1 joined on 2 January 2026, and the others a day apart.
        conditions.UnixTimestamp(user => 1_767_225_600 + (user.Id * 86_400), "joined");
        conditions.Relationship(user => user.Company!.Users, "colleague").RefineByCount();
        conditions.DeferredOption(user => user.CompanyId, "company").Provider(CompaniesAsync);
        conditions.DeferredOption(user => user.CompanyId, "team").Provider(CompaniesAsync).Route("/teams");

        Option[] windows = [new("ever", "Ever"), new("last", "Last")];
        conditions.Presence(user => user.Name, "extras")
            .WithInput(new("window", InputKind.Choice, "Window") { Choices = windows, Default = "ever" })
            .WithInput(new("span", InputKind.WholeNumber, "Span") { OnlyWhen = ("window", ["last"]), Default = 30, Max = 90 })
            .WithInput(new("strict", InputKind.Boolean, "Strict"))
            .WithInput(new("note", InputKind.Text, "Note") { Required = false });
        conditions.DefaultConditionId = "name";

        Task<List<Option>> CompaniesAsync(OptionSearch ask, CancellationToken token) =>
            conditions.Context.Services.GetRequiredService<AppDb>().Companies
                .Where(company => company.Name.Contains(ask.Search ?? ""))
                .Select(company => new Option(company.Id, company.Name))
                .ToListAsync(token);
    }

    private static async Task<IResult> PageAsync(HttpContext http, IRefiner refiner, string? filter)
    {
        var refined = await refiner.FromStableIdAsync<User>("people", filter);
        var ids = refined.IsValid ? await refined.Query.OrderBy(user => user.Id).Select(user => user.Id).ToListAsync() : [];
        http.Response.Headers.ContentSecurityPolicy = "default-src 'self'";
        return Results.Content(
            $"""
            <!DOCTYPE html><html lang="en"><meta charset="utf-8"><meta name="color-scheme" content="light dark">
            <script src="refine/builder.js" defer></script>
            <refine-builder filter="people" results="#rows" resets="page"></refine-builder>
            <p id="rows">{string.Join(' ', ids)}</p>
            """,
            "text/html");
    }
}

[CollectionDefinition(nameof(BuilderSite))]
public sealed class SharedBuilderSite : ICollectionFixture<BuilderSite>;
