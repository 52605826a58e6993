using Microsoft.AspNetCore.Mvc;

namespace Stickle.Hybridly;

/// <summary>A result for both minimal APIs and controllers. <see cref="Hybrid"/> makes them.</summary>
public abstract class HybridResult : IResult, IActionResult
{
    private protected HybridResult()
    {
    }

    /// <inheritdoc/>
    public abstract Task ExecuteAsync(HttpContext httpContext);

    /// <inheritdoc/>
    public Task ExecuteResultAsync(ActionContext context) => ExecuteAsync(context.HttpContext);
}
