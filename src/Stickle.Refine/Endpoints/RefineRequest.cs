using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Stickle.Hosting;
using Stickle.Refine.Blueprints;
using Stickle.Refine.Filters;

namespace Stickle.Refine.Endpoints;

/// <summary>One request to a route of the builder: its guards, what it says, and the form of its answer.</summary>
internal sealed class RefineRequest(HttpContext http, bool withSources)
{
    public CancellationToken Aborted => http.RequestAborted;

    public IQueryCollection Query => http.Request.Query;

    public RefineContext Context => Get<RefineContext>();

    public Refiner Refiner => Get<Refiner>();

    public static IResult Json(object body, int status = StatusCodes.Status200OK) =>
        Results.Json(body, RefineJson.Web, statusCode: status);

    public T Get<T>()
        where T : notnull => http.RequestServices.GetRequiredService<T>();

    public string Route(string name) => (string)http.Request.RouteValues[name]!;

    public async Task RunAsync(Func<RefineRequest, Task<IResult>> handle)
    {
        IResult result;
        try
        {
            await GuardAsync();
            result = await handle(this);
        }
        catch (RefineException refusal)
        {
            result = Json(new { refusal.Errors }, refusal.StatusCode);
        }

        // Every answer is for this viewer alone.
        http.Response.Headers.CacheControl = "no-cache, no-store";
        if (result is IStatusCodeHttpResult { StatusCode: StatusCodes.Status422UnprocessableEntity }
            and IValueHttpResult { Value: { } errors } && http.Request.Headers["Prefer"] == "invalid-as-ok")
        {
            result = Json(errors);
        }

        await result.ExecuteAsync(http);
    }

    public IResult Token()
    {
        var tokens = Get<IAntiforgery>().GetAndStoreTokens(http);
        return Json(new { Header = tokens.HeaderName, Token = tokens.RequestToken });
    }

    public RefineFilter? Create(string name) => Refiner.Create(name, withSources);

    /// <summary>The filter that the path names.</summary>
    public (string Name, RefineFilter Filter) RouteFilter() =>
        (Route("filter"), Create(Route("filter")) ?? throw Refiner.Unknown(Route("filter"), StatusCodes.Status404NotFound));

    /// <summary>The body's blueprint, applied to the filter of this name or else to the one that the body names.</summary>
    /// <exception cref="RefineException">It is not valid.</exception>
    public async Task<RefinedQuery> ApplyAsync(JsonElement body, string? filter = null)
    {
        filter ??= body.Member("filter").AsText() ?? throw new RefineException("filter", "The body must name a filter.");
        var refinement =
            await Refiner.ApplyAsync(filter, Create(filter), BlueprintReader.Read(body.Member("blueprint")), Aborted);
        return refinement.Refusal is { } refusal ? throw refusal : refinement.ToResult();
    }

    public async Task<JsonElement> BodyAsync()
    {
        // A page on another site can post a form or plain text, but not JSON.
        if (!http.Request.HasJsonContentType())
        {
            throw new RefineException(null, "Send the body as application/json.", StatusCodes.Status415UnsupportedMediaType);
        }

        // Twice the blueprint's limit, since it may be indented, or escaped in a string.
        var limit = 2L * Context.Options.MaxBytes;
        using var body = new MemoryStream();
        var block = new byte[4096];
        while (Math.Max(body.Length, http.Request.ContentLength ?? 0) <= limit)
        {
            if (await http.Request.Body.ReadAsync(block, Aborted) is not (> 0 and var count))
            {
                return RefineJson.Parse(Encoding.UTF8.GetString(body.ToArray()), field: null);
            }

            body.Write(block, 0, count);
        }

        throw new RefineException(null, $"The body may take {limit} bytes.", StatusCodes.Status413PayloadTooLarge);
    }

    private async Task GuardAsync()
    {
        if (!DefaultAccess.Allows(http))
        {
            throw new RefineException(
                null,
                "These routes have no authorisation policy, so they serve only direct loopback requests in Development. "
                    + $"Add one, as in app.{(withSources ? "MapStickle" : "MapRefine")}().RequireAuthorization(…).",
                StatusCodes.Status403Forbidden);
        }

        if (!HttpMethods.IsGet(http.Request.Method)
            && http.Request.Headers.Cookie.Count > 0
            && !await Get<IAntiforgery>().IsRequestValidAsync(http))
        {
            throw new RefineException(
                "antiforgery",
                "A request with cookies needs a valid antiforgery token, which GET antiforgery gives.",
                StatusCodes.Status400BadRequest);
        }
    }
}
