using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Mvc;

namespace Stickle.Hybridly;

/// <summary>What the protocol does around each handler, after the app's middleware has had its say.</summary>
internal sealed class HybridEndpoint(RequestDelegate handler)
{
    /// <summary>
    /// The token is checked here: the antiforgery middleware may be absent, and does not know the client's header.
    /// </summary>
    private static readonly RequireAntiforgeryTokenAttribute CheckedHere = new(required: false);

    public static void Wrap(EndpointBuilder endpoint)
    {
        if (endpoint.RequestDelegate is not { } handler || endpoint.Metadata.OfType<HybridEndpoint>().Any())
        {
            return;
        }

        var wrapper = new HybridEndpoint(handler);
        endpoint.RequestDelegate = wrapper.InvokeAsync;
        endpoint.Metadata.Add(wrapper);
        endpoint.Metadata.Add(CheckedHere);
        MethodSpoofing.Allow(endpoint);
    }

    // Asked for each request, since a group's DisableAntiforgery adds its metadata after Wrap has run.
    private static bool NeedsToken(EndpointMetadataCollection metadata) =>
        metadata.GetMetadata<IgnoreAntiforgeryTokenAttribute>() is null
        && metadata.GetOrderedMetadata<IAntiforgeryMetadata>().LastOrDefault(item => !ReferenceEquals(item, CheckedHere))
            is not { RequiresValidation: false };

    private async Task InvokeAsync(HttpContext http)
    {
        var request = http.Request;
        var reads = HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);
        if (!reads && MethodSpoofing.IsTooLarge(http))
        {
            await Protocol.RefuseAsync(http, StatusCodes.Status413PayloadTooLarge, "The request's body is too large.");
        }
        else if (!reads && NeedsToken(http.GetEndpoint()!.Metadata) && !await AntiforgeryCookie.IsValidAsync(http))
        {
            AntiforgeryCookie.Issue(http);
            await Protocol.RefuseAsync(http, StatusCodes.Status400BadRequest, "The antiforgery token is missing or out of date.");
        }
        else if (!request.IsHybrid())
        {
            await handler(http);
        }
        else if (!PropertySelection.HeadersAreValid(request))
        {
            await Protocol.RefuseAsync(
                http,
                StatusCodes.Status400BadRequest,
                $"{Protocol.Only} and {Protocol.Except} take a JSON array of up to {PropertySelection.MaxPaths} paths.");
        }
        else if (!reads)
        {
            await FormShape.AdaptAsync(http);
            await ValidationProblems.InterceptAsync(http, handler);
        }
        else if (request.Header(Protocol.Version) is { } version && version != ViteAssets.VersionOf(HybridlyOptions.Of(http)))
        {
            Protocol.SendAway(http.Response, LocalUrl.Of(request));
        }
        else
        {
            await handler(http);
        }
    }
}
