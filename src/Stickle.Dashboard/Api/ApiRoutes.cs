using Microsoft.AspNetCore.Antiforgery;
using Microsoft.Extensions.Logging;
using Stickle.Dashboard.Pages;
using Stickle.Hosting;
using Stickle.Segments;

namespace Stickle.Dashboard.Api;

/// <summary>Maps the JSON API, checks antiforgery tokens, and answers every failure as RFC 9457 says.</summary>
internal static partial class ApiRoutes
{
    private static readonly Operation[] Operations =
    [
        Operation.Get("getAntiforgeryToken", "/antiforgery", "A token for changes that are sent with cookies", TokenAsync),
        .. ModelOperations.All,
        .. SegmentOperations.All,
        .. SubjectOperations.All,
    ];

    public static void MapTo(RouteGroupBuilder guarded)
    {
        var api = guarded.MapGroup("/api").ExcludeFromDescription();
        foreach (var operation in Operations)
        {
            api.MapMethods(operation.Path, [operation.Method], http => AnswerAsync(http, operation))
                .WithMetadata(operation.Changes ? [] : [new OnlyLooks()]);
        }

        api.MapGet("/openapi.json", http => http.Response.WriteAsJsonAsync(
            OpenApiDocument.Of(Operations, RootOf(http.Request)), ApiRequest.Json));
        api.Map("/{**rest}", http => Problem(
            StatusCodes.Status404NotFound,
            $"The API has no {http.Request.Method} at this path. Its openapi.json lists what it has.").ExecuteAsync(http))
            .WithMetadata(new OnlyLooks());
    }

    private static string RootOf(HttpRequest request) =>
        (request.PathBase + request.Path).ToUriComponent().TrimEnd('/')[..^"/openapi.json".Length];

    private static Task<AntiforgeryToken> TokenAsync(HttpContext http)
    {
        var tokens = http.Get<IAntiforgery>().GetAndStoreTokens(http);
        return Task.FromResult(new AntiforgeryToken(tokens.HeaderName!, tokens.RequestToken!));
    }

    private static async Task AnswerAsync(HttpContext http, Operation operation)
    {
        IResult result;
        try
        {
            if (operation.Changes
                && http.Request.Headers.Cookie.Count > 0 && !await http.Get<IAntiforgery>().IsRequestValidAsync(http))
            {
                throw new StickleInputException("A change that is sent with cookies needs the token that GET antiforgery gives.");
            }

            result = await operation.RunAsync(http) is { } answer
                ? Results.Json(answer, ApiRequest.Json, statusCode: operation.Status)
                : Results.NoContent();
        }
        catch (Exception error) when (!http.RequestAborted.IsCancellationRequested)
        {
            result = Describe(http, error);
        }

        await result.ExecuteAsync(http);
    }

    private static IResult Describe(HttpContext http, Exception error)
    {
        // EF wraps what is thrown while it reads a query's parameters.
        switch (error as StickleInputException ?? error.InnerException as StickleInputException ?? error)
        {
            case StickleInputException refusal:
                return Problem(StatusCodes.Status400BadRequest, refusal.Message);
            case BadHttpRequestException refusal:
                return Problem(refusal.StatusCode, refusal.Message);
            default:
                // Any other message could describe the database.
                LogFailed(http.Get<ILoggerFactory>().CreateLogger(typeof(ApiRoutes)), error);
                return Problem(
                    StatusCodes.Status500InternalServerError,
                    error is InvalidOperationException && http.Get<SegmentInput>().UndecidedFilters is [_, ..] filters
                        ? $"List the query filter {string.Join(", ", filters)} in Stickle:Segments:IgnoredQueryFilters first."
                        : "The call failed. The server's log has the cause.");
        }
    }

    private static IResult Problem(int status, string detail) => Results.Problem(detail, statusCode: status);

    [LoggerMessage(LogLevel.Error, "A call of Stickle's API failed.")]
    private static partial void LogFailed(ILogger logger, Exception error);

    private sealed record AntiforgeryToken(string Header, string Token);
}
