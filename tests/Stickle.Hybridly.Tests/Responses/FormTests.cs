using System.ComponentModel.DataAnnotations;
using System.Net.Http.Json;
using System.Text;
using Microsoft.AspNetCore.Mvc;

namespace Stickle.Hybridly.Tests;

public class FormTests
{
    [Fact]
    public async Task A_post_becomes_the_method_in_its_body_and_meets_the_authorisation_of_that_endpoint()
    {
        await using var site = await Site.StartAsync(app =>
        {
            var pages = app.MapHybridly();
            pages.MapGet("/thing", () => Hybrid.View("thing"));
            pages.MapPost("/thing", () => "post");
            pages.MapPut("/thing", (Line line) => $"put {line.Name}").WithMetadata(new RequestSizeLimitAttribute(100));
            pages.MapPatch("/thing", (IFormFile file) => $"patch {file.Length}");
            pages.MapDelete("/thing", () => "delete").RequireAuthorization("admin");
            app.MapPut("/api", () => "put");
        });
        var visitor = await site.VisitAsync("member");
        await visitor.LoadAsync("thing");
        using var upload = new MultipartFormDataContent
        {
            { new ByteArrayContent(new byte[100_000]), "file", "a.bin" },
            { new StringContent("PATCH"), "_method" },
        };

        Assert.Equal("put Ada", (await visitor.PostAsync("thing", new { name = "Ada", _method = "PUT" })).Text);
        Assert.Equal("patch 100000", (await visitor.PostAsync("thing", upload)).Text);
        Assert.Equal(
            403, (await visitor.PostAsync("thing", new { _method = "DELETE" }, "X-Requested-With: XMLHttpRequest")).Status);
        Assert.Equal(413, (await visitor.PostAsync("thing", new { name = new string('a', 100), _method = "PUT" })).Status);
        Assert.Equal(405, (await visitor.PostAsync("api", new { _method = "PUT" })).Status);
        foreach (var body in new[] { """{"_method":"GET"}""", """{"_method":1}""", "[]", "{", "" })
        {
            Assert.Equal(
                "post", (await visitor.PostAsync("thing", new StringContent(body, Encoding.UTF8, "application/json"))).Text);
        }

        var plain =
            await visitor.SendAsync(HttpMethod.Post, "thing", JsonContent.Create(new { _method = "PUT" }), visitor.Token(""));
        Assert.Equal("post", plain.Text);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_write_needs_the_users_own_token_with_or_without_the_antiforgery_middleware(bool middleware)
    {
        await using var site = await Site.StartAsync(app =>
        {
            _ = middleware ? app.UseAntiforgery() : app;
            var pages = app.MapHybridly();
            pages.MapGet("/", () => Hybrid.View("home"));
            pages.MapPost("/form", ([FromForm] string name) => name);
            pages.MapDelete("/thing", () => "deleted");
            pages.MapPost("/hook", () => "open").DisableAntiforgery();
        });
        var (visitor, other) = (await site.VisitAsync("one"), await site.VisitAsync("other"));
        await other.LoadAsync("");

        Assert.Equal(400, (await visitor.SendAsync(HttpMethod.Delete, "thing", null)).Status);
        Assert.Equal(400, (await visitor.SendAsync(HttpMethod.Delete, "thing", null, other.Token(""))).Status);
        Assert.Equal(
            400, (await visitor.SendAsync(HttpMethod.Post, "form", new FormUrlEncodedContent([new("name", "Ada")]))).Status);
        Assert.Equal("open", (await visitor.SendAsync(HttpMethod.Post, "hook", null)).Text);

        // A refusal brings a token, so that trying again works.
        Assert.Equal("Ada", (await visitor.PostAsync("form", new FormUrlEncodedContent([new("name", "Ada")]))).Text);
        Assert.Equal("deleted", (await visitor.PostAsync("thing", new { _method = "DELETE" })).Text);
    }

    [Fact]
    public async Task Validation_problems_from_any_source_become_errors_on_the_previous_page()
    {
        var many = Enumerable.Range(0, 1000).ToDictionary(i => $"field{i}", _ => new[] { $"{Guid.NewGuid()}" });
        await using var site = await Site.StartAsync(
            app =>
            {
                var pages = app.MapHybridly();
                pages.MapControllers();
                pages.MapGet("/form", () => Hybrid.View("form"));
                pages.MapPost("/problem", () => Results.ValidationProblem(
                    new Dictionary<string, string[]> { ["Lines[0].UnitPrice"] = ["First.", "Second."] }));
                pages.MapPost("/own", () => Hybrid.Invalid("name", "Taken."));
                pages.MapPost("/many", () => Hybrid.Invalid(many));
                pages.MapPost("/other", () => Results.BadRequest(new { reason = "other" }));
            },
            services => services.AddControllers().AddApplicationPart(typeof(FormTests).Assembly));
        var visitor = site.Visit();
        await visitor.LoadAsync("form");

        (await ErrorsAsync("problem", new { })).Is("{ 'lines.0.unitPrice': 'First.' }");
        (await ErrorsAsync("own", new { }, "x-hybrid-error-bag: profile")).Is("{ 'profile': { 'name': 'Taken.' } }");
        (await ErrorsAsync("lines", new { _method = "PUT" })).Is("{ 'name': 'The Name field is required.' }");
        Assert.Equal(many["field0"][0], (string?)(await ErrorsAsync("many", new { }))!["field0"]);
        (await visitor.GetAsync("form")).Properties["errors"].Is("{}");
        (await visitor.PostAsync("lines", new { name = "Ada", _method = "PUT" })).Properties["name"].Is("'Ada'");
        Assert.Equal("""{"reason":"other"}""", (await visitor.PostAsync("other", new { })).Text);
        Assert.Equal(400, (await visitor.SendAsync(HttpMethod.Post, "problem", null, visitor.Token(""))).Status);

        async Task<JsonNode?> ErrorsAsync(string url, object body, params string[] headers)
        {
            Assert.Equal((303, "/app/form"), (await visitor.PostAsync(url, body, ["Referer: /app/form", .. headers])).Redirect);
            return (await visitor.GetAsync("form")).Properties["errors"];
        }
    }
}

public sealed record Line([Required] string Name);

[ApiController]
public sealed class LinesController : ControllerBase
{
    [HttpPut("lines")]
    public IActionResult Update(Line line) => Hybrid.Properties(new { line.Name, Request.Method });
}
