using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace Stickle.Hybridly;

/// <summary>
/// Turns a validation problem into the redirect that a form expects. Minimal APIs, controllers and validation libraries each
/// report one in their own way, but all write the same JSON, so it is the body that is read.
/// </summary>
internal static class ValidationProblems
{
    public static async Task InterceptAsync(HttpContext http, RequestDelegate handler)
    {
        var response = http.Response;
        var real = http.Features.GetRequiredFeature<IHttpResponseBodyFeature>();

        // Nothing is lost by holding a response back: the client reads all of it before it acts.
        await using var buffer = new FileBufferingWriteStream(memoryThreshold: 1 << 20);
        var held = new StreamResponseBodyFeature(buffer);
        http.Features.Set<IHttpResponseBodyFeature>(held);
        try
        {
            await handler(http);
            await held.CompleteAsync();
        }
        finally
        {
            http.Features.Set(real);
        }

        if (buffer.Length == 0)
        {
            return;
        }

        if (response.StatusCode is not (400 or 422) || response.ContentType?.Contains("json", StringComparison.Ordinal) != true)
        {
            await buffer.DrainBufferAsync(response.Body, http.RequestAborted);
            return;
        }

        using var body = new MemoryStream();
        await buffer.DrainBufferAsync(body, http.RequestAborted);
        if (ErrorsIn(body.ToArray()) is { Count: > 0 } errors)
        {
            (response.ContentType, response.ContentLength) = (null, null);
            await Hybrid.Invalid(errors).ExecuteAsync(http);
        }
        else
        {
            await response.Body.WriteAsync(body.ToArray(), http.RequestAborted);
        }
    }

    private static IDictionary<string, string[]>? ErrorsIn(byte[] json)
    {
        try
        {
            return JsonSerializer.Deserialize<HttpValidationProblemDetails>(json, JsonSerializerOptions.Web)?.Errors;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
