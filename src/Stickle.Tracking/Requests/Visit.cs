using Microsoft.AspNetCore.Http;
using Stickle.Time;

namespace Stickle.Requests;

/// <summary>One request as it arrived, before other middleware could rewrite it, and what became known of it later.</summary>
internal sealed record Visit(
    RequestTracking Owner, HttpContext Context, PathString Path, string? Query, string Method, Instant At)
{
    public bool IsSettled { get; set; }

    public bool IsQueued { get; set; }
}
