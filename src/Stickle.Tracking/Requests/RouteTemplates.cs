using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Patterns;

namespace Stickle.Requests;

/// <summary>
/// The template of an endpoint. One conventional MVC route serves every action, so its controller and action are filled in.
/// </summary>
internal static class RouteTemplates
{
    private static readonly ConditionalWeakTable<RoutePattern, string> Known = [];

    public static string? Of(Endpoint? endpoint) => endpoint is RouteEndpoint routed
        ? Known.GetValue(routed.RoutePattern, static pattern => "/" + string.Join(
            '/',
            pattern.PathSegments.Select(segment => string.Concat(segment.Parts.Select(part => TextOf(part, pattern))))))
        : null;

    private static string TextOf(RoutePatternPart part, RoutePattern pattern) => part switch
    {
        RoutePatternLiteralPart literal => literal.Content,
        RoutePatternSeparatorPart separator => separator.Content,
        RoutePatternParameterPart parameter =>
            pattern.RequiredValues.GetValueOrDefault(parameter.Name) is string { Length: > 0 } fixedValue
                ? fixedValue
                : $"{{{parameter.Name}}}",
        _ => "",
    };
}
