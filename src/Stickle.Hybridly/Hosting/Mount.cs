using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.FileProviders;
using Microsoft.Extensions.Primitives;

namespace Stickle.Hybridly;

/// <summary>Where a group is mapped. It is a source of no endpoints, because only a source is told the whole prefix.</summary>
internal sealed class Mount : EndpointDataSource
{
    private int _segments;

    public override IReadOnlyList<Endpoint> Endpoints => [];

    public static Mount? Of(HttpContext http) => http.GetEndpoint()?.Metadata.GetMetadata<Mount>();

    /// <summary>The path base and the group's prefix as this request spells them, with no slash at the end.</summary>
    public static string RootOf(HttpContext http)
    {
        var prefix = (http.Request.Path.Value ?? "").Split('/').Take(1 + (Of(http)?._segments ?? 0));
        return http.Request.PathBase.Add(new PathString(string.Join('/', prefix))).ToUriComponent().TrimEnd('/');
    }

    public static string HomeOf(HttpContext http) => RootOf(http) is { Length: > 0 } root ? root : "/";

    public override IChangeToken GetChangeToken() => NullChangeToken.Singleton;

    public override IReadOnlyList<Endpoint> GetGroupedEndpoints(RouteGroupContext context)
    {
        _segments = context.Prefix.PathSegments.Count;
        return [];
    }
}
