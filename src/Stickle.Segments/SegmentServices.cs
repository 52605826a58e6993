using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Stickle.Hosting;
using Stickle.Segments.Csv;
using Stickle.Segments.Definitions;
using Stickle.Segments.Export;
using Stickle.Segments.Scheduling;

namespace Stickle.Segments;

internal static class SegmentServices
{
    public static void AddTo(IServiceCollection services)
    {
        services.AddSingleton<SegmentClasses>();
        services.AddSingleton<SegmentInput>();
        services.AddSingleton<SegmentQuery>();
        services.AddSingleton<SegmentCatalog>();
        services.AddSingleton<SegmentExporter>();
        services.AddSingleton<MemberCsv>();
        services.TryAddSingleton<ISegmentExporter>(provider => provider.GetRequiredService<SegmentExporter>());
        services.TryAddSingleton<ISavedSegments>(provider => provider.GetRequiredService<SegmentCatalog>());
        services.AddSingleton<IRecurringJob, DueExports>();
        services.AddHostedService<QuartzWorkers>();
    }
}
