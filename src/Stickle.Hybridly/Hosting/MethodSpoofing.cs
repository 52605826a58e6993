using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Matching;

namespace Stickle.Hybridly;

/// <summary>
/// Turns a POST into the method that its body names. It does so within routing, so that it needs no middleware, reads a body
/// only where a Hybridly endpoint takes such a method, and authorisation sees the endpoint that will run.
/// </summary>
internal sealed class MethodSpoofing : MatcherPolicy, IEndpointSelectorPolicy
{
    private static readonly string[] Methods = [HttpMethods.Put, HttpMethods.Patch, HttpMethods.Delete];

    public override int Order { get; } = new HttpMethodMatcherPolicy().Order - 1;

    public static void Allow(EndpointBuilder endpoint)
    {
        if (endpoint.Metadata.OfType<IHttpMethodMetadata>().LastOrDefault()?.HttpMethods
            .Intersect(Methods, StringComparer.OrdinalIgnoreCase).Any() == true)
        {
            endpoint.Metadata.Add(new Spoofable());
        }
    }

    /// <summary>The server cannot apply an endpoint's size limit to a body that was read before the endpoint was known.</summary>
    public static bool IsTooLarge(HttpContext http) =>
        http.Request.Body.CanSeek
        && http.Request.Body.Length > http.GetEndpoint()?.Metadata.GetMetadata<IRequestSizeLimitMetadata>()?.MaxRequestBodySize;

    public bool AppliesToEndpoints(IReadOnlyList<Endpoint> endpoints) =>
        endpoints.Any(endpoint => endpoint.Metadata.GetMetadata<Spoofable>() is not null);

    public async Task ApplyAsync(HttpContext httpContext, CandidateSet candidates)
    {
        var request = httpContext.Request;
        if (!HttpMethods.IsPost(request.Method) || !request.IsHybrid()
            || !(request.HasFormContentType || request.HasJsonContentType()))
        {
            return;
        }

        AllowLargestBody(httpContext, candidates);
        request.EnableBuffering();
        try
        {
            var named = request.HasFormContentType
                ? (await request.ReadFormAsync(httpContext.RequestAborted))["_method"].LastOrDefault()
                : (await JsonSerializer.DeserializeAsync<Body>(request.Body, cancellationToken: httpContext.RequestAborted))
                    ?.Method;
            request.Method = Array.Find(Methods, method => HttpMethods.Equals(method, named ?? "")) ?? request.Method;
        }
        catch (Exception error) when (error is JsonException or InvalidDataException)
        {
            // It stays a POST, whose handler reports what is wrong with the body.
        }

        request.Body.Position = 0;
    }

    private static void AllowLargestBody(HttpContext http, CandidateSet candidates)
    {
        if (http.Features.Get<IHttpMaxRequestBodySizeFeature>() is not { IsReadOnly: false } server)
        {
            return;
        }

        for (var i = 0; i < candidates.Count; i++)
        {
            if (candidates[i].Endpoint?.Metadata.GetMetadata<IRequestSizeLimitMetadata>() is { } limit
                && (limit.MaxRequestBodySize is null || limit.MaxRequestBodySize > server.MaxRequestBodySize))
            {
                server.MaxRequestBodySize = limit.MaxRequestBodySize;
            }
        }
    }

    /// <summary>Routing compares a dynamic endpoint's method after this policy has run, and any other's before.</summary>
    private sealed class Spoofable : IDynamicEndpointMetadata
    {
        public bool IsDynamic => true;
    }

    private sealed record Body([property: JsonPropertyName("_method")] string? Method);
}
