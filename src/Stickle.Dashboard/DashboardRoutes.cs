using Stickle.Dashboard.Access;
using Stickle.Dashboard.Api;
using Stickle.Dashboard.Pages;

namespace Stickle.Dashboard;

internal static class DashboardRoutes
{
    /// <summary>Maps the pages and the API, and puts everything in the group behind the gate.</summary>
    public static void MapTo(RouteGroupBuilder guarded)
    {
        Gate.Guard(guarded);
        ApiRoutes.MapTo(guarded);
        PageRoutes.MapTo(guarded);
    }
}
