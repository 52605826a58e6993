using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace Stickle.Hybridly;

/// <summary>Stands before the app's own middleware, whatever that is and however it is ordered.</summary>
internal sealed class PipelineEntry : IStartupFilter
{
    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) => app =>
    {
        app.Use(pipeline => http =>
        {
            // A replay starts behind this point, so here the header can only be a caller's own claim.
            http.Request.Headers.Remove(Protocol.Replay);
            http.Features.Set(new PageReplay(http, pipeline));
            if (http.Request.IsHybrid())
            {
                http.Response.OnStarting(AdaptRedirect, http);
            }

            return pipeline(http);
        });
        next(app);
    };

    private static Task AdaptRedirect(object state)
    {
        var http = (HttpContext)state;
        var response = http.Response;
        if (http.GetEndpoint()?.Metadata.GetMetadata<HybridlyOptions>() is null
            || response.Headers.Location is not [{ } location])
        {
            return Task.CompletedTask;
        }

        // Cookie authentication answers a script with 401 and the address of the login page, which a script cannot show.
        if (response.StatusCode == StatusCodes.Status401Unauthorized
            || (response.StatusCode is >= 301 and <= 303 && LocalUrl.IsOnAnotherHost(http.Request, location)))
        {
            response.Headers.Location = default;
            Protocol.SendAway(response, location);
        }
        else if (response.StatusCode == StatusCodes.Status302Found && !HttpMethods.IsGet(http.Request.Method))
        {
            // After a 302, a browser repeats a PUT or a DELETE.
            response.StatusCode = StatusCodes.Status303SeeOther;
        }

        return Task.CompletedTask;
    }
}
