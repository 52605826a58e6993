using Microsoft.AspNetCore.Hosting;
using Stickle.Dashboard.Overview;
using Stickle.Dashboard.Subjects;
using Stickle.Hybridly;

namespace Stickle.Dashboard;

internal static class DashboardServices
{
    public static void AddTo(IServiceCollection services)
    {
        // It brings data protection, which writes keys at start-up. A worker or a command has no use for that.
        if (services.Any(service => service.ServiceType == typeof(IWebHostEnvironment)))
        {
            services.AddHybridly();
        }

        services.AddScoped<SubjectReader>();
        services.AddSingleton<DailyFigures>();
    }
}
