using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace Stickle.Hosting;

/// <summary>Makes each request's scope the one that <c>User.Query()</c> uses, ahead of all the app's middleware.</summary>
internal sealed class RequestScope : IStartupFilter
{
    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) => app =>
    {
        app.Use(rest => async context =>
        {
            using var scope = new StickleScope(() => context.RequestServices);
            await rest(context);
        });
        next(app);
    };
}
