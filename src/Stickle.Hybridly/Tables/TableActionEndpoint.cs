using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;

namespace Stickle.Hybridly;

/// <summary>
/// Runs a table's action. A table's id is only its page's address, its scope and its path among the properties. It grants
/// nothing: the page is requested again as the same user, and the table is the one that the page then gives.
/// </summary>
internal static class TableActionEndpoint
{
    public const string Route = "/_hybridly/actions";

    /// <summary>The name that the Vite plugin's setup gives <see cref="Route"/>.</summary>
    public const string ClientRoute = "hybridly.action";

    private const int MaxBodyBytes = 4 << 20;

    public static string IdOf(HttpRequest request, string? scope, string path) =>
        $"{LocalUrl.Of(request)} {Uri.EscapeDataString(scope ?? "")} {path}";

    public static IResult Refuse(int status, string reason) =>
        Results.Text(reason, "text/plain; charset=utf-8", statusCode: status);

    public static async Task HandleAsync(HttpContext http) => await (await RunAsync(http)).ExecuteAsync(http);

    private static async Task<IResult> RunAsync(HttpContext http)
    {
        if (await ReadAsync(http) is not { } request
            || request.TableId.Split(' ', 3) is not [var url, var scope, { Length: > 0 } path]
            || LocalUrl.From(http.Request, url) is not { } local)
        {
            return Refuse(
                StatusCodes.Status400BadRequest, $"The body must be a table's action, with up to {ActionRequest.MaxKeys} keys.");
        }

        var result = await PageReplay.RunAsync(http, local, async (page, view) =>
        {
            ITable? found = null;
            var finder = new PropertyResolver(page, new([path], [], []))
            {
                OnTable = (table, at) =>
                found = at == path ? table : found
            };
            await finder.ResolveAsync(view.Sources(page));
            return found is null ? null : await found.RunAsync(page, Uri.UnescapeDataString(scope), request);
        });
        return result ?? Refuse(StatusCodes.Status403Forbidden, "This user has no such table.");
    }

    private static async Task<ActionRequest?> ReadAsync(HttpContext http)
    {
        if (http.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } server)
        {
            server.MaxRequestBodySize = Math.Min(server.MaxRequestBodySize ?? MaxBodyBytes, MaxBodyBytes);
        }

        try
        {
            var body =
                await JsonSerializer.DeserializeAsync<JsonElement>(http.Request.Body, cancellationToken: http.RequestAborted);

            // Half of a surrogate pair is noticed only when its string is read.
            _ = JsonSerializer.SerializeToUtf8Bytes(body);
            return ActionRequest.From(body);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }
}
